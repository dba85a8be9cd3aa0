"""The exact law behind a sampler, for those who need more than draws: as one of SciPy's, or as a table."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcgrand._core.extras import require
from lcgrand.samplers._callables import is_scipy_distribution
from lcgrand.samplers._categorical import Categorical
from lcgrand.samplers._counts import Binomial, Geometric, NegativeBinomial, Poisson
from lcgrand.samplers._discrete import Discrete
from lcgrand.samplers._gamma import Beta, ChiSquare, F, Gamma, StudentT
from lcgrand.samplers._inversion import Inversion
from lcgrand.samplers._inverted import Cauchy, Exponential, Pareto, Triangular, Uniform
from lcgrand.samplers._normal import LogNormal, Normal
from lcgrand.samplers._order import BootstrapOrderStatistic
from lcgrand.samplers._sampler import Floats, Sampler
from lcgrand.samplers._truncated import TruncatedNormal

# From a sampler's parameters, in order, to a name in scipy.stats and its arguments.
_IN_SCIPY: dict[type, Callable[..., tuple[Any, ...]]] = {
    Beta: lambda a, b: ("beta", a, b),
    Binomial: lambda n, p, _: ("binom", n, p),
    Cauchy: lambda loc, scale, *_: ("cauchy", loc, scale),
    ChiSquare: lambda df: ("chi2", df),
    Exponential: lambda scale, _: ("expon", 0, scale),
    F: lambda m, n: ("f", m, n),
    Gamma: lambda shape, scale, _: ("gamma", shape, 0, scale),
    Geometric: lambda p: ("geom", p),
    LogNormal: lambda mean, sigma: ("lognorm", sigma, 0, np.exp(mean)),
    NegativeBinomial: lambda n, p, *_: ("nbinom", n, p),
    Normal: lambda loc, scale, *_: ("norm", loc, scale),
    Pareto: lambda alpha, minimum: ("pareto", alpha, 0, minimum),
    Poisson: lambda lam, _: ("poisson", lam),
    StudentT: lambda df: ("t", df),
    Triangular: lambda left, mode, right: ("triang", (mode - left) / (right - left), left, right - left),
    TruncatedNormal: lambda low, high, loc, scale: ("truncnorm", (low - loc) / scale, (high - loc) / scale, loc, scale),
    Uniform: lambda low, high, _: ("uniform", low, high - low),
}


def method_of(law: Any, *names: str) -> Any:
    """SciPy's older and newer laws have different names for some methods."""
    return next(getattr(law, name) for name in names if hasattr(law, name))


def median(law: Any) -> float:
    return float(method_of(law, "ppf", "icdf")(0.5))


def is_discrete(law: Any) -> bool:
    # The newer kind has both methods, and its density is infinite at an atom.
    return hasattr(law, "pmf") and (not hasattr(law, "pdf") or bool(law.pmf(median(law)) > 0))


def _listed(law: Any) -> tuple[NDArray[Any], Floats] | None:
    """The table of a law that was made by rv_discrete(values=...)."""
    family = getattr(law, "dist", law)
    return (family.xk + (law.support()[0] - family.xk[0]), family.pk) if hasattr(family, "xk") else None


def unshifted(law: Any) -> tuple[Any, float]:
    """A discrete law on the integers, and its loc. With a fractional loc, rounding hides some values from its pmf."""
    if not hasattr(law, "dist"):
        return law, 0
    shapes, options = law.args[: law.dist.numargs], dict(law.kwds)
    loc = options.pop("loc", law.args[-1] if len(law.args) > len(shapes) else 0)
    return (law.dist(*shapes, **options), float(loc)) if loc % 1 else (law, 0)


def is_whole(law: Any) -> bool:
    """Whether all of a SciPy law's values are integers."""
    table = _listed(law)
    return is_discrete(law) and bool(np.all((table[0] if table else unshifted(law)[1]) % 1 == 0))


def scipy_law(sampler: Sampler) -> Any:
    """None if SciPy has no such law, as for a scale of 0. For an approximate method, the law that it aims at."""
    if isinstance(sampler, Inversion):
        return sampler._dist if is_scipy_distribution(sampler._dist) else None
    translate = next((row for family, row in _IN_SCIPY.items() if isinstance(sampler, family)), None)
    if translate is None:
        return None
    with np.errstate(all="ignore"):
        name, *parameters = translate(*sampler._parameters.values())
        law = getattr(require("scipy.stats", "scipy"), name)(*parameters)
        return None if math.isnan(law.support()[0]) else law


def table(sampler: Sampler) -> tuple[NDArray[Any], Floats] | None:
    """The values and their probabilities, if the law is given by a list."""
    if isinstance(sampler, Discrete):
        p = sampler._probabilities
        return np.arange(len(p)) if sampler._values is None else sampler._values, p
    if isinstance(sampler, Categorical):
        return np.arange(sampler._weights.size), sampler._weights[0] / sampler._weights.sum()
    if isinstance(sampler, BootstrapOrderStatistic):
        n, k = len(sampler._sorted), sampler._parameters["k"]
        rank = require("scipy.stats", "scipy").beta(k, n + 1 - k)
        below, above = rank.cdf(np.arange(n + 1) / n), rank.sf(np.arange(n + 1) / n)
        return sampler._sorted, np.maximum(np.where(below[1:] < 0.5, np.diff(below), -np.diff(above)), 0)
    return _listed(sampler._dist) if isinstance(sampler, Inversion) and is_scipy_distribution(sampler._dist) else None


def log_beta(a: float, b: float) -> float:
    """SciPy's, which stays accurate when one argument is huge."""
    return float(require("scipy.special", "scipy").betaln(float(a), float(b)))

"""Distributions of counts."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.plan import UNIFORM
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._discrete import inversion_plan, normalised
from lcgrand.samplers._sampler import Floats, Sampler, unless_default
from lcgrand.samplers._scipy import Named

_LARGEST = 10**18  # mean or number of trials, so that every count fits an int64
_TABLE_VARIANCE = 1e5  # above it a table would be slow to build and too big for the cache

# method: (kernel, the largest mean it can serve)
_POISSON_METHODS = {
    "auto": (kernels.poisson, _LARGEST),
    "sequential": (kernels.poisson_sequential, 700),
    "mode": (kernels.poisson_from_mode, 10**10),
    "exponential": (kernels.poisson_arrivals, 10**7),
    "gamma": (kernels.poisson_splitting, _LARGEST),
}


def _window(
    mode: int, variance: float, last: float, ratio: Callable[[Floats], Floats], tail: int = 40
) -> tuple[Floats, int]:
    """Masses, and the first one's count, from ratio(k) = P(k) / P(k - 1). Under 1e-22 of the mass is left out.

    They reach ten standard deviations and `tail` further counts from the mode.
    """
    reach = int(10 * math.sqrt(variance)) + tail
    first = max(mode - reach, 0)
    above = np.cumprod(ratio(np.arange(mode + 1, min(mode + reach, last) + 1, dtype=float)))
    below = np.cumprod(1 / ratio(np.arange(mode, first, -1, dtype=float)))
    return normalised(np.concatenate([below[::-1], [1.0], above])), first


class _Count(Named, Sampler[int, np.int64]):
    _stateless = True


class Poisson(_Count):
    """The Poisson distribution with mean `lam`, which may be up to 10**18.

    Parameters
    ----------
    lam : float
        The mean.
    method : str
        ``auto`` is the fastest: a table up to a mean of 10**5, and transformed rejection above. The others are for
        study. ``sequential`` searches up from 0 (lam <= 700), ``mode`` searches outward from the mode (lam <= 10**10),
        ``exponential`` counts arrivals with gaps -ln U (lam <= 10**7), and ``gamma`` splits recursively.

    References
    ----------
    W. Hormann, Insurance: Mathematics and Economics 12 (1993); J. H. Ahrens and U. Dieter, Computing 12 (1974).

    Examples
    --------
    >>> from lcgrand.samplers import Poisson
    >>> x = Poisson(100, rng=1).sample(1_000_000)
    >>> print(f"{x.mean():.0f} {x.var():.0f}")
    100 100
    """

    def __init__(self, lam: float = 1.0, method: str = "auto", *, rng: Rng = None) -> None:
        lam = arguments.non_negative("lam", lam)
        kernel, limit = _POISSON_METHODS[arguments.one_of("method", method, _POISSON_METHODS)]
        if lam > limit:
            remedy = "" if lam > _LARGEST else "; use method='auto'"
            raise ValueError(f"lam must be at most {limit:g} for method={method!r}, not {lam:g}{remedy}")
        super().__init__(rng, lam=lam, method=method)
        if method == "auto" and lam <= _TABLE_VARIANCE:
            self._use(inversion_plan(*_window(int(lam), lam, math.inf, lambda k: lam / k), lazy=True))
        else:
            self._use(kernel(lam))

    def _in_scipy(self) -> tuple[Any, ...]:
        return "poisson", self._parameters["lam"]


class Binomial(_Count):
    """The number of successes in `n` trials, up to 10**18, that each succeed with probability `p`.

    Parameters
    ----------
    n : int
        The number of trials.
    p : float
        The chance of success.
    method : str
        ``auto`` is the fastest: a table up to a variance of 10**5, and transformed rejection above. ``inversion``
        gives the first k with U < P(X <= k), up to that variance. ``beta`` splits recursively, for study.

    References
    ----------
    W. Hormann, J. Statistical Computation and Simulation 46 (1993); D. E. Knuth, The Art of Computer Programming 2,
    section 3.4.1.

    Examples
    --------
    >>> from lcgrand.samplers import Binomial
    >>> print(f"{Binomial(25, 0.2, rng=1).sample(100_000).mean():.1f}")
    5.0
    """

    def __init__(self, n: int, p: float, method: str = "auto", *, rng: Rng = None) -> None:
        n, p = arguments.count("n", n, 0, _LARGEST), arguments.probability("p", p)
        arguments.one_of("method", method, ("auto", "inversion", "beta"))
        variance = n * p * (1 - p)
        if method == "inversion" and variance > _TABLE_VARIANCE:
            raise ValueError(f"method='inversion' needs n*p*(1 - p) <= 1e5, not {variance:g}; use method='auto'")
        super().__init__(rng, n=n, p=p, method=method)
        if method == "beta" and n > 0:
            self._use(kernels.binomial_splitting(n, p))
        elif variance > _TABLE_VARIANCE:
            self._use(kernels.binomial(n, p))
        else:
            rarer = min(p, 1 - p)
            masses, first = _window(int((n + 1) * rarer), variance, n, lambda k: (n - k + 1) / k * rarer / (1 - rarer))
            if p > 0.5:  # the table counts failures, which stay small enough to be exact
                masses, first = masses[::-1], n - first - len(masses) + 1
            self._use(inversion_plan(masses, first, lazy=method == "auto"))

    def _in_scipy(self) -> tuple[Any, ...]:
        return "binom", self._parameters["n"], self._parameters["p"]


class Geometric(_Count):
    """The number of trials up to and including the first success, by inversion.

    Parameters
    ----------
    p : float
        The chance of success, from 1e-17 to 1. Below 1e-9 a draw takes two uniforms, so as to reach every count.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter X.

    Examples
    --------
    >>> from lcgrand.samplers import Geometric
    >>> x = Geometric(0.25, rng=1).sample(100_000)
    >>> print(x.min(), f"{x.mean():.1f}")
    1 4.0
    """

    def __init__(self, p: float, *, rng: Rng = None) -> None:
        p = arguments.probability("p", p)
        if p < 1e-17:
            raise ValueError(f"p must be at least 1e-17, so that the counts fit an int64, not {p}")
        super().__init__(rng, p=p)
        rate = math.inf if p == 1 else -math.log1p(-p)
        if p >= 0.01:  # a U that equals a step of the cdf goes to the next count, as by hand, however it is rounded
            rate *= 1 - 2.0**-44
        if p >= 1e-9:
            self._use(UNIFORM.then(kernels.geometric_quantile(rate), np.int64))
        else:
            self._use(kernels.long_geometric(rate))

    def _in_scipy(self) -> tuple[Any, ...]:
        return "geom", self._parameters["p"]


class NegativeBinomial(_Count):
    """The number of failures before the `n`-th success, in trials that each succeed with probability `p`.

    Parameters
    ----------
    n : float
        It need not be whole.
    p : float
        The chance of success.
    method : str
        ``mixture`` draws a Poisson whose mean is Gamma(n, scale (1 - p)/p). ``table`` inverts the cdf, and is many
        times faster; it needs p >= 1e-4 and a variance up to 10**9.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter X.

    Examples
    --------
    >>> from lcgrand.samplers import NegativeBinomial
    >>> print(f"{NegativeBinomial(3, 0.5, rng=1).sample(100_000).mean():.1f}")
    3.0
    """

    def __init__(self, n: float, p: float, method: str = "mixture", *, rng: Rng = None) -> None:
        n, p = arguments.positive("n", n), arguments.probability("p", arguments.positive("p", p))
        scale = (1 - p) / p
        if (n + 10 * math.sqrt(n) + 50) * scale > _LARGEST:
            raise ValueError(f"n = {n:g} is too large or p = {p:g} too small: the counts would not fit an int64")
        variance = n * scale / p
        if arguments.one_of("method", method, ("mixture", "table")) == "mixture":
            self._use(kernels.negative_binomial(n, scale))
        elif p >= 1e-4 and variance <= 1e9:
            mode, tail = int(max(n - 1, 0) * scale), int(60 / p)  # far out, each count is 1 - p times as likely
            window = _window(mode, variance, math.inf, lambda k: (k - 1 + n) / k * (1 - p), tail)
            self._use(inversion_plan(*window, lazy=True))
        else:
            raise ValueError(
                f"method='table' needs p >= 1e-4 and n*(1 - p)/p**2 <= 1e9, not {p:g} and {variance:g}; use "
                "method='mixture'"
            )
        super().__init__(rng, n=n, p=p, **unless_default("method", method, "mixture"))

    def _in_scipy(self) -> tuple[Any, ...]:
        return "nbinom", self._parameters["n"], self._parameters["p"]


class Multinomial(Sampler[NDArray[np.int64], np.int64]):
    """How often each outcome comes up in `n` trials, as a chain of binomials. A draw has the shape of `p`.

    Parameters
    ----------
    n : int
        The number of trials, up to 10**18.
    p : array of weights
        They need not sum to 1.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter XI.

    Examples
    --------
    >>> from lcgrand.samplers import Multinomial
    >>> Multinomial(60, [1, 2, 3], rng=1).sample(100_000).mean(axis=0).round().tolist()
    [10.0, 20.0, 30.0]
    """

    _stateless = True

    def __init__(self, n: int, p: ArrayLike, *, rng: Rng = None) -> None:
        n, weights = arguments.count("n", n, 0, _LARGEST), arguments.weights("p", p)
        super().__init__(rng, n=n, p=weights)
        shares, k = normalised(weights), len(weights)
        left = np.cumsum(shares[::-1])[::-1]
        later = np.append(left[1:], 0.0)
        chances = np.divide(np.where(shares > later, -later, shares), left, out=np.zeros(k), where=shares > 0)
        self._use(kernels.multinomial(n, chances), (k,))

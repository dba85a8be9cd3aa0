"""Compiled quantile functions and tail masses of the families in scipy.stats that lcgrand also has samplers for.

A family is given by its name there and by its arguments in order: the shapes, and then optionally loc and scale.
"""

import math
from collections.abc import Callable
from functools import cache
from importlib import import_module

import numpy as np

from lcgrand._core.plan import Map
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._distribution import unfolded_quantile
from lcgrand.samplers._kernels import affine, chained, looped
from lcgrand.samplers._quiet import quietly

Pair = tuple[Map, Map]  # for the lower tail and for the upper

_SHAPE_COUNTS = {"beta": 2, "f": 2, "truncnorm": 2, "chi2": 1, "gamma": 1, "lognorm": 1, "pareto": 1, "t": 1}
_SHAPE_COUNTS |= {"triang": 1, "cauchy": 0, "expon": 0, "norm": 0, "uniform": 0}
_ITERATED = ("beta", "chi2", "f", "gamma", "t")  # SciPy finds their quantiles by an iteration, which can fail
_LEAST_SHAPE, _GREATEST_SHAPE = 1e-6, 1e12  # beyond these, their cdfs cannot be relied on to mend such a failure
_NEGATED, _COMPLEMENT = affine(0, -1), affine(1, -1)


def _function(name: str, *shapes: float) -> Map:
    """The map scipy.special.<name>(*shapes, x). It raises ImportError if the installed SciPy does not export that."""
    exported = import_module("scipy.special.cython_special").__pyx_capi__
    for key in {name, f"__pyx_fuse_0{name}", f"__pyx_fuse_1{name}"} & exported.keys():
        try:
            return kernels.special(exported[key], shapes)
        except ValueError:
            pass  # this is its version for float32 or for complex numbers
    raise ImportError(f"SciPy exports no {name} of doubles")


def _symmetric(lower: Map, then: Map | None = None) -> Pair:
    return chained(lower, then), chained(lower, _NEGATED, then)


def _by_complement(lower: Map) -> Pair:
    return lower, chained(_COMPLEMENT, lower)


# SciPy's ppf and isf of each family, operation for operation, since seeded streams depend on their last bits.
_QUANTILES: dict[str, Callable[..., Pair]] = {
    "beta": lambda a, b: (_function("betaincinv", a, b), _function("betainccinv", a, b)),
    "cauchy": lambda: _symmetric(kernels.CAUCHY_BY_COTANGENT),
    "chi2": lambda df: (chained(_function("gammaincinv", df / 2), affine(0, 2)), _function("chdtri", df)),
    "expon": lambda: (chained(_NEGATED, _function("log1p"), _NEGATED), chained(looped(np.log), _NEGATED)),
    "f": lambda m, n: _by_complement(_function("fdtri", m, n)),
    "gamma": lambda a: (_function("gammaincinv", a), _function("gammainccinv", a)),
    "lognorm": lambda s: _symmetric(_function("ndtri"), chained(affine(0, s), looped(np.exp))),
    "norm": lambda: _symmetric(_function("ndtri")),
    "pareto": lambda b: (chained(_COMPLEMENT, looped(np.power, -1 / b)), looped(np.power, -1 / b)),
    "t": lambda df: _symmetric(_function("stdtrit", df)),
    "triang": lambda c: _by_complement(kernels.unit_triangular_quantile(c)),
    "uniform": lambda: _by_complement(chained()),
}


def _split(name: str, arguments: tuple[float, ...]) -> tuple[tuple[float, ...], float, float]:
    """The shapes, loc and scale."""
    count = _SHAPE_COUNTS.get(name, 0)
    given = arguments[count:]
    return arguments[:count], given[0] if given else 0.0, given[1] if given[1:] else 1.0


@cache
@quietly
def _agrees_with_scipy(name: str) -> bool:
    """Whether the installed SciPy computes this family's quantiles as `_QUANTILES` does, to the last bit."""
    masses = np.r_[np.arange(1, 98) / 98, 0.3 ** np.arange(4, 30)]
    t = np.r_[masses, -masses]
    try:
        family = getattr(import_module("scipy.stats"), name)
        for shapes in {each[: _SHAPE_COUNTS[name]] for each in ((0.3, 7.1), (1.0, 2.0), (4.7, 0.6))}:
            dist, compiled = family(*shapes), kernels.by_tail(*_QUANTILES[name](*shapes))
            if not math.isnan(dist.support()[0]) and np.any(compiled(t) != unfolded_quantile(dist.ppf, dist.isf, t)):
                return False
    except (ImportError, ValueError):
        return False
    return True


def quantile_map(name: str, *arguments: float) -> Map | None:
    """SciPy's quantiles, of folded probabilities and never NaN, or None if they cannot be compiled."""
    shapes, loc, scale = _split(name, arguments)
    if name not in _QUANTILES or not _agrees_with_scipy(name):
        return None
    standard = kernels.by_tail(*_QUANTILES[name](*shapes))
    if name in _ITERATED:
        tails = tail_maps((-math.inf if name == "t" else 0, 1 if name == "beta" else math.inf), name, *shapes)
        if tails is None or not _LEAST_SHAPE <= min(shapes) <= max(shapes) <= _GREATEST_SHAPE:
            return None
        standard = kernels.mended(standard, *tails)
    return chained(standard, affine(loc, scale))


# The tails of each family, as functions of (x - loc) / scale.
_TAILS: dict[str, Callable[..., Pair]] = {
    "beta": lambda a, b: (_function("betainc", a, b), _function("betaincc", a, b)),
    "cauchy": lambda: _mirrored(kernels.CAUCHY_CDF),
    "chi2": lambda df: (_function("chdtr", df), _function("chdtrc", df)),
    "expon": lambda: (kernels.EXPONENTIAL_CDF, kernels.EXPONENTIAL_SF),
    "f": lambda m, n: (_function("fdtr", m, n), _function("fdtrc", m, n)),
    "gamma": lambda a: (_function("gammainc", a), _function("gammaincc", a)),
    "lognorm": lambda s: _mirrored(kernels.NORMAL_CDF, kernels.log_over(s)),
    "norm": lambda: _mirrored(kernels.NORMAL_CDF),
    "t": lambda df: _mirrored(_function("stdtr", df)),
}


def _mirrored(cdf: Map, first: Map | None = None) -> Pair:
    return chained(first, cdf), chained(first, _NEGATED, cdf)


def tail_maps(ends: tuple[float, float], name: str, *arguments: float) -> Pair | None:
    """P(X <= x) and P(X > x), or None if they cannot be compiled. `ends` are those of the support."""
    (shapes, loc, scale), (low, high) = _split(name, arguments), ends
    if not (0 < scale < math.inf and low < high) or (name == "lognorm" and not shapes[0]):
        return None
    # Each tail is a function of (x - origin) / unit. A finite end is its own tail's origin, which avoids cancellation.
    lower, upper = (loc, scale), (loc, scale)
    if name == "uniform":
        inside, upper = (chained(), chained()), (high, -scale)
    elif name == "triang":
        inside, upper = (kernels.triangular_cdf(shapes[0]), kernels.triangular_cdf(1 - shapes[0])), (high, -scale)
    elif name == "pareto":
        below, above = (chained(kernels.log1p_times(shapes[0]), each) for each in _TAILS["expon"]())
        inside, lower, upper = (below, above), (low, scale), (low, scale)
    elif name == "truncnorm":
        inside = kernels.cut_normal_cdf(low, high, loc, scale), kernels.cut_normal_cdf(-high, -low, -loc, scale)
        lower, upper = (0, 1), (0, -1)
    else:
        try:
            inside = _TAILS[name](*shapes)
        except (KeyError, ImportError):
            return None
    return kernels.tail(inside[0], *lower, low, high, False), kernels.tail(inside[1], *upper, low, high, True)

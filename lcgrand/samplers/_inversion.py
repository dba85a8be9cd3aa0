"""Inversion of a distribution that the user supplies."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.plan import Map
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._bisection import Bisection
from lcgrand.samplers._callables import Vectorised, checked_domain, is_scipy_distribution, sibling
from lcgrand.samplers._continuous import Continuous
from lcgrand.samplers._discrete import Table
from lcgrand.samplers._distribution import Cut, Distribution, unfolded, unfolded_quantile
from lcgrand.samplers._floats import first_true
from lcgrand.samplers._histogram import Histogram
from lcgrand.samplers._parameters import read_only
from lcgrand.samplers._polygon import Polygon
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._sampler import Floats, Function, Sampler, unless_default, warn_of_unused_rng
from lcgrand.samplers._scipy import SciPyDistribution
from lcgrand.samplers._survey import QuantileSurvey, interpolated

_LARGEST_UNIFORM = 1 - 2.0**-53
_LEAST_MASS = 1e-300  # no order statistic asks for the quantile of a smaller tail
_TABLE_TAIL = 1e-12  # in a smaller tail, the rounding of the cdf limits the relative accuracy of a table
_NODES = 2**16  # evenly spaced values of u, from which the cdf of a non-monotone function is estimated


class _FromQuantiles(Distribution):
    """The distribution of f(U), for a user's function f of a uniform."""

    def __init__(self, function: Any) -> None:
        self.lower = Vectorised("dist", function)

    def upper(self, mass: Floats) -> Floats:
        return self.lower(np.minimum(1 - mass, _LARGEST_UNIFORM))

    @cached_property
    def _falls(self) -> bool:
        """Whether the function decreases anywhere. One such as -ln U can be sampled, but is no quantile function."""
        return QuantileSurvey(self.lower, self.upper).falls()

    def _quantile(self, t: Floats) -> Floats:
        if self._falls:
            raise ValueError("dist must be a quantile function, which never falls")
        return unfolded_quantile(self.lower, self.upper, t)

    def _mass_below(self, x: Floats, inclusive: bool) -> Floats:
        """The cdf, by bisection."""
        beyond = np.greater if inclusive else np.greater_equal
        least, most = np.full_like(x, np.finfo(float).tiny), np.ones_like(x)
        mass = first_true(lambda u: beyond(self._quantile(u), x), least, most)[1]
        return np.where(mass < 2 * least, 0.0, mass)

    @property
    def _has_slow_cdf(self) -> bool:
        return self.lower.takes_only_scalars

    @cached_property
    def _estimate(self) -> Table | None:
        """The function's values on a grid, if it is not monotone there."""
        values = self.lower((np.arange(_NODES) + 0.5) / _NODES)
        return Table(values, np.full(_NODES, 1 / _NODES)) if np.any(values[1:] < values[:-1]) else None

    def _tails(self, x: Floats) -> Floats:
        if self._estimate:
            return self._estimate._tails(x)
        below = self._mass_below(x, inclusive=True)
        return np.stack([below, 1 - below])

    def _cut(self, low: float, high: float) -> Cut | None:
        start = float(self._mass_below(np.array([low], float), inclusive=False)[0])
        stop = float(self._mass_below(np.array([high], float), inclusive=True)[0])
        if stop <= start:
            return None
        # Require at least 2**20 distinct values of u in the interval.
        if stop - start < 2**20 * np.spacing(stop):
            raise ValueError("its quantile function has too few digits there")
        last = np.nextafter(stop, 0)
        part = Inversion(lambda u: self.lower(np.minimum(start + (stop - start) * u, last)))
        return Cut(part, lambda: math.log(stop - start))


class Inversion(Continuous[float]):
    """Inversion sampling: a draw is Q(U), for a quantile function Q and a uniform U. A U of zero is skipped.

    Parameters
    ----------
    dist : callable, sampler of floats or SciPy distribution
        A callable is the quantile function itself, and may take arrays or only scalars. For a sampler, such as a
        `Density`, only its distribution is used.
    method : {"exact", "table"}, optional
        ``exact`` evaluates the quantile function for every draw. ``table`` interpolates it by polynomials, so that a
        draw takes a few nanoseconds, after some milliseconds of set-up. The table never decreases, and set-up verifies
        against the cdf that it errs by at most 1e-10 in u, apart from the rounding of a value to a float.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type, or `dist` is a sampler that does not draw single floats or has no `ppf`.
    ValueError
        If `dist` is a SciPy distribution with invalid parameters, or one whose quantiles have lost so much precision
        that they skip values. If `method` is unknown, or is ``table`` and `dist` is a discrete SciPy distribution or
        has a cdf that is too noisy or rough for that accuracy. `sample` raises it too, if a quantile is NaN.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter II; G. Derflinger, W. Hormann and J. Leydold,
    "Random variate generation by numerical inversion when only the density is known", ACM TOMACS 20 (2010).

    Examples
    --------
    >>> from lcgrand.samplers import Inversion
    >>> print(f"{Inversion(lambda u: u ** (1 / 3), rng=1).sample(100_000).mean():.2f}")
    0.75
    >>> print(f"{Inversion.from_cdf(lambda x: x**3, (0, 1), rng=1).sample(100_000).mean():.2f}")
    0.75
    >>> from scipy import stats
    >>> print(f"{Inversion(stats.gamma(2.5), method='table', rng=1).sample(100_000).mean():.1f}")
    2.5
    """

    dist, method = read_only(2)

    @quietly
    def __init__(self, dist: Any, method: str = "exact", *, rng: Rng = None) -> None:
        warn_of_unused_rng(rng, dist=dist)
        self._prepare(dist, arguments.one_of("method", method, ("exact", "table")), rng)
        self._check_digits()

    def _prepare(self, dist: Any, method: str, rng: Rng) -> None:
        self._dist, self._described = dist, _describe(dist)
        super().__init__(rng, dist=dist, **unless_default("method", method, "exact"))
        self._table = _table_of(self._description) if method == "table" else None
        if self._table:
            self._use(kernels.OPEN_UNIFORM.then(self._table))
        elif compiled := self._description._quantile_map():
            self._use(kernels.inverted(kernels.OPEN_UNIFORM, compiled))
        else:
            self._use(kernels.OPEN_UNIFORM)
            self._finish = self._values

    def _merged(self, overrides: dict[str, Any]) -> dict[str, Any]:
        merged = super()._merged(overrides)
        if merged.get("method") == "table":
            raise ValueError("method='table' needs a table for each dist, so it cannot vary; use method='exact'")
        return merged

    @staticmethod
    def _unchecked(dist: Any) -> Inversion:
        """Construct without `_check_digits`, for `Truncated`, which may never draw from the quantiles."""
        sampler = Inversion.__new__(Inversion)
        sampler._prepare(dist, "exact", None)
        return sampler

    def _check_digits(self) -> None:
        dist: Any = self._dist if is_scipy_distribution(self._dist) else getattr(self._dist, "__self__", None)
        if dist is not self._dist and not sibling(self._dist, ("cdf",)):
            return
        found = SciPyDistribution(dist)
        found.warn_if_slow(of_density=False)
        if found.has_density and QuantileSurvey(self._described.lower, found.upper).has_stairs(dist.pdf):
            raise ValueError(
                "dist has a quantile function with too few digits, which gives only some of its values. For a far "
                "tail, give the whole distribution to Truncated"
            )

    @staticmethod
    def from_cdf(cdf: Any, domain: tuple[float, float], method: str = "exact", *, rng: Rng = None) -> Inversion:
        """Make a sampler that inverts `cdf` by bisection: a draw is the least float x with cdf(x) >= U.

        Each batch of draws takes about 45 calls of `cdf`.

        Parameters
        ----------
        cdf : callable
            The distribution function, which may have jumps. It may take arrays or only scalars. If it is a SciPy
            distribution's own method, the survival function is used in its place far into the upper tail.
        domain : (float, float)
            The ends, either of which may be infinite. If `cdf` has mass outside, the distribution is truncated to the
            domain, ends included.
        method : {"exact", "table"}, optional
            ``exact`` bisects for every draw. ``table`` calls `cdf` only during set-up; see `Inversion`.
        rng : seed, BitGenerator, Generator or RandomState, optional
            The source of random numbers; see `Sampler`.

        Returns
        -------
        Inversion
            The sampler.

        Raises
        ------
        TypeError
            If an argument has the wrong type.
        ValueError
            If `domain` is not an increasing pair, if `cdf` decreases or leaves [0, 1], or if the domain is so far into
            a tail that `cdf` rises by little more than its rounding error. Going outward from the origin, `cdf` is
            checked only until it reaches 0 or 1, so a formula need not be valid beyond that point. Also as for
            `Inversion`, if `method` is unknown or a table cannot be made.

        Examples
        --------
        >>> from lcgrand.samplers import Inversion
        >>> print(f"{Inversion.from_cdf(lambda x: x**2, (0, 1)).ppf(0.25):.3f}")
        0.500
        """
        return Inversion(Bisection(cdf, checked_domain(domain)), method, rng=rng)

    @property
    def _description(self) -> Any:
        return self._dist if isinstance(self._dist, Sampler) else self._described

    @property
    def _support(self) -> tuple[float, float] | None:
        return None if self._table else self._scipy_support()  # a table's density is not exactly that of `dist`

    def _scipy_support(self) -> tuple[float, float] | None:
        found = self._described
        return found._ends() if isinstance(found, SciPyDistribution) and found.has_density else None

    def _limits(self) -> tuple[float, float]:
        return self._scipy_support() or (-math.inf, math.inf)

    def _standard_pdf(self) -> Function:
        return self._dist.pdf

    @quietly
    def _values(self, u: Floats) -> Floats:
        return _without_nan(u, self._described.lower(u.ravel()).reshape(u.shape))

    def _quantile(self, t: Floats) -> Floats:
        if not self._table:
            return self._exact_quantile(t)
        x, (least, most) = self._table(t), self._table([_TABLE_TAIL, -_TABLE_TAIL])
        if (far := np.minimum(abs(t), 1 - abs(t)) < _TABLE_TAIL).any():
            exact = self._exact_quantile(t[far])
            x[far] = np.where(unfolded(t[far]) < 0.5, np.minimum(exact, least), np.maximum(exact, most))
        return x

    def _exact_quantile(self, t: Floats) -> Floats:
        x = (self._description._quantile_map() or self._description._quantile)(t)
        if not np.isfinite(x[t < 0]).all():
            raise ValueError(f"dist cannot resolve an upper tail of {-float(t[(t < 0) & ~np.isfinite(x)][0]):.3g}")
        return _without_nan(t, x)

    @quietly
    def _quantile_map(self) -> Map | None:
        """A table's map differs from `_quantile` in tails under _TABLE_TAIL, which `_check_tails` refuses."""
        compiled: Map | None = self._table or self._description._quantile_map()
        # A map could not raise, as `_quantile` does, if a far upper quantile were infinite.
        return compiled if compiled and np.isfinite(compiled(-_LEAST_MASS)) else None

    def _tail_maps(self) -> tuple[Map, Map] | None:
        return None if self._table else self._description._tail_maps()

    def _has_quantile(self) -> bool:
        self._quantile(np.array([0.5]))  # this raises ValueError if the function decreases
        return True

    def _check_tails(self, below: float, above: float) -> None:
        found = self._described
        if self._table:
            return Sampler._check_tails(self, below, above)
        if isinstance(self._dist, Sampler):
            return self._dist._check_tails(below, above)
        survey, bare = QuantileSurvey(found.lower, found.upper), isinstance(found, _FromQuantiles)
        for side, mass, name in ((1, below, "a lower"), (-1, above, "an upper")):
            if not survey.resolves(side, mass, from_complement=bare and side < 0):
                raise ValueError(
                    f"dist cannot resolve {name} tail of {mass:.1g}, since 1 minus that is rounded. Give an lcgrand "
                    "sampler or a SciPy distribution with an exact tail, or reflect the distribution and the rank"
                )
        return None


def _describe(dist: Any) -> Any:
    """Wrap a SciPy distribution, a sampler or a quantile function as a Distribution."""
    if isinstance(dist, Sampler) and (dist._shape or dist._dtype != np.float64):
        raise TypeError(f"dist must be a sampler of single floats, not {dist!r}. Its ppf may serve instead")
    if not is_scipy_distribution(dist):
        return _FromQuantiles(with_quantile(dist)._quantile if isinstance(dist, Sampler) else dist)
    found = SciPyDistribution(dist)
    try:
        # Invalid parameters give NaN. For a discrete distribution test the support, as SciPy's median can be very slow.
        median = found.lower(0.5) if hasattr(dist, "pdf") else dist.support()[0]
    except TypeError:
        median = np.nan
    if np.ndim(median) or np.isnan(median):
        raise ValueError("dist must be one distribution with valid parameters, such as scipy.stats.gamma(2)")
    return found


def _table_of(found: Any) -> Map:
    """Interpolate the quantile function of a Distribution, from the best source of its cdf."""
    while isinstance(found, Inversion):
        found = found._description
    bulk = found._quantile(np.array([0.1, 0.5, 0.9]))
    cdf, ends, kinks = lambda x: found._tails(x)[0], (-math.inf, math.inf), np.empty(0)
    if isinstance(found, _FromQuantiles):
        if isinstance(given := found.lower.function, Bisection):
            cdf, ends = given.cdf, given.ends
    elif isinstance(found, SciPyDistribution):
        if found.is_discrete:
            raise ValueError("method='table' is for a continuous dist. For a discrete one, use method='exact'")
        if found.integrates and (whole := found._cut(*found._ends())):
            return _table_of(whole.sampler)
        found.warn_if_slow(of_density=True)
        cdf, ends, kinks = found.tail, found._ends(), found.bin_edges
    else:
        ends = found._ends()
        kinks = pdf.edges if isinstance(pdf := found._parameters.get("pdf"), Histogram | Polygon) else kinks
    return interpolated(cdf, bulk, ends, kinks)


def _without_nan(t: Floats, x: Floats) -> Floats:
    if np.isnan(x).any():
        raise ValueError(f"dist gave NaN as the quantile of {float(t[np.isnan(x)][0])!r}")
    return np.asarray(x, np.float64)


def with_quantile(dist: Any, tails: tuple[float, float] = (1.0, 1.0)) -> Sampler:
    """Check an order statistic's `dist`, and return it as a sampler that has a quantile function.

    `tails` are roughly the smallest lower and upper tail masses whose quantiles will be needed. If `dist` is a SciPy
    distribution's ppf or a table, and cannot resolve them, the distribution itself is tried.
    """
    if isinstance(dist, Sampler) and not dist._draws_numbers:
        raise TypeError(f"dist must be a sampler of single numbers, not {dist!r}")
    sampler: Sampler = dist if isinstance(dist, Sampler) else Inversion(dist)
    if not sampler._has_quantile():
        raise TypeError(f"dist must have a quantile function, and {dist!r} has none")
    try:
        if sampler._dtype.kind == "f":
            sampler._check_tails(*tails)
    except ValueError:
        method = getattr(sampler, "_dist", None)
        if isinstance(sampler, Inversion) and sampler._table:
            return with_quantile(method, tails)
        if not sibling(method, ("isf", "iccdf")):
            raise
        return with_quantile(method.__self__, tails)  # type: ignore[union-attr]
    return sampler

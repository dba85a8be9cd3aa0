"""Adapts SciPy's distributions to the `Distribution` interface.

SciPy has two kinds: frozen distributions, such as stats.norm(0, 1), and the newer kind, such as stats.Normal().
"""

import math
import numbers
import sys
import warnings
from functools import cached_property
from typing import Any

import numpy as np

from lcgrand._core.extras import require
from lcgrand._core.plan import Map
from lcgrand.samplers._density import Piece
from lcgrand.samplers._discrete import Table
from lcgrand.samplers._distribution import Cut, Described, Distribution, unfolded_quantile
from lcgrand.samplers._sampler import Floats, Sampler, probe_source
from lcgrand.samplers._scipy_counts import cut_counts, last_count, unshifted
from lcgrand.samplers._special import quantile_map, tail_maps

# SciPy works out each value of these densities by numerical integration or a long sum, in about a millisecond or more.
_SLOW = ("levy_stable", "studentized_range", "ksone", "kstwo")
# SciPy works out each value of these cdfs by summing over the support, and finds a quantile by a search of the cdf.
_SUMMED = ("betabinom", "nhypergeom", "nchypergeom_fisher", "nchypergeom_wallenius")
_INTEGRATED = ("genhyperbolic", "geninvgauss")  # these have a cdf of their own, but it integrates the density
_LONG_SUM = 10**5  # a sum of more terms takes over a millisecond
_NEGLIGIBLE = 1e-15  # a fraction of a tail's mass that is too small for draws to show


class AmbiguousCut(Exception):
    """The truncation has more than one possible meaning, so `Truncated` must not fall back on discarding."""


class SciPyDistribution(Distribution):
    def __init__(self, dist: Any) -> None:
        self.dist, self._family = dist, getattr(getattr(dist, "dist", dist), "name", None)
        self.lower, self.upper = (dist.ppf, dist.isf) if hasattr(dist, "ppf") else (dist.icdf, dist.iccdf)
        # The newer kind always has both pdf and pmf, and a transformed distribution's pmf cannot even be called. So its
        # class decides.
        newer = any(base.__name__ == "DiscreteDistribution" for base in type(dist).__mro__)
        self.is_discrete = hasattr(dist, "pmf") and (newer or not hasattr(dist, "pdf"))
        self.has_density = hasattr(dist, "pdf") and not self.is_discrete

    @property
    def integrates(self) -> bool:
        """Whether SciPy finds each value of the cdf by integrating the density, which is slow and errs by 1e-8."""
        inherited = getattr(getattr(self.dist, "dist", self.dist), "_cdf", None)
        return getattr(inherited, "__qualname__", None) == "rv_continuous._cdf" or self._family in _INTEGRATED

    @property
    def _has_slow_cdf(self) -> bool:
        return self.integrates or self._family in _SLOW + _SUMMED

    @property
    def bin_edges(self) -> Floats:
        """The edges of the bins of an rv_histogram, or none for any other distribution."""
        edges = np.asarray(getattr(getattr(self.dist, "dist", self.dist), "_hbins", ()), np.float64)
        moved = edges.size and (edges[0], edges[-1]) != self._ends()  # by loc and scale
        return np.interp(edges, edges[[0, -1]], self._ends()) if moved else edges

    def method(self, *names: str) -> Any:
        """The first of these methods that the distribution has. The two kinds name some methods differently."""
        return next(getattr(self.dist, name) for name in names if hasattr(self.dist, name))

    @cached_property
    def table(self) -> Table | None:
        """The table of a distribution made by rv_discrete(values=...), or None for any other."""
        family = getattr(self.dist, "dist", self.dist)
        return Table(family.xk + (self.dist.support()[0] - family.xk[0]), family.pk) if hasattr(family, "xk") else None

    @cached_property
    def _unshifted(self) -> tuple[Any, float]:
        return unshifted(self.dist)

    @cached_property
    def _named(self) -> tuple[Any, ...] | None:
        """The family's name, the shapes, loc and scale, if this is one of scipy.stats's own continuous families."""
        family: Any = getattr(self.dist, "dist", self.dist)
        own = getattr(sys.modules.get("scipy.stats"), str(self._family), None)
        if not self.has_density or type(family) is not type(own):
            return None
        names = [*(getattr(family, "shapes", None) or "").replace(",", " ").split(), "loc", "scale"]
        given = {"loc": 0, "scale": 1, **dict(zip(names, getattr(self.dist, "args", ())))}
        given |= getattr(self.dist, "kwds", {})
        # SciPy does some arithmetic on a float32 in single precision.
        if not all(isinstance(given.get(name), float | numbers.Integral) for name in names):
            return None
        return self._family, *(float(given[name]) for name in names)

    @property
    def is_whole(self) -> bool:
        """Whether all of its values are integers."""
        return self.is_discrete and bool(np.all((self.table.values if self.table else self._unshifted[1]) % 1 == 0))

    def warn_if_slow(self, of_density: bool) -> None:
        """Warn if SciPy is slow to work out the density or the probabilities, or else the cdf and the quantiles."""
        family, dist = self._family, self.dist
        # With an exponent of at most 1, zipfian sums over its whole support even for one probability.
        harmonic = family == "zipfian" and (*dist.args, dist.kwds.get("a"))[0] <= 1
        if (harmonic or (family in _SUMMED and not of_density)) and (terms := np.ptp(dist.support())) > _LONG_SUM:
            warnings.warn(
                f"SciPy adds up to {terms + 1:,.0f} terms for each value of {family}'s distribution, so this may take "
                "minutes or far longer. To be quick, give Density a formula for the probability of floor(x), which "
                "need not be normalised, and round its draws down",
                stacklevel=2,
            )
        elif of_density and family in _SLOW:
            warnings.warn(
                f"SciPy takes a millisecond or more for each value of {family}'s density, and set-up needs tens of "
                "thousands, so it may take minutes. To be quick, tabulate the density and give Density an "
                "interpolation of it",
                stacklevel=2,
            )

    def tail(self, x: Floats, upper: bool = False) -> Floats:
        """P(X <= x), or P(X > x) if `upper`.

        A distribution of counts is asked only at integers. Between them, some of SciPy's interpolate or give NaN.
        """
        if self.table:
            return self.table._tails(x)[int(upper)]
        if self._is_plain:
            return self._plain_tail(x, upper)
        dist = self.dist
        if self.is_discrete:
            dist, offset = self._unshifted
            x = last_count(x, offset)
        return (getattr(dist, "sf", None) or dist.ccdf)(x) if upper else dist.cdf(x)

    @cached_property
    def _is_plain(self) -> bool:
        """Whether this is one of the common families whose cdf and sf do no more than call `_cdf` and `_sf`."""
        return self._named is not None and self._tail_maps() is not None

    def _plain_tail(self, x: Floats, upper: bool) -> Floats:
        """SciPy's cdf or sf, bit for bit, without the checks of its arguments that take most of a short call."""
        assert self._named
        (_, *shapes, loc, scale), family = self._named, getattr(self.dist, "dist", self.dist)
        z, (low, high) = (x - loc) / scale, family._get_support(*shapes)
        mass, inside = np.where(np.isnan(z), z, z <= low if upper else z >= high), (z > low) & (z < high)
        if inside.any():
            spread = (np.full(z.size if inside.all() else 1, each) for each in shapes)  # as SciPy passes them
            mass[inside] = (family._sf if upper else family._cdf)(z[inside], *spread)
        return mass

    def _tails(self, x: Floats) -> Floats:
        return np.stack([self.tail(x), self.tail(x, upper=True)]).clip(0, 1)

    def _quantile(self, t: Floats) -> Floats:
        return unfolded_quantile(self.lower, self.upper, t)

    def _quantile_map(self) -> Map | None:
        return quantile_map(*self._named) if self._named and np.isfinite(self._named[1:]).all() else None

    def _tail_maps(self) -> tuple[Map, Map] | None:
        return tail_maps(self._ends(), *self._named) if self._named else None

    def _ends(self) -> tuple[float, float]:
        dist = self.dist
        if self._family == "vonmises":  # its pdf is periodic on the whole line, but its quantiles span one period
            dist = require("scipy.stats", "scipy").vonmises_line(*dist.args, **dist.kwds)
        low, high = dist.support()
        return float(low), float(high)

    def _cut(self, low: float, high: float) -> Cut | None:
        if self.table:
            return self.table._cut(low, high)
        least, most = self.dist.support()
        low, high = max(low, float(least)), min(high, float(most))
        self.warn_if_slow(of_density=True)
        if self.is_discrete:
            return cut_counts(self.dist, low, high)
        self._check_ends(low, high)
        found = Piece.cut(self.dist.logpdf, low, high, self.lower(np.array([0.01, 0.5, 0.99])))
        mass = float(self.dist.cdf(high) - self.dist.cdf(low))
        # Check the search against the cdf, if the mass is large enough for the cdf to give it to five digits.
        if found and mass > 1e-3 and found.log_mass() < math.log(mass) - 1e-5:
            raise ValueError("its cdf shows mass that the search of its density missed")
        return found

    def short_tail(self, low: float, high: float) -> tuple[float, float] | None:
        """Replace the one infinite end by a finite one, beyond which the density and the cdf show negligible mass.

        Returns the new (low, high), or None if there is no such end.
        """
        if self.is_discrete or math.isinf(low) == math.isinf(high):
            return None
        start, side = (low, 1) if math.isinf(high) else (high, -1)
        # Try distances that double, from 2**-10 to 2**199 times the distance of the finite end from the median.
        distance = np.ldexp(abs(start - float(self.lower(0.5))), np.arange(-10, 200))
        x = start + side * distance
        weight, beyond = self.dist.logpdf(x) + np.log(distance), self._tails(np.r_[start, x])[int(side > 0)]
        faint = weight < np.maximum.accumulate(weight) + math.log(_NEGLIGIBLE)
        spent = faint & (beyond[1:] <= _NEGLIGIBLE * beyond[0])
        stop = float(x[spent.argmax()])
        return (min(start, stop), max(start, stop)) if spent.any() else None

    def _check_ends(self, low: float, high: float) -> None:
        """Raise AmbiguousCut unless a von Mises distribution's interval lies within one of its two natural periods.

        SciPy's rvs draws within [-pi, pi], but its quantiles lie within pi of `loc`.
        """
        if self._family != "vonmises" or math.isinf(high - low):
            return
        turns = sorted({(-math.pi, math.pi), self._ends()})
        if not any(start - 1e-6 <= low and high <= stop + 1e-6 for start, stop in turns):
            within = " or ".join(f"[{start:.6g}, {stop:.6g}]" for start, stop in turns)
            raise AmbiguousCut(f"dist is circular, so low and high must lie within {within}")


class _Constant(Table):
    """A distribution with one value. It is truncated by drawing and discarding, since seeded streams depend on that."""

    _cut = Distribution._cut


class Named(Described):
    """A sampler whose distribution is in scipy.stats. An approximate method is described by the exact distribution."""

    def _in_scipy(self) -> tuple[Any, ...]:
        """The name in scipy.stats, and its arguments."""
        raise NotImplementedError

    @cached_property
    def _description(self) -> Any:
        name, *parameters = self._in_scipy()
        dist = getattr(require("scipy.stats", "scipy"), name)(*parameters)
        if not math.isnan(dist.support()[0]):
            return SciPyDistribution(dist)
        return self._constant()  # SciPy rejects a scale of 0

    def _constant(self) -> Distribution:
        """The distribution of a sampler that has only one value, which is found by drawing it."""
        assert isinstance(self, Sampler)
        only = np.empty(1, self._dtype)
        self._twin()._fill(probe_source(), only)
        return _Constant(only, np.ones(1))


def log_beta(a: float, b: float) -> float:
    """SciPy's, which stays accurate when one argument is huge."""
    return float(require("scipy.special", "scipy").betaln(float(a), float(b)))

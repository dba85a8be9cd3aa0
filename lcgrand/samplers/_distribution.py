"""The private interface by which `ppf`, the plots and other samplers ask a sampler about its distribution.

Quantile functions here take *folded probabilities*. A folded probability t is the mass of the lower tail if t >= 0, and
minus the mass of the upper tail if t < 0. That keeps a tiny upper tail accurate where 1 - mass would round to 1.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from lcgrand._core.plan import Map
    from lcgrand.samplers._sampler import Sampler

Floats = NDArray[np.float64]


class Cut(NamedTuple):
    """A distribution truncated to an interval."""

    sampler: Sampler
    log_mass: Callable[[], float]  # gives the log of the interval's probability, which weights a truncated mixture


class Distribution:
    """The cdf, quantiles, range and truncations of a distribution. By default each method raises an exception.

    Every sampler is a Distribution. It overrides the methods that it can, or delegates them to a formula or a table
    (see `Described`).
    """

    def _tails(self, x: Floats) -> Floats:
        """Return two rows: P(X <= x) and P(X > x)."""
        raise TypeError(f"{self!r} has no cdf")

    @property
    def _has_slow_cdf(self) -> bool:
        """Whether each value of `_tails` takes so long that none should be asked for in advance."""
        return False

    def _quantile(self, t: Floats) -> Floats:
        """The quantiles of folded probabilities other than 0 and 1."""
        raise TypeError(f"{self!r} has no quantile function")

    def _quantile_map(self) -> Map | None:
        """`_quantile` as a compiled map that gives the same bits and never NaN, or None if it needs Python."""
        return None

    def _tail_maps(self) -> tuple[Map, Map] | None:
        """P(X <= x) and P(X > x) as compiled maps of any x, each with a small relative error, or None."""
        return None

    def _ends(self) -> tuple[float, float]:
        """The quantiles of 0 and 1."""
        low, high = self._quantile(np.array([0.0, 1.0]))
        return low, high

    def _cut(self, low: float, high: float) -> Cut | None:
        """Truncate to [low, high]. Return None if it has no mass, or raise ValueError if that cannot be computed."""
        raise ValueError("its distribution is known only by its draws")


class Described(Distribution):
    """Delegates every method to another Distribution, `_description`."""

    @property
    def _description(self) -> Distribution:
        raise NotImplementedError

    def _tails(self, x: Floats) -> Floats:
        return self._description._tails(x)

    @property
    def _has_slow_cdf(self) -> bool:
        return self._description._has_slow_cdf

    def _quantile(self, t: Floats) -> Floats:
        return self._description._quantile(t)

    def _quantile_map(self) -> Map | None:
        return self._description._quantile_map()

    def _tail_maps(self) -> tuple[Map, Map] | None:
        return self._description._tail_maps()

    def _ends(self) -> tuple[float, float]:
        return self._description._ends()

    def _cut(self, low: float, high: float) -> Cut | None:
        return self._description._cut(low, high)


def unfolded(t: Floats) -> Floats:
    """Convert folded probabilities to ordinary ones, the mass of the lower tail."""
    return np.where(t < 0, 1 + t, t)


def unfolded_quantile(lower: Callable[[Floats], Floats], upper: Callable[[Floats], Floats], t: Floats) -> Floats:
    """Quantiles of folded probabilities, from functions of the lower and the upper tail's mass."""
    result, high = np.empty_like(t), t < 0
    result[~high] = lower(t[~high])
    result[high] = upper(-t[high])
    return result

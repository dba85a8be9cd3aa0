"""What a sampler of single numbers can say about its distribution, for the samplers and plots that are built on it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from lcgrand.samplers._sampler import Sampler

Floats = NDArray[np.float64]


class Cut(NamedTuple):
    """The part of a distribution between two ends."""

    sampler: Sampler
    log_mass: Callable[[], float]  # of the part, in the whole; only a mixture needs it


class Distribution:
    """A distribution that is known only by its draws. A subclass answers whichever questions it can.

    A sampler is one too. It overrides these methods, or passes them on to the formula or table that describes it.
    """

    def _tails(self, x: Floats) -> Floats:
        """Two rows: the mass at or below each x, and the mass above it."""
        raise TypeError(f"{self!r} has no cdf")

    def _quantile(self, t: Floats) -> Floats:
        """At folded probabilities other than 0 and 1: the lower tail's mass, or minus the upper tail's."""
        raise TypeError(f"{self!r} has no quantile function")

    def _ends(self) -> tuple[float, float]:
        """The quantiles of 0 and 1."""
        low, high = self._quantile(np.array([0.0, 1.0]))
        return low, high

    def _cut(self, low: float, high: float) -> Cut | None:
        """None if there is no mass in [low, high]. A ValueError says why the part cannot be worked out."""
        raise ValueError("its distribution is known only by its draws")


class Described(Distribution):
    """Passes each question on to `_description`."""

    @property
    def _description(self) -> Distribution:
        raise NotImplementedError

    def _tails(self, x: Floats) -> Floats:
        return self._description._tails(x)

    def _quantile(self, t: Floats) -> Floats:
        return self._description._quantile(t)

    def _ends(self) -> tuple[float, float]:
        return self._description._ends()

    def _cut(self, low: float, high: float) -> Cut | None:
        return self._description._cut(low, high)


def unfolded(t: Floats) -> Floats:
    """The lower tail's mass, from a folded probability."""
    return np.where(t < 0, 1 + t, t)


def unfolded_quantile(lower: Callable[[Floats], Floats], upper: Callable[[Floats], Floats], t: Floats) -> Floats:
    """Quantiles of folded probabilities, from functions of the lower and the upper tail's mass."""
    result, high = np.empty_like(t), t < 0
    result[~high] = lower(t[~high])
    result[high] = upper(-t[high])
    return result

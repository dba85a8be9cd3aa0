"""Any distribution, given that it lies between two ends."""

from __future__ import annotations

import math
import numbers
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.plan import CachedNormal
from lcgrand._core.source import Source
from lcgrand.samplers._accepting import Accepting
from lcgrand.samplers._distribution import Cut, Described, unfolded
from lcgrand.samplers._inversion import Inversion
from lcgrand.samplers._mixture import own_part
from lcgrand.samplers._sampler import Floats, Sampler, probe_source
from lcgrand.samplers._scipy import AmbiguousCut, SciPyDistribution

_LEAST_SHARE = 1e-3  # that is worth drawing and discarding for
_PROBED = 16  # draws inside the ends that show it


def _end(name: str, value: Any, absent: float) -> float:
    """An integer stays one, since a float would round a large count."""
    if value is None:
        return absent
    result = arguments.real(name, value, infinite=True)
    return int(value) if isinstance(value, numbers.Integral) and abs(result) < 2**63 else result


class _Discarding(Accepting):
    """Draws from the whole distribution, and keeps what falls between the ends."""

    def __init__(self, whole: Sampler, low: float, high: float) -> None:
        self._whole, self._low, self._high, self._dtype = whole, low, high, whole._dtype

    def _try(self, source: Source, candidates: NDArray[Any]) -> tuple[int, int]:
        self._whole._fill(source, candidates)
        kept = candidates[(candidates >= self._low) & (candidates <= self._high)]
        candidates[: len(kept)] = kept
        return len(kept), len(candidates)

    def _twin(self) -> _Discarding:
        return _Discarding(self._whole._twin(), self._low, self._high)

    def _below(self, x: Floats) -> Floats:
        """The whole's cdf just before the lower end, at the upper end, and then at x."""
        before = np.nextafter(float(self._low), -np.inf)
        return self._whole._tails(np.r_[before, float(self._high), x.clip(before, self._high)])[0]

    def _tails(self, x: Floats) -> Floats:
        below = self._below(x)
        return np.stack([below[2:] - below[0], below[1] - below[2:]]) / (below[1] - below[0])

    def _quantile(self, t: Floats) -> Floats:
        start, stop = self._below(np.empty(0))
        return self._whole.ppf((start + (stop - start) * unfolded(t)).clip(0, 1)).clip(self._low, self._high)

    def keeps_enough(self) -> bool:
        source, kept = probe_source(), 0
        for _ in range(int(1 / _LEAST_SHARE) // 8):
            kept += self._try(source, np.empty(8 * _PROBED, self._dtype))[0]
            if kept >= _PROBED:
                return True
        return False

    def _cached_normals(self) -> list[CachedNormal]:
        return self._whole._cached_normals()


class Truncated(Described, Sampler):
    """The distribution of `dist`, given that it lies in [low, high], ends included. It may be continuous or discrete.

    It works from the logarithm of the density or of the masses, so it is exact far into either tail, where a cdf has
    rounded to 0 or 1. Set-up takes some milliseconds, and the cost of a draw does not depend on the tail's mass. Most
    of lcgrand's named samplers need SciPy for those logarithms.

    A distribution with no usable formula, such as a compound, is drawn whole and what falls outside is discarded. That
    is refused if less than about a thousandth would be kept.

    Parameters
    ----------
    dist : sampler of single numbers, or SciPy distribution
        Only its distribution is used: the draws come from `rng`.
    low, high : float
        Either may be infinite, or None for no limit.

    Raises
    ------
    ValueError
        If there is no mass between the ends, or too little to discard the rest and no formula that works there.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter II.

    Examples
    --------
    >>> from scipy import stats
    >>> from lcgrand.samplers import Poisson, Truncated
    >>> print(f"{Truncated(stats.gamma(2), 1000, None, rng=1).sample(100_000).mean():.1f}")
    1001.0
    >>> sorted(set(Truncated(Poisson(100), 40, 41, rng=1).sample(100).tolist()))
    [40, 41]
    """

    def __init__(self, dist: Any, low: float | None = None, high: float | None = None, *, rng: Rng = None) -> None:
        self._whole, dist = own_part("dist", dist, Inversion._unchecked)
        if not self._whole._draws_numbers:
            raise TypeError(f"dist must draw single numbers, and {dist!r} does not")
        self._low, self._high = low, high = _end("low", low, -math.inf), _end("high", high, math.inf)
        if low > high:
            raise ValueError(f"low must be at most high, not {low} and {high}")
        super().__init__(rng, dist=dist, low=low, high=high)
        self._dtype = self._whole._dtype
        self._draw_from(self._choose_part(dist))

    def _draw_from(self, part: Sampler) -> None:
        self._part = part
        if part._plan is not None and part._dtype == self._dtype:
            self._plan, self._finish = part._plan, part._finish
            self._raw_dtype, self._raw_shape = part._raw_dtype, part._raw_shape
        else:
            self._raw_dtype = part._dtype
            self._finish = None if self._raw_dtype == self._dtype else lambda x: x

    @np.errstate(all="ignore")
    def _choose_part(self, dist: Any) -> Sampler:
        where = f"[low, high] = [{self._low}, {self._high}]"
        self._found: Cut | None = None
        try:
            self._found = self._whole._cut(self._low, self._high)
        except AmbiguousCut as error:
            raise ValueError(f"{error}, not at {self._low} and {self._high}") from None
        except ValueError as error:
            discarding = _Discarding(own_part("dist", dist)[0], self._low, self._high)
            if discarding._twin().keeps_enough():
                return discarding
            with suppress(ValueError):
                self._found = self._cut_short()
            if self._found is None:
                raise ValueError(
                    f"dist has too little mass in {where} to draw it whole and discard the rest, and cannot be worked "
                    f"out there: {error}"
                ) from None
        if self._found is None:
            raise ValueError(f"dist has no mass in {where}, or too little for a float")
        return self._found.sampler

    def _cut_short(self) -> Cut | None:
        """For a formula that breaks down far out: a tail that ends where its mass has become too small to be drawn."""
        found = getattr(self._whole, "_description", None)
        ends = found.short_tail(self._low, self._high) if isinstance(found, SciPyDistribution) else None
        return ends and self._whole._cut(*ends)

    def _twin(self) -> Truncated:
        twin = self._sharing_set_up()
        twin._draw_from(self._part._twin())
        return twin

    @property
    def _description(self) -> Sampler:
        return self._part

    def _cut(self, low: float, high: float) -> Cut | None:
        """For a truncation of this one, or of a mixture that holds it."""
        own = self._found
        if own is None:
            raise ValueError("its distribution is known only by its draws")
        found = self._whole._cut(max(low, self._low), min(high, self._high))
        return found and Cut(found.sampler, lambda: found.log_mass() - own.log_mass())

    def _fill_without_plan(self, source: Source, out: NDArray[Any]) -> None:
        self._part._fill(source, out)

    def _limits(self) -> tuple[float, float]:
        least, most = self._whole._limits()
        return max(self._low, least), min(self._high, most)

    def _cached_normals(self) -> list[CachedNormal]:
        return self._part._cached_normals()

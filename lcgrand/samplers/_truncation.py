"""Any law, given that it lies between two ends."""

from __future__ import annotations

import math
import numbers
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.plan import Spare
from lcgrand._core.source import Source
from lcgrand.samplers._accepting import Accepting
from lcgrand.samplers._cuts import Cut, cut
from lcgrand.samplers._mixture import own_part
from lcgrand.samplers._sampler import Sampler, scout

_LEAST_SHARE = 1e-3  # that is worth drawing and discarding for
_SCOUTED = 16  # draws inside the ends that show it


def _end(name: str, value: Any, absent: float) -> float:
    """An integer stays one, since a float would round a large count."""
    if value is None:
        return absent
    result = arguments.real(name, value, infinite=True)
    return int(value) if isinstance(value, numbers.Integral) and abs(result) < 2**63 else result


class _Discarding(Accepting):
    """Draws from the whole law, and keeps what falls between the ends."""

    def __init__(self, whole: Sampler, low: float, high: float) -> None:
        self._whole, self._low, self._high, self._dtype = whole, low, high, whole._dtype

    def _try(self, source: Source, candidates: NDArray[Any]) -> tuple[int, int]:
        self._whole._fill(source, candidates)
        kept = candidates[(candidates >= self._low) & (candidates <= self._high)]
        candidates[: len(kept)] = kept
        return len(kept), len(candidates)

    def keeps_enough(self) -> bool:
        source, kept = scout(), 0
        for _ in range(int(1 / _LEAST_SHARE) // 8):
            kept += self._try(source, np.empty(8 * _SCOUTED, self._dtype))[0]
            if kept >= _SCOUTED:
                return True
        return False

    def _spares(self) -> list[Spare]:
        return self._whole._spares()


class Truncated(Sampler):
    """The law of `dist`, given that it lies in [low, high], ends included. It may be continuous or discrete.

    It works from the logarithm of the density or of the masses, so it is exact far into either tail, where a cdf has
    rounded to 0 or 1. Set-up takes some milliseconds, and the cost of a draw does not depend on the tail's mass. Most
    of lcgrand's named laws need SciPy for those logarithms.

    A law with no usable formula, such as a compound, is drawn whole and what falls outside is discarded. That is
    refused if less than about a thousandth would be kept.

    Parameters
    ----------
    dist : sampler of single numbers, or SciPy distribution
        Only its law is used: the draws come from `rng`.
    low, high : float
        Either may be infinite, or None for no limit.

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
        self._whole, dist = own_part("dist", dist)
        if self._whole._shape or self._whole._dtype.kind not in "iuf":
            raise TypeError(f"dist must draw single numbers, and {dist!r} does not")
        self._low, self._high = low, high = _end("low", low, -math.inf), _end("high", high, math.inf)
        if low > high:
            raise ValueError(f"low must be at most high, not {low} and {high}")
        self._part = self._choose_part(dist)
        super().__init__(rng, dist=dist, low=low, high=high)
        self._dtype = self._whole._dtype
        if self._part._plan is not None and self._part._dtype == self._dtype:
            self._plan, self._finish = self._part._plan, self._part._finish
            self._raw_dtype, self._raw_shape = self._part._raw_dtype, self._part._raw_shape
        else:
            self._raw_dtype = self._part._dtype
            self._finish = None if self._raw_dtype == self._dtype else lambda x: x

    def _choose_part(self, dist: Any) -> Sampler:
        where = f"[low, high] = [{self._low}, {self._high}]"
        try:
            with np.errstate(all="ignore"):
                self._found = cut(self._whole, self._low, self._high)
        except ValueError as error:
            self._found = None
            if _Discarding(own_part("dist", dist)[0], self._low, self._high).keeps_enough():
                return _Discarding(self._whole, self._low, self._high)
            raise ValueError(
                f"dist has too little mass in {where} to draw it whole and discard the rest, and cannot be worked out "
                f"there: {error}"
            ) from None
        if self._found is None:
            raise ValueError(f"dist has no mass in {where}, or too little for a float")
        return self._found.sampler

    def _cut(self, low: float, high: float) -> Cut | None:
        """For a truncation of this one, or of a mixture that holds it."""
        own = self._found
        if own is None:
            raise ValueError("its law is known only by its draws")
        found = cut(self._whole, max(low, self._low), min(high, self._high))
        return found and Cut(found.sampler, lambda: found.log_mass() - own.log_mass())

    def _fill_without_plan(self, source: Source, out: NDArray[Any]) -> None:
        self._part._fill(source, out)

    def _limits(self) -> tuple[float, float]:
        least, most = self._whole._limits()
        return max(self._low, least), min(self._high, most)

    def _spares(self) -> list[Spare]:
        return self._part._spares()

"""The part of one of SciPy's discrete distributions that lies between two ends."""

import math
from typing import Any

import numpy as np

from lcgrand.samplers._density import Density, Piece
from lcgrand.samplers._discrete import cut_from_table
from lcgrand.samplers._distribution import Cut
from lcgrand.samplers._sampler import Floats, Sampler

_LONGEST_TABLE = 2**16
_LAST_COUNT = 2**52  # up to here a float holds a count and a part of the way to the next


class Floored(Sampler):
    """The whole part of a density that is level from each integer to the next, plus an integer, plus an offset."""

    _stateless = True

    def __init__(self, steps: Density, origin: int, offset: float) -> None:
        super().__init__(None, steps=steps, origin=origin, offset=offset)
        self._fill_without_plan = steps._fill  # type: ignore[method-assign]
        self._finish = lambda x: np.floor(x) + origin + offset
        self._dtype = np.dtype(np.float64 if offset % 1 else np.int64)
        self._steps, self._origin, self._offset = steps, origin, offset

    def _tails(self, x: Floats) -> Floats:
        return self._steps._tails(np.floor(x - self._offset) - self._origin + 1)

    def _quantile(self, t: Floats) -> Floats:
        return np.floor(self._steps._quantile(t)) + self._origin + self._offset

    def _ends(self) -> tuple[float, float]:
        first, last = (end + self._origin for end in self._steps._ends())
        low = first + self._offset if first > -_LAST_COUNT else -math.inf
        return low, last - 1 + self._offset if last <= _LAST_COUNT else math.inf


def unshifted(frozen: Any) -> tuple[Any, float]:
    """A distribution on the integers, and its loc. With a fractional loc, rounding hides some values from its pmf."""
    if not hasattr(frozen, "dist"):
        return frozen, 0
    shapes, options = frozen.args[: frozen.dist.numargs], dict(frozen.kwds)
    loc = options.pop("loc", frozen.args[-1] if len(frozen.args) > len(shapes) else 0)
    return (frozen.dist(*shapes, **options), float(loc)) if loc % 1 else (frozen, 0)


def cut_counts(dist: Any, low: float, high: float) -> Cut | None:
    """A table if that is short; or else the masses as the steps of a density, which may go on for ever."""
    dist, offset = unshifted(dist)
    if low > high:
        return None
    if low > _LAST_COUNT or high < -_LAST_COUNT:
        raise ValueError("its values there are beyond 2**52")
    first, last = math.ceil(max(low - offset, -_LAST_COUNT)), math.floor(min(high - offset, _LAST_COUNT))
    if offset:  # the subtractions may have rounded
        first += (first + offset < low) - (first > -_LAST_COUNT and first - 1 + offset >= low)
        last += (last < _LAST_COUNT and last + 1 + offset <= high) - (last + offset > high)
    if last - first < _LONGEST_TABLE:
        values, logs = np.arange(first, last + 1) + offset, dist.logpmf(np.arange(first, last + 1))
        if not len(values):
            return None
        _refuse_rounding(values, logs)
        return cut_from_table(values, np.exp(logs - logs.max()), logs.max())
    # The steps are counted from near the mass, where floats are then fine enough to part one from the next.
    # SciPy may take for ever to find the median of a distribution that falls slowly from its start.
    centre = (
        first if dist.logpmf(first) > dist.logpmf(first + 1) else float((getattr(dist, "ppf", None) or dist.icdf)(0.5))
    )
    origin = first if math.isnan(centre) else min(max(math.floor(centre), first), last)
    steps = Piece.of(lambda x: dist.logpmf(np.floor(x) + origin), (first - origin, last + 1 - origin), 0.5)
    for end in (first, last):
        if abs(end) == _LAST_COUNT and dist.logpmf(end) + math.log(_LAST_COUNT) > steps._log_weight - 14:
            raise ValueError("too much of its mass lies beyond 2**52; give it a finite end")
    return Cut(Floored(steps, origin, offset), lambda: steps._log_weight)


def _refuse_rounding(values: Any, logs: Floats) -> None:
    top, finite = logs.max(), logs[np.isfinite(logs)]
    # A mass that has underflowed before its logarithm was taken is a small whole number of the least floats.
    units = np.exp(top + 1074 * math.log(2))
    underflows = not np.isfinite(top) or (0.5 < units < 1e6 and abs(units - np.rint(units)) < 1e-6)
    # A formula for large counts cancels large terms, and what is left lacks its last bits.
    cancels = abs(values).max() > 10**9 and finite.any() and np.all(finite * 2**12 % 1 == 0)
    if underflows or cancels:
        raise ValueError("SciPy's logpmf has too few digits left there")

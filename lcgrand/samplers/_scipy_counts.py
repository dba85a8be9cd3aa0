"""Truncation of SciPy's discrete distributions."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from lcgrand._core.plan import Plan
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._density import Density, Piece
from lcgrand.samplers._discrete import cut_from_table
from lcgrand.samplers._distribution import Cut
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._sampler import Floats, Sampler

_LONGEST_TABLE = 2**16  # an interval with more integers than this is drawn through a Density instead of a table
_LAST_COUNT = 2**52  # below this, floats can represent points between one integer and the next


def last_count(x: Any, offset: float) -> Any:
    """The greatest integer k for which the float k + offset is at most x."""
    k = np.floor(x - offset)  # the subtraction may have rounded either way
    return k + (k + 1 + offset <= x) - (k + offset > x) if offset else k


class Floored(Sampler):
    """Draws floor(X) + origin + offset, where the density of X, `steps`, is constant between consecutive integers."""

    _stateless = True

    def __init__(self, steps: Density, origin: int, offset: float) -> None:
        super().__init__(None, steps=steps, origin=origin, offset=offset)
        self._fill_without_plan = steps._fill  # type: ignore[method-assign]
        self._finish = lambda x: np.floor(x) + origin + offset
        self._dtype = np.dtype(np.float64 if offset % 1 else np.int64)
        self._steps, self._origin, self._offset = steps, origin, offset

    def _number_plan(self) -> Plan | None:
        return self._compiled

    @cached_property
    @quietly
    def _compiled(self) -> Plan | None:
        """The plan, if the steps that have any mass to speak of are few enough to list."""
        edges, _, ceiling = self._steps._strips
        alive = np.flatnonzero(ceiling > 1e-30 * ceiling.max())
        first, last = math.floor(edges[alive[0]]), math.ceil(edges[alive[-1] + 1])
        if self._offset or last - first > _LONGEST_TABLE:
            return None
        counts = np.arange(first, last + 1.0)
        heights = np.r_[0.0, self._steps._f(counts[:-1] + 0.5), 0.0]
        self._steps._formula = kernels.staircase(np.r_[np.nextafter(counts, -np.inf), np.inf], heights, folded=False)
        plan = self._steps._number_plan()
        return plan and plan.then(kernels.floor_plus(self._origin), np.int64)

    def _tails(self, x: Floats) -> Floats:
        return self._steps._tails(last_count(x, self._offset) - self._origin + 1)

    def _quantile(self, t: Floats) -> Floats:
        return np.floor(self._steps._quantile(t)) + self._origin + self._offset

    def _ends(self) -> tuple[float, float]:
        first, last = (end + self._origin for end in self._steps._ends())
        low = first + self._offset if first > -_LAST_COUNT else -math.inf
        return low, last - 1 + self._offset if last <= _LAST_COUNT else math.inf


def unshifted(frozen: Any) -> tuple[Any, float]:
    """Split a distribution into one on the integers and an offset, which is its `loc` if that is not whole, else 0.

    With a fractional `loc`, rounding makes SciPy's pmf return zero for some of the values.
    """
    if not hasattr(frozen, "dist"):
        return frozen, 0
    shapes, options = frozen.args[: frozen.dist.numargs], dict(frozen.kwds)
    loc = options.pop("loc", frozen.args[-1] if len(frozen.args) > len(shapes) else 0)
    return (frozen.dist(*shapes, **options), float(loc)) if loc % 1 else (frozen, 0)


def cut_counts(dist: Any, low: float, high: float) -> Cut | None:
    """Truncate to [low, high]: as a table if that is short, or else as a step density, which may be unbounded."""
    dist, offset = unshifted(dist)
    if low > high:
        return None
    if low > _LAST_COUNT or high < -_LAST_COUNT:
        raise ValueError("its values there are beyond 2**52")
    first, last = -int(min(last_count(-low, -offset), _LAST_COUNT)), int(min(last_count(high, offset), _LAST_COUNT))
    if last - first < _LONGEST_TABLE:
        values, logs = np.arange(first, last + 1) + offset, dist.logpmf(np.arange(first, last + 1))
        if not len(values):
            return None
        _refuse_rounding(values, logs)
        return cut_from_table(values, np.exp(logs - logs.max()), logs.max())
    # Put the origin of the steps near the mass, so that floats resolve each step finely there. Avoid the median if the
    # pmf falls from the start, since SciPy can be very slow to find it for a heavy tail.
    centre = (
        first if dist.logpmf(first) > dist.logpmf(first + 1) else float((getattr(dist, "ppf", None) or dist.icdf)(0.5))
    )
    origin = first if math.isnan(centre) else min(max(math.floor(centre), first), last)
    steps = Piece.of(lambda x: dist.logpmf(np.floor(x) + origin), (first - origin, last + 1 - origin), 0.5)
    for end in (first, last):
        # Estimate the mass beyond the end as pmf(end) * |end|, and allow e**-14 of the total, about 1e-6.
        if abs(end) == _LAST_COUNT and dist.logpmf(end) + math.log(_LAST_COUNT) > steps._log_weight - 14:
            raise ValueError("too much of its mass lies beyond 2**52; give it a finite end")
    return Cut(Floored(steps, origin, offset), lambda: steps._log_weight)


def _refuse_rounding(values: Any, logs: Floats) -> None:
    """Raise ValueError if the values of logpmf show that underflow or cancellation has destroyed their precision."""
    top, finite = logs.max(), logs[np.isfinite(logs)]
    # A probability that was subnormal before its logarithm was taken is a small multiple of 2**-1074.
    units = np.exp(top + 1074 * math.log(2))
    underflows = not np.isfinite(top) or (0.5 < units < 1e6 and abs(units - np.rint(units)) < 1e-6)
    # A formula for large counts subtracts large terms, which leaves results with few bits: multiples of 2**-12.
    cancels = abs(values).max() > 10**9 and finite.any() and np.all(finite * 2**12 % 1 == 0)
    if underflows or cancels:
        raise ValueError("SciPy's logpmf has too few digits left there")

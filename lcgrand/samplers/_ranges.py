"""The distribution of a DiscreteUniform."""

import math

import numpy as np

from lcgrand.samplers._distribution import Cut, Floats, unfolded
from lcgrand.samplers._integers import DiscreteUniform


def _ascending(self: DiscreteUniform) -> tuple[int, int, int]:
    """The least value, the greatest, and the step between neighbours."""
    first, last = sorted((self._range[0], self._range[-1]))
    return first, last, abs(self._range.step)


def _tails(self: DiscreteUniform, x: Floats) -> Floats:
    (first, _, step), count = _ascending(self), float(self._count)
    below = (np.floor((x - first) / step) + 1).clip(0, count) / count
    return np.stack([below, 1 - below])


def _quantile(self: DiscreteUniform, t: Floats) -> Floats:
    (first, _, step), count, u = _ascending(self), float(self._count), unfolded(t)
    rank = np.ceil(u * count)
    rank += 1.0 * (rank / count < u) - ((rank - 1) / count >= u)  # the product may have rounded across a step
    return float(first) + float(step) * (rank.clip(1, count) - 1)


def _cut(self: DiscreteUniform, low: float, high: float) -> Cut | None:
    first, last, step = _ascending(self)
    if low > last or high < first:
        return None
    low, high = math.ceil(max(low, first)), math.floor(min(high, last))
    low += (first - low) % step
    if low > high:
        return None
    return Cut(DiscreteUniform(low, high + 1, step), lambda: math.log(((high - low) // step + 1) / self._count))


for _method in (_tails, _quantile, _cut):
    setattr(DiscreteUniform, _method.__name__, _method)
DiscreteUniform._stateless = True

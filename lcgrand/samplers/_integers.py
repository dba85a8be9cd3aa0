"""Evenly spaced integers."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.plan import UNIFORM
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._distribution import Cut, Floats, unfolded
from lcgrand.samplers._sampler import Sampler

_INT64 = (-(2**63), 2**63 - 1)
# Up to this many values, inverting a 53-bit uniform favours none by as much as one part in a million.
_MOST_INVERTED = 2**32


def _floor_of_product(n: int, u: Floats) -> NDArray[np.int64]:
    """Compute floor(n * u), corrected for rounding so that a u of k / n gives k.

    In floats 100 * 0.29 is just under 29, although 29 / 100 equals 0.29.
    """
    index = np.floor(n * u)
    return (index + ((index + 1) / n <= u) - (index / n > u)).astype(np.int64)


class DiscreteUniform(Sampler[int, np.int64]):
    """The uniform distribution on the values of ``range(low, high, step)``, with no modulo bias.

    Parameters
    ----------
    low, high : int
        The start and the stop, as for ``range``, so `high` is excluded.
    step : int, optional
        The spacing of the values, which may be negative.
    method : {"lemire", "inversion"}, optional
        ``lemire`` is the faster, and reads the bit generator's integers. ``inversion`` is ``low + step * floor(n * U)``
        for n values, up to 2**32. It matches a hand calculation, and is as even as the bit generator's uniforms allow.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `low`, `high` or `step` is not whole, `step` is zero, the range is empty or does not fit an int64, `method`
        is unknown, or there are too many values for ``inversion``.

    References
    ----------
    D. Lemire, "Fast random integer generation in an interval", ACM TOMACS 29 (2019).

    Examples
    --------
    >>> from lcgrand.samplers import DiscreteUniform
    >>> sorted(set(DiscreteUniform(1, 10, step=3, rng=1).sample(100).tolist()))
    [1, 4, 7]
    """

    _stateless = True

    def __init__(self, low: int, high: int, step: int = 1, method: str = "lemire", *, rng: Rng = None) -> None:
        low, high = arguments.count("low", low, *_INT64), arguments.count("high", high, _INT64[0] - 1, _INT64[1] + 1)
        step = arguments.count("step", step, *_INT64)
        if step == 0:
            raise ValueError("step must not be zero")
        span = -((low - high) // step) - 1
        if span < 0:
            raise ValueError(f"high must lie beyond low: range({low}, {high}, {step}) is empty")
        if arguments.one_of("method", method, ("lemire", "inversion")) == "inversion" and span >= _MOST_INVERTED:
            raise ValueError(f"method='inversion' serves up to 2**32 values, not {span + 1}; use method='lemire'")
        super().__init__(rng, low=low, high=high, step=step, method=method)
        self._range, self._count = range(low, high, step), span + 1

        def spaced(index: NDArray[np.int64]) -> NDArray[np.int64]:
            # if the product overflows, the sum wraps back to the right value
            return index * np.int64(step) + np.int64(low)

        if method == "inversion":
            self._use(UNIFORM)
            self._dtype, self._finish = np.dtype(np.int64), lambda u: spaced(_floor_of_product(span + 1, u))
        else:
            self._use(kernels.integers(low if step == 1 else 0, span))
            self._finish = None if step == 1 else spaced

    def _ascending(self) -> tuple[int, int, int]:
        """The least value, the greatest, and the step between neighbours."""
        first, last = sorted((self._range[0], self._range[-1]))
        return first, last, abs(self._range.step)

    def _tails(self, x: Floats) -> Floats:
        (first, _, step), count = self._ascending(), float(self._count)
        below = (np.floor((x - first) / step) + 1).clip(0, count) / count
        return np.stack([below, 1 - below])

    def _quantile(self, t: Floats) -> Floats:
        (first, _, step), count, u = self._ascending(), float(self._count), unfolded(t)
        rank = np.ceil(u * count)
        rank += 1.0 * (rank / count < u) - ((rank - 1) / count >= u)  # the product may have rounded across a step
        return float(first) + float(step) * (rank.clip(1, count) - 1)

    def _cut(self, low: float, high: float) -> Cut | None:
        first, last, step = self._ascending()
        if low > last or high < first:
            return None
        low, high = math.ceil(max(low, first)), math.floor(min(high, last))
        low += (first - low) % step
        if low > high:
            return None
        return Cut(DiscreteUniform(low, high + 1, step), lambda: math.log(((high - low) // step + 1) / self._count))

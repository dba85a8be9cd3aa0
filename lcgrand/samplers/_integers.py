"""Evenly spaced integers."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.plan import UNIFORM, Map
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._distribution import Cut, Floats, unfolded
from lcgrand.samplers._parameters import checked, is_array, read_only
from lcgrand.samplers._sampler import Sampler

_INT64 = (-(2**63), 2**63 - 1)
_MOST_LISTED = 2**16  # the most values whose quantiles are compiled, as a table
_BEYOND = (_INT64[0] - 1, _INT64[1] + 1)  # the stops of a range that includes an end of the int64s


class DiscreteUniform(Sampler[int, np.int64]):
    """The uniform distribution on the values of ``range(low, high, step)``, with no modulo bias.

    Parameters
    ----------
    low, high : int or array of ints
        The start and the stop, as for ``range``, so `high` is excluded.
    step : int or array of ints, optional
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
    low, high, step, method = read_only(4)

    def __init__(
        self, low: ArrayLike, high: ArrayLike, step: ArrayLike = 1, method: str = "lemire", *, rng: Rng = None
    ) -> None:
        inverts = arguments.one_of("method", method, ("lemire", "inversion")) == "inversion"
        form = kernels.FLOOR_OF_PRODUCT.after(UNIFORM) if inverts else kernels.LEMIRE
        if any(map(is_array, (low, high, step))) or arguments.count("high", high, *_BEYOND) not in _BEYOND:
            given = checked(form, low=low, high=high, step=step)
        else:  # an operand cannot hold that stop, so the rules are checked on a range of the same length from 0
            given = {"low": arguments.count("low", low, *_INT64), "high": arguments.count("high", high, *_BEYOND)}
            given["step"] = arguments.count("step", step, *_INT64)
            length = -((given["low"] - given["high"]) // given["step"]) if step else 0
            checked(form, low=0, high=min(max(length, 0), _INT64[1]), step=1)
        super().__init__(rng, **given, method=method)
        if any(map(is_array, given.values())):
            self._use_form(form)
            return
        start, stop, spacing = given.values()
        self._values, self._count = range(start, stop, spacing), -((start - stop) // spacing)
        self._form = None if stop in _BEYOND else form
        wrapped = (stop + 2**63) % 2**64 - 2**63  # which the kernels' arithmetic allows
        self._use(form.plan((start, wrapped, spacing), reads_nothing=self._count == 1))

    def _ascending(self) -> tuple[int, int, int]:
        """The least value, the greatest, and the step between neighbours."""
        first, last = sorted((self._values[0], self._values[-1]))
        return first, last, abs(self._values.step)

    def _tails(self, x: Floats) -> Floats:
        (first, _, step), count = self._ascending(), float(self._count)
        below = (np.floor((np.floor(x) - first) / step) + 1).clip(0, count) / count
        return np.stack([below, 1 - below])

    def _quantile(self, t: Floats) -> Floats:
        (first, _, step), count, u = self._ascending(), float(self._count), unfolded(t)
        rank = np.ceil(u * count)
        rank += 1.0 * (rank / count < u) - ((rank - 1) / count >= u)  # the product may have rounded across a step
        return float(first) + float(step) * (rank.clip(1, count) - 1)

    def _quantile_map(self) -> Map | None:
        if self._count > _MOST_LISTED:
            return None
        cdf = np.arange(1, self._count + 1) / self._count
        return kernels.staircase(cdf, self._quantile(cdf), folded=True)

    def _cut(self, low: float, high: float) -> Cut | None:
        first, last, step = self._ascending()
        if low > last or high < first:
            return None
        low, high = math.ceil(max(low, first)), math.floor(min(high, last))
        low += (first - low) % step
        if low > high:
            return None
        return Cut(DiscreteUniform(low, high + 1, step), lambda: math.log(((high - low) // step + 1) / self._count))

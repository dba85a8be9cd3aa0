"""Solves cdf(x) = u."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcgrand.samplers import _scan
from lcgrand.samplers._callables import Vectorised
from lcgrand.samplers._sampler import Floats

_SLACK = 1e-9  # for rounding in the cdf


def _ordinal(bits: NDArray[np.int64]) -> NDArray[np.int64]:
    """Between a float's bits and its place in the order of all floats, either way."""
    return bits ^ ((bits >> 63) & np.int64(2**63 - 1))


class Bisection:
    """The quantile function of a cdf. Pickles name this class."""

    def __init__(self, cdf: Any, domain: tuple[float, float]) -> None:
        self._given, self._cdf = (cdf, domain), Vectorised("cdf", cdf)
        x, y = self._table(*domain)
        if y[0] > _SLACK and x[0] == domain[0]:
            # Mass at the lower end belongs to the law, and mass below it is cut off. Only the cdf can say which it is.
            below = np.append(_scan.grid(-np.inf, domain[0], np.empty(0)), domain[0])
            outside = self._cdf(below)
            if not np.all(~(outside < -_SLACK) & ~(outside > y[0] + _SLACK)) or np.isnan(outside[-2]):
                raise ValueError(
                    f"cdf is {float(y[0])!r} at the domain's lower end, and is no cdf below it. If that mass belongs "
                    "to the end itself, make cdf return 0 below"
                )
            x, y = np.append(below[-2], x), np.append(outside[-2], y)
        if not y[-1] > y[0]:
            raise ValueError(f"cdf must rise over the domain, but it is {float(y[0])!r} throughout")
        self._x, self._y = x, np.maximum.accumulate(y)

    def _table(self, low: float, high: float) -> tuple[Floats, Floats]:
        """Outward from the origin, until the formula breaks down, which it may once it has reached 0 or 1."""
        x = np.unique(
            np.concatenate([_scan.grid(low, high, np.empty(0)), [end for end in (low, high) if np.isfinite(end)]])
        )
        y = self._cdf(x)
        middle = int(np.argmin(np.where(np.isfinite(y), abs(x), np.inf)))
        kept = []
        for places, side in ((np.arange(middle, -1, -1), 1 - y), (np.arange(middle, len(x)), y)):
            rising = side[places]
            wrong = ~((rising >= np.maximum.accumulate(rising) - _SLACK) & (abs(rising - 0.5) <= 0.5 + _SLACK))
            stop = int(wrong.argmax()) if wrong.any() else len(places)
            if stop < len(places) and (stop == 0 or rising[stop - 1] < 1 - _SLACK):
                i = places[stop]
                raise ValueError(f"cdf must rise from 0 to 1, but at x = {float(x[i])!r} it is {float(y[i])!r}")
            kept.append(places[stop - 1])
        return x[kept[0] : kept[1] + 1], y[kept[0] : kept[1] + 1]

    def __call__(self, u: Floats) -> Floats:
        target = np.clip(self._y[0] + u * (self._y[-1] - self._y[0]), np.nextafter(self._y[0], 2), self._y[-1])
        above = np.searchsorted(self._y, target)
        low, high = _ordinal(self._x[above - 1].view(np.int64)), _ordinal(self._x[above].view(np.int64))
        while (low + 1 < high).any():
            middle = (low >> 1) + (high >> 1) + (low & high & 1)
            values = self._cdf(_ordinal(middle).view(np.float64))
            if np.isnan(values).any():
                raise ValueError(f"cdf is NaN at x = {float(_ordinal(middle).view(np.float64)[np.isnan(values)][0])!r}")
            reached = (values >= target) & (middle > low)
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        return _ordinal(high).view(np.float64)

    def __reduce__(self) -> tuple[Any, ...]:
        return Bisection, self._given

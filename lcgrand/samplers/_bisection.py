"""Solves cdf(x) = u."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcgrand.samplers import _scan
from lcgrand.samplers._callables import Vectorised
from lcgrand.samplers._sampler import Floats


def _ordinal(bits: NDArray[np.int64]) -> NDArray[np.int64]:
    """Between a float's bits and its place in the order of all floats, either way."""
    return bits ^ ((bits >> 63) & np.int64(2**63 - 1))


class Bisection:
    """The quantile function of a cdf. Pickles name this class."""

    def __init__(self, cdf: Any, domain: tuple[float, float]) -> None:
        self._given, self._cdf = (cdf, domain), Vectorised("cdf", cdf)
        x = np.unique(np.concatenate([_scan.grid(*domain, np.empty(0)), [end for end in domain if np.isfinite(end)]]))
        y = self._cdf(x)
        # A formula may give NaN at an end, or far out, once it has reached 0 or 1.
        known = np.flatnonzero(np.isfinite(y))
        first, last = (known[0], known[-1]) if known.size else (0, len(x) - 1)
        first, last = first if y[first] < 1e-12 else 0, last if y[last] > 1 - 1e-12 else len(x) - 1
        x, y = x[first : last + 1], y[first : last + 1]
        wrong = ~((y >= np.maximum.accumulate(y) - 1e-9) & (y >= -1e-9) & (y <= 1 + 1e-9))
        if wrong.any():
            i = wrong.argmax()
            raise ValueError(f"cdf must rise from 0 to 1, but at x = {float(x[i])!r} it is {float(y[i])!r}")
        if not y[-1] > y[0]:
            raise ValueError(f"cdf must rise over the domain, but it is {float(y[0])!r} throughout")
        self._x, self._y = x, np.maximum.accumulate(y)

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

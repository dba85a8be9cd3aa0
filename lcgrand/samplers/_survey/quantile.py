"""Checks that a quantile function or a cdf is monotone and has enough precision."""

from typing import Any

import numpy as np

from lcgrand.samplers._callables import Vectorised
from lcgrand.samplers._sampler import Floats, Function
from lcgrand.samplers._survey import grids

_SLACK = 1e-9  # how far rounding may make a cdf decrease, or leave [0, 1]
_STEP = 2.0**-53  # the spacing of the floats just under 1
_FAR_TAIL = 2**10 * _STEP  # below this mass, 1 - mass keeps fewer than 10 of its bits
_FINEST = 2.0**-24  # a change in u that must move the quantile of a continuous distribution


def _is_resolved(y: Floats, in_float32: bool) -> bool:
    """Whether a cdf rises by at least 2**20 rounding steps between its first and last values, or 2**40 if float32."""
    # The rounding step is the largest of three. The first is the spacing of floats. The second is for a difference of
    # two numbers near 1, as in 1 - exp(-x), which is a multiple of 2**-54 however small it is. The third is the least
    # normal float, below which values may have been flushed to zero.
    step = max(np.spacing(abs(y).max()), 2.0**-54 * np.all(np.ldexp(y, 54) % 1 == 0), 2.0**-1022)
    return bool(y[-1] - y[0] >= step * (2**40 if in_float32 else 2**20))


def _from_below(cdf: Vectorised, x: Floats, y: Floats, low: float) -> tuple[Floats, Floats]:
    """Prepend the cdf's value just below `low`, so that an atom at `low` is kept and the mass below it is cut off."""
    if not (y[0] > _SLACK * (y[-1] - y[0]) and x[0] == low):
        return x, y
    below = np.nextafter([low], -np.inf)
    if low == 0 and y[0] > _SLACK:
        # A formula that is meant for x >= 0, with an atom at 0, may continue smoothly below 0. So check that it is a
        # valid cdf on the whole negative axis.
        below = grids.grid(-np.inf, low, np.empty(0))
    outside = cdf(below)
    if np.any((outside < -_SLACK) | (outside > y[0] + _SLACK)) or np.isnan(outside[-1]):
        if y[0] <= _SLACK:
            return x, y
        raise ValueError(
            f"cdf is {float(y[0])!r} at the domain's lower end, and is no cdf below it. If that mass belongs to "
            "the end itself, make cdf return 0 below"
        )
    return np.append(below[-1], x), np.append(outside[-1], y)


def _table(cdf: Vectorised, low: float, high: float) -> tuple[Floats, Floats]:
    """Tabulate the cdf outward from the origin. Its formula may break down, but only after it has reached 0 or 1."""
    x = np.unique(
        np.concatenate([grids.grid(low, high, np.empty(0)), [end for end in (low, high) if np.isfinite(end)]])
    )
    y = cdf(x)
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


class QuantileSurvey:
    """Checks on a quantile function. `lower` takes the lower tail's mass, and `upper` the upper tail's."""

    def __init__(self, lower: Function, upper: Function) -> None:
        self._lower, self._upper = lower, upper

    @staticmethod
    def tabulate(cdf: Any, sf: Function | None, domain: tuple[float, float]) -> tuple[Vectorised, Floats, Floats]:
        """Return the function to solve, which is the cdf plus a constant, and a monotone table (x, y) of it.

        `sf` is the survival function, if that is known.
        """
        f = Vectorised("cdf", cdf)
        x, y = _from_below(f, *_table(f, *domain), domain[0])
        first, last = float(y[0]), float(y[-1])
        if not _is_resolved(y, f.gives_float32) and first > 0.5 and sf:
            f = Vectorised("cdf", lambda x: -sf(x))  # cdf - 1, without the cancellation
            x = np.union1d(x, np.nextafter(domain[0], -np.inf))
            y = f(x)
        if not _is_resolved(y, f.gives_float32):
            raise ValueError(
                f"cdf must rise over the domain by more than rounding, but it goes from {first!r} to {last!r}. For a "
                "far tail, use Truncated or Density.from_logpdf"
            )
        for end, inner in ((0, 1), (-1, -2)):
            if np.isinf(domain[end]) and abs(x[end]) > 1e299 and abs(y[end] - y[inner]) > 1e-7 * (y[-1] - y[0]):
                raise ValueError(
                    f"cdf is still rising at x = {float(x[end]):.1g}, where floats end. Give the domain a finite end, "
                    "or draw the logarithm of x"
                )
        return f, x, np.maximum.accumulate(y)

    def falls(self) -> bool:
        x = self._lower(np.arange(1, 32) / 32)
        return bool(np.any(x[1:] < x[:-1]))

    def has_stairs(self, pdf: Function) -> bool:
        """Whether rounding makes the quantile function a staircase.

        It does if a step of _FINEST in u leaves the quantile unchanged, at a float (or infinity) that holds far less
        mass than that according to `pdf`.
        """
        u = np.array([0.17, 0.43, 0.79])
        x, further = self._lower(np.concatenate([u, u + _FINEST])).reshape(2, -1)
        x = x[x == further]
        if not x.size:
            return False
        gap = np.where(np.isinf(x), 1e299, np.maximum(np.spacing(abs(x)), np.finfo(float).tiny))
        x = x.clip(-1e300, 1e300)
        return bool(np.any(np.max([pdf(x - gap), pdf(x), pdf(x + gap)], axis=0) * gap < _FINEST / 64))

    def resolves(self, side: int, mass: float, from_complement: bool) -> bool:
        """Whether the lower (side 1) or upper (side -1) quantiles are accurate in a tail of that mass.

        They also count as accurate if they have stopped changing there, as at a finite end. `from_complement` says that
        they are known to be computed from 1 - mass.
        """
        if mass >= _FAR_TAIL:
            return True
        x = (self._lower if side > 0 else self._upper)(_STEP * np.array([0.01, 0.02, 1, 2, 3, 4, _FAR_TAIL / _STEP]))
        moves = ~(abs(np.diff(x)) <= 1e-9 * np.minimum(abs(x[1:]), abs(x[:-1])))
        if from_complement:
            return not moves.any()
        # A quantile that is computed from 1 - mass is constant below _STEP, and then changes at every multiple of
        # _STEP. An atom would make it constant too, but not make it change at every step.
        return bool(np.isfinite(x).all() and not (x[0] == x[1] and moves[2:5].all()))

"""Sets a density against a proposal: finds or checks the bound on their ratio, and looks for mass out of reach."""

import math
import warnings
from typing import Any

import numpy as np

from lcgrand.samplers import _grids, _points
from lcgrand.samplers._callables import Vectorised
from lcgrand.samplers._sampler import Floats

ROUNDING = 1e-6  # a bound quoted to seven digits is not too low

_UNDERFLOW = 1e-290
_WORST_ACCEPTANCE = 1e-4
_TOO_LIGHT = "proposal is too light for pdf"


def too_low(bound: float, x: float, f: float, roof: float) -> str:
    return f"bound {bound!r} is too low: at x = {float(x)!r}, pdf is {float(f)!r} but bound * g is {float(roof)!r}"


class Ratio:
    """pdf / g, over a survey of pdf."""

    def __init__(self, f: Vectorised, proposal: Any, survey: _points.Points) -> None:
        self._f, self._proposal, self._survey = f, proposal, survey
        self._mass = _points.lower_mass(*survey)
        self._x, self._ratio = _points.with_turns(self._at, (survey[0], self._of(*survey)))

    def _of(self, x: Floats, f: Floats) -> Floats:
        """0 where either has underflowed and there is no mass to speak of."""
        g, scale = self._proposal._pdf(x), self._survey[1].max()
        with np.errstate(all="ignore"):
            usable = (g > _UNDERFLOW) & (f > min(_UNDERFLOW, 1e-12 * scale)) | (f * (1 + abs(x)) > 1e-18 * self._mass)
            return np.where(usable & np.isfinite(f), np.minimum(f / np.maximum(g, _UNDERFLOW), 1e300), 0.0)

    def _at(self, x: Floats) -> Floats:
        return self._of(x, self._f(x))

    def _is_pole(self, top: float, best: float) -> bool:
        """Whether the ratio still gains as much from each halving of the distance to `top` as from the one before."""
        low, high = self._proposal._support
        ends = np.array([end for end in (low, high) if abs(end - top) <= 8 * np.spacing(abs(top))])
        if ends.size and np.isfinite(self._f(ends)).all() and np.all(self._at(ends) >= best * (1 - 1e-9)):
            return False  # it has a value at the end itself, however steeply it climbs to that
        step = abs(top) if 0 < abs(top) < 2.0**-64 else np.spacing(abs(top))
        for side in (-step, step):
            x = top + side * 2.0 ** np.array([8, 16, 24])
            if low < x[-1] < high:
                near, middle, far = self._at(x)
                if far > 0 and min(2 * (best - near), near - middle) >= 0.9 * (middle - far) > 1e-4 * middle:
                    return True
        return False

    def _climbs_for_ever(self, best: float) -> bool:
        """A ratio that is still climbing towards infinity, where it can no longer be computed, has no bound."""
        x, ratio, (points, f) = self._x, self._ratio, self._survey
        mass = np.cumsum(_points.lower_masses(points, f))
        bulk = points[1 + np.searchsorted(mass, np.array([1e-9, 1 - 1e-9]) * mass[-1])]
        in_bulk = ratio[(x >= bulk[0]) & (x <= bulk[1])].max()
        furthest = ratio[ratio > 0][[0, -1]][np.isinf(self._proposal._support)] if best else []
        return any(1.25 * in_bulk < value >= 0.99 * best for value in furthest)

    def bound(self) -> float:
        place = int(np.nanargmax(self._ratio))
        top, best = float(self._x[place]), float(self._ratio[place])
        if self._climbs_for_ever(best) or not 0 < best * _WORST_ACCEPTANCE <= self._mass or self._is_pole(top, best):
            raise ValueError(
                f"{_TOO_LIGHT}: pdf / g reaches {best:.3g} at x = {top!r}, and may have no bound. Choose a proposal "
                "with more weight there, or use Density"
            )
        return best * (1 + 1e-9)

    def check(self, bound: float) -> None:
        """Draws cannot be relied on to show that a bound is too low: they seldom go where it is."""
        x, over = self._x, self._ratio > bound * (1 + ROUNDING)
        if not over.any():
            return
        with np.errstate(all="ignore"):
            f, roof = self._f(x), bound * self._proposal._pdf(x)
            excess = np.where(over, f - roof, 0.0)
        if _points.lower_mass(x, excess) > 1e-9 * self._mass:
            try:
                remedy = f"The least that will do is {self.bound():.8g}"
            except ValueError as error:
                remedy = f"The {error}"
            i = excess.argmax()
            raise ValueError(f"{too_low(bound, x[i], f[i], roof[i])}. {remedy}")


def _mass_beyond(f: Vectorised, end: float, reach: float) -> float:
    """On the side of `end` that `reach` points to; 0 unless f is a density there.

    Many a formula is meant only for the support, and beyond it fails, grows or turns negative.
    """
    distances = abs(reach) * _grids.two_to_the(np.arange(-24, 16, 1 / 32))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            y = f(end + math.copysign(1, reach) * distances)
    except Exception:
        return 0.0
    y = y[: len(y) if np.isfinite(y).all() else np.isfinite(y).argmin()]  # it may overflow once it has died away
    if not len(y) or y.min() < 0:
        return 0.0
    mass = _points.lower_mass(distances[: len(y)], y)
    return mass if float(y[-1]) * float(distances[len(y) - 1]) < 0.01 * mass < math.inf else 0.0


def warn_of_mass_outside(f: Vectorised, support: tuple[float, float], survey: _points.Points) -> None:
    if f.compiled is not None:  # it need not be safe to call there
        return
    x, inside = survey[0], np.cumsum(_points.lower_masses(*survey))
    spread = float(np.ptp(x[np.searchsorted(inside, np.array([0.1, 0.9]) * inside[-1]) + np.arange(2)]))
    outside = sum(_mass_beyond(f, end, side * spread) for end, side in zip(support, (-1, 1)) if math.isfinite(end))
    if outside > 1e-6 * inside[-1]:
        percent = float(f"{100 * outside / (outside + inside[-1]):.2g}")
        warnings.warn(
            f"about {percent:g}% of pdf's mass lies outside the proposal's support, {support}, and will never be "
            "drawn. If that is meant, make pdf return 0 there",
            stacklevel=3,
        )

"""Finds or checks the supremum of pdf / g, for a proposal's density g, and looks for mass outside its support."""

import math
import warnings
from typing import Any

import numpy as np

from lcgrand.samplers._accepting import BOUND_ROUNDING, too_low
from lcgrand.samplers._callables import Vectorised
from lcgrand.samplers._sampler import Floats
from lcgrand.samplers._survey import grids
from lcgrand.samplers._survey.points import Points, bulk, lower_mass, with_turns

UNDERFLOW = 1e-290  # a density below this is too near underflow for a ratio to be trusted
WORST_ACCEPTANCE = 1e-4  # a bound that set-up finds is refused if it gives a lower acceptance rate


class Ratio:
    """The ratio pdf / g at the points of a survey of pdf, and at the ratio's own turning points."""

    def __init__(self, f: Vectorised, proposal: Any, survey: Points) -> None:
        self._f, self._proposal, self._survey = f, proposal, survey
        self._mass = lower_mass(*survey)
        self._x, self._ratio = with_turns(self._at, (survey[0], self._of(*survey)))

    def _of(self, x: Floats, f: Floats) -> Floats:
        """Compute f / g, but give 0 where either is near underflow and the mass there is negligible."""
        g, scale = self._proposal._pdf(x), self._survey[1].max()
        usable = (g > UNDERFLOW) & (f > min(UNDERFLOW, 1e-12 * scale)) | (f * (1 + abs(x)) > 1e-18 * self._mass)
        return np.where(usable & np.isfinite(f), np.minimum(f / np.maximum(g, UNDERFLOW), 1e300), 0.0)

    def _at(self, x: Floats) -> Floats:
        return self._of(x, self._f(x))

    def _is_pole(self, top: float, best: float) -> bool:
        """Whether the ratio is unbounded at `top`.

        It is compared at three distances from `top`, each 256 times the last. A bounded ratio levels off as it gets
        nearer, whereas at a pole, even a logarithmic one, each step gains about as much as the one before, or more.
        """
        low, high = self._proposal._support
        ends = np.array([end for end in (low, high) if abs(end - top) <= 8 * np.spacing(abs(top))])
        if ends.size and np.isfinite(self._f(ends)).all() and np.all(self._at(ends) >= best * (1 - 1e-9)):
            return False  # the ratio is finite at the end itself, however steeply it rises there
        step = abs(top) if 0 < abs(top) < 2.0**-64 else np.spacing(abs(top))
        for side in (-step, step):
            x = top + side * 2.0 ** np.array([8, 16, 24])
            if low < x[-1] < high:
                near, middle, far = self._at(x)
                if far > 0 and min(2 * (best - near), near - middle) >= 0.9 * (middle - far) > 1e-4 * middle:
                    return True
        return False

    def _climbs_for_ever(self, best: float) -> bool:
        """Whether the ratio is unbounded towards an infinite end.

        It is taken to be if its furthest computable value is within 1% of the maximum, and over 1.25 times its maximum
        within the bulk of the mass.
        """
        x, ratio, (start, stop) = self._x, self._ratio, bulk(self._survey, 1e-9)
        in_bulk = ratio[(x >= start) & (x <= stop)].max()
        furthest = ratio[ratio > 0][[0, -1]][np.isinf(self._proposal._support)] if best else []
        return any(1.25 * in_bulk < value >= 0.99 * best for value in furthest)

    def bound(self) -> float:
        """The supremum of the ratio. Raises ValueError if there is none, or if too few trials would be accepted."""
        place = int(np.nanargmax(self._ratio))
        top, best = float(self._x[place]), float(self._ratio[place])
        if not 0 < best < 1e300 or self._climbs_for_ever(best) or self._is_pole(top, best):
            fault = "and may have no bound"
        elif best * WORST_ACCEPTANCE > self._mass:
            fault = f"so too few trials would be accepted, about {self._mass / best:.1g} of them"
        else:
            return best * (1 + 1e-9)  # a margin for rounding
        raise ValueError(
            f"proposal is too light for pdf: pdf / g reaches {best:.3g} at x = {top!r}, {fault}. Choose a proposal "
            "with more weight there, or use Density"
        )

    def check(self, bound: float) -> None:
        """Raise ValueError if over 1e-9 of the mass lies above bound * g.

        The draws cannot be relied on to reveal a low bound, since they may seldom fall where it is exceeded.
        """
        x, over = self._x, self._ratio > bound * (1 + BOUND_ROUNDING)
        if not over.any():
            return
        f, top = self._f(x), bound * self._proposal._pdf(x)
        excess = np.where(over, f - top, 0.0)
        if lower_mass(x, excess) > 1e-9 * self._mass:
            try:
                remedy = f"The least that will do is {self.bound():.8g}"
            except ValueError as error:
                remedy = f"The {error}"
            i = excess.argmax()
            raise ValueError(f"{too_low(bound, x[i], f[i], top[i])}. {remedy}")


def _mass_beyond(f: Vectorised, end: float, reach: float) -> float:
    """The mass of f beyond `end`, in the direction of `reach`, which also sets the scale of the search.

    It is 0 unless f looks like a density there. Many formulas are meant only for the support, and outside it they raise
    an exception, grow or turn negative.
    """
    distances = abs(reach) * grids.two_to_the(np.arange(-24, 16, 1 / 32))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            y = f(end + math.copysign(1, reach) * distances)
    except Exception:
        return 0.0
    # Keep the values before the first non-finite one, since a formula may overflow after it has decayed.
    y = y[: len(y) if np.isfinite(y).all() else np.isfinite(y).argmin()]
    if not len(y) or y.min() < 0:
        return 0.0
    mass = lower_mass(distances[: len(y)], y)
    # Count the mass only if f has decayed by the last point.
    return mass if float(y[-1]) * float(distances[len(y) - 1]) < 0.01 * mass < math.inf else 0.0


def share_outside(f: Vectorised, domain: tuple[float, float], survey: Points) -> float:
    if f.compiled is not None:  # a compiled function may not be safe to call outside the domain
        return 0.0
    spread = float(np.ptp(bulk(survey, 0.1)))
    outside = sum(_mass_beyond(f, end, side * spread) for end, side in zip(domain, (-1, 1)) if math.isfinite(end))
    return outside / (outside + lower_mass(*survey)) if outside else 0.0

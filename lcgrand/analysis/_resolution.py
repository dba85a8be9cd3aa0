"""Finds the resolution of numbers in [0, 1] that were rounded or made from integers, and fills in the missing digits.

Ties and gaps would fail any test of uniformity. Once each number is moved to a random point in the interval that it
stands for, good numbers are exactly uniform again, and any fault in the digits that they had remains.
"""

import warnings

import numpy as np

from lcgrand.analysis._subject import Floats
from lcgrand.engines import MWC256
from lcgrand.generator import Generator

_MOST_DIGITS = 8  # rounding to more digits than this does not show in the tests
_FINEST = 2**24  # the most cells that any test has along an axis
_SEARCHED = 10**5  # this many numbers are searched for the resolution, which all must then confirm


def _on_grid(u: Floats, steps: float | Floats) -> bool:
    """Whether every number is a multiple of 1 / steps, to the precision of a float32."""
    return bool(np.all(abs(u * steps - np.rint(u * steps)) <= np.minimum(steps * 2.0**-24, 0.05)))


def _significant_steps(u: Floats, digits: int) -> Floats:
    """The reciprocal of the unit of each number's last significant digit."""
    return 10.0 ** (digits - 1 - np.floor(np.log10(np.maximum(u, 1e-30))))


def _within_steps(u: Floats, steps: int, filling: Floats) -> Floats:
    """Spread multiples of 1 / steps over equal cells."""
    k = np.rint(u * steps)
    # Rounding gives 0 and 1 half a share each, so they share a cell. Dividing integers by the greatest gives them a
    # whole share each, so 1 gets a cell of its own. Truncating never gives 1.
    has_own_cell = k.max() == steps and np.count_nonzero(k % steps == 0) > 1.5 * len(u) / (steps + 0.5)
    cells = steps + int(has_own_cell)
    return (k % cells + filling) / cells


def _within_digits(u: Floats, digits: int, filling: Floats) -> Floats:
    """Spread numbers over the intervals that round to them. A power of ten has a shorter step below it than above."""
    low, high = (u + side / 2 / _significant_steps(u * (1 + side * 1e-7), digits) for side in (-1, 1))
    return low.clip(0) + (high.clip(max=1) - low.clip(0)) * filling


def filled_in(u: Floats, finest: float = _FINEST) -> Floats:
    """Return the numbers with their missing digits filled in from a fixed seed, or unchanged if none are missing.

    Warn if their resolution is coarser than 1 / finest, which is the width of the finest fault that the tests can see.
    """
    first, fill = u[:_SEARCHED], Generator(MWC256(0x7E501)).random
    gap = np.diff(np.unique(first)).min(initial=1.0)
    decimal = [10**digits for digits in range(1, _MOST_DIGITS + 1)]
    for steps in sorted({*decimal, *([round(1 / gap)] if 1 / _FINEST < gap <= 0.5 else [])}):
        digits = len(str(steps)) - 1
        if _on_grid(first, steps) and _on_grid(u, steps):
            filled, resolution = _within_steps(u, steps, fill(len(u))), f"are multiples of 1/{steps:,}"
        elif steps in decimal and all(_on_grid(x, _significant_steps(x, digits)) for x in (first, u)):
            filled = _within_digits(u, digits, fill(len(u)))
            resolution = f"have {digits} significant digit{'s' * (digits > 1)}"
        else:
            continue
        if steps < min(_FINEST, finest):
            warnings.warn(f"the numbers {resolution}, so they were judged only at that resolution", stacklevel=4)
        return filled
    return u

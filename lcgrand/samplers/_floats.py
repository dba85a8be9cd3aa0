"""Bisection on the bit patterns of floats, which reaches adjacent floats in at most 64 steps at any scale."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from lcgrand.samplers._sampler import Floats


def _ordinal(bits: NDArray[np.int64]) -> NDArray[np.int64]:
    """Convert a float's bits to an integer that sorts as the float does. This function is its own inverse."""
    return bits ^ ((bits >> 63) & np.int64(2**63 - 1))


def first_true(holds: Callable[[Floats], NDArray[np.bool_]], false: Floats, true: Floats) -> tuple[Floats, Floats]:
    """Bisect between `false`, where the test `holds` fails, and `true`, until each pair is two adjacent floats."""
    no, yes = _ordinal(false.view(np.int64)), _ordinal(true.view(np.int64))
    while True:
        middle = (no >> 1) + (yes >> 1) + (no & yes & 1)  # the mean, without overflow
        between = (middle != no) & (middle != yes)
        if not between.any():
            return _ordinal(no).view(np.float64), _ordinal(yes).view(np.float64)
        reached = holds(_ordinal(middle).view(np.float64))
        no, yes = np.where(between & ~reached, middle, no), np.where(between & reached, middle, yes)

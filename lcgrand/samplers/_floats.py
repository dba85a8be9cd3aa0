"""Bisection on the bit patterns of floats, which reaches adjacent floats in at most 64 steps at any scale."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from lcgrand.samplers._sampler import Floats


def _ordinal(bits: NDArray[np.int64]) -> NDArray[np.int64]:
    """Convert a float's bits to an integer that sorts as the float does. This function is its own inverse."""
    return bits ^ ((bits >> 63) & np.int64(2**63 - 1))


def _mean(a: NDArray[np.int64], b: NDArray[np.int64]) -> NDArray[np.int64]:
    return (a >> 1) + (b >> 1) + (a & b & 1)  # without overflow


def _midpoints(no: NDArray[np.int64], yes: NDArray[np.int64], steps: int) -> NDArray[np.int64]:
    """Every point that the next `steps` steps of a bisection could test, in order along a new first axis."""
    points = np.empty((2**steps + 1, *no.shape), np.int64)
    points[0], points[-1] = no, yes
    for gap in (2**k for k in range(steps, 0, -1)):
        points[gap // 2 :: gap] = _mean(points[:-1:gap], points[gap::gap])
    return points[1:-1]


def first_true(
    holds: Callable[[Floats], NDArray[np.bool_]], false: Floats, true: Floats, ahead: int = 0
) -> tuple[Floats, Floats]:
    """Bisect between `false`, where the test `holds` fails, and `true`, until each pair is two adjacent floats.

    With `ahead`, one call of `holds` gets the points for that many steps, in rows. The result is the same.
    """
    no, yes = _ordinal(false.view(np.int64)), _ordinal(true.view(np.int64))
    tested = np.empty(0, np.bool_)
    while True:
        middle = _mean(no, yes)
        between = (middle != no) & (middle != yes)
        if not between.any():
            return _ordinal(no).view(np.float64), _ordinal(yes).view(np.float64)
        if ahead:
            tested = tested if len(tested) else holds(_ordinal(_midpoints(no, yes, ahead)).view(np.float64))
            reached, half = tested[len(tested) // 2], len(tested) // 2
            tested = np.where(reached, tested[:half], tested[half + 1 :])
        else:
            reached = holds(_ordinal(middle).view(np.float64))
        no, yes = np.where(between & ~reached, middle, no), np.where(between & reached, middle, yes)

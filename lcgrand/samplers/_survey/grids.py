"""The grids of points at which a survey evaluates a function."""

import math
from collections.abc import Iterable

import numpy as np

from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._sampler import Floats

# These grids determine a sampler's stream, so they avoid NumPy's power, which rounds differently on different CPUs.
two_to_the = kernels.exp(0.0, math.log(2))

# Distances from a point of interest. NEAR has four for each factor of 2, from 2**-64 to 2**64. EXTREME has one for each
# factor of 16 outside that range, out to about 1e-300 and 1e300.
NEAR = two_to_the(np.arange(-64, 64, 0.25))
EXTREME = two_to_the(np.concatenate([np.arange(-996, -64, 4), np.arange(64, 997, 4)]))
# Numbers with two significant digits, from 100 to 1e16, where people tend to put peaks.
_ROUND = np.outer(np.arange(10, 100), [float(10**k) for k in range(1, 15)]).ravel()
# Distances with 64 for each factor of 2, and 512 between 1 and 2**24, as in `grid` on an infinite domain.
_DENSE = two_to_the(np.r_[np.arange(-64, 0, 1 / 64), np.arange(0, 24, 1 / 512), np.arange(24, 64, 1 / 64)])


def evenly(low: float, high: float, count: int) -> Floats:
    """Evenly spaced points, offset to avoid round numbers, where formulas such as sin(x)/x are undefined."""
    share = (np.arange(count) + 0.381966) / count  # the offset is 2 minus the golden ratio
    return low * (1 - share) + high * share


def grid(low: float, high: float, hints: Floats, fineness: int = 1) -> Floats:
    """Ascending points strictly inside the domain, spaced geometrically around its ends, the origin and the hints.

    A finite domain also gets evenly spaced points, and an infinite one gets a denser geometric grid.
    """
    ends = [end for end in (low, high) if math.isfinite(end)]
    parts = [hints, np.nextafter([end for end in ends if end], low / 2 + high / 2 if len(ends) == 2 else low + high)]
    parts += [anchor + side * NEAR for anchor in (0.0, *ends, *hints) for side in (-1, 1)]
    if len(ends) == 2:
        parts.append(evenly(low, high, 2048 * fineness))
    else:
        # Neighbours differ by one part in 90 from 2**-64 to 2**64, and by less from 1 to 2**24, where most data lie.
        dense = two_to_the(np.r_[np.arange(-64, 64, 1 / 64), np.arange(0, 24, 1 / (512 * fineness))])
        parts += [anchor + side * dense for anchor in {0.0, *ends} for side in (-1, 1)] + [_ROUND, -_ROUND]
    extreme = EXTREME if 0.0 in ends else EXTREME[EXTREME > 1]
    x = np.unique(np.concatenate([*parts, extreme, -extreme]))
    return x[(x > low) & (x < high)]


def between(x: Floats, anchors: Iterable[float]) -> Floats:
    """Extra points at the distances _DENSE from each anchor, wherever the points `x` are over twice as far apart."""
    parts, steps = [np.empty(0)], np.diff(_DENSE, append=np.inf)
    for anchor in {anchor for anchor in anchors if math.isfinite(anchor)}:
        for side, end in ((-1, x[0]), (1, x[-1])):
            reach = slice(*np.searchsorted(_DENSE, [2.0**-40 * abs(anchor), side * (end - anchor)]))
            new = anchor + side * _DENSE[reach]
            above = np.searchsorted(x, new).clip(1, len(x) - 1)
            parts.append(new[(x[above] - x[above - 1] > 2 * steps[reach]) & (new > x[0]) & (new < x[-1])])
    return np.unique(np.concatenate(parts))

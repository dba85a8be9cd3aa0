"""Where to look at a function that is known only by its values."""

import math
from collections.abc import Iterable

import numpy as np

from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._sampler import Floats

# NumPy's power rounds differently from one CPU to another, and these grids decide a sampler's stream.
two_to_the = kernels.exp(0.0, math.log(2))

# Distances from a point of interest: four to an octave at any likely scale, and far fewer beyond.
NEAR = two_to_the(np.arange(-64, 64, 0.25))
EXTREME = two_to_the(np.concatenate([np.arange(-996, -64, 4), np.arange(64, 997, 4)]))
_ROUND = np.outer(np.arange(10, 100), [float(10**k) for k in range(1, 15)]).ravel()
_DENSE = two_to_the(np.r_[np.arange(-64, 0, 1 / 64), np.arange(0, 24, 1 / 512), np.arange(24, 64, 1 / 64)])


def evenly(low: float, high: float, count: int) -> Floats:
    """The odd phase avoids round numbers, where formulas such as sin(x)/x have their holes."""
    share = (np.arange(count) + 0.381966) / count
    return low * (1 - share) + high * share


def grid(low: float, high: float, hints: Floats, fineness: int = 1) -> Floats:
    """Points strictly inside the domain: even ones, and geometric ones round its ends, the origin and the hints."""
    ends = [end for end in (low, high) if math.isfinite(end)]
    parts = [hints, np.nextafter([end for end in ends if end], low / 2 + high / 2 if len(ends) == 2 else low + high)]
    parts += [anchor + side * NEAR for anchor in (0.0, *ends, *hints) for side in (-1, 1)]
    if len(ends) == 2:
        parts.append(evenly(low, high, 2048 * fineness))
    else:
        # One part in 90 at any likely scale, and finer where most numbers lie.
        dense = two_to_the(np.r_[np.arange(-64, 64, 1 / 64), np.arange(0, 24, 1 / (512 * fineness))])
        parts += [anchor + side * dense for anchor in {0.0, *ends} for side in (-1, 1)] + [_ROUND, -_ROUND]
    extreme = EXTREME if 0.0 in ends else EXTREME[EXTREME > 1]
    x = np.unique(np.concatenate([*parts, extreme, -extreme]))
    return x[(x > low) & (x < high)]


def between(x: Floats, anchors: Iterable[float]) -> Floats:
    """More points round the anchors, as close together as on an infinite domain, wherever x is far coarser."""
    parts, steps = [np.empty(0)], np.diff(_DENSE, append=np.inf)
    for anchor in {anchor for anchor in anchors if math.isfinite(anchor)}:
        for side, end in ((-1, x[0]), (1, x[-1])):
            reach = slice(*np.searchsorted(_DENSE, [2.0**-40 * abs(anchor), side * (end - anchor)]))
            new = anchor + side * _DENSE[reach]
            above = np.searchsorted(x, new).clip(1, len(x) - 1)
            parts.append(new[(x[above] - x[above - 1] > 2 * steps[reach]) & (new > x[0]) & (new < x[-1])])
    return np.unique(np.concatenate(parts))

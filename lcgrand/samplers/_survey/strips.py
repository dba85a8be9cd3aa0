"""Bounds a density from above and below by step functions.

The domain is divided into *strips*. In each, the density lies between a constant *floor* and *ceiling*. The area
between those two is the strip's *cap*.
"""

from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from lcgrand.samplers._accepting import refuse_bad_values
from lcgrand.samplers._sampler import Floats, Function
from lcgrand.samplers._survey.points import Envelope, Points, lower_mass, merged, with_turns, without_holes

# The largest area of one cap, as a fraction of the mass. The first gives about 1,000 strips for a smooth peak. The
# others are for a density that would need too many strips. Its draws are just as exact, but call it more often.
_CAPS = (8e-6, 6e-5, 5e-4)
_MOST_STRIPS = 2**16  # the kernel stores a strip's index in 16 bits
_SLACK = 1e-9  # the relative margin on the floors and ceilings, for rounding in the density


class _TooManyStrips(ValueError):
    pass


def _bounds(points: Points, edges: Floats) -> tuple[NDArray[np.intp], Floats, Floats]:
    """Return the index of each edge among the points, and each strip's least and greatest known value."""
    x, y = points
    at = np.searchsorted(x, edges)
    floor = np.minimum(np.minimum.reduceat(y, at[:-1]), y[at[1:]])
    ceiling = np.maximum(np.maximum.reduceat(y, at[:-1]), y[at[1:]])
    return at, floor, ceiling


def _evaluated(f: Function, points: Points, x: Floats) -> Points:
    """Add the values of f at `x` to the points, and check them."""
    x, y = without_holes(*merged(points, x, f(x)))
    refuse_bad_values(x, y, 1e-12 * float(np.median(points[1])))
    return x, np.maximum(y, 0.0)


def _split(f: Function, points: Points, edges: Floats, cap: float) -> tuple[Points, Floats]:
    """Split strips until every cap is small enough: at known points if a strip contains any, and otherwise evenly."""
    while True:
        at, floor, ceiling = _bounds(points, edges)
        excess = (ceiling - floor) * np.diff(edges) / (cap * lower_mass(*points))
        wide = np.flatnonzero(excess > 1)
        # Splitting a strip into k pieces divides each cap by about k**2. Make at most 8 in one round.
        pieces = np.ceil(np.sqrt(np.minimum(excess[wide], 64))).astype(np.intp)
        which = np.repeat(np.arange(len(wide)), pieces)
        strip, share = wide[which], (np.arange(len(which)) - (np.cumsum(pieces) - pieces)[which]) / pieces[which]
        inside = np.diff(at)[strip]
        known = points[0][at[strip] + (share * inside).astype(np.intp)][inside > 1]
        fresh = (edges[strip] + share * np.diff(edges)[strip])[(inside == 1) & (share > 0)]
        finer = np.unique(np.concatenate([edges, known, fresh]))
        if len(finer) > _MOST_STRIPS:
            raise _TooManyStrips(f"pdf is too rough: it needs more than {_MOST_STRIPS:,} strips")
        if fresh.size:
            points = _evaluated(f, points, fresh)
            finer = finer[np.isin(finer, points[0])]
        if len(finer) == len(edges):
            return points, edges
        edges = finer


def _covered(f: Function, points: Points, noise: float, cap: float) -> tuple[Envelope, Points]:
    """The second pass looks again, between the edges, for turns that the scan was too coarse to see."""
    points, edges = _split(f, points, points[0][[0, -1]], cap)
    # The offset is sqrt(2) - 1, which avoids round numbers.
    points = with_turns(f, _evaluated(f, points, edges[:-1] + 0.4142 * np.diff(edges)), noise)
    points, edges = _split(f, points, edges, cap)
    _, floor, ceiling = _bounds(points, edges)
    slack = max(_SLACK, 4 * noise)
    return Envelope(edges, floor * (1 - slack), ceiling * (1 + slack)), points


def envelope(f: Function, points: Points, noise: float, may_loosen: bool) -> tuple[Envelope, Points]:
    """Return the envelope of a scanned density, and all the points that were evaluated to build it."""
    *tighter, loosest = _CAPS if may_loosen else _CAPS[:1]
    for cap in tighter:
        with suppress(_TooManyStrips):
            return _covered(f, points, noise, cap)
    return _covered(f, points, noise, loosest)

"""Bounds a density from above and below by step functions."""

from contextlib import suppress

import numpy as np
from numpy.typing import NDArray

from lcgrand.samplers._accepting import refuse_bad_values
from lcgrand.samplers._sampler import Floats, Function
from lcgrand.samplers._survey.points import Envelope, Points, lower_mass, merged, with_turns, without_holes

# The most area between a strip's bounds, as a share of the mass. The first gives about 1,000 strips for a smooth hump.
# The others are for a density that would need too many; its draws are as exact, but call it more often.
_CAPS = (8e-6, 6e-5, 5e-4)
_MOST_STRIPS = 2**16  # the kernel numbers them in 16 bits
_SLACK = 1e-9  # for rounding in the density


class _TooManyStrips(ValueError):
    pass


def _bounds(points: Points, edges: Floats) -> tuple[NDArray[np.intp], Floats, Floats]:
    x, y = points
    at = np.searchsorted(x, edges)
    floor = np.minimum(np.minimum.reduceat(y, at[:-1]), y[at[1:]])
    ceiling = np.maximum(np.maximum.reduceat(y, at[:-1]), y[at[1:]])
    return at, floor, ceiling


def _evaluated(f: Function, points: Points, x: Floats) -> Points:
    x, y = without_holes(*merged(points, x, f(x)))
    refuse_bad_values(x, y, 1e-12 * float(np.median(points[1])))
    return x, np.maximum(y, 0.0)


def _split(f: Function, points: Points, edges: Floats, cap: float) -> tuple[Points, Floats]:
    """Cuts strips until every cap is small: at points already known where it can, and evenly where there are none."""
    while True:
        at, floor, ceiling = _bounds(points, edges)
        with np.errstate(all="ignore"):
            excess = (ceiling - floor) * np.diff(edges) / (cap * lower_mass(*points))
        wide = np.flatnonzero(excess > 1)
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
    points = with_turns(f, _evaluated(f, points, edges[:-1] + 0.4142 * np.diff(edges)), noise)
    points, edges = _split(f, points, edges, cap)
    _, floor, ceiling = _bounds(points, edges)
    slack = max(_SLACK, 4 * noise)
    return Envelope(edges, floor * (1 - slack), ceiling * (1 + slack)), points


def envelope(f: Function, points: Points, noise: float, may_loosen: bool) -> tuple[Envelope, Points]:
    """The envelope of a scanned density, and all the points that it rests on."""
    *tighter, loosest = _CAPS if may_loosen else _CAPS[:1]
    for cap in tighter:
        with suppress(_TooManyStrips):
            return _covered(f, points, noise, cap)
    return _covered(f, points, noise, loosest)

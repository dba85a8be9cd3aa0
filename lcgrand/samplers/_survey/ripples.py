"""Widens the envelope of a density where it oscillates faster than the survey's points, as sinc(x)**2 does far out.

Each such ripple holds too little mass for the searches to follow up. But there may be thousands, so that a long run of
draws would find the density outside its strip's bounds.
"""

import numpy as np
from numpy.typing import NDArray

from lcgrand.samplers._sampler import Floats, Function
from lcgrand.samplers._survey.points import Envelope, Points
from lcgrand.samplers._survey.search import values_in_batches

_FIRST_LOOK, _SECOND_LOOK = 4, 128  # the number of points tried in every strip, and then in each one that ripples
_REACH = 8  # this many strips on each side of one that ripples are taken to ripple too
_LEAST_RISK = 1e-9  # an envelope is kept as it is if a draw has a lower chance than this of finding it broken
_HEADROOM = 3  # a widened strip's ceiling is this many times the greatest value seen in it


def _probed(f: Function, edges: Floats, strips: NDArray[np.intp], count: int) -> Points:
    """Evaluate f at `count` points in each of the strips, a row for each. Uneven steps avoid the ripples' period."""
    shares = np.arange(1, count + 1) * 0.6180339887 % 1
    x = edges[strips, None] + np.diff(edges)[strips, None] * shares
    return x, np.nan_to_num(values_in_batches(f, x.ravel()), posinf=0.0).reshape(x.shape)


def _outside(y: Floats, least: Floats, most: Floats, tolerance: float) -> NDArray[np.bool_]:
    return abs(y - y.clip(least, most)) > tolerance * most


def widened(f: Function, points: Points, envelope: Envelope, noise: float) -> Envelope:
    """Give each strip that ripples a floor of zero and a higher ceiling, so that every trial in it is tested."""
    edges, floor, ceiling = envelope
    x, y = _probed(f, edges, np.arange(len(floor)), _FIRST_LOOK)
    above = np.searchsorted(points[0], x).clip(1, len(points[0]) - 1)
    least, most = np.sort([points[1][above - 1], points[1][above]], axis=0)
    # A strip ripples if f is not monotone between two of the survey's points in it.
    turns = _outside(y, least, most, max(1e-6, 4 * noise)).any(axis=1)
    strips = np.flatnonzero(np.convolve(turns, np.ones(2 * _REACH + 1))[_REACH:-_REACH])
    y = _probed(f, edges, strips, _SECOND_LOOK)[1]
    broken = _outside(y, floor[strips, None], ceiling[strips, None], 1e-6).mean(axis=1)
    width = np.diff(edges)
    if not np.sum(broken * ((ceiling - floor) * width)[strips]) > _LEAST_RISK * np.sum(ceiling * width):
        return envelope
    floor, ceiling = floor.copy(), ceiling.copy()
    floor[strips], ceiling[strips] = 0.0, _HEADROOM * np.maximum(ceiling[strips], y.max(axis=1))
    return Envelope(edges, floor, ceiling)

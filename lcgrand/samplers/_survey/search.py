"""Searches a density that is known only by its values, to find where its mass lies."""

import math

import numpy as np

from lcgrand.samplers._accepting import refuse_bad_values
from lcgrand.samplers._callables import Vectorised
from lcgrand.samplers._sampler import Floats, Function
from lcgrand.samplers._survey import grids
from lcgrand.samplers._survey.arithmetic import USE_LOGARITHMS, not_integrable
from lcgrand.samplers._survey.points import (
    Envelope,
    Points,
    bulk,
    lower_mass,
    merged,
    with_turns,
    without_holes,
    zoomed,
)

_NEGLIGIBLE = 1e-12  # a tail's mass or a negative value is ignored below this relative size
_SIGNIFICANT = 1e-6  # the fraction of the mass that a later search must find before it changes the survey
_MOST_PEAKS = 256  # the most missed peaks that one search follows up
_FINENESSES = (16, 128)  # how many times finer the grids are that are tried while f is zero everywhere
_MOST_CALLS = 2**16  # such a grid is skipped if it has more points than this and f takes only scalars
_BATCH = 2**13  # points in one call of f; a likelihood or a KDE allocates a row of data for each point


class NothingFound(ValueError):
    """The density is zero wherever it was tried."""


def _trimmed(x: Floats, y: Floats, low: float, high: float) -> Points:
    """Drop the far ends, where a formula may give NaN after the density has decayed, and check the other values."""
    alive = np.flatnonzero((y > 0) & (y < np.inf))
    first, last = max(alive[0] - 1, 0), min(alive[-1] + 1, len(x) - 1)
    first, last = first + (not np.isfinite(y[first])), last - (not np.isfinite(y[last]))
    inner = slice(first, last + 1)
    noise = _NEGLIGIBLE * float(np.median(y[alive]))
    refuse_bad_values(x[inner], y[inner], noise)
    peak, centre = y[alive].max(), x[alive[y[alive].argmax()]]
    mass = lower_mass(x[inner], y[inner] / peak)  # in units of the peak, so that it neither underflows nor overflows
    for edge, end, outer in ((first, low, slice(0, first)), (last, high, slice(last + 1, None))):
        beyond = y[outer]
        # A non-finite value is tolerated towards an infinite end, or very near a finite one.
        excused = ~np.isfinite(beyond) & (math.isinf(end) or np.abs(x[outer] - end) <= 1e-9 * max(1.0, abs(end)))
        lost = math.isinf(end) and y[edge] / peak * (abs(x[edge]) + abs(centre)) > _NEGLIGIBLE * mass
        refuse_bad_values(x[outer], np.where(excused & (not lost), 0.0, beyond), noise)
        if lost:
            raise not_integrable(end)
    if math.isinf(mass * peak):
        raise ValueError(f"pdf is not integrable, or its integral overflows. {USE_LOGARITHMS}")
    return x[inner], np.maximum(y[inner], 0.0)


def _any_positive(y: Floats) -> bool:
    return bool(np.any((y > 0) & (y < np.inf)))


def values_in_batches(f: Function, x: Floats) -> Floats:
    return np.concatenate([f(x[i : i + _BATCH]) for i in range(0, len(x) or 1, _BATCH)])


def _first_points(f: Vectorised, low: float, high: float, hints: Floats, even: Floats, persist: bool) -> Points:
    """Evaluate f on finer and finer grids until it is positive somewhere. Raises NothingFound if it never is."""
    first = grids.grid(low, high, hints)
    x, y = merged((first, f(first)), even, values_in_batches(f, even))
    for fineness in _FINENESSES * persist:
        if _any_positive(y) or np.any(y < 0) or not np.any(y == 0):
            break
        finer = grids.grid(low, high, hints, fineness)
        if len(finer) <= _MOST_CALLS or not f.takes_only_scalars:
            x, y = finer, values_in_batches(f, finer)
    if not _any_positive(y):
        more = grids.between(first, [0.0, low, high])
        x, y = merged((x, y), more, f(more))
    if _any_positive(y):
        return x, y
    if np.any(y < 0) or not np.any(y == 0):
        refuse_bad_values(x, y)
    raise NothingFound(
        f"pdf is zero at all {len(x):,} points tried in ({low}, {high}): it underflows everywhere, or is too narrow "
        f"to find. {USE_LOGARITHMS}, which copes with both. A narrow peak can also be named in modes"
    )


def scan(f: Vectorised, low: float, high: float, hints: Floats, even: Floats, persist: bool) -> Points:
    """Find points that span all the mass of f, and between which f appears monotone. `even` adds points to the grid."""
    x, y = _first_points(f, low, high, hints, even, persist)
    # A single point may have caught the flank of a narrow peak, so refine the peaks before estimating the mass.
    seen = np.where(np.isfinite(y), y, 0.0)
    peak_x, peak_y = with_turns(f, (x, np.maximum(seen, 0.0)), f.noise)
    top = peak_x[peak_y.argmax()]
    around = top + np.concatenate([-grids.NEAR[::2], grids.NEAR[::2]]) if low < top < high else np.empty(0)
    around = around[(around > x[0]) & (around < x[-1])]
    x, y = merged(merged((x, y), peak_x, peak_y), around, f(around))
    points = _trimmed(*without_holes(x, y), low, high)
    if low < 0 < high and abs(top) < 2.0**-64 and peak_y.max() * abs(top) > 1e-9 * lower_mass(*points):
        # There is a strong pole at 0, so go nearer to it than the grid did.
        closer = grids.EXTREME[grids.EXTREME < 2.0**-64]
        closer = np.concatenate([-closer, closer])
        closer = closer[(closer > low) & (closer < high)]
        values = f(closer)
        finite = np.isfinite(values)
        points = _trimmed(*without_holes(*merged((x, y), closer[finite], values[finite])), low, high)
    return points


def overlooked(f: Function, points: Points, low: float, high: float, hints: Floats) -> Floats:
    """Find peaks and troughs that `scan` missed, by a finer search around the origin, ends, highest point and hints.

    This is separate from `scan`, whose points determine the stream, so that it changes nothing unless it finds
    something.
    """
    x, y = points
    if x[0] > low or x[-1] < high:  # the scan found nothing further out
        outer = grids.grid(low, high, np.empty(0))
        outer = outer[(outer < x[0]) | (outer > x[-1])]
        x, y = merged(points, outer, np.zeros_like(outer))
    new = grids.between(x, [0.0, low, high, x[y.argmax()], *hints[:8]])
    values, above = f(new), np.searchsorted(x, new)
    least, most = np.minimum(y[above - 1], y[above]), np.maximum(y[above - 1], y[above])
    # 1 for a value over 0.1% above both of its neighbours in the scan, and -1 for one that far below both.
    sign = 1.0 * (values > 1.001 * most) - (values < 0.999 * least)
    odd = np.flatnonzero((sign != 0) & (values >= 0) & (values < np.inf))
    if not odd.size:
        return np.empty(0)
    all_x, all_y = merged((x, y), new, values)
    at = np.searchsorted(all_x, new[odd])
    turning = (sign[odd] * (values[odd] - all_y[at - 1]) >= 0) & (sign[odd] * (values[odd] - all_y[at + 1]) >= 0)
    odd, at = odd[turning], at[turning]
    places, best = zoomed(f, sign[odd], all_x[at - 1], all_x[at + 1], new[odd], sign[odd] * values[odd])
    missed = (best - np.where(sign[odd] > 0, most[odd], -least[odd])) * (all_x[at + 1] - all_x[at - 1])
    order = np.argsort(-missed, kind="stable")[:_MOST_PEAKS]
    return places[order[missed[order] > _SIGNIFICANT * lower_mass(*points)]]


def evenly_spaced(points: Points, low: float, high: float, count: int) -> Floats:
    """Evenly spaced points across a finite domain, or across the central 99.8% of the mass in an infinite one."""
    start, stop = (low, high) if math.isfinite(low) and math.isfinite(high) else bulk(points, 1e-3)
    x = grids.evenly(start, stop, count)
    return x[(x > low) & (x < high)]


def breaks(f: Function, points: Points, envelope: Envelope, even: Floats) -> bool:
    """Whether the points `even` show that a significant fraction of the mass lies outside the envelope."""
    floor, ceiling = np.r_[0.0, envelope.floor, 0.0], np.r_[0.0, envelope.ceiling, 0.0]

    def excess(x: Floats, y: Floats) -> Floats:
        strip = np.searchsorted(envelope.edges, x)
        return np.where(np.isfinite(y), y - y.clip(floor[strip], ceiling[strip]), 0.0)

    if len(even) < 2:
        return False
    step, above = even[-1] / (len(even) - 1) - even[0] / (len(even) - 1), np.searchsorted(points[0], even)
    # Skip the places where the survey's own points are already closer together.
    x = even[np.r_[np.inf, np.diff(points[0]), np.inf][above] > step]
    y = values_in_batches(f, x)
    outside = excess(x, y)
    # A point may have caught only the foot of a narrow peak, so refine any that is outside by more than rounding.
    worst = np.flatnonzero(abs(outside) > 1e-6 * abs(y))
    worst = worst[np.argsort(-abs(outside[worst]), kind="stable")[:_MOST_PEAKS]]
    sign, left, right = (
        np.sign(outside[worst]),
        (x[worst] - step).clip(min=even[0]),
        (x[worst] + step).clip(max=even[-1]),
    )
    places, best = zoomed(f, sign, left, right, x[worst], sign * y[worst])
    found = max(abs(outside).sum(), abs(excess(places, sign * best)).sum())
    return bool(found * step > _SIGNIFICANT * lower_mass(*points))

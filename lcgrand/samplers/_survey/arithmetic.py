"""Refuses a density that loses mass to overflow, underflow or the spacing of floats.

Draws from the remaining mass would look plausible, so the loss must be caught during set-up. An *edge* is a place where
the density drops to zero. It may be part of the formula, or an artefact of overflow or underflow. The artefacts are
recognised by floating-point flags, or by a *staircase*: a factor that is about to underflow is a small multiple of
2**-1074, so the density rises from the edge in visible jumps.

The unnamed thresholds here are tuned. They trade refusing a valid density against accepting one that has lost mass.
"""

import math
import sys
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from lcgrand.samplers._callables import Vectorised
from lcgrand.samplers._floats import first_true
from lcgrand.samplers._sampler import Floats, Function
from lcgrand.samplers._survey.points import Points, lower_mass, lower_masses

USE_LOGARITHMS = "Give its logarithm to Density.from_logpdf"

_SIGNIFICANT = 1e-7  # a smaller fraction of the mass may be lost without an error
_MOST_EDGES = 16  # the number examined on each side, largest first
_FEW_VALUES = 8  # a density with no more distinct values than this may be down to its last three bits
_AT_ZERO = 1e-150  # a point nearer to 0 stands for 0, since the search for a pole stops short of the last floats
_GAMMA_LIMIT = 171.6243769563027  # SciPy's gamma function overflows above this, without setting a flag


def not_integrable(end: float) -> ValueError:
    return ValueError(
        f"pdf has not died away towards x = {end}: it is not integrable, or falls too slowly, or its formula breaks "
        "down far out. Give the domain a finite end there"
    )


def _refuse_tiny_values(x: Floats, y: Floats) -> None:
    """Raise if the values are so small that an error of 2**-1074 in each, the spacing of subnormals, would matter."""
    if y.max() < 1e-200:
        units = np.ldexp(y, 1074)
        if np.sum(np.diff(x)[(y[1:] > 0) | (y[:-1] > 0)]) > _SIGNIFICANT / 10 * lower_mass(x, units):
            raise ValueError(f"pdf underflows: its greatest value is only {y.max():.1g}. {USE_LOGARITHMS}")


def _is_round(value: float) -> bool:
    """True if the value has at most two significant digits, which suggests a step that the user intended."""
    return value > 1e-290 and abs(float(f"{value:.2g}") - value) <= 1e-14 * value


def _flags(f: Vectorised, point: float) -> set[str]:
    """The floating-point errors, such as "overflow" and "underflow", that NumPy or SciPy reports for f at a point."""
    met: set[str] = set()
    with np.errstate(all="call", call=lambda kind, _: met.add(kind)):
        f.values(np.array([point]))
    special: Any = sys.modules.get("scipy.special")  # scipy.special has error flags of its own
    for kind in ("overflow", "underflow") if special else ():
        try:
            with special.errstate(**{kind: "raise"}):
                f.values(np.array([point]))
        except special.SpecialFunctionError:
            met.add(kind)
    return met


def _is_gammas_limit(edge: float) -> bool:
    """Whether `edge` is where gamma(x + k/2) or gamma(x/2 + k/2) begins to overflow, for some integer k."""
    return any(abs(math.remainder(x - _GAMMA_LIMIT, 0.5)) < 1e-10 for x in (edge, edge / 2) if abs(x) < 1e4)


def _first_jumps(f: Function, edge: float, far: float) -> tuple[Floats, Floats]:
    """Find the first three jumps of f from `edge` towards `far`. Return their positions and their log ratios."""
    x = np.unique(edge + (far - edge) * np.exp2(np.arange(-40, 0, 1 / 64)))[:: 1 if far > edge else -1]
    y = f(x)
    change = np.log(y[1:] / y[:-1])
    # Bisect the first few changes of over 2% down to adjacent floats. Those that are still over 1% are jumps.
    steep = np.union1d(*(np.flatnonzero((side * change > 0.02) & np.isfinite(change))[:8] for side in (-1, 1)))
    level, rises = np.sqrt(y[steep]) * np.sqrt(y[steep + 1]), change[steep] > 0
    before, after = first_true(lambda t: (f(t) > level) == rises, x[steep], x[steep + 1])
    jumps = np.log(f(after) / f(before))
    return after[abs(jumps) > 0.01][:3], jumps[abs(jumps) > 0.01][:3]


def _is_staircase(places: Floats, jumps: Floats, underflows: bool) -> bool:
    """Whether the jumps come from a factor with only a few bits left. A term of a sum that underflows makes none.

    Such a factor takes values in the ratio k : k + 1 : k + 2 for a small k. If it is a rounded exponential, the step at
    k has a length proportional to ln((k + 1/2) / (k - 1/2)), so the steps get shorter. If `underflows` says that
    something is known to underflow, the factor may have been rounded twice, and any steps of roughly equal height
    count.
    """
    if len(jumps) < 3 - underflows or jumps.min() < 0:
        return False
    k = np.arange(1.0, 25)[:, None] + np.arange(len(jumps))
    sizes, lengths = np.log1p(1 / k), np.log1p(1 / (k + 0.5))
    # Compare ratios of the log jumps, which are the same for any power of the factor.
    alike = np.all(abs(sizes / sizes[:, :1] - jumps / jumps[0]) < 1e-3, axis=1)
    if underflows:
        heights = np.diff(np.exp(np.cumsum(np.r_[0, jumps])))  # in units of the value at the edge
        return bool(alike.any() or heights.max() < 4 * min(heights.min(), 1))
    shrinking = (places[2] - places[1]) / (places[1] - places[0])
    return bool(shrinking < 0.99 and np.any(alike & (abs(shrinking * lengths[:, 0] / lengths[:, 1] - 1) < 0.15)))


class _Edge(NamedTuple):
    inner: float  # the last point at which f is positive
    outer: float  # the next float, where f is not positive; or `inner` again, at the end of the surveyed points
    height: float  # f(inner), as a fraction of the peak
    end: float  # the end of the domain on this side
    far: float  # the furthest point with mass, on the other side


def _edges(f: Vectorised, points: Points, low: float, high: float) -> Iterator[_Edge]:
    """Yield the places where f drops to zero from a height at which significant mass could be lost."""
    x, y = points
    mass = np.cumsum(lower_masses(x, y / y.max()))
    alive = np.flatnonzero(y > 0)
    centre = x[np.searchsorted(mass, mass[-1] / 2)]
    padded = np.r_[0.0, y, 0.0]
    for side, end, far in ((-1, low, x[alive[-1]]), (1, high, x[alive[0]])):
        last = alive[padded[alive + 1 + side] == 0]
        beyond = np.r_[x[0], x, x[-1]][last + 1 + side]
        share = y[last] / y.max() * (abs(beyond - centre) + abs(beyond - x[last])) / mass[-1]
        for i in np.argsort(-share)[: min(np.count_nonzero(share > _SIGNIFICANT), _MOST_EDGES)]:
            inner, outer = x[last[[i]]], beyond[[i]]
            if inner != outer:
                inner, outer = first_true(lambda t: ~(f(t) > 0), inner, outer)
            elif "underflow" not in _flags(f, inner[0]):
                continue  # this is only the end of the domain
            height = f(inner)[0] / y.max()
            if not height * (1 + abs(inner[0] - centre) / mass[-1]) <= _SIGNIFICANT:
                yield _Edge(float(inner[0]), float(outer[0]), height, end, far)


def _refuse_if_artefact(f: Vectorised, edge: _Edge, has_few_values: bool) -> None:
    """Raise if overflow or underflow, not the formula, made the pdf zero here."""
    within = _flags(f, edge.inner)
    begins = _flags(f, edge.outer) - within
    overflows = "overflow" in begins or _is_gammas_limit(edge.inner)
    # A low tail that ends only by overflow, or only at a huge x, decays too slowly to integrate.
    if math.isinf(edge.end) and edge.height < 1e-10 and (overflows or abs(edge.inner) > 1e50):
        raise not_integrable(edge.end)
    log = f.log_at(edge.inner)
    # A subnormal value, whose logarithm is in this range, need not set a flag.
    underflows = "underflow" in within or -745.2 < log < -708.4
    # A factor may have too few bits left to show a staircase. Assume so if the density has few distinct values, and
    # either is tiny or stops short of the domain's end.
    all_last_bits = underflows and has_few_values and (log < -700 or edge.inner != edge.outer)
    last_bits = not _is_round(float(np.exp(log))) and (
        all_last_bits or _is_staircase(*_first_jumps(f, edge.inner, edge.far), underflows)
    )
    if overflows or "underflow" in begins or last_bits:
        cause = "overflows" if overflows else "underflows or cancels"
        raise ValueError(
            f"a part of the density's formula {cause} near x = {edge.inner:.6g}, and mass is lost. "
            + ("Work it in logarithms throughout" if f.name == "logpdf" else USE_LOGARITHMS)
        )


def refuse_lost_mass(f: Vectorised, points: Points, low: float, high: float) -> None:
    """Raise ValueError if overflow or underflow has removed a significant part of the mass."""
    _refuse_tiny_values(*points)
    for edge in _edges(f, points, low, high):
        _refuse_if_artefact(f, edge, len(np.unique(points[1])) <= _FEW_VALUES)


def refuse_unresolved_mass(f: Function, points: Points, low: float, high: float) -> None:
    """Raise ValueError if over 1e-6 of the mass lies between a pole and the nearest point that could be examined."""
    x, y = points
    gap = np.spacing(abs(x))
    nearest = abs(x).argmin()
    if abs(x[nearest]) < _AT_ZERO:
        gap[nearest] = max(gap[nearest], abs(x[nearest]))
    for i, end in ((0, low), (-1, high)):
        gap[i] = abs(x[i] - end) if math.isfinite(end) else gap[i]
    weight = gap / lower_mass(x, y)
    heavy = y * weight > 1e-6
    # A smooth peak far from the origin also has much mass within one float. Unlike a pole, it is nearly as high a few
    # floats away.
    x, y, gap, beside = x[heavy], y[heavy], gap[heavy], np.zeros(np.count_nonzero(heavy))
    for near in (x - 8 * gap, x + 8 * gap):
        inside = (near > low) & (near < high)
        beside[inside] = np.fmax(beside[inside], f(near[inside]))
    share = (y - beside) * weight[heavy]
    if share.max(initial=0) > 1e-6:
        pole = float(x[share.argmax()])
        where, remedy = f"one float of x = {pole!r}", "shift or reflect it to put that point at the end 0"
        if abs(pole) < _AT_ZERO:
            where = f"{abs(pole):.1g} of x = 0, where floats run out"
            remedy = "draw y = ln|x| instead: give Density.from_logpdf the formula for ln pdf(x) + y, written in y"
        raise ValueError(
            f"pdf is not integrable, or has {share.max():.1g} or more of its mass within {where}. If it is integrable, "
            + remedy
        )

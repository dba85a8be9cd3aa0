"""Refuses a density whose mass floats cannot carry, since draws from what is left would look plausible."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lcgrand.samplers._callables import Function, Vectorised
from lcgrand.samplers._floats import first_true
from lcgrand.samplers._points import Points, lower_mass, lower_masses
from lcgrand.samplers._sampler import Floats

USE_LOGARITHMS = "Give its logarithm to Density.from_logpdf"

_TELLING = 1e-7  # a share of the mass
_MOST_EDGES = 16
_GAMMA_LIMIT = 171.6243769563027  # where SciPy's gamma function overflows, which sets no flag


def not_integrable(end: float) -> ValueError:
    return ValueError(
        f"pdf is not integrable, or falls too slowly, towards x = {end}. Give the domain a finite end there"
    )


@np.errstate(all="ignore")
def _refuse_tiny_values(x: Floats, y: Floats) -> None:
    """Every value is a multiple of 2**-1074, and so may be out by that much."""
    if y.max() < 1e-200:
        units = np.ldexp(y, 1074)
        if np.sum(np.diff(x)[(y[1:] > 0) | (y[:-1] > 0)]) > _TELLING / 10 * lower_mass(x, units):
            raise ValueError(f"pdf underflows: its greatest value is only {y.max():.1g}. {USE_LOGARITHMS}")


def _is_short(value: float) -> bool:
    """As a step is that was rounded on purpose, such as 1 or 0.001."""
    return abs(float(f"{value:.2g}") - value) <= 1e-14 * value


def _is_gammas_limit(edge: float) -> bool:
    """For gamma(x + k/2) and gamma(x/2 + k/2), with k whole."""
    return any(abs(math.remainder(x - _GAMMA_LIMIT, 0.5)) < 1e-10 for x in (edge, edge / 2) if abs(x) < 1e4)


@np.errstate(all="ignore")
def _climbs_in_last_bits(f: Function, edge: float, far: float, underflows: bool) -> bool:
    """Whether f leaves `edge` as a quantity does that is down to its last bits.

    It then jumps as k, k + 1, k + 2, ... do, at the ever shorter intervals of an exponential that is being rounded. If
    something is known to underflow there, any stairs will do, since it may have been rounded again.
    """
    x = np.unique(edge + (far - edge) * np.exp2(np.arange(-40, 0, 1 / 64)))[:: 1 if far > edge else -1]
    y = f(x)
    steep = np.flatnonzero((y[1:] > 1.02 * y[:-1]) & (y[:-1] > 0))[:8]
    if underflows and len(np.unique(y)) <= 8:
        return True
    if len(steep) < 3 or (not underflows and _is_short(y[0])):
        return False
    level = np.sqrt(y[steep]) * np.sqrt(y[steep + 1])
    before, after = first_true(lambda t: f(t) > level, x[steep], x[steep + 1])
    jumps = np.log(f(after) / f(before))
    places, jumps = after[jumps > 0.01][:3], jumps[jumps > 0.01][:3]
    if len(jumps) < 3 or underflows:
        return underflows and len(jumps) > 1
    k = np.arange(1.0, 25)[:, None] + np.arange(3)
    sizes, lengths = np.log1p(1 / k), np.log1p(1 / (k + 0.5))
    alike = np.all(abs(sizes / sizes[:, :1] - jumps / jumps[0]) < 1e-3, axis=1)
    shrinking = (places[2] - places[1]) / (places[1] - places[0])
    return bool(shrinking < 0.99 and np.any(alike & (abs(shrinking * lengths[:, 0] / lengths[:, 1] - 1) < 0.15)))


class _Edge(NamedTuple):
    inner: float  # the last point at which f is positive
    outer: float
    height: float  # as a share of the peak's
    end: float  # of the domain, on this side
    far: float  # the furthest point with mass, on the other side


def _edges(f: Vectorised, points: Points, low: float, high: float) -> Iterator[_Edge]:
    """Where f drops to nothing from a height that matters."""
    x, y = points
    mass = np.cumsum(lower_masses(x, y / y.max()))
    alive = np.flatnonzero(y > 0)
    centre = x[np.searchsorted(mass, mass[-1] / 2)]
    padded = np.r_[0.0, y, 0.0]
    for side, end, far in ((-1, low, x[alive[-1]]), (1, high, x[alive[0]])):
        last = alive[padded[alive + 1 + side] == 0]
        beyond = np.r_[x[0], x, x[-1]][last + 1 + side]
        share = y[last] / y.max() * (abs(beyond - centre) + abs(beyond - x[last])) / mass[-1]
        for i in np.argsort(-share)[: min(np.count_nonzero(share > _TELLING), _MOST_EDGES)]:
            inner, outer = x[last[[i]]], beyond[[i]]
            if inner != outer:
                inner, outer = first_true(lambda t: ~(f(t) > 0), inner, outer)
            elif "underflow" not in f.signals(inner[0]):
                continue  # the end of the domain
            height = f(inner)[0] / y.max()
            if not height * (1 + abs(inner[0] - centre) / mass[-1]) <= _TELLING:
                yield _Edge(float(inner[0]), float(outer[0]), height, end, far)


def _refuse_if_false(f: Vectorised, edge: _Edge) -> None:
    """An edge may be the law's, or the arithmetic's."""
    within = f.signals(edge.inner)
    begins = f.signals(edge.outer) - within
    overflows = "overflow" in begins or _is_gammas_limit(edge.inner)
    if math.isinf(edge.end) and edge.height < 1e-10 and (overflows or abs(edge.inner) > 1e50):
        raise not_integrable(edge.end)
    underflows = "underflow" in within or -745.2 < f.log_at(edge.inner) < -708.4  # a subnormal need set no flag
    if overflows or "underflow" in begins or _climbs_in_last_bits(f, edge.inner, edge.far, underflows):
        cause = "overflows" if overflows else "underflows or cancels"
        raise ValueError(
            f"a part of the density's formula {cause} near x = {edge.inner:.6g}, and mass is lost. "
            + ("Work it in logarithms throughout" if f.name == "logpdf" else USE_LOGARITHMS)
        )


@np.errstate(all="ignore")
def refuse_lost_mass(f: Vectorised, points: Points, low: float, high: float) -> None:
    _refuse_tiny_values(*points)
    for edge in _edges(f, points, low, high):
        _refuse_if_false(f, edge)


def refuse_unresolved_mass(f: Function, points: Points, low: float, high: float) -> None:
    """A pole keeps mass between itself and the nearest point that was, or that can be, examined."""
    x, y = points
    gap = np.spacing(abs(x))
    nearest = abs(x).argmin()
    if abs(x[nearest]) < 1e-150:  # the search for a pole at 0 stops short of the last floats
        gap[nearest] = max(gap[nearest], abs(x[nearest]))
    for i, end in ((0, low), (-1, high)):
        gap[i] = abs(x[i] - end) if math.isfinite(end) else gap[i]
    with np.errstate(all="ignore"):
        weight = gap / lower_mass(x, y)
        heavy = y * weight > 1e-6
    # A smooth peak far from the origin is heavy too, but it is nearly as high a few floats away.
    x, y, gap, beside = x[heavy], y[heavy], gap[heavy], np.zeros(np.count_nonzero(heavy))
    for near in (x - 8 * gap, x + 8 * gap):
        inside = (near > low) & (near < high)
        beside[inside] = np.fmax(beside[inside], f(near[inside]))
    share = (y - beside) * weight[heavy]
    if share.max(initial=0) > 1e-6:
        raise ValueError(
            f"pdf is not integrable, or has {share.max():.1g} or more of its mass within one float of x = "
            f"{float(x[share.argmax()])!r}. If it is integrable, shift or reflect it to put that point at the end 0"
        )

"""Interpolates a quantile function from values of the cdf, and verifies the result against the cdf.

The scheme is that of G. Derflinger, W. Hormann and J. Leydold, ACM TOMACS 20 (2010). In each interval of x, a
polynomial of degree 5 in u passes through six points (cdf(x), x). It is kept if it rises and its error in u is small
between those points. Otherwise the interval is split. All the intervals of one round share their calls of the cdf.
"""

import math

import numpy as np
from numpy.typing import NDArray

from lcgrand._core.plan import Map
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._sampler import Floats, Function

_TOLERANCE = 4e-11  # at the test points, which leaves room for the error between them under the promised 1e-10
_RELATIVE = 1e-6  # the error that is aimed for in a tail, as a fraction of its mass
_NEGLIGIBLE = 2.0**-50  # a mass that is lost in the rounding of a cdf near 1
_MOST_INTERVALS = 2**17
_LARGEST = 2.0**1022  # the distance between two values up to this size cannot overflow
# Chebyshev's points, (1 - cos(k pi / 5)) / 2 for k from 1 to 4. The middle two cut an interval roughly into thirds.
_NODES = np.array([[3 - math.sqrt(5)], [5 - math.sqrt(5)], [3 + math.sqrt(5)], [5 + math.sqrt(5)]]) / 8


def _refuse(cause: str) -> ValueError:
    return ValueError(f"method='table' cannot reach an error of 1e-10 for this dist, since {cause}. Use method='exact'")


def _outward(cdf: Function, start: float, step: float, end: float) -> tuple[Floats, Floats]:
    """Tabulate the cdf from `start` towards `end`, until the tail that is left is negligible or the formula fails.

    The distance from `start` doubles at each point, and past halfway the distance to `end` halves.
    """
    half, powers = end / 2 - start / 2, np.arange(2100)
    away, near = np.ldexp(math.copysign(step, half), powers), end - np.ldexp(half, -powers)
    x = np.r_[start + away[abs(away) < abs(half)], near[near != end], end]
    u = np.empty(0)
    while True:
        u = np.r_[u, cdf(x[len(u) : 4 * len(u) + 8])]
        rest = 1 - u if end > start else u
        before = np.r_[1.0, rest[:-1]]
        broken = ~((rest <= before + _TOLERANCE) & (rest >= -_TOLERANCE))
        spent = (rest <= _NEGLIGIBLE) | ((rest >= before) & (rest < _TOLERANCE))
        if np.any(broken | spent) or len(u) == len(x):
            last = int(np.argmax(broken | spent)) if np.any(broken | spent) else len(u) - 1
            count = last if broken[last] else last + 1
            return x[:count], u[:count]


def _checked(cdf: Function, x: Floats) -> Floats:
    u = cdf(x.ravel()).reshape(x.shape)
    if np.isnan(u).any():
        raise _refuse(f"its cdf is NaN at x = {float(x[np.isnan(u)][0])!r}")
    return u


def _rising(x: Floats, u: Floats) -> Floats:
    """Remove the falls that are due to rounding from each column of cdf values, and keep the column's last value."""
    level = np.minimum(np.maximum.accumulate(u), u[-1])
    if np.any(wrong := abs(level - u) > _TOLERANCE):
        raise _refuse(f"its cdf falls by {abs(level - u).max():.1g} near x = {float(x[wrong][0]):.6g}")
    return level


def _first_points(cdf: Function, bulk: Floats, ends: tuple[float, float], kinks: Floats) -> tuple[Floats, Floats]:
    """Ascending points that span the mass, and the cdf there."""
    # Start one float below the support, so that an atom at its end lies within an interval.
    low, high = max(math.nextafter(ends[0], -math.inf), -_LARGEST), min(ends[1], _LARGEST)
    middle = float(np.clip(bulk[1], low, high))
    steps = [step if 0 < step < math.inf else 2.0**-64 for step in np.diff(bulk) / 2]
    (below, lower), (above, upper) = _outward(cdf, middle, steps[0], low), _outward(cdf, middle, steps[1], high)
    # Floats are so dense about 0 that splitting would take hundreds of rounds to find an atom there.
    inner, span = np.r_[kinks, 0.0, -5e-324], np.r_[below, middle, above]
    inner = np.r_[middle, inner[(inner > span.min()) & (inner < span.max())]]
    x, places = np.unique(np.r_[below, above, inner], return_index=True)
    u = np.r_[lower, upper, _checked(cdf, inner)][places]
    for end, rest in ((x[0], u[0]), (x[-1], 1 - u[-1])):
        if rest > _TOLERANCE:
            cause = "floats end" if abs(end) == _LARGEST else "its cdf stops being valid"
            raise _refuse(f"a mass of {rest:.1g} lies beyond x = {end:.6g}, where {cause}")
    return x, _rising(x, u).clip(0, 1)


def _polynomials(s: Floats, y: Floats) -> Floats:
    """The coefficients of s to s**5 through each column's six points, from (0, 0) to (1, 1).

    A straight line takes the place of any polynomial that is not sure to rise as the kernel evaluates it.
    """
    c = y.copy()
    for k in range(1, 6):  # Newton's divided differences
        c[k:] = (c[k:] - c[k - 1 : -1]) / (s[k:] - s[:-k])
    for k in range(4, 0, -1):  # multiply out the nested form
        for j in range(k, 5):
            c[j] -= s[k] * c[j + 1]
    # The slope is at least the least of its coefficients in Bernstein's basis, which are these running sums.
    slope = c[1:] * np.array([[1], [2 / 4], [3 / 6], [4 / 4], [5]])
    for k in range(1, 5):
        slope[k:] = slope[k:] + slope[k - 1 : -1]
    rises = slope.min(axis=0) > abs(c).sum(axis=0) / 16
    return np.where(rises, c[1:], np.eye(5, 1))


def _is_accurate(cdf: Function, x: Floats, u: Floats, rows: Floats) -> NDArray[np.bool_]:
    """Test each interval's row, as the kernel evaluates it, at two points between each node and the next."""
    gaps, mass, tail = np.diff(u, axis=0), u[-1] - u[0], np.minimum(u[0], 1 - u[-1])
    tests = np.maximum(np.concatenate([u[:-1] + gaps / 4, u[1:] - gaps / 4]), np.nextafter(u[0], 1))
    error = abs(_checked(cdf, kernels.quintics(u[0], rows)(tests)) - tests).max(axis=0)
    # An interval that holds a small part of its tail has a small relative error, however noisy the cdf is there.
    allowed = np.where(mass < tail / 32, _TOLERANCE, np.clip(_RELATIVE * tail, _NEGLIGIBLE, _TOLERANCE))
    grain = np.spacing(np.maximum(abs(x[0]), abs(x[-1]))) / (x[-1] - x[0])
    return error <= allowed + 2 * grain * mass


def interpolated(cdf: Function, bulk: Floats, ends: tuple[float, float], kinks: Floats) -> Map:
    """A quantile function that never falls and errs by at most 1e-10 in u, beyond the mass of two floats.

    `bulk` is three ascending quantiles that show where the mass lies, `ends` are those of the support, and `kinks` are
    any points where the density is known to jump.
    """
    x, u = _first_points(cdf, bulk, ends, kinks)
    x, u = np.stack([x[:-1], x[1:]]), np.stack([u[:-1], u[1:]])
    pieces, count = [], 0
    while (kept := u[1] - u[0] > _NEGLIGIBLE).any():
        x, u = x[:, kept], u[:, kept]
        if count + x.shape[1] > _MOST_INTERVALS + len(kinks):
            raise _refuse(
                f"its cdf is too rough or noisy for {_MOST_INTERVALS:,} intervals, near x = {np.median(x[0]):.6g}"
            )
        nodes = x[0] + (x[1] - x[0]) * _NODES
        x = np.vstack([x[0], nodes, x[1]])
        u = _rising(x, np.vstack([u[0], _checked(cdf, nodes), u[1]]))
        mass, atom = u[-1] - u[0], np.nextafter(x[0], np.inf) == x[-1]
        coefficients = _polynomials((u - u[0]) / mass, (x - x[0]) / (x[-1] - x[0]))
        rows = np.column_stack([1 / mass, np.where(atom, x[-1], x[0]), x[-1], *coefficients])
        # Where the cdf is level between two nodes there is a gap in the support, which no piece may bridge.
        done, smooth = atom.copy(), np.all(u[1:] > u[:-1], axis=0) & ~atom
        if smooth.any():
            done[smooth] = _is_accurate(cdf, x[:, smooth], u[:, smooth], rows[smooth])
        pieces.append((u[0, done], mass[done], rows[done]))
        count += int(done.sum())
        x, u = (np.stack([each[[0, 2, 3]].T[~done].ravel(), each[[2, 3, 5]].T[~done].ravel()]) for each in (x, u))
    starts, masses, rows = (np.concatenate(parts) for parts in zip(*pieces))
    order = np.argsort(starts)
    # A u in an interval that was left out as negligible gets the end of the piece before it.
    skipped = np.r_[starts[order], 1] - np.r_[0, (starts + masses)[order]]
    if skipped.max() > 1.5 * _TOLERANCE:
        raise _refuse(f"its cdf rises by {skipped.max():.1g} in steps no larger than its rounding error")
    return kernels.quintics(starts[order], rows[order])

"""Operations on a table of a function's values at ascending points."""

from typing import NamedTuple

import numpy as np

from lcgrand.samplers._sampler import Floats, Function

Points = tuple[Floats, Floats]  # x, and the function there


class Envelope(NamedTuple):
    """Step functions below and above a density. A strip lies between each edge and the next."""

    edges: Floats
    floor: Floats
    ceiling: Floats


def without_holes(x: Floats, y: Floats) -> Points:
    """Drop isolated points whose value is not finite, such as sin(x)/x at 0, or a pole."""
    finite = np.isfinite(y)
    keep = finite | ~np.r_[False, finite[:-2] & finite[2:], False][: len(x)]
    return x[keep], y[keep]


def lower_masses(x: Floats, y: Floats) -> Floats:
    """A lower bound on the mass between each point and the next, if the function is monotone there."""
    return np.minimum(y[1:], y[:-1]) * np.diff(x)


def lower_mass(x: Floats, y: Floats) -> float:
    return float(np.sum(lower_masses(x, y)))


def bulk(points: Points, tail: float) -> Floats:
    """The two points that each cut off a tail with about the fraction `tail` of the mass."""
    mass = np.cumsum(lower_masses(*points))
    return points[0][np.searchsorted(mass, np.array([tail, 1 - tail]) * mass[-1]) + np.arange(2)]


def merged(points: Points, x: Floats, y: Floats) -> Points:
    both, order = np.unique(np.concatenate([points[0], x]), return_index=True)
    return both, np.concatenate([points[1], y])[order]


def zoomed(f: Function, sign: Floats, left: Floats, right: Floats, best_x: Floats, best: Floats) -> Points:
    """Maximise sign * f in each bracket [left, right], starting from the value `best` at `best_x`.

    Returns the positions and the maxima of sign * f.
    """
    best_x, best = best_x.copy(), best.copy()
    # Each round tries 34 points and shrinks the bracket 16.5 times, so 14 rounds exhaust a float's 53 bits.
    active, steps = np.arange(len(best)), np.linspace(0, 1, 34)
    for _ in range(14):
        if not active.size:
            break
        trial = left[:, None] + (right - left)[:, None] * steps
        values = sign[active, None] * f(trial.ravel()).reshape(trial.shape)
        values[~np.isfinite(values)] = -np.inf
        rows, top = np.arange(len(active)), values.argmax(axis=1)
        better = values[rows, top] > best[active]
        best_x[active[better]], best[active[better]] = trial[rows, top][better], values[rows, top][better]
        step = (right - left) / (len(steps) - 1)
        left, right = np.maximum(left, best_x[active] - step), np.minimum(right, best_x[active] + step)
        unsettled = (
            (best[active] - values.min(axis=1) > 1e-12 * abs(best[active])) & (left < right) & (best[active] != 0)
        )
        active, left, right = active[unsettled], left[unsettled], right[unsettled]
    return best_x, best


def with_turns(f: Function, points: Points, noise: float = 0.0) -> Points:
    """Add the turning point of f near each point that is above or below its neighbours by more than rounding."""
    x, y = points
    before, after = y[1:-1] - y[:-2], y[2:] - y[1:-1]
    turning = ((before > 0) & (after <= 0)) | ((before < 0) & (after >= 0))
    turns = np.flatnonzero(turning & (np.maximum(abs(before), abs(after)) > max(noise, 1e-11) * y[1:-1]))
    sign = np.sign(before[turns])
    best_x, best = zoomed(f, sign, x[turns], x[turns + 2], x[turns + 1], sign * y[turns + 1])
    return merged(points, best_x, np.maximum(sign * best, 0.0))

"""Searches a log density for its peaks, and for a shift that brings the density within the range of a float."""

import math
from typing import Any

import numpy as np

from lcgrand.samplers._callables import Vectorised
from lcgrand.samplers._logpdf import Exponentiated
from lcgrand.samplers._sampler import Floats
from lcgrand.samplers._survey import grids
from lcgrand.samplers._survey.arithmetic import not_integrable
from lcgrand.samplers._survey.points import Points, merged, zoomed

_MOST_CLIMBS = 512  # local maxima that are refined in one round, highest first
_MOST_PEAKS = 64  # refined peaks that are kept from one round
_MOST_ROUNDS = 4  # searches around the highest peak so far
_WORST_NOISE = 1e-3  # the largest rounding error accepted in logpdf, which is a relative error in the density


def _noise(f: Vectorised, top: float, width: float, low: float, high: float) -> float:
    """Estimate the rounding error of f near `top`, from third differences over steps too short to show curvature."""
    step = max(1e-4 * width, float(np.spacing(abs(top))))
    x = top + step * np.arange(-64, 64)
    rough = abs(np.diff(f(x[(x > low) & (x < high)]), 3))
    return float(np.median(rough[np.isfinite(rough)])) if np.isfinite(rough).any() else 0.0


def _peaks(f: Vectorised, points: Points) -> Points:
    """Refine the local maxima among `points`. Return the highest, then any others that the points underestimated."""
    x, y = points[0], np.where(np.isfinite(points[1]), points[1], -np.inf)
    padded = np.r_[-np.inf, y, -np.inf]
    tops = np.flatnonzero((y > padded[:-2]) & (y >= padded[2:]))
    # Ignore the false maxima that rounding makes on a flat stretch.
    rise = y[tops] - np.minimum(padded[tops], padded[tops + 2])
    tops = tops[(rise > 1e-6 + 1e-13 * abs(y[tops])) | (tops == y.argmax())]
    tops = tops[np.argsort(-y[tops], kind="stable")[:_MOST_CLIMBS]]
    left, right = x[np.maximum(tops - 1, 0)], x[np.minimum(tops + 1, len(x) - 1)]
    places, heights = zoomed(f, np.ones(len(tops)), left, right, x[tops], y[tops])
    # A peak that is e**700 times lower than the highest would underflow, and holds no mass.
    wanted = (heights > y[tops] + 1e-3) & (heights > heights.max() - 700)
    wanted[heights.argmax()] = True
    order = np.argsort(-heights[wanted], kind="stable")[:_MOST_PEAKS]
    return places[wanted][order], heights[wanted][order]


def _climb(f: Vectorised, low: float, high: float, hints: Floats) -> tuple[Points, Floats]:
    """Return every point evaluated, and the peaks. It searches again around the highest, for close neighbours."""
    x = grids.grid(low, high, hints)
    x = np.union1d(x, grids.between(x, [0.0, low, high]))
    points, peaks = (x, f(x)), np.empty(0)
    if not np.isfinite(points[1]).any():
        raise ValueError(
            f"logpdf is not finite at any of {len(x):,} points tried in ({low}, {high}). If it is the logarithm of a "
            "product, make it a sum of logarithms; otherwise narrow the domain or give modes"
        )
    for _ in range(_MOST_ROUNDS):
        places, heights = _peaks(f, points)
        points, top = merged(points, places, heights), places[0]
        peaks, steps = np.union1d(peaks, places), np.concatenate([grids.NEAR, abs(top) * grids.NEAR[grids.NEAR < 1]])
        x = np.unique(np.concatenate([top - steps, top + steps]))
        x = x[(x > low) & (x < high)]
        x = np.union1d(x, grids.between(np.union1d(points[0], x), [top]))
        x = np.setdiff1d(x, points[0])
        points = merged(points, x, f(x))
        if not np.any(points[1][np.isfinite(points[1])] > heights[0] + 1e-3):
            return points, np.union1d(peaks, _peaks(f, points)[0][1:])
    return points, peaks


def climbed(logpdf: Any, low: float, high: float, hints: Floats) -> tuple[Exponentiated, Floats]:
    """Return exp(logpdf), scaled to fit a float, and hints for the survey of that density.

    The search uses the logarithm because it slopes towards a peak even far away, where the density underflows to zero.
    """
    f = Vectorised("logpdf", logpdf)
    points, peaks = _climb(f, low, high, hints)
    x, y = points[0], np.where(np.isfinite(points[1]), points[1], -np.inf)
    top, height = float(x[y.argmax()]), float(y.max())
    masses = np.minimum(y[1:], y[:-1]) + np.log(np.diff(x))
    heaviest = int(masses.argmax())
    # The interval that holds the most mass is taken to be about an eighth of the distribution's width.
    width, floats = float(x[heaviest + 1] - x[heaviest]), float(np.spacing(abs(top)))
    if not masses[heaviest] > height + math.log(floats) - 3:
        if abs(top) > 1e100 and math.isinf(end := high if top > 0 else low):
            raise not_integrable(end)
        raise ValueError(f"logpdf has a peak at x = {top!r} that is narrower than a float there. Centre x on it")
    noise = max(_noise(f, float(x[heaviest]), 8 * width, low, high), float(np.spacing(abs(height))))
    if noise > _WORST_NOISE:
        raise ValueError(
            f"logpdf has rounding errors of {noise:.1g} near x = {top:.6g}, which would show in the draws. Cancel its "
            "large terms by algebra, or centre x on that point"
        )
    # Shift halfway between the log peak and the log mass, so that neither overflows. They differ greatly at a pole.
    pdf = Exponentiated(logpdf, height + float(np.rint((masses[heaviest] - height) / 2)), 16 * noise)
    pdf.known = points if f.takes_only_scalars else None
    # The survey's grid resolves a peak of any ordinary width. For an extreme width, add the heaviest interval's ends.
    ends = np.empty(0) if grids.NEAR[8] < width < grids.NEAR[-8] else x[heaviest : heaviest + 2]
    return pdf, np.unique(np.concatenate([hints, peaks, ends]))

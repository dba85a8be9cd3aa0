"""The density that is linear between the points of a table."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lcgrand._core import arguments
from lcgrand.samplers._piecewise import PiecewiseCdf
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._sampler import Floats


class Polygon:
    """A piecewise linear density, with the attributes of a DensitySurvey that do not concern an envelope.

    Pickles refer to this class by name, so it must not be renamed or moved.
    """

    @quietly
    def __init__(self, x: ArrayLike, y: ArrayLike) -> None:
        points, heights = arguments.reals("x", x, ndim=1), arguments.weights("y", y)
        if len(points) != len(heights):
            raise ValueError(f"x has {len(points)} entries, but y has {len(heights)}")
        self.x, self.y = (points[::-1], heights[::-1]) if points[0] > points[-1] else (points, heights)
        widths = np.diff(self.x)
        if not np.all((widths >= 0) & (widths < np.inf)):
            raise ValueError("x must be in ascending or descending order, in steps within the range of a float")
        # A repeated x makes a step, and no interval. Both axes are scaled to at most 1, so that no area overflows.
        wide = widths > 0
        left, right, widths = self.y[:-1][wide], self.y[1:][wide], widths[wide]
        tallest, widest = max(left.max(initial=0), right.max(initial=0)), widths.max(initial=0)
        if not tallest:
            raise ValueError("y must be positive somewhere between two different values of x")
        share = np.linspace(0, 1, 5)[:, None]
        values = (left / tallest * (1 - share) + right / tallest * share) * (widths / widest)
        self.edges = np.append(self.x[:-1][wide], self.x[-1])
        self.cdf = PiecewiseCdf(self.edges, values)
        self.integral = float(self.cdf.total * widest * tallest)
        self.log_integral = self.log_weight = math.log(self.cdf.total) + math.log(widest) + math.log(tallest)

    def __call__(self, x: Floats) -> Floats:
        return np.interp(x, self.x, self.y, left=0, right=0)

    def between(self, low: float, high: float) -> tuple[Floats, Floats]:
        """The table from `low` to `high`, which lie within it."""
        inside = (self.x >= low) & (self.x <= high)
        first, last = self(np.array([low, high]))
        return np.r_[low, self.x[inside], high], np.r_[first, self.y[inside], last]

    def __reduce__(self) -> tuple[Any, ...]:
        return Polygon, (self.x, self.y)

    def __repr__(self) -> str:
        return f"a table of {len(self.x):,} points"

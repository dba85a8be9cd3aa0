"""The cdf of a density that is a polynomial on each of many intervals, and its inverse."""

from functools import cached_property

import numpy as np

from lcgrand._core.plan import Map
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._distribution import Floats


class PiecewiseCdf:
    """The cdf of a density that is a quartic on each interval between `edges`.

    `values` has a column for each interval: the density at five evenly spaced points, times the interval's width. The
    quartic passes through those points. Within an interval, the position t runs from 0 to 4.
    """

    def __init__(self, edges: Floats, values: Floats) -> None:
        # Newton's forward differences give the coefficients of the powers of t. A linear solver is avoided, since its
        # rounding would depend on the library.
        d0, d1, d2, d3, d4 = (np.diff(values, order, axis=0)[0] / 4 for order in range(5))
        density = np.stack([d0, d1 - d2 / 2 + d3 / 3 - d4 / 4, (d2 - d3) / 2 + d4 * 11 / 24, d3 / 6 - d4 / 4, d4 / 24])
        masses = (7 * (values[0] + values[4]) + 32 * (values[1] + values[3]) + 12 * values[2]) / 90  # Boole's rule
        self.total = float(masses.sum())
        self._edges, self._density, self._masses = edges, density / self.total, masses / self.total
        self._below = np.append(0.0, np.cumsum(self._masses))
        self._above = np.append(np.cumsum(self._masses[::-1])[::-1], 0.0)

    @staticmethod
    def _mass_up_to(t: Floats, c: Floats) -> Floats:
        return t * (c[0] + t * (c[1] / 2 + t * (c[2] / 3 + t * (c[3] / 4 + t * c[4] / 5))))

    def tails(self, x: Floats) -> Floats:
        """Two rows: the mass below each x, and the mass above it."""
        x = x.clip(self._edges[0], self._edges[-1])
        i = np.searchsorted(self._edges[1:-1], x, "right")
        t = (x - self._edges[i]) / (self._edges[i + 1] - self._edges[i]) * 4
        part = np.where(t < 4, self._mass_up_to(t, self._density[:, i]).clip(0, self._masses[i]), self._masses[i])
        return np.stack([self._below[i] + part, self._above[i + 1] + (self._masses[i] - part)]).clip(max=1)

    @cached_property
    def quantile(self) -> Map:
        """The inverse of the cdf, which takes folded probabilities."""
        rows = np.column_stack([*self._density, self._masses, self._edges[:-1], self._edges[1:]])
        return kernels.inverse_quartics(self._below, rows)

"""The density of a histogram."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lcgrand._core import arguments
from lcgrand.samplers._discrete import normalised
from lcgrand.samplers._piecewise import PiecewiseCdf
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._sampler import Floats


class Histogram:
    """A density that is constant within each bin and integrates to 1.

    It also has the attributes of a DensitySurvey, which `Density` uses in place of a search. Pickles refer to this
    class by name, so it must not be renamed or moved.
    """

    @quietly
    def __init__(self, counts: ArrayLike, edges: ArrayLike) -> None:
        self.counts, self.edges = arguments.weights("counts", counts), arguments.reals("edges", edges, ndim=1)
        if len(self.edges) != len(self.counts) + 1:
            raise ValueError(
                f"edges must have one more entry than counts, {len(self.counts) + 1}, not {len(self.edges)}"
            )
        widths = np.diff(self.edges)
        self.heights = normalised(self.counts) / widths
        if not np.all((widths > 0) & (widths < np.inf) & (self.heights < np.inf)):
            raise ValueError("edges must rise strictly, in steps within the range of a normal float")
        self.envelope = self.edges, self.heights, self.heights

    @property
    def integral(self) -> float:
        return float(self.counts.sum())

    @property
    def log_integral(self) -> float:
        return math.log(self.integral)

    log_weight = log_integral

    @cached_property
    def cdf(self) -> PiecewiseCdf:
        return PiecewiseCdf(self.edges, np.tile(normalised(self.counts), (5, 1)))

    def __call__(self, x: Floats) -> Floats:
        return np.r_[0.0, self.heights, 0.0][np.searchsorted(self.edges, x, "right")]

    scaled_pdf = __call__

    def __reduce__(self) -> tuple[Any, ...]:
        return Histogram, (self.counts, self.edges)

    def __repr__(self) -> str:
        return f"a histogram of {len(self.counts):,} bins"

"""The survey of a density, which runs the searches and checks in order and keeps their results."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np

from lcgrand.samplers._callables import Vectorised
from lcgrand.samplers._piecewise import PiecewiseCdf
from lcgrand.samplers._sampler import Floats
from lcgrand.samplers._survey import arithmetic, climb, quadrature, ratio, ripples, search, strips
from lcgrand.samplers._survey.points import Envelope, Points

_HINTED_SEARCHES = 4  # the most searches that are repeated with the peaks that the previous one missed as hints
# The number of points in each successive check on an even grid. A finer check runs only if the previous one found
# something. A function that takes only scalars is slower, and gets fewer points.
_LOOKS = (2**15, 2**18, 2**21)
_LOOKS_BY_SCALARS = (2**12, 2**15, 2**18)


class DensitySurvey:
    """Finds where the mass of `pdf` lies within `domain`. `hints` are points near peaks.

    - `cover`: refine `envelope` into strips that are tight enough to sample from.
    - `persist`: try finer grids before giving up on a density that seems to be zero everywhere.
    - `closely`: check the result on even grids. A caller that can check it against a cdf may turn this off.
    """

    envelope: Envelope
    _points: Points

    NothingFound = search.NothingFound
    climb = staticmethod(climb.climbed)

    def __init__(
        self,
        pdf: Vectorised,
        domain: tuple[float, float],
        hints: Floats,
        *,
        cover: bool = True,
        persist: bool = True,
        closely: bool = True,
    ) -> None:
        self._pdf, self._domain, self._closely, self._lift = pdf, domain, closely, 0
        even, searches, looks = np.empty(0), 0, 0
        while True:
            self._search(hints, even, cover, persist)
            missed = search.overlooked(self.scaled_pdf, self._points, *domain, hints)
            hints, searches = np.concatenate([missed, hints]), searches + 1
            if missed.size and searches < _HINTED_SEARCHES:
                continue
            counts = (_LOOKS_BY_SCALARS if pdf.takes_only_scalars else _LOOKS) if closely else ()
            if looks == len(counts):
                # `Rejection`, which does not ask for `cover`, can accept a rough density: its draws check the bound.
                if cover and (closely or missed.size):
                    raise ValueError(
                        "pdf is too rough: each closer search finds more peaks. Name them in modes, or give a table "
                        "to Density.from_table"
                    )
                return
            even, looks = search.evenly_spaced(self._points, *domain, counts[looks]), looks + 1
            if not missed.size and not search.breaks(self.scaled_pdf, self._points, self.envelope, even):
                break
        if cover:
            self.envelope = ripples.widened(self.scaled_pdf, self._points, self.envelope, pdf.noise)

    def _search(self, hints: Floats, even: Floats, cover: bool, persist: bool) -> None:
        x, y = search.scan(self._pdf, *self._domain, hints, even, persist)
        arithmetic.refuse_lost_mass(self._pdf, (x, y), *self._domain)
        if cover:
            self._lift = 800 if y.max() < 1e-200 else 0  # 2**800 is about 1e241; see scaled_pdf
            points = x, np.ldexp(y, self._lift)
            arithmetic.refuse_unresolved_mass(self.scaled_pdf, points, *self._domain)
            self.envelope, self._points = strips.envelope(self.scaled_pdf, points, self._pdf.noise, self._closely)
        else:
            self._points = x, y
            self.envelope = Envelope(x, np.minimum(y[1:], y[:-1]), np.maximum(y[1:], y[:-1]))

    def scaled_pdf(self, x: Floats) -> Floats:
        """The function that `envelope` bounds: pdf, times a power of two if the strips' areas would underflow."""
        return np.ldexp(self._pdf(x), self._lift) if self._lift else self._pdf(x)

    def _tabulated(self, tolerance: float) -> tuple[PiecewiseCdf, float, float]:
        noise = max(self._pdf.noise, float(np.finfo(np.float32).eps) * self._pdf.gives_float32)
        return quadrature.tabulated(self.scaled_pdf, self._points, tolerance, noise)

    @cached_property
    def _area(self) -> float:
        return self._tabulated(quadrature.FOR_INTEGRAL)[1]

    @property
    def integral(self) -> float:
        return math.ldexp(self._area, -self._lift)

    @property
    def log_integral(self) -> float:
        return math.log(self._area) - self._lift * math.log(2)

    @cached_property
    def log_weight(self) -> float:
        """The log integral for uses that affect a seeded stream, such as the weights of a truncated mixture.

        It comes from a fixed Gauss rule, so that changes to the adaptive quadrature do not change streams. The adaptive
        value is used only if `closely` is set and the two differ by more than 1e-5.
        """
        fixed = math.log(quadrature.gauss(self.scaled_pdf, self._points[0])) - self._lift * math.log(2)
        return self.log_integral if self._closely and abs(fixed - self.log_integral) > 1e-5 else fixed

    @cached_property
    def cdf(self) -> PiecewiseCdf:
        table, _, error = self._tabulated(quadrature.FOR_QUANTILES)
        quadrature.warn_if_coarse(error)
        return table

    def least_bound(self, proposal: Any) -> float:
        """The supremum of pdf / g, for the proposal's density g."""
        return ratio.Ratio(self._pdf, proposal, self._points).bound()

    def check_bound(self, proposal: Any, bound: float) -> None:
        ratio.Ratio(self._pdf, proposal, self._points).check(bound)

    def share_outside(self, pdf: Vectorised) -> float:
        """The fraction of the mass that lies outside the domain, counting only sides where `pdf` is still a density."""
        return ratio.share_outside(pdf, self._domain, self._points)

"""Rejection under an envelope that is built for the user."""

from __future__ import annotations

import math
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core.annotations import Rng
from lcgrand._core.source import Source
from lcgrand.samplers import _envelope, _grids, _points, _scan, _soundness
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._accepting import Accepting
from lcgrand.samplers._callables import Function, Vectorised
from lcgrand.samplers._histogram import Histogram
from lcgrand.samplers._logpdf import Exponentiated, climbed
from lcgrand.samplers._sampler import Floats

_MOST_SURVEYS = 4


def _tables(
    left: Floats, width: Floats, floor: Floats, ceiling: Floats
) -> tuple[NDArray[np.void], NDArray[np.uint16], NDArray[np.uint64]]:
    """The strips, the owner of each tile, and the alias table of the rest; see _kernels/strips.pxi."""
    area = np.sum(ceiling * width)
    bodies = floor * width / area * kernels.TILES
    caps = (ceiling - floor) * width / area * kernels.TILES
    counts = bodies.astype(np.intp)
    counts[counts.argmax()] -= counts.sum() == kernels.TILES  # the kernel needs some rest, which a histogram may lack
    table = np.empty(len(width), kernels.STRIP)
    table["start"] = (np.cumsum(counts) - counts).astype(np.uint64) * np.uint64(2**64 // kernels.TILES)
    table["left"], table["width"] = left, width * (1 - 2.0**-50)  # so that rounding cannot leave the strip
    table["slope"] = table["width"] / np.maximum(counts, 1) * (kernels.TILES / 2**53)
    owners = np.repeat(np.arange(len(width)), counts).astype(np.uint16)
    rest = np.concatenate([bodies - counts, caps])
    return table, owners, kernels.alias_table(rest / rest.sum())


class Density(Accepting[float, np.float64]):
    """Any density in one dimension, at a few nanoseconds a value.

    Set-up finds the peaks and troughs of `pdf`, and covers it with a few thousand strips. Over 99% of draws fall
    under a strip's floor and need no call of `pdf`; the rest are judged in batches. The law is exact wherever `pdf` is
    monotone between the points examined, and a value that is seen to break the envelope raises ValueError.

    No search can find every narrow peak. Name in `modes` any that is narrower than a thousandth of a finite domain and
    also a hundredth of its distance from the origin, or that lies beyond 10**19. `integral` shows whether mass was
    missed. A `pdf` that loses mass to underflow or overflow is refused: use `from_logpdf`.

    Parameters
    ----------
    pdf : callable, scipy.LowLevelCallable or Numba cfunc
        It need not be normalised. A callable may take arrays or only scalars.
    domain : (float, float)
        Either end may be infinite. `pdf` is never called at an end, so it may have a pole there.
    modes : float or array of floats, optional
        Roughly where peaks are.

    References
    ----------
    J. H. Ahrens, "Sampling from general distributions by suboptimal division of domains", Grazer Mathematische
    Berichte 319 (1993).

    Examples
    --------
    >>> from lcgrand.samplers import Density
    >>> s = Density(lambda x: x**1.7 * (1 - x) ** 5.3, (0, 1), rng=1)
    >>> print(f"{s.sample(100_000).mean():.2f}")
    0.30
    """

    def __init__(
        self, pdf: Any, domain: tuple[float, float], modes: ArrayLike | None = None, *, rng: Rng = None
    ) -> None:
        self._given = pdf if isinstance(pdf, Exponentiated) else Vectorised("pdf", pdf)
        self._domain = low, high = _grids.checked_domain(domain)
        hints = _grids.checked_modes(modes, low, high)
        super().__init__(rng, pdf=pdf, domain=(low, high), modes=None if modes is None else hints)
        self._f: Function = self._given  # what the strips cover: the pdf times 2**_lift
        self._lift = 0
        if isinstance(pdf, Histogram):
            self._knots, self._strips = pdf.edges, _envelope.Envelope(pdf.edges, pdf.heights, pdf.heights)
            order = np.argsort(-pdf.counts, kind="stable")  # a bin that owns tiles must have a 16-bit number
        else:
            self._survey(hints)
            order = np.arange(len(self._strips.floor))
        edges, floor, ceiling = self._strips
        self._tables = _tables(edges[order], np.diff(edges)[order], floor[order], ceiling[order])

    def _survey(self, hints: Floats) -> None:
        for _ in range(_MOST_SURVEYS):
            x, y = _scan.scan(self._given, *self._domain, hints)
            # A power of two changes no digit, and keeps the areas of small strips from underflowing.
            self._lift = 800 if y.max() < 1e-200 else 0
            self._f = (lambda x: np.ldexp(self._given(x), self._lift)) if self._lift else self._given
            points = x, np.ldexp(y, self._lift)
            _soundness.refuse_unresolved_mass(self._f, points, *self._domain)
            self._strips, points = _envelope.envelope(self._f, points, self._given.noise)
            missed = _scan.overlooked(self._f, points, *self._domain, hints)
            if not missed.size:
                self._knots = points[0]
                return
            hints = np.concatenate([missed, hints])
        raise ValueError(f"pdf is too rough: each search finds more peaks, as at x = {float(hints[0])!r}. Give modes")

    @staticmethod
    def from_logpdf(
        logpdf: Any, domain: tuple[float, float], modes: ArrayLike | None = None, *, rng: Rng = None
    ) -> Density:
        """The density exp(logpdf), which may be far beyond the range of a float, as a posterior's often is.

        Set-up climbs `logpdf` from every slope that it sees, so it finds a narrow peak far from the origin. `modes` is
        needed only for a peak that no slope leads to. -inf is a density of zero.

        Examples
        --------
        >>> from lcgrand.samplers import Density
        >>> s = Density.from_logpdf(lambda x: -((x - 123456789) ** 2) - 5000, (0, float("inf")), rng=1)
        >>> print(f"{s.sample(1000).mean():.0f} {s.log_integral:.3f}")
        123456789 -4999.428
        """
        low, high = _grids.checked_domain(domain)
        pdf, peaks = climbed(logpdf, low, high, _grids.checked_modes(modes, low, high))
        sampler = Density(pdf, (low, high), peaks, rng=rng)
        pdf.known = None
        return sampler

    @staticmethod
    def from_histogram(counts: ArrayLike, edges: ArrayLike, *, rng: Rng = None) -> Density:
        """Pick a bin by its count, and a uniform point in it. It is exact, and takes what ``numpy.histogram`` gives.

        `counts` are masses, and need not be whole. If you have heights, multiply them by the bins' widths.

        Examples
        --------
        >>> from lcgrand.samplers import Density
        >>> print(f"{(Density.from_histogram([1, 3], [0, 1, 10], rng=1).sample(100_000) > 1).mean():.2f}")
        0.75
        """
        pdf = Histogram(counts, edges)
        return Density(pdf, (pdf.edges[0], pdf.edges[-1]), rng=rng)

    @cached_property
    def _area(self) -> float:
        return float(np.sum(_envelope.masses(self._f, self._knots)))

    @property
    def integral(self) -> float:
        """The mass that is drawn from, by quadrature: under 1 if set-up missed part of a normalised pdf.

        For `from_logpdf` it is that of exp(logpdf), and for `from_histogram` the sum of the counts.
        """
        pdf = self._parameters["pdf"]
        with np.errstate(all="ignore"):
            if isinstance(pdf, Histogram):
                return float(pdf.counts.sum())
            return (
                float(np.exp(self.log_integral))
                if isinstance(pdf, Exponentiated)
                else math.ldexp(self._area, -self._lift)
            )

    @property
    def log_integral(self) -> float:
        """The logarithm of `integral`, even where that is beyond the range of a float."""
        pdf = self._parameters["pdf"]
        if isinstance(pdf, Histogram):
            return math.log(self.integral)
        return math.log(self._area) - self._lift * math.log(2) + (pdf.shift if isinstance(pdf, Exponentiated) else 0.0)

    def _limits(self) -> tuple[float, float]:
        return self._domain

    def _try(self, source: Source, candidates: Floats) -> tuple[int, int]:
        in_caps = kernels.try_strips(source, *self._tables, candidates)
        if not len(in_caps):
            return len(candidates), len(candidates)
        x, (_, floor, ceiling) = in_caps["x"], self._strips
        f = np.ascontiguousarray(self._f(x))
        count = kernels.judge_cap_points(candidates, in_caps, f, floor, ceiling)
        if count < 0:
            i, strip = ~count, in_caps["strip"][~count]
            _points.refuse_bad_values(x[[i]], f[[i]])
            raise ValueError(
                f"pdf is {float(f[i])!r} at x = {float(x[i])!r}, outside the envelope [{floor[strip]:.6g}, "
                f"{ceiling[strip]:.6g}] built for it: it has a peak or trough that set-up missed. Give it in modes"
            )
        return count, len(candidates)

"""Rejection under an envelope that is built for the user."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.source import Source
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._accepting import Accepting, refuse_bad_values
from lcgrand.samplers._callables import Vectorised, checked_domain
from lcgrand.samplers._distribution import Cut
from lcgrand.samplers._histogram import Histogram
from lcgrand.samplers._logpdf import Exponentiated
from lcgrand.samplers._sampler import Floats
from lcgrand.samplers._survey import DensitySurvey

_ROUNDING = 1e-6  # a value this close to the envelope does not break it


def _checked_modes(modes: Any, low: float, high: float) -> Floats:
    hints = arguments.reals("modes", [] if modes is None else modes).ravel()
    if np.any((hints < low) | (hints > high)):
        raise ValueError("modes must lie in the domain")
    return hints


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
    under a strip's floor and need no call of `pdf`; the rest are judged in batches. The draws are exact wherever
    `pdf` is monotone between the points examined, and a value that is seen to break the envelope raises ValueError.

    No search can find every narrow peak. Name in `modes` any that is narrower than a hundredth of its distance from the
    origin and also than 1/30,000 of a finite domain (1/4,000 if `pdf` takes only scalars), or that lies beyond 10**19.
    `integral` shows whether mass was missed. `from_histogram` takes a table of any length, and misses nothing.

    Parameters
    ----------
    pdf : callable, scipy.LowLevelCallable or Numba cfunc
        It need not be normalised. A callable may take arrays or only scalars.
    domain : (float, float)
        Either end may be infinite. `pdf` is never called at an end, so it may have a pole there.
    modes : float or array of floats, optional
        Roughly where peaks are.

    Raises
    ------
    ValueError
        If `pdf` is negative, not finite or not integrable, if it is zero wherever it is tried, or if it loses mass to
        underflow or overflow. For the last two, use `from_logpdf`.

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

    _stateless = True
    _looks_closely = True

    def __init__(
        self, pdf: Any, domain: tuple[float, float], modes: ArrayLike | None = None, *, rng: Rng = None
    ) -> None:
        given = pdf if isinstance(pdf, Exponentiated) else Vectorised("pdf", pdf)
        self._domain = checked_domain(domain)
        hints = _checked_modes(modes, *self._domain)
        super().__init__(rng, pdf=pdf, domain=self._domain, modes=None if modes is None else hints)
        self._shift = pdf.shift if isinstance(pdf, Exponentiated) else 0.0
        self._survey: DensitySurvey | Histogram
        if isinstance(pdf, Histogram):  # which knows all that a survey would find
            self._survey = pdf
            order = np.argsort(-pdf.counts, kind="stable")  # a bin that owns tiles must have a 16-bit number
        else:
            self._survey = DensitySurvey(given, self._domain, hints, closely=self._looks_closely)
            order = np.arange(len(self._survey.envelope[1]))
        self._f, self._strips = self._survey.scaled_pdf, self._survey.envelope
        edges, floor, ceiling = self._strips
        self._tables = _tables(edges[order], np.diff(edges)[order], floor[order], ceiling[order])

    @staticmethod
    def from_logpdf(
        logpdf: Any, domain: tuple[float, float], modes: ArrayLike | None = None, *, rng: Rng = None
    ) -> Density:
        """The density exp(logpdf), which may be far beyond the range of a float, as a posterior's often is.

        Set-up climbs `logpdf` from every slope that it sees, so it finds a narrow peak far from the origin. `modes` is
        needed only for a peak that no slope leads to. -inf is a density of zero.

        Parameters
        ----------
        logpdf : callable, scipy.LowLevelCallable or Numba cfunc
            It is evaluated at some 50,000 points on an infinite domain, so one that takes arrays is far quicker.
        domain, modes, rng
            As for `Density`.

        Returns
        -------
        Density
            The sampler.

        Raises
        ------
        ValueError
            As for `Density`, and if the rounding errors of `logpdf` exceed 0.001.

        Examples
        --------
        >>> from lcgrand.samplers import Density
        >>> s = Density.from_logpdf(lambda x: -((x - 123456789) ** 2) - 5000, (0, float("inf")), rng=1)
        >>> print(f"{s.sample(1000).mean():.0f} {s.log_integral:.3f}")
        123456789 -4999.428
        """
        return _from_logpdf(Density, logpdf, domain, modes, rng)

    @staticmethod
    def from_histogram(counts: ArrayLike, edges: ArrayLike, *, rng: Rng = None) -> Density:
        """Pick a bin by its count, and a uniform point in it. It is exact, and takes what ``numpy.histogram`` gives.

        Parameters
        ----------
        counts : array of floats
            The bins' masses, which need not be whole. If you have heights, multiply them by the bins' widths.
        edges : array of floats
            One more than there are bins, rising strictly.
        rng
            As for any sampler.

        Returns
        -------
        Density
            The sampler.

        Raises
        ------
        ValueError
            If a count is negative, all are zero, or the edges do not fit them.

        Examples
        --------
        >>> from lcgrand.samplers import Density
        >>> print(f"{(Density.from_histogram([1, 3], [0, 1, 10], rng=1).sample(100_000) > 1).mean():.2f}")
        0.75
        """
        pdf = Histogram(counts, edges)
        return Density(pdf, (pdf.edges[0], pdf.edges[-1]), rng=rng)

    @property
    def integral(self) -> float:
        """The mass that is drawn from, by quadrature: under 1 if set-up missed part of a normalised pdf.

        For `from_logpdf` it is that of exp(logpdf), and for `from_histogram` the sum of the counts.
        """
        with np.errstate(all="ignore"):
            return float(np.exp(self.log_integral)) if self._shift else self._survey.integral

    @property
    def log_integral(self) -> float:
        """The logarithm of `integral`, even where that is beyond the range of a float."""
        return self._survey.log_integral + self._shift

    @property
    def _log_weight(self) -> float:
        return self._survey.log_weight + self._shift

    def _limits(self) -> tuple[float, float]:
        return self._domain

    def _ends(self) -> tuple[float, float]:
        return self._domain

    def _tails(self, x: Floats) -> Floats:
        return self._survey.cdf.tails(x)

    def _quantile(self, t: Floats) -> Floats:
        return self._survey.cdf.quantile(t)

    def _cut(self, low: float, high: float) -> Cut | None:
        pdf, modes = self._parameters["pdf"], self._parameters["modes"]
        low, high = max(low, self._domain[0]), min(high, self._domain[1])
        return cut_density(pdf, low, high, [] if modes is None else modes, lambda: self._log_weight)

    def _try(self, source: Source, candidates: Floats) -> tuple[int, int]:
        in_caps = kernels.try_strips(source, *self._tables, candidates)
        if not len(in_caps):
            return len(candidates), len(candidates)
        x, (_, floor, ceiling) = in_caps["x"], self._strips
        f = np.ascontiguousarray(self._f(x))
        count = kernels.judge_cap_points(candidates, in_caps, f, floor, ceiling)
        if count < 0:
            least, most = floor[in_caps["strip"]], ceiling[in_caps["strip"]]
            broken = ~(abs(f - f.clip(least, most)) <= _ROUNDING * most)
            if broken.any():
                i = broken.argmax()
                refuse_bad_values(x[[i]], f[[i]])
                raise ValueError(
                    f"pdf is {float(f[i])!r} at x = {float(x[i])!r}, outside the envelope [{least[i]:.6g}, "
                    f"{most[i]:.6g}] built for it: it has a peak or trough that set-up missed. Give it in modes"
                )
            count = kernels.judge_cap_points(candidates, in_caps, f.clip(least, most), floor, ceiling)
        return count, len(candidates)


def _from_logpdf(family: type[Density], logpdf: Any, domain: Any, modes: Any, rng: Rng = None) -> Density:
    low, high = checked_domain(domain)
    pdf, peaks = DensitySurvey.climb(logpdf, low, high, _checked_modes(modes, low, high))
    sampler = family(pdf, (low, high), peaks, rng=rng)
    pdf.known = None
    return sampler


class Piece(Density):
    """A part of one of SciPy's distributions. Their formulas may be slow, and they have no narrow lines to look for."""

    _looks_closely = False

    @staticmethod
    def of(logpdf: Any, domain: tuple[float, float], modes: Any) -> Density:
        return _from_logpdf(Piece, logpdf, domain, modes)

    @staticmethod
    def cut(logpdf: Any, low: float, high: float, hints: Any) -> Cut | None:
        if not low < high:
            return None
        part = Piece.of(logpdf, (low, high), [x for x in hints if low < x < high])
        return Cut(part, lambda: part._log_weight)


def cut_density(pdf: Any, low: float, high: float, hints: Any, log_total: Callable[[], float]) -> Cut | None:
    """A part of a user's density, by a new survey, which reaches tails that the first one took for nothing."""
    if not low < high:
        return None
    hints = [x for x in hints if low < x < high]
    if isinstance(pdf, Histogram):
        edges = np.r_[low, pdf.edges[(pdf.edges > low) & (pdf.edges < high)], high]
        counts = pdf(edges[:-1]) * np.diff(edges)
        return Cut(Density.from_histogram(counts, edges), lambda: math.log(counts.sum())) if counts.any() else None
    if isinstance(pdf, Exponentiated):
        part = Density.from_logpdf(pdf.function, (low, high), hints)
    else:
        try:
            part = Density(pdf, (low, high), hints)
        except DensitySurvey.NothingFound:
            return None
    return Cut(part, lambda: part._log_weight - log_total())

"""Rejection sampling from any density, under a step-function envelope that set-up builds."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.plan import Map, Plan
from lcgrand._core.source import Source
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._accepting import Accepting, at_one_point, refuse_bad_values, refuse_overrides
from lcgrand.samplers._callables import Vectorised, checked_domain
from lcgrand.samplers._distribution import Cut
from lcgrand.samplers._histogram import Histogram
from lcgrand.samplers._logpdf import Exponentiated
from lcgrand.samplers._parameters import read_only
from lcgrand.samplers._polygon import Polygon
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._sampler import Floats
from lcgrand.samplers._survey import DensitySurvey

_ROUNDING = 1e-6  # pdf may lie outside a strip's bounds by this fraction of the ceiling without raising an error


def _checked_modes(modes: Any, low: float, high: float) -> Floats:
    hints = arguments.reals("modes", [] if modes is None else modes).ravel()
    if np.any((hints < low) | (hints > high)):
        raise ValueError("modes must lie in the domain")
    return hints


def _tables(
    left: Floats, width: Floats, floor: Floats, ceiling: Floats
) -> tuple[NDArray[np.void], NDArray[np.uint16], NDArray[np.uint64]]:
    """Build the kernel's tables: the strips, the strip of each tile, and an alias table for the untiled area.

    _kernels/strips.pxi explains the layout. A strip's body is the area under its floor, and its cap is the area between
    its floor and its ceiling. Both are measured here in tiles.
    """
    area = np.sum(ceiling * width)
    bodies = floor * width / area * kernels.TILES
    caps = (ceiling - floor) * width / area * kernels.TILES
    counts = bodies.astype(np.intp)
    # The alias table needs some untiled area. A histogram has no caps, and may fill every tile: then give one up.
    counts[counts.argmax()] -= counts.sum() == kernels.TILES
    table = np.empty(len(width), kernels.STRIP)
    table["start"] = (np.cumsum(counts) - counts).astype(np.uint64) * np.uint64(2**64 // kernels.TILES)
    # Narrow each strip by a few ulps, so that rounding cannot carry a point outside it.
    table["left"], table["width"] = left, width * (1 - 2.0**-50)
    table["slope"] = table["width"] / np.maximum(counts, 1) * (kernels.TILES / 2**53)
    owners = np.repeat(np.arange(len(width)), counts).astype(np.uint16)
    rest = np.concatenate([bodies - counts, caps])
    return table, owners, kernels.alias_table(rest / rest.sum())


class Density(Accepting[float, np.float64]):
    """Any one-dimensional density, given as a function, at a few nanoseconds a draw.

    Set-up finds the peaks and troughs of `pdf`, and divides the domain into strips, about a thousand for one smooth
    peak. In each strip a constant floor and ceiling bound `pdf`. Draws are made by rejection under the ceilings. Over
    99% fall under a floor and need no call of `pdf`, and the rest are tested in batches. The draws are exact wherever
    `pdf` is monotone between the points that set-up examined. If a draw finds `pdf` outside a strip's bounds, `sample`
    raises ValueError.

    No search can find every narrow peak. List a peak in `modes` if it lies beyond 10**19, or if it is narrower than
    both a hundredth of its distance from the origin and 1/30,000 of a finite domain (1/4,000 if `pdf` takes only
    scalars). `integral` shows whether mass was missed. `from_table` and `from_histogram` take tables of any length,
    and miss nothing.

    Parameters
    ----------
    pdf : callable, scipy.LowLevelCallable or Numba cfunc
        The density, which need not be normalised. A callable may take arrays or only scalars.
    domain : (float, float)
        The ends, either of which may be infinite. `pdf` is never called at an end, so it may have a pole there.
    modes : float or array of floats, optional
        The approximate positions of peaks that the search might miss.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type, or `pdf` does not return one real number for each point.
    ValueError
        If `domain` is not an increasing pair, or a mode lies outside it. If `pdf` is negative, not finite, not
        integrable, or too rough for 65,536 strips. If `pdf` is zero wherever it is tried, or loses mass to underflow or
        overflow; in these two cases, use `from_logpdf`.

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
    pdf, domain, modes = read_only(3)

    @quietly
    def __init__(
        self, pdf: Any, domain: tuple[float, float], modes: ArrayLike | None = None, *, rng: Rng = None
    ) -> None:
        given = pdf if isinstance(pdf, Exponentiated) else Vectorised("pdf", pdf)
        self._domain = checked_domain(domain)
        hints = _checked_modes(modes, *self._domain)
        super().__init__(rng, pdf=pdf, domain=self._domain, modes=None if modes is None else hints)
        self._shift = pdf.shift if isinstance(pdf, Exponentiated) else 0.0
        self._survey: DensitySurvey | Histogram | Polygon
        if isinstance(pdf, Polygon):  # its cdf is known exactly, so it is inverted and needs no envelope
            self._survey = pdf
            self._use(kernels.inverted(kernels.OPEN_UNIFORM, pdf.cdf.quantile))
            return
        if isinstance(pdf, Histogram):  # a histogram is its own envelope, so it needs no search
            self._survey = pdf
            # Put the heaviest bins first, because a tile stores the index of its bin in 16 bits.
            order = np.argsort(-pdf.counts, kind="stable")
        else:
            self._survey = DensitySurvey(given, self._domain, hints, closely=self._looks_closely)
            order = np.arange(len(self._survey.envelope[1]))
        self._f, self._strips = self._survey.scaled_pdf, self._survey.envelope
        edges, floor, ceiling = self._strips
        self._formula = given.as_map()  # a compiled function in proportion to the density, if one is known
        self._tables = _tables(edges[order], np.diff(edges)[order], floor[order], ceiling[order])

    @staticmethod
    @quietly
    def from_logpdf(
        logpdf: Any, domain: tuple[float, float], modes: ArrayLike | None = None, *, rng: Rng = None
    ) -> Density:
        """Make a sampler of the density exp(logpdf), which may be far outside a float's range, as posteriors often are.

        Set-up climbs from the highest points that it sees, so it finds even a narrow peak far from the origin.

        Parameters
        ----------
        logpdf : callable, scipy.LowLevelCallable or Numba cfunc
            The logarithm of the density, up to a constant; -inf is a density of zero. On an infinite domain it is
            evaluated at about 100,000 points, so a function that takes arrays is much quicker.
        domain : (float, float)
            The ends, either of which may be infinite.
        modes : float or array of floats, optional
            The approximate positions of peaks. They are needed only for a peak that no slope leads to.
        rng : seed, BitGenerator, Generator or RandomState, optional
            The source of random numbers; see `Sampler`.

        Returns
        -------
        Density
            The sampler.

        Raises
        ------
        TypeError
            As for `Density`.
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
        """Make a sampler that picks a bin in proportion to its count, and then a uniform point in that bin.

        It is exact for any number of bins, and takes the two arrays that ``numpy.histogram`` returns.

        Parameters
        ----------
        counts : array of floats
            The bins' masses, which need not be whole. If you have heights, multiply them by the bins' widths.
        edges : array of floats
            The bins' edges, strictly increasing, and one more in number than the bins.
        rng : seed, BitGenerator, Generator or RandomState, optional
            The source of random numbers; see `Sampler`.

        Returns
        -------
        Density
            The sampler.

        Raises
        ------
        TypeError
            If an argument has the wrong type.
        ValueError
            If a count is negative or not finite, all counts are zero, or `edges` has the wrong length or is not finite
            and strictly increasing.

        Examples
        --------
        >>> from lcgrand.samplers import Density
        >>> print(f"{(Density.from_histogram([1, 3], [0, 1, 10], rng=1).sample(100_000) > 1).mean():.2f}")
        0.75
        """
        pdf = Histogram(counts, edges)
        return Density(pdf, (pdf.edges[0], pdf.edges[-1]), rng=rng)

    @staticmethod
    def from_table(x: ArrayLike, y: ArrayLike, *, rng: Rng = None) -> Density:
        """Make a sampler of the density that is linear between the points (x, y), and zero beyond them.

        It is exact for any number of points, however narrow a line is. The method is inversion, from one uniform.

        Parameters
        ----------
        x : array of floats
            The points' positions, in ascending or descending order, evenly spaced or not. A repeat makes a step.
        y : array of floats
            The heights there, which need not be normalised.
        rng : seed, BitGenerator, Generator or RandomState, optional
            The source of random numbers; see `Sampler`.

        Returns
        -------
        Density
            The sampler. Its `integral` is the area under the table.

        Raises
        ------
        TypeError
            If `x` or `y` is not numeric.
        ValueError
            If their lengths differ, a value is not finite, `x` is out of order, a height is negative, or the area is 0.

        Examples
        --------
        >>> from lcgrand.samplers import Density
        >>> ramp = Density.from_table([0, 2], [0, 3])
        >>> ramp.integral, ramp.ppf(0.25)
        (3.0, 1.0)
        """
        pdf = Polygon(x, y)
        return Density(pdf, (pdf.edges[0], pdf.edges[-1]), rng=rng)

    @property
    @quietly
    def integral(self) -> float:
        """The integral of `pdf` as set-up saw it, by quadrature.

        For a normalised `pdf`, a value under 1 means that set-up missed some mass. For `from_logpdf` it is the integral
        of exp(logpdf), and for `from_histogram` it is the sum of the counts.
        """
        return float(np.exp(self.log_integral)) if self._shift else self._survey.integral

    @property
    @quietly
    def log_integral(self) -> float:
        """The logarithm of `integral`, which is accurate even if `integral` overflows or underflows."""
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

    def _quantile_map(self) -> Map:
        return self._survey.cdf.quantile

    def _cut(self, low: float, high: float) -> Cut | None:
        pdf, modes = self._parameters["pdf"], self._parameters["modes"]
        low, high = max(low, self._domain[0]), min(high, self._domain[1])
        return cut_density(pdf, low, high, [] if modes is None else modes, lambda: self._log_weight)

    @cached_property
    def _trials(self) -> kernels.Trials:
        _, floor, ceiling = map(np.ascontiguousarray, self._strips)
        trial, tally = kernels.strip_trial(*self._tables, floor, ceiling, _ROUNDING), np.zeros(1, np.int64)
        return kernels.Trials(trial, self._compiled(), None, partial(at_one_point, self._f), _refuse_point, tally)

    @quietly
    def _compiled(self) -> Map | None:
        """The density under the strips, compiled: `_formula` times a constant, if that agrees in every strip."""
        if isinstance(self._survey, Histogram):
            return kernels.UNIFORM_DENSITY  # which is never called, as a histogram has no caps
        if self._formula is None:
            return None
        edges, _, ceiling = self._strips
        x = edges[:-1] + np.diff(edges) / 2
        f, formula = self._f(x), self._formula
        found = kernels.chained(formula, kernels.affine(0.0, f.max() / formula(x[[f.argmax()]])[0]))
        return found if np.all(abs(found(x) - f) <= 1e-11 * ceiling + 1e-30 * f.max()) else None

    def _single(self) -> Callable[[Source], float]:
        return self._trials.one

    def _number_plan(self) -> Plan | None:
        return self._plan or self._trials.plan()

    def _merged(self, overrides: dict[str, Any]) -> NoReturn:
        refuse_overrides(self, overrides)

    def _try(self, source: Source, candidates: Floats) -> tuple[int, int]:
        in_caps = kernels.try_strips(source, *self._tables, candidates)
        return self._judge(in_caps, candidates) if len(in_caps) else len(candidates), len(candidates)

    @quietly
    def _judge(self, in_caps: NDArray[np.void], candidates: Floats) -> int:
        """Test the trials that fell in caps, remove the rejected ones from `candidates`, and return how many remain."""
        x, (_, floor, ceiling) = in_caps["x"], self._strips
        f = np.ascontiguousarray(self._f(x))
        count = kernels.judge_cap_points(candidates, in_caps, f, floor, ceiling)
        if count < 0:  # a value lies outside its strip's bounds: raise, unless it is only by rounding
            least, most = floor[in_caps["strip"]], ceiling[in_caps["strip"]]
            broken = ~(abs(f - f.clip(least, most)) <= _ROUNDING * most)
            if broken.any():
                i = broken.argmax()
                _refuse_point(x[i], f[i], least[i], most[i])
            count = kernels.judge_cap_points(candidates, in_caps, f.clip(least, most), floor, ceiling)
        return count


def _refuse_point(x: float, f: float, least: float, most: float) -> NoReturn:
    refuse_bad_values(np.array([x]), np.array([f]))
    raise ValueError(
        f"pdf is {float(f)!r} at x = {float(x)!r}, outside the envelope [{max(least, 0):.6g}, {most:.6g}] built for "
        "it: it has a peak or trough that set-up missed. Give it in modes. If there are too many to list, use "
        "Rejection, or give a table to Density.from_table"
    )


def _from_logpdf(family: type[Density], logpdf: Any, domain: Any, modes: Any, rng: Rng = None) -> Density:
    low, high = checked_domain(domain)
    pdf, peaks = DensitySurvey.climb(logpdf, low, high, _checked_modes(modes, low, high))
    sampler = family(pdf, (low, high), peaks, rng=rng)
    pdf.known = None
    return sampler


class Piece(Density):
    """A truncated SciPy distribution.

    Set-up skips the evenly spaced searches, because SciPy's formulas may be slow and have no isolated narrow peaks.
    """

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
    """Truncate a user's density to [low, high]. `log_total` gives the logarithm of its whole integral.

    The interval gets a survey of its own, since it may lie in a tail that the first survey treated as negligible.
    """
    if not low < high:
        return None
    hints = [x for x in hints if low < x < high]
    if isinstance(pdf, Histogram):
        edges = np.r_[low, pdf.edges[(pdf.edges > low) & (pdf.edges < high)], high]
        counts = pdf(edges[:-1]) * np.diff(edges)
        return Cut(Density.from_histogram(counts, edges), lambda: math.log(counts.sum())) if counts.any() else None
    if isinstance(pdf, Polygon):
        x, y = pdf.between(low, high)
        if not np.any((y[1:] + y[:-1] > 0) & (np.diff(x) > 0)):
            return None
        part = Density.from_table(x, y)
    elif isinstance(pdf, Exponentiated):
        part = Density.from_logpdf(pdf.function, (low, high), hints)
    else:
        try:
            part = Density(pdf, (low, high), hints)
        except DensitySurvey.NothingFound:
            return None
    return Cut(part, lambda: part._log_weight - log_total())

"""Rejection under an envelope that is built for the user."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.cpu import backend
from lcgrand._core.plan import Plan
from lcgrand._core.source import Source
from lcgrand.samplers import _points, _scan
from lcgrand.samplers._accepting import Accepting
from lcgrand.samplers._callables import Vectorised
from lcgrand.samplers._envelope import Envelope, envelope
from lcgrand.samplers._sampler import Floats, Rng


def _tables(strips: Envelope) -> tuple[list[NDArray[Any]], list[int]]:
    """The first three tables and the wholes of kernels/strips.pxi."""
    left, width = strips.edges[:-1], np.diff(strips.edges)
    area = np.sum(strips.ceiling * width)
    bodies = strips.floor * width / area * backend.TILES
    caps = (strips.ceiling - strips.floor) * width / area * backend.TILES
    counts = bodies.astype(np.intp)
    table = np.empty(len(width), backend.STRIP)
    table["start"] = (np.cumsum(counts) - counts).astype(np.uint64) * np.uint64(2**64 // backend.TILES)
    table["left"], table["width"] = left, width * (1 - 2.0**-50)  # so that rounding cannot leave the strip
    table["slope"] = table["width"] / np.maximum(counts, 1) * (backend.TILES / 2**53)
    owners = np.repeat(np.arange(len(width), dtype=np.uint16), counts)
    rest = np.concatenate([bodies - counts, caps])
    columns, bits = backend.alias_table(rest / rest.sum())
    return [table, owners, columns], [len(owners), bits, len(width)]


class Density(Accepting):
    """Any density in one dimension, at a few nanoseconds a value.

    Set-up finds the peaks and troughs of `pdf`, and covers it with a few thousand strips. Over 99% of draws fall
    under a strip's floor and need no call of `pdf`; the rest are judged in batches. The law is exact wherever `pdf` is
    monotone between the points examined, and a value that is seen to break the envelope raises ValueError.

    No search can find every narrow peak. Name in `modes` any that is narrower than about a thousandth of a finite
    domain, or, on an infinite one, a hundredth of its distance from the origin, or that lies beyond 10**19.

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
        self._f = Vectorised("pdf", pdf)
        low, high = _scan.checked_domain(domain)
        hints = arguments.reals("modes", [] if modes is None else modes).ravel()
        if np.any((hints < low) | (hints > high)):
            raise ValueError("modes must lie in the domain")
        super().__init__(rng, pdf=pdf, domain=(low, high), modes=None if modes is None else hints)
        points = _scan.scan(self._f, low, high, hints)
        _scan.refuse_unresolved_mass(self._f, points, low, high)
        self._strips = envelope(self._f, points)
        self._tables, self._wholes = _tables(self._strips)

    def _try(self, source: Source, candidates: Floats) -> int:
        doubts = np.empty(1 + len(candidates), backend.DOUBT)
        doubts[0] = 0
        Plan("strips", wholes=self._wholes, tables=[*self._tables, doubts]).fill(source, candidates)
        doubts = doubts[1 : 1 + doubts["place"][0]]
        if not len(doubts):
            return len(candidates)
        x, (_, floor, ceiling) = doubts["x"], self._strips
        f = np.ascontiguousarray(self._f(x))
        count = backend.judge_doubts(candidates, doubts, f, floor, ceiling)
        if count < 0:
            i, strip = ~count, doubts["strip"][~count]
            _points.refuse_bad_values(x[[i]], f[[i]])
            raise ValueError(
                f"pdf is {float(f[i])!r} at x = {float(x[i])!r}, outside the envelope [{floor[strip]:.6g}, "
                f"{ceiling[strip]:.6g}] built for it: it has a peak or trough that set-up missed. Give it in modes"
            )
        return count

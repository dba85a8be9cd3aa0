"""Rejection under an envelope that is built for the user."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.cpu import backend
from lcgrand._core.plan import Plan
from lcgrand._core.source import Source
from lcgrand.samplers import _scan
from lcgrand.samplers._accepting import Accepting
from lcgrand.samplers._callables import Vectorised
from lcgrand.samplers._envelope import Envelope, envelope
from lcgrand.samplers._sampler import Floats, Rng


def _pieces(strips: Envelope) -> NDArray[Any]:
    """The table of kernels/strips.pxi, over each strip's body, under its floor, and its cap, above."""
    width = np.diff(strips.edges)
    areas = np.concatenate([strips.floor * width, (strips.ceiling - strips.floor) * width])
    regions = np.flatnonzero(areas)
    columns = backend.alias_table(areas[regions] / areas.sum())
    region = np.stack([regions, regions[columns["alias"]]], axis=1)
    share = np.stack([columns["threshold"], 1 - columns["threshold"]], axis=1)
    strip = region % len(width)
    pieces = np.zeros(region.shape, backend.STRIP_PIECE)
    pieces["start"][:, 1] = columns["threshold"]
    pieces["left"] = strips.edges[strip]
    # A share under 2^-60 can be entered only at its very start. The factor keeps rounding from leaving the strip.
    pieces["slope"] = np.where(share > 2.0**-60, width[strip] * (1 - 2.0**-50), 0.0) / np.maximum(share, 2.0**-60)
    pieces["cap"] = np.where(region >= len(width), strip, -1)
    return pieces


class Density(Accepting):
    """Any density in one dimension, at a few nanoseconds a value.

    Set-up finds the peaks and troughs of `pdf`, and covers it with a few thousand strips. Over 99% of draws fall
    under a strip's floor and need no call of `pdf`; the rest are judged in batches. The law is exact wherever `pdf` is
    monotone between the points examined, and a value that is seen to break the envelope raises ValueError.

    No search can find every narrow peak. Name in `modes` any that is narrower than about a thousandth of a finite
    domain, or, on an infinite one, a hundredth of its distance from the origin.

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

    def __init__(self, pdf: Any, domain: tuple[float, float], modes: ArrayLike | None = None, *, rng: Rng = None) -> None:
        self._f = Vectorised("pdf", pdf)
        low, high = _scan.checked_domain(domain)
        hints = arguments.reals("modes", [] if modes is None else modes).ravel()
        if np.any((hints < low) | (hints > high)):
            raise ValueError("modes must lie in the domain")
        super().__init__(rng, pdf=pdf, domain=(low, high), modes=None if modes is None else hints)
        self._strips = envelope(self._f, _scan.scan(self._f, low, high, hints))
        self._pieces = _pieces(self._strips)

    def _try(self, source: Source, candidates: Floats) -> NDArray[np.bool_] | None:
        doubts, count = np.empty(len(candidates), backend.DOUBT), np.zeros(1, np.int64)
        Plan("strips", wholes=[len(self._pieces)], tables=[self._pieces, doubts, count], cost=2).fill(source, candidates)
        if not count[0]:
            return None
        doubts = doubts[: count[0]]
        x = candidates[doubts["place"]]
        f, floor, ceiling = self._f(x), self._strips.floor[doubts["strip"]], self._strips.ceiling[doubts["strip"]]
        broken = ~((f >= floor - 1e-9 * ceiling) & (f <= ceiling))
        if broken.any():
            _scan.refuse_bad_values(x[broken], f[broken])
            i = broken.argmax()
            raise ValueError(
                f"pdf is {float(f[i])!r} at x = {float(x[i])!r}, outside the envelope [{floor[i]:.6g}, {ceiling[i]:.6g}] "
                "built for it: it has a peak or trough that set-up missed. Give that point in modes"
            )
        accepted = np.ones(len(candidates), bool)
        accepted[doubts["place"]] = floor + doubts["height"] * (ceiling - floor) < f
        return accepted

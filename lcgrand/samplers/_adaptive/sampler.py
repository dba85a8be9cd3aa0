"""The public class, which checks its arguments and saves and restores its hull."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.random import BitGenerator
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.source import Source
from lcgrand.samplers._adaptive.draws import LEAST_SURE_SHARE, Draws
from lcgrand.samplers._adaptive.hull import Hull
from lcgrand.samplers._adaptive.quiet import briefly_quiet
from lcgrand.samplers._adaptive.search import Search
from lcgrand.samplers._callables import Vectorised, checked_domain
from lcgrand.samplers._density import Density
from lcgrand.samplers._distribution import Described
from lcgrand.samplers._parameters import read_only
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._sampler import Sampler

_first_hull = briefly_quiet(Search.first_hull)


def _checked_domain(domain: Any) -> tuple[float, float]:
    """Check a plain pair without NumPy, which would take as long as the rest of set-up."""
    if type(domain) is tuple and len(domain) == 2:
        low, high = domain
        if _is_plain(low) and _is_plain(high) and float(low) < float(high):
            return float(low), float(high)
    return checked_domain(domain)


def _is_plain(value: Any) -> bool:
    return isinstance(value, float) or (type(value) is int and value.bit_length() < 64)


def _checked_starts(start: Any, low: float, high: float) -> list[float]:
    starts = [float(start)] if _is_plain(start) else arguments.reals("start", start).ravel().tolist()
    for x in starts:
        if not (low <= x <= high and math.isfinite(x)):
            raise ValueError(f"start must be finite and lie in the domain ({low}, {high}), not at {x}")
    return starts


class AdaptiveRejection(Described, Sampler[float, np.float64]):
    """A log-concave density that is drawn from once or a few times, as a conditional in a Gibbs sampler is.

    Set-up takes microseconds. It calls `logpdf` at a few points, and finds the peak even if that is far off or very
    narrow. The chords between the points bound `logpdf` above and below. Draws are made by rejection, and each further
    call of `logpdf` tightens the bounds. No derivative is needed.

    Every draw is exact, the first included, if `logpdf` is within 0.001 of a concave function. If the values seen show
    that it is not, the constructor or `sample` raises ValueError. A few values cannot prove concavity, so use
    `Density.from_logpdf` if in doubt. That is also faster for millions of draws, and it serves this sampler's `ppf` and
    `Truncated`.

    Parameters
    ----------
    logpdf : callable, scipy.LowLevelCallable or Numba cfunc
        The logarithm of the density, up to a constant; -inf is a density of zero. It is called with one float at a
        time. It must stay the same function, so make a new sampler when its parameters change.
    domain : (float, float)
        The ends, either of which may be infinite. `logpdf` is never called at an end.
    start : float or array of floats, optional
        Where the search begins. Points around the peak save calls of `logpdf`. One is needed only if `logpdf` is finite
        on too small a part of the domain for the search to find.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type, or `logpdf` does not return one real number.
    ValueError
        If `domain` is not an increasing pair, or `start` lies outside it. If `logpdf` is seen not to be concave, is not
        finite wherever it is tried, or is NaN or overflows where there is mass. If the density has no finite integral,
        its peak is too narrow for a float, or `logpdf` is so large there that its rounding errors exceed 0.001.

    References
    ----------
    W. R. Gilks, "Derivative-free adaptive rejection sampling for Gibbs sampling", Bayesian Statistics 4 (1992).

    Examples
    --------
    >>> import math
    >>> from lcgrand.samplers import AdaptiveRejection
    >>> s = AdaptiveRejection(lambda x: 799 * math.log(x) - 365 * x, (0, math.inf), rng=1)
    >>> print(f"{s.sample(100_000).mean():.2f}")
    2.19
    """

    logpdf, domain, start = read_only(3)

    def __init__(
        self, logpdf: Any, domain: tuple[float, float], start: ArrayLike | None = None, *, rng: Rng = None
    ) -> None:
        function = Vectorised("logpdf", logpdf)
        self._domain = low, high = _checked_domain(domain)
        starts = [] if start is None else _checked_starts(start, low, high)
        if start is not None:
            start = starts[0] if len(starts) == 1 else tuple(starts)
        super().__init__(rng, logpdf=logpdf, domain=self._domain, start=start)
        self._search = Search(function, low, high)
        self._first = _first_hull(self._search, starts)
        self._draws = Draws(self._search, self._first, True)

    def _single(self) -> Callable[[Source], float]:
        return self._draws.one

    def _fill_without_plan(self, source: Source, out: NDArray[Any]) -> None:
        self._draws.fill(source, out)

    def _twin(self) -> AdaptiveRejection:
        """A twin begins each draw from set-up's hull, since the pickle of a mixture does not save its parts' hulls."""
        twin = self._sharing_set_up()
        twin._draws = Draws(self._search, self._first, False)
        return twin

    def _on(self, bit_generator: BitGenerator) -> AdaptiveRejection:
        """A twin with a source of its own is part of no other sampler, so it keeps what it learns."""
        twin = super()._on(bit_generator)
        twin._draws = Draws(self._search, self._first, True)
        return twin

    def _kept(self) -> dict[str, Any]:
        """What the draws so far have learned, as JSON values: the points [x, logpdf(x)], and the support's bounds."""
        hull = self._draws.hull
        return {"hull": hull.known, "support": list(hull.support)}

    @quietly
    def _checked_kept(self, state: dict[str, Any]) -> Callable[[], None]:
        """Check entries from `_kept`, and return a function that loads them.

        They are compared with logpdf, because the hull of another density would give wrong draws.
        """
        for name in ("hull", "support"):
            if name not in state:
                raise ValueError(f"state must have the entry {name!r}")
        points = arguments.reals("state['hull']", state["hull"], ndim=2)
        walls, reach = arguments.reals("state['support']", state["support"], ndim=1).tolist(), self._search.reach
        if len(walls) != 2 or not reach[0] <= walls[0] < walls[1] <= reach[1]:
            raise ValueError("state['support'] must be an increasing pair within the domain")
        if len(points) < 2 or points.shape[1] != 2 or np.any(np.diff(np.r_[walls[0], points[:, 0], walls[1]]) <= 0):
            raise ValueError("state['hull'] must hold two or more pairs [x, y], in ascending order within the support")
        if any(wall != end and math.isfinite(self._search.value(wall)) for wall, end in zip(walls, reach)):
            raise ValueError("state['support'] is not that of this logpdf")
        if not all(math.isclose(self._search.value(x), y, rel_tol=2**-50, abs_tol=1e-3) for x, y in points):
            raise ValueError("state['hull'] does not hold values of this logpdf")
        hull = Hull(points.tolist(), walls[0], walls[1])
        if not hull.sure_share >= LEAST_SURE_SHARE:
            raise ValueError("state['hull'] does not enclose the peak of this logpdf")
        return lambda: setattr(self._draws, "hull", hull)

    def __reduce__(self) -> tuple[Any, ...]:
        return *super().__reduce__(), self._kept()

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._checked_kept(state)()

    @cached_property
    def _description(self) -> Density:
        # An end that the search has moved in keeps the survey away from values that cannot be computed.
        found = zip(self._first.support, self._search.reach, self._domain)
        low, high = (end if wall == furthest else wall for wall, furthest, end in found)
        return Density.from_logpdf(self._parameters["logpdf"], (low, high), self._first.mode)

    def _ends(self) -> tuple[float, float]:
        return self._domain

    def _limits(self) -> tuple[float, float]:
        return self._domain

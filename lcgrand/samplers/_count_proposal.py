"""Lets `Rejection` take a discrete proposal: an adaptor for the proposal, and a survey that sums over the integers."""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcgrand._core.source import Source
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._accepting import BOUND_ROUNDING, refuse_bad_values, too_low
from lcgrand.samplers._callables import Vectorised
from lcgrand.samplers._discrete import Table
from lcgrand.samplers._integers import DiscreteUniform
from lcgrand.samplers._sampler import Floats, Sampler
from lcgrand.samplers._survey import DensitySurvey

# The most integers to each side of the proposal's median that are examined, for a pmf that takes arrays or does not.
_FURTHEST, _FURTHEST_BY_SCALARS = 2**21, 2**15
_UNDERFLOW = 1e-290
_NEGLIGIBLE = 1e-15  # a share of the mass
_WORST_ACCEPTANCE = 1e-4  # a bound that is found on part of the support is refused if it gives a lower rate


def at_integers(pmf: Any, k: Any) -> Any:
    """Call `pmf` with an array of whole floats, whose powers cannot wrap round, or else with one Python integer."""
    if not np.ndim(k):
        return pmf(int(k))
    try:
        return pmf(k)
    except LookupError as error:  # it uses k as an index or a key
        raise TypeError from error


class CountProposal(Sampler):
    """Draws a sampler's integers as floats, and has its probabilities as `_pdf`."""

    def __init__(self, counts: Sampler) -> None:
        super().__init__(None, counts=counts)
        self.counts, self._support = counts, counts._ends()
        if any(2**53 <= abs(end) < np.inf for end in self._support):
            raise ValueError("proposal must draw integers below 2**53, which a float holds exactly")
        if plan := counts._number_plan():
            self._use(plan.then(kernels.TO_FLOAT))
        elif counts._plan and counts._raw_dtype == np.float64 and not counts._raw_shape:  # as for SciPy's
            self._use(counts._plan)
            self._finish = counts._finish

    def _fill_without_plan(self, source: Source, out: NDArray[Any]) -> None:
        self.counts._fill(source, whole := np.empty(len(out), self.counts._dtype))
        out[:] = whole

    def _pdf(self, k: Floats) -> Floats:
        """The step of the smaller tail at each k."""
        values, places = np.unique(k, return_inverse=True)
        (before, from_k), (to_k, after) = self.counts._tails(values - 1), self.counts._tails(values)
        steps = np.where(before < 0.5, to_k - before, from_k - after)
        if isinstance(self.counts, DiscreteUniform):  # whose steps may be too small beside its cdf
            steps = (steps > 0) / self.counts._count
        return steps[places]

    def _twin(self) -> CountProposal:
        return CountProposal(self.counts._twin())

    def _inner(self) -> list[Sampler]:
        return [self.counts]


class CountSurvey:
    """A pmf's values at the integers that a proposal can draw, as far from its median as is practical.

    It has the methods of a DensitySurvey that `Rejection` uses.
    """

    def __init__(self, pmf: Vectorised, proposal: CountProposal) -> None:
        self._support, centre = proposal._support, float(proposal.counts._quantile(np.array([0.5]))[0])
        (below, lower), (above, upper) = (self._walk(pmf, proposal, centre + (side > 0), side) for side in (-1, 1))
        self._k, self._f, self._g = np.concatenate([below[:, ::-1], above], axis=1)
        self._is_whole = lower and upper
        self.integral = float(self._f.sum())
        if not self.integral:
            raise DensitySurvey.NothingFound("pdf is zero at every integer that was tried in the proposal's support")

    def _walk(self, pmf: Vectorised, proposal: CountProposal, start: float, side: int) -> tuple[Floats, bool]:
        """Rows of k, pmf and g, outward from `start` in doubling steps, and whether they reach the end of the mass."""
        rows, end = np.empty((3, 0)), self._support[side > 0]
        reach = 0
        while (first := start + side * reach) * side <= end * side:
            if reach >= (_FURTHEST_BY_SCALARS if pmf.takes_only_scalars else _FURTHEST):
                return rows, bool(np.isinf(end)) and self._has_died(rows[1])
            k = first + side * np.arange(min(max(reach, 32), abs(end - first) + 1))
            g, reach = proposal._pdf(k), reach + len(k)
            if np.isinf(end) and self._has_died(rows[1]) and (pmf.takes_only_scalars or g.max() < _UNDERFLOW):
                break
            # Where a finite proposal has a gap, the pmf need not be defined.
            k, g = (k, g) if np.isinf(end) else (k[g > 0], g[g > 0])
            f = pmf(k)
            if np.isinf(end) and (bad := ~np.isfinite(f)).any():  # a factorial or a power has overflowed
                rows = np.concatenate([rows, np.stack([k, f, g])[:, : bad.argmax()]], axis=1)
                if rows[1].any() and rows[1, -1] <= _NEGLIGIBLE * rows[1].sum():
                    break
            refuse_bad_values(k, f)
            rows = np.concatenate([rows, np.stack([k, f, g])], axis=1)
        return rows, True

    @staticmethod
    def _has_died(f: Floats) -> bool:
        return len(f) >= 256 and f[len(f) // 2 :].sum() <= _NEGLIGIBLE * f.sum()

    def least_bound(self, proposal: Any) -> float:
        if not self._is_whole:
            raise ValueError("bound must be given, as the proposal has too many values at which to examine pdf")
        counted = (self._g > _UNDERFLOW) | (self._f > _NEGLIGIBLE * self.integral)
        bound = float(np.max(self._f[counted] / np.maximum(self._g[counted], _UNDERFLOW)))
        if np.isinf(self._support).any() and self.integral < _WORST_ACCEPTANCE * bound:
            raise ValueError("pdf / g may have no bound: the proposal is too light in its tail. Use another proposal")
        return bound

    def check_bound(self, proposal: Any, bound: float) -> None:
        excess = np.maximum(self._f - bound * self._g * (1 + BOUND_ROUNDING), 0)
        if excess.sum() > 1e-9 * self.integral:
            i = excess.argmax()
            raise ValueError(too_low(bound, self._k[i], self._f[i], bound * self._g[i]))

    def share_outside(self, pmf: Vectorised) -> float:
        """The share of the mass just beyond the support, on each side where `pmf` is a formula that dies away."""
        mass = 0.0
        for side, end in zip((-1, 1), self._support):
            if np.isfinite(end) and not pmf.takes_only_scalars:  # a table would be read out of range
                try:
                    f = pmf(end + side * np.arange(1.0, 1025))
                except Exception:
                    continue
                mass += f.sum() if f.min() >= 0 and self._has_died(f) and np.isfinite(f.sum()) else 0
        return mass / (mass + self.integral)

    @property
    def table(self) -> Table:
        if not self._is_whole:
            raise ValueError("pdf has too many values to add up")
        return Table(self._k.astype(np.int64), self._f / self.integral)

    @property
    def cdf(self) -> Any:
        table = self.table
        return SimpleNamespace(tails=table._tails, quantile=table._quantile_map())

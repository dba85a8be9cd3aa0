"""Lets `Rejection` take a discrete proposal: an adaptor for the proposal, and a survey that sums over the integers."""

from __future__ import annotations

from functools import cached_property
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
from lcgrand.samplers._scipy import SciPyDistribution
from lcgrand.samplers._survey import DensitySurvey
from lcgrand.samplers._survey.ratio import UNDERFLOW, WORST_ACCEPTANCE

# The most integers to each side of the proposal's median that are examined, for a pmf that takes arrays or does not.
_FURTHEST, _FURTHEST_BY_SCALARS = 2**21, 2**15
_NEGLIGIBLE = 1e-15  # a share of the mass


def at_integers(pmf: Any, k: Any) -> Any:
    """Call `pmf` with an array of whole floats, whose powers cannot wrap round, or else with one Python integer."""
    if not np.ndim(k):
        return pmf(int(k))
    try:
        return pmf(k)
    except LookupError as error:  # it uses k as an index or a key
        raise TypeError from error


def _while_defined(pmf: Vectorised, k: Floats) -> Floats:
    """The values of `pmf` up to the first that is no probability. A table that is read out of range gives none."""
    values: list[float] = []
    for piece in np.split(k, len(k)) if pmf.takes_only_scalars and k.size else [k]:
        try:
            values.extend(pmf(piece))
        except LookupError:
            return k[:0]
        except Exception:
            break
    f = np.array([*values, np.nan])
    return f[: np.argmin((f >= 0) & (f < np.inf))]


class CountProposal(Sampler):
    """Draws a sampler's integers as floats, and has its probabilities as `_pdf`."""

    def __init__(self, counts: Sampler, listed: Floats | None = None) -> None:
        super().__init__(None, counts=counts)
        self.counts, self._support = counts, counts._ends()
        if any(2**53 <= abs(end) < np.inf for end in self._support):
            raise ValueError("proposal must draw integers below 2**53, which a float holds exactly")
        if plan := counts._number_plan():
            self._use(plan.then(kernels.TO_FLOAT))
        elif counts._plan and counts._raw_dtype == np.float64 and not counts._raw_shape:  # as for SciPy's
            self._use(counts._plan)
            self._finish = counts._finish

        self.listed = self._list() if listed is None else listed
        self._pdf: Any = self._probabilities
        if self.listed.size:  # a step function that is 0 between the values
            k, g = self.listed
            ends, steps = np.column_stack([k - 0.5, k + 0.25]).ravel(), np.column_stack([0 * g, g]).ravel()
            self._pdf = kernels.staircase(np.append(ends, np.inf), np.append(steps, 0.0), folded=False)

    def _list(self) -> Floats:
        """A row of the values that can be drawn and a row of their probabilities, or none if there are too many."""
        found, (low, high) = getattr(self.counts, "_description", None), self._support
        if isinstance(table := getattr(found, "table", found), Table):
            k = np.unique(table.values).astype(np.float64)
        else:
            step = self.counts._ascending()[2] if isinstance(self.counts, DiscreteUniform) else 1
            k = np.arange(low, high + 1.0, step) if (high - low) / step < _FURTHEST else np.empty(0)
        g = self._probabilities(k) if k.size else k
        return np.stack([k, g])[:, g > 0]

    def _fill_without_plan(self, source: Source, out: NDArray[Any]) -> None:
        self.counts._fill(source, whole := np.empty(len(out), self.counts._dtype))
        out[:] = whole

    def _probabilities(self, k: Floats) -> Floats:
        found = getattr(self.counts, "_description", None)
        if isinstance(found, SciPyDistribution):  # whose cdf may be a long sum
            return np.asarray(found.dist.pmf(k), np.float64)
        values, places = np.unique(k, return_inverse=True)
        (before, from_k), (to_k, after) = self.counts._tails(values - 1), self.counts._tails(values)
        steps = np.where(before < 0.5, to_k - before, from_k - after)  # of the smaller tail
        if isinstance(self.counts, DiscreteUniform):  # whose steps may be too small beside its cdf
            steps = (steps > 0) / self.counts._count
        return steps[places]

    def _twin(self) -> CountProposal:
        return CountProposal(self.counts._twin(), self.listed)

    def _inner(self) -> list[Sampler]:
        return [self.counts]


class CountSurvey:
    """A pmf's values at the integers that a proposal can draw, as far from its median as is practical.

    It has the methods of a DensitySurvey that `Rejection` uses.
    """

    def __init__(self, pmf: Vectorised, proposal: CountProposal) -> None:
        self._support, self._is_whole = proposal._support, True
        if proposal.listed.size:
            self._k, self._g = proposal.listed
            self._f = pmf(self._k)
            refuse_bad_values(self._k, self._f)
        else:
            centre = float(proposal.counts._quantile(np.array([0.5]))[0])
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
            if np.isinf(end) and self._has_died(rows[1]) and g.max() < UNDERFLOW:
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
        counted = (self._g > UNDERFLOW) | (self._f > _NEGLIGIBLE * self.integral)
        bound = float(np.max(self._f[counted] / np.maximum(self._g[counted], UNDERFLOW)))
        if np.isinf(self._support).any() and self.integral < WORST_ACCEPTANCE * bound:
            raise ValueError("pdf / g may have no bound: the proposal is too light in its tail. Use another proposal")
        return bound

    def check_bound(self, proposal: Any, bound: float) -> None:
        excess = np.maximum(self._f - bound * self._g * (1 + BOUND_ROUNDING), 0)
        if excess.sum() > 1e-9 * self.integral:
            i = excess.argmax()
            raise ValueError(too_low(bound, self._k[i], self._f[i], bound * self._g[i]))

    def share_outside(self, pmf: Vectorised) -> float:
        """The share of the mass that is seen in the first gaps of the support, and just beyond its ends."""
        (low, high), near = self._support, np.arange(1.0, 1025)
        gaps = np.setdiff1d(self._k[0] + near[near < self._k[-1] - self._k[0]], self._k)
        mass = _while_defined(pmf, gaps).sum()
        for side, end in ((-1, low), (1, high)):
            f = _while_defined(pmf, end + side * near) if np.isfinite(end) else near[:0]
            # What a formula gives out there is taken for mass only if it dies away, or stops at a count of 0.
            if f.size and (f[-1] <= _NEGLIGIBLE * f.sum() or (side < 0 and len(f) == end)):
                mass += f.sum()
        return float(mass / (mass + self.integral))

    @cached_property
    def table(self) -> Table:
        if not self._is_whole:
            raise ValueError("pdf has too many values to add up")
        return Table(self._k.astype(np.int64), self._f / self.integral)

    @property
    def cdf(self) -> Any:
        table = self.table
        return SimpleNamespace(tails=table._tails, quantile=table._quantile_map())

"""Acceptance-rejection with the user's own proposal."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from functools import cached_property, partial
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.plan import UNIFORM, Map, Plan
from lcgrand._core.source import Source
from lcgrand.engines._recurrences.base import integer_entry
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._accepting import (
    BOUND_ROUNDING,
    Accepting,
    at_one_point,
    refuse_bad_values,
    refuse_overrides,
    too_low,
)
from lcgrand.samplers._callables import Vectorised, is_scipy_distribution
from lcgrand.samplers._count_proposal import CountProposal, CountSurvey, at_integers
from lcgrand.samplers._density import cut_density
from lcgrand.samplers._distribution import Cut
from lcgrand.samplers._mixture import as_sampler
from lcgrand.samplers._parameters import read_only
from lcgrand.samplers._quiet import briskly, quietly
from lcgrand.samplers._sampler import Floats, Sampler, probe_source, warn_of_unused_rng
from lcgrand.samplers._survey import DensitySurvey

_NOISE = 1e-12  # a negative pdf is put down to rounding if it is no more than this share of the envelope


def _refuse_point(bound: float, x: float, f: float, least: float, most: float) -> NoReturn:
    refuse_bad_values(np.array([x]), np.array([f]), -least)
    raise ValueError(too_low(bound, x, f, most / (1 + BOUND_ROUNDING)))


class _Unsurveyable(Exception):
    """The user's pdf raised an exception during set-up, perhaps at a point that no proposal will come near."""


class _Lenient(Vectorised):
    """A pdf whose negative, infinite and NaN values are read as zero.

    It is used to check a bound that the user gave, in which case pdf need only be valid where the proposals fall.
    """

    def __call__(self, x: Floats) -> Floats:
        try:
            y = super().__call__(x)
        except Exception as error:
            raise _Unsurveyable(repr(error)) from error
        return np.where((y > 0) & (y < np.inf), y, 0.0)


class Rejection(Accepting[Any, Any]):
    """Von Neumann's rejection method, with a proposal distribution of your choice.

    A trial draws Y from the proposal, whose density is g, and then a uniform U. It accepts Y if
    ``U * bound * g(Y) <= pdf(Y)``. The result has a density proportional to `pdf` on the proposal's support, and a
    warning is given if `pdf` appears to have mass outside it.

    If the proposal draws integers, so does this sampler, and `pdf` and g are probabilities. `pdf` is then called with
    an array of whole floats, or if it cannot take that, with one int at a time.

    Set-up examines pdf / g to find or check the bound. If a later trial finds `pdf` above ``bound * g``, `sample`
    raises ValueError. After 262,144 rejections in a row it raises RuntimeError.

    Parameters
    ----------
    pdf : callable, scipy.LowLevelCallable or Numba cfunc
        The target density, which need not be normalised. A callable may take arrays or only scalars.
    proposal : sampler or SciPy distribution
        A named continuous sampler with an exact method, a SciPy distribution, a `Mixture` of those, or a sampler of
        integers. Only its distribution is used: the random numbers come from `rng`.
    bound : float, optional
        An upper bound on pdf / g. By default the least one is found numerically.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type, or `proposal` has no exact density.
    ValueError
        If `bound` is too low, or pdf / g is unbounded, or under 1 in 10,000 trials would be accepted with the bound
        that was found. Also if `pdf` is not integrable or loses mass to underflow or overflow. If no `bound` is given,
        also if `pdf` is negative, not finite, or zero wherever it is tried.

    References
    ----------
    J. von Neumann, "Various techniques used in connection with random digits" (1951).

    Examples
    --------
    >>> from scipy import stats
    >>> from lcgrand.samplers import Rejection, Uniform
    >>> s = Rejection(stats.beta(2.7, 6.3).pdf, Uniform(0, 1), rng=1)
    >>> print(f"{s.bound:.6f} {s.acceptance_rate:.5f} {s.sample(100_000).mean():.2f}")
    2.669744 0.37457 0.30
    """

    pdf, proposal = read_only(2)

    @quietly
    def __init__(self, pdf: Any, proposal: Any, bound: float | None = None, *, rng: Rng = None) -> None:
        given = as_sampler("proposal", proposal) if is_scipy_distribution(proposal) else proposal
        self._counts = isinstance(given, Sampler) and given._draws_numbers and given._dtype.kind in "iu"
        if not self._counts and (not isinstance(given, Sampler) or getattr(given, "_support", None) is None):
            raise TypeError(
                "proposal must be a sampler of integers, a continuous sampler with an exact density or a SciPy "
                f"distribution, not {proposal!r}"
            )
        part: Any = given._twin()
        self._f = Vectorised("pdf", pdf)
        self._proposal: Any = CountProposal(part) if self._counts else part
        if self._counts:
            self._f = self._f if self._f.compiled else Vectorised("pdf", partial(at_integers, pdf))
            self._dtype, self._finish = np.dtype(np.int64), np.asarray
        if bound is None:
            self._bound = self._survey.least_bound(self._proposal)
        else:
            self._bound = arguments.positive("bound", bound)
            self._check_bound(_Lenient("pdf", self._f.function))
        # There is no survey if a given bound could not be checked. A lost share under 1e-6 is not worth a warning.
        if "_survey" in vars(self) and (share := self._survey.share_outside(self._f)) > 1e-6:
            percent = float(f"{100 * share:.2g}")
            warnings.warn(
                f"about {percent:g}% of pdf's mass lies outside the proposal's support, {self._proposal._support}, and "
                "will never be drawn. If that is meant, make pdf return 0 there",
                stacklevel=3,
            )
        warn_of_unused_rng(rng, proposal=proposal)
        stored = proposal if self._counts and given is not proposal else part  # a pickle would lose the wrapper's dtype
        super().__init__(rng, pdf=pdf, proposal=stored, bound=self._bound)
        self._start()

    def _start(self) -> None:
        """Set up the trial loop and reset the count of trials. A twin repeats this for its own proposal."""
        plan = None if self._proposal._raw_shape else self._proposal._plan
        self._pairs, self._tally = kernels.trials(plan) if plan else None, np.zeros(1, np.int64)
        self._loop: tuple[Plan, Map, Map] | None = None  # the trials, pdf and g, if all three are compiled
        pdf, density = self._f.compiled, self._proposal._pdf
        self._trials: kernels.Trials | None = None
        if self._pairs and isinstance(density, Map) and self._proposal._finish is None:
            self._loop = (self._pairs, pdf, density) if pdf else None
            trial = kernels.proposal_trial(self._pairs, density, self._bound, BOUND_ROUNDING, _NOISE)
            careful, refuse = partial(at_one_point, self._f), partial(_refuse_point, self._bound)
            self._trials = kernels.Trials(trial, pdf, briskly(self._f.function), careful, refuse, self._tally)
        # Small batches keep a Python density's temporary arrays in the cache. The compiled loop limits its own.
        self._batch = 2**13 if self._loop is None else 2**60

    def _check_bound(self, f: Vectorised) -> None:
        try:
            survey = self._surveyed(f, persist=False)
            survey.check_bound(self._proposal, self._bound)
            self._survey, self._f._takes_arrays = survey, f._takes_arrays
        except DensitySurvey.NothingFound:
            pass  # the draws may still find the mass, and they raise RuntimeError if they do not
        except _Unsurveyable as error:
            warnings.warn(f"bound was not checked, as pdf raised {error} in the proposal's support", stacklevel=4)

    def _twin(self) -> Rejection:
        """Share the survey, so that neither it nor its warnings are repeated."""
        twin = self._sharing_set_up()
        twin._proposal = self._proposal._twin()
        twin._start()
        return twin

    def __reduce__(self) -> tuple[Any, ...]:
        return *super().__reduce__(), {"_tried": self.trials}

    def __setstate__(self, state: dict[str, int]) -> None:
        self._tally[0] = state["_tried"]

    def _kept(self) -> dict[str, Any]:
        return {"trials": self.trials}

    def _checked_kept(self, state: Any) -> Callable[[], None]:
        return partial(self._tally.fill, integer_entry(state, "trials", "state", 0, 2**63 - 1))

    def _single(self) -> Callable[[Source], float] | None:
        one = self._trials.one if self._trials else None
        return (lambda source: int(one(source))) if one and self._counts else one

    def _number_plan(self) -> Plan | None:
        plan = self._trials.plan() if self._trials else None
        return plan.then(kernels.floor_plus(0), np.int64) if plan and self._counts else plan

    def _merged(self, overrides: dict[str, Any]) -> NoReturn:
        refuse_overrides(self, overrides)

    @property
    def trials(self) -> int:
        """How many pairs (Y, U) the draws so far have used, accepted or not."""
        return int(self._tally[0])

    @property
    def bound(self) -> float:
        """The bound that was given or found."""
        return self._bound

    @property
    @quietly
    def acceptance_rate(self) -> float:
        """The probability that a trial is accepted: the integral of `pdf`, found numerically, divided by `bound`."""
        return self._survey.integral / self._bound

    def _surveyed(self, f: Vectorised, persist: bool) -> DensitySurvey | CountSurvey:
        if self._counts:
            return CountSurvey(f, self._proposal)
        draws = np.empty(9)  # the 2nd, 5th and 8th smallest of nine proposals tell the survey where to look
        self._proposal._twin()._fill(probe_source(), draws)
        return DensitySurvey(f, self._proposal._support, np.sort(draws)[1::3], cover=False, persist=persist)

    @cached_property
    def _survey(self) -> Any:
        return self._surveyed(self._f, persist=True)

    def _tails(self, x: Floats) -> Floats:
        return self._survey.cdf.tails(x)

    def _quantile(self, t: Floats) -> Floats:
        return self._survey.cdf.quantile(t)

    def _quantile_map(self) -> Map:
        return self._survey.cdf.quantile

    def _ends(self) -> tuple[float, float]:
        return self._proposal._support

    def _cut(self, low: float, high: float) -> Cut | None:
        if self._counts:
            return self._survey.table._cut(low, high)
        least, most = self._ends()
        return cut_density(
            self._parameters["pdf"], max(low, least), min(high, most), [], lambda: self._survey.log_integral
        )

    def _limits(self) -> tuple[float, float]:
        return self._proposal._limits()

    def _draw_trials(self, source: Source, count: int) -> Floats:
        """Draw `count` trials, as rows (Y, U)."""
        pairs = np.empty((count, 2))
        if self._pairs is None:
            for pair in pairs:
                self._proposal._fill(source, pair[:1])
                UNIFORM.fill(source, pair[1:])
            return pairs
        self._pairs.fill(source, pairs)
        if self._proposal._finish is not None:
            pairs[:, 0] = self._proposal._finish(pairs[:, 0])
        return pairs

    def _envelope(self, x: Floats) -> Floats:
        return self._bound * self._proposal._pdf(x)

    def _heights(self, y: Floats) -> tuple[Floats, Floats]:
        """The values of pdf and of the envelope at `y`, as contiguous arrays for the kernels."""
        return np.require(self._f(y), requirements=["C", "A"]), self._envelope(y)

    def _accepted(self, pairs: Floats) -> NDArray[np.bool_]:
        """Which of the trials are accepted, for plots. It runs the kernel's own test, with indices in place of Y."""
        places = np.arange(len(pairs), dtype=float)
        numbered, kept = np.column_stack([places, pairs[:, 1]]), np.empty(len(pairs))
        return np.isin(places, kept[: kernels.keep_accepted(numbered, *self._heights(pairs[:, 0]), kept)])

    @quietly
    def _judge(self, pairs: Floats, out: Floats) -> int:
        """Check pdf against the envelope, put the accepted proposals at the front of `out`, and return their number."""
        self._tally += len(pairs)
        y = pairs[:, 0]
        f, top = self._heights(y)
        if not kernels.under_envelope(f, top, BOUND_ROUNDING):
            refuse_bad_values(y, f, _NOISE * top)
            over = f > top * (1 + BOUND_ROUNDING)
            if over.any():
                i = over.argmax()
                raise ValueError(too_low(self._bound, y[i], f[i], top[i]))
        return kernels.keep_accepted(pairs, f, top, out)

    def _try(self, source: Source, candidates: Floats) -> tuple[int, int]:
        if self._loop is None:
            return self._judge(self._draw_trials(source, len(candidates)), candidates), len(candidates)
        used: list[int] = []
        try:
            made, doubtful = kernels.run_trials(source, *self._loop, self._bound, BOUND_ROUNDING, candidates, used)
        finally:
            self._tally += sum(used)
        if doubtful is None:
            return made, sum(used)
        return made + self._judge(doubtful, candidates[made:]), sum(used) + len(doubtful)

    def _inner(self) -> list[Sampler]:
        return [self._proposal]

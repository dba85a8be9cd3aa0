"""Truncation of any distribution to an interval."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.plan import Plan
from lcgrand._core.source import Source
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._accepting import Accepting
from lcgrand.samplers._between import Between, Unresolved, compiled_form, limits_between
from lcgrand.samplers._distribution import Cut, Described, unfolded
from lcgrand.samplers._form import Form
from lcgrand.samplers._inversion import Inversion
from lcgrand.samplers._mixture import own_part
from lcgrand.samplers._parameters import is_array, read_only
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._sampler import Floats, Sampler, probe_source, warn_of_unused_rng
from lcgrand.samplers._scipy import AmbiguousCut, SciPyDistribution

_LEAST_SHARE = 1e-3  # the least probability of the interval for which drawing and discarding is fast enough
_PROBED = 16  # The interval counts as likely enough if this many of _PROBED / _LEAST_SHARE trial draws fall in it.


def _end(name: str, value: Any, absent: float) -> float:
    """Check one end of the interval. An integer stays an integer, since a float would round a large count."""
    if value is None:
        return absent
    result = arguments.real(name, value, infinite=True)
    return int(value) if isinstance(value, numbers.Integral) and abs(result) < 2**63 else result


class _Discarding(Accepting):
    """Draws from the whole distribution, and keeps what falls between the ends."""

    def __init__(self, whole: Sampler, low: float, high: float) -> None:
        self._whole, self._low, self._high, self._dtype = whole, low, high, whole._dtype

    def _try(self, source: Source, candidates: NDArray[Any]) -> tuple[int, int]:
        self._whole._fill(source, candidates)
        kept = candidates[(candidates >= self._low) & (candidates <= self._high)]
        candidates[: len(kept)] = kept
        return len(kept), len(candidates)

    def _twin(self) -> _Discarding:
        return _Discarding(self._whole._twin(), self._low, self._high)

    def _below(self, x: Floats) -> Floats:
        """The untruncated cdf just below the lower end, at the upper end, and then at each x."""
        before = np.nextafter(float(self._low), -np.inf)
        return self._whole._tails(np.r_[before, float(self._high), x.clip(before, self._high)])[0]

    def _tails(self, x: Floats) -> Floats:
        below = self._below(x)
        return np.stack([below[2:] - below[0], below[1] - below[2:]]) / (below[1] - below[0])

    def _quantile(self, t: Floats) -> Floats:
        start, stop = self._below(np.empty(0))
        return self._whole.ppf((start + (stop - start) * unfolded(t)).clip(0, 1)).clip(self._low, self._high)

    def keeps_enough(self) -> bool:
        """Whether trial draws show that the interval has a probability of about _LEAST_SHARE or more."""
        source, kept = probe_source(), 0
        for _ in range(int(1 / _LEAST_SHARE) // 8):
            kept += self._try(source, np.empty(8 * _PROBED, self._dtype))[0]
            if kept >= _PROBED:
                return True
        return False

    def _inner(self) -> list[Sampler]:
        return [self._whole]


class Truncated(Described, Sampler):
    """The distribution `dist`, continuous or discrete, conditioned to lie in [low, high], ends included.

    Set-up works from the logarithm of the density or of the probabilities, so the draws are exact far into either tail,
    where a cdf has rounded to 0 or 1. It takes some milliseconds, and the cost of a draw does not depend on the tail's
    mass. Most of lcgrand's named samplers need SciPy for those logarithms.

    If there is no usable formula, as for `Mixture.compound`, it draws from the whole distribution and discards the
    values outside the interval.

    The ends may also be arrays, or be given for one call, as in ``sample(low=x)``. There is then no set-up: a draw is
    the quantile of a uniform between the cdf's values at the ends. That is exact while the cdf can resolve the
    interval. Beyond that, numbers are served by the set-up above, and arrays are refused.

    Parameters
    ----------
    dist : sampler of single numbers, or SciPy distribution
        The distribution to truncate. A sampler's own stream is not used: the random numbers come from `rng`.
    low, high : float or array of floats, optional
        The ends. Either may be infinite, or None for no limit.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type, or `dist` does not draw single numbers.
    ValueError
        If `low` exceeds `high`, `dist` has invalid parameters, or the interval has no mass. Also if no formula works on
        the interval and discarding would keep less than about one draw in a thousand.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter II.

    Examples
    --------
    >>> from scipy import stats
    >>> from lcgrand.samplers import Poisson, Truncated
    >>> print(f"{Truncated(stats.gamma(2), 1000, None, rng=1).sample(100_000).mean():.1f}")
    1001.0
    >>> sorted(set(Truncated(Poisson(100), 40, 41, rng=1).sample(100).tolist()))
    [40, 41]
    """

    dist, low, high = read_only(3)

    @quietly
    def __init__(
        self, dist: Any, low: ArrayLike | None = None, high: ArrayLike | None = None, *, rng: Rng = None
    ) -> None:
        warn_of_unused_rng(rng, dist=dist)
        self._whole, dist = own_part("dist", dist, Inversion._unchecked)
        if not self._whole._draws_numbers:
            raise TypeError(f"dist must draw single numbers, and {dist!r} does not")
        self._dtype = self._whole._dtype
        if is_array(low) or is_array(high):
            part = Between(self._whole, self._form, low, high)
            super().__init__(rng, dist=dist, **part._parameters)
            self._grid = self._shape = self._raw_shape = part._grid
            self._draw_from(part)
            return
        self._low, self._high = _end("low", low, -math.inf), _end("high", high, math.inf)
        if self._low > self._high:
            raise ValueError(f"low must be at most high, not {self._low} and {self._high}")
        super().__init__(rng, dist=dist, low=self._low, high=self._high)
        self._draw_from(self._choose_part(dist))

    @cached_property
    def _form(self) -> Form | None:  # type: ignore[override]
        return compiled_form(self._whole)

    def _overridden(self, overrides: dict[str, Any]) -> Any:
        if overrides.keys() <= {"low", "high"}:
            _, low, high = self._merged(overrides).values()
            with suppress(Unresolved):
                return Between(self._whole, self._form, low, high, self.bit_generator)
            return Truncated(self._parameters["dist"], low, high, rng=self.bit_generator)
        return super()._overridden(overrides)

    def _draw_from(self, part: Sampler) -> None:
        """Draw through `part`, taking over its plan if it has one of the right dtype."""
        self._part = part
        if part._plan is not None and part._dtype == self._dtype:
            self._plan, self._finish, self._labels = part._plan, part._finish, part._labels
            self._raw_dtype, self._raw_shape = part._raw_dtype, part._raw_shape
        else:
            self._raw_dtype = part._dtype
            self._finish = None if self._raw_dtype == self._dtype else lambda x: x

    def _choose_part(self, dist: Any) -> Sampler:
        """Make the sampler of the interval: from a formula if possible, else by discarding, else by `_cut_short`."""
        where = f"[low, high] = [{self._low}, {self._high}]"
        self._found: Cut | None = None
        try:
            self._found = self._whole._cut(self._low, self._high)
        except AmbiguousCut as error:
            raise ValueError(f"{error}, not at {self._low} and {self._high}") from None
        except ValueError as error:
            discarding = _Discarding(own_part("dist", dist)[0], self._low, self._high)
            if discarding._twin().keeps_enough():
                return discarding
            with suppress(ValueError):
                self._found = self._cut_short()
            if self._found is None:
                raise ValueError(
                    f"dist has too little mass in {where} to draw it whole and discard the rest, and cannot be worked "
                    f"out there: {error}"
                ) from None
        if self._found is None:
            raise ValueError(f"dist has no mass in {where}, or too little for a float")
        return self._found.sampler

    def _cut_short(self) -> Cut | None:
        """Truncate with the infinite end moved in to where the mass is negligible, for a formula that fails far out."""
        found = getattr(self._whole, "_description", None)
        ends = found.short_tail(self._low, self._high) if isinstance(found, SciPyDistribution) else None
        return ends and self._whole._cut(*ends)

    def _twin(self) -> Truncated:
        twin = self._sharing_set_up()
        twin._draw_from(self._part._twin())
        return twin

    @property
    def _description(self) -> Sampler:
        return self._part

    def _cut(self, low: float, high: float) -> Cut | None:
        """Truncate again, for a `Truncated` of this sampler or of a mixture that contains it."""
        own = self._found
        if own is None:
            raise ValueError("its distribution is known only by its draws")
        found = self._whole._cut(max(low, self._low), min(high, self._high))
        return found and Cut(found.sampler, lambda: found.log_mass() - own.log_mass())

    def _fill_without_plan(self, source: Source, out: NDArray[Any]) -> None:
        self._part._fill(source, out)

    def _limits(self) -> tuple[Any, Any]:
        return limits_between(self._whole, self._parameters)

    def _inner(self) -> list[Sampler]:
        return [self._part]

    def _single(self) -> Callable[[Source], Any] | None:
        return self._part._single() if self._part._dtype == self._dtype else super()._single()

    def _number_plan(self) -> Plan | None:
        plan = self._part._number_plan()
        return plan.then(kernels.TO_FLOAT) if plan and plan.dtype.kind == "i" and self._dtype.kind == "f" else plan

"""R's generators."""

from __future__ import annotations

import functools
import math
from fractions import Fraction
from itertools import accumulate
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Seed, Shape, Size
from lcgrand._core.plan import UNIFORM, Plan
from lcgrand._core.stepper import Stepper
from lcgrand.classic import _kernels as kernels
from lcgrand.classic import _r_vectors, _r_weights
from lcgrand.classic._classic import Classic, P
from lcgrand.classic._recurrences import MRG_M2, MRG_SCALE, MrgRecurrence
from lcgrand.classic._simulation import MRG32k3a, WichmannHill, wichmann_hill_state
from lcgrand.engines._recurrences import LcgRecurrence, Recurrence, State, TwisterRecurrence
from lcgrand.engines._recurrences.base import unwrapped

_SAMPLE_KINDS = ("Rejection", "Rounding")
_KINDS: dict[str, Recurrence] = {
    "Mersenne-Twister": TwisterRecurrence(),
    "Wichmann-Hill": WichmannHill._default_recurrence,
    "L'Ecuyer-CMRG": MRG32k3a._default_recurrence,
}

_SCRAMBLING_STEPS = 50  # the steps of an LCG that set.seed discards before it fills the state
_LEAST_UNIFORM = 0.5 * 2.328306437080797e-10  # R returns this, half of 1 / (2**32 - 1), in place of a uniform of 0
_LARGEST_POPULATION = 4_500_000_000_000_000  # R's own limit on the n of sample()
_LARGEST_POOL = 10**7  # above this n, R samples up to half of the items by rejecting repeats


@functools.cache
def _exponential_plan() -> Plan:
    """Return the plan for rexp. Its table, the partial sums of log(2)**k / k!, is computed in exact fractions."""
    log_2 = sum(Fraction(1, k * 2**k) for k in range(1, 100))
    sums = accumulate(log_2**k / math.factorial(k) for k in range(1, 17))
    return kernels.r_exp(np.array([float(total) for total in sums]))


class R(Classic):
    """R's ``set.seed(seed, kind, sample.kind)``, with ``runif``, ``rnorm``, ``rexp`` and ``sample``.

    The parameters of ``runif``, ``rnorm`` and ``rexp`` may be vectors, which are recycled to the length of the output
    as in R.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The argument of ``set.seed``, from -(2**31 - 1) to 2**31 - 1. For other kinds of seed, see `Classic`.
    kind : {"Mersenne-Twister", "Wichmann-Hill", "L'Ecuyer-CMRG"}, optional
        The uniform generator. The default is the twister, which does not support ``advance`` or ``jumped``.
    sample_kind : {"Rejection", "Rounding"}
        The method of `sample`. "Rejection" is R's default from version 3.6. "Rounding" is the earlier method, which is
        not quite uniform.

    Raises
    ------
    TypeError
        If `seed` has the wrong type.
    ValueError
        If `seed` is out of range, or `kind` or `sample_kind` is unknown.

    Examples
    --------
    >>> from lcgrand.classic import R
    >>> R(123).rnorm(2).round(12).tolist()
    [-0.560475646552, -0.230177489483]
    >>> R(123).sample(10).tolist()
    [3, 10, 2, 8, 6, 9, 1, 7, 5, 4]
    """

    _default_recurrence = _KINDS["Mersenne-Twister"]
    _system, _period = "R's set.seed", "2**19937 - 1"
    _verdict = "Sound for simulation, though it fails tests of linear complexity, and its uniforms have only 32 bits."
    _seeds = (-P, P)
    # Only an instance with sample_kind="Rounding" sets this attribute. Its copies and spawned children inherit it.
    _rounding = False

    def __init__(self, seed: Seed = None, kind: str | None = None, *, sample_kind: str = "Rejection") -> None:
        rounding = arguments.one_of("sample_kind", sample_kind, _SAMPLE_KINDS) == "Rounding"
        self._begin_natively(seed, None if kind is None else _KINDS[arguments.one_of("kind", kind, _KINDS)])
        if rounding:
            self._rounding = True

    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        seed %= 2**32
        if isinstance(recurrence, LcgRecurrence):
            return wichmann_hill_state(kernels.r_scrambled(seed, _SCRAMBLING_STEPS, 3).tolist())
        if isinstance(recurrence, MrgRecurrence):
            # R skips any word that is not below the second modulus. Fewer than 1 in 100,000 are skipped, so this loop
            # almost always runs once.
            words: list[int] = []
            count = 0
            while len(words) < 6:
                count += 6 - len(words)
                words = [word for word in kernels.r_scrambled(seed, _SCRAMBLING_STEPS, count).tolist() if word < MRG_M2]
            return {"x": words[:3], "y": words[3:]}
        # R fills 625 words, and then overwrites the first with the twister's position.
        return {"key": kernels.r_scrambled(seed, _SCRAMBLING_STEPS + 1, 624), "pos": 624}

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        if recurrence == self._default_recurrence:
            kernels.use_scaled_field(stepper, 2.0**-32, least=_LEAST_UNIFORM)
            kernels.use_good_bits(stepper, 32)
        elif recurrence == WichmannHill._default_recurrence:
            kernels.use_wichmann_hill_doubles(stepper)
        else:
            kernels.use_scaled_field(stepper, MRG_SCALE)

    def _header(self) -> dict[str, Any]:
        return super()._header() | ({"sample_kind": "Rounding"} if self._rounding else {})

    def _load(self, value: dict[str, Any]) -> None:
        if isinstance(value, dict):
            given, own = unwrapped(value.get("sample_kind", "Rejection")), _SAMPLE_KINDS[self._rounding]
            if not isinstance(given, str) or given != own:
                raise ValueError(f"state must be for an R with sample_kind={own!r}, like this one, not {given!r}")
        super()._load(value)

    def __repr__(self) -> str:
        kind = next(kind for kind, recurrence in _KINDS.items() if recurrence == self._recurrence)
        return f"<{type(self).__name__}: {kind}{', Rounding' * self._rounding}>"

    @overload
    def runif(self, n: None = None, min: ArrayLike = 0.0, max: ArrayLike = 1.0) -> float: ...
    @overload
    def runif(self, n: Shape, min: ArrayLike = 0.0, max: ArrayLike = 1.0) -> NDArray[np.float64]: ...
    def runif(self, n: Size = None, min: ArrayLike = 0.0, max: ArrayLike = 1.0) -> float | NDArray[np.float64]:
        """Draw uniform floats as ``runif(n, min, max)`` does.

        **A sequence for `n` is a NumPy shape**, whereas R would use its length.

        Parameters
        ----------
        n : int or tuple of ints, optional
            The output shape. By default one value is returned.
        min, max : float or 1-D array_like
            The lower and upper limits. Where they are equal, no random number is consumed.

        Returns
        -------
        float or ndarray of float64
            Values between `min` and `max`.

        Raises
        ------
        TypeError
            If an argument has the wrong type, or a parameter is a vector and `n` is not given.
        ValueError
            If a limit is an empty vector, a limit or ``max - min`` is not finite, `max` is less than `min`, or `n` is
            negative.
        """
        low, high = _r_vectors.recycled("min", min, n), _r_vectors.recycled("max", max, n)
        return _r_vectors.scaled(self, UNIFORM, low, _r_vectors.non_negative("max - min", _r_vectors.gap(low, high)), n)

    @overload
    def rnorm(self, n: None = None, mean: ArrayLike = 0.0, sd: ArrayLike = 1.0) -> float: ...
    @overload
    def rnorm(self, n: Shape, mean: ArrayLike = 0.0, sd: ArrayLike = 1.0) -> NDArray[np.float64]: ...
    def rnorm(self, n: Size = None, mean: ArrayLike = 0.0, sd: ArrayLike = 1.0) -> float | NDArray[np.float64]:
        """Draw normals as ``rnorm(n, mean, sd)`` does with R's default method, inversion.

        **A sequence for `n` is a NumPy shape**, whereas R would use its length.

        Parameters
        ----------
        n : int or tuple of ints, optional
            The output shape. By default one value is returned.
        mean, sd : float or 1-D array_like
            The mean and the standard deviation. Where `sd` is 0, no random number is consumed.

        Returns
        -------
        float or ndarray of float64
            The normal values.

        Raises
        ------
        TypeError
            If an argument has the wrong type, or a parameter is a vector and `n` is not given.
        ValueError
            If a parameter is not finite or is an empty vector, or `sd` or `n` is negative.
        """
        shift, scale = _r_vectors.recycled("mean", mean, n), _r_vectors.recycled("sd", sd, n)
        return _r_vectors.scaled(self, kernels.R_NORMAL, shift, _r_vectors.non_negative("sd", scale), n)

    @overload
    def rexp(self, n: None = None, rate: ArrayLike = 1.0) -> float: ...
    @overload
    def rexp(self, n: Shape, rate: ArrayLike = 1.0) -> NDArray[np.float64]: ...
    def rexp(self, n: Size = None, rate: ArrayLike = 1.0) -> float | NDArray[np.float64]:
        """Draw exponentials as ``rexp(n, rate)`` does, by Ahrens and Dieter's algorithm SA (CACM 15, 1972).

        Parameters
        ----------
        n : int or tuple of ints, optional
            The output shape. By default one value is returned. A list or an array is refused, since R would use its
            length.
        rate : float or 1-D array_like
            The reciprocal of the mean. An infinite rate gives 0, and consumes no random number.

        Returns
        -------
        float or ndarray of float64
            Values with density rate * exp(-rate * x).

        Raises
        ------
        TypeError
            If an argument has the wrong type, or a parameter is a vector and `n` is not given.
        ValueError
            If `rate` is not positive, has no finite reciprocal or is an empty vector, or `n` is negative.

        Examples
        --------
        >>> from lcgrand.classic import R
        >>> R(1).rexp(3, rate=[1, 10]).round(4).tolist()
        [0.7552, 0.1182, 0.1457]
        """
        if not isinstance(n, tuple) and np.ndim(n):  # type: ignore[arg-type]
            raise TypeError("n must be an integer or a tuple; where R is given a vector, give its length")
        scale = _r_vectors.reciprocal("rate", _r_vectors.recycled("rate", rate, n, infinite=True))
        return _r_vectors.scaled(self, _exponential_plan(), 0.0, scale, n)

    def sample(
        self, n: int | ArrayLike, size: int | None = None, replace: bool = False, prob: ArrayLike | None = None
    ) -> NDArray[Any]:
        """Draw a sample as ``sample(n, size, replace, prob)`` does.

        **A sequence of one number is a population of one item**, whereas R would sample from 1 to that number.

        Parameters
        ----------
        n : int or array_like
            The population: the integers from 1 to `n`, which is at most 4.5e15; or the items of a vector.
        size : int, optional
            The number of items to draw. The default is the size of the population.
        replace : bool
            Whether an item may be drawn more than once.
        prob : 1-D array_like, optional
            A non-negative weight for each item. The weights need not sum to 1.

        Returns
        -------
        ndarray
            The items, in the order in which they were drawn.

        Raises
        ------
        TypeError
            If an argument has the wrong type.
        ValueError
            If `n` or `size` is out of range or not whole; if there are too few items of positive weight; or if `prob`
            has the wrong length, or an entry that is negative or not finite.

        Examples
        --------
        >>> from lcgrand.classic import R
        >>> R(123).sample(10, 3).tolist()
        [3, 10, 2]
        """
        replace = arguments.flag("replace", replace)
        items = np.asarray(n) if np.ndim(n) else None
        total = arguments.count("n", n, 0, _LARGEST_POPULATION) if items is None else len(items)
        wanted = total if size is None else arguments.count("size", size)
        if wanted > total and not (replace and total):
            raise ValueError(
                f"size is {wanted}, but there are {total} items to take" + " without replacement" * bool(total)
            )
        if prob is not None:
            chosen = _r_weights.sample(
                self, _r_weights.probabilities(prob, total, 0 if replace else wanted), wanted, replace, self._rounding
            )
        elif replace:
            chosen = self._run(kernels.r_sample(total, replace=True, rounding=self._rounding), wanted)
        elif total > _LARGEST_POOL and wanted <= total / 2:
            chosen = self._distinct_indices(total, wanted)
        else:
            chosen = self._run(kernels.r_sample(total, replace=False, rounding=self._rounding), wanted)
        return chosen + 1 if items is None else items[chosen]

    def _distinct_indices(self, total: int, wanted: int) -> NDArray[np.int64]:
        """Sample without replacement as R does for a large population: draw with replacement, and skip repeats."""
        chosen, indices = np.empty(0, np.int64), kernels.r_sample(total, replace=True, rounding=self._rounding)
        while len(chosen) < wanted:
            chosen = np.concatenate([chosen, self._run(indices, wanted - len(chosen))])
            chosen = chosen[np.sort(np.unique(chosen, return_index=True)[1])]
        return chosen

"""Finite and continuous mixtures."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.plan import Plan
from lcgrand._core.source import Source
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._callables import is_scipy_distribution
from lcgrand.samplers._discrete import Discrete
from lcgrand.samplers._distribution import Cut, unfolded
from lcgrand.samplers._floats import first_true
from lcgrand.samplers._inversion import Inversion
from lcgrand.samplers._parameters import read_only
from lcgrand.samplers._sampler import Floats, Sampler, probe_source, warn_of_unused_rng

_CONDITIONALS = 400  # the number of conditional distributions that are averaged to estimate a compound's cdf


def _counts(name: str, x: Floats) -> Floats:
    """Check that the quantiles of an integer distribution fit an int64."""
    if not abs(x).max() < 2.0**63:
        raise ValueError(
            f"{name} gave {abs(x).max():.3g}, which is beyond an int64. Give it as Inversion(dist) for floats"
        )
    return x


def as_sampler(name: str, value: Any, make: Callable[[Any], Inversion] = Inversion) -> Sampler:
    """Return an lcgrand sampler unchanged, or wrap a SciPy distribution in an `Inversion`."""
    if isinstance(value, Sampler):
        return value
    if not is_scipy_distribution(value):
        raise TypeError(f"{name} must be an lcgrand sampler or a SciPy distribution, not {type(value).__name__}")
    try:
        sampler = make(value)
    except ValueError as error:
        raise ValueError(str(error).replace("dist", name, 1)) from None
    if sampler._description.is_whole:
        sampler._dtype, sampler._finish = np.dtype(np.int64), lambda u: _counts(name, sampler._values(u))
    return sampler


def own_part(name: str, value: Any, make: Callable[[Any], Inversion] = Inversion) -> tuple[Sampler, Any]:
    """Return a private sampler for `value`, to be part of another sampler, and the argument to store for pickles."""
    part = value._twin() if isinstance(value, Sampler) else as_sampler(name, value, make)
    return part, part if isinstance(value, Sampler) else value


def _one(sampler: Sampler, source: Source) -> NDArray[Any]:
    out = np.empty((1, *sampler._shape), sampler._dtype)
    sampler._fill(source, out)
    return out


class Mixture(Sampler):
    """A finite mixture: pick a component with probability proportional to its weight, then draw from it.

    The loop is compiled, unless a component needs Python for its draws, as a compound does, or a `Rejection` or a
    `Density` of a Python function.

    Parameters
    ----------
    components : list of samplers or SciPy distributions
        The components, whose draws must all have the same shape. Only their distributions are used: the random numbers
        come from `rng`.
    weights : array of floats
        One weight for each component. They need not sum to 1.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `weights` has the wrong length or is not finite and non-negative with a positive sum, if the components'
        shapes differ, or if a SciPy distribution has invalid parameters.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter II, section 4.

    Examples
    --------
    >>> from lcgrand.samplers import Gamma, Mixture, Normal, Poisson
    >>> print(f"{Mixture([Normal(0, 1), Normal(10, 2)], [3, 1], rng=1).sample(100_000).mean():.1f}")
    2.5
    >>> Mixture.compound(Gamma(5, 2), lambda y: Poisson(y), rng=1).sample(3).dtype
    dtype('int64')
    """

    components, weights = read_only(2)

    def __init__(self, components: Iterable[Any], weights: ArrayLike, *, rng: Rng = None) -> None:
        if not isinstance(components, Iterable):
            raise TypeError(f"components must be a list of samplers, not {type(components).__name__}")
        components = list(components)
        made = [own_part(f"components[{i}]", part) for i, part in enumerate(components)]
        self._parts: list[Any] = [part for part, _ in made]
        self._weights = arguments.weights("weights", weights)
        if len(self._weights) != len(self._parts):
            raise ValueError(f"weights has {len(self._weights)} entries, but components has {len(self._parts)}")
        if len({part._shape for part in self._parts}) > 1:
            raise ValueError("components must all draw the same shape")
        warn_of_unused_rng(rng, components=components)
        super().__init__(rng, components=[given for _, given in made], weights=self._weights)
        self._chooser: Discrete = Discrete(self._weights, method="guide")
        dtypes = {part._dtype for part in self._parts}
        numeric = all(dtype.kind in "biufc" for dtype in dtypes)
        alike = numeric or len({dtype.kind for dtype in dtypes}) == 1
        self._shape, self._dtype = self._parts[0]._shape, np.result_type(*dtypes) if alike else np.dtype(object)
        if all(part._plan is not None for part in self._parts) and len({part._raw_shape for part in self._parts}) == 1:
            self._compile()

    def _twin(self) -> Mixture:
        twin = self._sharing_set_up()
        twin._parts = [part._twin() for part in self._parts]
        vars(twin).pop("_whole_plan", None)
        if self._plan is not None:
            twin._compile()
        return twin

    def _compile(self) -> None:
        """Combine the components' plans into one.

        If their raw draws still need converting, each is labelled with its component's index for
        `_finish_by_component`.
        """
        chooser = self._chooser._indices
        plans: list[Any] = [part._plan for part in self._parts]
        if all(part._finish is None and part._dtype == self._dtype for part in self._parts):
            self._use(kernels.mixture(chooser, plans, self._dtype, labelled=False), self._shape)
        else:
            self._plan = kernels.mixture(chooser, plans, np.int64, labelled=True)
            self._raw_dtype, self._raw_shape = self._plan.dtype, (1 + math.prod(self._parts[0]._raw_shape),)
            self._finish = self._finish_by_component

    def _finish_by_component(self, rows: NDArray[np.int64]) -> NDArray[Any]:
        values = np.empty((len(rows), *self._shape), self._dtype)
        for chosen in np.unique(rows[:, 0]):
            part, mine = self._parts[chosen], rows[:, 0] == chosen
            raw = np.ascontiguousarray(rows[mine, 1:]).view(part._raw_dtype).reshape(-1, *part._raw_shape)
            values[mine] = raw if part._finish is None else part._finish(raw)
        return values

    @cached_property
    def _whole_plan(self) -> Plan | None:
        """A plan for the finished numbers, if every part has one."""
        wide = np.dtype(np.float64 if self._dtype.kind == "f" else np.int64)
        plans = [part._number_plan() for part in self._parts]
        if None in plans or not self._draws_numbers or any(part._dtype == np.uint64 for part in self._parts):
            return None
        plans = [plan if plan.dtype == wide else plan.then(kernels.TO_FLOAT) for plan in plans]
        # Parts that cannot share one block read the stream as they would in a call each. Seeded streams depend on it.
        return kernels.mixture(self._chooser._indices, plans, wide, labelled=False, separate=self._plan is None)

    def _number_plan(self) -> Plan | None:
        return self._whole_plan

    def _fill_without_plan(self, source: Source, out: NDArray[Any]) -> None:
        if self._whole_plan is not None and self._whole_plan.dtype == out.dtype:
            self._whole_plan.fill(source, out)
            return
        for i in range(len(out)):
            out[i : i + 1] = _one(self._parts[_one(self._chooser, source)[0]], source)

    @staticmethod
    def compound(mixing: Any, conditional: Callable[[Any], Any], *, rng: Rng = None) -> Sampler:
        """Make a sampler of a compound distribution: draw Y from `mixing`, then X from ``conditional(Y)``.

        Every draw constructs a sampler, which takes about 100 microseconds for one that builds a table. Arrays of
        parameters are far quicker, as in ``Poisson(mixing.sample(n)).sample()``. `conditional` is also called 16 times
        during set-up, to learn the dtype and shape of X.

        Parameters
        ----------
        mixing : sampler or SciPy distribution
            The distribution of Y.
        conditional : callable
            Takes a value of Y, and returns the distribution of X as a sampler or a SciPy distribution.
        rng : seed, BitGenerator, Generator or RandomState, optional
            The source of random numbers; see `Sampler`.

        Returns
        -------
        Sampler
            The sampler of X.

        Raises
        ------
        TypeError
            If `conditional` is not callable, or if `mixing` or a result of `conditional` is not a sampler or a SciPy
            distribution.
        ValueError
            If a SciPy distribution has invalid parameters.

        Examples
        --------
        >>> from lcgrand.samplers import Gamma, Mixture, Poisson
        >>> print(f"{Mixture.compound(Gamma(5, 2), Poisson, rng=1).sample(2000).mean():.0f}")
        10
        """
        return Compound(mixing, conditional, rng=rng)

    def _inner(self) -> list[Sampler]:
        return self._parts

    def _limits(self) -> tuple[Any, Any]:
        lows, highs = zip(*(part._limits() for part in self._parts))
        return min(map(np.min, lows)), max(map(np.max, highs))

    @property
    def _support(self) -> tuple[float, float] | None:
        supports: list[Any] = [getattr(part, "_support", None) for part in self._parts]
        return None if None in supports else (min(low for low, _ in supports), max(high for _, high in supports))

    def _pdf(self, x: Floats) -> Floats:
        total = np.zeros_like(x)
        for part, share in zip(self._parts, self._chooser._probabilities):
            inside = (x >= part._support[0]) & (x <= part._support[1]) & (share > 0)
            total[inside] += share * part._pdf(x[inside])
        return total

    def _possible(self) -> list[tuple[Sampler, float]]:
        return [(part, share) for part, share in zip(self._parts, self._chooser._probabilities) if share]

    def _tails(self, x: Floats) -> Floats:
        return np.sum([share * part._tails(x) for part, share in self._possible()], axis=0)

    def _ends(self) -> tuple[float, float]:
        lows, highs = zip(*(part._ends() for part, _ in self._possible()))
        return min(lows), max(highs)

    def _quantile(self, t: Floats) -> Floats:
        """Bisect the cdf, between the least and the greatest of the components' quantiles."""
        u, each = unfolded(t).ravel(), np.array([part._quantile(t.ravel()) for part, _ in self._possible()])

        def reached(x: Floats) -> NDArray[np.bool_]:
            below, above = self._tails(x.ravel()).reshape(2, *x.shape)
            return np.where(u <= 0.5, below >= u, above <= 1 - u)

        # A call of a cdf costs as much as hundreds of its values, so a few quantiles are bisected six steps at a time.
        ahead = 6 if len(u) <= 8 and not self._has_slow_cdf else 0
        return first_true(reached, np.nextafter(each.min(axis=0), -np.inf), each.max(axis=0), ahead)[1].reshape(t.shape)

    @property
    def _has_slow_cdf(self) -> bool:
        return any(part._has_slow_cdf for part in self._parts)

    def _cut(self, low: float, high: float) -> Cut | None:
        cuts = [(found, share) for part, share in self._possible() if (found := part._cut(low, high))]
        if not cuts:
            return None
        logs = np.array([found.log_mass() + math.log(share) for found, share in cuts])
        mixture = Mixture([found.sampler for found, _ in cuts], np.exp(logs - logs.max()))
        return Cut(mixture, lambda: float(np.logaddexp.reduce(logs)))


class Compound(Sampler):
    """The sampler from `Mixture.compound`. Pickles refer to this class by name, so it must not be renamed or moved."""

    mixing, conditional = read_only(2)

    def __init__(self, mixing: Any, conditional: Callable[[Any], Any], *, rng: Rng = None) -> None:
        warn_of_unused_rng(rng, mixing=mixing)
        (self._mixing, mixing), self._conditional = own_part("mixing", mixing), conditional
        if not callable(conditional):
            raise TypeError(f"conditional must be callable, not {type(conditional).__name__}")
        super().__init__(rng, mixing=mixing, conditional=conditional)
        source, trial = probe_source(), own_part("mixing", mixing)[0]
        examples = [self._given(_one(trial, source)[0]) for _ in range(16)]
        self._shape, self._dtype = examples[0]._shape, np.result_type(*{given._dtype for given in examples})

    def _given(self, y: Any) -> Sampler:
        return as_sampler("the result of conditional", self._conditional(y))

    def _fill_without_plan(self, source: Source, out: NDArray[Any]) -> None:
        for i in range(len(out)):
            given = self._given(_one(self._mixing, source)[0])
            if given._shape != self._shape or not np.can_cast(given._dtype, self._dtype):
                raise TypeError(
                    f"conditional must always give {self._dtype} draws of shape {self._shape}, not {given!r}"
                )
            # `conditional` may return a sampler that it keeps. A twin leaves that one's cached normal and buffers
            # alone.
            out[i : i + 1] = _one(given if given._stateless else given._twin(), source)

    def _inner(self) -> list[Sampler]:
        return [self._mixing]

    def _twin(self) -> Compound:
        twin = self._sharing_set_up()
        twin._mixing = self._mixing._twin()
        return twin

    def _tails(self, x: Floats) -> Floats:
        """An approximation, for plots only: the mean over evenly spaced quantiles of the mixing distribution."""
        # Estimate each quantile as the median of 101 consecutive values in a sorted sample.
        y = np.empty((_CONDITIONALS * 101, *self._mixing._shape), self._mixing._dtype)
        self._mixing._twin()._fill(probe_source(), y)
        y = np.sort(y) if self._mixing._draws_numbers else y
        return np.mean([self._given(each)._tails(x) for each in y[50::101]], axis=0)

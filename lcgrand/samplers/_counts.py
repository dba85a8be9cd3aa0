"""Distributions of counts."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._calls import Caller
from lcgrand.samplers._discrete import inversion_plan, normalised
from lcgrand.samplers._distribution import Distribution
from lcgrand.samplers._parameters import broadcast_shape, checked, number_or_array, read_only
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._sampler import Floats, Sampler, unless_default
from lcgrand.samplers._scipy import Named

_TABLE_VARIANCE = 1e5  # above this variance, a table would be slow to build and too big for the cache
_NEEDS_A_TABLE = "method='inversion' needs a table for each n and p, so they cannot vary; use method='auto'"


@quietly
def _window(
    mode: int, variance: float, last: float, ratio: Callable[[Floats], Floats], tail: int = 40
) -> tuple[Floats, int]:
    """Tabulate the probabilities around the mode, given ratio(k) = P(k) / P(k - 1). Return them and the first count.

    The table reaches ten standard deviations plus `tail` counts to each side of the mode, within [0, last]. That leaves
    out under 1e-22 of the mass.
    """
    reach = int(10 * math.sqrt(variance)) + tail
    first = max(mode - reach, 0)
    above = np.cumprod(ratio(np.arange(mode + 1, min(mode + reach, last) + 1, dtype=float)))
    below = np.cumprod(1 / ratio(np.arange(mode, first, -1, dtype=float)))
    return normalised(np.concatenate([below[::-1], [1.0], above])), first


class _Count(Named, Sampler[int, np.int64]):
    _stateless = True

    def _for_quantiles(self) -> Distribution:
        """SciPy's quantiles of a count with only one possible value include values that cannot occur.

        `_description` stays SciPy's, because the seeded streams of `Truncated` depend on it.
        """
        certain = self._parameters.get("lam") == 0 or self._parameters.get("p") in (0, 1)
        return self._constant() if certain else self._description

    def _quantile(self, t: Floats) -> Floats:
        return self._for_quantiles()._quantile(t)

    def _quantile_map(self) -> None:
        return None  # SciPy finds these quantiles in Python

    def _ends(self) -> tuple[float, float]:
        return self._for_quantiles()._ends()


class Poisson(_Count):
    """The Poisson distribution, with ``P(k) = lam**k * exp(-lam) / k!`` for k = 0, 1, 2, ...

    Parameters
    ----------
    lam : float or array of floats, optional
        The mean, from 0 to 10**18.
    method : str, optional
        One of these. The first is the fastest, and the others are for study.

        - ``auto`` inverts a table of the cdf up to a mean of 10**5, and uses Hormann's transformed rejection above.
          For an array of means, or a mean for one call, it has no table, and searches upward from 0 if that is short.
        - ``sequential`` searches the cdf upward from 0 (lam <= 700).
        - ``mode`` searches outward from the mode (lam <= 10**10).
        - ``exponential`` counts the arrivals of a Poisson process, whose gaps are -ln U (lam <= 10**7).
        - ``gamma`` skips many arrivals at once with a gamma draw, recursively (Ahrens and Dieter).
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `lam` is out of range for the method, or `method` is unknown.

    References
    ----------
    W. Hormann, Insurance: Mathematics and Economics 12 (1993); J. H. Ahrens and U. Dieter, Computing 12 (1974).

    Examples
    --------
    >>> from lcgrand.samplers import Poisson
    >>> x = Poisson(100, rng=1).sample(1_000_000)
    >>> print(f"{x.mean():.0f} {x.var():.0f}")
    100 100
    """

    lam, method = read_only(2)

    def __init__(self, lam: ArrayLike = 1.0, method: str = "auto", *, rng: Rng = None) -> None:
        form = kernels.POISSON[arguments.one_of("method", method, kernels.POISSON)]
        (mean,) = checked(form, lam=lam).values()
        super().__init__(rng, lam=mean, method=method)
        self._use_form(form)
        if method == "auto" and not self._grid and mean <= _TABLE_VARIANCE:
            self._use(inversion_plan(*_window(int(mean), mean, math.inf, lambda k: mean / k), lazy=True))

    def _in_scipy(self) -> tuple[Any, ...]:
        return "poisson", self._parameters["lam"]


class Binomial(_Count):
    """The binomial distribution: the number of successes in `n` independent trials.

    The probabilities are ``P(k) = C(n, k) * p**k * (1 - p)**(n - k)`` for k = 0, 1, ..., n.

    Parameters
    ----------
    n : int or array of ints
        The number of trials, from 0 to 10**18.
    p : float or array of floats
        The probability that a trial succeeds.
    method : str, optional
        One of these.

        - ``auto`` is the fastest. It inverts a table of the cdf up to a variance of 10**5, and uses Hormann's
          transformed rejection above. For arrays of parameters, or parameters for one call, it has no table, and
          searches from the nearer end if that is short.
        - ``inversion`` gives the first k with U < P(X <= k). It needs fixed numbers, and a variance of at most 10**5.
        - ``beta`` halves the trials recursively with beta draws (Knuth), and is for study.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `n` is out of range or not whole, `p` is not in [0, 1], `method` is unknown, or the variance is too large for
        ``inversion``.

    References
    ----------
    W. Hormann, J. Statistical Computation and Simulation 46 (1993); D. E. Knuth, The Art of Computer Programming 2,
    section 3.4.1.

    Examples
    --------
    >>> from lcgrand.samplers import Binomial
    >>> print(f"{Binomial(25, 0.2, rng=1).sample(100_000).mean():.1f}")
    5.0
    """

    n, p, method = read_only(3)

    def __init__(self, n: ArrayLike, p: ArrayLike, method: str = "auto", *, rng: Rng = None) -> None:
        by_betas = arguments.one_of("method", method, ("auto", "inversion", "beta")) == "beta"
        form = kernels.BINOMIAL_BY_BETAS if by_betas else kernels.BINOMIAL
        given = checked(form, n=n, p=p)
        super().__init__(rng, **given, method=method)
        self._use_form(form)
        if self._grid and method == "inversion":
            raise ValueError(_NEEDS_A_TABLE)
        if not self._grid and not (by_betas and given["n"]):
            self._tabulate(given["n"], given["p"], method)

    def _tabulate(self, n: int, p: float, method: str) -> None:
        variance, rarer = n * p * (1 - p), min(p, 1 - p)
        if method == "inversion":
            self._form = None
            if variance > _TABLE_VARIANCE:
                raise ValueError(f"method='inversion' needs n*p*(1 - p) <= 1e5, not {variance:g}; use method='auto'")
        if variance <= _TABLE_VARIANCE:
            masses, first = _window(int((n + 1) * rarer), variance, n, lambda k: (n - k + 1) / k * rarer / (1 - rarer))
            if p > 0.5:  # The table was built for the failures, whose counts are small enough to be exact as floats.
                masses, first = masses[::-1], n - first - len(masses) + 1
            self._use(inversion_plan(masses, first, lazy=method == "auto"))

    def _merged(self, overrides: dict[str, Any]) -> dict[str, Any]:
        merged = super()._merged(overrides)
        if merged["method"] == "inversion" and overrides.keys() & {"n", "p"}:
            raise ValueError(_NEEDS_A_TABLE)
        return merged

    def _in_scipy(self) -> tuple[Any, ...]:
        return "binom", self._parameters["n"], self._parameters["p"]


class Geometric(_Count):
    """The geometric distribution: the number of trials up to and including the first success.

    The probabilities are ``P(k) = (1 - p)**(k - 1) * p`` for k = 1, 2, ... Draws are made by inversion.

    Parameters
    ----------
    p : float or array of floats
        The probability that a trial succeeds. Below 1e-9 a draw takes two uniforms, since one has too few bits to reach
        every count.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `p` is not between 1e-17 and 1. A smaller `p` could give counts that do not fit an int64.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter X.

    Examples
    --------
    >>> from lcgrand.samplers import Geometric
    >>> x = Geometric(0.25, rng=1).sample(100_000)
    >>> print(x.min(), f"{x.mean():.1f}")
    1 4.0
    """

    (p,) = read_only(1)

    def __init__(self, p: ArrayLike, *, rng: Rng = None) -> None:
        super().__init__(rng, **checked(kernels.GEOMETRIC, p=p))
        self._use_form(kernels.GEOMETRIC)

    def _in_scipy(self) -> tuple[Any, ...]:
        return "geom", self._parameters["p"]


class NegativeBinomial(_Count):
    """The negative binomial distribution: the number of failures before the `n`-th success.

    The probabilities are ``P(k) = gamma(k + n) / (k! * gamma(n)) * p**n * (1 - p)**k`` for k = 0, 1, 2, ...

    Parameters
    ----------
    n : float or array of floats
        The number of successes, which is positive but need not be whole.
    p : float or array of floats
        The probability that a trial succeeds, in (0, 1].
    method : {"mixture", "table"}, optional
        ``mixture`` draws a Poisson whose mean is a gamma with shape `n` and scale (1 - p) / p. ``table`` inverts the
        cdf, and is many times faster, but needs p >= 1e-4 and a variance of at most 10**9. Parameters for one call are
        drawn by ``mixture``, and so are arrays of them, except that a small mean is found by a search from 0.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `n` or `p` is out of range for the method, the counts might not fit an int64, or `method` is unknown.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter X.

    Examples
    --------
    >>> from lcgrand.samplers import NegativeBinomial
    >>> print(f"{NegativeBinomial(3, 0.5, rng=1).sample(100_000).mean():.1f}")
    3.0
    """

    n, p, method = read_only(3)

    def __init__(self, n: ArrayLike, p: ArrayLike, method: str = "mixture", *, rng: Rng = None) -> None:
        given = checked(kernels.NEGATIVE_BINOMIAL, n=n, p=p)
        arguments.one_of("method", method, ("mixture", "table"))
        super().__init__(rng, **given, **unless_default("method", method, "mixture"))
        self._use_form(kernels.NEGATIVE_BINOMIAL)
        if method == "table" and not self._grid:
            self._tabulate(*given.values())

    def _tabulate(self, n: float, p: float) -> None:
        scale = (1 - p) / p
        variance = n * scale / p
        if p < 1e-4 or variance > 1e9:
            raise ValueError(
                f"method='table' needs p >= 1e-4 and n*(1 - p)/p**2 <= 1e9, not {p:g} and {variance:g}; use "
                "method='mixture'"
            )
        # Far into the tail each count is 1 - p times as likely as the last, so 60 / p more counts reduce the
        # probability by a factor of about e**60.
        mode, tail = int(max(n - 1, 0) * scale), int(60 / p)
        window = _window(mode, variance, math.inf, lambda k: (k - 1 + n) / k * (1 - p), tail)
        self._use(inversion_plan(*window, lazy=True))

    def _merged(self, overrides: dict[str, Any]) -> dict[str, Any]:
        return super()._merged({"method": "mixture"} | overrides)

    def _in_scipy(self) -> tuple[Any, ...]:
        return "nbinom", self._parameters["n"], self._parameters["p"]


class Multinomial(Sampler[NDArray[np.int64], np.int64]):
    """The multinomial distribution: how often each outcome occurs in `n` independent trials.

    With `p` scaled to sum to 1, the counts x have probability ``n! * prod(p[i]**x[i] / x[i]!)``. Each count is drawn as
    a binomial, conditional on the earlier ones. One draw has the shape of `p`.

    Parameters
    ----------
    n : int or array of ints
        The number of trials, from 0 to 10**18.
    p : array of floats
        The weights of the outcomes, which need not sum to 1. They lie along the last axis, and any other axes broadcast
        with `n`.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `n` is out of range or not whole, or `p` is not a vector of finite, non-negative weights with a positive sum.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter XI.

    Examples
    --------
    >>> from lcgrand.samplers import Multinomial
    >>> Multinomial(60, [1, 2, 3], rng=1).sample(100_000).mean(axis=0).round().tolist()
    [10.0, 20.0, 30.0]
    """

    _stateless = True
    _axes: ClassVar[dict[str, int]] = {"p": 1}
    n, p = read_only(2)

    @quietly
    def __init__(self, n: ArrayLike, p: ArrayLike, *, rng: Rng = None) -> None:
        trials, weights = number_or_array(kernels.BINOMIAL.parameters[0], n), arguments.weights("p", p, rows=True)
        super().__init__(rng, n=trials, p=weights)
        self._grid = broadcast_shape({"n": np.shape(trials), "p without its last axis": weights.shape[:-1]})
        each, rows = np.empty(self._grid, np.int64), np.empty((*self._grid, weights.shape[-1]))
        each[...], rows[...] = trials, weights
        self._use(kernels.multinomial(each.ravel(), rows.reshape(-1, rows.shape[-1])), rows.shape)

    def _new_caller(self) -> Caller:
        caller = super()._new_caller()
        caller.one_with = partial(kernels.one_multinomial, self._parameters)
        return caller

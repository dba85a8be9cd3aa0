"""Order statistics, without drawing or sorting the whole sample."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, partial
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Item, One, Rng
from lcgrand._core.extras import require
from lcgrand._core.source import Source
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._closed_form import Uniform
from lcgrand.samplers._density import Piece
from lcgrand.samplers._discrete import Table
from lcgrand.samplers._distribution import Cut, Described
from lcgrand.samplers._inversion import with_quantile
from lcgrand.samplers._parameters import read_only
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._sampler import Floats, Sampler, in_batches, warn_of_unused_rng
from lcgrand.samplers._scipy import Named, SciPyDistribution, log_beta

_MOST_SPACINGS = 10**7  # the most terms in one draw by method="spacings", which bounds its time
_LONG_ROW = 2**22  # a longer SortedSample is drawn in pieces, so that Ctrl-C can interrupt it
_LEAST_COUNT_TAIL = 1e-13  # SciPy finds an upper quantile of a count from 1 - mass, which keeps three digits of this
_LEAST_TABLE_TAIL = 1e-9  # any other sampler of integers has a cdf that is a long sum, or a numerical integral


def _parent_of(dist: Any, below: float = 1.0, above: float = 1.0) -> Sampler:
    """Check `dist`, whose quantiles will be needed in a lower and an upper tail of about these masses."""
    if dist is None:
        return Uniform()
    parent = with_quantile(dist, (below, above))
    if parent._dtype.kind == "f":
        return parent
    # A tail that is too small for the quantiles is still right if it lies within the last value.
    limits = (0.0, _LEAST_COUNT_TAIL) if isinstance(parent, Named) else (_LEAST_TABLE_TAIL, _LEAST_TABLE_TAIL)
    for side, mass, least, end in zip((1, -1), (below, above), limits, parent._ends()):
        if _values_of(parent, np.array([side * max(min(mass, 0.25), least)]))[0] != end and mass < least:
            raise ValueError(f"dist cannot resolve a tail of {mass:.1g}, since its quantiles reach only {least:g}")
    return parent


def _values_of(parent: Sampler, t: Floats) -> Floats:
    """The quantiles of folded probabilities. They are floats, so those of integers are checked to be exact."""
    if parent._dtype.kind == "f":
        return parent._quantile(t)
    x = parent._quantile(np.where(t < 0, np.minimum(t, -(2.0**-53)), t))
    if not np.all(abs(x) < 2**53):
        raise ValueError(
            f"dist must have quantiles below 2**53, which a float holds exactly, but one is {abs(x).max()}"
        )
    return x


class _Ranked(Sampler[One, Item]):
    """Draws uniform order statistics as folded probabilities, which a subclass converts in `_values`."""

    _stateless = True

    def _prepare(self, n: int, k: Any, method: str) -> int | list[int]:
        """Set up the plan for the ranks `k` out of `n`, and return `k` as a checked int or list."""
        single = np.ndim(k) == 0
        wanted = [arguments.count("k", rank, 1, n) for rank in ([k] if single else k)]
        if not wanted:
            raise ValueError("k must not be empty")
        ranks, places = np.unique(wanted, return_inverse=True)
        self._places = None if np.array_equal(ranks, wanted) else places
        gaps, count = np.diff([0, *ranks.tolist(), n + 1]).astype(np.float64), len(ranks)
        if arguments.one_of("method", method, ("beta", "spacings")) == "beta":
            plan = kernels.ranks_by_beta(gaps)
        else:
            up, down = max(wanted), n + 1 - min(wanted)
            if min(up, down) > _MOST_SPACINGS:
                raise ValueError(
                    f"method='spacings' would add {min(up, down):,} terms a draw for this k, and its limit is "
                    f"{_MOST_SPACINGS:,}; use method='beta'"
                )
            plan = kernels.ranks_by_spacings(gaps, n, min(up, down), from_top=down < up)
        self._use(plan, () if single else (count,))
        self._shape = () if single else (len(wanted),)
        self._finish = lambda t: self._values(t if self._places is None else t[:, self._places])
        return wanted[0] if single else wanted

    def _uniform_rank(self, n: int, reflected: bool = False) -> Any:
        """The beta distribution of the k-th uniform order statistic, or of 1 minus it if `reflected`."""
        shapes = float(self._parameters["k"]), float(n + 1 - self._parameters["k"])
        return require("scipy.stats", "scipy").beta(*shapes[:: -1 if reflected else 1])

    def _values(self, t: Floats) -> NDArray[Any]:
        raise NotImplementedError


class OrderStatistic(_Ranked[One, np.float64]):
    """The k-th smallest of `n` independent draws from `dist`, without making those draws.

    It draws the k-th smallest of n uniforms, which is Beta(k, n + 1 - k), and applies the quantile function of `dist`.
    Ranks at both ends are accurate for any `n`.

    Parameters
    ----------
    n : int
        The size of the sample, from 1 to 10**18.
    k : int or list of ints
        The rank, from 1 for the smallest to `n`. A list gives a joint draw of those ranks, along the last axis.
    dist : sampler of numbers, SciPy distribution or quantile function, optional
        The distribution of the sample, continuous or discrete. The default is uniform on (0, 1). The result has a
        sampler's dtype, and is otherwise a float.
    method : {"beta", "spacings"}, optional
        ``beta`` takes O(1) time for each rank. ``spacings`` sums exponential spacings from the nearer end (Renyi), up
        to 10**7 of them.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type, or `dist` is a sampler that does not draw single numbers or has no `ppf`.
    ValueError
        If `n` or `k` is out of range for the method, `method` is unknown, a quantile function decreases, or a SciPy
        distribution has invalid parameters. Also if the quantiles of `dist` are not accurate as far into a tail as
        the rank lies. A plain function gets probabilities that are rounded near 1, so a rank within ``n / 10**13`` of
        the top is refused if the rounding would show. For a `Density`, or another sampler with numerical quantiles, a
        rank within ``n / 10**9`` of either end is refused. That holds for a sampler of integers too, unless its
        value at that end has a probability above 1e-9. For a named count, such as `Poisson`, the limit is 1e-13, and is
        only at the top. The values of a sampler of integers must be below 2**53.

    References
    ----------
    A. Renyi, "On the theory of order statistics" (1953); L. Devroye, Non-Uniform Random Variate Generation (1986),
    chapter V.

    Examples
    --------
    >>> from lcgrand.samplers import Normal, OrderStatistic
    >>> print(f"{OrderStatistic(10**12, 10**12, Normal(), rng=1).sample(100_000).mean():.1f}")
    7.1
    >>> OrderStatistic(99, [25, 50, 75], rng=1).sample(100_000).mean(axis=0).round(2).tolist()
    [0.25, 0.5, 0.75]
    """

    n, k, dist, method = read_only(4)

    @overload
    def __init__(
        self: OrderStatistic[float], n: int, k: int, dist: Any = None, method: str = "beta", *, rng: Rng = None
    ) -> None: ...
    @overload
    def __init__(
        self: OrderStatistic[Floats],
        n: int,
        k: Iterable[int],
        dist: Any = None,
        method: str = "beta",
        *,
        rng: Rng = None,
    ) -> None: ...
    @overload
    def __init__(self, n: int, k: Any, dist: Any = None, method: str = "beta", *, rng: Rng = None) -> None: ...
    @quietly
    def __init__(self, n: int, k: Any, dist: Any = None, method: str = "beta", *, rng: Rng = None) -> None:
        n = arguments.count("n", n, 1, 10**18)
        k = self._prepare(n, k, method)
        ranks = [k] if isinstance(k, int) else k
        self._parent = _parent_of(dist, min(ranks) / n, (n + 1 - max(ranks)) / n)
        self._dtype = self._parent._dtype
        warn_of_unused_rng(rng, dist=dist)
        super().__init__(rng, n=n, k=k, dist=dist, method=method)
        if self._plan and not self._shape and (compiled := self._parent._quantile_map()):
            if self._dtype == np.float64:
                self._plan, self._finish = kernels.inverted(self._plan, compiled), None
            elif self._dtype == np.int64 and np.abs(self._parent._ends()).max() < 2**53:
                self._use(kernels.inverted(self._plan, compiled).then(kernels.floor_plus(0), np.int64))
                self._finish = None

    @quietly
    def _values(self, t: Floats) -> Floats:
        return _values_of(self._parent, t)

    def _limits(self) -> tuple[float, float]:
        return self._parent._limits()

    def _ends(self) -> tuple[float, float]:
        return self._parent._ends()

    def _tails(self, x: Floats) -> Floats:
        (below, above), n = self._parent._tails(x), self._parameters["n"]
        share = np.where(below < 0.5, self._uniform_rank(n).cdf(below), self._uniform_rank(n, True).sf(above))
        return np.stack([share, 1 - share])

    def _quantile(self, t: Floats) -> Floats:
        n = self._parameters["n"]
        below = SciPyDistribution(self._uniform_rank(n))._quantile(t)
        above = SciPyDistribution(self._uniform_rank(n, True))._quantile(-t)
        # Pass on whichever tail is the smaller, since its mass is the more accurate.
        return self._values(np.where(below < above, below, -above))

    def _cut(self, low: float, high: float) -> Cut | None:
        n, k, parent = self._parameters["n"], self._parameters["k"], getattr(self._parent, "_description", None)
        if not isinstance(parent, SciPyDistribution) or parent.is_discrete:
            return super()._cut(low, high)
        dist, log_above, (least, most) = parent.dist, parent.method("logsf", "logccdf"), parent._ends()

        def logpdf(x: Floats) -> Floats:
            return (
                dist.logpdf(x) + ((k - 1) * dist.logcdf(x) if k > 1 else 0) + ((n - k) * log_above(x) if k < n else 0)
            )

        found = Piece.cut(logpdf, max(low, least), min(high, most), [])
        return found and Cut(found.sampler, lambda: found.log_mass() - log_beta(k, n + 1 - k))


class BootstrapOrderStatistic(Described, _Ranked):
    """The k-th smallest value in a bootstrap resample of `data`, without resampling.

    A draw is ``sorted_data[ceil(n * U(k))]``, counting from 1, where U(k) is the k-th smallest of n uniforms. The
    result has the data's dtype.

    Parameters
    ----------
    data : array of numbers
        The n observations, in any order.
    k : int or list of ints
        The rank, from 1 for the smallest to n. A list gives a joint draw of those ranks, along the last axis.
    method : {"beta", "spacings"}, optional
        How U(k) is drawn; see `OrderStatistic`.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `data` is empty, is not a vector or contains NaN, if `k` is out of range for the method, or if `method` is
        unknown.

    References
    ----------
    B. Efron, "Bootstrap methods: another look at the jackknife", Ann. Statistics 7 (1979).

    Examples
    --------
    >>> import numpy as np
    >>> from lcgrand.samplers import BootstrapOrderStatistic
    >>> x = BootstrapOrderStatistic(np.arange(1, 1001), 950, rng=1).sample(10_000)
    >>> print(f"{np.median(x):.0f} {x.std():.0f}")
    950 7
    """

    data, k, method = read_only(3)

    def __init__(self, data: ArrayLike, k: Any, method: str = "beta", *, rng: Rng = None) -> None:
        floats = arguments.reals("data", data, ndim=1, infinite=True)
        if not floats.size:
            raise ValueError("data must not be empty")
        self._sorted = np.sort(floats if np.asarray(data).dtype == object else np.asarray(data))
        k = self._prepare(len(floats), k, method)
        super().__init__(rng, data=self._sorted, k=k, method=method)
        self._dtype = self._sorted.dtype
        if self._plan and not self._shape:
            self._use(self._plan.then(kernels.rank_among(len(floats)), np.int64))
            self._finish = None
            self._look_up_in(self._sorted)

    def _values(self, t: Floats) -> NDArray[Any]:
        return self._sorted.take(kernels.rank_among(len(self._sorted))(t).view(np.int64))

    @cached_property
    def _description(self) -> Table:
        n = len(self._sorted)
        below, above = SciPyDistribution(self._uniform_rank(n))._tails(np.arange(n + 1) / n)
        return Table(self._sorted, np.maximum(np.where(below[1:] < 0.5, np.diff(below), -np.diff(above)), 0))


class SortedSample(Sampler[Floats, np.float64]):
    """`n` independent draws from `dist` in ascending order, in O(n) time with no sort.

    Cumulative sums of exponentials, divided by their total, are sorted uniforms. The quantile function of `dist` is
    applied to those. One draw has shape (n,).

    Parameters
    ----------
    n : int
        The size of the sample, from 0 to 2**48.
    dist : sampler of numbers, SciPy distribution or quantile function, optional
        The distribution of the sample, continuous or discrete. The default is uniform on (0, 1). The result has a
        sampler's dtype, and is otherwise a float.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type, or `dist` is a sampler that does not draw single numbers or has no `ppf`.
    ValueError
        If `n` is out of range, a quantile function decreases, a SciPy distribution has invalid parameters, or the
        values of a sampler of integers reach 2**53.

    References
    ----------
    J. L. Bentley and J. B. Saxe, "Generating sorted lists of random numbers", ACM TOMS 6 (1980).

    Examples
    --------
    >>> from lcgrand.samplers import Exponential, SortedSample
    >>> x = SortedSample(1000, Exponential(), rng=1).sample()
    >>> x.shape, bool((x[1:] >= x[:-1]).all())
    ((1000,), True)
    """

    _stateless = True
    n, dist = read_only(2)

    @quietly
    def __init__(self, n: int, dist: Any = None, *, rng: Rng = None) -> None:
        n = arguments.count("n", n, 0, 2**48)
        self._parent = parent = _parent_of(dist)
        warn_of_unused_rng(rng, dist=dist)
        super().__init__(rng, n=n, dist=dist)
        self._shape = self._raw_shape = (n,)
        if 0 < n <= _LONG_ROW:
            self._use(kernels.sorted_uniforms(n), (n,))
        self._dtype = parent._dtype
        if n and dist is not None:
            compiled = parent._quantile_map() if parent._dtype.kind == "f" else None
            self._finish = partial(in_batches, compiled or quietly(partial(_values_of, parent)))

    def _limits(self) -> tuple[float, float]:
        return self._parent._limits()

    def _fill_without_plan(self, source: Source, out: NDArray[Any]) -> None:
        for row in out:
            progress = np.array([0.0, 1.0])
            for start in range(0, len(row), _LONG_ROW):
                count = min(_LONG_ROW, len(row) - start)
                plan = kernels.sorted_uniforms(count, len(row) - start - count, progress)
                plan.fill(source, row[start : start + count])

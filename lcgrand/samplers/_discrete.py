"""Distributions on a finite list of outcomes."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Item, One, Rng
from lcgrand._core.plan import Map, Plan
from lcgrand.engines._recurrences.base import list_entry
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._distribution import Cut, Described, Distribution
from lcgrand.samplers._parameters import read_only
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._race import first_to_finish
from lcgrand.samplers._sampler import Floats, Sampler

_MOST_OUTCOMES = 2**30
# A common denominator of the probabilities that people write: decimals to six places, thirds, sevenths and so on.
_DENOMINATOR = 10**6 * 9 * 7 * 11 * 13
_ROUNDING = 2.0**-49  # a scaled weight within this relative error of an integer counts as that integer


def outcomes(name: str, values: Any) -> NDArray[Any]:
    """Copy `values` into an array whose first axis runs over the outcomes."""
    try:
        array = np.array(values)
    except ValueError:  # ragged
        array = np.fromiter(values, object)
    if array.ndim == 0:
        raise TypeError(f"{name} must be a sequence, not {type(values).__name__}")
    if array.dtype.kind in "SU" and not isinstance(values, np.ndarray):
        items = np.array(values, object)
        if not all(isinstance(item, str | bytes) for item in items.flat):
            return items  # np.array would convert the numbers in a mixed list to strings
    return array


def _keys(mapping: Mapping[Any, Any]) -> NDArray[Any]:
    """The keys of a mapping, as a vector of outcomes. A tuple key stays one outcome, and does not become a row."""
    keys = outcomes("p", list(mapping))
    return keys if keys.ndim == 1 and keys.tolist() == list(mapping) else np.fromiter(mapping, object)


def normalised(weights: Floats) -> Floats:
    """Scale the weights along the last axis to sum to 1."""
    scaled = np.ldexp(weights, -np.frexp(weights.max(axis=-1, keepdims=True))[1])  # exact, and the sum cannot overflow
    return scaled / scaled.sum(axis=-1, keepdims=True)


def _running(weights: Floats, total: float = 1.0) -> Floats:
    """Cumulative sums divided by `total`, but inf from the last possible outcome on, so that every search ends."""
    cdf = np.cumsum(weights) / total
    cdf[len(cdf) - 1 - np.argmax(weights[::-1] > 0) :] = np.inf
    return cdf


@quietly
def cumulative(weights: Floats) -> Floats:
    """The cdf, rounded so that a U = x/m that equals one of its steps compares as in exact arithmetic.

    Sums of integers are exact, and a single division then rounds just as x/m does. So the weights are first scaled to
    integers, if they are all multiples of 1 / _DENOMINATOR or of the smallest weight.
    """
    for multiples in (weights, weights * _DENOMINATOR, weights / weights[weights > 0].min()):
        whole = np.rint(multiples)
        if whole.sum() <= 2**53 and np.all(abs(multiples - whole) <= _ROUNDING * whole):
            return _running(whole, whole.sum())
    return _running(normalised(weights))


def inversion_plan(weights: Floats, first: int = 0, lazy: bool = False) -> Plan:
    """A plan for inversion with a guide table, in O(1) time, of the outcomes first, first + 1, ...

    If `lazy`, the weights must sum to 1, and most draws read only 32 bits.
    """
    return kernels.guide(_running(weights) if lazy else cumulative(weights), first, lazy)


class Table(Distribution):
    """A distribution on finitely many numbers, `values`, in any order, with probabilities `p`.

    `weights` are the user's own, before normalisation, from which `cumulative` can make an exact cdf.
    """

    def __init__(self, values: NDArray[Any], p: Floats, weights: Floats | None = None) -> None:
        self.values, self.p, self._weights = values, p, p if weights is None else weights

    @cached_property
    def _order(self) -> NDArray[np.intp]:
        """The indices of the values that have a positive weight, in ascending order of value."""
        order = np.argsort(self.values, kind="stable")
        return order[self._weights[order] > 0]

    def _tails(self, x: Floats) -> Floats:
        p, at = self.p[self._order], np.searchsorted(self.values[self._order], x, "right")
        return np.stack([np.r_[0.0, np.cumsum(p)][at], np.r_[np.cumsum(p[::-1])[::-1], 0.0][at]])

    @cached_property
    def _cdf(self) -> Floats:
        return cumulative(self._weights[self._order])

    def _quantile(self, t: Floats) -> Floats:
        return self._quantile_map()(t)

    def _quantile_map(self) -> Map:
        return self._staircase

    @cached_property
    def _staircase(self) -> Map:
        return kernels.staircase(self._cdf, self.values[self._order].astype(np.float64), folded=True)

    def _ends(self) -> tuple[float, float]:
        return float(self.values[self._order[0]]), float(self.values[self._order[-1]])

    def _cut(self, low: float, high: float) -> Cut | None:
        inside = (self.values >= low) & (self.values <= high)
        return cut_from_table(self.values[inside], self.p[inside])


def cut_from_table(values: NDArray[Any], weights: Floats, log_scale: float = 0.0) -> Cut | None:
    """Make a Cut from the values inside an interval, whose probabilities are weights * exp(log_scale)."""
    if not weights.any():
        return None
    return Cut(Discrete(weights, values), lambda: math.log(weights.sum()) + log_scale)


@quietly
def _summable(name: str, value: Any) -> Floats:
    """Check the weights of a tree, which holds their sums as they are."""
    weights = arguments.weights(name, value, may_be_zero=True)
    if not weights.sum() < 1e308:
        raise ValueError(f"{name} must have a sum under 1e308 for method='tree'")
    return weights


def _warn_of_labels(p: Any) -> None:
    """Warn if `p` is a pandas Series with labels in its index, as from value_counts(), since they are ignored."""
    index = getattr(p, "index", None)
    if hasattr(index, "tolist") and index.tolist() != list(range(len(p))):  # type: ignore[union-attr]
        warnings.warn(
            "p has an index, which is ignored: the draws are the positions 0, 1, 2, ... Pass values=p.index to draw "
            "the labels, or p.to_numpy() to keep the positions",
            stacklevel=4,
        )


class Discrete(Described, Sampler[One, Item]):
    """A finite distribution, in which outcome i has probability ``p[i] / sum(p)``.

    An outcome of weight zero is never drawn. Set-up takes linear time, apart from the sort in ``sorted``. A draw reads
    one 64-bit word for ``alias``, and one uniform for the other methods.

    Parameters
    ----------
    p : array of floats, or dict
        Up to 2**30 weights, which need not sum to 1. A dict or a Counter maps each outcome to its weight.
    values : array, optional
        The outcomes, of any dtype, along the first axis. The default is 0, 1, 2, ..., with a warning if `p` is a pandas
        Series that has another index.
    method : str, optional
        One of these.

        - ``alias`` is Walker's method with Vose's set-up, and is the fastest.
        - ``guide`` is inversion in O(1) time, with Chen and Asau's guide table.
        - ``sequential`` is inversion by linear search. Like ``guide``, it gives the first i with
          ``U * sum(p) < p[0] + ... + p[i]``.
        - ``sorted`` is a linear search in order of decreasing weight.
        - ``tree`` is inversion in O(log n) time, by a tree of partial sums. Its weights can be changed by `update`, and
          may all be zero between draws.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type, or `values` is given with a dict.
    ValueError
        If `p` is not a vector of finite, non-negative weights with a positive sum, `values` has a different length, or
        `method` is unknown. A tree's weights may all be zero until it is drawn from.

    References
    ----------
    A. J. Walker, ACM TOMS 3 (1977); M. D. Vose, IEEE Trans. Software Engineering 17 (1991); H.-C. Chen and Y. Asau,
    AIIE Transactions 6 (1974).

    Examples
    --------
    >>> from lcgrand.samplers import Discrete
    >>> die = Discrete([1, 2, 3], values=["a", "b", "c"], method="sorted", rng=1)
    >>> print(f"{(die.sample(100_000) == 'c').mean():.2f} {die.expected_comparisons:.3f}")
    0.50 1.667
    >>> sorted(die.sample_without_replacement(3).tolist())
    ['a', 'b', 'c']
    """

    _stateless = True
    _tree: kernels.Tree | None = None
    p, values, method = read_only(3)

    @overload
    def __init__(
        self: Discrete[int, np.int64],
        p: Sequence[float] | NDArray[Any],
        values: None = None,
        method: str = "alias",
        *,
        rng: Rng = None,
    ) -> None: ...
    @overload
    def __init__(
        self, p: ArrayLike | Mapping[Any, float], values: Any = None, method: str = "alias", *, rng: Rng = None
    ) -> None: ...
    @quietly
    def __init__(
        self, p: ArrayLike | Mapping[Any, float], values: Any = None, method: str = "alias", *, rng: Rng = None
    ) -> None:
        if isinstance(p, Mapping):
            if values is not None:
                raise TypeError("values must not be given when p is a dict, whose keys are the values")
            values = _keys(p)
            p = list(p.values())
        self._method = arguments.one_of("method", method, ("alias", "guide", "sequential", "sorted", "tree"))
        self._weights = _summable("p", p) if method == "tree" else arguments.weights("p", p)
        if values is None:
            _warn_of_labels(p)
        if method == "tree":
            self._tree, self._stateless = kernels.Tree(self._weights), False
            self._weights = self._tree.weights  # which `update` changes in place
        k = arguments.integer("the length of p", len(self._weights), 1, _MOST_OUTCOMES)
        self._values = None if values is None else outcomes("values", values)
        if self._values is not None and len(self._values) != k:
            raise ValueError(f"values has {len(self._values)} entries, but p has {k}")
        super().__init__(rng, p=self._weights, values=self._values, method=method)
        if self._tree is not None:
            self._indices = self._tree.plan
        elif method == "alias":
            self._columns = kernels.alias_table(self._probabilities)
            self._indices = kernels.alias(self._columns)
        elif method == "guide":
            self._indices = inversion_plan(self._weights)
        else:
            cdf = cumulative(self._weights[self._order])
            self._indices = kernels.sequential(cdf, self._order, self.expected_comparisons)
        self._use(self._indices)
        if self._values is not None:
            self._look_up_in(self._values)

    def update(self, index: int, weight: float) -> None:
        """Change one weight, in O(log n) time. This needs ``method="tree"``.

        The draws afterwards are exactly those of a new sampler with the present weights, however many updates came
        before. Spawned samplers, and those that are made from this one, keep the weights that they began with.

        Parameters
        ----------
        index : int
            The position of the weight in `p`, even if there are `values`. A negative one counts from the end.
        weight : float
            The new weight, which may be zero.

        Raises
        ------
        IndexError
            If `index` is out of range.
        TypeError
            If an argument has the wrong type.
        ValueError
            If the method is not ``tree``, or `weight` is negative, not finite, or so large that the total overflows.

        Examples
        --------
        >>> from lcgrand.samplers import Discrete
        >>> rates = Discrete([1, 2, 3], method="tree", rng=1)
        >>> rates.update(0, 0), rates.update(2, 0)
        (None, None)
        >>> rates.sample(), rates.total
        (1, 2.0)
        """
        if self._tree is None:
            raise ValueError(f"update needs method='tree', and this sampler has method={self._method!r}")
        if not self._tree.update(self._source, index, weight):
            place, value = arguments.integer("index", index), arguments.non_negative("weight", weight)
            if not -len(self._weights) <= place < len(self._weights):
                raise IndexError(f"index must be less than the number of weights, {len(self._weights)}, not {place}")
            if not self._tree.update(self._source, place, value):
                raise ValueError(f"weight is too large, at {value}: the total would overflow")

    @property
    def total(self) -> float:
        """The sum of the weights. With ``method="tree"`` it is always at hand, as Gillespie's method needs."""
        return self._fixed_total if self._tree is None else self._tree.total

    @total.setter
    def total(self, value: float) -> None:
        if self._tree is not None:
            raise AttributeError("total cannot be assigned; call update to change a weight")
        self._fixed_total = value  # a subclass may keep its own attribute of this name

    @cached_property
    @quietly
    def _fixed_total(self) -> float:
        return float(self._weights.sum())

    def _kept(self) -> dict[str, Any]:
        return {} if self._tree is None else {"p": self._weights.tolist()}

    def _checked_kept(self, state: Any) -> Callable[[], None]:
        assert self._tree is not None
        return partial(self._tree.load, _summable("state's p", list_entry(state, "p", "state", len(self._weights))))

    def _merged(self, overrides: dict[str, Any]) -> dict[str, Any]:
        return super()._merged({"values": None} | overrides if isinstance(overrides.get("p"), Mapping) else overrides)

    @property
    def _probabilities(self) -> Floats:
        return normalised(self._weights)

    @property
    def _description(self) -> Table:
        return self._fixed_table if self._tree is None else self._table()

    def _table(self) -> Table:
        weights = arguments.weights("p", self._weights) if self._tree else self._weights
        return Table(np.arange(len(weights)) if self._values is None else self._values, self._probabilities, weights)

    _fixed_table = cached_property(_table)

    @cached_property
    def _order(self) -> NDArray[np.int64]:
        if self._method == "sorted":
            return np.argsort(-self._weights, kind="stable").astype(np.int64)
        return np.arange(len(self._weights), dtype=np.int64)

    @property
    @quietly
    def expected_comparisons(self) -> float:
        """The mean number of comparisons in a draw. For ``guide`` it is an upper bound."""
        k = len(self._weights)
        if self._method == "alias":
            return 1.0
        if self._method == "tree":
            return float((k - 1).bit_length())
        if self._method == "guide":
            return 1 + k / kernels.guide_cells(k)
        return float(self._probabilities[self._order] @ np.arange(1, k + 1))

    @cached_property
    def _fixed_possible(self) -> int:
        return int(np.count_nonzero(self._weights))

    def sample_without_replacement(self, k: int) -> NDArray[Item]:
        """Draw `k` different outcomes. Each is chosen, by weight, from those not yet drawn.

        Parameters
        ----------
        k : int
            The number of outcomes.

        Returns
        -------
        ndarray
            The outcomes, in the order drawn.

        Raises
        ------
        TypeError
            If `k` is not a number.
        ValueError
            If `k` is negative or not whole, or fewer than `k` outcomes have a positive weight.

        Examples
        --------
        >>> from lcgrand.samplers import Discrete
        >>> sorted(Discrete([5, 0, 1], rng=1).sample_without_replacement(2).tolist())
        [0, 2]
        """
        k = arguments.count("k", k)
        if k > (possible := self._fixed_possible if self._tree is None else np.count_nonzero(self._weights)):
            raise ValueError(f"k is {k}, but only {possible} outcomes have a positive weight")
        # Drawing with replacement and skipping repeats gives the same distribution, and costs O(k) while repeats are
        # rare.
        seen, found, wanted = np.zeros(len(self._weights), bool), [np.empty(0, np.int64)], k
        while wanted:
            draws = np.empty(wanted, np.int64)
            self._indices.fill(self._source, draws)
            found.append(kernels.first_appearances(draws, seen))
            wanted -= len(found[-1])
            # If under 1 in 8 draws was new, or after 40 rounds, finish with exponential keys, which cost one draw for
            # each outcome that is left.
            if wanted and (8 * len(found[-1]) < len(draws) or len(found) > 40):
                remaining = np.flatnonzero((self._weights > 0) & ~seen)
                found.append(remaining[first_to_finish(self._source, np.log(self._weights[remaining]), wanted)])
                break
        chosen: NDArray[Any] = np.concatenate(found)
        return chosen if self._values is None else self._values.take(chosen, axis=0)

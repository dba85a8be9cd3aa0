"""Distributions on a finite list of outcomes."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Item, One, Rng
from lcgrand._core.plan import Plan
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._distribution import Cut, Described, Distribution, unfolded
from lcgrand.samplers._race import first_to_finish
from lcgrand.samplers._sampler import Floats, Sampler

_MOST_OUTCOMES = 2**30
_DENOMINATOR = 10**6 * 9 * 7 * 11 * 13  # of the decimals and fractions that people write
_ROUNDING = 2.0**-49


def outcomes(name: str, values: Any) -> NDArray[Any]:
    """A private array of values to pick from, along its first axis."""
    try:
        array = np.array(values)
    except ValueError:  # ragged
        array = np.fromiter(values, object)
    if array.ndim == 0:
        raise TypeError(f"{name} must be a sequence, not {type(values).__name__}")
    if array.dtype.kind in "SU" and not isinstance(values, np.ndarray):
        items = np.array(values, object)
        if not all(isinstance(item, str | bytes) for item in items.flat):
            return items  # NumPy has turned the numbers among the strings into strings
    return array


def _keys(mapping: Mapping[Any, Any]) -> NDArray[Any]:
    """A key that is a tuple stays one outcome."""
    keys = outcomes("p", list(mapping))
    return keys if keys.ndim == 1 and keys.tolist() == list(mapping) else np.fromiter(mapping, object)


def normalised(weights: Floats) -> Floats:
    scaled = np.ldexp(weights, -np.frexp(weights.max())[1])  # exactly, so that the sum cannot overflow
    return scaled / scaled.sum()


def _running(weights: Floats, total: float = 1.0) -> Floats:
    """Running sums over the total, in which the last possible outcome absorbs rounding."""
    cdf = np.cumsum(weights) / total
    cdf[len(cdf) - 1 - np.argmax(weights[::-1] > 0) :] = np.inf
    return cdf


@np.errstate(all="ignore")
def cumulative(weights: Floats) -> Floats:
    """The cdf as it would be worked by hand, so that a U = x/m that equals a step falls on the right side of it.

    Sums of whole numbers are exact, and one division then rounds as x/m does. So weights that are multiples of a
    common fraction, or of the least of them, are made whole first.
    """
    for multiples in (weights, weights * _DENOMINATOR, weights / weights[weights > 0].min()):
        whole = np.rint(multiples)
        if whole.sum() <= 2**53 and np.all(abs(multiples - whole) <= _ROUNDING * whole):
            return _running(whole, whole.sum())
    return _running(normalised(weights))


def inversion_plan(weights: Floats, first: int = 0, lazy: bool = False) -> Plan:
    """Inversion in O(1) for the outcomes first, first + 1, ...

    If `lazy`, the weights must sum to 1, and most draws take only half a word.
    """
    return kernels.guide(_running(weights) if lazy else cumulative(weights), first, lazy)


class Table(Distribution):
    """Numbers, in any order, and their probabilities. `weights` are those as the user wrote them."""

    def __init__(self, values: NDArray[Any], p: Floats, weights: Floats | None = None) -> None:
        self.values, self.p, self._weights = values, p, p if weights is None else weights

    @cached_property
    def _order(self) -> NDArray[np.intp]:
        """Of the values that are possible, ascending."""
        order = np.argsort(self.values, kind="stable")
        return order[self._weights[order] > 0]

    def _tails(self, x: Floats) -> Floats:
        p, at = self.p[self._order], np.searchsorted(self.values[self._order], x, "right")
        return np.stack([np.r_[0.0, np.cumsum(p)][at], np.r_[np.cumsum(p[::-1])[::-1], 0.0][at]])

    @cached_property
    def _cdf(self) -> Floats:
        return cumulative(self._weights[self._order])

    def _quantile(self, t: Floats) -> Floats:
        return self.values[self._order[np.searchsorted(self._cdf, unfolded(t))]].astype(np.float64)

    def _ends(self) -> tuple[float, float]:
        return float(self.values[self._order[0]]), float(self.values[self._order[-1]])

    def _cut(self, low: float, high: float) -> Cut | None:
        inside = (self.values >= low) & (self.values <= high)
        return cut_from_table(self.values[inside], self.p[inside])


def cut_from_table(values: NDArray[Any], weights: Floats, log_scale: float = 0.0) -> Cut | None:
    if not weights.any():
        return None
    return Cut(Discrete(weights, values), lambda: math.log(weights.sum()) + log_scale)


def _warn_of_labels(p: Any) -> None:
    """A pandas Series, as from value_counts(), has its outcomes in its index."""
    index = getattr(p, "index", None)
    if hasattr(index, "tolist") and index.tolist() != list(range(len(p))):  # type: ignore[union-attr]
        warnings.warn(
            "p has an index, which is ignored: the draws are the positions 0, 1, 2, ... Pass values=p.index to draw "
            "the labels, or p.to_numpy() to keep the positions",
            stacklevel=3,
        )


class Discrete(Described, Sampler[One, Item]):
    """Outcome i with probability p[i] / sum(p). An outcome of weight zero is never drawn.

    A draw takes one word for ``alias``, and otherwise one uniform. There may be up to 2**30 outcomes, and
    set-up is O(k) but for the sort in ``sorted``.

    Parameters
    ----------
    p : array of weights, or dict
        A dict or a Counter maps each outcome to its weight.
    values : array, optional
        The outcomes, of any dtype. The default is 0, 1, 2, ..., with a warning if `p` is a pandas Series whose index
        is something else.
    method : str
        ``alias`` is the fastest. ``guide`` is inversion in O(1). ``sequential`` finds the same outcome, the first i
        with U < p[0] + ... + p[i], by a plain search, and ``sorted`` searches in order of falling p.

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
    def __init__(
        self, p: ArrayLike | Mapping[Any, float], values: Any = None, method: str = "alias", *, rng: Rng = None
    ) -> None:
        if isinstance(p, Mapping):
            if values is not None:
                raise TypeError("values must not be given when p is a dict, whose keys are the values")
            values = _keys(p)
            p = list(p.values())
        self._weights = arguments.weights("p", p)
        if values is None:
            _warn_of_labels(p)
        self._method = arguments.one_of("method", method, ("alias", "guide", "sequential", "sorted"))
        k = arguments.integer("the length of p", len(self._weights), 1, _MOST_OUTCOMES)
        self._values = None if values is None else outcomes("values", values)
        if self._values is not None and len(self._values) != k:
            raise ValueError(f"values has {len(self._values)} entries, but p has {k}")
        super().__init__(rng, p=self._weights, values=self._values, method=method)
        self._probabilities = normalised(self._weights)
        if method == "alias":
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

    @cached_property
    def _description(self) -> Table:
        values = np.arange(len(self._weights)) if self._values is None else self._values
        return Table(values, self._probabilities, self._weights)

    @cached_property
    def _order(self) -> NDArray[np.int64]:
        if self._method == "sorted":
            return np.argsort(-self._weights, kind="stable").astype(np.int64)
        return np.arange(len(self._weights), dtype=np.int64)

    @property
    def expected_comparisons(self) -> float:
        """The mean number of comparisons in a draw. For ``guide`` it is an upper bound."""
        k = len(self._weights)
        if self._method == "alias":
            return 1.0
        if self._method == "guide":
            return 1 + k / kernels.guide_cells(k)
        return float(self._probabilities[self._order] @ np.arange(1, k + 1))

    @cached_property
    def _possible(self) -> int:
        return int(np.count_nonzero(self._weights))

    def sample_without_replacement(self, k: int) -> NDArray[Item]:
        """k different outcomes, in the order drawn: each by its weight among those that are left.

        Parameters
        ----------
        k : int
            How many outcomes.

        Returns
        -------
        ndarray
            The outcomes.

        Raises
        ------
        ValueError
            If fewer than `k` outcomes have a positive weight.
        """
        k = arguments.count("k", k)
        if k > self._possible:
            raise ValueError(f"k is {k}, but only {self._possible} outcomes have a positive weight")
        # Skipping repeats is the same as removing what was drawn, and costs O(k) while repeats are few.
        seen, found, wanted = np.zeros(len(self._weights), bool), [np.empty(0, np.int64)], k
        while wanted:
            draws = np.empty(wanted, np.int64)
            self._indices.fill(self._source, draws)
            found.append(kernels.first_appearances(draws, seen))
            wanted -= len(found[-1])
            if wanted and (8 * len(found[-1]) < len(draws) or len(found) > 40):
                runners = np.flatnonzero((self._weights > 0) & ~seen)
                found.append(runners[first_to_finish(self._source, np.log(self._weights[runners]), wanted)])
                break
        chosen: NDArray[Any] = np.concatenate(found)
        return chosen if self._values is None else self._values.take(chosen, axis=0)

"""The categorical distribution, with different weights for each draw."""

from __future__ import annotations

from functools import cached_property
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng, Size
from lcgrand._core.plan import Plan
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._discrete import Table
from lcgrand.samplers._distribution import Described
from lcgrand.samplers._parameters import read_only
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._race import first_to_finish
from lcgrand.samplers._sampler import BATCH, Floats, Sampler

_SHORT_ROW = 32  # up to this length, summing a row at each draw is faster than a binary search of stored sums
_LEAST_TOTAL = 2.0**-900  # the least row total that needs no rescaling: its product with a uniform is not subnormal


def _floats(name: str, value: Any) -> Floats:
    """Convert to C-contiguous float64. A numeric ndarray is not checked or needlessly copied, to save time.

    Either would cost more than the draw. `_prepared` finds bad values as it makes its own copy.
    """
    plain = type(value) is np.ndarray and value.dtype.kind in "biuf"
    array = np.require(value, np.float64, ["C", "A"]) if plain else arguments.reals(name, value, infinite=True)
    if not array.ndim or not array.shape[-1]:
        raise ValueError(f"{name} must have a last axis with at least one outcome, not shape {array.shape}")
    return array


def _entry(name: str, flags: NDArray[np.bool_]) -> str:
    """Name the first flagged element for an error message, as in "p[2, 0]"."""
    return name + (str([int(i) for i in np.argwhere(flags)[0]]) if flags.ndim else "")


def _refuse(name: str, given: Floats, bad: NDArray[np.bool_], rule: str, nothing: float) -> NoReturn:
    """Raise ValueError for the first `bad` element, or else for the first row whose elements all equal `nothing`."""
    if bad.any():
        raise ValueError(f"{name} must be {rule}, but {_entry(name, bad)} is {given[bad][0]}")
    raise ValueError(f"{_entry(name, (given == nothing).all(axis=-1))} must not be all {nothing:g}")


def _prepared(rows: Floats, are_logits: bool) -> tuple[Floats, Plan | None]:
    """Return a private matrix of weights and a plan. The plan is None if a row is invalid or needs rescaling."""
    if rows.shape[1] <= _SHORT_ROW:
        columns, totals, signed = kernels.as_columns(rows, are_logits)
        weights, plan = columns.T, kernels.categorical_by_columns(columns, totals)
    else:
        weights = kernels.exp(0.0, 1.0)(rows - rows.max(axis=1, keepdims=True)) if are_logits else rows.copy()
        sums = np.cumsum(weights, axis=1)
        totals, signed, plan = sums[:, -1], bool(weights.min(initial=0) < 0), kernels.categorical_by_halving(sums)
    sound = not signed and totals.min(initial=1) >= _LEAST_TOTAL and totals.max(initial=1) < np.inf
    return weights, plan if sound else None


class Categorical(Described, Sampler[Any, np.int64]):
    """One outcome, 0, 1, 2, ..., from each row of an array of weights. The rows lie along the last axis.

    ``sample()`` has the shape ``p.shape[:-1]``, and ``sample(n)`` adds a first axis of length n. The method is
    inversion: each row takes one uniform, and gives the first i with ``U * sum(row) < row[0] + ... + row[i]``. For many
    draws from one row, `Discrete` is faster.

    Parameters
    ----------
    p : array of floats, optional
        The weights. A row need not sum to 1. An outcome of weight zero is never drawn.
    logits : array of floats, optional
        The logarithms of the weights, in place of `p`. Any finite value is allowed, and -inf is a weight of zero.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type, or if both or neither of `p` and `logits` are given.
    ValueError
        If a weight is negative, infinite or NaN, or a row has no positive weight.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter III; P. S. Efraimidis and P. G. Spirakis,
    Information Processing Letters 97 (2006).

    Examples
    --------
    >>> from lcgrand.samplers import Categorical
    >>> s = Categorical([[1, 0, 3], [0, 5, 5]], rng=1)
    >>> s.sample().shape, s.sample(100_000).mean(axis=0).round(1).tolist()
    ((2,), [1.5, 1.5])
    >>> [sorted(row) for row in s.sample_without_replacement(2).tolist()]
    [[0, 2], [1, 2]]
    """

    _stateless = True
    p, logits = read_only(2)

    @quietly
    def __init__(self, p: ArrayLike | None = None, *, logits: ArrayLike | None = None, rng: Rng = None) -> None:
        if (p is None) == (logits is None):
            raise TypeError("give either p or logits")
        name = "p" if logits is None else "logits"
        given = _floats(name, p if logits is None else logits)
        rows = given.reshape(-1, given.shape[-1])
        self._weights, plan = _prepared(rows, logits is not None)
        # Keep the argument for pickles. For `p`, the copy just made serves.
        given = self._weights.reshape(given.shape) if logits is None else given.copy()
        if plan is None:
            if logits is not None:
                _refuse(name, given, ~(given < np.inf), "finite or -inf", -np.inf)
            bad, top = ~((given >= 0) & (given < np.inf)), rows.max(axis=1, keepdims=True)
            if bad.any() or not top.all():
                _refuse(name, given, bad, "finite and not negative", 0)
            # The weights are valid, but a total is too small or too large, or there is a -0.0. Scale each row exactly.
            self._weights, plan = _prepared(np.ldexp(abs(rows), -np.frexp(top)[1]), False)
            assert plan is not None
        super().__init__(rng, **{name: given})
        self._use(plan, given.shape[:-1])

    def _merged(self, overrides: dict[str, Any]) -> dict[str, Any]:
        return overrides  # either of p and logits takes the place of the other

    @cached_property
    def _description(self) -> Table:
        return Table(np.arange(self._weights.size), self._weights[0] / self._weights.sum(), self._weights[0])

    @quietly
    def sample_without_replacement(self, k: int, size: Size = None) -> NDArray[np.int64]:
        """Draw `k` different outcomes from each row. Each is chosen, by weight, from those not yet drawn.

        The method is Efraimidis and Spirakis's: sort a row by E / weight, for independent exponentials E.

        Parameters
        ----------
        k : int
            The number of outcomes from each row.
        size : int or tuple of ints, optional
            The number of independent repetitions, or their shape.

        Returns
        -------
        ndarray
            The outcomes, of shape ``size + p.shape[:-1] + (k,)``, in the order drawn along the last axis.

        Raises
        ------
        TypeError
            If an argument has the wrong type.
        ValueError
            If `k` or `size` is negative, or a row has fewer than `k` outcomes of positive weight.

        Examples
        --------
        >>> from lcgrand.samplers import Categorical
        >>> Categorical([[1, 2, 3], [4, 5, 6]], rng=1).sample_without_replacement(2, size=5).shape
        (5, 2, 2)
        """
        k, leading = arguments.count("k", k, 0, self._weights.shape[1]), arguments.shape(size)
        ((name, given),) = self._parameters.items()
        logs = np.log(given) if name == "p" else given
        possible = np.asarray(np.count_nonzero(logs > -np.inf, axis=-1))
        if np.any(short := np.asarray(possible < k)):
            raise ValueError(
                f"k is {k}, but only {possible[short][0]} outcomes of {_entry(name, short)} have a positive weight"
            )
        result = np.empty((*leading, *self._shape, k), np.int64)
        if result.size:
            logs, rows = logs.reshape(self._weights.shape), result.reshape(-1, k)
            step = max(1, BATCH // logs.shape[1])
            for start in range(0, len(rows), step):
                which = np.arange(start, min(start + step, len(rows))) % len(logs)
                rows[start : start + step] = first_to_finish(self._source, logs[which], k)
        return result

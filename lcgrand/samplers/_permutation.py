"""Random orderings and selections."""

from __future__ import annotations

import numbers
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Item, Rng
from lcgrand._core.source import Source
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._discrete import outcomes
from lcgrand.samplers._parameters import read_only
from lcgrand.samplers._sampler import Sampler

_LONG = 2**20  # a longer permutation is shuffled in pieces, so that Ctrl-C can interrupt it


class Permutation(Sampler[NDArray[Item], Item]):
    """A uniformly random ordering of `items`, or of `k` of them chosen without replacement.

    The method is the Fisher-Yates shuffle, stopped after `k` steps. One draw is an array of `k` items, along its
    first axis.

    Parameters
    ----------
    items : int or array
        The items, along the first axis. An integer n means 0, 1, ..., n - 1, and needs only O(k) memory however large n
        is.
    k : int, optional
        How many items to take, at most 2**32. The default is all of them.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If an integer `items` is not in [0, 2**63), or `k` is negative or exceeds the number of items or 2**32.

    References
    ----------
    D. E. Knuth, The Art of Computer Programming 2, section 3.4.2.

    Examples
    --------
    >>> from lcgrand.samplers import Permutation
    >>> sorted(Permutation(["a", "b", "c"], rng=1).sample().tolist())
    ['a', 'b', 'c']
    >>> Permutation(10**18, k=5, rng=1).sample(2).shape
    (2, 5)
    """

    items, k = read_only(2)

    @overload
    def __init__(self: Permutation[np.int64], items: int, k: int | None = None, *, rng: Rng = None) -> None: ...
    @overload
    def __init__(self, items: Any, k: int | None = None, *, rng: Rng = None) -> None: ...
    def __init__(self, items: Any, k: int | None = None, *, rng: Rng = None) -> None:
        values = None if isinstance(items, numbers.Number) else outcomes("items", items)
        n = arguments.count("items", items, 0, 2**63 - 1) if values is None else len(values)
        k = arguments.count("k", n if k is None else k, 0, min(n, 2**32))
        super().__init__(rng, items=n if values is None else values, k=k)
        self._n, self._k = n, k
        if k == n <= _LONG:
            self._use(kernels.permutations(n), (n,))
        else:
            self._dtype = self._raw_dtype = np.dtype(np.int64)
            self._shape = self._raw_shape = (k,)
        if values is not None:
            self._look_up_in(values)

    def _merged(self, overrides: dict[str, Any]) -> dict[str, Any]:
        return {"items": self._parameters["items"], "k": None if self._k == self._n else self._k} | overrides

    def _fill_without_plan(self, source: Source, out: NDArray[Any]) -> None:
        if self._k == self._n:
            for row in out:
                row[:] = np.arange(self._n)
                kernels.shuffle_long_row(source, row)
        else:
            kernels.selections(self._n, self._k).fill(source, out)

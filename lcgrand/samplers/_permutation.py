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
from lcgrand.samplers._sampler import Sampler

_LONG = 2**20  # a row beyond this is shuffled in pieces, so that Ctrl-C is seen


class Permutation(Sampler[NDArray[Item], Item]):
    """A Fisher-Yates shuffle of `items`, or the first `k` steps of one. A draw has length k.

    Parameters
    ----------
    items : int or array
        An integer n means 0, 1, ..., n - 1, and then memory is O(k) however large n is.
    k : int, optional
        How many to take, without replacement and in random order; at most 2**32. The default is all.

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

    def _fill_without_plan(self, source: Source, out: NDArray[Any]) -> None:
        if self._k == self._n:
            for row in out:
                row[:] = np.arange(self._n)
                kernels.shuffle_long_row(source, row)
        else:
            kernels.selections(self._n, self._k).fill(source, out)

"""R's sample() with probabilities.

The result depends on the order in which the weights are summed and ties are sorted, so both follow R exactly.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand.classic import _kernels as kernels
from lcgrand.classic._classic import Classic

Floats = NDArray[np.float64]
Indices = NDArray[np.int64]


def probabilities(prob: ArrayLike, total: int, distinct: int) -> Floats:
    """Check `prob`, which needs at least `distinct` positive entries, and divide it by its left-to-right sum."""
    weights = arguments.weights("prob", prob)
    if len(weights) != total:
        raise ValueError(f"prob has {len(weights)} entries, but there are {total} items")
    if np.count_nonzero(weights) < distinct:
        raise ValueError(f"prob has fewer than size = {distinct} positive entries")
    with np.errstate(over="ignore"):
        return weights / arguments.real("the sum of prob", np.cumsum(weights)[-1])


def _falling_order(p: Floats) -> Indices:
    """Return the indices that sort p into descending order.

    R uses a heapsort, which is not stable. If there are ties, the same heapsort is run here to put them in R's order.
    """
    if len(np.unique(p)) == len(p):
        return np.argsort(-p).astype(np.int64)
    key, heap = p.tolist(), list(range(len(p)))

    def sink(place: int, end: int) -> None:
        item = heap[place]
        while (child := 2 * place + 1) < end:
            child += child + 1 < end and key[heap[child]] > key[heap[child + 1]]
            if key[item] <= key[heap[child]]:
                break
            heap[place], place = heap[child], child
        heap[place] = item

    for place in reversed(range(len(heap) // 2)):
        sink(place, len(heap))
    for end in reversed(range(1, len(heap))):
        heap[0], heap[end] = heap[end], heap[0]
        sink(0, end)
    return np.array(heap, np.int64)


def _walker_tables(p: Floats) -> tuple[Floats, Indices]:
    """Build the thresholds and aliases of Walker's alias method, pairing the columns in R's order.

    A column is light if its level, len(p) * p[i], is below 1, and heavy otherwise. Each light column in turn is topped
    up from the last heavy one. A heavy column that falls below 1 joins the end of the queue of light ones.
    """
    level = (p * len(p)).tolist()
    alias = list(range(len(p)))
    queue, heavy = [i for i in alias if level[i] < 1], [i for i in alias if level[i] >= 1]
    for light in queue:
        if not heavy:
            break
        alias[light] = donor = heavy[-1]
        level[donor] += level[light] - 1
        if level[donor] < 1:
            queue.append(heavy.pop())
    places = np.arange(len(p))
    # R stores level[i] + i, so adding and subtracting i reproduces its rounding.
    return (level + places) - places, np.array(alias, np.int64)


def sample(r: Classic, p: Floats, size: int, replace: bool, rounding: bool) -> Indices:
    """Draw `size` indices with probabilities p."""
    # R's rule: use the alias method if more than 200 items have over a tenth of the mean probability.
    if replace and np.count_nonzero(len(p) * p > 0.1) > 200:
        return r._run(kernels.r_walker(*_walker_tables(p), rounding), size)
    order = _falling_order(p)
    p = p[order]
    if replace:
        return order[np.searchsorted(np.cumsum(p)[:-1], r._floats(size))]
    chosen, mass = np.empty(size, np.int64), 1.0
    for i, u in enumerate(r._floats(size)):
        j = np.searchsorted(np.cumsum(p)[:-1], mass * u)
        chosen[i], mass = order[j], mass - p[j]
        p, order = np.delete(p, j), np.delete(order, j)
    return chosen

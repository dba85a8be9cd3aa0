"""Helpers that the routines of several systems share."""

from collections.abc import Callable, MutableSequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Size
from lcgrand._core.plan import Plan
from lcgrand._core.source import Source
from lcgrand.engines import Engine

Deck = MutableSequence[Any] | NDArray[Any]


def run(engine: Engine, plan: Plan, size: Size) -> Any:
    """Run a plan on an engine. Return an array, or one Python number if `size` is None."""
    out = np.empty(arguments.shape(size), plan.dtype)
    plan.fill(Source(engine), out)
    return out.item() if size is None else out


def shuffle(engine: Engine, x: Deck, ordering: Callable[[int], Plan]) -> None:
    """Reorder a list, or an array's first axis, in place. ``ordering(n)`` is a plan that draws a permutation of n."""
    if not (isinstance(x, MutableSequence) or (isinstance(x, np.ndarray) and x.ndim and x.flags.writeable)):
        raise TypeError("x must be a list, or a writeable array with at least one axis")
    n = arguments.integer("the length of x", len(x), 0, 2**31 - 1)
    if n < 2:
        return
    order = run(engine, ordering(n), n)
    if isinstance(x, np.ndarray):
        x[...] = x[order]
    else:
        for place, item in enumerate([x[i] for i in order.tolist()]):
            x[place] = item

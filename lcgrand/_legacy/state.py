"""The RandomState class."""

from collections.abc import Callable
from functools import partial
from typing import Any, cast

from lcgrand._core.numpys import RandomState as NumpyRandomState
from lcgrand._core.source import Source
from lcgrand._dropin.fastpath import RANDOM_STATE
from lcgrand._dropin.kernels import legacy  # noqa: F401 (it declares the fast paths)
from lcgrand._dropin.seeding import seeded_twister
from lcgrand.engines import _subclasses


@RANDOM_STATE.equip
class RandomState(NumpyRandomState):
    """numpy.random.RandomState, faster.

    For any seed or BitGenerator, any sequence of calls gives the values, dtypes, shapes, errors and final state that
    NumPy's class gives. See NumPy's manual for the methods.

    Parameters
    ----------
    seed : None, int, sequence of ints or BitGenerator
        A seed makes NumPy's ``MT19937``, seeded as its ``RandomState`` seeds it.

    Raises
    ------
    TypeError
        If the seed has the wrong type.
    ValueError
        If the seed is an empty sequence, or an integer in it is not from 0 to 2**32 - 1.

    Examples
    --------
    >>> import lcgrand, numpy as np
    >>> np.array_equal(lcgrand.RandomState(1).randn(1000), np.random.RandomState(1).randn(1000))
    True
    """

    __module__ = "lcgrand"
    __slots__ = ()

    def __init__(self, seed: Any = None) -> None:
        if seed is None:
            NumpyRandomState.__init__(self)
        elif hasattr(seed, "capsule"):
            if type(seed.capsule).__name__ == "PyCapsule":
                Source(seed)  # which refuses one that cannot draw, before NumPy copies its pointers
            NumpyRandomState.__init__(self, seed)
        else:
            NumpyRandomState.__init__(self, seeded_twister(seed))

    def __reduce__(self) -> tuple[Any, ...]:
        # NumPy's own pickle, with the class around it. A subclass's attributes go last, as they may refer to it.
        make, args, state = cast(Any, super().__reduce__())
        attributes = _subclasses.attributes(self, ())
        return partial(_restore, type(self), make), args, state | {"attributes": attributes} if attributes else state

    def __setstate__(self, state: Any) -> None:
        super().__setstate__(state)
        if isinstance(state, dict):
            _subclasses.give(self, state.get("attributes", {}))


def _restore(family: type[RandomState], make: Callable[..., NumpyRandomState], *args: Any) -> RandomState:
    """Pickles name this function."""
    rng = family.__new__(family)
    RandomState.__init__(rng, make(*args)._bit_generator)
    return rng

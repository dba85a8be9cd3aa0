"""The Generator class and default_rng."""

from __future__ import annotations

from typing import Any, TypeVar, cast

import numpy as np

from lcgrand._core import arguments
from lcgrand._core.numpys import Generator as NumpyGenerator
from lcgrand._core.numpys import RandomState as NumpyRandomState
from lcgrand._core.source import Source
from lcgrand._dropin.fastpath import GENERATOR
from lcgrand._dropin.kernels import generator as _kernels  # noqa: F401 (it declares the fast paths)
from lcgrand.engines import PCG64, Engine, _seeds, _subclasses
from lcgrand.generator._shortcut import constructed_quickly

G = TypeVar("G", bound="Generator")


@constructed_quickly
@GENERATOR.equip
class Generator(NumpyGenerator):
    """numpy.random.Generator, faster.

    For any BitGenerator, any sequence of calls gives the values, dtypes, shapes, errors and final state that NumPy's
    class gives. See NumPy's manual for the methods.

    Parameters
    ----------
    bit_generator : BitGenerator
        One of lcgrand's, NumPy's or another library's.
    threads : int
        How many threads may share a large float64 ``random``, ``uniform``, normal, lognormal or exponential draw. The
        default is 1. The bit generator must be able to jump ahead, as `PCG64` can; otherwise one thread does the work.
        The values do not depend on the number of threads.

    Raises
    ------
    AttributeError
        If `bit_generator` is not a BitGenerator, as in NumPy.
    TypeError
        If `threads` is not an integer.
    ValueError
        If `threads` is not from 1 to 4,096.

    Examples
    --------
    >>> import lcgrand, numpy as np
    >>> ours, numpys = lcgrand.Generator(np.random.SFC64(1)), np.random.Generator(np.random.SFC64(1))
    >>> np.array_equal(ours.gamma(2.5, size=1000), numpys.gamma(2.5, size=1000))
    True
    """

    __slots__ = ("_lcgrand_threads",)  # a name that no subclass will pick by chance

    def __init__(self, bit_generator: np.random.BitGenerator, *, threads: int = 1) -> None:
        # _shortcut.pyx does the same without a Python frame, when a bit generator is the only argument.
        threads = arguments.integer("threads", threads, 1, 4096)
        if getattr(bit_generator, "capsule", None) is not None:
            Source(bit_generator)  # which refuses one that cannot draw, before NumPy copies its pointers
        super().__init__(bit_generator)
        self._lcgrand_threads = threads

    @property
    def threads(self) -> int:
        """How many threads may share a large draw."""
        return getattr(self, "_lcgrand_threads", 1)

    def spawn(self: G, n_children: int) -> list[G]:  # type: ignore[override]
        if isinstance(self.bit_generator, Engine):  # which takes the lock for itself
            children: list[Any] = super().spawn(n_children)
        else:
            with _seeds.spawning:
                children = super().spawn(n_children)
        for child in children:
            child._lcgrand_threads = getattr(self, "_lcgrand_threads", 1)
        return children

    spawn.__doc__ = NumpyGenerator.spawn.__doc__

    def __reduce__(self) -> tuple[Any, ...]:
        if type(self) is Generator and self.threads == 1:
            return Generator, (self.bit_generator,), None
        # A subclass's state goes last, since it may refer back to the generator.
        state: Any
        if _has_own_getstate(self):
            state = cast(Any, self).__getstate__()
        else:
            state = list(_subclasses.attributes(self, Generator.__slots__).items())
        return _restore, (type(self), self.bit_generator, self.threads), state

    def __setstate__(self, state: Any) -> None:
        if _has_own_getstate(self):  # it may give either of the forms that Python sets by default
            if isinstance(state, tuple):
                entries, slots = state
                state = [*(entries or {}).items(), *(slots or {}).items()]
            elif isinstance(state, dict) and "bit_generator" not in state:
                state = list(state.items())
        if not isinstance(state, list):
            super().__setstate__(state)
            return
        for name, value in state:
            setattr(self, name, value)


def _has_own_getstate(generator: Generator) -> bool:
    return type(generator).__getstate__ is not NumpyGenerator.__getstate__


def _restore(family: type[Generator], bit_generator: Any, threads: int) -> Generator:
    """Pickles name this function."""
    generator = family.__new__(family)
    Generator.__init__(generator, bit_generator, threads=threads)
    return generator


def default_rng(seed: Any = None) -> Generator:
    """Like numpy.random.default_rng, with the same numbers.

    Parameters
    ----------
    seed : None, int, sequence of ints, SeedSequence, BitGenerator, Generator or RandomState
        A seed makes a new `PCG64`. One of the last three shares its stream with the result.

    Returns
    -------
    Generator
        An `lcgrand.Generator`, unless `seed` is an instance of a subclass of NumPy's ``Generator``, which is returned
        as it is.

    Raises
    ------
    TypeError
        If the seed has the wrong type.
    ValueError
        If the seed is negative.

    Examples
    --------
    >>> import lcgrand
    >>> lcgrand.default_rng(42).random()
    0.7739560485559633
    """
    if seed is None or type(seed) is int:
        return Generator(PCG64(seed))
    if type(seed) is NumpyGenerator:
        return Generator(seed.bit_generator)
    if isinstance(seed, NumpyGenerator):
        return cast(Generator, seed)  # ours, or a subclass whose methods must be kept
    if isinstance(seed, NumpyRandomState):
        return Generator(seed._bit_generator)
    has_capsule = type(getattr(seed, "capsule", None)).__name__ == "PyCapsule"
    return Generator(seed if has_capsule else PCG64(seed))

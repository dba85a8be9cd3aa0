"""The base of the classic generators."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Sequence
from typing import Any, ClassVar, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Seed, Size
from lcgrand._core.plan import UNIFORM, CachedNormal, Plan
from lcgrand.classic._routines import run
from lcgrand.engines import Engine
from lcgrand.engines._recurrences import Recurrence, State
from lcgrand.engines._recurrences.base import entry

C = TypeVar("C", bound="Classic")

P = 2**31 - 1  # the Mersenne prime that many classic generators have as their modulus
INT32, INT64 = (-(2**31), 2**31 - 1), (-(2**63), 2**63 - 1)
C_INTEGER = (-(2**63), 2**64 - 1)  # the range of C's 64-bit types, signed and unsigned together

_BATCH = 2**14  # values that `_converted` makes at a time, so that its temporary arrays stay in the cache


class Classic(Engine):
    """The base class of the generators that reproduce other systems. Construct one of its subclasses.

    Each subclass is a NumPy BitGenerator, and also has the original system's own routines as methods.
    ``Generator.random`` gives the *native float*, which is the uniform that the original returns. If the original has
    only integers, it is made from those: for `MSVC` it is ``rand() / 32768``. ``random_raw`` gives the *native
    integer*, which is the original's integer output, or the state if the original has no single such output.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        An integer means what it means in the original system, and each subclass gives its range. A sequence of integers
        goes through ``SeedSequence``, as in NumPy, and so does not give the original's stream. None picks a random
        state. The subclasses note their exceptions.
    allow_degenerate : bool
        Accept a state whose cycle is shorter than 4,096, or whose top bits barely change. NumPy's rejection loops may
        never return on such a stream; lcgrand's raise RuntimeError.

    Raises
    ------
    TypeError
        If an argument has the wrong type, or `Classic` itself is constructed.
    ValueError
        If the seed is out of range, or gives a degenerate state that was not allowed.
    """

    # Each subclass sets these: the columns that `listing` shows, the other names that `get` accepts, and the least and
    # greatest integer seeds.
    _system: ClassVar[str]
    _period: ClassVar[str]
    _verdict: ClassVar[str]
    _aliases: ClassVar[tuple[str, ...]] = ()
    _seeds: ClassVar[tuple[int, int]] = C_INTEGER

    def __init__(self, seed: Seed = None, *, allow_degenerate: bool = False) -> None:
        if type(self) is Classic:
            raise TypeError("Classic is a base class; make one of its subclasses")
        self._begin_natively(seed, allow_degenerate=allow_degenerate)

    def _begin_natively(
        self, seed: Any, recurrence: Recurrence | None = None, allow_degenerate: bool = False, skip: int = 0
    ) -> None:
        """Initialise the engine, treating an integer seed as the original system does."""
        self._begin(
            seed, recurrence, self._state_for(seed, recurrence or self._default_recurrence), allow_degenerate, skip
        )

    def _state_for(self, seed: Any, recurrence: Recurrence) -> State | None:
        """Return the state that the original derives from this seed, or None if it takes no seed of this type."""
        low, high = self._seeds
        if type(seed) is not int or not low <= seed <= high:
            if not isinstance(seed, numbers.Integral):
                return None
            seed = arguments.integer("seed", seed, low, high)
        return self._native_state(seed, recurrence)

    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        return {"x": seed % recurrence.modulus}

    def reseed(self: C, seed: int | Sequence[int]) -> C:
        """Restart the stream from a seed of the original system, as a new engine with that seed would start.

        Any ``Generator`` or sampler that uses this engine continues from the new state. Options such as `R`'s `kind`
        are kept, but a stream, substream or particle number is not applied again.

        Parameters
        ----------
        seed : int or sequence of ints
            An integer seed, in the range that the constructor takes. Only `WichmannHill` and `MRG32k3a` take a
            sequence.

        Returns
        -------
        Classic
            This engine.

        Raises
        ------
        TypeError
            If `seed` is not a kind of seed that the original takes, such as None or a SeedSequence.
        ValueError
            If `seed` is out of range, or gives a degenerate state that was not allowed.

        Examples
        --------
        >>> from lcgrand.classic import MSVC
        >>> MSVC(7).reseed(1).rand()
        41
        """
        state = self._state_for(seed, self._recurrence)
        if state is None:
            raise TypeError(f"seed must be an integer, not {type(seed).__name__}")
        self._restart(state)
        return self

    def _run(self, plan: Plan, size: Size) -> Any:
        return run(self, plan, size)

    def _floats(self, size: Size) -> Any:
        return run(self, UNIFORM, size)

    def _converted(
        self, size: Size, dtype: DTypeLike, convert: Callable[[NDArray[np.uint64]], Any], steps: int = 1
    ) -> Any:
        """Draw `steps` native integers for each output, and turn them into the outputs with `convert`."""
        out = np.empty(arguments.shape(size), dtype)
        flat = out.reshape(-1)
        for start in range(0, len(flat), _BATCH):
            flat[start : start + _BATCH] = convert(self.random_raw(steps * min(_BATCH, len(flat) - start)))
        return out.item() if size is None else out


class CachesNormal(Classic):
    """A base for systems that make normals in pairs. The unused one, the cached normal, is part of the state."""

    _own_attributes = (*Classic._own_attributes, "_cached_normal")

    def _assemble(self, *parts: Any) -> None:
        super()._assemble(*parts)
        self._cached_normal = CachedNormal()

    def _leftovers(self) -> dict[str, Any]:
        return {"spare": self._cached_normal.value}

    def _keep_leftovers(self, value: dict[str, Any] | None) -> None:
        cached = None if value is None else entry(value, "spare", "state")
        self._cached_normal.value = None if cached is None else arguments.real("state['spare']", cached)

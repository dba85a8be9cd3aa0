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

P = 2**31 - 1
INT32, INT64 = (-(2**31), 2**31 - 1), (-(2**63), 2**63 - 1)
C_INTEGER = (-(2**63), 2**64 - 1)  # anything that C would convert to the seed's type

_BATCH = 2**14  # converted at a time, within the cache


class Classic(Engine):
    """The base class of other systems' generators.

    An integer seed means what it means in the original system. A SeedSequence or None picks a random state, as for
    any other engine. ``Generator.random`` gives the native float, and ``random_raw`` the native integer, or the
    state where a system has no one native integer.
    """

    # The row of data: what `listing` shows, and the seeds that the original takes.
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
        self._begin(
            seed, recurrence, self._state_for(seed, recurrence or self._default_recurrence), allow_degenerate, skip
        )

    def _state_for(self, seed: Any, recurrence: Recurrence) -> State | None:
        """The state from one of the original's seeds. None for any other kind of seed."""
        low, high = self._seeds
        if type(seed) is not int or not low <= seed <= high:
            if not isinstance(seed, numbers.Integral):
                return None
            seed = arguments.integer("seed", seed, low, high)
        return self._native_state(seed, recurrence)

    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        return {"x": seed % recurrence.modulus}

    def reseed(self: C, seed: int | Sequence[int]) -> C:
        """Start again from one of the original's seeds, as a new engine would, and return self.

        Whatever draws from this engine follows it. Its kind and options stay, but not a stream or particle number.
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
        """A routine that makes each value from a fixed number of native integers."""
        out = np.empty(arguments.shape(size), dtype)
        flat = out.reshape(-1)
        for start in range(0, len(flat), _BATCH):
            flat[start : start + _BATCH] = convert(self.random_raw(steps * min(_BATCH, len(flat) - start)))
        return out.item() if size is None else out


class CachesNormal(Classic):
    """For systems whose polar method keeps its second value between calls. It is part of the state."""

    _own_attributes = (*Classic._own_attributes, "_cached_normal")

    def _assemble(self, *parts: Any) -> None:
        super()._assemble(*parts)
        self._cached_normal = CachedNormal()

    def _leftovers(self) -> dict[str, Any]:
        return {"spare": self._cached_normal.value}

    def _keep_leftovers(self, value: dict[str, Any] | None) -> None:
        cached = None if value is None else entry(value, "spare", "state")
        self._cached_normal.value = None if cached is None else arguments.real("state['spare']", cached)

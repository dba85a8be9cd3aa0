"""ran0, ran1, ran2 and gasdev of Press, Teukolsky, Vetterling and Flannery's Numerical Recipes, second edition."""

from __future__ import annotations

from typing import Any, ClassVar, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from lcgrand._core.annotations import Shape, Size
from lcgrand._core.stepper import Stepper
from lcgrand.classic import _kernels as kernels
from lcgrand.classic._classic import INT32, CachesNormal, P
from lcgrand.engines._recurrences import LcgRecurrence, Recurrence, ShuffleRecurrence, State

_SLOTS = 32


class _Recipe(CachesNormal):
    _seeds = INT32
    _greatest: ClassVar[float] = 1.0  # uniform

    def _edition(self, dtype: DTypeLike) -> tuple[bool, float]:
        """Whether it is the single-precision one, and the greatest uniform that it gives."""
        try:
            single = {np.dtype(np.float32): True, np.dtype(np.float64): False}[np.dtype(dtype)]
        except (KeyError, TypeError):
            raise TypeError(f"dtype must be float32 or float64, not {dtype!r}") from None
        return single, float(np.float32(self._greatest)) if single else 1.0

    @overload
    def ran(self, size: None = None, dtype: DTypeLike = np.float64) -> float: ...
    @overload
    def ran(self, size: Shape) -> NDArray[np.float64]: ...
    @overload
    def ran(self, size: Shape, dtype: type[np.float32]) -> NDArray[np.float32]: ...
    @overload
    def ran(self, size: Shape, dtype: DTypeLike) -> NDArray[np.floating[Any]]: ...
    def ran(self, size: Size = None, dtype: DTypeLike = np.float64) -> float | NDArray[np.floating[Any]]:
        """The book's uniform: float32 for the C edition, and float64 for the C++ one.

        The book multiplies by a rounded 1/m, so the last bit may differ from ``Generator.random``, which divides. That
        also keeps the C edition's cap of 1 - 1.2e-7, which the C++ edition does not have.
        """
        (_, most), scale = self._edition(dtype), 1 / self._recurrence.modulus
        return self._converted(size, dtype, lambda y: np.minimum((y * scale).astype(dtype), most))

    @overload
    def gasdev(self, size: None = None, dtype: DTypeLike = np.float64) -> float: ...
    @overload
    def gasdev(self, size: Shape) -> NDArray[np.float64]: ...
    @overload
    def gasdev(self, size: Shape, dtype: type[np.float32]) -> NDArray[np.float32]: ...
    @overload
    def gasdev(self, size: Shape, dtype: DTypeLike) -> NDArray[np.floating[Any]]: ...
    def gasdev(self, size: Size = None, dtype: DTypeLike = np.float64) -> float | NDArray[np.floating[Any]]:
        """The book's normal deviate, built on `ran` in the same edition."""
        single, most = self._edition(dtype)
        values = self._run(kernels.gasdev(self._cached_normal, single, 1 / self._recurrence.modulus, most), size)
        return values if size is None else values.astype(dtype, copy=False)


class Ran0(_Recipe):
    """Numerical Recipes' ``ran0``: the minimal standard, with the seed masked so that 0 will do.

    Examples
    --------
    >>> from lcgrand.classic import Ran0
    >>> int(Ran0(0).random_raw(10_000)[-1])
    1115320064
    """

    _default_recurrence = LcgRecurrence(16807, 0, P)
    _system, _period = "Numerical Recipes ran0", "2**31 - 2"
    _verdict = "Obsolete: it is MinStd0."

    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        return {"x": (seed ^ 123459876) % P}


class _ShuffledRecipe(_Recipe):
    _default_recurrence: ClassVar[ShuffleRecurrence]
    _greatest = 1 - 1.2e-7

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        kernels.use_capped_ratio(stepper, self._greatest)

    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        parts: dict[str, Any] = self._default_recurrence.parts
        states = {name: {"x": (abs(seed) or 1) % part.m} for name, part in parts.items()}
        warm_up = kernels.lehmer_run(parts["source"].a, parts["source"].m, states["source"]["x"], 8 + _SLOTS)
        return states | {"source": {"x": warm_up[-1]}, "table": warm_up[:7:-1], "last": warm_up[-1]}


def _span(m: int) -> int:
    return _SLOTS * (1 + (m - 1) // _SLOTS)


class Ran1(_ShuffledRecipe):
    """Numerical Recipes' ``ran1``: the minimal standard under a shuffle. The seed's sign does not matter.

    Examples
    --------
    >>> from lcgrand.classic import Ran1
    >>> int(Ran1(-1).random_raw(10_000)[-1])
    1491066076
    """

    _default_recurrence = ShuffleRecurrence(Ran0._default_recurrence, _SLOTS, span=_span(P))
    _system, _period = "Numerical Recipes ran1", "a multiple of 2**31 - 2"
    _verdict = "For small jobs only: the shuffle hides the lattice, but not the short cycle beneath."


class Ran2(_ShuffledRecipe):
    """Numerical Recipes' ``ran2``: L'Ecuyer's two LCGs (CACM 31, 1988) under a shuffle.

    Examples
    --------
    >>> from lcgrand.classic import Ran2
    >>> int(Ran2(-1).random_raw(10_000)[-1])
    1701364455
    """

    _default_recurrence = ShuffleRecurrence(
        LcgRecurrence(40014, 0, 2147483563),
        _SLOTS,
        subtrahend=LcgRecurrence(40692, 0, 2147483399),
        span=_span(2147483563),
    )
    _system, _period = "Numerical Recipes ran2", "about 2**61"
    _verdict = "Sound, though slow, and its floats have only 31 bits."

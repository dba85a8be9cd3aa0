"""java.util.Random."""

from __future__ import annotations

from typing import overload

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Shape, Size, routine
from lcgrand._core.stepper import Stepper
from lcgrand.classic import _kernels as kernels
from lcgrand.classic import _routines
from lcgrand.classic._c import RAND48
from lcgrand.classic._classic import INT32, INT64, CachesNormal
from lcgrand.engines._recurrences import Recurrence, State


def _top_32(x: NDArray[np.uint64]) -> NDArray[np.int64]:
    return (x >> 16).astype(np.int32).astype(np.int64)


class Java(CachesNormal):
    """``java.util.Random``. ``random_raw`` is the 48-bit state, and the native float, ``nextDouble``, takes two steps.

    Examples
    --------
    >>> from lcgrand.classic import Java
    >>> Java(1).next_int(size=2).tolist()
    [-1155869325, 431529176]
    >>> Java(12345).next_double()
    0.3618031071604718
    """

    _default_recurrence = RAND48
    _system, _period, _aliases = "java.util.Random", "2**48", ("java.util.random",)
    _verdict = "Weak: drand48's recurrence. Nearby seeds start with nearly the same values."
    _seeds = INT64
    _steps_per_double = 2

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        kernels.use_java_doubles(stepper)

    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        return {"x": (seed ^ RAND48.a) % RAND48.m}

    def set_seed(self, seed: int) -> None:
        """``setSeed(seed)``."""
        self.reseed(seed)

    @overload
    def next_int(self, bound: int | None = None, size: None = None, *, origin: int | None = None) -> int: ...
    @overload
    def next_int(
        self, bound: int | None = None, size: Shape = ..., *, origin: int | None = None
    ) -> NDArray[np.int32]: ...
    def next_int(
        self, bound: int | None = None, size: Size = None, *, origin: int | None = None
    ) -> int | NDArray[np.int32]:
        """``nextInt()``, any int32; ``nextInt(bound)``, in [0, bound); or Java 17's ``nextInt(origin, bound)``.

        **The second argument is a size**, so ``next_int(1, 7)`` is seven zeros. Java's ``nextInt(1, 7)`` is
        ``next_int(7, origin=1)``.
        """
        if origin is not None:
            origin = arguments.integer("origin", origin, INT32[0], INT32[1] - 1)
            return self._run(kernels.java_range(origin, arguments.integer("bound", bound, origin + 1, INT32[1])), size)
        if bound is None:
            return self._converted(size, np.int32, _top_32)
        if type(bound) is int and bound < 1 and size is not None:
            raise ValueError(f"bound must be at least 1, not {bound}; nextInt(a, b) is next_int(b, origin=a)")
        return self._run(kernels.java_int(arguments.integer("bound", bound, 1, INT32[1])), size)

    def next_bytes(self, size: int) -> NDArray[np.int8]:
        """What ``nextBytes`` puts in an array of that length, as int8, since Java's bytes are signed."""
        size = arguments.integer("size", size, 0)
        return self.next_int(size=(size + 3) // 4).astype("<i4", copy=False).view(np.int8)[:size]

    @routine
    def next_long(self, size: Size = None) -> int | NDArray[np.int64]:
        """``nextLong()``."""
        return self._converted(size, np.int64, lambda x: (_top_32(x[::2]) << 32) + _top_32(x[1::2]), steps=2)

    @routine
    def next_boolean(self, size: Size = None) -> bool | NDArray[np.bool_]:
        """``nextBoolean()``."""
        return self._converted(size, bool, lambda x: x >> 47)

    @routine
    def next_float(self, size: Size = None) -> float | NDArray[np.float32]:
        """``nextFloat()``, as float32."""
        return self._converted(size, np.float32, lambda x: (x >> 24) / 2**24)

    @routine
    def next_double(self, size: Size = None) -> float | NDArray[np.float64]:
        """``nextDouble()``."""
        return self._floats(size)

    @routine
    def next_gaussian(self, size: Size = None) -> float | NDArray[np.float64]:
        """``nextGaussian()``: the polar method, with StrictMath's logarithm."""
        return self._run(kernels.java_gaussian(self._cached_normal), size)

    def shuffle(self, x: _routines.Deck) -> None:
        """``Collections.shuffle(x, random)``, in place, for a list or an array's first axis."""
        _routines.shuffle(self, x, kernels.java_order)

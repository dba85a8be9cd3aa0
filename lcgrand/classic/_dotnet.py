""".NET's System.Random."""

from __future__ import annotations

from typing import overload

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments, steppers
from lcgrand._core.annotations import Shape, Size
from lcgrand._core.stepper import Stepper
from lcgrand.classic import _kernels as kernels
from lcgrand.classic._classic import INT32, Classic, P
from lcgrand.engines._recurrences import Recurrence, State
from lcgrand.engines._recurrences.lagged import SubtractiveRecurrence


def _wide_fractions(x: NDArray[np.uint64]) -> NDArray[np.float64]:
    """For a range that overflows an int32: one step gives a magnitude, and the parity of the next its sign."""
    signed = np.where(x[1::2] & 1, 1.0, -1.0) * x[::2]
    return (signed + (P - 1)) / (2 * P - 1)


class DotNet(Classic):
    """``new System.Random(seed)`` in C# and the rest of .NET. The seed's sign does not matter.

    Examples
    --------
    >>> from lcgrand.classic import DotNet
    >>> DotNet(42).next()
    1434747710
    >>> DotNet(42).next(1, 7, size=5).tolist()
    [5, 1, 1, 4, 2]
    """

    _default_recurrence = SubtractiveRecurrence()
    _system, _period, _aliases = (
        ".NET System.Random",
        "a divisor of (m**18 - 1) * (m**37 - 1)",
        ("system.random", ".net", "c#", "csharp"),
    )
    _verdict = "Poor: every value is the difference of those 55 and 34 places back, and is linear in the seed."
    _seeds = INT32

    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        return {"r": steppers.dotnet_history(min(abs(seed), P))}

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        kernels.use_scaled_field(stepper, 1 / P)

    @overload
    def next(self, *bounds: int, size: None = None) -> int: ...
    @overload
    def next(self, *bounds: int, size: Shape) -> NDArray[np.int32]: ...
    def next(self, *bounds: int, size: Size = None) -> int | NDArray[np.int32]:
        """``Next()``, in [0, 2**31 - 1); ``Next(max)``, in [0, max); or ``Next(min, max)``, in [min, max)."""
        if not bounds:
            return self._converted(size, np.int32, lambda x: x)
        if len(bounds) > 2:
            raise TypeError(f"next takes max, or min and max, not {len(bounds)} bounds; give size as a keyword")
        low = arguments.integer("min", bounds[0], *INT32) if len(bounds) == 2 else 0
        count = arguments.integer("max", bounds[-1], low, INT32[1]) - low
        if count <= P:
            return self._converted(size, np.int32, lambda x: np.floor(x * (1 / P) * count) + low)
        return self._converted(size, np.int32, lambda x: np.floor(_wide_fractions(x) * count) + low, steps=2)

    @overload
    def next_double(self, *, size: None = None) -> float: ...
    @overload
    def next_double(self, *, size: Shape) -> NDArray[np.float64]: ...
    def next_double(self, *, size: Size = None) -> float | NDArray[np.float64]:
        """``NextDouble()``."""
        return self._floats(size)

    def next_bytes(self, size: int) -> NDArray[np.uint8]:
        """What ``NextBytes`` puts in a buffer of that length, as uint8."""
        return self._converted(arguments.integer("size", size, 0), np.uint8, lambda x: x & 255)

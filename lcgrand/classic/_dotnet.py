""".NET's System.Random."""

from __future__ import annotations

from typing import overload

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Shape, Size
from lcgrand._core.stepper import Stepper
from lcgrand.classic import _kernels as kernels
from lcgrand.classic._classic import INT32, Classic, P
from lcgrand.classic._recurrences import SubtractiveRecurrence
from lcgrand.engines._recurrences import Recurrence, State


def _wide_fractions(x: NDArray[np.uint64]) -> NDArray[np.float64]:
    """Make the uniforms that .NET uses for a range of more than 2**31 - 1 integers.

    Each takes two steps: the first gives a magnitude, and the parity of the second gives its sign.
    """
    signed = np.where(x[1::2] & 1, 1.0, -1.0) * x[::2]
    return (signed + (P - 1)) / (2 * P - 1)


class DotNet(Classic):
    """``new System.Random(seed)`` in C# and the rest of .NET: a subtractive lagged Fibonacci generator.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The argument of the .NET constructor, from -2**31 to 2**31 - 1. Its sign is ignored. For other kinds of seed,
        see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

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
        return {"r": kernels.dotnet_history(min(abs(seed), P))}

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        kernels.use_scaled_field(stepper, 1 / P)

    @overload
    def next(self, *bounds: int, size: None = None) -> int: ...
    @overload
    def next(self, *bounds: int, size: Shape) -> NDArray[np.int32]: ...
    def next(self, *bounds: int, size: Size = None) -> int | NDArray[np.int32]:
        """Draw integers as ``Next()``, ``Next(max)`` or ``Next(min, max)`` does.

        Parameters
        ----------
        *bounds : int
            Nothing, `max`, or `min` and `max`. Each must fit in an int32. By default `min` is 0, and `max` is
            2**31 - 1.
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        int or ndarray of int32
            Values in [min, max), or `min` if the two are equal.

        Raises
        ------
        TypeError
            If there are more than two bounds, or a bound or `size` is not an integer.
        ValueError
            If a bound is out of range, `max` is less than `min`, or `size` is negative.
        """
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
        """Draw uniform floats as ``NextDouble()`` does.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        float or ndarray of float64
            Uniform values in [0, 1).

        Raises
        ------
        TypeError
            If `size` is not an integer or a tuple of integers.
        ValueError
            If `size` is negative.
        """
        return self._floats(size)

    def next_bytes(self, size: int) -> NDArray[np.uint8]:
        """Draw the bytes with which ``NextBytes`` fills a buffer.

        Parameters
        ----------
        size : int
            The number of bytes.

        Returns
        -------
        ndarray of uint8
            The bytes, one from each step.

        Raises
        ------
        TypeError
            If `size` is not an integer.
        ValueError
            If `size` is negative.
        """
        return self._converted(arguments.integer("size", size, 0), np.uint8, lambda x: x & 255)

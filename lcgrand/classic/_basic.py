"""Visual Basic's Rnd and Randomize."""

from __future__ import annotations

import struct
from typing import overload

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Seed, Shape, Size
from lcgrand.classic._classic import Classic
from lcgrand.engines._recurrences import LcgRecurrence


def _single_bits(number: float) -> int:
    try:
        return int.from_bytes(struct.pack(">f", arguments.real("number", number)), "big")
    except OverflowError:
        raise ValueError(f"number must fit in a Single, and {number} does not") from None


class VisualBasic(Classic):
    """``Rnd`` in Visual Basic 6 and VBA. The seed is the 24-bit state; None is the state that a program starts with.

    For ``Randomize n`` call `randomize`, and for ``Rnd(x)`` call ``rnd(number=x)``.

    Examples
    --------
    >>> from lcgrand.classic import VisualBasic
    >>> VisualBasic().rnd(3).round(7).tolist()
    [0.7055475, 0.533424, 0.5795186]
    """

    _default_recurrence = LcgRecurrence(1140671485 % 2**24, 12820163, 2**24)
    _system, _period, _aliases = "Visual Basic and VBA Rnd", "2**24", ("vb", "vba")
    _verdict = "Bad: it repeats after 16.8 million draws."
    _seeds = (0, 2**24 - 1)

    def __init__(self, seed: Seed = None, *, allow_degenerate: bool = False) -> None:
        super().__init__(327680 if seed is None else seed, allow_degenerate=allow_degenerate)

    @overload
    def rnd(self, size: None = None, *, number: float | None = None) -> float: ...
    @overload
    def rnd(self, size: Shape, *, number: float | None = None) -> NDArray[np.float64]: ...
    def rnd(self, size: Size = None, *, number: float | None = None) -> float | NDArray[np.float64]:
        """``Rnd``, or ``Rnd(number)``. Every value is exact as a float32.

        **The first argument is a size**, so ``rnd(0)`` is an empty array. Basic's ``Rnd(0)``, the last value again, is
        ``rnd(number=0)``. A negative number sets the state, and always gives the same value. A positive one is ignored.
        """
        if isinstance(size, float) or (isinstance(size, int) and size < 0):
            error = TypeError if isinstance(size, float) else ValueError
            raise error(f"size must be a non-negative integer, not {size}; Rnd({size}) is rnd(number={size})")
        bits = 1 if number is None else _single_bits(number)
        if 0 < bits < 2**31:
            return self._floats(size)
        out = np.empty(arguments.shape(size))
        with self.lock:
            if bits > 2**31 and out.size:
                self._stepper.load(self._recurrence.advanced({"x": (bits + (bits >> 24)) % 2**24}, 1))
            out[...] = self._stepper.dump()["x"] / 2**24
        return out.item() if size is None else out

    def randomize(self, number: float) -> None:
        """``Randomize number``. It keeps the state's low byte, so it repeats a stream only after ``rnd(number=-1)``."""
        first, second = struct.unpack(">HH4x", struct.pack(">d", arguments.real("number", number)))
        with self.lock:
            self._stepper.load({"x": (first ^ second) << 8 | self._stepper.dump()["x"] & 255})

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

_INITIAL_STATE = 327680  # the state in which every Basic program starts


def _single_bits(number: float) -> int:
    """Return the 32 bits of `number` as a Single, which is Basic's float32."""
    try:
        return int.from_bytes(struct.pack(">f", arguments.real("number", number)), "big")
    except OverflowError:
        raise ValueError(f"number must fit in a Single, and {number} does not") from None


class VisualBasic(Classic):
    """``Rnd`` in Visual Basic 6 and VBA: an LCG modulo 2**24.

    For ``Randomize n`` call `randomize`, and for ``Rnd(x)`` call ``rnd(number=x)``.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The 24-bit state, from 0 to 2**24 - 1. It is not the argument of ``Randomize``. None gives 327680, the state in
        which a program starts. For other kinds of seed, see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `seed` is out of range.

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
        super().__init__(_INITIAL_STATE if seed is None else seed, allow_degenerate=allow_degenerate)

    @overload
    def rnd(self, size: None = None, *, number: float | None = None) -> float: ...
    @overload
    def rnd(self, size: Shape, *, number: float | None = None) -> NDArray[np.float64]: ...
    def rnd(self, size: Size = None, *, number: float | None = None) -> float | NDArray[np.float64]:
        """Draw uniform floats as ``Rnd`` or ``Rnd(number)`` does.

        **The first argument is a size**, so ``rnd(0)`` is an empty array. Basic's ``Rnd(0)`` is ``rnd(number=0)``.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.
        number : float, optional
            Basic's argument. Zero repeats the last value. A negative number sets the state, and so always gives the
            same value. A positive number is the same as none.

        Returns
        -------
        float or ndarray of float64
            Values in [0, 1). Each is exactly representable as a float32.

        Raises
        ------
        TypeError
            If `size` is not an integer or a tuple of integers, or `number` is not a real number.
        ValueError
            If `size` is negative, or `number` is not finite as a float32.
        """
        if isinstance(size, float) or (isinstance(size, int) and size < 0):
            error = TypeError if isinstance(size, float) else ValueError
            raise error(f"size must be a non-negative integer, not {size}; Rnd({size}) is rnd(number={size})")
        bits = 1 if number is None else _single_bits(number)
        if 0 < bits < 2**31:  # a positive number; bit 31 is the sign
            return self._floats(size)
        out = np.empty(arguments.shape(size))
        with self.lock:
            if bits > 2**31 and out.size:
                self._stepper.load(self._recurrence.advanced({"x": (bits + (bits >> 24)) % 2**24}, 1))
            out[...] = self._stepper.dump()["x"] / 2**24
        return out.item() if size is None else out

    def randomize(self, number: float) -> None:
        """Reseed as ``Randomize number`` does.

        It replaces only the top 16 bits of the state. So, as in Basic, the same number repeats a stream only if a call
        such as ``rnd(number=-1)`` has first fixed the low byte.

        Parameters
        ----------
        number : float
            The argument of ``Randomize``.

        Raises
        ------
        TypeError
            If `number` is not a real number.
        ValueError
            If `number` is not finite.
        """
        # The new bits are the XOR of the top two 16-bit words of the number as a double.
        first, second = struct.unpack(">HH4x", struct.pack(">d", arguments.real("number", number)))
        with self.lock:
            self._stepper.load({"x": (first ^ second) << 8 | self._stepper.dump()["x"] & 255})

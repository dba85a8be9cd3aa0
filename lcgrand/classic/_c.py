"""The generators of C libraries."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import steppers
from lcgrand._core.annotations import Size, routine
from lcgrand._core.stepper import Stepper
from lcgrand.classic import _kernels as kernels
from lcgrand.classic._classic import Classic
from lcgrand.engines._recurrences import LcgRecurrence, Recurrence, State
from lcgrand.engines._recurrences.lagged import AdditiveRecurrence
from lcgrand.engines._recurrences.lcg import jump_ahead

RAND48 = LcgRecurrence(0x5DEECE66D, 11, 2**48)


class _Rand(Classic):
    @routine
    def rand(self, size: Size = None) -> int | NDArray[np.int32]:
        """C's ``rand()``."""
        return self._converted(size, np.int32, lambda raw: raw)


class _Rand15(_Rand):
    _period = "2**32 or less"
    _verdict = "Bad: only 32,768 different values, and the lowest bit repeats after 131,072."

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        kernels.use_raw_field(stepper, shift=16, bits=15)
        kernels.use_scaled_field(stepper, 2.0**-15, shift=16, bits=15)


class AnsiC(_Rand15):
    """The sample ``rand()`` printed in the C standard: bits 16 to 30 of an LCG modulo 2**32.

    Examples
    --------
    >>> from lcgrand.classic import AnsiC
    >>> AnsiC(1).rand(2).tolist()
    [16838, 5758]
    """

    _default_recurrence = LcgRecurrence(1103515245, 12345, 2**32)
    _system = "the C standard's sample rand()"


class MSVC(_Rand15):
    """``rand()`` in Microsoft's C runtime: bits 16 to 30 of an LCG modulo 2**32.

    Examples
    --------
    >>> from lcgrand.classic import MSVC
    >>> MSVC(1).rand(4).tolist()
    [41, 18467, 6334, 26500]
    """

    _default_recurrence = LcgRecurrence(214013, 2531011, 2**32)
    _system = "Microsoft C rand()"


class GlibcRand(_Rand):
    """``rand()`` and ``random()`` in glibc: r[i] = r[i-3] + r[i-31] mod 2**32, without the lowest bit.

    Examples
    --------
    >>> from lcgrand.classic import GlibcRand
    >>> GlibcRand(1).rand()
    1804289383
    """

    _default_recurrence = AdditiveRecurrence()
    _system, _period, _aliases = "glibc rand() and random()", "2**31 * (2**31 - 1)", ("glibc",)
    _verdict = "Poor: every value is, to within 1, the sum of the values 3 and 31 places back."

    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        return {"r": steppers.glibc_history(seed % 2**32 or 1)}


class GlibcRandR(Classic):
    """``rand_r`` in glibc, which joins bits from three steps of `AnsiC`'s LCG. Here those count as one step.

    The seed is the ``unsigned`` that ``rand_r`` is pointed at, and ``state["state"]["x"]`` is that variable now.

    Examples
    --------
    >>> from lcgrand.classic import GlibcRandR
    >>> GlibcRandR(33).rand_r()
    688604985
    """

    _default_recurrence = LcgRecurrence(1103515245**3 % 2**32, jump_ahead(1103515245, 12345, 2**32, 0, 3), 2**32)
    _system, _period, _aliases = "glibc rand_r()", "2**27, in a state of 32 bits", ("rand_r",)
    _verdict = "Bad: it ignores the top five bits of its state, and the lowest bit repeats after 131,072."

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        kernels.use_rand_r_outputs(stepper)

    @routine
    def rand_r(self, size: Size = None) -> int | NDArray[np.int32]:
        """``rand_r(&seed)``."""
        return self._converted(size, np.int32, lambda raw: raw)


class Drand48(Classic):
    """POSIX's ``drand48`` family, seeded as by ``srand48``. ``random_raw`` is the 48-bit state.

    Examples
    --------
    >>> from lcgrand.classic import Drand48
    >>> Drand48(0).drand48()
    0.17082803610628972
    """

    _default_recurrence = RAND48
    _system, _period, _aliases = "POSIX drand48()", "2**48", ("rand48", "lrand48", "mrand48")
    _verdict = "Weak: the low bits have short periods. The top bits serve small jobs."

    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        return {"x": seed % 2**32 << 16 | 0x330E}

    @routine
    def drand48(self, size: Size = None) -> float | NDArray[np.float64]:
        """A float in [0, 1)."""
        return self._floats(size)

    @routine
    def lrand48(self, size: Size = None) -> int | NDArray[np.int64]:
        """An integer in [0, 2**31)."""
        return self._converted(size, np.int64, lambda x: x >> 17)

    @routine
    def mrand48(self, size: Size = None) -> int | NDArray[np.int64]:
        """An integer in [-2**31, 2**31)."""
        return self._converted(size, np.int64, lambda x: (x >> 16).astype(np.int32))

"""The generators of C libraries."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from lcgrand._core.annotations import Size, routine
from lcgrand._core.stepper import Stepper
from lcgrand.classic import _kernels as kernels
from lcgrand.classic._classic import Classic
from lcgrand.classic._recurrences import AdditiveRecurrence
from lcgrand.engines._recurrences import LcgRecurrence, Recurrence, State
from lcgrand.engines._recurrences.lcg import jump_ahead

RAND48 = LcgRecurrence(0x5DEECE66D, 11, 2**48)  # POSIX specifies these constants, and Java uses them too


class _Rand(Classic):
    @routine
    def rand(self, size: Size = None) -> int | NDArray[np.int32]:
        """Draw integers as C's ``rand()`` does.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        int or ndarray of int32
            Values from 0 to ``RAND_MAX``, which is 2**31 - 1 for `GlibcRand`, and 32,767 for `AnsiC` and `MSVC`.

        Raises
        ------
        TypeError
            If `size` is not an integer or a tuple of integers.
        ValueError
            If `size` is negative.
        """
        return self._converted(size, np.int32, lambda raw: raw)


class _Rand15(_Rand):
    """A base for the versions of rand() that return 15 bits, bits 16 to 30 of the state."""

    _period = "2**32 or less"
    _verdict = "Bad: only 32,768 different values, and the lowest bit repeats after 131,072."

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        kernels.use_raw_field(stepper, shift=16, bits=15)
        kernels.use_scaled_field(stepper, 2.0**-15, shift=16, bits=15)


class AnsiC(_Rand15):
    """The sample ``rand()`` printed in the C standard: bits 16 to 30 of an LCG modulo 2**32.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The argument of ``srand``. It may be from -2**63 to 2**64 - 1, and is reduced modulo 2**32. A C program that
        never calls ``srand`` has seed 1. For other kinds of seed, see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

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

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The argument of ``srand``. It may be from -2**63 to 2**64 - 1, and is reduced modulo 2**32. A C program that
        never calls ``srand`` has seed 1. For other kinds of seed, see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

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

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The argument of ``srand`` or ``srandom``. It may be from -2**63 to 2**64 - 1, and is reduced modulo 2**32. Seed
        0 is the same as seed 1, which is that of a program that never seeds. For other kinds of seed, see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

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
        return {"r": kernels.glibc_history(seed % 2**32 or 1)}


class GlibcRandR(Classic):
    """``rand_r`` in glibc, which joins bits from three steps of `AnsiC`'s LCG.

    Those three steps count as one step of this engine. ``state["state"]["x"]`` is the current value of the variable
    that the C program passes to ``rand_r``.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The initial value of the ``unsigned`` variable whose address is passed to ``rand_r``. It may be from -2**63 to
        2**64 - 1, and is reduced modulo 2**32. For other kinds of seed, see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

    Examples
    --------
    >>> from lcgrand.classic import GlibcRandR
    >>> GlibcRandR(33).rand_r()
    688604985
    """

    # Three steps of AnsiC's recurrence, composed into one.
    _default_recurrence = LcgRecurrence(1103515245**3 % 2**32, jump_ahead(1103515245, 12345, 2**32, 0, 3), 2**32)
    _system, _period, _aliases = "glibc rand_r()", "2**27, in a state of 32 bits", ("rand_r",)
    _verdict = "Bad: it ignores the top five bits of its state, and the lowest bit repeats after 131,072."

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        kernels.use_rand_r_outputs(stepper)

    @routine
    def rand_r(self, size: Size = None) -> int | NDArray[np.int32]:
        """Draw integers as ``rand_r(&seed)`` does.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        int or ndarray of int32
            Values in [0, 2**31).

        Raises
        ------
        TypeError
            If `size` is not an integer or a tuple of integers.
        ValueError
            If `size` is negative.
        """
        return self._converted(size, np.int32, lambda raw: raw)


class Drand48(Classic):
    """POSIX's ``drand48`` family: an LCG modulo 2**48. ``random_raw`` gives the 48-bit state.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The argument of ``srand48``. It may be from -2**63 to 2**64 - 1, and only its low 32 bits are used. For other
        kinds of seed, see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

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
        return {"x": seed % 2**32 << 16 | 0x330E}  # POSIX fixes the low 16 bits at this value

    @routine
    def drand48(self, size: Size = None) -> float | NDArray[np.float64]:
        """Draw uniform floats as ``drand48()`` does: the state divided by 2**48.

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

    @routine
    def lrand48(self, size: Size = None) -> int | NDArray[np.int64]:
        """Draw non-negative integers as ``lrand48()`` does: the top 31 bits of the state.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        int or ndarray of int64
            Values in [0, 2**31).

        Raises
        ------
        TypeError
            If `size` is not an integer or a tuple of integers.
        ValueError
            If `size` is negative.
        """
        return self._converted(size, np.int64, lambda x: x >> 17)

    @routine
    def mrand48(self, size: Size = None) -> int | NDArray[np.int64]:
        """Draw signed integers as ``mrand48()`` does: the top 32 bits of the state.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        int or ndarray of int64
            Values in [-2**31, 2**31).

        Raises
        ------
        TypeError
            If `size` is not an integer or a tuple of integers.
        ValueError
            If `size` is negative.
        """
        return self._converted(size, np.int64, lambda x: (x >> 16).astype(np.int32))

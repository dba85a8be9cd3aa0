"""Plain LCGs from languages and packages."""

from __future__ import annotations

from typing import overload

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Shape, Size, routine
from lcgrand.classic._classic import INT32, Classic, P
from lcgrand.engines._recurrences import LcgRecurrence


class RANDU(Classic):
    """IBM's RANDU: x = 65539 x mod 2**31.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The starting x, which should be odd: an even one has a shorter cycle, and may be degenerate. It may be from
        -2**63 to 2**64 - 1, and is reduced modulo 2**31. For other kinds of seed, see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

    Examples
    --------
    >>> from lcgrand.classic import RANDU
    >>> RANDU(1).random_raw(3).tolist()
    [65539, 393225, 1769499]
    """

    _default_recurrence = LcgRecurrence(65539, 0, 2**31)
    _system, _period = "IBM System/360 RANDU", "2**29"
    _verdict = "Broken: all its triples lie on 15 planes."


class MMIX(Classic):
    """Knuth's LCG modulo 2**64, from his MMIX computer.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The starting x. It may be from -2**63 to 2**64 - 1, and is reduced modulo 2**64. For other kinds of seed, see
        `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

    Examples
    --------
    >>> from lcgrand.classic import MMIX
    >>> MMIX(0).random_raw()
    1442695040888963407
    """

    _default_recurrence = LcgRecurrence(6364136223846793005, 1442695040888963407, 2**64)
    _system, _period = "Knuth's MMIX", "2**64"
    _verdict = "Fair in its top half, which passes light tests and fails long ones. Never use the low bits."


class SasRanuni(Classic):
    """SAS's ``RANUNI``: x = 397204094 x mod 2**31 - 1, with Fishman and Moore's multiplier.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The argument of ``RANUNI``, from 1 to 2**31 - 2. For a seed below 1, SAS seeds from the clock; pass None here to
        get a random state. For other kinds of seed, see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

    Examples
    --------
    >>> from lcgrand.classic import SasRanuni
    >>> SasRanuni(6).ranuni(2).round(10).tolist()
    [0.1097754189, 0.8205322939]
    """

    _default_recurrence = LcgRecurrence(397204094, 0, P)
    _system, _period, _aliases = "SAS RANUNI", "2**31 - 2", ("sas", "ranuni")
    _verdict = "Obsolete: a fair lattice, but a cycle that takes seconds."
    _seeds = (1, P - 1)

    @routine
    def ranuni(self, size: Size = None) -> float | NDArray[np.float64]:
        """Draw uniform floats as ``RANUNI`` does.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        float or ndarray of float64
            Uniform values in (0, 1).

        Raises
        ------
        TypeError
            If `size` is not an integer or a tuple of integers.
        ValueError
            If `size` is negative.
        """
        return self._floats(size)


class Delphi(Classic):
    """``Random`` in Delphi and Turbo Pascal: an LCG modulo 2**32.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The value of ``RandSeed``, signed or unsigned: from -2**31 to 2**32 - 1. For other kinds of seed, see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

    Examples
    --------
    >>> from lcgrand.classic import Delphi
    >>> Delphi(0).random(255, size=5).tolist()
    [0, 8, 219, 51, 69]
    """

    _default_recurrence = LcgRecurrence(134775813, 1, 2**32)
    _system, _period, _aliases = "Delphi Random", "2**32", ("turbopascal",)
    _verdict = "Poor: a short cycle, and low bits with shorter ones."
    _seeds = (INT32[0], 2**32 - 1)

    @overload
    def random(self, n: None = None, size: None = None) -> float: ...
    @overload
    def random(self, n: None = None, size: Shape = ...) -> NDArray[np.float64]: ...
    @overload
    def random(self, n: int, size: None = None) -> int: ...
    @overload
    def random(self, n: int, size: Shape) -> NDArray[np.int32]: ...
    def random(self, n: int | None = None, size: Size = None) -> float | int | NDArray[np.float64] | NDArray[np.int32]:
        """Draw integers as ``Random(n)`` does, or uniform floats as ``Random`` does.

        Parameters
        ----------
        n : int, optional
            The exclusive upper limit, from 0 to 2**31 - 1. Without it, floats are drawn.
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        int, float or ndarray
            Integers in [0, n), as int32 in an array; or floats in [0, 1). If `n` is 0, the integers are 0.

        Raises
        ------
        TypeError
            If `n` or `size` is not an integer.
        ValueError
            If `n` is out of range, or `size` is negative.
        """
        if n is None:
            return self._floats(size)
        bound = np.uint64(arguments.integer("n", n, 0, INT32[1]))
        return self._converted(size, np.int32, lambda x: x * bound >> 32)

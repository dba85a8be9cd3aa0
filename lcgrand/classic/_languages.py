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
    """IBM's RANDU: x = 65539 x mod 2**31. The seed should be odd.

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
    """SAS's ``RANUNI``, with Fishman and Moore's multiplier. In SAS a seed below 1 reads the clock: pass None.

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
        """``RANUNI``."""
        return self._floats(size)


class Delphi(Classic):
    """``Random`` in Delphi and Turbo Pascal. The seed is ``RandSeed``.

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
        """``Random(n)``, an integer in [0, n); or ``Random``, a float."""
        if n is None:
            return self._floats(size)
        bound = np.uint64(arguments.integer("n", n, 0, INT32[1]))
        return self._converted(size, np.int32, lambda x: x * bound >> 32)

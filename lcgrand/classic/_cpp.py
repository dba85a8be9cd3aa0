"""The engines of the C++ standard."""

from typing import ClassVar

from lcgrand.classic import _kernels as kernels
from lcgrand.classic._classic import Classic, P
from lcgrand.classic._twister import ReferenceTwister
from lcgrand.engines._recurrences import LcgRecurrence, Recurrence, ShuffleRecurrence, State


def _cpp_state(seed: int) -> State:
    return {"x": seed % 2**64 % P or 1}  # the seed's type has 64 bits on 64-bit Linux


class _MinimalStandard(Classic):
    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        return _cpp_state(seed)


class MinStd0(_MinimalStandard):
    """C++'s ``std::minstd_rand0``: Park and Miller's minimal standard (CACM 31, 1988), x = 16807 x mod 2**31 - 1.

    Examples
    --------
    >>> from lcgrand.classic import MinStd0
    >>> int(MinStd0(1).random_raw(10_000)[-1])
    1043618065
    """

    _default_recurrence = LcgRecurrence(16807, 0, P)
    _system, _period, _aliases = "C++ std::minstd_rand0", "2**31 - 2", ("minstd_rand0",)
    _verdict = "Obsolete: its whole cycle takes seconds, and it fails birthday spacings."


class MinStd(_MinimalStandard):
    """C++'s ``std::minstd_rand``: the revised minimal standard (CACM 36, 1993), x = 48271 x mod 2**31 - 1.

    Examples
    --------
    >>> from lcgrand.classic import MinStd
    >>> int(MinStd(1).random_raw(10_000)[-1])
    399268537
    """

    _default_recurrence = LcgRecurrence(48271, 0, P)
    _system, _period, _aliases = "C++ std::minstd_rand", "2**31 - 2", ("minstd_rand",)
    _verdict = "Obsolete: a better lattice than MinStd0's, but just as short."


class KnuthB(Classic):
    """C++'s ``std::knuth_b``: `MinStd0` under a Bays-Durham shuffle with 256 slots.

    Examples
    --------
    >>> from lcgrand.classic import KnuthB
    >>> int(KnuthB(1).random_raw(10_000)[-1])
    1112339016
    """

    _default_recurrence: ClassVar[ShuffleRecurrence] = ShuffleRecurrence(
        MinStd0._default_recurrence, 256, span=P - 1, offset=1
    )
    _system, _period = "C++ std::knuth_b", "a multiple of 2**31 - 2"
    _verdict = "The shuffle hides the lattice, but no value recurs within 2**31 draws or so. For small jobs only."

    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        *table, last = kernels.lehmer_run(16807, P, _cpp_state(seed)["x"], 257)
        return {"source": {"x": last}, "table": table, "last": last}


class StdMT19937(ReferenceTwister):
    """C++'s ``std::mt19937``. `LibStdCxx` has GCC's distributions for it. It cannot ``advance``.

    C++ gives an engine no float of its own, so ``Generator.random`` is that of the twister's authors, as in NumPy.

    Examples
    --------
    >>> from lcgrand.classic import StdMT19937
    >>> int(StdMT19937(5489).random_raw(10_000)[-1])
    4123659995
    """

    _system, _aliases = "C++ std::mt19937", ("mt19937", "std::mt19937")

"""The engines of the C++ standard."""

from typing import ClassVar

from lcgrand.classic import _kernels as kernels
from lcgrand.classic._classic import Classic, P
from lcgrand.classic._twister import ReferenceTwister
from lcgrand.engines._recurrences import LcgRecurrence, Recurrence, ShuffleRecurrence, State


def _cpp_state(seed: int) -> State:
    return {"x": seed % 2**64 % P or 1}  # on 64-bit Linux, C++ first converts the seed to 64 unsigned bits


class _MinimalStandard(Classic):
    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        return _cpp_state(seed)


class MinStd0(_MinimalStandard):
    """C++'s ``std::minstd_rand0``: Park and Miller's minimal standard (CACM 31, 1988), x = 16807 x mod 2**31 - 1.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The argument of the C++ constructor, whose default is 1. It may be from -2**63 to 2**64 - 1. It is reduced
        modulo 2**64, as on 64-bit Linux, and then modulo 2**31 - 1; a result of 0 becomes 1. For other kinds of seed,
        see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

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

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The argument of the C++ constructor, whose default is 1. It may be from -2**63 to 2**64 - 1. It is reduced
        modulo 2**64, as on 64-bit Linux, and then modulo 2**31 - 1; a result of 0 becomes 1. For other kinds of seed,
        see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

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
    """C++'s ``std::knuth_b``: the output of `MinStd0`, reordered by a Bays-Durham shuffle with 256 slots.

    It does not support ``advance`` or ``jumped``.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The argument of the C++ constructor, whose default is 1. It may be from -2**63 to 2**64 - 1. It is reduced
        modulo 2**64, as on 64-bit Linux, and then modulo 2**31 - 1; a result of 0 becomes 1. For other kinds of seed,
        see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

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
        # The first 256 outputs fill the table, and the next one selects the first slot to be read.
        *table, last = kernels.lehmer_run(16807, P, _cpp_state(seed)["x"], 257)
        return {"source": {"x": last}, "table": table, "last": last}


class StdMT19937(ReferenceTwister):
    """C++'s ``std::mt19937``, the 32-bit Mersenne twister.

    `LibStdCxx` has GCC's distributions for it. It does not support ``advance`` or ``jumped``. A C++ engine has no float
    output, so ``Generator.random`` uses the twister's reference conversion, as NumPy's ``MT19937`` does.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The argument of the C++ constructor, whose default is 5489. It may be from -2**63 to 2**64 - 1, and is reduced
        modulo 2**32. For other kinds of seed, see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

    Examples
    --------
    >>> from lcgrand.classic import StdMT19937
    >>> int(StdMT19937(5489).random_raw(10_000)[-1])
    4123659995
    """

    _system, _aliases = "C++ std::mt19937", ("mt19937", "std::mt19937")

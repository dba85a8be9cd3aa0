"""The linear congruential engine.

docs/algorithms.md has it in plain Python. Seeding and jumping are in _recurrences/lcg.py, and the compiled step is in
_steppers/lcg.pxi.
"""

from __future__ import annotations

from lcgrand._core import arguments
from lcgrand._core.annotations import Seed
from lcgrand.engines._engine import Engine
from lcgrand.engines._recurrences import LcgRecurrence


class LCG(Engine):
    """The linear congruential generator x = (a*x + c) mod m, for any modulus from 2 to 2**128.

    The first output is the state after the starting one. ``random_raw`` gives x and ``Generator.random`` gives x/m.
    The 32-bit and 64-bit words, from which NumPy makes integers and normals, are made so as to be as uniform as x/m.
    The manual's page on engines gives the rules.

    For more than 10**9 values, read about the default's limit on the manual's quality page, or use `Shuffled`.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        Goes through ``SeedSequence``, as in NumPy.
    a, c, m : int, optional
        Give `a` and `m` together (`c` is then 0 by default), or none of them for the default, modulo 2**128.
        `a` and `c` are reduced modulo `m`.
    x0 : int, optional
        The starting state, which a textbook calls the seed. Give it in place of `seed`. It is reduced modulo `m` too.
    allow_degenerate : bool
        Permit a cycle shorter than 4,096, or top bits that barely move. NumPy's rejection loops may never return
        on such a stream; lcgrand's raise RuntimeError.

    Raises
    ------
    TypeError
        If a parameter is not an integer, or the seed has the wrong type.
    ValueError
        If `m` is out of range, if the seed, `a`, `c` or `x0` is negative, if any of `a`, `c` and `m` is given without
        both `a` and `m`, if both `seed` and `x0` are given, or if the stream is degenerate.

    References
    ----------
    The default multiplier is from G. Steele and S. Vigna, "Computationally easy, spectrally good multipliers for
    congruential pseudorandom number generators", Software: Practice and Experience 52 (2022).

    Examples
    --------
    >>> from lcgrand import LCG
    >>> int(LCG(a=16807, m=2**31 - 1, x0=1).random_raw(10_000)[-1])
    1043618065
    >>> LCG(a=3, m=17, x0=2, allow_degenerate=True).random_raw(8).tolist()
    [6, 1, 3, 9, 10, 13, 5, 15]
    """

    # Any odd increment gives the full period. This one is 2**128 over the golden ratio, made odd.
    _default_recurrence = LcgRecurrence(0xDB36357734E34ABB0050D0761FCDFC15, 0x9E3779B97F4A7C15F39CC0605CEDC835, 2**128)
    _recurrence: LcgRecurrence

    def __init__(
        self,
        seed: Seed = None,
        *,
        a: int | None = None,
        c: int | None = None,
        m: int | None = None,
        x0: int | None = None,
        allow_degenerate: bool = False,
    ) -> None:
        recurrence = state = None
        if a is not None or c is not None or m is not None:
            if a is None or m is None:
                raise ValueError("give a and m together (c then defaults to 0), or none of a, c and m")
            recurrence = LcgRecurrence.of(a, 0 if c is None else c, m)
        if x0 is not None:
            if seed is not None:
                raise ValueError("give seed or x0, not both")
            state = {"x": arguments.integer("x0", x0, 0) % (recurrence or self._default_recurrence).modulus}
        self._begin(seed, recurrence, state, allow_degenerate)

    @property
    def a(self) -> int:
        """The multiplier."""
        return self._recurrence.a

    @property
    def c(self) -> int:
        """The increment."""
        return self._recurrence.c

    @property
    def m(self) -> int:
        """The modulus."""
        return self._recurrence.m

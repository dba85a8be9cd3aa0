"""Exact periods."""

import math
from typing import NamedTuple

from lcgrand._core import arguments
from lcgrand.analysis import _factors
from lcgrand.analysis._subject import Congruence, congruence, underlying, unwrapped
from lcgrand.engines import Engine
from lcgrand.engines._recurrences import CompositeRecurrence, Recurrence, State
from lcgrand.engines._recurrences.lcg import tail_and_cycle_modulus


class Period(NamedTuple):
    """The result of `period`.

    Attributes
    ----------
    tail : int
        The number of steps before the generator first reaches a state that recurs.
    cycle : int
        The number of steps after which that state recurs.
    """

    tail: int
    cycle: int


class FullPeriod(NamedTuple):
    """The result of `full_period`. As a boolean, it is `holds`.

    Attributes
    ----------
    holds : bool
        Whether the LCG visits all m states.
    reason : str or None
        If it does not, the first of Hull and Dobell's conditions that fails.
    """

    holds: bool
    reason: str | None = None

    def __bool__(self) -> bool:
        return self.holds


def _unshared(m: int, other: int) -> int:
    """Return the largest divisor of m that is coprime to `other`."""
    return m // math.gcd(pow(other, m.bit_length(), m), m)


def _period(lcg: Congruence, x: int, effort: int) -> Period:
    tail, n = tail_and_cycle_modulus(lcg.a, lcg.c, lcg.m, x)
    # The period is the least k for which n divides 1 + a + ... + a^(k-1). Split n into `own`, whose primes divide
    # a - 1, and `rest`. Modulo `own` the least k is `own` itself, except that its power of 2 can be smaller when a = 3
    # mod 4. Modulo `rest` it is the multiplicative order of a. So only `rest` has to be factored.
    rest = _unshared(n, lcg.a - 1)
    own = n // rest
    if own % 2 == 0 and lcg.a % 4 == 3:
        twos = own & -own
        own = own // twos * 2 * (twos // math.gcd(twos, lcg.a + 1))
    return Period(tail, math.lcm(own, _factors.order(lcg.a, rest, effort)))


def _period_of_state(recurrence: Recurrence, state: State, effort: int) -> Period:
    if isinstance(recurrence, CompositeRecurrence):
        parts = [_period_of_state(part, own, effort) for part, own in zip(recurrence.parts, state["parts"])]
        return Period(max(part.tail for part in parts), math.lcm(*(part.cycle for part in parts)))
    lcg = underlying(recurrence, state)
    return _period(lcg, lcg.x or 0, effort)


def period(
    a: int | Engine,
    c: int | None = None,
    m: int | None = None,
    x0: int | None = None,
    *,
    effort: int = _factors.DEFAULT_EFFORT,
) -> Period:
    """Compute the exact period of x = (a*x + c) mod m from `x0`, or of an engine from its current state.

    The method is number theory, not stepping. It may have to factor m, and p - 1 for each prime factor p of m.

    The result is the period of the state. An output that uses only part of the state may repeat sooner: `MSVC`'s state
    has period 2**32, and its ``rand()`` has period 2**31.

    Parameters
    ----------
    a : int or Engine
        The multiplier; or, alone, an `LCG`, a classic LCG, one of lcgrand's PCGs, `MWC256`, or a `Composite` of those.
        For a `Composite` the result is that of the joint state.
    c, m : int, optional
        The increment and the modulus. Both are required if `a` is a multiplier. `m` is from 2 to 2**1024.
    x0 : int, optional
        The starting state, from 0 to m - 1. It may be left out if the LCG has full period.
    effort : int
        Limits the factoring. It is roughly the number of elliptic curves tried for each hard number.

    Returns
    -------
    Period
        The lengths of the tail and of the cycle.

    Raises
    ------
    EffortError
        If a number cannot be factored within `effort`.
    TypeError
        If the engine is not one of lcgrand's linear congruential engines, an argument is not an integer, or `x0` is
        needed and missing.
    ValueError
        If `m`, `x0` or `effort` is out of range.

    Examples
    --------
    >>> from lcgrand.analysis import period
    >>> period(171, 41, 29241, 3)
    Period(tail=2, cycle=1)
    >>> period(65539, 0, 2**31, 1).cycle == 2**29
    True
    """
    effort = arguments.integer("effort", effort, 1)
    a, c, m = unwrapped(a, c, m)
    if isinstance(a, Engine) and (c, m, x0) == (None, None, None):
        return _period_of_state(a._recurrence, a._snapshot(), effort)
    lcg = congruence(a, c, m)
    if x0 is None and not full_period(lcg.a, lcg.c, lcg.m):
        raise TypeError("x0 is needed: the period is not full, so it can depend on the start")
    return _period(lcg, 0 if x0 is None else arguments.integer("x0", x0, 0, lcg.m - 1), effort)


def full_period(a: int | Engine, c: int | None = None, m: int | None = None) -> FullPeriod:
    """Test whether an LCG visits all m states, by the theorem of Hull and Dobell (SIAM Review 4, 1962).

    A full period does not make a generator good: a = c = 1 has one.

    Parameters
    ----------
    a : int or Engine
        The multiplier; or, alone, an `LCG` or a classic LCG. For a PCG or `MWC256`, the underlying LCG is tested.
    c, m : int, optional
        The increment and the modulus. Both are required if `a` is a multiplier. `m` is from 2 to 2**1024.

    Returns
    -------
    FullPeriod
        The answer, with the reason if it is no.

    Raises
    ------
    TypeError
        If the engine is not one of lcgrand's linear congruential engines, or `a`, `c` or `m` is missing or not an
        integer.
    ValueError
        If `m` is out of range.

    Examples
    --------
    >>> from lcgrand.analysis import full_period
    >>> bool(full_period(69069, 1, 2**32))
    True
    >>> full_period(7, 1, 2**32).reason
    '4 divides m but not a - 1'
    """
    a, c, m, _ = congruence(a, c, m)
    if (shared := math.gcd(c, m)) != 1:
        return FullPeriod(False, "c and m are not coprime: " + (f"gcd(c, m) = {shared}" if c else "c is 0"))
    if (rest := _unshared(m, a - 1)) != 1:
        return FullPeriod(False, f"not every prime factor of m divides a - 1: those of {rest} do not")
    if m % 4 == 0 and (a - 1) % 4 != 0:
        return FullPeriod(False, "4 divides m but not a - 1")
    return FullPeriod(True)

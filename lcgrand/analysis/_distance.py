"""The number of steps between two states: a discrete logarithm."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any

import numpy as np

from lcgrand._core import arguments
from lcgrand.analysis import _progress
from lcgrand.analysis._factors import DEFAULT_EFFORT, EffortError, factors
from lcgrand.analysis._period import period
from lcgrand.analysis._subject import refuse_supplied, underlying
from lcgrand.engines import Engine

_STRIDE_PER_EFFORT = 10_000  # the baby steps that each unit of effort allows
MOST_EFFORT = 2500  # at this effort the table of baby steps takes about 4 GB


def _engine(name: str, value: Any) -> Engine:
    value = value.bit_generator if isinstance(value, np.random.Generator) else value
    refuse_supplied(value)
    if not isinstance(value, Engine):
        raise TypeError(f"{name} must be one of lcgrand's engines, not {type(value).__module__}.{type(value).__name__}")
    return value


def _search(base: int, power: int, m: int, order: int, effort: int) -> int | None:
    """Return the k < order with base^k = power mod m, or None, by Shanks's baby-step giant-step method."""
    stride = min(math.isqrt(order - 1) + 1, _STRIDE_PER_EFFORT * effort)
    babies, baby = {}, 1
    for k in _progress.counted(range(stride), "searching", 2 * stride):
        babies[baby], baby = k, baby * base % m
    giant = pow(baby, -1, m)
    for strides in _progress.counted(range(stride), "searching", 2 * stride, stride):
        if power in babies:
            return strides * stride + babies[power]
        power = power * giant % m
    if stride * stride < order:
        raise EffortError(
            f"the distance is {stride * stride:,} or more, if there is one. The period has a {order.bit_length()}-bit "
            f"prime factor, which is too large to search with effort={effort}"
        )
    return None


def _logarithm(base: int, power: int, m: int, order: int, effort: int) -> int | None:
    """Solve the same problem as `_search`, one prime factor of the order at a time.

    The method is that of S. Pohlig and M. Hellman (IEEE Trans. Inf. Theory 24, 1978).
    """
    if pow(power, order, m) != 1:
        return None
    twos = (order & -order).bit_length() - 1
    odd = factors(order >> twos, effort) if order >> twos > 1 else Counter()  # a power of two needs no SymPy
    k, known = 0, 1  # so far, the answer is known to be k modulo `known`
    for prime in [2] * twos + sorted(odd.elements()):
        rest = pow(power * pow(base, -k, m), order // (known * prime), m)
        digit = _search(pow(base, order // prime, m), rest, m, prime, effort)
        if digit is None:
            return None
        k, known = k + digit * known, known * prime
    return k


def distance(
    engine: Engine | np.random.Generator, other: Engine | np.random.Generator, *, effort: int = DEFAULT_EFFORT
) -> int | None:
    """Count the steps from one engine's state to another's. Neither engine is advanced.

    Two streams of n steps overlap if the distance in either direction is less than n. For a modulus that is a power of
    two, the answer is always quick. Any other modulus needs the prime factors of the period, and a baby-step giant-step
    search for each of them.

    Parameters
    ----------
    engine, other : Engine or numpy.random.Generator
        The start and the end. They must have the same linear congruential recurrence: that of an `LCG`, a classic LCG,
        a PCG or `MWC256`.
    effort : int
        Limits the factoring, as in `period`, and the search, which covers prime factors up to (10,000 * effort)**2.
        Time and memory grow in proportion to it. A value above 2,500 is refused, unless the default effort finds the
        answer.

    Returns
    -------
    int or None
        The fewest steps that take `engine` to the state of `other`, or None if it never reaches that state.

    Raises
    ------
    EffortError
        If `effort` is too small to factor the period, or to finish the search.
    ValueError
        If the recurrences differ, or `effort` is out of range.
    TypeError
        If an engine is not one of lcgrand's linear congruential engines, or `effort` is not an integer.

    Examples
    --------
    >>> from lcgrand import analysis, classic
    >>> analysis.distance(classic.LawKelton(stream=1), classic.LawKelton(stream=3))
    200000
    >>> analysis.distance(classic.RANDU(1), classic.RANDU(5)) is None
    True
    """
    effort = arguments.integer("effort", effort, 1)
    if effort > MOST_EFFORT:
        try:
            return distance(engine, other, effort=DEFAULT_EFFORT)
        except EffortError:
            raise ValueError(f"effort must be at most {MOST_EFFORT}, not {arguments.shown(effort)}") from None
    engine, other = _engine("engine", engine), _engine("other", other)
    start = underlying(engine._recurrence, engine._snapshot())
    if other._recurrence != engine._recurrence:
        raise ValueError(f"other must have the same recurrence as engine, and {other!r} is not like {engine!r}")
    end = underlying(other._recurrence, other._snapshot())
    if end.c != start.c:  # two PCGs, whose increments are part of their states
        return None
    a, c, m, x, y = start.a, start.c, start.m, start.x or 0, end.x or 0

    _progress.report("factoring")
    tail, cycle = period(a, c, m, x, effort=effort)
    for steps in range(tail):
        if x == y:
            return steps
        x = (a * x + c) % m

    # x is now on its cycle. After k more steps it has moved by S * first, where `first` is the difference that the next
    # step makes and S = 1 + a + ... + a^(k-1). So y - x determines S modulo n = m / gcd(first, m). Since
    # a^k = 1 + (a - 1) S, k is a discrete logarithm modulo (a - 1) n.
    first = (a - 1) * x + c
    shared = math.gcd(first, m)
    if (y - x) % shared:
        return None
    n = m // shared
    if n == 1:
        return tail
    total = (y - x) // shared * pow(first // shared, -1, n) % n
    base = a if a > 1 else a + n  # congruent to a modulo n, and keeps the modulus (base - 1) n positive
    k = _logarithm(base, 1 + (base - 1) * total, (base - 1) * n, cycle, effort)
    return None if k is None else tail + k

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
from lcgrand.analysis._subject import underlying
from lcgrand.engines import Engine

_STRIDE_PER_EFFORT = 10_000
MOST_EFFORT = 2500  # at which the table of baby steps takes about 4 GB


def _engine(name: str, value: Any) -> Engine:
    value = value.bit_generator if isinstance(value, np.random.Generator) else value
    if not isinstance(value, Engine):
        raise TypeError(f"{name} must be one of lcgrand's engines, not {type(value).__module__}.{type(value).__name__}")
    return value


def _search(base: int, power: int, m: int, order: int, effort: int) -> int | None:
    """The k < order with base^k = power mod m, by Shanks's baby steps and giant steps."""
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
    """The same, a prime factor of the order at a time (S. Pohlig and M. Hellman, IEEE Trans. Inf. Theory 24, 1978)."""
    if pow(power, order, m) != 1:
        return None
    twos = (order & -order).bit_length() - 1
    odd = factors(order >> twos, effort) if order >> twos > 1 else Counter()  # a power of two needs no SymPy
    k, known = 0, 1  # the answer is k modulo `known`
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
    """The fewest steps that take `engine` to the state of `other`, or None if it never gets there. Neither is moved.

    Two streams of n steps overlap if the distance either way is under n. Both must have the same linear congruential
    recurrence. A power of two as the modulus is always quick. Any other needs the factors of the period, as `period`
    does, and a search that covers each prime factor up to (10,000 * effort)**2.

    Parameters
    ----------
    engine, other : Engine or numpy.random.Generator
        The start and the end.
    effort : int
        Time and memory grow in proportion to it. More than 2,500 is refused, unless the default is enough.

    Returns
    -------
    int or None

    Raises
    ------
    EffortError
        If `effort` is too little to factor the period, or to finish the search.
    ValueError
        If the recurrences differ, or `effort` is out of range.
    TypeError
        If they are not linear congruential.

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

    # After k steps x has moved by S = 1 + a + ... + a^(k-1) first steps. That gives S mod n, and so a^k mod (a - 1) n.
    first = (a - 1) * x + c
    shared = math.gcd(first, m)
    if (y - x) % shared:
        return None
    n = m // shared
    if n == 1:
        return tail
    total = (y - x) // shared * pow(first // shared, -1, n) % n
    base = a if a > 1 else a + n
    k = _logarithm(base, 1 + (base - 1) * total, (base - 1) * n, cycle, effort)
    return None if k is None else tail + k

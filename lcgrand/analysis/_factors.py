"""Factoring and multiplicative orders, with a bound on the effort."""

import math
from collections import Counter
from functools import lru_cache

from lcgrand._core.extras import require

DEFAULT_EFFORT = 25


class EffortError(ArithmeticError):
    """Raised when factoring a number, or the search in `distance`, needs more than the `effort` allowed."""


def _split(n: int, effort: int) -> list[int]:
    """Split n, a composite with no small factors, into two or more factors that need not be prime.

    It tests for a perfect power, then runs Pollard's rho method, and then tries up to `effort` elliptic curves.
    """
    ntheory = require("sympy.ntheory", "analysis")
    if power := ntheory.perfect_power(n):
        return [int(power[0])] * int(power[1])
    factor = ntheory.pollard_rho(n, retries=0, max_steps=2000 * effort)
    for curve in range(0 if factor else effort):
        first_stage = 2000 if curve < 8 else 11000  # the usual bounds for factors of about 15 and 20 digits
        try:
            factor = min(ntheory.ecm(n, first_stage, 50 * first_stage, max_curve=1, seed=curve))
            break
        except ValueError:
            continue
    if not factor:
        raise EffortError(
            f"could not factor the {n.bit_length()}-bit number {n} with effort={effort}; a larger effort may do it"
        )
    return [int(factor), n // int(factor)]


@lru_cache(maxsize=256)
def factors(n: int, effort: int = DEFAULT_EFFORT) -> Counter[int]:
    """Return the factorisation of n as {prime: exponent}. The result is cached, so callers must not change it."""
    ntheory = require("sympy.ntheory", "analysis")
    found: Counter[int] = Counter()
    small = ntheory.factorint(n, limit=2**14, use_rho=False, use_pm1=False, use_ecm=False)
    pending = [int(part) for part in Counter(small).elements()]
    while pending:
        part = pending.pop()
        if ntheory.isprime(part):
            found[part] += 1
        else:
            pending += _split(part, effort)
    return found


def greatest_order(m: int, effort: int = DEFAULT_EFFORT) -> Counter[int]:
    """Return the factorisation of Carmichael's function of m, the greatest order of any unit modulo m."""
    order: Counter[int] = Counter()
    for prime, exponent in factors(m, effort).items():
        order |= factors(prime - 1, effort) + Counter({prime: exponent - 1 - (prime == 2 and exponent > 2)})
    return order


def order(a: int, m: int, effort: int = DEFAULT_EFFORT) -> int:
    """Return the least k > 0 with a^k = 1 mod m, for a coprime to m."""
    if (a - 1) % m == 0:
        return 1
    primes = greatest_order(m, effort)
    k = math.prod(primes.elements())
    for prime in primes:
        while k % prime == 0 and pow(a, k // prime, m) == 1:
            k //= prime
    return k

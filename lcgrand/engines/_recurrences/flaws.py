"""Decides from an engine's constants whether words joined from several steps are less uniform than its doubles.

A joined word takes the top g bits of x/m from each step, where g is half the bits of m. Sort the words of one whole
period into K cells by some of their bits. The *dispersion* D is the variance of the cells' counts over their mean. It
is 1 for random numbers, and about 0 for an LCG's doubles. After N of the period's n draws, the chi-square statistic is
off by (D - 1) (N / n) sqrt(K / 2) standard deviations. So where D >= 4, the words are three times as far out as the
doubles are, and there is a test that the doubles pass and the words fail.

**An engine's words are mixed, not joined, if some cells have D >= 4 and a run of feasible length can show it.** Two
things cause that.

1. Short periods. The bits of x/m below the top j are those of 2^j x mod m, which is an LCG modulo q = n / gcd(n, 2^j).
   They repeat after q steps, or after q / gcd(q, s) words of s steps. Tuples of them then fall in the same cells over
   and over, and D is the number of repeats in a period.
2. The lattice. If h1 = h2 a mod n, then h1 x - h2 x' is constant modulo m for neighbours x and x', so their density
   has a Fourier component of that frequency. Averaging it over cells of g bits by j bits leaves a relative variance of
   e = 2 sinc^2(h1 / 2^g) sinc^2(h2 / 2^j), and D = e n / K. That is large only if h1 h2 is small beside n, and by
   Legendre's theorem every such pair is a convergent of the continued fraction of a / n. If 2^i divides h1, the
   component ignores the top i bits, so it also shows in 2^i times fewer cells.

A table, or another generator that is added, weakens a flaw: see each recurrence's `flaws` and `kept_share`.

Seeded streams depend on the answer, so it must never change. It is computed in integers, with fractions scaled by ONE.
"""

import itertools
import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

ONE = 2**128

_DISPERSION = 4
_LONGEST_RUN = 2**32  # words. A bit that repeats later than this is no flaw
_LONGEST_COUNT = 2**26  # words in a test that has to store them or their counts, and must reach 3 standard deviations


class Flaw(NamedTuple):
    """A relation h1 x - h2 x' = constant modulo m, between two outputs of an engine, that shows in its joined words."""

    h1: int
    h2: int
    m: int
    margin: int  # how far past the threshold it is. It counts only if this is at least ONE
    repeats_modulo: int = 0  # q for a short period, where x' is a period after x; 0 if x and x' are neighbours

    def weakened(self, shares: Iterable[int]) -> "Flaw":
        return self._replace(margin=product([self.margin, *shares]))

    def share_after_adding(self, width: int) -> int:
        """The share of the flaw that is left if independent values from a range of that width are added."""
        return _sinc_squared(self.h1 * width, self.m) * _sinc_squared(self.h2 * width, self.m) // ONE


def product(fractions: list[int]) -> int:
    return math.prod(fractions) // ONE ** (len(fractions) - 1)


def _sinc_squared(top: int, bottom: int) -> int:
    """(sin(pi r) / (pi r))^2 for r = top / bottom, by Bhaskara's rational form of the sine and with pi as 22/7."""
    if not top:
        return ONE
    rest = top % bottom
    arch = rest * (bottom - rest)
    return min(ONE, ONE * (16 * arch * 7 * bottom) ** 2 // ((5 * bottom**2 - 4 * arch) * 22 * top) ** 2)


def _short_periods(a: int, n: int, m: int, good_bits: int) -> Iterator[Flaw]:
    steps = -(-32 // good_bits)
    for j in reversed(range(min(good_bits, (n & -n).bit_length()))):
        q = n >> j
        if q > steps * _LONGEST_RUN:
            return
        cycle = q - 1 if a % q > 1 and pow(a, q - 1, q) == 1 else q  # as for a prime; otherwise as for a full period
        repeats = math.gcd(cycle, steps)
        margin = min((ONE * repeats << j) // _DISPERSION, ONE * _LONGEST_RUN * repeats // q)
        yield Flaw(1 << j, 1 << j, m, margin, q)


def _convergents(a: int, n: int, limit: int) -> Iterator[tuple[int, int]]:
    """Each (h1, h2) with h1 = h2 a mod n that Euclid's algorithm gives, while h2 is under the limit."""
    h1, h2, last_h1, last_h2 = a % n, 1, -n, 0
    while h1 and h2 < limit:
        yield h1, h2
        quotient = abs(last_h1) // abs(h1)
        h1, h2, last_h1, last_h2 = last_h1 + quotient * h1, last_h2 + quotient * h2, h1, h2


def _lattice(a: int, n: int, m: int, good_bits: int) -> Iterator[Flaw]:
    most = min(good_bits, 64 - good_bits)  # the bits that a word takes from its second step
    for h1, h2 in _convergents(a, n, 1 << most):
        rows = (1 << good_bits) // math.gcd(h1, 1 << good_bits - 1)
        if 16 * h1 * h1 * h2 * rows > n << 2 * good_bits:  # then D < 4, as sinc(r) < 1 / (pi r)
            continue
        for j in range(h2.bit_length(), min(h2.bit_length() + 1, most) + 1):
            variance = 2 * _sinc_squared(h1, 1 << good_bits) * _sinc_squared(h2, 1 << j) // ONE
            cells = rows << j
            margin = min(variance * n // (cells * _DISPERSION), variance * _LONGEST_COUNT // math.isqrt(18 * cells))
            yield Flaw(h1, h2, m, margin)


def of_lcg(a: int, n: int, m: int) -> Iterator[Flaw]:
    """The flaws of an LCG modulo m whose cycle lies among n equally spaced states."""
    good_bits = max(1, (m - 1).bit_length() // 2)
    return that_count(itertools.chain(_short_periods(a, n, m, good_bits), _lattice(a, n, m, good_bits)))


def that_count(flaws: Iterable[Flaw]) -> Iterator[Flaw]:
    return (flaw for flaw in flaws if flaw.margin >= ONE)

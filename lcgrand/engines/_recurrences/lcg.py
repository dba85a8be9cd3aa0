"""x = (a*x + c) mod m."""

import functools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lcgrand._core import arguments
from lcgrand._core.stepper import Stepper
from lcgrand.engines import _steppers
from lcgrand.engines._recurrences import flaws
from lcgrand.engines._recurrences.base import (
    LONGEST_TAIL,
    SHORTEST_CYCLE,
    Recurrence,
    State,
    golden_section,
    integer_entry,
    joined,
)
from lcgrand.engines._recurrences.flaws import ONE, Flaw


def jump_ahead(a: int, c: int, m: int, x: int, steps: int) -> int:
    """x after that many steps, in O(log steps): a^n x + c (a^n - 1)/(a - 1) (F. B. Brown, 1994).

    The power is taken modulo (a - 1) m, so that the division is exact.
    """
    if steps < 0:
        if math.gcd(a, m) != 1:
            raise ValueError(f"cannot go back: delta and jumps must not be negative, as a = {a} has no inverse mod {m}")
        inverse = pow(a, -1, m)
        return jump_ahead(inverse, -inverse * c % m, m, x, -steps)
    base = a if a > 1 else a + m
    power = pow(base, steps, (base - 1) * m)
    return (power * x + (power - 1) // (base - 1) * c) % m


def tail_and_cycle_modulus(a: int, c: int, m: int, x: int) -> tuple[int, int]:
    """The steps before x enters its cycle, and the n for which the period is the least k with n | 1 + ... + a^(k-1).

    Each step multiplies the difference between neighbours by a, so the tail lasts until that has used up every
    factor that a shares with m.
    """
    rest, tail = m // math.gcd((a - 1) * x + c, m), 0
    while (shared := math.gcd(a, rest)) > 1:
        rest //= shared
        tail += 1
    return tail, rest


@functools.lru_cache(maxsize=256)
def _repeats_soon(a: int, n: int) -> bool:
    """Whether an LCG with multiplier a has a short cycle, if its first difference d = x1 - x0 has n = m / gcd(d, m).

    After k steps x has moved by d (1 + a + ... + a^(k-1)), so x repeats exactly when that sum repeats modulo n. The
    answer therefore depends only on a and n, and can be cached across seeds.
    """
    return n == 1 or LcgRecurrence(a % n, 1, n).survey({"x": 0})[0] > 0


@dataclass(frozen=True)
class LcgRecurrence(Recurrence):
    kind = "lcg"
    a: int
    c: int
    m: int

    @classmethod
    def of(cls, a: Any, c: Any, m: Any) -> "LcgRecurrence":
        """From arguments that a user gave."""
        m = arguments.integer("m", m, 2, 2**128)
        return cls(arguments.integer("a", a, 0) % m, arguments.integer("c", c, 0) % m, m)

    def __str__(self) -> str:
        return f"LCG(a={self.a}, c={self.c}, m={arguments.shown(self.m)})"

    @property
    def modulus(self) -> int:
        return self.m

    def stepper(self) -> Stepper:
        return _steppers.LcgStepper(self.a, self.c, self.m)

    def seeded(self, words: Iterator[int]) -> State:
        # The cycle is longest when x1 - x0 has the least possible common factor with m. For c = 0 and m a power of two,
        # for example, that means an odd x.
        x, least = joined(words, 4) % self.m, math.gcd(self.a - 1, self.c, self.m)
        while math.gcd((self.a - 1) * x + self.c, self.m) != least:
            x = (x + 1) % self.m
        return {"x": x}

    def checked(self, state: Any, name: str) -> State:
        return {"x": integer_entry(state, "x", name, 0, self.m - 1)}

    def advanced(self, state: State, steps: int) -> State:
        return {"x": jump_ahead(self.a, self.c, self.m, state["x"], steps)}

    @property
    def jump_distance(self) -> int:
        # A factor shared with the period would tie the two streams together modulo that factor.
        distance = golden_section(self.m)
        while math.gcd(distance, self.m * (self.m - 1)) != 1:
            distance += 2
        return distance

    def flaws(self) -> Iterator[Flaw]:
        n = self.m // math.gcd(self.a - 1, self.c, self.m)  # the states that a longest cycle lies among
        return flaws.of_lcg(self.a, n // math.gcd(n, pow(self.a, LONGEST_TAIL, n)), self.m)

    def kept_share(self, flaw: Flaw) -> int:
        share, q = super().kept_share(flaw), flaw.repeats_modulo
        if q:  # the bits in question are those of this generator's x modulo flaw.m / h1, which may repeat as well
            return ONE if self.m % (flaw.m // flaw.h1) == 0 or q % self.m == 0 else share
        if (flaw.h1 - flaw.h2 * self.a) % self.m == 0:  # it has the same lattice, but for the difference in modulus
            return max(share, flaw.share_after_adding(flaw.m - self.m))
        return share

    def defect(self, state: State) -> str | None:
        order = self.m // math.gcd((self.a - 1) * state["x"] + self.c, self.m)
        if not _repeats_soon(self.a, order) and self.surely_moves(state):
            return None
        period, sluggish = self.survey(state)
        if not period and not sluggish:
            return None
        tail, _ = tail_and_cycle_modulus(self.a, self.c, self.m, state["x"])
        if period:
            return f"{self} from x = {state['x']} has tail {tail} and period {period}, shorter than {SHORTEST_CYCLE}"
        return (
            f"the top bits of {self} from x = {state['x']} barely move (tail {tail}, period {SHORTEST_CYCLE} or more)"
        )

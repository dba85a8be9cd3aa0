"""The recurrences that only classic generators have: glibc's, .NET's, MRG32k3a and ran2.

A history of earlier values is a list, oldest first.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from lcgrand._core.stepper import Stepper
from lcgrand.classic import _kernels as kernels
from lcgrand.engines._recurrences import ShuffleRecurrence
from lcgrand.engines._recurrences.base import Recurrence, State, golden_section, integers_entry
from lcgrand.engines._recurrences.flaws import Flaw

MRG_M1, MRG_M2 = 4294967087, 4294944443
MRG_SCALE = 2.328306549295727688e-10  # from the native integer to the native float


def advance_history(history: Sequence[int], weights: Sequence[int], m: int, steps: int) -> list[int]:
    """Jumps the recurrence next = sum(weights * history) mod m, by a power of z modulo its polynomial."""
    k = len(weights)
    taps = [(j, weight) for j, weight in enumerate(weights) if weight]

    def times(p: list[int], q: list[int]) -> list[int]:
        product = [0] * (2 * k - 1)
        for i, own in enumerate(p):
            if own:
                for j, other in enumerate(q):
                    product[i + j] += own * other
        for i in range(2 * k - 2, k - 1, -1):
            for j, weight in taps:
                product[i - k + j] += product[i] * weight
        return [term % m for term in product[:k]]

    inverse = pow(weights[0], -1, m)
    forward, backward = [0, 1] + [0] * (k - 2), [-inverse * weight % m for weight in weights[1:]] + [inverse]
    power = [1] + [0] * (k - 1)
    for bit in f"{abs(steps):b}":
        power = times(power, power)
        if bit == "1":
            power = times(forward if steps > 0 else backward, power)
    result = []
    for _ in range(k):
        result.append(sum(term * value for term, value in zip(power, history)) % m)
        power = times(forward, power)
    return result


class _Lagged(Recurrence):
    def defect(self, state: State) -> str | None:
        return (
            None if self.surely_moves(state) or not self.survey(state)[1] else "the top bits of this state barely move"
        )


@dataclass(frozen=True)
class AdditiveRecurrence(_Lagged):
    kind = "glibc"

    def __str__(self) -> str:
        return "Additive(lags=(3, 31), m=2**32)"

    @property
    def modulus(self) -> int:
        return 2**31

    @property
    def seed_words(self) -> int:
        return 31

    def stepper(self) -> Stepper:
        return kernels.AdditiveStepper()

    def seeded(self, words: Iterator[int]) -> State:
        return {"r": [next(words) >> 32 | (i == 0) for i in range(31)]}  # the full period needs one odd word

    def checked(self, state: Any, name: str) -> State:
        return {"r": integers_entry(state, "r", name, 31, 0, 2**32 - 1)}

    def advanced(self, state: State, steps: int) -> State:
        return {"r": advance_history(state["r"], [1] + [0] * 27 + [1, 0, 0], 2**32, steps)}

    @property
    def jump_distance(self) -> int:
        return golden_section(2**31 * (2**31 - 1))


@dataclass(frozen=True)
class SubtractiveRecurrence(_Lagged):
    kind = "dotnet"

    def __str__(self) -> str:
        return "Subtractive(lags=(34, 55), m=2**31 - 1)"

    @property
    def modulus(self) -> int:
        return 2**31 - 1

    @property
    def seed_words(self) -> int:
        return 55

    def stepper(self) -> Stepper:
        return kernels.SubtractiveStepper()

    def seeded(self, words: Iterator[int]) -> State:
        return {"r": [next(words) % self.modulus for _ in range(55)]}

    def checked(self, state: Any, name: str) -> State:
        return {"r": integers_entry(state, "r", name, 55, 0, self.modulus - 1)}

    def advanced(self, state: State, steps: int) -> State:
        return {"r": advance_history(state["r"], [1] + [0] * 20 + [-1] + [0] * 33, self.modulus, steps)}

    @property
    def jump_distance(self) -> int:
        return golden_section(2**64)


@dataclass(frozen=True)
class MrgRecurrence(Recurrence):
    kind = "mrg32k3a"

    def __str__(self) -> str:
        return f"MultipleRecursive(order=3, m1={MRG_M1}, m2={MRG_M2})"

    @property
    def modulus(self) -> int:
        return MRG_M1 + 1

    @property
    def seed_words(self) -> int:
        return 6

    def stepper(self) -> Stepper:
        return kernels.MrgStepper()

    def seeded(self, words: Iterator[int]) -> State:
        return {key: [1 + next(words) % (m - 1) for _ in range(3)] for key, m in (("x", MRG_M1), ("y", MRG_M2))}

    def checked(self, state: Any, name: str) -> State:
        return {key: integers_entry(state, key, name, 3, 0, m - 1) for key, m in (("x", MRG_M1), ("y", MRG_M2))}

    def advanced(self, state: State, steps: int) -> State:
        return kernels.mrg_advanced(state, steps)

    @property
    def jump_distance(self) -> int:
        return 2**127  # L'Ecuyer's next stream

    def defect(self, state: State) -> str | None:
        return None if any(state["x"]) and any(state["y"]) else "three zero words stay zero (tail 0, period 1)"


@dataclass(frozen=True)
class Ran2Recurrence(ShuffleRecurrence):
    """A shuffle with a subtrahend, which is how it is saved."""

    kind = "ran2"

    def parameters(self) -> dict[str, Any]:
        return super().parameters() | {"kind": ShuffleRecurrence.kind}

    def stepper(self) -> Stepper:
        return kernels.Ran2Stepper(*(part.stepper() for part in self.parts.values()))

    def flaws(self) -> Iterator[Flaw]:
        return iter(())  # the subtrahend hides the source's

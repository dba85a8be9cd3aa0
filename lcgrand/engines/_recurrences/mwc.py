"""Multiply-with-carry. Read as the number x + y b + z b^2 + carry b^3, the state is divided by b = 2^64 each step."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lcgrand._core.stepper import Stepper
from lcgrand.engines import _steppers
from lcgrand.engines._recurrences.base import Recurrence, State, golden_section, integer_entry, joined

BASE = 2**64
MULTIPLIER = 0xFFF62CF2CCC0CDAF
PRIME = MULTIPLIER * BASE**3 - 1
PERIOD = (PRIME - 1) // 2  # also prime
DIGITS = ("x", "y", "z", "carry")


def packed(state: State) -> int:
    return sum(state[key] << 64 * place for place, key in enumerate(DIGITS))


def unpacked(number: int) -> State:
    return {key: number >> 64 * place & BASE - 1 for place, key in enumerate(DIGITS)}


@dataclass(frozen=True)
class MwcRecurrence(Recurrence):
    kind = "mwc256"

    def __str__(self) -> str:
        return f"MultiplyWithCarry(a={MULTIPLIER:#x}, lag=3, base=2**64)"

    @property
    def modulus(self) -> int:
        return BASE

    def stepper(self) -> Stepper:
        return _steppers.MwcStepper(MULTIPLIER)

    def seeded(self, words: Iterator[int]) -> State:
        return unpacked(1 + joined(words, 4) % (PRIME - 1))

    def checked(self, state: Any, name: str) -> State:
        return {key: integer_entry(state, key, name, 0, (MULTIPLIER if key == "carry" else BASE) - 1) for key in DIGITS}

    def advanced(self, state: State, steps: int) -> State:
        return unpacked(packed(state) * pow(BASE, -steps % PERIOD, PRIME) % PRIME)

    @property
    def jump_distance(self) -> int:
        return golden_section(PERIOD)

    def defect(self, state: State) -> str | None:
        return None if packed(state) % PRIME else "this MWC256 state never changes (tail 0, period 1)"

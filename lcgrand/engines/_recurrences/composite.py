"""The sum of several recurrences, modulo the largest of their moduli."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lcgrand._core import steppers
from lcgrand._core.stepper import Stepper
from lcgrand.engines._recurrences.base import (
    LONGEST_TAIL,
    SHORTEST_CYCLE,
    Recurrence,
    State,
    golden_section,
    list_entry,
)


@dataclass(frozen=True)
class CompositeRecurrence(Recurrence):
    kind = "composite"
    parts: tuple[Recurrence, ...]

    def __str__(self) -> str:
        return f"Composite(parts=[{', '.join(map(str, self.parts))}])"

    @property
    def modulus(self) -> int:
        return max(part.modulus for part in self.parts)

    @property
    def depth(self) -> int:
        return 1 + max(part.depth for part in self.parts)

    @property
    def seed_words(self) -> int:
        return sum(part.seed_words for part in self.parts)

    def stepper(self) -> Stepper:
        return steppers.CompositeStepper([part.stepper() for part in self.parts], [part.modulus for part in self.parts])

    def seeded(self, words: Iterator[int]) -> State:
        return {"parts": [part.seeded(words) for part in self.parts]}

    def checked(self, state: Any, name: str) -> State:
        states = list_entry(state, "parts", name, len(self.parts))
        return {"parts": [part.checked(states[i], f"{name}['parts'][{i}]") for i, part in enumerate(self.parts)]}

    @property
    def cannot_jump(self) -> str | None:
        return next(filter(None, (part.cannot_jump for part in self.parts)), None)

    def advanced(self, state: State, steps: int) -> State:
        return {"parts": [part.advanced(own, steps) for part, own in zip(self.parts, state["parts"])]}

    @property
    def jump_distance(self) -> int:
        return golden_section(math.prod(part.modulus for part in self.parts))

    def defect(self, state: State) -> str | None:
        for part, own in zip(self.parts, state["parts"]):
            if found := part.defect(own):
                return found
        recurs, sluggish = self.survey(state)
        if recurs:  # an output may repeat by chance, since it is not the whole state, so look for a real cycle
            w = self.running(state).steps(LONGEST_TAIL + 2 * SHORTEST_CYCLE)[LONGEST_TAIL:]
            for lag in range(recurs, SHORTEST_CYCLE):
                if w[lag] == w[0] and w[lag:] == w[:-lag]:
                    return f"the sum of the parts has period {lag}, shorter than {SHORTEST_CYCLE}"
        return "the top bits of the sum of the parts barely move" if sluggish else None

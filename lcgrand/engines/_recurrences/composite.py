"""Recurrences that combine the outputs of several others."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lcgrand._core.stepper import Stepper
from lcgrand.engines import _steppers
from lcgrand.engines._recurrences.base import (
    LONGEST_TAIL,
    SHORTEST_CYCLE,
    Recurrence,
    State,
    golden_section,
    list_entry,
)
from lcgrand.engines._recurrences.flaws import Flaw, product, that_count


@dataclass(frozen=True)
class CompositeRecurrence(Recurrence):
    """The sum of the parts, modulo the largest of their moduli."""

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
        moduli, subtracts = [part.modulus for part in self.parts], isinstance(self, DifferenceRecurrence)
        return _steppers.CompositeStepper([part.stepper() for part in self.parts], moduli, subtracts)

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

    def flaws(self) -> Iterator[Flaw]:
        *others, largest = sorted(self.parts, key=lambda part: part.modulus)
        return that_count(flaw.weakened(part.kept_share(flaw) for part in others) for flaw in largest.flaws())

    def kept_share(self, flaw: Flaw) -> int:
        return max(super().kept_share(flaw), product([part.kept_share(flaw) for part in self.parts]))

    def defect(self, state: State) -> str | None:
        for part, own in zip(self.parts, state["parts"]):
            if found := part.defect(own):
                return found
        recurs, sluggish = self.survey(state)
        if recurs:  # an output may repeat by chance, since it is not the whole state, so look for a real cycle
            w = self.running(state).steps(LONGEST_TAIL + 2 * SHORTEST_CYCLE)[LONGEST_TAIL:]
            for lag in range(recurs, SHORTEST_CYCLE):
                if w[lag] == w[0] and w[lag:] == w[:-lag]:
                    return f"the combination of the parts has period {lag}, shorter than {SHORTEST_CYCLE}"
        return "the top bits of the combination of the parts barely move" if sluggish else None


@dataclass(frozen=True)
class DifferenceRecurrence(CompositeRecurrence):
    """L'Ecuyer's x1 - x2 + x3 - ... modulo m1 - 1, with 0 replaced by m1 - 1. The first modulus is the largest."""

    kind = "difference"

    def __str__(self) -> str:
        return f"{super().__str__()[:-1]}, combine='difference')"

    @property
    def mixes_words(self) -> bool:
        return True  # it is quicker, and no stream of joined words has to be kept

"""A table shuffle of another recurrence."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from lcgrand._core.stepper import Stepper
from lcgrand.engines import _steppers
from lcgrand.engines._recurrences.base import Recurrence, State, entry, integer_entry, integers_entry
from lcgrand.engines._recurrences.flaws import ONE, Flaw, product, that_count


@dataclass(frozen=True)
class ShuffleRecurrence(Recurrence):
    """The slot is floor(size * (y - offset) / span), where y comes from `index`, or else is the last output.

    The span is y's modulus unless it is given. Only classic generators set it, the offset or the subtrahend. The
    subtrahend is ran2's second generator, whose value is subtracted from each output.
    """

    kind = "shuffle"
    source: Recurrence
    size: int
    index: Recurrence | None = None
    subtrahend: Recurrence | None = None
    span: int | None = None
    offset: int = 0

    def __str__(self) -> str:
        shown = self.parts | {"table_size": self.size, "span": self.span, "offset": self.offset}
        return f"Shuffled({', '.join(f'{name}={value}' for name, value in shown.items() if value)})"

    @functools.cached_property
    def parts(self) -> dict[str, Recurrence]:
        named = {"source": self.source, "index": self.index, "subtrahend": self.subtrahend}
        return {name: part for name, part in named.items() if part is not None}

    @property
    def modulus(self) -> int:
        return self.source.modulus

    @property
    def depth(self) -> int:
        return 1 + max(part.depth for part in self.parts.values())

    @property
    def seed_words(self) -> int:
        return sum(part.seed_words for part in self.parts.values())

    def stepper(self) -> Stepper:
        parts = {name: part.stepper() for name, part in self.parts.items()}
        span = self.span or (self.index or self.source).modulus
        return _steppers.ShuffleStepper(parts, self.modulus, self.size, span, self.offset)

    def filled(self, states: dict[str, State]) -> State:
        """The state once the table has been filled from the source."""
        source = self.source.running(states["source"])
        table = {"table": source.steps(self.size)}
        last = {"last": source.steps(1)[0]} if self.index is None else {}
        return states | table | last | {"source": source.dump()}

    def seeded(self, words: Iterator[int]) -> State:
        return self.filled({name: part.seeded(words) for name, part in self.parts.items()})

    def checked(self, state: Any, name: str) -> State:
        clean: State = {
            key: part.checked(entry(state, key, name), f"{name}[{key!r}]") for key, part in self.parts.items()
        }
        clean["table"] = integers_entry(state, "table", name, self.size, self.offset, self.modulus - 1)
        if self.index is None:
            clean["last"] = integer_entry(state, "last", name, self.offset, self.modulus - 1)
        return clean

    @property
    def cannot_jump(self) -> str:
        return "a shuffled generator cannot jump: its table depends on every draw so far. Use spawn() for new streams"

    @property
    def _order_kept(self) -> int:
        """The share of a flaw that survives the table, which keeps two values as far apart once in 2 size - 1 times."""
        return ONE // (2 * self.size - 1) ** 2

    def flaws(self) -> Iterator[Flaw]:
        return that_count(flaw.weakened([self._order_kept]) for flaw in self.source.flaws())

    def kept_share(self, flaw: Flaw) -> int:
        return max(super().kept_share(flaw), product([self.source.kept_share(flaw), self._order_kept]))

    def defect(self, state: State) -> str | None:
        for key, part in self.parts.items():
            if found := part.defect(state[key]):
                return found
        return None

"""What every recurrence provides."""

import dataclasses
import functools
import importlib
import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, ClassVar

import numpy as np

from lcgrand._core import arguments
from lcgrand._core.stepper import Stepper
from lcgrand.engines import _steppers
from lcgrand.engines._recurrences.flaws import Flaw

State = dict[str, Any]

SHORTEST_CYCLE = 4096
LONGEST_TAIL = 128  # each step of a tail divides the modulus by 2 or more

# In SHORTEST_CYCLE steps, a good stream shows all 256 values of the top byte, and changes its top four bits on 15 steps
# in 16. A stream that does about a quarter as well, or worse, is degenerate.
_FEWEST_TOP_BYTES, _FEWEST_CHANGES = 64, SHORTEST_CYCLE // 4


def golden_section(length: int) -> int:
    """The odd number next to length * (sqrt(5) - 1)/2. Its multiples spread as evenly as can be round a cycle."""
    return (math.isqrt(5 * length * length) - length) // 2 | 1


def unwrapped(value: Any) -> Any:
    """Convert a 0-d array, which is how np.load gives a single value, to that value."""
    return value.item() if isinstance(value, np.ndarray) and value.ndim == 0 else value


def entry(state: Any, key: str, name: str) -> Any:
    """state[key], where `name` is what the user calls `state`."""
    if not isinstance(state, dict):
        raise TypeError(f"{name} must be a dict, not {type(state).__name__}")
    if key not in state:
        raise ValueError(f"{name} has no {key!r} entry")
    return unwrapped(state[key])


def integer_entry(state: Any, key: str, name: str, low: int, high: int) -> int:
    return arguments.integer(f"{name}[{key!r}]", entry(state, key, name), low, high)


def list_entry(state: Any, key: str, name: str, length: int) -> list[Any]:
    values = entry(state, key, name)
    values = values.tolist() if hasattr(values, "tolist") else values
    if not isinstance(values, list | tuple) or len(values) != length:
        raise ValueError(f"{name}[{key!r}] must be a list of {length} items")
    return [value if type(value) is int else unwrapped(value) for value in values]


def integers_entry(state: Any, key: str, name: str, length: int, low: int, high: int) -> list[int]:
    label = f"each of {name}[{key!r}]"
    return [arguments.integer(label, value, low, high) for value in list_entry(state, key, name, length)]


def joined(words: Iterator[int], count: int) -> int:
    """The next `count` 64-bit words as one number, the first on top."""
    value = 0
    for _ in range(count):
        value = value << 64 | next(words)
    return value


@dataclasses.dataclass(frozen=True)
class Recurrence(ABC):
    """A generator's rule and parameters, without a state. Each `kind` and field name is part of the saved format."""

    kind: ClassVar[str]
    _kinds: ClassVar[dict[str, type["Recurrence"]]] = {}

    def __init_subclass__(cls) -> None:
        if "kind" in vars(cls):
            Recurrence._kinds[cls.kind] = cls

    def parameters(self) -> dict[str, Any]:
        """The recurrence as plain data."""

        def plain(value: Any) -> Any:
            if isinstance(value, tuple):
                return [plain(item) for item in value]
            return value.parameters() if isinstance(value, Recurrence) else value

        return {"kind": self.kind} | {f.name: plain(getattr(self, f.name)) for f in dataclasses.fields(self)}

    @staticmethod
    def from_parameters(parameters: Any) -> Any:
        if isinstance(parameters, list):
            return tuple(Recurrence.from_parameters(item) for item in parameters)
        if not isinstance(parameters, dict):
            return parameters
        fields = {key: Recurrence.from_parameters(value) for key, value in parameters.items() if key != "kind"}
        kind = "ran2" if parameters.get("subtrahend") else parameters["kind"]
        if kind not in Recurrence._kinds:  # a part of a composite may come from a classic generator
            importlib.import_module("lcgrand.classic")
        return Recurrence._kinds[kind](**fields)

    @property
    @abstractmethod
    def modulus(self) -> int:
        """Outputs lie in [0, modulus)."""

    @property
    def depth(self) -> int:
        """How many recurrences deep this one nests."""
        return 1

    @property
    def seed_words(self) -> int:
        """How many 64-bit words `seeded` may read."""
        return 4

    @abstractmethod
    def stepper(self) -> Stepper:
        """A new stepper, not yet loaded."""

    @abstractmethod
    def seeded(self, words: Iterator[int]) -> State:
        """A state on one of the longest cycles."""

    @abstractmethod
    def checked(self, state: Any, name: str) -> State:
        """A clean copy of a state that came from outside."""

    @property
    def cannot_jump(self) -> str | None:
        """Why `advanced` is impossible, if it is."""
        return None

    def advanced(self, state: State, steps: int) -> State:
        raise NotImplementedError(self.cannot_jump)

    @property
    def jump_distance(self) -> int:
        return golden_section(self.modulus)

    def defect(self, state: State) -> str | None:
        """What is degenerate about the stream from this state, if anything is."""
        return None

    def flaws(self) -> Iterator[Flaw]:
        """The flaws that words would have if they were joined from several steps. See flaws.py."""
        return iter(())

    def kept_share(self, flaw: Flaw) -> int:
        """The share of a larger generator's flaw that is left when this one is added to it."""
        return flaw.share_after_adding(self.modulus)

    @functools.cached_property
    def mixes_words(self) -> bool:
        """Whether words follow the mixed rule, and not the joined one."""
        return _has_flaws(self)

    def running(self, state: State) -> Stepper:
        stepper = self.stepper()
        stepper.load(state)
        return stepper

    def survey(self, state: State) -> tuple[int, bool]:
        """Steps until an output recurs (0 if none does soon), and whether the top bits barely move."""
        recurs, top_bytes, changes, stuck_bit = _steppers.survey(self.running(state), LONGEST_TAIL, SHORTEST_CYCLE - 1)
        return recurs, stuck_bit or top_bytes < _FEWEST_TOP_BYTES or changes < _FEWEST_CHANGES

    def surely_moves(self, state: State) -> bool:
        """A quick test. True proves that `survey` would find that the top bits move, and False proves nothing."""
        return _steppers.surely_moves(
            _shared_stepper(self), state, LONGEST_TAIL, SHORTEST_CYCLE - 1, _FEWEST_TOP_BYTES, _FEWEST_CHANGES
        )


@functools.lru_cache(maxsize=256)
def _has_flaws(recurrence: Recurrence) -> bool:
    return any(recurrence.flaws())


@functools.lru_cache(maxsize=64)
def _shared_stepper(recurrence: Recurrence) -> Stepper:
    return recurrence.stepper()

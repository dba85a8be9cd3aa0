from collections.abc import Callable
from typing import Any, TypeVar, final

from lcgrand._dropin.entries import Entry

_Class = TypeVar("_Class", bound=type)

REQUIRED: object

@final
class Call: ...

class Interface:
    numpys: type[Any]
    entries: dict[str, Entry]
    paths: dict[str, FastPath]
    legacy: bool
    cached_offset: int
    def equip(self, family: _Class) -> _Class: ...
    def functions_of(self, rng: Any) -> dict[str, Callable[..., Any]]: ...

class FastPath:
    interface: Interface
    name: str
    original: Callable[..., Any]
    probes: tuple[Any, ...]
    revision_probes: tuple[tuple[int, tuple[Any, ...]], ...]
    revisions: int
    only_on: int | None
    served: int
    def variant(self, kind: int) -> int: ...
    def try_out(self, variant: int, rng: Any, *given: Any, **keywords: Any) -> Any: ...

class Method(FastPath):
    def __init__(self, interface: Interface, name: str, function: Callable[..., Any], **options: Any) -> None: ...

GENERATOR: Interface
RANDOM_STATE: Interface

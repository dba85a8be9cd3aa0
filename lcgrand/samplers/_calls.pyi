from collections.abc import Callable, Sequence
from typing import Any, TypeVar, final

from lcgrand._core.plan import Plan
from lcgrand._core.source import Source
from lcgrand.samplers._form import Form

_F = TypeVar("_F", bound=Callable[..., Any])

LONG_ARRAY: int

@final
class Caller:
    entry: Any
    one_with: Any
    def __init__(
        self,
        source: Source,
        plan: Plan | None,
        one: Callable[[Source], Any] | None,
        labels: Sequence[Any] | None,
        form: Form | None,
        values: tuple[Any, ...],
    ) -> None: ...

class Changeable: ...

def compiled(general: _F) -> _F: ...

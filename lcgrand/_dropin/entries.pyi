from collections.abc import Callable
from typing import Any, final

from typing_extensions import Buffer

@final
class Entry:
    owner: type[Any]
    name: str
    function: Callable[..., Any]
    original: Callable[..., Any]
    @property
    def is_redirectable(self) -> bool: ...
    def serve_with(self, function: Callable[..., Any]) -> None: ...

ENTRIES: dict[str, dict[str, Entry]]

def redirect(on: bool, at_once: bool = False) -> None: ...
def set_time_spent(seconds: float) -> None: ...
def count_into(buffer: Buffer | None) -> None: ...

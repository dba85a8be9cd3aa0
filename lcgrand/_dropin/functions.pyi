from collections.abc import Callable
from typing import Any, final

from lcgrand._dropin.entries import Entry

def fast_method(entry: Entry) -> Callable[..., Any]: ...

@final
class FastFunction:
    def __init__(self, entry: Entry, rng: Any) -> None: ...
    def __call__(self, /, *args: Any, **kwargs: Any) -> Any: ...

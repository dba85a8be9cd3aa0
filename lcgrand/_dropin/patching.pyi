from collections.abc import Callable
from typing import Any, final

from lcgrand._dropin.fastpath import FastPath

def set_method(family: type, name: str, method: object) -> None: ...

@final
class GlobalFunction:
    def __init__(self, path: FastPath, rng: Any, original: Callable[..., Any]) -> None: ...
    def __call__(self, *args: Any, **kwargs: Any) -> Any: ...

from typing import Any, final

from lcgrand._dropin.entries import Entry

class Function:
    def __call__(self, /, *args: Any, **kwargs: Any) -> Any: ...

@final
class FastMethod(Function):
    def __init__(self, entry: Entry) -> None: ...

@final
class FastFunction(Function):
    def __init__(self, entry: Entry, rng: Any) -> None: ...

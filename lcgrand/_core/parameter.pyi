from typing import final

REQUIRED: object

@final
class Parameter:
    name: str
    default: object
    low: float
    high: float
    remedy: str
    is_integer: bool
    def __init__(self, name: str, low: float, high: float, default: object = ..., remedy: str = ...) -> None: ...

def finite(name: str, default: object = ...) -> Parameter: ...
def non_negative(name: str, default: object = ...) -> Parameter: ...
def positive(name: str, default: object = ...) -> Parameter: ...
def probability(name: str) -> Parameter: ...

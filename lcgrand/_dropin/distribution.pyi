from collections.abc import Sequence
from typing import Any, final

from lcgrand._dropin.fastpath import FastPath, Interface
from lcgrand._dropin.kernel import Kernel

@final
class Parameter:
    name: str
    default: object
    def __init__(self, name: str, low: float, high: float, default: object = ...) -> None: ...

def finite(name: str, default: object = ...) -> Parameter: ...
def non_negative(name: str, default: object = ...) -> Parameter: ...
def positive(name: str, default: object = ...) -> Parameter: ...
def probability(name: str) -> Parameter: ...

@final
class Distribution:
    parameters: tuple[Parameter, ...]
    def __init__(self, kernel: Kernel, reads: int, parameters: Sequence[Parameter] = ..., **options: Any) -> None: ...

class DistributionMethod(FastPath):
    def __init__(self, interface: Interface, name: str, dist: Distribution, **options: Any) -> None: ...

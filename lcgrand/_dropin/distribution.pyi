from collections.abc import Sequence
from typing import Any, final

from lcgrand._core.operands import Kernel
from lcgrand._core.parameter import Parameter
from lcgrand._dropin.fastpath import FastPath, Interface

@final
class Distribution:
    parameters: tuple[Parameter, ...]
    def __init__(self, kernel: Kernel, reads: int, parameters: Sequence[Parameter] = ..., **options: Any) -> None: ...

class DistributionMethod(FastPath):
    def __init__(self, interface: Interface, name: str, dist: Distribution, **options: Any) -> None: ...

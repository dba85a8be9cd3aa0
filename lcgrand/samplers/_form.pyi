from collections.abc import Sequence
from typing import Any, final

import numpy as np

from lcgrand._core.operands import Kernel
from lcgrand._core.parameter import Parameter
from lcgrand._core.plan import Plan

@final
class Form:
    parameters: tuple[Parameter, ...]
    rules: tuple[str, ...]
    dtype: np.dtype[Any]
    def __init__(
        self, kernel: Kernel, parameters: Sequence[Parameter], rules: Sequence[tuple[Kernel, str]] = ..., **options: Any
    ) -> None: ...
    def after(self, standard: Plan) -> Form: ...
    def broken(self, values: tuple[Any, ...]) -> str | None: ...
    def plan(self, values: tuple[Any, ...], reads_nothing: bool = ...) -> Plan: ...

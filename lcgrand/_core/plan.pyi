from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from lcgrand._core.source import Source

class Map:
    def __call__(self, values: ArrayLike) -> NDArray[np.float64]: ...

class Plan:
    @property
    def dtype(self) -> np.dtype[Any]: ...
    def then(self, function: Map | None, dtype: DTypeLike = ...) -> Plan: ...
    def fill(self, source: Source, out: NDArray[Any], interruptible: bool = ...) -> int: ...
    def one(self, source: Source) -> Any: ...

class CachedNormal:
    value: float | None
    def follow(self, source: Source) -> None: ...

UNIFORM: Plan
RAW: Plan
WORDS: Plan

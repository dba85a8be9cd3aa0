from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from lcgrand._core.source import Source

class Plan:
    def __init__(
        self,
        kernel: str,
        *,
        dtype: DTypeLike = ...,
        reals: Sequence[float] = ...,
        wholes: Sequence[int] = ...,
        tables: Sequence[NDArray[Any]] = ...,
        inner: Sequence[Plan] = ...,
        map: str | None = ...,
        args: Sequence[float] = ...,
        shift: float = ...,
        scale: float = ...,
        width: int = ...,
        cost: float = ...,
    ) -> None: ...
    @property
    def dtype(self) -> np.dtype[Any]: ...
    def fill(self, source: Source, out: NDArray[Any]) -> int: ...
    def one(self, source: Source) -> float | int: ...
    def mapped(self, values: ArrayLike) -> NDArray[np.float64]: ...

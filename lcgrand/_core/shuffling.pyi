from typing import Any

from numpy.typing import NDArray

from lcgrand._core.source import Source

def shuffle_rows(source: Source, x: NDArray[Any]) -> int: ...

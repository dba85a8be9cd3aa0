import numpy as np
from numpy.typing import ArrayLike, NDArray

LIBM_IN_VECTORS: bool

def both_ways(name: str, values: ArrayLike, power: float = 0.0) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...

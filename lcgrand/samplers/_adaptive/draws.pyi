import numpy as np
from numpy.typing import NDArray

from lcgrand._core.source import Source
from lcgrand.samplers._adaptive.hull import Hull
from lcgrand.samplers._adaptive.search import Search

LEAST_SURE_SHARE: float

class Draws:
    hull: Hull
    def __init__(self, search: Search, hull: Hull, learns: bool) -> None: ...
    def one(self, source: Source) -> float: ...
    def fill(self, source: Source, out: NDArray[np.float64]) -> None: ...

def evaluate(draws: Draws, x: float, envelope: float, squeeze: float) -> float: ...

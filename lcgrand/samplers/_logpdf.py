"""Makes a density of ordinary size from its logarithm."""

from typing import Any

import numpy as np

from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._callables import Vectorised
from lcgrand.samplers._sampler import Floats


class Exponentiated(Vectorised):
    """exp(logpdf - shift). Pickles name this class."""

    def __init__(self, logpdf: Any, shift: float, noise: float) -> None:
        super().__init__("logpdf", logpdf)
        self.shift, self.noise, self._exp = shift, noise, kernels.exp(-shift, 1.0)
        self.known: tuple[Floats, Floats] | None = None  # points and logarithms that set-up need not work out twice

    def __call__(self, x: Floats) -> Floats:
        if self.known is None:
            return self._exp(super().__call__(x))
        at = np.searchsorted(self.known[0], x).clip(max=len(self.known[0]) - 1)
        logs, new = self.known[1][at], self.known[0][at] != x
        logs[new] = super().__call__(x[new])
        return self._exp(logs)

    def log_at(self, point: float) -> float:
        return super().log_at(point) + self.shift

    def __reduce__(self) -> tuple[Any, ...]:
        return Exponentiated, (self.function, self.shift, self.noise)

    def __repr__(self) -> str:
        return f"exp({self.function!r})"

"""Turns a log density into a density whose values fit in a float."""

from typing import Any

import numpy as np

from lcgrand._core.plan import Map
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._callables import Vectorised
from lcgrand.samplers._sampler import Floats


class Exponentiated(Vectorised):
    """The function exp(logpdf - shift). Pickles refer to this class by name, so it must not be renamed or moved."""

    def __init__(self, logpdf: Any, shift: float, noise: float) -> None:
        super().__init__("logpdf", logpdf)
        self.shift, self.noise, self._exp = shift, noise, kernels.exp(-shift, 1.0)
        # Ascending points and the values of logpdf there, cached so that set-up need not compute them twice.
        self.known: tuple[Floats, Floats] | None = None

    def __call__(self, x: Floats) -> Floats:
        if self.known is None:
            return self._exp(super().__call__(x))
        at = np.searchsorted(self.known[0], x).clip(max=len(self.known[0]) - 1)
        logs, new = self.known[1][at], self.known[0][at] != x
        logs[new] = super().__call__(x[new])
        return self._exp(logs)

    def as_map(self) -> Map | None:
        return self.compiled and kernels.chained(self.compiled, self._exp)

    def log_at(self, point: float) -> float:
        return super().log_at(point) + self.shift

    def __reduce__(self) -> tuple[Any, ...]:
        return Exponentiated, (self.function, self.shift, self.noise)

    def __repr__(self) -> str:
        return f"exp({self.function!r})"

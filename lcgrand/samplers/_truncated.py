"""The normal law on an interval."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import One, Rng, Size
from lcgrand._core.extras import require
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._callables import Function
from lcgrand.samplers._continuous import Continuous
from lcgrand.samplers._sampler import Floats

_FAR_TAIL = 1e-9


class TruncatedNormal(Continuous[One]):
    """The normal law with mean `loc` and standard deviation `scale`, given that it lies in [low, high].

    The bounds are in the data's units, not in standard deviations as in SciPy, and may be infinite. The cost does not
    depend on how far out they are.

    All four parameters may be arrays. Then, as in NumPy, ``sample()`` has their broadcast shape, and `size` is the
    whole shape of the result, to which they must broadcast.

    References
    ----------
    C. P. Robert, "Simulation of truncated normal variables", Statistics and Computing 5 (1995).

    Examples
    --------
    >>> from lcgrand.samplers import TruncatedNormal
    >>> print(f"{TruncatedNormal(40, float('inf'), rng=1).sample(100_000).mean():.3f}")
    40.025
    >>> TruncatedNormal([0, 1, 2], 3, rng=1).sample((5, 3)).shape
    (5, 3)
    """

    @overload
    def __init__(
        self: TruncatedNormal[float], low: float, high: float, loc: float = 0.0, scale: float = 1.0, *, rng: Rng = None
    ) -> None: ...
    @overload
    def __init__(
        self, low: ArrayLike, high: ArrayLike, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, *, rng: Rng = None
    ) -> None: ...
    def __init__(
        self, low: ArrayLike, high: ArrayLike, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, *, rng: Rng = None
    ) -> None:
        given = {
            "low": arguments.reals("low", low, infinite=True),
            "high": arguments.reals("high", high, infinite=True),
            "loc": arguments.reals("loc", loc),
            "scale": arguments.reals("scale", scale),
        }
        try:
            bounds = np.stack(np.broadcast_arrays(*given.values()))
        except ValueError:
            shapes = ", ".join(f"{name} {value.shape}" for name, value in given.items())
            raise ValueError(f"the parameters' shapes do not broadcast together: {shapes}") from None
        if not np.all(given["low"] < given["high"]):
            raise ValueError("low must be less than high")
        if not np.all(given["scale"] > 0):
            raise ValueError("scale must be positive")
        super().__init__(rng, **{name: value if value.ndim else value.item() for name, value in given.items()})
        self._use(kernels.truncated_normal(*np.ascontiguousarray(bounds.reshape(4, -1))), bounds.shape[1:])
        if not self._shape:
            self._low, self._high, self._loc, self._scale = bounds.tolist()
            self._standard_support = (self._low - self._loc) / self._scale, (self._high - self._loc) / self._scale

    if not TYPE_CHECKING:  # which keeps the overloads of Sampler.sample

        def sample(self, size: Size = None, out: NDArray[Any] | None = None) -> Any:
            if not self._shape or (size is None and out is None):
                return super().sample(size, out)
            whole = np.shape(out) if size is None else arguments.shape(size)
            last = whole[-len(self._shape) :]
            if last == self._shape:
                return super().sample(whole[: -len(last)], out)
            try:
                stretched = {name: np.broadcast_to(value, last) for name, value in self._parameters.items()}
            except ValueError:
                name = "out" if size is None else "size"
                raise ValueError(f"the parameters' shape {self._shape} does not broadcast to {name}, {whole}") from None
            return TruncatedNormal(**stretched, rng=self.bit_generator).sample(size, out)

    def _limits(self) -> tuple[Any, Any]:
        low, high = (np.broadcast_to(self._parameters[end], self._shape) for end in ("low", "high"))
        return low, high

    @property
    def _support(self) -> tuple[float, float] | None:
        return None if self._shape else (self._low, self._high)

    def _standard_pdf(self) -> Function:
        low, high = self._standard_support
        near, far = (-high, -low) if -low > high else (low, high)
        if near > 30:  # the mass underflows
            law = require("scipy.stats", "scipy").truncnorm
            return lambda x: law.pdf(np.clip(x, low, high), low, high)
        mass = math.erfc(near / math.sqrt(2)) - math.erfc(far / math.sqrt(2))
        return kernels.normal_density(math.sqrt(2 / math.pi), mass)

    def _quantile(self, t: Floats) -> Floats:
        low, high = self._standard_support
        x, far = self._scipy_quantile(t, "truncnorm", low, high), (t < 0) & (t > -_FAR_TAIL)
        # SciPy's upper quantile can lose its digits, so a far one is a lower quantile of the reflected law.
        x[far] = self._loc - self._scale * require("scipy.stats", "scipy").truncnorm.ppf(-t[far], -high, -low)
        for end, side in ((self._low, 1), (self._high, -1)):  # and beside a finite end the density is level
            near = (side * t > 0) & (side * t < _FAR_TAIL)
            if math.isfinite(end) and near.any():
                with np.errstate(all="ignore"):
                    offset = t / self._pdf(np.array([end]))
                x = np.where(near & (abs(offset) < _FAR_TAIL * self._scale), end + offset, x)
        return np.clip(x, self._low, self._high)

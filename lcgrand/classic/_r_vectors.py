"""R's vector parameters, which are recycled to the length of the output."""

import math
from typing import Any

import numpy as np

from lcgrand._core import arguments
from lcgrand._core.annotations import Size
from lcgrand._core.plan import Plan
from lcgrand.classic import _kernels as kernels
from lcgrand.classic._classic import Classic


def recycled(name: str, value: Any, n: Size, infinite: bool = False) -> Any:
    """Check a parameter, and return it as one float, or as a vector repeated to the length of the output."""
    if type(value) in (float, int) or not (isinstance(value, list | tuple) or np.ndim(value)):
        return arguments.real(name, value, infinite=infinite)
    vector = arguments.reals(name, value, ndim=1, infinite=infinite)
    if len(vector) == 1:
        return vector.item()
    count = math.prod(arguments.shape(n, "n"))
    if n is None:
        raise TypeError(f"n is needed, since {name} is a vector")
    if count and not len(vector):
        raise ValueError(f"{name} must not be empty")
    return np.tile(vector, -(-count // max(len(vector), 1)))[:count]


def non_negative(name: str, value: Any) -> Any:
    """Check that a result of `recycled` is finite and not negative, and return it."""
    if isinstance(value, float):
        return arguments.non_negative(name, value)
    for extreme in (value.min(initial=0), value.max(initial=0)):
        arguments.non_negative(name, extreme)
    return value


def gap(low: Any, high: Any) -> Any:
    """Return high - low, with no warning if it overflows to infinity."""
    if isinstance(low, float) and isinstance(high, float):
        return high - low
    with np.errstate(over="ignore"):
        return high - low


def reciprocal(name: str, value: Any) -> Any:
    """Return 1 / value. The value must be positive, and may be infinite."""
    least = value if isinstance(value, float) else float(value.min(initial=math.inf))
    if least <= 0 or math.isinf(1 / least):
        raise ValueError(f"{name} must be positive, with a finite reciprocal, not {least}")
    return 1 / value


def scaled(r: Classic, standard: Plan, shift: Any, scale: Any, n: Size) -> Any:
    """Draw shift + scale * x, with x from the plan `standard`. As in R, nothing is drawn where the scale is 0."""
    shape = arguments.shape(n, "n")
    if isinstance(shift, float) and isinstance(scale, float):
        if scale == 0:
            return shift if n is None else np.full(shape, shift)
        return r._run(standard.then(kernels.affine(shift, scale)), n)
    out = np.full(math.prod(shape), shift)
    scales = np.broadcast_to(scale, out.shape)
    drawn = scales != 0
    with np.errstate(over="ignore"):
        out[drawn] += scales[drawn] * r._run(standard, int(np.count_nonzero(drawn)))
    return out.reshape(shape)

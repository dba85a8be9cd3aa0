"""Validates and converts public arguments. Every error message names the argument."""

import math
import numbers
import operator
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray


def shown(value: int) -> str:
    """Format an integer for an error message.

    A large 2**k or 2**k - 1 is written that way. Above 512 bits only the length is given, since Python refuses to print
    very long integers.
    """
    for offset, suffix in ((0, ""), (1, " - 1")):
        power = abs(value) + offset
        if power >= 2**20 and power & (power - 1) == 0 and (value > 0 or not offset):
            return f"{'-' * (value < 0)}2**{power.bit_length() - 1}{suffix}"
    return str(value) if value.bit_length() <= 512 else f"a {value.bit_length()}-bit number"


def integer(name: str, value: Any, low: int | None = None, high: int | None = None) -> int:
    """Return the value as an int in [low, high]. Booleans are refused."""
    try:
        if isinstance(value, bool | np.bool_):
            raise TypeError
        result = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None
    if low is not None and result < low:
        raise ValueError(f"{name} must be at least {shown(low)}, not {shown(result)}")
    if high is not None and result > high:
        raise ValueError(f"{name} must be at most {shown(high)}, not {shown(result)}")
    return result


def count(name: str, value: Any, low: int = 0, high: int | None = None) -> int:
    """Like integer(), but also accept a whole float such as 1e12."""
    if isinstance(value, float | np.floating):
        if not float(value).is_integer():
            raise ValueError(f"{name} must be a whole number, not {value}")
        value = int(value)
    return integer(name, value, low, high)


def real(name: str, value: Any, *, infinite: bool = False) -> float:
    """Return the value as a float. NaN is refused, and so is infinity unless `infinite` is set."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a real number, not {type(value).__name__}")
    try:
        result = float(value)
    except OverflowError:
        raise ValueError(f"{name} is too large for a float") from None
    if math.isnan(result) or (math.isinf(result) and not infinite):
        raise ValueError(f"{name} must be {'a number' if infinite else 'finite'}, not {result}")
    return result


def positive(name: str, value: Any) -> float:
    result = real(name, value)
    if result <= 0:
        raise ValueError(f"{name} must be positive, not {result}")
    return result


def non_negative(name: str, value: Any) -> float:
    result = real(name, value)
    if result < 0:
        raise ValueError(f"{name} must not be negative, not {result}")
    return abs(result)


def probability(name: str, value: Any) -> float:
    result = non_negative(name, value)
    if result > 1:
        raise ValueError(f"{name} must be at most 1, not {result}")
    return result


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, int | np.bool_ | np.integer) or value not in (0, 1):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def one_of(name: str, value: Any, options: Collection[str]) -> str:
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}")
    return value


def reals(name: str, value: Any, *, ndim: int | None = None, infinite: bool = False) -> NDArray[np.float64]:
    """Return a new, C-contiguous float64 array. NaN is refused, and so is infinity unless `infinite` is set."""
    try:
        if np.ma.is_masked(value) or np.asarray(value).dtype.kind not in "biufO":
            raise TypeError
        result = np.array(value, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError):
        raise TypeError(f"{name} must be an array of real numbers") from None
    if ndim is not None and result.ndim != ndim:
        raise ValueError(f"{name} must have {ndim} dimension{'s' * (ndim != 1)}, not shape {result.shape}")
    if np.isnan(result).any():
        raise ValueError(f"{name} must not contain NaN")
    if not infinite and np.isinf(result).any():
        raise ValueError(f"{name} must be finite")
    return result


def weights(name: str, value: Any, *, may_be_zero: bool = False, rows: bool = False) -> NDArray[np.float64]:
    """Return a new vector of non-negative weights that are not all zero, unless `may_be_zero` is set.

    With `rows`, it may be an array of such vectors, along the last axis.
    """
    result = reals(name, value, ndim=None if rows else 1)
    if result.shape[-1:] in ((), (0,)):
        raise ValueError(f"{name} must not be {'empty' if result.ndim else 'a single number'}")
    if result.min(initial=0) < 0:
        place = [int(i) for i in np.unravel_index(result.argmin(), result.shape)]
        raise ValueError(f"{name} must not be negative, but {name}{place} is {result.min()}")
    if not (may_be_zero or result.any(axis=-1).all()):
        raise ValueError(f"{name} must not {'be' if result.ndim == 1 else 'have a row that is'} all zero")
    return result


def shape(size: Any, name: str = "size") -> tuple[int, ...]:
    """Return the shape that a `size` argument asks for, which is () for None."""
    if size is None:
        return ()
    if isinstance(size, tuple | list) or (isinstance(size, np.ndarray) and size.ndim == 1):
        return tuple(integer(name, length, 0) for length in size)
    return (integer(name, size, 0),)

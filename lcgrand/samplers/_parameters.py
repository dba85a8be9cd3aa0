"""Checks a form's parameters, as numbers or as arrays, and lets a sampler's parameters be read back."""

from __future__ import annotations

import inspect
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.parameter import Parameter
from lcgrand.samplers._form import Form


def is_array(value: Any) -> bool:
    return isinstance(value, list | tuple | range) or (hasattr(value, "__array__") and np.ndim(value) > 0)


def _number(parameter: Parameter, name: str, value: Any) -> Any:
    low, high = parameter.low, parameter.high
    if parameter.is_integer:
        return arguments.count(name, value, int(low), int(high))
    if low < 0:
        return arguments.real(name, value, infinite=math.isinf(high))
    result = arguments.positive(name, value) if low else arguments.non_negative(name, value)
    if result < low:
        raise ValueError(f"{name} must be at least {low:g}, not {result}")
    if result > high:
        raise ValueError(f"{name} must be at most {high:g}, not {result}{parameter.remedy and '; '}{parameter.remedy}")
    return result


def _element(name: str, index: Any) -> str:
    return f"{name}{[int(i) for i in index]}"


def number_or_array(parameter: Parameter, value: Any) -> Any:
    """Return a Python number, or a new C-contiguous array, that lies in the parameter's interval."""
    name = parameter.name
    if type(value) is float or type(value) is int or not is_array(value):
        return _number(parameter, name, value)
    try:
        # A list may hold integers that no one dtype can, which a conversion to float would round.
        given = np.array(value, object) if parameter.is_integer and type(value) in (list, tuple) else np.asarray(value)
        if np.ma.is_masked(value) or given.dtype.kind not in ("iufO" if parameter.is_integer else "biufO"):
            raise ValueError
    except ValueError:
        raise TypeError(f"{name} must be a number or an array of numbers, not {value!r:.60}") from None
    dtype: Any = np.int64 if parameter.is_integer else np.float64
    if given.dtype == object:
        items = [_number(parameter, _element(name, index), item) for index, item in np.ndenumerate(given)]
        return np.array(items, dtype).reshape(given.shape)
    with np.errstate(all="ignore"):
        result = np.array(given, dtype, order="C")
        sound = (result >= parameter.low) & (result <= parameter.high)
        if parameter.is_integer and given.dtype != dtype:
            sound &= (result == given) & (given < 2.0**63)
    for index in np.argwhere(~sound):
        result[tuple(index)] = _number(parameter, _element(name, index), given[tuple(index)].item())
    return np.abs(result, out=result) if parameter.low == 0 else result  # which turns -0.0 into 0.0


def broadcast_shape(shapes: dict[str, tuple[int, ...]]) -> tuple[int, ...]:
    if not any(shapes.values()):
        return ()
    try:
        return np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
        raise ValueError(f"the parameters' shapes do not broadcast together: {listed}") from None


def shape_of(values: dict[str, Any]) -> tuple[int, ...]:
    """The broadcast shape of checked values."""
    return broadcast_shape({name: getattr(value, "shape", ()) for name, value in values.items()})


def checked(form: Form, **given: Any) -> dict[str, Any]:
    """Check the arguments for a form's parameters, one by one and then against its rules."""
    values = {parameter.name: number_or_array(parameter, given[parameter.name]) for parameter in form.parameters}
    shape = shape_of(values)
    if form.broken(tuple(values.values())) is None:
        return values
    columns = [np.broadcast_to(value, shape).ravel() for value in values.values()]
    start, stop = 0, len(columns[0])
    while stop - start > 1:  # bisect for the first element that breaks a rule
        middle = (start + stop) // 2
        start, stop = (start, middle) if form.broken(tuple(each[start:middle] for each in columns)) else (middle, stop)
    element = tuple(each[start].item() for each in columns)
    where = _element(" at ", np.unravel_index(start, shape)) if shape else ""
    listed = ", ".join(f"{name} = {value}" for name, value in zip(values, element))
    raise ValueError(f"{form.broken(element)} ({listed}{where})")


def is_ours(family: type) -> bool:
    return family.__module__.startswith("lcgrand.")


def _unwritable(array: NDArray[Any]) -> NDArray[Any]:
    view = array.view()
    view.flags.writeable = False
    return view


class _ReadOnly:
    """The attribute for one of a constructor's parameters. A user's subclass may keep its own value under that name."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.owner, self.name = owner, name

    def __get__(self, sampler: Any, owner: type | None = None) -> Any:
        if sampler is not None and self.name in vars(sampler):
            return vars(sampler)[self.name]
        if owner is not None and not is_ours(owner):  # a user's mixin may define the name, or a dataclass declare it
            theirs = next((base for base in owner.__mro__ if self.name in vars(base) and not is_ours(base)), None)
            if sampler is None and theirs is None:
                raise AttributeError(self.name)
            if theirs is not None and not isinstance(found := vars(theirs)[self.name], _ReadOnly):
                return found.__get__(sampler, owner) if hasattr(found, "__get__") else found
        if sampler is None:
            return self
        if self.name == "rng":
            return sampler.bit_generator
        if "_parameters" not in vars(sampler):
            raise AttributeError(f"{self.name} is not set until the constructor has run")
        if self.name not in sampler._parameters:
            return inspect.signature(self.owner).parameters[self.name].default
        value = sampler._parameters[self.name]
        return _unwritable(value) if isinstance(value, np.ndarray) else list(value) if type(value) is list else value

    def __set__(self, sampler: Any, value: Any) -> None:
        if is_ours(type(sampler)):
            call = "rvs(random_state=...)" if self.name == "rng" else f"sample({self.name}=...)"
            raise AttributeError(f"{self.name} cannot be changed. Make a new sampler, or for one draw call {call}")
        vars(sampler)[self.name] = value

    def __delete__(self, sampler: Any) -> None:
        if vars(sampler).pop(self.name, self) is self:
            raise AttributeError(f"{self.name} cannot be deleted")


def read_only(count: int) -> list[Any]:
    """That many attributes for a sampler's class, each to be named as one of its constructor's parameters."""
    return [_ReadOnly() for _ in range(count)]

"""Turns any function that a user may give into one from arrays to arrays."""

import ctypes
from collections.abc import Callable
from typing import Any

import numpy as np

from lcgrand._core.cpu import backend
from lcgrand.samplers._sampler import Floats

Function = Callable[[Floats], Floats]

_SIGNATURES = ("double (double)", "double (double, void *)", "double (int, double *)", "double (int, double *, void *)")


def _compiled(name: str, function: Any) -> tuple[int, int, str] | None:
    """(address, user data, signature) of a scipy.LowLevelCallable or a Numba cfunc."""
    if type(function).__name__ == "LowLevelCallable":
        if function.signature not in _SIGNATURES:
            raise TypeError(f"{name} must have one of the signatures {_SIGNATURES}, not {function.signature!r}")
        capsule = tuple.__getitem__(function, 0)
        pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
        context = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object)
        address = pointer(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, function.signature.encode())
        return address, context(("PyCapsule_GetContext", ctypes.pythonapi))(capsule) or 0, function.signature
    if hasattr(function, "address") and hasattr(function, "ctypes"):
        if function.ctypes.restype is not ctypes.c_double or tuple(function.ctypes.argtypes) != (ctypes.c_double,):
            raise TypeError(f"{name} must be a cfunc with the signature float64(float64)")
        return function.address, 0, _SIGNATURES[0]
    return None


class Vectorised:
    """Calls a compiled, vectorised or scalar function on a vector. The first call finds out which of the last two."""

    def __init__(self, name: str, function: Any) -> None:
        self._name, self._function, self._address = name, function, _compiled(name, function)
        self._takes_arrays: bool | None = None
        if self._address is None and not callable(function):
            raise TypeError(f"{name} must be callable, not {type(function).__name__}")

    def __call__(self, x: Floats) -> Floats:
        if self._address is not None:
            return backend.call_c_function(*self._address, np.ascontiguousarray(x))
        if not x.size:
            return np.empty(0)
        with np.errstate(all="ignore"):  # callers judge NaNs and infinities themselves
            if self._takes_arrays is None:
                self._takes_arrays = self._works_on_arrays(np.resize(x[len(x) // 2 :], 2))
            values = np.asarray(self._function(x.copy()) if self._takes_arrays else [self._at(point) for point in x])
        if values.shape != x.shape or values.dtype.kind not in "biuf":
            raise TypeError(f"{self._name} must return one real number for each point")
        return values.astype(np.float64, copy=False)

    def _works_on_arrays(self, pair: Floats) -> bool:
        try:
            return np.shape(self._function(pair)) == (2,)
        except (TypeError, ValueError, AttributeError, ctypes.ArgumentError):
            return False  # a real fault will be met again, point by point

    def _at(self, point: np.float64) -> Any:
        try:
            return self._function(point)
        except OverflowError:  # the math module's way to return what NumPy would
            return np.nan

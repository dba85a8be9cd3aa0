"""Turns any function that a user may give into one from arrays to arrays."""

import ctypes
from functools import partial
from typing import Any

import numpy as np

from lcgrand._core import arguments
from lcgrand._core.plan import Map
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._sampler import Floats

_SIGNATURES = ("double (double)", "double (double, void *)", "double (int, double *)", "double (int, double *, void *)")
# How far a value may depend on the other points in its call, as it does in linear algebra. The second limit is for a
# function that cannot be called point by point instead.
_ROUNDING, _COARSE_ROUNDING = 1e-9, 1e-5


def _compiled(name: str, function: Any) -> Map | None:
    """A scipy.LowLevelCallable or a Numba cfunc, as a map."""
    if type(function).__name__ == "LowLevelCallable":
        if function.signature not in _SIGNATURES:
            raise TypeError(f"{name} must have one of the signatures {_SIGNATURES}, not {function.signature!r}")
        capsule = tuple.__getitem__(function, 0)
        pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
        context = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object)
        address = pointer(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, function.signature.encode())
        user_data = context(("PyCapsule_GetContext", ctypes.pythonapi))(capsule) or 0
        return kernels.c_function(function, address, user_data, function.signature)
    if hasattr(function, "address") and hasattr(function, "ctypes"):
        if function.ctypes.restype is not ctypes.c_double or tuple(function.ctypes.argtypes) != (ctypes.c_double,):
            raise TypeError(f"{name} must be a cfunc with the signature float64(float64)")
        return kernels.c_function(function, function.address, 0, _SIGNATURES[0])
    return None


def checked_domain(domain: Any) -> tuple[float, float]:
    ends = arguments.reals("domain", domain, infinite=True)
    if ends.shape != (2,) or not ends[0] < ends[1]:
        raise ValueError(f"domain must be a pair (low, high) with low < high, not {domain!r}")
    return float(ends[0]), float(ends[1])


def is_scipy_distribution(dist: Any) -> bool:
    """Frozen, as stats.norm(0, 1), or of the newer kind, as stats.Normal()."""
    return hasattr(dist, "support") and (hasattr(dist, "ppf") or hasattr(dist, "icdf"))


def sibling(method: Any, names: tuple[str, ...]) -> Any:
    """Another method of the SciPy distribution that `method` is the cdf or the quantile function of, if it is."""
    owner = getattr(method, "__self__", None)
    if is_scipy_distribution(owner) and method.__name__ in ("cdf", "ppf", "icdf"):
        return next((getattr(owner, name) for name in names if hasattr(owner, name)), None)
    return None


class Vectorised:
    """Calls a compiled, vectorised or scalar function on a vector. The first calls find out which of the last two."""

    noise = 0.0  # the relative error of its values, if that is known to be more than usual

    def __init__(self, name: str, function: Any) -> None:
        self.name, self.function, self.compiled = name, function, _compiled(name, function)
        self._takes_arrays: bool | None = None
        self.gives_float32 = False
        if self.compiled is None and not callable(function):
            raise TypeError(f"{name} must be callable, not {type(function).__name__}")

    @property
    def takes_only_scalars(self) -> bool:
        return self._takes_arrays is False

    def __call__(self, x: Floats) -> Floats:
        with np.errstate(all="ignore"):  # callers judge NaNs and infinities themselves
            return self.values(x)

    def log_at(self, point: float) -> float:
        """The logarithm of the density as the user scaled it."""
        with np.errstate(all="ignore"):
            return float(np.log(self(np.array([point]))[0]))

    def values(self, x: Floats) -> Floats:
        """The function's own values, with floating-point errors handled as the caller has set."""
        if self.compiled is not None:
            return self.compiled(x)
        if not x.size:
            return np.empty(0)
        values = np.asarray(self.function(x.copy())) if self._takes_arrays else None
        if self._takes_arrays is None:
            values = self._try_arrays(x)
        if values is None:
            values = np.asarray([self._at(point) for point in x])
        if values.shape != x.shape or values.dtype.kind not in "biuf":
            raise TypeError(f"{self.name} must return one real number for each point")
        self.gives_float32 = values.dtype == np.float32
        return values.astype(np.float64, copy=False)

    def _try_arrays(self, x: Floats) -> Any:
        """The values, or None if the function is for scalars."""
        try:
            points = np.resize(x, max(len(x), 2))
            values = np.asarray(self.function(points.copy()))
            if values.shape == points.shape and self._is_elementwise(points, values):
                self._takes_arrays = len(x) > 1 or None  # one point proves nothing
                return values[: len(x)]
        except (TypeError, ValueError, AttributeError, ctypes.ArgumentError):
            pass  # a real fault will be met again, point by point
        self._takes_arrays = False
        return None

    def _is_elementwise(self, x: Floats, values: Floats) -> bool:
        """A scalar function that sums or multiplies over a list may accept an array, and then mixes its points up."""
        telling = np.flatnonzero(np.isfinite(values) & (values != 0))
        if telling.size:
            telling = telling[np.argsort(abs(values[telling] * 1.0))]
            places = telling[np.linspace(len(telling) // 2, len(telling) - 1, 4).astype(int)]
        else:
            places = np.arange(0, len(x), 1 + len(x) // 1000)
        alone = np.ravel([self.function(x[[place]]) for place in places])
        agree = partial(np.allclose, alone, values[places], atol=0, equal_nan=True)
        return agree(rtol=_ROUNDING) or (agree(rtol=_COARSE_ROUNDING) and not self._takes_scalars(x[places[0]]))

    def _takes_scalars(self, point: np.float64) -> bool:
        try:
            return np.ndim(self.function(point)) == 0
        except (TypeError, ValueError, IndexError):
            return False

    def _at(self, point: np.float64) -> Any:
        # The math module raises where NumPy would give an infinity or a NaN.
        try:
            value = self.function(point)
        except OverflowError:
            return np.nan
        except ValueError as error:
            if str(error).startswith(("math domain error", "expected a ")):
                return np.nan
            raise
        return value[0] if isinstance(value, np.ndarray) and value.shape == (1,) else value  # as a KDE gives

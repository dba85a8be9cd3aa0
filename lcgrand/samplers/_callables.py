"""Wraps a user's function, whether compiled, vectorised or scalar, as a function from arrays to arrays."""

import ctypes
from functools import partial
from typing import Any

import numpy as np

from lcgrand._core import arguments
from lcgrand._core.plan import Map
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._sampler import Floats

_SIGNATURES = ("double (double)", "double (double, void *)", "double (int, double *)", "double (int, double *, void *)")
# The relative difference allowed between a function's value in an array and at that point alone. Linear algebra can
# make them differ by rounding. The coarser limit is for a function that cannot be called with scalars instead.
_ROUNDING, _COARSE_ROUNDING = 1e-9, 1e-5


def _compiled(name: str, function: Any) -> Map | None:
    """Wrap a scipy.LowLevelCallable or a Numba cfunc as a Map. Return None for anything else."""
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
    """Whether `dist` is a frozen distribution, such as stats.norm(0, 1), or the newer kind, such as stats.Normal()."""
    return hasattr(dist, "support") and (hasattr(dist, "ppf") or hasattr(dist, "icdf"))


def sibling(method: Any, names: tuple[str, ...]) -> Any:
    """If `method` is a SciPy distribution's cdf or quantile function, return its first method in `names`, else None."""
    owner = getattr(method, "__self__", None)
    if is_scipy_distribution(owner) and method.__name__ in ("cdf", "ppf", "icdf"):
        return next((getattr(owner, name) for name in names if hasattr(owner, name)), None)
    return None


class Vectorised:
    """Calls a compiled, vectorised or scalar function on a vector. The first calls detect whether it takes arrays."""

    noise = 0.0  # the relative error of its values, if that is known to be more than usual

    def __init__(self, name: str, function: Any) -> None:
        self.name, self.function, self.compiled = name, function, _compiled(name, function)
        self._takes_arrays: bool | None = None
        self._takes_one = False  # whether it is known to take an array of one point, which says nothing of longer ones
        self.gives_float32 = False
        if self.compiled is None and not callable(function):
            raise TypeError(f"{name} must be callable, not {type(function).__name__}")

    @property
    def takes_only_scalars(self) -> bool:
        return self._takes_arrays is False

    def __call__(self, x: Floats) -> Floats:
        return self.values(x)

    def as_map(self) -> Map | None:
        """This function as compiled code, if the user's is compiled."""
        return self.compiled

    def log_at(self, point: float) -> float:
        """The logarithm of the user's own function at a point, before any scaling by a subclass."""
        return float(np.log(self(np.array([point]))[0]))

    def values(self, x: Floats) -> Floats:
        """Evaluate the user's own function, before any scaling or filtering by a subclass."""
        if self.compiled is not None:
            return self.compiled(x)
        if not x.size:
            return np.empty(0)
        values = np.atleast_1d(self.function(x.copy())) if self._takes_arrays else None
        if self._takes_arrays is None:
            values = self._try_arrays(x)
        if values is None:
            values = np.asarray([self._at(point) for point in x])
        if values.shape != x.shape or values.dtype.kind not in "biuf":
            raise TypeError(f"{self.name} must return one real number for each point")
        self.gives_float32 = values.dtype == np.float32
        return values.astype(np.float64, copy=False)

    def _try_arrays(self, x: Floats) -> Any:
        """Try the function on an array, and record whether that works. Return the values, or None if it does not."""
        try:
            if self._takes_one and len(x) == 1:
                return np.ravel(self.function(x.copy()))
            points = np.resize(x, max(len(x), 2))
            values = np.asarray(self.function(points.copy()))
            if values.shape == points.shape and self._is_elementwise(points, values):
                self._takes_one, self._takes_arrays = True, len(x) > 1 or None
                return values[: len(x)]
        except (TypeError, ValueError, AttributeError, ctypes.ArgumentError):
            pass  # if the function itself is faulty, the scalar calls will raise the error again
        self._takes_arrays = False
        return None

    def _is_elementwise(self, x: Floats, values: Floats) -> bool:
        """Whether a few of `values` agree with calls on those points alone.

        A function meant for scalars, such as one that sums over a list of data, may accept an array but mix its points.
        """
        nonzero = np.flatnonzero(np.isfinite(values) & (values != 0))
        if nonzero.size:
            nonzero = nonzero[np.argsort(abs(values[nonzero] * 1.0))]
            places = nonzero[np.linspace(len(nonzero) // 2, len(nonzero) - 1, 4).astype(int)]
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
        # SciPy's gaussian_kde returns an array of length 1 for a scalar.
        return value[0] if isinstance(value, np.ndarray) and value.shape == (1,) else value

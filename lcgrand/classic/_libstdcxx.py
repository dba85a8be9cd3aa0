"""The distributions of GCC's C++ library."""

from __future__ import annotations

import functools
import math
from fractions import Fraction
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Shape, Size
from lcgrand._core.plan import CachedNormal
from lcgrand.classic import _kernels as kernels
from lcgrand.classic import _routines
from lcgrand.classic._classic import C_INTEGER, INT64, P
from lcgrand.classic._cpp import KnuthB, MinStd, MinStd0, StdMT19937
from lcgrand.classic._languages import MMIX, RANDU
from lcgrand.classic._routines import Deck
from lcgrand.engines import LCG, Engine
from lcgrand.engines._recurrences import LcgRecurrence

# libstdc++ finds the number of bits in an engine's output as log(count of values) / log(2). For these counts the
# quotient can round to just under a whole number on some platforms, and a uniform then takes an extra step.
_DOUBTFUL_COUNTS = (2**7, 2**14, 2**53)


def _limits(engine: Any) -> tuple[int, int]:
    """Return the C++ engine's min() and max() - min(). Raise if the engine cannot be reproduced."""
    if isinstance(engine, StdMT19937):
        return 0, 2**32 - 1
    if isinstance(engine, KnuthB):
        return 1, P - 2
    if not isinstance(engine, MinStd0 | MinStd | MMIX | RANDU | LCG):
        raise TypeError(
            "engine must be one that C++ has: a StdMT19937, MinStd0, MinStd, KnuthB, MMIX, RANDU or LCG, "
            f"not {type(engine).__name__}"
        )
    lcg = engine._recurrence
    assert isinstance(lcg, LcgRecurrence)
    least = int(lcg.c == 0)
    if not 2 <= lcg.m - least <= 2**64 or lcg.m > 2**64:
        raise ValueError(f"engine must have a modulus up to 2**64, and two values or more, unlike {lcg}")
    if lcg.m - least in _DOUBTFUL_COUNTS:
        raise ValueError(f"engine has {arguments.shown(lcg.m - least)} values, for which platforms differ")
    return least, lcg.m - 1 - least


@functools.lru_cache(maxsize=32)
def _powers(count: int) -> NDArray[np.float64]:
    """Return 1, count, count**2, ..., with one power for each step that a 53-bit uniform takes.

    `count` is the number of values that the engine can give. Each product is rounded to 64 bits and then to a double,
    because libstdc++ multiplies in an x86 long double.
    """
    powers = [1.0]
    for _ in range(math.ceil(53 / (count.bit_length() - 1))):
        product = int(powers[-1]) * count
        unit = 2 ** max(0, product.bit_length() - 64)
        powers.append(float(round(Fraction(product, unit)) * unit))
    return np.array(powers)


class LibStdCxx:
    """The ``<random>`` distributions and ``std::shuffle`` of libstdc++ 12, GCC's C++ library.

    The real-valued distributions are those for ``double``. Other libraries, such as Microsoft's and LLVM's libc++, give
    other numbers from the same engine.

    Parameters
    ----------
    engine : StdMT19937, MinStd0, MinStd, KnuthB, MMIX, RANDU or LCG
        The engine to draw from. It is not copied, so draws advance it. ``LCG(a=, c=, m=, x0=seed)`` corresponds to
        ``std::linear_congruential_engine``.

    Raises
    ------
    TypeError
        If `engine` is not of one of those classes.
    ValueError
        If an `LCG` has a modulus above 2**64 or only one possible output; or if it has exactly 2**7, 2**14 or 2**53
        possible outputs, for which libstdc++'s results depend on the platform.

    Examples
    --------
    >>> from lcgrand.classic import LibStdCxx, StdMT19937
    >>> LibStdCxx(StdMT19937(1234)).uniform_real(size=2).round(6).tolist()
    [0.497664, 0.817838]
    """

    def __init__(self, engine: Engine) -> None:
        self._limits = _limits(engine)
        self._engine, self._cached_normal, self._powers = engine, CachedNormal(), _powers(self._limits[1] + 1)

    @property
    def engine(self) -> Engine:
        """The engine that the distributions draw from."""
        return self._engine

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._engine!r})"

    def __getstate__(self) -> dict[str, Any]:
        return {"engine": self._engine, "spare": self._cached_normal.value}

    def __setstate__(self, state: dict[str, Any]) -> None:
        LibStdCxx.__init__(self, state["engine"])
        self._cached_normal.value = state["spare"]

    @overload
    def uniform_real(self, a: float = 0.0, b: float = 1.0, size: None = None) -> float: ...
    @overload
    def uniform_real(self, a: float = 0.0, b: float = 1.0, size: Shape = ...) -> NDArray[np.float64]: ...
    def uniform_real(self, a: float = 0.0, b: float = 1.0, size: Size = None) -> float | NDArray[np.float64]:
        """Draw uniform floats as ``std::uniform_real_distribution<double>(a, b)`` does.

        Parameters
        ----------
        a, b : float
            The lower and upper limits.
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        float or ndarray of float64
            Values in [a, b). As in C++, rounding can give `b` itself.

        Raises
        ------
        TypeError
            If a parameter is not a real number, or `size` is not an integer or a tuple of integers.
        ValueError
            If `a`, `b` or their difference is not finite, `b` is less than `a`, or `size` is negative.
        """
        a = arguments.real("a", a)
        width = arguments.non_negative("b - a", arguments.real("b", b) - a)
        plan = kernels.cxx_uniform(*self._limits, self._powers)
        return _routines.run(self._engine, plan.then(kernels.affine(a, width)), size)

    @overload
    def uniform_int(self, a: int, b: int, size: None = None) -> int: ...
    @overload
    def uniform_int(self, a: int, b: int, size: Shape) -> NDArray[np.int64 | np.uint64]: ...
    def uniform_int(self, a: int, b: int, size: Size = None) -> int | NDArray[np.int64 | np.uint64]:
        """Draw integers as ``std::uniform_int_distribution(a, b)`` does.

        Parameters
        ----------
        a, b : int
            The lower and upper limits, **both included**. They must both fit in an int64, or both in a uint64.
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        int or ndarray
            Values in [a, b]. An array is int64, or uint64 if `b` is 2**63 or more.

        Raises
        ------
        TypeError
            If an argument is not an integer.
        ValueError
            If a limit is out of range, `b` is less than `a`, or `size` is negative.
        RuntimeError
            If the engine is degenerate, so that the rejection loop never accepts.
        """
        a = arguments.integer("a", a, *C_INTEGER)
        b = arguments.integer("b", b, a, INT64[1] if a < 0 else C_INTEGER[1])
        return _routines.run(self._engine, kernels.cxx_int(*self._limits, a, b), size)

    @overload
    def normal(self, mean: float = 0.0, stddev: float = 1.0, size: None = None) -> float: ...
    @overload
    def normal(self, mean: float = 0.0, stddev: float = 1.0, size: Shape = ...) -> NDArray[np.float64]: ...
    def normal(self, mean: float = 0.0, stddev: float = 1.0, size: Size = None) -> float | NDArray[np.float64]:
        """Draw normals as ``std::normal_distribution<double>(mean, stddev)`` does, by the polar method.

        The method makes normals in pairs, and each C++ distribution object caches its own unused one. A `LibStdCxx` has
        one such cache. So use a separate `LibStdCxx` for each of the program's distribution objects, or call `reset`
        where the program constructs a new one.

        Parameters
        ----------
        mean, stddev : float
            The mean and the standard deviation.
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        float or ndarray of float64
            The normal values.

        Raises
        ------
        TypeError
            If a parameter is not a real number, or `size` is not an integer or a tuple of integers.
        ValueError
            If a parameter is not finite, or `stddev` or `size` is negative.
        RuntimeError
            If the engine is degenerate, so that the rejection loop never accepts.
        """
        scaling = kernels.affine(arguments.real("mean", mean), arguments.non_negative("stddev", stddev))
        plan = kernels.cxx_normal(*self._limits, self._powers, self._cached_normal)
        return _routines.run(self._engine, plan.then(scaling), size)

    def reset(self) -> None:
        """Discard the cached normal, as ``normal_distribution::reset()`` does."""
        with self._engine.lock:
            self._cached_normal.value = None

    def shuffle(self, x: Deck) -> None:
        """Shuffle in place as ``std::shuffle`` does.

        Parameters
        ----------
        x : list or ndarray
            The items to shuffle. An array is shuffled along its first axis.

        Raises
        ------
        TypeError
            If `x` is not a mutable sequence, or a writeable array with at least one axis.
        ValueError
            If `x` has 2**31 items or more.
        RuntimeError
            If the engine is degenerate, so that the rejection loop never accepts.
        """
        _routines.shuffle(self._engine, x, functools.partial(kernels.cxx_order, *self._limits))

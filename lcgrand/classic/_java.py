"""java.util.Random."""

from __future__ import annotations

from typing import overload

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Shape, Size, routine
from lcgrand._core.stepper import Stepper
from lcgrand.classic import _kernels as kernels
from lcgrand.classic import _routines
from lcgrand.classic._c import RAND48
from lcgrand.classic._classic import INT32, INT64, CachesNormal
from lcgrand.engines._recurrences import Recurrence, State


def _top_32(x: NDArray[np.uint64]) -> NDArray[np.int64]:
    """Return the top 32 bits of each 48-bit state as a signed integer, as Java's ``next(32)`` does."""
    return (x >> 16).astype(np.int32).astype(np.int64)


class Java(CachesNormal):
    """``java.util.Random``: an LCG modulo 2**48.

    ``random_raw`` gives the 48-bit state. ``Generator.random`` gives ``nextDouble()``, which takes two steps.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The argument of ``new Random(seed)``, a long from -2**63 to 2**63 - 1. Only its low 48 bits are used. For other
        kinds of seed, see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

    Examples
    --------
    >>> from lcgrand.classic import Java
    >>> Java(1).next_int(size=2).tolist()
    [-1155869325, 431529176]
    >>> Java(12345).next_double()
    0.3618031071604718
    """

    _default_recurrence = RAND48
    _system, _period, _aliases = "java.util.Random", "2**48", ("java.util.random",)
    _verdict = "Weak: drand48's recurrence. Nearby seeds start with nearly the same values."
    _seeds = INT64
    _steps_per_double = 2

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        kernels.use_java_doubles(stepper)

    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        return {"x": (seed ^ RAND48.a) % RAND48.m}

    def set_seed(self, seed: int) -> None:
        """Restart the stream as ``setSeed(seed)`` does. This also discards a cached normal.

        Parameters
        ----------
        seed : int
            A long, from -2**63 to 2**63 - 1.

        Raises
        ------
        TypeError
            If `seed` is not an integer.
        ValueError
            If `seed` is out of range.
        """
        self.reseed(seed)

    @overload
    def next_int(self, bound: int | None = None, size: None = None, *, origin: int | None = None) -> int: ...
    @overload
    def next_int(
        self, bound: int | None = None, size: Shape = ..., *, origin: int | None = None
    ) -> NDArray[np.int32]: ...
    def next_int(
        self, bound: int | None = None, size: Size = None, *, origin: int | None = None
    ) -> int | NDArray[np.int32]:
        """Draw integers as ``nextInt()``, ``nextInt(bound)`` or Java 17's ``nextInt(origin, bound)`` does.

        **The second argument is a size**, so ``next_int(1, 7)`` is seven zeros. Java's ``nextInt(1, 7)`` is
        ``next_int(7, origin=1)``.

        Parameters
        ----------
        bound : int, optional
            The exclusive upper limit, at most 2**31 - 1. Without it, any int32 may be drawn.
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.
        origin : int, optional
            The inclusive lower limit, at least -2**31. It needs a `bound`, and is 0 by default.

        Returns
        -------
        int or ndarray of int32
            Values in [origin, bound).

        Raises
        ------
        TypeError
            If an argument is not an integer, or `origin` is given without `bound`.
        ValueError
            If the range is empty or does not fit in an int32, or `size` is negative.

        Examples
        --------
        >>> from lcgrand.classic import Java
        >>> Java(42).next_int(7, size=5, origin=1).tolist()
        [3, 4, 1, 3, 1]
        """
        if origin is not None:
            origin = arguments.integer("origin", origin, INT32[0], INT32[1] - 1)
            return self._run(kernels.java_range(origin, arguments.integer("bound", bound, origin + 1, INT32[1])), size)
        if bound is None:
            return self._converted(size, np.int32, _top_32)
        if type(bound) is int and bound < 1 and size is not None:
            raise ValueError(f"bound must be at least 1, not {bound}; nextInt(a, b) is next_int(b, origin=a)")
        return self._run(kernels.java_int(arguments.integer("bound", bound, 1, INT32[1])), size)

    def next_bytes(self, size: int) -> NDArray[np.int8]:
        """Draw the bytes with which ``nextBytes`` fills an array.

        Parameters
        ----------
        size : int
            The number of bytes.

        Returns
        -------
        ndarray of int8
            The bytes, four from each step. They are signed, as Java's are.

        Raises
        ------
        TypeError
            If `size` is not an integer.
        ValueError
            If `size` is negative.
        """
        size = arguments.integer("size", size, 0)
        return self.next_int(size=(size + 3) // 4).astype("<i4", copy=False).view(np.int8)[:size]

    @routine
    def next_long(self, size: Size = None) -> int | NDArray[np.int64]:
        """Draw integers as ``nextLong()`` does, from two steps each.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        int or ndarray of int64
            Values in [-2**63, 2**63).

        Raises
        ------
        TypeError
            If `size` is not an integer or a tuple of integers.
        ValueError
            If `size` is negative.
        """
        return self._converted(size, np.int64, lambda x: (_top_32(x[::2]) << 32) + _top_32(x[1::2]), steps=2)

    @routine
    def next_boolean(self, size: Size = None) -> bool | NDArray[np.bool_]:
        """Draw booleans as ``nextBoolean()`` does: the top bit of the state.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        bool or ndarray of bool
            True or False, with equal probability.

        Raises
        ------
        TypeError
            If `size` is not an integer or a tuple of integers.
        ValueError
            If `size` is negative.
        """
        return self._converted(size, bool, lambda x: x >> 47)

    @routine
    def next_float(self, size: Size = None) -> float | NDArray[np.float32]:
        """Draw uniform floats as ``nextFloat()`` does: the top 24 bits of the state, divided by 2**24.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        float or ndarray of float32
            Uniform values in [0, 1).

        Raises
        ------
        TypeError
            If `size` is not an integer or a tuple of integers.
        ValueError
            If `size` is negative.
        """
        return self._converted(size, np.float32, lambda x: (x >> 24) / 2**24)

    @routine
    def next_double(self, size: Size = None) -> float | NDArray[np.float64]:
        """Draw uniform floats as ``nextDouble()`` does, with 53 bits from two steps.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        float or ndarray of float64
            Uniform values in [0, 1).

        Raises
        ------
        TypeError
            If `size` is not an integer or a tuple of integers.
        ValueError
            If `size` is negative.
        """
        return self._floats(size)

    @routine
    def next_gaussian(self, size: Size = None) -> float | NDArray[np.float64]:
        """Draw standard normals as ``nextGaussian()`` does: by the polar method, with StrictMath's logarithm.

        The method makes normals in pairs. An unused one is kept in the state for the next call.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        float or ndarray of float64
            Normal values with mean 0 and standard deviation 1.

        Raises
        ------
        TypeError
            If `size` is not an integer or a tuple of integers.
        ValueError
            If `size` is negative.
        """
        return self._run(kernels.java_gaussian(self._cached_normal), size)

    def shuffle(self, x: _routines.Deck) -> None:
        """Shuffle in place as ``Collections.shuffle(x, random)`` does.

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
        """
        _routines.shuffle(self, x, kernels.java_order)

"""MATLAB's generators."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Size, routine
from lcgrand._core.plan import UNIFORM, Plan
from lcgrand.classic import _kernels as kernels
from lcgrand.classic._classic import Classic, P
from lcgrand.classic._matlab_layers import randn_plan
from lcgrand.classic._routines import run
from lcgrand.classic._twister import ReferenceTwister
from lcgrand.engines._recurrences import LcgRecurrence, Recurrence, State

Dimension = int | Sequence[int]

_SEEDS = (0, 2**32 - 1)
_WHOLE = 2**53  # MATLAB's integers are doubles, which are exact below this
_TWISTER_DEFAULT = 5489  # the twister's reference seed, which MATLAB uses for seed 0
_V4_DEFAULT = 1144108930  # the state that the old generator takes for seed 0


def _by_columns(engine: Classic, plan: Plan, size: Size) -> Any:
    """Run a plan, filling the output in column-major order as MATLAB does."""
    return run(engine, plan, None) if size is None else run(engine, plan, arguments.shape(size)[::-1]).T


def _size(dimensions: tuple[Any, ...], size: Size) -> Size:
    """Return the output shape, from MATLAB's dimension arguments or else from NumPy's `size`."""
    if not dimensions:
        return size
    if size is not None:
        raise TypeError("give dimensions as MATLAB does, or size, not both")
    if len(dimensions) == 1:
        dimensions = tuple(dimensions[0]) if np.ndim(dimensions[0]) else dimensions
        dimensions *= 2 if len(dimensions) == 1 else 1  # in MATLAB, a single n means n by n
    return tuple(arguments.count("each of dimensions", length) for length in dimensions)


class MatlabTwister(ReferenceTwister):
    """MATLAB's default generator, the Mersenne twister, seeded as by ``rng(seed)``.

    Dimensions mean what they mean in MATLAB, so ``rand(3)`` is 3 by 3, and ``rand(1, 3)`` is a row. The keyword `size`
    takes a NumPy shape instead. Either way an array is filled column by column. This engine does not support
    ``advance`` or ``jumped``.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The argument of ``rng``, from 0 to 2**32 - 1. Seed 0 is ``rng('default')``, the state in which MATLAB starts.
        For other kinds of seed, see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

    Examples
    --------
    >>> from lcgrand.classic import MatlabTwister
    >>> MatlabTwister(1).randn(size=3).round(4).tolist()
    [-0.649, 1.1812, -0.7585]
    >>> MatlabTwister(0).randi(6, 1, 5).tolist()
    [[5, 6, 1, 6, 4]]
    """

    _system, _aliases = "MATLAB rng(seed)", ("twister", "mt19937ar")
    _seeds = _SEEDS

    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        return super()._native_state(seed or _TWISTER_DEFAULT, recurrence)

    @overload
    def rand(self, *, size: None = None) -> float: ...
    @overload
    def rand(self, *dimensions: Dimension, size: Size = None) -> NDArray[np.float64]: ...
    def rand(self, *dimensions: Dimension, size: Size = None) -> float | NDArray[np.float64]:
        """Draw uniform floats as ``rand`` does.

        Parameters
        ----------
        *dimensions : int or sequence of ints
            The shape as MATLAB takes it: ``n`` for n by n, or ``m, n, ...``, or ``[m, n, ...]``.
        size : int or tuple of ints, optional
            A NumPy shape, in place of `dimensions`. With neither, one value is returned.

        Returns
        -------
        float or ndarray of float64
            Uniform values in (0, 1).

        Raises
        ------
        TypeError
            If both `dimensions` and `size` are given, or an argument has the wrong type.
        ValueError
            If a dimension is negative or not a whole number.
        """
        return _by_columns(self, kernels.MATLAB_RAND, _size(dimensions, size))

    @overload
    def randn(self, *, size: None = None) -> float: ...
    @overload
    def randn(self, *dimensions: Dimension, size: Size = None) -> NDArray[np.float64]: ...
    def randn(self, *dimensions: Dimension, size: Size = None) -> float | NDArray[np.float64]:
        """Draw standard normals as ``randn`` does, by MATLAB's ziggurat.

        Parameters
        ----------
        *dimensions : int or sequence of ints
            The shape as MATLAB takes it: ``n`` for n by n, or ``m, n, ...``, or ``[m, n, ...]``.
        size : int or tuple of ints, optional
            A NumPy shape, in place of `dimensions`. With neither, one value is returned.

        Returns
        -------
        float or ndarray of float64
            Normal values with mean 0 and standard deviation 1.

        Raises
        ------
        TypeError
            If both `dimensions` and `size` are given, or an argument has the wrong type.
        ValueError
            If a dimension is negative or not a whole number.
        """
        return _by_columns(self, randn_plan(), _size(dimensions, size))

    @overload
    def randi(self, imax: Dimension, *, size: None = None) -> int: ...
    @overload
    def randi(self, imax: Dimension, *dimensions: Dimension, size: Size = None) -> NDArray[np.int64]: ...
    def randi(self, imax: int | Sequence[int], *dimensions: Dimension, size: Size = None) -> int | NDArray[np.int64]:
        """Draw integers as ``randi(imax)`` or ``randi([imin, imax])`` does.

        Parameters
        ----------
        imax : int or pair of ints
            The upper limit, with a lower limit of 1; or both limits. Their magnitudes, and the number of integers in
            the range, must be below 2**53.
        *dimensions : int or sequence of ints
            The shape as MATLAB takes it: ``n`` for n by n, or ``m, n, ...``, or ``[m, n, ...]``.
        size : int or tuple of ints, optional
            A NumPy shape, in place of `dimensions`. With neither, one value is returned.

        Returns
        -------
        int or ndarray of int64
            Values in the range, with both limits included.

        Raises
        ------
        TypeError
            If both `dimensions` and `size` are given, or an argument has the wrong type.
        ValueError
            If the range is empty or too large, a limit or dimension is not whole, or a dimension is negative.
        """
        ends: Any = imax if np.ndim(imax) else (1, imax)
        if len(ends) != 2:
            raise ValueError(f"imax must be one integer, or the pair [imin, imax], not {imax!r}")
        low = arguments.count("imin", ends[0], 1 - _WHOLE, _WHOLE - 1)
        high = arguments.count("imax", ends[1], low, min(low, 1) + _WHOLE - 2)
        scaled = (high - low + 1) * self.rand(*dimensions, size=size)
        return low + (scaled.astype(np.int64) if isinstance(scaled, np.ndarray) else int(scaled))

    def randperm(self, n: int) -> NDArray[np.int64]:
        """Draw a random permutation as ``randperm(n)`` does, by sorting n uniforms.

        MATLAB's ``randperm(n, k)`` is not the first k items of this permutation, and is not reproduced.

        Parameters
        ----------
        n : int
            The number of items.

        Returns
        -------
        ndarray of int64
            The integers from 1 to `n`, in random order.

        Raises
        ------
        TypeError
            If `n` is not a number.
        ValueError
            If `n` is negative or not whole.
        """
        return np.argsort(self.rand(size=arguments.count("n", n)), kind="stable").astype(np.int64, copy=False) + 1


class MatlabV4(Classic):
    """MATLAB's ``rand('seed', s)``, also known as ``rng(s, 'v4')`` and ``mcg16807``.

    **This is the generator of the 1990s**, although ``get("matlab")`` returns it. For ``rng(s)``, use `MatlabTwister`.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The s of ``rand('seed', s)``, from 0 to 2**32 - 1. For other kinds of seed, see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

    Examples
    --------
    >>> from lcgrand.classic import MatlabV4
    >>> MatlabV4(101).rand(3).round(4).tolist()
    [0.8038, 0.5089, 0.3899]
    """

    _default_recurrence = LcgRecurrence(16807, 0, P)
    _system, _period, _aliases = "MATLAB rand('seed', s)", "2**31 - 2", ("matlab", "mcg16807")
    _verdict = "Obsolete: it is MinStd0 with other seeding. Today's rng(seed) is MatlabTwister."
    _seeds = _SEEDS

    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        # The seed's low 15 bits move to the top of the state, bit 15 stays, and its top 16 bits move to the bottom.
        return {"x": min(((seed & 0x7FFF) << 16) + (seed & 0x8000) + (seed >> 16), P - 1) if seed else _V4_DEFAULT}

    @routine
    def rand(self, size: Size = None) -> float | NDArray[np.float64]:
        """Draw uniform floats as ``rand`` does, filling an array column by column.

        **`size` is a NumPy shape**, so ``rand(3)`` gives 3 values, and not a 3 by 3 matrix.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.

        Returns
        -------
        float or ndarray of float64
            Uniform values in (0, 1).

        Raises
        ------
        TypeError
            If `size` is not an integer or a tuple of integers.
        ValueError
            If `size` is negative.
        """
        return _by_columns(self, UNIFORM, size)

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


def _by_columns(engine: Classic, plan: Plan, size: Size) -> Any:
    return run(engine, plan, None) if size is None else run(engine, plan, arguments.shape(size)[::-1]).T


def _size(dimensions: tuple[Any, ...], size: Size) -> Size:
    """From MATLAB's way of giving it, or else NumPy's."""
    if not dimensions:
        return size
    if size is not None:
        raise TypeError("give dimensions as MATLAB does, or size, not both")
    if len(dimensions) == 1:
        dimensions = tuple(dimensions[0]) if np.ndim(dimensions[0]) else dimensions
        dimensions *= 2 if len(dimensions) == 1 else 1
    return tuple(arguments.count("each of dimensions", length) for length in dimensions)


class MatlabTwister(ReferenceTwister):
    """MATLAB's ``rng(seed)``, the generator that it starts with. Seed 0 is ``rng('default')``. It cannot ``advance``.

    Dimensions mean what they mean in MATLAB, so ``rand(3)`` is 3 by 3, and ``rand(1, 3)`` is a row. The keyword `size`
    is a NumPy shape instead. Either way an array is filled column by column.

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
        return super()._native_state(seed or 5489, recurrence)

    @overload
    def rand(self, *, size: None = None) -> float: ...
    @overload
    def rand(self, *dimensions: Dimension, size: Size = None) -> NDArray[np.float64]: ...
    def rand(self, *dimensions: Dimension, size: Size = None) -> float | NDArray[np.float64]:
        """``rand``, in (0, 1)."""
        return _by_columns(self, kernels.MATLAB_RAND, _size(dimensions, size))

    @overload
    def randn(self, *, size: None = None) -> float: ...
    @overload
    def randn(self, *dimensions: Dimension, size: Size = None) -> NDArray[np.float64]: ...
    def randn(self, *dimensions: Dimension, size: Size = None) -> float | NDArray[np.float64]:
        """``randn``, by MATLAB's ziggurat."""
        return _by_columns(self, randn_plan(), _size(dimensions, size))

    @overload
    def randi(self, imax: Dimension, *, size: None = None) -> int: ...
    @overload
    def randi(self, imax: Dimension, *dimensions: Dimension, size: Size = None) -> NDArray[np.int64]: ...
    def randi(self, imax: int | Sequence[int], *dimensions: Dimension, size: Size = None) -> int | NDArray[np.int64]:
        """``randi(imax)``, from 1 to imax; or ``randi([imin, imax])``. Both ends are included."""
        ends: Any = imax if np.ndim(imax) else (1, imax)
        if len(ends) != 2:
            raise ValueError(f"imax must be one integer, or the pair [imin, imax], not {imax!r}")
        low = arguments.count("imin", ends[0], 1 - _WHOLE, _WHOLE - 1)
        high = arguments.count("imax", ends[1], low, min(low, 1) + _WHOLE - 2)
        scaled = (high - low + 1) * self.rand(*dimensions, size=size)
        return low + (scaled.astype(np.int64) if isinstance(scaled, np.ndarray) else int(scaled))

    def randperm(self, n: int) -> NDArray[np.int64]:
        """``randperm(n)``, of 1 to n. MATLAB's ``randperm(n, k)`` is not its first k items, and is not reproduced."""
        return np.argsort(self.rand(size=arguments.count("n", n)), kind="stable").astype(np.int64, copy=False) + 1


class MatlabV4(Classic):
    """MATLAB's ``rand('seed', s)``, also known as ``rng(s, 'v4')`` and ``mcg16807``.

    **This is the generator of the 1990s**, though ``get("matlab")`` finds it. ``rng(s)`` is `MatlabTwister`.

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
        return {"x": min(((seed & 0x7FFF) << 16) + (seed & 0x8000) + (seed >> 16), P - 1) if seed else 1144108930}

    @routine
    def rand(self, size: Size = None) -> float | NDArray[np.float64]:
        """``rand``. A matrix is filled column by column. **`size` is a NumPy shape**, so ``rand(3)`` is not 3 by 3."""
        return _by_columns(self, UNIFORM, size)

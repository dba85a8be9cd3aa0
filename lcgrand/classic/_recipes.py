"""ran0, ran1, ran2 and gasdev of Press, Teukolsky, Vetterling and Flannery's Numerical Recipes, second edition."""

from __future__ import annotations

from typing import Any, ClassVar, overload

import numpy as np
from numpy.typing import DTypeLike, NDArray

from lcgrand._core.annotations import Shape, Size
from lcgrand._core.stepper import Stepper
from lcgrand.classic import _kernels as kernels
from lcgrand.classic._classic import INT32, CachesNormal, P
from lcgrand.classic._recurrences import Ran2Recurrence
from lcgrand.engines._recurrences import LcgRecurrence, Recurrence, ShuffleRecurrence, State

_SLOTS = 32  # the length of the shuffle table in ran1 and ran2
_WARM_UP = 8  # the steps that they discard before they fill it
_RAN0_MASK = 123459876  # ran0 XORs its seed with this, so that a seed of 0 does not give the state 0


class _Recipe(CachesNormal):
    _seeds = INT32
    _greatest: ClassVar[float] = 1.0  # the cap that the book's C edition puts on a uniform

    def _edition(self, dtype: DTypeLike) -> tuple[bool, float]:
        """Return whether `dtype` selects the book's single-precision C edition, and the cap on its uniforms."""
        try:
            single = {np.dtype(np.float32): True, np.dtype(np.float64): False}[np.dtype(dtype)]
        except (KeyError, TypeError):
            raise TypeError(f"dtype must be float32 or float64, not {dtype!r}") from None
        return single, float(np.float32(self._greatest)) if single else 1.0

    @overload
    def ran(self, size: None = None, dtype: DTypeLike = np.float64) -> float: ...
    @overload
    def ran(self, size: Shape) -> NDArray[np.float64]: ...
    @overload
    def ran(self, size: Shape, dtype: type[np.float32]) -> NDArray[np.float32]: ...
    @overload
    def ran(self, size: Shape, dtype: DTypeLike) -> NDArray[np.floating[Any]]: ...
    def ran(self, size: Size = None, dtype: DTypeLike = np.float64) -> float | NDArray[np.floating[Any]]:
        """Draw uniform floats as the book's ``ran0``, ``ran1`` or ``ran2`` does.

        The book multiplies by a rounded 1/m, so the last bit may differ from ``Generator.random``, which divides by m.
        For `Ran1` and `Ran2`, float32 values are capped at 1 - 1.2e-7, as in the C edition, and so are those of
        ``Generator.random``. The float64 values of this method are not capped.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.
        dtype : {numpy.float64, numpy.float32}
            float32 follows the book's C edition, and float64 follows its C++ edition.

        Returns
        -------
        float or ndarray of dtype
            Uniform values in (0, 1), except that `Ran0`'s float32 values can round up to exactly 1.

        Raises
        ------
        TypeError
            If `dtype` is neither of those, or `size` is not an integer or a tuple of integers.
        ValueError
            If `size` is negative.
        """
        (_, most), scale = self._edition(dtype), 1 / self._recurrence.modulus
        return self._converted(size, dtype, lambda y: np.minimum((y * scale).astype(dtype), most))

    @overload
    def gasdev(self, size: None = None, dtype: DTypeLike = np.float64) -> float: ...
    @overload
    def gasdev(self, size: Shape) -> NDArray[np.float64]: ...
    @overload
    def gasdev(self, size: Shape, dtype: type[np.float32]) -> NDArray[np.float32]: ...
    @overload
    def gasdev(self, size: Shape, dtype: DTypeLike) -> NDArray[np.floating[Any]]: ...
    def gasdev(self, size: Size = None, dtype: DTypeLike = np.float64) -> float | NDArray[np.floating[Any]]:
        """Draw standard normals as the book's ``gasdev`` does: by the polar method, on the uniforms of `ran`.

        The method makes normals in pairs. An unused one is kept in the state for the next call.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The output shape. By default one value is returned.
        dtype : {numpy.float64, numpy.float32}
            float32 follows the book's C edition, and float64 follows its C++ edition.

        Returns
        -------
        float or ndarray of dtype
            Normal values with mean 0 and standard deviation 1.

        Raises
        ------
        TypeError
            If `dtype` is neither of those, or `size` is not an integer or a tuple of integers.
        ValueError
            If `size` is negative.
        RuntimeError
            If the engine is degenerate, so that the rejection loop never accepts.
        """
        single, most = self._edition(dtype)
        values = self._run(kernels.gasdev(self._cached_normal, single, 1 / self._recurrence.modulus, most), size)
        return values if size is None else values.astype(dtype, copy=False)


class Ran0(_Recipe):
    """Numerical Recipes' ``ran0``: the minimal standard generator, x = 16807 x mod 2**31 - 1.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The initial ``idum``, from -2**31 to 2**31 - 1. It is XORed with 123459876, so 0 is a valid seed. The seeds
        123459876, 2024023771 and -2024023771 give the degenerate state 0. For other kinds of seed, see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

    Examples
    --------
    >>> from lcgrand.classic import Ran0
    >>> int(Ran0(0).random_raw(10_000)[-1])
    1115320064
    """

    _default_recurrence = LcgRecurrence(16807, 0, P)
    _system, _period = "Numerical Recipes ran0", "2**31 - 2"
    _verdict = "Obsolete: it is MinStd0."

    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        return {"x": (seed ^ _RAN0_MASK) % P}


class _ShuffledRecipe(_Recipe):
    _default_recurrence: ClassVar[ShuffleRecurrence]
    _greatest = 1 - 1.2e-7  # the book's RNMX, which is still below 1 as a float32

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        kernels.use_capped_ratio(stepper, self._greatest)

    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        parts: dict[str, Any] = self._default_recurrence.parts
        states = {name: {"x": (abs(seed) or 1) % part.m} for name, part in parts.items()}
        warm_up = kernels.lehmer_run(parts["source"].a, parts["source"].m, states["source"]["x"], _WARM_UP + _SLOTS)
        table = warm_up[_WARM_UP:][::-1]  # the book fills the table from its last slot to its first
        return states | {"source": {"x": warm_up[-1]}, "table": table, "last": warm_up[-1]}


def _span(m: int) -> int:
    """Return _SLOTS times the book's NDIV, the divisor that turns an output into the number of a slot."""
    return _SLOTS * (1 + (m - 1) // _SLOTS)


class Ran1(_ShuffledRecipe):
    """Numerical Recipes' ``ran1``: the minimal standard generator, reordered by a Bays-Durham shuffle.

    It does not support ``advance`` or ``jumped``.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The initial ``idum``, from -2**31 to 2**31 - 1. Its sign is ignored, and 0 is the same as 1. A seed equal to the
        modulus, 2**31 - 1, gives a degenerate state. For other kinds of seed, see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

    Examples
    --------
    >>> from lcgrand.classic import Ran1
    >>> int(Ran1(-1).random_raw(10_000)[-1])
    1491066076
    """

    _default_recurrence = ShuffleRecurrence(Ran0._default_recurrence, _SLOTS, span=_span(P))
    _system, _period = "Numerical Recipes ran1", "a multiple of 2**31 - 2"
    _verdict = "For small jobs only: the shuffle hides the lattice, but not the short cycle beneath."


class Ran2(_ShuffledRecipe):
    """Numerical Recipes' ``ran2``: L'Ecuyer's two combined LCGs (CACM 31, 1988), with a Bays-Durham shuffle.

    It does not support ``advance`` or ``jumped``.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The initial ``idum``, from -2**31 to 2**31 - 1. Its sign is ignored, and 0 is the same as 1. A seed equal to
        either modulus, 2147483563 or 2147483399, gives a degenerate state. For other kinds of seed, see `Classic`.
    allow_degenerate : bool
        Accept a degenerate state, such as one on a very short cycle: see `Classic`.

    Examples
    --------
    >>> from lcgrand.classic import Ran2
    >>> int(Ran2(-1).random_raw(10_000)[-1])
    1701364455
    """

    _default_recurrence = Ran2Recurrence(
        LcgRecurrence(40014, 0, 2147483563),
        _SLOTS,
        subtrahend=LcgRecurrence(40692, 0, 2147483399),
        span=_span(2147483563),
    )
    _system, _period = "Numerical Recipes ran2", "about 2**61"
    _verdict = "Sound, though slow, and its floats have only 31 bits."

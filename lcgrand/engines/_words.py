"""Engines whose every step is a whole 64-bit word."""

from typing import Any, TypeVar

from lcgrand._core import arguments
from lcgrand._core.steppers import PcgStepper
from lcgrand.engines import _seeds
from lcgrand.engines._engine import Engine
from lcgrand.engines._recurrences import MwcRecurrence, PcgRecurrence

P = TypeVar("P", bound="_Pcg")


class _Pcg(Engine):
    """The PCGs replace NumPy's classes, so a bad seed gets NumPy's error, and states and jumps are handled in C."""

    _splits_words = True
    _stepper: PcgStepper
    _expand = staticmethod(_seeds.expanded)

    def _header(self) -> dict[str, Any]:
        return {"bit_generator": type(self).__name__}  # the format is NumPy's, so states pass both ways

    def _dump(self) -> dict[str, Any]:
        with self._guard():
            return self._stepper.dump_whole(type(self).__name__)

    def _load(self, value: dict[str, Any]) -> None:
        with self._guard():
            restarts = self._is_restart(value)
            if self._stepper.load_whole(type(self).__name__, value):
                self._restarts += restarts
            else:
                super()._load(value)

    state = property(_dump, _load, doc=vars(Engine)["state"].__doc__)  # type: ignore[assignment]

    def advance(self: P, delta: int) -> P:
        """Move `delta` steps along the stream in O(log delta) time.

        As in NumPy, the unused half of a word that gave a 32-bit value is dropped.

        Parameters
        ----------
        delta : int
            The number of steps. A negative number goes back.

        Returns
        -------
        Engine
            This engine.

        Raises
        ------
        TypeError
            If `delta` is not an integer.
        """
        if type(delta) is not int:
            delta = arguments.integer("delta", delta)
        with self.lock:
            self._stepper.advance(delta)
        return self


class PCG64(_Pcg):
    """NumPy's default generator: the same stream, state dicts and jumps, but able to fill a block at a time.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        Goes through ``SeedSequence``, as in NumPy. The default is fresh entropy from the operating system.

    References
    ----------
    M. E. O'Neill, "PCG: a family of simple fast space-efficient statistically good algorithms for random number
    generation", Harvey Mudd College report HMC-CS-2014-0905.

    Examples
    --------
    >>> import lcgrand, numpy as np
    >>> lcgrand.PCG64(42).state == np.random.PCG64(42).state
    True
    """

    _default_recurrence = PcgRecurrence(dxsm=False)


class PCG64DXSM(_Pcg):
    """NumPy's PCG64DXSM, which has a stronger output function for use with very many streams.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        Goes through ``SeedSequence``, as in NumPy. The default is fresh entropy from the operating system.

    Examples
    --------
    >>> import lcgrand, numpy as np
    >>> lcgrand.PCG64DXSM(42).random_raw() == np.random.PCG64DXSM(42).random_raw()
    True
    """

    _default_recurrence = PcgRecurrence(dxsm=True)


class MWC256(Engine):
    """The fastest engine: multiply-with-carry, an LCG modulo the 256-bit prime a * 2**192 - 1.

    Each step is t = a*x + carry; (x, y, z) = (y, z, low(t)); carry = high(t). The output is the new z. The
    period is about 2**255.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        Goes through ``SeedSequence``, as in NumPy. The default is fresh entropy from the operating system.

    References
    ----------
    The method is G. Marsaglia's, and the multiplier, 0xfff62cf2ccc0cdaf, S. Vigna's.

    Examples
    --------
    >>> import lcgrand, numpy as np
    >>> np.random.Generator(lcgrand.MWC256(1)).random(3).shape
    (3,)
    """

    _default_recurrence = MwcRecurrence()
    _splits_words = True

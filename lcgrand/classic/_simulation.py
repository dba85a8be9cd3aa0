"""Generators from the simulation literature, most with numbered streams."""

from __future__ import annotations

import math
import numbers
from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Seed, Size, routine
from lcgrand._core.stepper import Stepper
from lcgrand.classic import _kernels as kernels
from lcgrand.classic._classic import Classic, P
from lcgrand.classic._recurrences import MRG_M1, MRG_M2, MRG_SCALE, MrgRecurrence
from lcgrand.engines._recurrences import LcgRecurrence, Recurrence, State

_HILL_MODULI = (30269, 30307, 30323)
_HILL_PRODUCT = math.prod(_HILL_MODULI)
_HILL_MULTIPLIER = 16555425264690  # congruent to the three multipliers, 171, 172 and 170, modulo the three moduli

_KELTON_FIRST_SEED, _KELTON_SPACING = 1973272912, 100_000  # the seed of stream 1, and the steps between streams
_MCNP_STRIDE = 152917  # the steps that MCNP allots to each particle


def _words(seed: Any, limits: Sequence[int | None]) -> list[int] | None:
    """Check a seed of several words, each at most its limit, and return them as a list.

    A single integer is repeated for every word. Return None if the seed is neither an integer nor a sequence.
    """
    if type(seed) is int or isinstance(seed, numbers.Integral):
        return [arguments.integer("seed", seed, 0, limits[-1])] * len(limits)  # the last limit is the least
    if not isinstance(seed, list | tuple | np.ndarray):
        return None
    if np.shape(np.array(seed, object)) != (len(limits),):
        raise ValueError(f"seed must be one integer or {len(limits)} of them, not {seed!r}")
    return [arguments.integer("seed", word, 0, limit) for word, limit in zip(seed, limits)]


def wichmann_hill_state(words: Sequence[int]) -> State:
    """Combine the states of the three LCGs into the state of one equivalent LCG.

    Its modulus is the product of theirs (H. Zeisel, Applied Statistics 35, 1986).
    """
    x = 0
    for word, m in zip(words, _HILL_MODULI):
        x += (word % m or 1) * (_HILL_PRODUCT // m)
    return {"x": x % _HILL_PRODUCT}


class LawKelton(Classic):
    """The ``lcgrand`` routine of Law and Kelton's Simulation Modeling and Analysis.

    It is the LCG x = 630360016 x mod 2**31 - 1. With no arguments it gives the book's stream 1.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The state, as ``lcgrandst`` sets it, from 1 to 2**31 - 2. A sequence goes through ``SeedSequence``, as in NumPy.
    stream : int, optional
        One of the book's streams, from 1 to 100, in place of a seed. They start 100,000 draws apart.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `seed` or `stream` is out of range, or both are given.

    Examples
    --------
    >>> from lcgrand.classic import LawKelton
    >>> LawKelton(stream=2).state["state"]
    {'x': 281629770}
    """

    _default_recurrence = LcgRecurrence(630360016, 0, P)
    _system, _period, _aliases = "Law and Kelton's lcgrand", "2**31 - 2", ("lcgrand", "simlib")
    _verdict = "For the book's examples only: floats have 23 bits, and a stream runs into the next after 100,000 draws."
    _seeds = (1, P - 1)

    def __init__(self, seed: Seed = None, *, stream: int | None = None) -> None:
        if seed is None:
            number = 1 if stream is None else arguments.integer("stream", stream, 1, 100)
            seed = _KELTON_FIRST_SEED * pow(self._default_recurrence.a, _KELTON_SPACING * (number - 1), P) % P
        elif stream is not None:
            raise ValueError("give seed or stream, not both")
        super().__init__(seed)

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        kernels.use_scaled_field(stepper, 2.0**-24, shift=7, set_bits=1)  # the book's (x >> 7 | 1) / 2**24

    @routine
    def lcgrand(self, size: Size = None) -> float | NDArray[np.float64]:
        """Draw uniform floats as the book's ``lcgrand`` does.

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
        return self._floats(size)


class WichmannHill(Classic):
    """Wichmann and Hill's algorithm AS 183 (Applied Statistics 31, 1982).

    Each uniform is the fractional part of the sum of x / m over three small LCGs. ``random_raw`` gives the numerator of
    that fraction, whose denominator is the product of the three moduli.

    Parameters
    ----------
    seed : int, sequence of 3 ints or SeedSequence, optional
        The states of the three LCGs, or one integer for all three. Each may be any non-negative integer, and is reduced
        by its modulus: 30269, 30307 or 30323. A result of 0 becomes 1. None picks a random state.

    Raises
    ------
    TypeError
        If `seed` has the wrong type.
    ValueError
        If `seed` is negative, or is a sequence whose length is not 3.

    Examples
    --------
    >>> from lcgrand.classic import WichmannHill
    >>> WichmannHill((1, 2, 3)).random() == 171 / 30269 + 344 / 30307 + 510 / 30323
    True
    """

    _default_recurrence = LcgRecurrence(_HILL_MULTIPLIER, 0, _HILL_PRODUCT)
    _system, _period, _aliases = "Wichmann and Hill's AS 183", "about 2**42.7", ("as183",)
    _verdict = "Obsolete: it is one LCG with a 45-bit modulus, and fails birthday spacings in long runs."

    def __init__(self, seed: Seed = None) -> None:
        self._begin_natively(seed)

    def _state_for(self, seed: Any, recurrence: Recurrence) -> State | None:
        words = _words(seed, (None,) * 3)
        return None if words is None else wichmann_hill_state(words)

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        kernels.use_wichmann_hill_doubles(stepper)

    @routine
    def random(self, size: Size = None) -> float | NDArray[np.float64]:
        """Draw uniform floats as AS 183 does.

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
        return self._floats(size)


class MRG32k3a(Classic):
    """L'Ecuyer's combined multiple recursive generator (Operations Research 47, 1999), as in RngStreams.

    ``jumped`` returns a copy that is one stream, or 2**127 steps, further on.

    Parameters
    ----------
    seed : int, sequence of 6 ints or SeedSequence, optional
        The six words of the state, or one integer for all six. The first three are from 0 to 4294967086, and the last
        three from 0 to 4294944442. Neither group of three may be all zero. None picks a random state, unless `stream`
        or `substream` is given; then it means 12345, the default of RngStreams.
    stream : int, optional
        Start ``stream * 2**127`` steps after the seed. It is from 0 to 2**63 - 1.
    substream : int, optional
        Start a further ``substream * 2**76`` steps on. It is from 0 to 2**51 - 1.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If an argument is out of range, or `seed` is a sequence whose length is not 6.

    Examples
    --------
    >>> from lcgrand.classic import MRG32k3a
    >>> round(MRG32k3a(12345).rand_u01(), 15)
    0.127011122046577
    """

    _default_recurrence = MrgRecurrence()
    _system, _period, _aliases = "L'Ecuyer's RngStreams", "about 2**191", ("rngstreams",)
    _verdict = "Sound, and well studied. It is slow, and its floats have only 32 bits."

    def __init__(self, seed: Seed = None, *, stream: int | None = None, substream: int | None = None) -> None:
        steps = 0 if stream is None else arguments.integer("stream", stream, 0, 2**63 - 1) << 127
        steps += 0 if substream is None else arguments.integer("substream", substream, 0, 2**51 - 1) << 76
        self._begin_natively(12345 if seed is None and (stream, substream) != (None, None) else seed, skip=steps)

    def _state_for(self, seed: Any, recurrence: Recurrence) -> State | None:
        words = _words(seed, (MRG_M1 - 1,) * 3 + (MRG_M2 - 1,) * 3)
        if words is None:
            return None
        if not (any(words[:3]) and any(words[3:])):
            raise ValueError("seed must not be all zero in its first three words, nor in its last three")
        return {"x": words[:3], "y": words[3:]}

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        kernels.use_scaled_field(stepper, MRG_SCALE)

    @routine
    def rand_u01(self, size: Size = None) -> float | NDArray[np.float64]:
        """Draw uniform floats as ``RandU01`` in RngStreams does.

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
        return self._floats(size)


class MCNP(Classic):
    """The LCGs of the MCNP particle transport code.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        The starting x, from 0 to 2**63 - 1, which is reduced by the modulus. With 48 bits it should be odd. None picks
        a random state, unless `particle` is given; then it means 1. For other kinds of seed, see `Classic`.
    bits : {48, 63}, optional
        48, the default, selects x = 5**19 x mod 2**48. 63 selects one of L'Ecuyer's LCGs modulo 2**63.
    particle : int, optional
        Start this many strides after the seed. A stride is the 152,917 steps that MCNP allots to each particle.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If an argument is out of range, or `seed` gives a degenerate state, as 0 does with 48 bits.

    Examples
    --------
    >>> from lcgrand.classic import MCNP
    >>> int(MCNP(1).random_raw(123_456)[-1]), int(MCNP(1, bits=63).random_raw(2)[-1])
    (260251000190209, 6924308458965941631)
    """

    _default_recurrence = LcgRecurrence(5**19, 0, 2**48)
    _long_recurrence: ClassVar[Recurrence] = LcgRecurrence(2806196910506780709, 1, 2**63)
    _system, _period = "the MCNP transport code", "2**46, or 2**63 with bits=63"
    _verdict = "Weak by today's tests, and a history that outruns its stride reuses the next one's numbers."
    _seeds = (0, 2**63 - 1)

    def __init__(self, seed: Seed = None, *, bits: int | None = None, particle: int | None = None) -> None:
        if bits is not None and arguments.integer("bits", bits) not in (48, 63):
            raise ValueError(f"bits must be 48 or 63, not {bits}")
        steps = 0 if particle is None else _MCNP_STRIDE * arguments.integer("particle", particle, 0)
        seed = 1 if seed is None and particle is not None else seed
        self._begin_natively(
            seed, {None: None, 48: self._default_recurrence, 63: self._long_recurrence}[bits], skip=steps
        )

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        if recurrence == self._long_recurrence:  # MCNP rounds x to a double, whereas lcgrand's LCGs truncate it
            kernels.use_rounded_product(stepper, 2.0**-63)

    @routine
    def rang(self, size: Size = None) -> float | NDArray[np.float64]:
        """Draw uniform floats as MCNP's ``rang`` does.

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

"""Recovers an LCG's constants from its consecutive states."""

import math
import os
from collections.abc import Iterable
from decimal import Decimal
from itertools import pairwise

from lcgrand._core import arguments
from lcgrand.analysis import _reading
from lcgrand.analysis._spellings import is_rounded
from lcgrand.engines import LCG
from lcgrand.engines._recurrences import LcgRecurrence

_SIGNED_WIDTHS = (16, 32, 64)
_LARGEST_TRIAL = 10**5  # the most trial divisions that `_has_rival` makes before it assumes that there is a rival


class _TooFewError(ValueError):
    """The outputs are too few either to determine an LCG or to rule one out."""


def _largest_modulus(steps: list[int]) -> int:
    """Return the largest m for which some a gives steps[i + 1] = a * steps[i] mod m, or 0 if there is no largest.

    `steps` holds the differences between successive states, divided by their common factor.
    """
    m = math.gcd(*(steps[0] * later - steps[1] * earlier for earlier, later in pairwise(steps)))
    # A prime that divided both m and the first difference would divide every difference, and they have no common
    # factor. So such primes are removed from m.
    while m and (shared := math.gcd(m, steps[0])) > 1:
        m //= shared
    return m


def _has_rival(m: int, largest: int) -> bool:
    """Whether a proper divisor of m may exceed the largest output, and so be another modulus that fits."""
    most = m // (largest + 1)
    return most > _LARGEST_TRIAL or any(m % factor == 0 for factor in range(2, most + 1))


def _states(values: list[Decimal]) -> tuple[list[int], int]:
    """Return the states as unsigned integers, and their width in bits if they were printed as signed, or else 0."""
    x = list(map(int, values))
    if fraction := next((value for value, whole in zip(values, x) if value != whole), None):
        raise ValueError(f"outputs must be whole states, and {fraction} is not whole. For floats, try identify")
    if is_rounded(values):
        raise ValueError(
            f"outputs must have all their digits, and {max(values)} looks rounded. Print them as integers, as with %d"
        )
    least, most = min(x), arguments.integer("each of outputs", max(x), None, 2**128 - 1)
    if least >= 0:
        return x, 0
    for bits in _SIGNED_WIDTHS:
        if max(-least - 1, most) < 2 ** (bits - 1):
            return [state + (1 << bits) if state < 0 else state for state in x], bits
    raise ValueError(f"outputs must not be negative unless all fit a signed 64-bit integer, and {least} is negative")


def _solve(x: list[int]) -> tuple[int, int, int, int]:
    """Return a, c, m and the last state, for the LCG whose consecutive states are x."""
    too_few = _TooFewError(
        f"these {len(x)} outputs are too few to decide: more than one LCG may fit. Give more of them"
    )
    no_fit = ValueError("no LCG fits these outputs. They must be whole states, consecutive, and in order")

    steps = [later - earlier for earlier, later in pairwise(x)]
    common = math.gcd(*steps)
    if common and not steps[0]:
        raise no_fit
    if len(x) < 4 or not common:
        raise too_few
    steps = [step // common for step in steps]
    reduced = _largest_modulus(steps)
    m = reduced * common  # every modulus that fits divides this one
    if 0 < m <= max(x):
        raise no_fit
    if m == 0 or _has_rival(m, max(x)):
        raise too_few
    if m > 2**128:
        raise ValueError(f"these outputs fit only the modulus {m}, and an LCG's is at most 2**128")

    a = steps[1] * pow(steps[0], -1, reduced) % reduced  # any multiple of `reduced` may be added
    # Among those equivalent multipliers, choose one that makes c = 0 if possible.
    if (x[1] - a * x[0]) % reduced == 0 and math.gcd(x[0], common) == 1:
        a += (x[1] - a * x[0]) // reduced * pow(x[0], -1, common) % common * reduced
    c = (x[1] - a * x[0]) % m
    return a, c, m, x[-1]


def solved(readings: list[_reading.Reading]) -> tuple[LCG, int]:
    """Solve each reading, and return the engine that `_reading.settle` chooses, with the width that `_states` gave."""
    answers, undecided = [], []
    errors: list[ValueError] = []
    for reading in readings:
        try:
            states, bits = _states(reading.values)
            answers.append((reading, (*_solve(states), bits)))
        except _TooFewError as error:
            errors.insert(0, error)
            undecided.append(reading)
        except ValueError as error:
            errors.append(error)
    if not answers:
        obvious = len(readings) == 1 and readings[0].literal
        raise ValueError(str(errors[0]) if obvious else f"{errors[0]}. {_reading.summary(readings)}")
    # The negatives of an LCG's states fit an LCG too, so brackets are taken for minus signs only if they must be.
    answers = [pair for pair in answers if not pair[1][-1]] or answers
    # Four or five numbers often fit some LCG by chance, as when they are really two numbers with thousands separators.
    # So for fewer than six, warn of other readings that were too short to rule out.
    taken = answers[0][0].values
    rivals = [each for each in undecided if len(taken) < 6 and len(each.values) > 1 and each.values[-1] not in taken]
    a, c, m, x, bits = _reading.settle("outputs", answers, rivals)
    return LCG(a=a, c=c, m=m, x0=x, allow_degenerate=bool(LcgRecurrence(a, c, m).defect({"x": x}))), bits


def recover(outputs: str | os.PathLike[str] | Iterable[str | float]) -> LCG:
    """Find the LCG that produced these consecutive states.

    If several multipliers give exactly the same stream, it chooses one with c = 0 where it can. The method is J. B.
    Plumstead's (FOCS 1982).

    Parameters
    ----------
    outputs : str, path, or sequence of str or numbers
        The complete integer states, in any form that `identify` reads. Ten are usually enough. If any is negative, they
        are taken as signed integers of 16, 32 or 64 bits, and the engine holds their unsigned equivalents.

    Returns
    -------
    LCG
        An engine whose state is the last output, so that it continues the sequence.

    Raises
    ------
    TypeError
        If `outputs` is none of those types.
    ValueError
        If the outputs are too few to determine the modulus, or if no LCG fits them, as when they hold only some of each
        state's bits. Also if they cannot be parsed, are rounded, or fit in two different readings.
    OSError
        If the file cannot be read.

    Warns
    -----
    UserWarning
        If the input could have been read in another way, as for `identify`.

    Examples
    --------
    >>> from lcgrand.analysis import recover
    >>> engine = recover([16807, 282475249, 1622650073, 984943658, 1144108930, 470211272, 101027544])
    >>> engine, engine.random_raw()
    (LCG(a=16807, c=0, m=2**31 - 1), 1457850878)
    """
    return solved(_reading.read("outputs", outputs))[0]

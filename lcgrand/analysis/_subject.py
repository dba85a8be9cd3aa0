"""Interprets the argument that says what to analyse: an engine, (a, c, m), a sampler or an array."""

import copy
import warnings
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand.engines import LCG, Engine, Supplied
from lcgrand.engines._recurrences import LcgRecurrence, MwcRecurrence, PcgRecurrence, Recurrence, State, mwc, pcg
from lcgrand.generator import Generator
from lcgrand.samplers import Sampler

Floats = NDArray[np.float64]

LARGEST_MODULUS = 2**1024


class Congruence(NamedTuple):
    """The constants of x = (a*x + c) mod m, and the current x if there is one."""

    a: int
    c: int
    m: int
    x: int | None = None


def underlying(recurrence: Recurrence, state: State) -> Congruence:
    """Return the LCG that a recurrence is, or is built on, or raise TypeError if there is none."""
    if isinstance(recurrence, LcgRecurrence):
        return Congruence(recurrence.a, recurrence.c, recurrence.m, state["x"])
    if isinstance(recurrence, PcgRecurrence):
        return Congruence(recurrence.a, state["inc"], pcg.M, state["state"])
    if isinstance(recurrence, MwcRecurrence):
        return Congruence(pow(mwc.BASE, -1, mwc.PRIME), 0, mwc.PRIME, mwc.packed(state))
    raise TypeError(f"the engine must be a linear congruential generator, and {recurrence} is not one")


def unwrapped(a: Any, c: Any, m: Any) -> tuple[Any, Any, Any]:
    """Replace a Generator by its bit generator, and unpack a tuple (a, c, m)."""
    if isinstance(a, tuple) and len(a) == 3 and c is None and m is None:
        return a
    return a.bit_generator if isinstance(a, np.random.Generator) else a, c, m


def refuse_supplied(engine: Any) -> None:
    if isinstance(engine, Supplied):
        raise TypeError("a Supplied has no known recurrence to analyse. quick_check and the plots can test its values")


def congruence(a: Any, c: Any, m: Any) -> Congruence:
    """Check and convert either (a, c, m), or an engine given as `a` alone."""
    a, c, m = unwrapped(a, c, m)
    if isinstance(a, np.random.BitGenerator):
        if c is not None or m is not None:
            raise TypeError("give an engine or (a, c, m), not both")
        refuse_supplied(a)
        if not isinstance(a, Engine):
            raise TypeError(f"the engine must be one of lcgrand's, not {type(a).__module__}.{type(a).__name__}")
        return underlying(a._recurrence, a._snapshot())
    m = arguments.integer("m", m, 2, LARGEST_MODULUS)
    return Congruence(arguments.integer("a", a) % m, arguments.integer("c", c) % m, m)


def _copied(bit_generator: np.random.BitGenerator) -> np.random.BitGenerator:
    """Return a copy of a bit generator. If it cannot be copied, warn and return the bit generator itself."""
    try:
        return copy.deepcopy(bit_generator)
    except Exception as error:  # a third party's class may raise anything
        name = type(bit_generator).__name__
        warnings.warn(f"this {name} cannot be copied ({error!r}), so drawing from it advances it", stacklevel=2)
        return bit_generator


def private_generator(a: Any, c: Any = None, m: Any = None) -> Generator:
    """Return a Generator on a copy of the user's bit generator, or on the LCG (a, c, m) with seed 1."""
    a, c, m = unwrapped(a, c, m)
    if isinstance(a, np.random.BitGenerator) and c is None and m is None:
        return Generator(_copied(a))
    if m is None:
        raise TypeError(f"give a BitGenerator, an array or (a, c, m), not {a!r}")
    a, c, m, _ = congruence(a, c, m)
    return Generator(LCG(1, a=a, c=c, m=m, allow_degenerate=True))


def own_numbers(source: Any) -> Floats | None:
    """Return `source` as a float array if it is array-like, or else None. A tuple of three means (a, c, m).

    A `Supplied` with a sequence counts as the array of its remaining uniforms.
    """
    if isinstance(engine := unwrapped(source, None, None)[0], Supplied):
        source = engine._remaining()
    listed = isinstance(source, list) or (isinstance(source, tuple) and len(source) != 3)
    if not listed and not (hasattr(source, "__array__") and np.ndim(source)):
        return None
    return arguments.reals("source", source, ndim=1)


def is_unit(x: Floats) -> bool:
    return bool(x.min() >= 0 and x.max() <= 1)


def private_sampler(sampler: Sampler) -> Sampler:
    """Return the sampler on a copy of its bit generator, so that draws do not advance the user's."""
    return sampler._on(_copied(sampler.bit_generator))


def private_stream(source: Any) -> Callable[[int], Floats]:
    """Return a function that draws the next n floats from a copy of a generator or a sampler."""
    if not isinstance(source, Sampler):
        return private_generator(source).random
    if not source._draws_numbers:
        raise TypeError(f"source must be a sampler of single numbers, not {source!r}")
    draw = private_sampler(source).sample
    return lambda count: arguments.reals("the draws of source", draw(count))


def floats(source: Any, n: int | None, usual: int, least: int = 1, extra: int = 0) -> Floats:
    """Return n + extra floats from a generator or a sampler, or at most that many from the start of an array.

    If n is None, it is `usual` for a generator or a sampler, and an array is returned whole. n must be at least
    `least`.
    """
    n, x = None if n is None else arguments.count("n", n, least), own_numbers(source)
    if x is None:
        return private_stream(source)(max(usual if n is None else n, least) + extra)
    if len(x) < least + extra:
        raise ValueError(f"source must have at least {least + extra:,} numbers, not {len(x)}")
    return x if n is None else x[: n + extra]

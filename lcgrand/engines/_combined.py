"""Engines made from other engines."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, ClassVar, Literal

from lcgrand._core import arguments
from lcgrand._core.annotations import Seed
from lcgrand.engines._engine import Engine
from lcgrand.engines._lcg import LCG
from lcgrand.engines._recurrences import CompositeRecurrence, DifferenceRecurrence, LcgRecurrence, ShuffleRecurrence
from lcgrand.engines._supplied import Supplied

_DEEPEST = 8  # each level keeps a block on the C stack


class _NotGiven(int):
    """Marks a default, which a spawned seed's own parameters may replace."""


_DEFAULT_TABLE = _NotGiven(100)


def _component(name: str, engine: Any) -> Engine:
    if isinstance(engine, Supplied):
        raise TypeError(
            f"{name} cannot be a Supplied, since a component is copied, reseeded and read ahead. Combine or shuffle "
            "the values in the function that supplies them"
        )
    if not isinstance(engine, Engine):
        raise TypeError(f"{name} must be an lcgrand engine, such as LCG(...), not {engine!r}")
    if engine._recurrence.depth >= _DEEPEST:
        raise ValueError(f"{name} is nested too deeply: the limit is {_DEEPEST} levels")
    return engine


class Composite(Engine):
    """The sum or the difference of several engines' outputs. Every part steps for each output.

    The period is at most the least common multiple of the parts' periods, so parts with equal moduli gain little.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        Reseeds the parts. With None, the given parts are copied at their present state, and the default ones are
        seeded from the operating system.
    parts : two or more engines, optional
        The default is a pair of LCGs modulo 2**64 and the prime 2**64 - 59, with period about 2**126.
    combine : {"sum", "difference"}
        "sum" gives x1 + x2 + ... modulo the largest of the moduli. "difference" is L'Ecuyer's rule: z = x1 - x2 + x3 -
        ... modulo m1 - 1, with 0 replaced by m1 - 1. The uniform is then z / m1, and m1 must be the largest modulus.
    allow_degenerate : bool
        See `LCG`. It is implied if any part was made with it.

    Raises
    ------
    TypeError
        If a part is not one of lcgrand's engines, or the seed has the wrong type.
    ValueError
        If there are fewer than two parts, if `combine` is unknown, if the first part of a difference does not have the
        largest modulus, if engines are nested over 8 deep, or if the stream is degenerate.

    References
    ----------
    P. L'Ecuyer, "Efficient and portable combined random number generators", Communications of the ACM 31 (1988).

    Examples
    --------
    >>> from lcgrand import LCG, Composite
    >>> first, second = LCG(a=16807, m=2**31 - 1, x0=1), LCG(a=40692, m=2147483399, x0=1)
    >>> Composite(parts=[first, second]).random_raw()
    57499
    >>> first = LCG(a=40014, m=2147483563, x0=1)
    >>> int(Composite(parts=[first, second], combine="difference").random_raw(10_000)[-1])
    2060321752
    """

    # The multipliers are from Steele and Vigna (2022) and from L'Ecuyer's tables (Math. Comp. 68, 1999).
    _default_recurrence: ClassVar[CompositeRecurrence] = CompositeRecurrence(
        (
            LcgRecurrence(0xD1342543DE82EF95, 0x9E3779B97F4A7C15, 2**64),
            LcgRecurrence(13891176665706064842, 0, 2**64 - 59),
        )
    )

    def __init__(
        self,
        seed: Seed = None,
        *,
        parts: Iterable[Engine] | None = None,
        combine: Literal["sum", "difference"] = "sum",
        allow_degenerate: bool = False,
    ) -> None:
        subtracts = arguments.one_of("combine", combine, ("sum", "difference")) == "difference"
        if parts is None:
            default = DifferenceRecurrence(self._default_recurrence.parts) if subtracts else None
            self._begin(seed, default, allow_degenerate=allow_degenerate)
            return
        if not isinstance(parts, Iterable):
            raise TypeError(f"parts must be a list of engines, not {type(parts).__name__}")
        engines = [_component(f"parts[{i}]", part) for i, part in enumerate(parts)]
        if len(engines) < 2:
            raise ValueError(f"parts must hold at least two engines, not {len(engines)}")
        recurrence = (DifferenceRecurrence if subtracts else CompositeRecurrence)(tuple(e._recurrence for e in engines))
        if subtracts and (first := recurrence.parts[0].modulus) != recurrence.modulus:
            raise ValueError(
                f"for a difference, parts must begin with the one whose modulus is largest, {recurrence.modulus}, and "
                f"the first has {first}"
            )
        state = {"parts": [engine._snapshot() for engine in engines]} if seed is None else None
        self._begin(seed, recurrence, state, allow_degenerate or any(engine._allow_degenerate for engine in engines))


class Shuffled(Engine):
    """Another engine's outputs, reordered by passing them through a table.

    With one generator (Bays and Durham) the last output picks the slot that gives the next. With an `index`
    (MacLaren and Marsaglia) a second generator picks it. A shuffled engine cannot ``advance`` or be ``jumped``.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        Reseeds the components. With None, the given ones are copied at their present state, and a default `source` is
        seeded from the operating system.
    source : engine, optional
        The engine whose outputs are shuffled. The default is the default `LCG`.
    index : engine, optional
        Picks the slots, in place of the last output.
    table_size : int
        The number of slots in the table, from 1 to 2**20. The default is 100.
    allow_degenerate : bool
        See `LCG`. It is implied if `source` or `index` was made with it.

    Raises
    ------
    TypeError
        If `source` or `index` is not one of lcgrand's engines, or `table_size` or the seed has the wrong type.
    ValueError
        If `table_size` is out of range, if engines are nested over 8 deep, or if the stream is degenerate.

    References
    ----------
    C. Bays and S. D. Durham, "Improving a poor random number generator", ACM TOMS 2 (1976).
    M. D. MacLaren and G. Marsaglia, "Uniform random number generators", J. ACM 12 (1965).

    Examples
    --------
    >>> from lcgrand import LCG, Shuffled
    >>> Shuffled(source=LCG(a=3, m=17, x0=2, allow_degenerate=True), table_size=4).random_raw(4).tolist()
    [3, 6, 1, 5]
    """

    _default_recurrence = ShuffleRecurrence(LCG._default_recurrence, int(_DEFAULT_TABLE))

    def __init__(
        self,
        seed: Seed = None,
        *,
        source: Engine | None = None,
        index: Engine | None = None,
        table_size: int = _DEFAULT_TABLE,
        allow_degenerate: bool = False,
    ) -> None:
        size = int(arguments.integer("table_size", table_size, 1, 2**20))
        if source is None and index is None and table_size is _DEFAULT_TABLE:
            self._begin(seed, allow_degenerate=allow_degenerate)
            return
        parts = {"source": LCG() if source is None else _component("source", source)}
        if index is not None:
            parts["index"] = _component("index", index)
        recurrence = ShuffleRecurrence(parts["source"]._recurrence, size, None if index is None else index._recurrence)
        state = recurrence.filled({name: part._snapshot() for name, part in parts.items()}) if seed is None else None
        self._begin(seed, recurrence, state, allow_degenerate or any(part._allow_degenerate for part in parts.values()))

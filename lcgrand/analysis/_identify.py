"""Finds the generator, routine and seed behind some printed numbers."""

import math
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from lcgrand._core import arguments
from lcgrand.analysis import _candidates, _progress, _python_calls, _reading
from lcgrand.analysis._candidates import Candidate
from lcgrand.analysis._python_calls import Call
from lcgrand.analysis._reading import Reading
from lcgrand.analysis._spellings import has_lost_digits, is_rounded

# Seeds that people often choose.
_FAVOURITES = (12345, 54321, 123456, 654321, 1234567, 12345678, 123456789, 987654321, -1)
_DEFAULTS = (327680, 1973272912)  # the starting states of Visual Basic and of Law and Kelton's stream 1
_SEEDS = (*range(10_000), *_FAVOURITES, *_DEFAULTS)
MOST_SEEDS = 10**7

_LARGEST_BOUND = 2**31 - 2  # so that bound + 1 still fits the int32 arguments of Java and .NET
_LARGEST_GUESS = 10**6  # no bound above this is guessed from the values
# A match is taken as certain if one seed and routine would fit by chance with less than this probability. A default
# search tries about a million such pairs.
_NEGLIGIBLE_CHANCE = 1e-11
_FIRST_LOOK = 8  # the values that are first drawn for each seed; the rest are drawn only if these fit

Interval = tuple[float, float]
Routine = Candidate | Call


class Match(NamedTuple):
    """A generator, routine and seed that reproduce the values given to `identify`.

    Attributes
    ----------
    generator : str
        The name of a classic generator, or "np.random.default_rng", "np.random.RandomState" or "random.Random".
    routine : str
        The method call, without its size, such as "runif()".
    seed : int
        The seed.
    code : str
        A Python expression that gives the values. It needs `classic` from lcgrand, `numpy` as `np`, and Python's
        `random` to be imported.
    """

    generator: str
    routine: str
    seed: int
    code: str


def _interval(value: Decimal) -> Interval:
    """Return the range of floats that would print as `value`, whether they were rounded or truncated."""
    size, unit = abs(float(value)), 10.0 ** int(value.as_tuple().exponent)
    low, high = size - unit / 2 - 2 * math.ulp(size), size + unit + 2 * math.ulp(size)
    return (-high, -low) if value.is_signed() else (low, high)


def _usual_bounds(least: int) -> list[int]:
    """Guess the bound of an integer routine: `least` itself, and the next of 2, 6, 10, 100, ... that is as large."""
    if least > _LARGEST_GUESS:
        return []
    return sorted({max(least, 2), next(bound for bound in (2, 6, *(10**k for k in range(1, 7))) if bound >= least)})


def _for_integers(values: list[int], bound: int | None) -> Iterator[Routine]:
    least, most, distinct = min(values), max(values), len(set(values)) == len(values)
    from_zero = [] if least < 0 else _usual_bounds(most + 1) if bound is None else [bound]
    from_one = [] if least < 1 else _usual_bounds(most) if bound is None else [bound]
    if bound is None:
        yield from _candidates.whole_integers()
    for n in from_zero:
        yield from _candidates.from_zero(n)
    for n in from_one:
        yield from _candidates.from_one(n, distinct and len(values) <= n)
    if bound is None:
        yield from _python_calls.whole_integers()
    for low, bounds in enumerate((from_zero, from_one)):
        for n in bounds:
            yield from _python_calls.bounded(low, n, len(values), distinct and len(values) <= n)


def _for_reals(intervals: list[Interval]) -> Iterator[Routine]:
    uniform = all(high >= 0 and low <= 1 for low, high in intervals)
    for source in (_candidates, _python_calls):
        if uniform:
            yield from source.uniforms()
        yield from source.other_reals()


class _Target:
    """The search for one reading of the input: each value's interval, the routines to try, and the seeds that fit."""

    def __init__(self, reading: Reading, bound: int | None) -> None:
        self.reading, values = reading, reading.values
        self.found: dict[Routine, list[int]] = defaultdict(list)
        self.whole = all(value == int(value) for value in values)
        exact = self.whole and not is_rounded(values)
        self.intervals: list[Interval] = [
            (int(value), int(value)) if exact or (self.whole and not has_lost_digits(value)) else _interval(value)
            for value in _progress.counted(values, "counting digits", len(values))
        ]
        if self.whole:
            self.routines = list(dict.fromkeys(_for_integers([int(value) for value in values], bound)))
        else:
            self.routines = list(_for_reals(self.intervals)) if bound is None else []

    def fits(self, values: list[float]) -> bool:
        return all(low <= value <= high for value, (low, high) in zip(values, self.intervals))

    def is_certain(self) -> bool:
        """Whether a match has been found, and the values have too many digits for it to be a coincidence."""
        first = self.intervals[:100]
        span = max(1, *(abs(high) for _, high in first))
        chance = math.prod(min(1, (high - low + self.whole) / span) for low, high in first)
        return chance < _NEGLIGIBLE_CHANCE and any(self.found.values())

    def _has_idle_modulo(self, routine: Routine, seed: int) -> bool:
        """Whether the routine has a ``% n`` and also matches without it, which makes this match redundant."""
        reduced = isinstance(routine, Candidate) and routine.modulo and routine._replace(modulo=None)
        return bool(reduced and seed in self.found[reduced])

    def matches(self) -> list[Match]:
        return [
            Match(routine.generator, routine.routine(), seed, routine.code(seed, len(self.intervals)))
            for routine in self.routines
            for seed in self.found[routine]
            if not self._has_idle_modulo(routine, seed)
        ]


def _try(seeds: Sequence[int], targets: list[_Target]) -> None:
    """Try these seeds for every target. A routine that several targets share is run once for each seed."""
    trials = defaultdict(list)
    for target in targets:
        for routine in target.routines:
            count, at_once = len(target.intervals), isinstance(routine, Call) and routine.distinct
            trials[routine, count if at_once else min(count, _FIRST_LOOK)].append(target)
    for (routine, count), suited in trials.items():
        draw = routine.start(count)
        for seed in seeds:
            try:
                first = draw(seed)
            except ValueError:  # the seed is out of this generator's range, or gives a degenerate state
                continue
            for target in suited:
                length = len(target.intervals)
                if target.fits(first) and (length == count or target.fits(routine.start(length)(seed))):
                    target.found[routine].append(seed)


def _checked_seeds(seeds: Iterable[int] | None) -> Sequence[int]:
    if seeds is None:
        return _SEEDS
    if not isinstance(seeds, Iterable):
        raise TypeError(f"seeds must be a range or a list of integers, not {type(seeds).__name__}")
    first = seeds[: MOST_SEEDS + 1] if isinstance(seeds, range) else list(islice(seeds, MOST_SEEDS + 1))
    if len(first) > MOST_SEEDS:
        raise ValueError(f"seeds must hold at most {MOST_SEEDS:,} integers. Search a part of them at a time")
    return first if isinstance(first, range) else [arguments.integer("each of seeds", seed) for seed in first]


def search(readings: list[Reading], seeds: Iterable[int] | None, bound: int | None) -> list[Match]:
    """Run the search of `identify` on parsed input. Once one reading has a certain match, its rivals are dropped."""
    seeds = _checked_seeds(seeds)
    if bound is not None:
        bound = arguments.integer("bound", bound, 2, _LARGEST_BOUND)
    targets = [_Target(reading, bound) for reading in readings]
    if bound is not None and not any(target.whole for target in targets):
        raise ValueError("bound is for integers, and these values are not all whole")

    for start in range(0, len(seeds), _python_calls.BATCH):
        _progress.report("trying seeds", start, len(seeds))
        _try(seeds[start : start + _python_calls.BATCH], targets)
        if certain := [target for target in targets if target.is_certain()]:
            # Keep a literal reading that ends in the same number. It may hold the same values after some that were
            # taken for labels, and may still match a later seed.
            last = certain[0].reading.values[-1]
            targets = [t for t in targets if t in certain or (t.reading.literal and t.reading.values[-1] == last)]
    answers = [(target.reading, matches) for target in targets if (matches := target.matches())]
    return _reading.settle("values", answers) if answers else []


def identify(
    values: str | os.PathLike[str] | Iterable[str | float],
    *,
    seeds: Iterable[int] | None = None,
    bound: int | None = None,
) -> list[Match]:
    """Find every generator, routine and seed whose stream begins with these numbers.

    It tries the common routines of the classic generators, NumPy's `default_rng` and `RandomState`, and Python's
    `random`. The default search takes from several seconds to a minute. If the text can be read in several ways, as
    "18,467" can, each reading is tried.

    Parameters
    ----------
    values : str, path, or sequence of str or numbers
        The first values that the program drew, in order, and not scaled or shifted. Each is matched to the digits that
        it shows, whether they were rounded or truncated, so "0.4170" says more than 0.417. With fewer than eight digits
        in all, expect some matches by chance. Text may be as a console printed it or a spreadsheet saved it. A
        `pathlib.Path` names a file of such text, or a .npy file.
    seeds : iterable of int, optional
        The seeds to try, at most 10**7 of them. The default is 0 to 9,999, and a few popular ones such as 12345.
    bound : int, optional
        Says that the values are integers drawn from 0 to bound - 1, or from 1 to bound. The default is to try the
        smallest bound that fits, and the next of 2, 6, 10, 100, ..., 10**6. A bound above 10**6 is never guessed.
        Without `bound`, the generators' full-range integer outputs are tried too.

    Returns
    -------
    list of Match
        The matches, with the classic generators first. It is empty if nothing fits.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If the values cannot be parsed, fit in two different readings, or exceed 50 MB or 3 million numbers; if there
        are too many seeds; or if `bound` is not from 2 to 2**31 - 2, or is given for values that are not integers.
    OSError
        If the file cannot be read.

    Warns
    -----
    UserWarning
        If bare numbers fit both as they stand and in another reading, if only one column of a table fits, or if a line
        that was skipped as a title ends in a number.

    Examples
    --------
    >>> from lcgrand.analysis import identify
    >>> [match.code for match in identify("-0.6490 1.1812 -0.7585", seeds=range(100))]
    ['classic.MatlabTwister(1).randn(size=3)']
    >>> [match.code for match in identify("array([0.77395605, 0.43887844])", seeds=range(100))]
    ['np.random.default_rng(42).random(size=2)']
    """
    return search(_reading.read("values", values), seeds, bound)

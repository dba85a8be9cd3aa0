"""Fills an array on several threads, with the same values and final state as one thread would give.

Each thread jumps ahead to its own part of the stream. Threads last for one call only, so a fork needs no clean-up.
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import numpys
from lcgrand._core.plan import Plan
from lcgrand._core.source import Source
from lcgrand._dropin.threads import together
from lcgrand.engines import PCG64, PCG64DXSM, Engine

LEAST_PER_THREAD = 2**17  # fewer values do not repay starting a thread
LEAST_TO_MOVE = 2**19  # the same limit for a thread that only moves values
MARKS = 16  # how many of a run's first draws have their stream positions recorded

_TWINS: dict[type, type[Engine]] = {numpys.PCG64: PCG64, numpys.PCG64DXSM: PCG64DXSM}


class _Run:
    """One thread's share of the draws, made as if a draw began at item `start` of the stream.

    A ziggurat draw sometimes takes several words, so `start` may really be in the middle of a draw. But two readings of
    the stream agree for ever once they begin a draw at the same word, and nearly every draw takes one word. `marks`
    maps the stream positions of this run's first draws to their indices, so that _fill can find where it agrees with
    the previous run.
    """

    def __init__(self, engine: Engine, plan: Plan, start: int, out: NDArray[np.float64]) -> None:
        steps = start * engine._steps_per_double
        self.engine = engine._sibling(engine.seed_seq, engine._recurrence.advanced(engine._stepper.dump(), steps))
        self.source, self.plan, self.out = Source(self.engine), plan, out
        self.position, self.made = start, 0
        self.marks: dict[int, int] = {}

    def draw(self, out: NDArray[np.float64]) -> int:
        self.position += self.plan.fill(self.source, out)
        return len(out)

    def work(self) -> None:
        """Draw until len(out) items are consumed. Each draw takes at least one item, so the values fit in `out`."""
        stop = self.position + len(self.out)
        while self.position < stop:
            if self.made < MARKS:
                self.marks[self.position] = self.made
            # Some draws take several items, so asking for 15/16 of what remains avoids running far past the stop.
            count = 1 if self.made < MARKS else max(1, (stop - self.position) * 15 // 16)
            self.made += self.draw(self.out[self.made : self.made + count])


class _Move:
    """Moves out[source:][:count] down to index `place`.

    The last of those values lie where the next move or the final draw will write. `set_aside` copies them first, after
    which all the moves can run at once.
    """

    def __init__(self, out: NDArray[np.float64], place: int, source: int, count: int) -> None:
        clear = max(0, count - (source - place))
        self.target = out[place : place + count]
        self.clear, self.exposed = out[source : source + clear], out[source + clear : source + count]

    def set_aside(self) -> None:
        self.exposed = self.exposed.copy()

    def work(self) -> None:
        self.target[: len(self.clear)] = self.clear
        self.target[len(self.clear) :] = self.exposed


def _close_gaps(
    out: NDArray[np.float64], gaps: list[tuple[int, int, int]], threads: int, finish: Callable[[], int]
) -> None:
    """Move the runs' values together. Each of `gaps` is the (place, source, count) of one move.

    `finish` draws the values at the end of the array. That draw is short, so the calling thread also does one move.
    """
    if sum(count for _, _, count in gaps) < 2 * LEAST_TO_MOVE:
        for place, source, count in gaps:
            out[place : place + count] = out[source : source + count]
        finish()
        return
    shares, moves = threads // len(gaps), []
    for place, source, count in gaps:
        cuts = [count * k // shares for k in range(shares + 1)]
        moves += [_Move(out, place + start, source + start, stop - start) for start, stop in pairwise(cuts)]
    for move in moves:
        move.set_aside()

    def finish_and_move() -> None:
        finish()
        moves[0].work()

    together([finish_and_move, *(move.work for move in moves[1:])])


def _fill(engine: Engine, plan: Plan, out: NDArray[np.float64], threads: int) -> None:
    """Draw the runs in parallel, and then join them.

    `true` is the latest run that is known to agree with a single thread. It draws on, one value at a time, until it
    reaches a mark of the next run. If it passes all the marks, it draws the rest of the array itself.
    """
    starts = [len(out) * k // threads for k in range(threads + 1)]
    runs = [_Run(engine, plan, start, out[start:stop]) for start, stop in pairwise(starts)]
    together([run.work for run in runs])
    true, made = runs[0], runs[0].made
    gaps, between = [], {}  # values drawn between runs are held back until their places are free
    for run, start in zip(runs[1:], starts[1:]):
        while true.position not in run.marks and true.position < max(run.marks):
            between[made] = np.empty(1)
            made += true.draw(between[made])
        if true.position not in run.marks:
            break
        skipped = run.marks[true.position]
        if made != start + skipped:
            gaps.append((made, start + skipped, run.made - skipped))
        true, made = run, made + run.made - skipped
    _close_gaps(out, gaps, threads, partial(true.draw, out[made:]))
    for place, value in between.items():
        out[place] = value[0]
    engine._stepper.load(true.engine._stepper.dump())


def fill(bit_generator: Any, in_place: bool, plan: Plan, out: NDArray[np.float64], threads: int) -> bool:
    """Fill `out` on several threads. If the bit generator cannot jump ahead, draw nothing and return False.

    The caller holds the bit generator's lock. `in_place` means that it is one of NumPy's PCGs, with a known layout.
    """
    threads = min(threads, len(out) // LEAST_PER_THREAD)
    if in_place:
        twin: Any = _TWINS[type(bit_generator)](0)
        twin._stepper.exchange(bit_generator)
        try:
            _fill(twin, plan, out, threads)
        finally:
            twin._stepper.exchange(bit_generator)
        return True
    if (
        not isinstance(bit_generator, Engine)
        or bit_generator._recurrence.cannot_jump
        or bit_generator._allow_degenerate
    ):
        return False
    _fill(bit_generator, plan, out, threads)
    return True

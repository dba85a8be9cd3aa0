"""Fills an array on several threads by jumping ahead, with the values and final state of one thread.

Threads live for one call only, so there is nothing to mend after a fork.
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
from lcgrand._dropin.threads import shielded, together
from lcgrand.engines import PCG64, PCG64DXSM, Engine

LEAST_PER_THREAD = 2**17  # values; fewer do not pay for starting it
LEAST_TO_MOVE = 2**19  # the same, for a thread that only moves them
MARKS = 16

_TWINS: dict[type, type[Engine]] = {numpys.PCG64: PCG64, numpys.PCG64DXSM: PCG64DXSM}


class _Run:
    """Parses the stream from item `start` as if a draw began there.

    A ziggurat draw sometimes takes several words, so one may not. But two parses that ever begin a draw at the same
    word agree from then on, and nearly every draw is one word. `marks` says where this run's first draws began.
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
        """Use as many items as `out` has places. Each draw takes one or more, so the values fit."""
        stop = self.position + len(self.out)
        while self.position < stop:
            if self.made < MARKS:
                self.marks[self.position] = self.made
            count = 1 if self.made < MARKS else max(1, (stop - self.position) * 15 // 16)
            self.made += self.draw(self.out[self.made : self.made + count])


class _Move:
    """Takes out[source:][:count] down to `place`.

    Its last values lie where the next move or the last draw will write, so they are set aside first. All can then
    run at once.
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
    """Each of `gaps` is the place, source and count of a move. `finish` draws the values that follow them all.

    That draw is short, so the calling thread also makes the first move.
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
    starts = [len(out) * k // threads for k in range(threads + 1)]
    runs = [_Run(engine, plan, start, out[start:stop]) for start, stop in pairwise(starts)]
    together([run.work for run in runs])
    true, made = runs[0], runs[0].made
    gaps, between = [], {}  # the values between runs wait, since their places are not yet free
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
    """Returns False, with nothing drawn, for a bit generator that cannot jump.

    The caller holds its lock. `in_place` says that it is one of NumPy's PCGs, with a known layout.
    """
    return bool(shielded(_fill_any, bit_generator, in_place, plan, out, threads))


def _fill_any(bit_generator: Any, in_place: bool, plan: Plan, out: NDArray[np.float64], threads: int) -> bool:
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

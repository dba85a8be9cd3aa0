"""Times contenders in turn, in one process, so that whatever disturbs one disturbs them all."""

import math
import time
from collections.abc import Callable, Mapping

Call = Callable[[], object]

_SPAN = 1e-3  # seconds in one timing, and in the warm-up before it: a peer's AVX-512 lowers the clock for that long


def _seconds(call: Call, repeats: int) -> float:
    start = time.perf_counter()
    for _ in range(repeats):
        call()
    return (time.perf_counter() - start) / repeats


def best_times(calls: Mapping[str, Call], budget: float) -> dict[str, float]:
    """The best time of each call, over as many rounds as fit in `budget` seconds, and at least three."""
    best = {name: min(_seconds(call, 1), _seconds(call, 1)) for name, call in calls.items()}
    repeats = {name: math.ceil(_SPAN / seconds) for name, seconds in best.items()}
    rounds, stop = 0, time.perf_counter() + budget
    while rounds < 3 or time.perf_counter() < stop:
        for name, call in calls.items():
            if best[name] < 10 * _SPAN:
                _seconds(call, repeats[name])
            best[name] = min(best[name], _seconds(call, repeats[name]))
        rounds += 1
    return best

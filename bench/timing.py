"""Times contenders in turn, in one process, so that whatever disturbs one disturbs them all."""

import math
import statistics
import time
import timeit
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from typing import Any

Call = Callable[[], object]
Setting = Callable[[], AbstractContextManager[object]]  # entered outside the timing

_SPAN = 1e-3  # seconds in one timing, and in the warm-up before it: a peer's AVX-512 lowers the clock for that long
_LONGEST_WARM_UP = 0.3  # seconds. With none, whoever goes first pays for memory that the system has taken back


class Statement:
    """An expression that is timed as it would stand in a loop, with no function around it."""

    def __init__(self, code: str, names: dict[str, Any], setting: Setting = nullcontext) -> None:
        self.code, self.names, self.timer = code, names, timeit.Timer(code, "import gc; gc.enable()", globals=names)
        self.setting = setting

    def __call__(self) -> object:
        with self.setting():
            return eval(self.code, self.names)


def _seconds(call: Call, repeats: int) -> float:
    if isinstance(call, Statement):
        with call.setting():
            return call.timer.timeit(repeats) / repeats
    start = time.perf_counter()
    for _ in range(repeats):
        call()
    return (time.perf_counter() - start) / repeats


class Race:
    """Collects rounds in which every call is timed once. It can be run again later, to find a quieter moment."""

    def __init__(self, calls: Mapping[str, Call]) -> None:
        self.calls = calls
        self.rough = {name: min(_seconds(call, 1), _seconds(call, 1)) for name, call in calls.items()}
        self.rounds: list[dict[str, float]] = []

    def _time(self, name: str) -> float:
        repeats = math.ceil(_SPAN / self.rough[name])
        if self.rough[name] < _LONGEST_WARM_UP:
            _seconds(self.calls[name], repeats)
        return _seconds(self.calls[name], repeats)

    def run(self, budget: float) -> None:
        """As many rounds as fit in `budget` seconds, and at least one."""
        stop = time.perf_counter() + budget
        while True:
            self.rounds.append({name: self._time(name) for name in self.calls})
            if time.perf_counter() > stop:
                return

    def times(self) -> dict[str, float]:
        """Each call's median over the same three rounds, the quietest.

        Separate best times would compare one call's lucky moment with another's unlucky one.
        """
        quietest = sorted(self.rounds, key=lambda times: math.prod(times.values()))[:3]
        return {name: statistics.median(times[name] for times in quietest) for name in self.calls}

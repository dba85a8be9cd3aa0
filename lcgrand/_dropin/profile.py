"""Counts the calls to numpy.random's methods in every process under `lcgrand run --profile`, and reports them.

Each process keeps its counts in its own memory-mapped file, so a pool's worker is counted even if it is killed.
"""

import contextlib
import mmap
import os
import time

from lcgrand._dropin.methods import METHODS

_NAMES = [f"{family}.{name}" for family, names in METHODS.items() for name in names]  # in the order of the entries
_FIELDS = 3  # doubles for each method: calls, calls served by the fast path, and seconds
_BYTES = 8 * _FIELDS * len(_NAMES)


def count_calls(folder: str) -> None:
    """Start counting calls in this process, and in any process that it forks."""
    from lcgrand._dropin import entries  # imported late: it imports NumPy, and report() must not

    def open_file() -> None:
        entries.count_into(None)
        path = os.path.join(folder, f"{os.getpid()}-{time.monotonic_ns()}")
        with contextlib.suppress(OSError), open(path, "xb+") as file:  # the folder is gone if the run has ended
            file.truncate(_BYTES)
            entries.count_into(mmap.mmap(file.fileno(), _BYTES))

    open_file()
    if hasattr(os, "register_at_fork"):
        os.register_at_fork(after_in_child=open_file)


def _processes(folder: str) -> list[list[float]]:
    """The counts of each process that made a call."""
    counts = []
    for each in os.scandir(folder):
        with open(each.path, "rb") as file:
            content = file.read()
        if len(content) == _BYTES and any(content):
            counts.append(list(memoryview(content).cast("d")))
    return counts


def report(folder: str, run_seconds: float) -> str:
    """The table that is printed at exit."""
    processes = _processes(folder)
    if not processes:
        return f"lcgrand: no method of numpy.random was called in this run of {run_seconds:.2f} s."
    totals = [sum(column) for column in zip(*processes)]
    rows = {name: totals[_FIELDS * k : _FIELDS * (k + 1)] for k, name in enumerate(_NAMES)}
    lines = [f"{'':<38}{'calls':>14}{'served fast':>14}{'seconds':>10}"]
    for name, (calls, served, seconds) in sorted(rows.items(), key=lambda row: -row[1][-1]):
        if calls:
            lines.append(f"{name:<38}{calls:>14,.0f}{served:>14,.0f}{seconds:>10.3f}")
    busiest = max(sum(counts[_FIELDS - 1 :: _FIELDS]) for counts in processes)
    share = f"{busiest:.2f} s drawing, {busiest / run_seconds:.0%} of the whole run of {run_seconds:.2f} s."
    if len(processes) == 1:
        return "\n".join([*lines, f"One process called numpy.random. It spent {share}"])
    return "\n".join([*lines, f"These are sums over {len(processes)} processes. The busiest spent {share}"])

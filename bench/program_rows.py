"""Whole programs, from start to exit, under `lcgrand run` and under `python`.

Those in programs/ use NumPy alone. Those in workloads/ run another project's code, and are named after its module.
"""

import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import peers
from rows import Row
from timing import Call


def _python(*arguments: str | Path) -> Call:
    return partial(subprocess.check_output, [sys.executable, *arguments])


def _plain(script: Path) -> tuple[str, Call]:
    return "python", _python(script)


def _switched(script: Path, needs: str) -> Call:
    peers.require(needs)
    return _python("-m", "lcgrand", "run", script)


def program_rows() -> Iterator[Row]:
    for group in ("program", "workload"):
        for script in sorted(Path(__file__).with_name(f"{group}s").glob("*.py")):
            ours = partial(_switched, script, script.stem.partition("_")[0] if group == "workload" else "numpy")
            yield Row(f"{group}/{script.stem}", 1, ours, [partial(_plain, script)], same_values=True)

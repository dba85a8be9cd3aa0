"""Prints lcgrand's speed beside its peers'. Run it as `python bench`, with nothing else running."""

import argparse
import json
import math
import os
import platform
import subprocess
import sys
import tempfile
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

import lcgrand
from lcgrand._core import cpu

import chart
import page
import peers
import report
from classic_rows import classic_rows
from dropin_rows import dropin_rows
from engine_rows import engine_rows
from inversion_rows import inversion_rows
from program_rows import program_rows
from rows import Row
from sampler_rows import sampler_rows
from setup_rows import setup_rows
from simulation_rows import simulation_rows
from timing import Call, Race, Statement
from typical import score, typical_rows

GROUPS = [
    typical_rows,
    program_rows,
    dropin_rows,
    setup_rows,
    engine_rows,
    sampler_rows,
    simulation_rows,
    inversion_rows,
    classic_rows,
]


def first_values(call: Call) -> Any:
    np.random.seed(1)
    values = call()
    if values is None and isinstance(call, Statement):  # a shuffle
        values = call.names["x"]
    return values


def prepare(row: Row) -> Race:
    calls = {"ours": row.ours()}
    for peer in row.peers:
        try:
            name, call = peer()
            calls[name] = call
        except peers.Absent as absent:
            peers.notice(str(absent))
    if row.same_values and not np.array_equal(*map(first_values, list(calls.values())[:2])):
        raise SystemExit(f"{row.name}: the values differ from the peer's")
    return Race(calls)


def result(row: Row, race: Race) -> report.Result:
    ns = {name: 1e9 * seconds / row.values for name, seconds in race.times().items()}
    ours = ns.pop("ours")
    against = [{"name": name, "ns": theirs, "ratio": theirs / ours} for name, theirs in ns.items()]
    return {"name": row.name, "values": row.values, "ns": ours, "peers": against}


def measure(rows: list[Row], passes: int) -> list[report.Result]:
    """Several passes over all the rows, since a shared machine can be slow for many seconds on end."""
    races = {}
    for done, row in product(range(passes), rows):
        peers.progress(f"[pass {done + 1}/{passes}] {row.name}")
        if not done:
            try:
                races[row.name] = prepare(row)
            except peers.Absent as absent:
                peers.notice(str(absent))
        if row.name in races:
            races[row.name].run(0.06)
    peers.progress("")
    return [result(row, races[row.name]) for row in rows if row.name in races]


def portable_score() -> float:
    """The typical-code score with the kernels that any CPU runs. Those are chosen on import, so in a new process."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, str(Path(__file__).parent), "--json", f"{folder}/rows.json", "typical,"]
        subprocess.run(command, env=os.environ | {"LCGRAND_CPU": "baseline"}, check=True, stdout=subprocess.DEVNULL)
        return score(report.first_ratios(json.loads(Path(folder, "rows.json").read_text())["rows"])) or math.nan


def main() -> None:
    parser = argparse.ArgumentParser(prog="python bench", description=__doc__)
    parser.add_argument("names", nargs="*", help="run the rows whose name holds one of these, such as typical or gamma")
    parser.add_argument("--quick", action="store_true", help="three passes, not eight, and no rows of 10^7 values")
    parser.add_argument("--json", metavar="FILE", help="also write the results as JSON")
    parser.add_argument("--chart", metavar="FILE", help="also draw the ratios")
    parser.add_argument("--page", action="store_true", help="also write a full run's figures into docs/speed.md")
    options = parser.parse_args()
    if options.page and (options.names or options.quick):
        parser.error("--page needs a full run: give no names, and not --quick")
    rows = [row for group in GROUPS for row in group() if not (options.quick and row.values >= 10**7)]
    rows = [row for row in rows if any(part.lower() in row.name.lower() for part in options.names or [""])]
    if not rows:
        parser.error("no row has such a name")

    results = measure(rows, 3 if options.quick else 8)
    setting = f"lcgrand {lcgrand.__version__} ({cpu.PATH}), NumPy {np.__version__}, Python {platform.python_version()}"
    print(*report.summary(results), setting, "", *report.table(results), sep="\n")
    if options.json:
        Path(options.json).write_text(json.dumps({"setting": setting, "rows": results}, indent=1) + "\n")
    try:
        if options.page:
            page.write(results, setting, portable_score())
        if options.chart:
            chart.save(results, options.chart)
    except peers.Absent as absent:
        peers.notice(f"the chart, because {absent}")


if __name__ == "__main__":
    main()

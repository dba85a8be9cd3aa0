"""Prints lcgrand's speed beside its peers'. Run it as `python bench`, with nothing else running."""

import argparse
import json
import platform
import statistics
import sys
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

import lcgrand
from lcgrand._core import cpu

import chart
import peers
from rows import CALLS, Row, all_rows
from timing import Race


def prepare(row: Row) -> tuple[Race, dict[str, float | None]]:
    """The row's race, and the target against each peer that is present."""
    calls, targets = {"ours": row.ours(), "floor": lambda: np.empty(row.values).fill(1.0)}, {}
    for peer in row.peers:
        try:
            name, calls[name] = peer.make()
            targets[name] = peer.target
        except peers.Absent as absent:
            peers.notice(str(absent))
    if row.same_values and not np.array_equal(calls["ours"](), calls[next(iter(targets))]()):  # type: ignore[arg-type]
        raise SystemExit(f"{row.name}: the values differ from the peer's")
    return Race(calls), targets


def summary(row: Row, times: dict[str, float], targets: dict[str, float | None]) -> dict[str, Any]:
    ns = {name: 1e9 * seconds / row.values for name, seconds in times.items()}
    against = [
        {"name": name, "ns": ns[name], "ratio": ns[name] / ns["ours"], "target": t} for name, t in targets.items()
    ]
    return {"name": row.name, "values": row.values, "ns": ns["ours"], "floor_ns": ns["floor"], "peers": against}


def lines(result: dict[str, Any]) -> str:
    own = f"{result['name']:<50}{result['ns']:>11.2f}{result['floor_ns']:>8.2f}  "
    columns = []
    for peer in result["peers"]:
        target = "" if peer["target"] is None else f"{peer['target']:g}x" + " missed" * (peer["ratio"] < peer["target"])
        columns.append(f"{peer['name']:<33}{peer['ns']:>11.2f}{peer['ratio']:>8.2f}x  {target}".rstrip())
    return own + ("\n" + " " * len(own)).join(columns)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python bench", description=__doc__)
    parser.add_argument(
        "names", nargs="*", help="run the rows whose name holds one of these, such as headline or gamma"
    )
    parser.add_argument("--quick", action="store_true", help="an eighth of the time a row, and no rows of 10^7 values")
    parser.add_argument("--json", metavar="FILE", help="also write the results as JSON")
    parser.add_argument("--chart", metavar="FILE", help="also draw the ratios")
    options = parser.parse_args()
    rows = [row for row in all_rows() if any(part.lower() in row.name.lower() for part in options.names or [""])]
    rows = [row for row in rows if not (options.quick and row.values >= 10**7)]
    if not rows:
        parser.error("no row has such a name")

    setting = f"lcgrand {lcgrand.__version__} ({cpu.PATH}), NumPy {np.__version__}, Python {platform.python_version()}"
    print(f"{setting}. Times are ns per value; the floor is making and filling the array.\n")
    print(f"{'':<50}{'lcgrand':>11}{'floor':>8}  {'peer':<33}{'its time':>11}{'ratio':>9}  target")
    # Several passes over all the rows, since a shared machine can be slow for many seconds on end.
    races, results, passes = {}, [], 3 if options.quick else 12
    for done, row in product(range(passes), rows):
        print(f"[pass {done + 1}/{passes}] {row.name}".ljust(79), end="\r", file=sys.stderr, flush=True)
        if not done:
            races[row.name] = prepare(row)
        race, targets = races[row.name]
        race.run(0.1 if options.quick else 0.2)
        if done == passes - 1:
            results.append(summary(row, race.times(), targets))
            print(" " * 79, end="\r", file=sys.stderr, flush=True)
            print(lines(results[-1]), flush=True)
    headline = [result["peers"][0]["ratio"] for result in results if result["name"].startswith("headline/")]
    if len(headline) == len(CALLS):
        mean = statistics.geometric_mean(headline)
        print(f"\nThe headline rows gave NumPy's values, {mean:.1f}x as fast (geometric mean).")
    if options.json:
        Path(options.json).write_text(json.dumps({"setting": setting, "rows": results}, indent=1) + "\n")
    if options.chart:
        try:
            chart.save(results, options.chart)
        except peers.Absent as absent:
            peers.notice(f"the chart, because {absent}")


if __name__ == "__main__":
    main()

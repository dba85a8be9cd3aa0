"""Turns times into text."""

import statistics
from typing import Any

import typical
from engine_rows import textbook_means

Result = dict[str, Any]

_METHODS = ("typical, n = 65,536/", "generator/", "legacy/")


def first_ratios(results: list[Result]) -> dict[str, float]:
    """Each row's ratio to its first peer, by name."""
    return {result["name"]: result["peers"][0]["ratio"] for result in results if result["peers"]}


def workload_ratios(ratios: dict[str, float]) -> list[float]:
    return [ratio for name, ratio in ratios.items() if name.startswith("workload/")]


def summary(results: list[Result]) -> list[str]:
    ratios = first_ratios(results)
    score = typical.score(ratios)
    lines = [f"Typical code: {score:.1f}x as fast as NumPy, with the same values."] if score else []
    if switched := typical.score(ratios, switch=True):
        lines.append(f"Typical code under the switch: {switched:.1f}x.")
    if workloads := workload_ratios(ratios):
        lines.append(f"Median of {len(workloads)} workloads on other projects: {statistics.median(workloads):.2f}x.")
    methods = {name.partition("/")[2]: ratio for name, ratio in ratios.items() if name.startswith(_METHODS)}
    if ranked := sorted(methods, key=methods.__getitem__):
        lines.append(f"Of {len(ranked)} calls that draw 65,536 values:")
        for label, code in (("best", ranked[-1]), ("median", ranked[len(ranked) // 2]), ("worst", ranked[0])):
            lines.append(f"  {label:<8}{methods[code]:>6.1f}x  {code}")
    for (host, method), mean in textbook_means(ratios).items():
        lines.append(f"Textbook engines inside {host}'s Generator, {method}: {mean:.2f}x")
    return lines


def table(results: list[Result]) -> list[str]:
    width = max((len(result["name"]) for result in results), default=0)
    lines = [f"{'ns per value':<{width}}{'lcgrand':>16}  {'peer':<36}{'its time':>16}{'ratio':>9}"]
    for result in results:
        own = f"{result['name']:<{width}}{result['ns']:>16,.2f}  "
        columns = [f"{peer['name']:<36}{peer['ns']:>16,.2f}{peer['ratio']:>8.2f}x" for peer in result["peers"]]
        lines.append((own + ("\n" + " " * len(own)).join(columns)).rstrip())
    return lines

"""Draws the ratios as bars."""

from typing import Any

import peers


def save(results: list[dict[str, Any]], path: str) -> None:
    shown = [result for result in results if result["peers"]][::-1]
    figure = peers.module("matplotlib.figure").Figure(figsize=(7.5, 1 + 0.25 * len(shown)), layout="constrained")
    ax = figure.subplots()
    against = {result["peers"][0]["name"] for result in shown}
    labels = [
        r["name"].partition("/")[2] if len(against) == 1 else f"{r['name']} / {r['peers'][0]['name']}" for r in shown
    ]
    ratios = [result["peers"][0]["ratio"] for result in shown]
    bars = ax.barh(range(len(shown)), ratios, tick_label=labels)
    ax.bar_label(bars, [f"{ratio:.1f}x" for ratio in ratios], padding=3)
    ax.axvline(1, color="black", linewidth=0.8)
    ax.set(
        xlabel=f"times as fast as {against.pop() if len(against) == 1 else 'the peer'}",
        xlim=(0, 1.1 * max(ratios, default=1)),
    )
    ax.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=110)

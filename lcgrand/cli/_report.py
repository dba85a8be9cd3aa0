"""The list, report and search commands."""

import json
import math
import textwrap
from argparse import Namespace
from typing import Any

from lcgrand import analysis
from lcgrand._core.extras import require
from lcgrand.analysis import _progress
from lcgrand.cli._engines import chosen, entries, hint_at_x0
from lcgrand.engines import Engine
from lcgrand.engines._recurrences import LcgRecurrence, TwisterRecurrence

_POOR_SCORE = 0.3  # the verdict warns of a spectral score below this
_SHORT_PERIOD = 2**64  # and of a period below this
_WORD_RULES = {
    "mixed": "each 32 bits come from one step, by a one-to-one map",
    "joined": "the top half of the bits of x/m, from successive steps",
    "whole": "the generator's own outputs",
}


def list_generators(options: Namespace) -> None:
    if options.json:
        print(json.dumps([entry._asdict() for entry in entries()], indent=2))
        return
    for entry in entries():
        print(f"{entry.name:<15}{entry.system}; period {entry.period}")
        for text in (entry.parameters, entry.verdict):
            print(textwrap.fill(text, 100, initial_indent=" " * 15, subsequent_indent=" " * 17))


def _word_rule(engine: Engine) -> str:
    if engine._recurrence.mixes_words:
        return "mixed"
    whole = engine._splits_words or isinstance(engine._recurrence, TwisterRecurrence)
    return "whole" if whole else "joined"


def _safe_to_shuffle(facts: dict[str, Any]) -> int | None:
    """Return how many 32-bit words NumPy's shuffle and randint can safely draw, or None if that is no concern.

    Those methods mask off the low bits of a word. An LCG modulo a power of two has joined words only if m >= 2^64, and
    a 32-bit word is then the top of its state. The limit is a tenth of the period of the lowest of those bits.
    """
    m = facts["parameters"].get("m", 3)
    if facts["words"] != "joined" or m & (m - 1) or not facts["period"]:
        return None
    words = facts["period"]["cycle"] >> 31
    return words // 10 if words < _SHORT_PERIOD else None


def _verdict(facts: dict[str, Any], defect: str | None) -> str:
    if defect:
        return f"Degenerate: {defect}."
    faults = []
    if failed := [name for name, check in facts["checks"].items() if not check["passed"]]:
        faults.append(f"it fails {', '.join(failed)}")
    if facts["spectral"]:
        t, worst = min(facts["spectral"]["score"].items(), key=lambda item: item[1])
        faults += [f"its lattice is poor in {t} dimensions (score {worst:.2g})"] * (worst < _POOR_SCORE)
    if facts["period"] and (cycle := facts["period"]["cycle"]) < _SHORT_PERIOD:
        faults.append(f"its period is short, so draw no more than {cycle // 1000:,} values")
    if (safe := _safe_to_shuffle(facts)) is not None:
        faults.append(f"its low bits repeat early, so shuffle no more than {safe:,} items in all")
    if not faults:
        return "No fault found. These checks are quick; only a long battery can say more."
    return ("Do not use: " if failed else "Use with care: ") + "; ".join(faults) + "."


def _facts(engine: Engine, name: str | None) -> dict[str, Any]:
    entry = next((entry for entry in entries() if name and entry.name == type(engine).__name__), None)
    facts: dict[str, Any] = {"generator": repr(engine), "parameters": engine._recurrence.parameters()}
    facts |= {"words": _word_rule(engine), "period": None, "period_note": None, "full_period": None, "spectral": None}
    try:
        facts["period"] = analysis.period(engine)._asdict()
    except TypeError:
        facts["period_note"] = entry and entry.period
    except analysis.EffortError as error:
        facts["period_note"] = f"unknown: {error}"
    if isinstance(engine._recurrence, LcgRecurrence):
        spectrum = analysis.spectral_test(engine)
        facts["full_period"] = analysis.full_period(engine)._asdict()
        facts["spectral"] = {"modulus": spectrum.m, "nu_squared": spectrum.nu_squared, "score": spectrum.score}
    quick = analysis.quick_check(engine)
    facts["checks"] = {test: {"p_value": p, "passed": test not in quick.failed} for test, p in quick.p_values.items()}
    facts["verdict"] = _verdict(facts, engine._recurrence.defect(engine._snapshot()))
    facts["reputation"] = entry and entry.verdict
    return facts


def _print(facts: dict[str, Any]) -> None:
    print(facts["generator"], end="\n\n")
    if period := facts["period"]:
        print(f"Period        {period['cycle']} (2^{math.log2(period['cycle']):.1f}), after a tail of {period['tail']}")
    else:
        print(f"Period        {facts['period_note']}")
    if full := facts["full_period"]:
        print(f"Full period   {'yes' if full['holds'] else 'no: ' + full['reason']}")
    print(f"Words         {facts['words']}: {_WORD_RULES[facts['words']]}")
    if spectral := facts["spectral"]:
        print(f"\nSpectral test modulo {spectral['modulus']} (a score of 1 is the best possible)")
        for t, score in spectral["score"].items():
            print(f"  t = {t}   score {score:.4f}   nu^2 = {spectral['nu_squared'][t]}")
    else:
        print("Spectral test does not apply: the output is not the state of one LCG")
    print("\nQuick checks")
    for name, check in facts["checks"].items():
        print(f"  {name:<26}{'pass' if check['passed'] else 'FAIL'}   p = {check['p_value']:.2g}")
    print()
    for label in ("verdict", "reputation"):
        if facts[label]:
            print(textwrap.fill(facts[label], 100, initial_indent=f"{label.title():<14}", subsequent_indent=" " * 14))


def _plot(engine: Engine, path: str) -> None:
    figure = require("matplotlib.figure", "plot").Figure(figsize=(10, 9), layout="constrained")
    plots: Any = (analysis.plot_histogram, analysis.plot_pairs, analysis.plot_triples, analysis.plot_autocorrelation)
    for plot, ax in zip(plots, figure.subplots(2, 2).flat):
        plot(engine, ax=ax)
    figure.suptitle(textwrap.fill(repr(engine), 100))
    figure.savefig(path)


def report(options: Namespace) -> None:
    engine = chosen(options, default_seed=1)  # so that a report can be repeated
    if options.plot is not None:
        _plot(engine, options.plot)
    facts = _facts(engine, options.name)
    if options.json:
        print(json.dumps(facts, indent=2))
    else:
        _print(facts)
    hint_at_x0(options)


def search(options: Namespace) -> None:
    with _progress.shown():
        found = analysis.search_multipliers(
            options.m,
            multiplicative=options.multiplicative or None,
            tries=options.tries,
            keep=options.keep,
            seed=options.seed,
        )
    for multiplier in found:
        print(f"a = {multiplier.a}   lowest score {multiplier.score:.4f}")

"""The recover, identify and distance commands."""

import os
import re
import sys
import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lcgrand import analysis
from lcgrand._core import arguments
from lcgrand.analysis import _files, _identify, _progress, _python_calls, _reading, _recover
from lcgrand.analysis._distance import MOST_EFFORT
from lcgrand.analysis._factors import DEFAULT_EFFORT
from lcgrand.cli import _numbers
from lcgrand.cli._engines import chosen

_MOST_SHOWN = 20
_GLOBAL_SEEDING = {_python_calls.LEGACY: "np.random.seed", _python_calls.PYTHON: "random.seed"}


def _given(name: str, words: list[str], path: str | None) -> Any:
    """Return the user's input: the arguments as text, the path given to --input, or the content of stdin."""
    if words and path is not None:
        raise ValueError("give the numbers as arguments or with --input, but not both")
    if len(words) == 1 and re.search(r"[A-Za-z/]{2}", words[0]) and os.path.isfile(words[0]):
        raise ValueError(f"to read a file, write --input {words[0]}")
    if words:
        return " ".join(words)
    if path not in (None, "-"):
        return Path(str(path))
    if path is None and sys.stdin.isatty():
        raise ValueError("give the numbers as arguments, name a file with --input, or pipe them in")
    return _files.load(name, getattr(sys.stdin, "buffer", sys.stdin))


@contextmanager
def _working() -> Iterator[None]:
    """Show progress during the ``with`` block, and afterwards print each warning as a one-line note."""
    with warnings.catch_warnings(record=True) as notes, _progress.shown():
        warnings.simplefilter("always", UserWarning)
        yield
    for note in notes:
        print(f"lcgrand: note: {note.message}", file=sys.stderr)


def recover(options: Namespace) -> None:
    given = _given("outputs", options.outputs, options.input)
    with _working():
        engine, bits = _recover.solved(_reading.read("outputs", given))
    print(f"{engine!r}, now at x = {engine.state['state']['x']}")
    following = [engine.advance(1).state["state"]["x"] for _ in range(3)]
    print("Next:", *following)
    if bits:
        print(f"As signed {bits}-bit integers:", *(x - (x >> bits - 1 << bits) for x in following))


def identify(options: Namespace) -> None:
    count = options.seeds
    seeds = None if count is None else range(arguments.integer("--seeds", count, 1, _identify.MOST_SEEDS))
    given = _given("values", options.values, options.input)
    with _working():
        readings = _reading.read("values", given)
        matches = _identify.search(readings, seeds, options.bound)
    for match in matches[:_MOST_SHOWN]:
        seeding = _GLOBAL_SEEDING.get(match.generator)
        print(match.code + (f"  # as after {seeding}({match.seed})" if seeding else ""))
    if len(matches) > _MOST_SHOWN:
        print(f"... and {len(matches) - _MOST_SHOWN:,} more. Give more values, or more digits.")
    if not matches:
        print("No match. The values must be the first that were drawn, unscaled. --seeds and --bound widen the search.")
        print(f"{_reading.summary(readings)}.")


def distance(options: Namespace) -> None:
    if options.seed is None and options.x0 is None:
        raise ValueError("give the start as --seed or --x0, and the end as --to")
    first = chosen(options)
    second = chosen(Namespace(**vars(options) | {"seed" if options.x0 is None else "x0": options.to}))
    with _progress.shown():
        steps = analysis.distance(first, second, effort=options.effort)
    print("never" if steps is None else steps)


def _add_input(parser: ArgumentParser) -> None:
    limit = f"{_files.MOST_BYTES // 10**6} MB"
    parser.add_argument("-i", "--input", metavar="FILE", help=f"read them from text, CSV or .npy, of up to {limit}")
    # Before Python 3.14, argparse mistakes numbers such as -1e-3 and -0,5 for options. It has no public setting for
    # this, so its private pattern is replaced.
    parser._negative_number_matcher = re.compile(r"-\.?\d")


def add_commands(commands: Any, engine: ArgumentParser) -> None:
    """Add the three subcommands. `engine` is the parent parser with the options that choose a generator."""
    number = _numbers.option
    parser = commands.add_parser("recover", help="find an LCG's constants from its consecutive states")
    parser.add_argument("outputs", nargs="*", metavar="X", help="the states (default: standard input)")
    _add_input(parser)
    parser.set_defaults(run=recover)

    parser = commands.add_parser("identify", help="find the generator, routine and seed behind some numbers")
    parser.add_argument("values", nargs="*", metavar="VALUE", help="the first numbers drawn (default: standard input)")
    _add_input(parser)
    seeds = f"try seeds 0 to N - 1 (default 10,000 and a few popular seeds; at most {_identify.MOST_SEEDS:,})"
    parser.add_argument("--seeds", type=number, metavar="N", help=seeds)
    parser.add_argument("--bound", type=number, metavar="N", help="for integers from 0 to N - 1, or from 1 to N")
    parser.set_defaults(run=identify)

    parser = commands.add_parser("distance", parents=[engine], help="count the steps between two seeds or states")
    parser.add_argument("--to", type=number, required=True, help="the other seed, or with --x0 the other state")
    effort = f"how hard to try (default {DEFAULT_EFFORT}, at most {MOST_EFFORT:,})"
    parser.add_argument("--effort", type=number, default=DEFAULT_EFFORT, help=effort)
    parser.set_defaults(run=distance)

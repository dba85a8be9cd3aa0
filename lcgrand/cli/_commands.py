"""Parses the options of every command except run, and reports the commands' errors."""

import argparse
import errno
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from lcgrand import __version__
from lcgrand.analysis._search import MOST_TRIES
from lcgrand.cli import _finding, _output, _report
from lcgrand.cli._numbers import option as _number


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"lcgrand: error: {message}\n")  # one line, with no usage before it


def _parser() -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = _Parser(
        prog="lcgrand",
        description="Speed up NumPy programs, and judge and run random number generators. None is for cryptography.",
        epilog="Numbers may be written as 2^31-1, 2**32, 0x5DEECE66D, 1_000 or 1e6.",
    )
    parser.add_argument("--version", action="version", version=f"lcgrand {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    engine = argparse.ArgumentParser(add_help=False)
    engine.add_argument("name", nargs="?", metavar="NAME", help="a generator from 'lcgrand list'")
    engine.add_argument("-a", type=_number, help="the multiplier of an LCG of your own")
    engine.add_argument("-c", type=_number, help="its increment (default 0)")
    engine.add_argument("-m", type=_number, help="its modulus")
    engine.add_argument("--x0", type=_number, help="its starting state, which a textbook calls the seed")
    engine.add_argument("--seed", type=_number, help="the seed; a classic generator takes the original system's")

    commands.add_parser("run", help="run a Python program or any command, with numpy.random made fast")

    listing = commands.add_parser("list", help="list the named generators")
    listing.add_argument("--json", action="store_true", help="print JSON")
    listing.set_defaults(run=_report.list_generators)

    report = commands.add_parser("report", parents=[engine], help="period, spectral test, quick checks and a verdict")
    report.add_argument("--plot", metavar="FILE", help="also save four plots, as .png, .svg or .pdf")
    report.add_argument("--json", action="store_true", help="print JSON")
    report.set_defaults(run=_report.report)

    search = commands.add_parser("search", help="look for good multipliers")
    search.add_argument("-m", type=_number, required=True, help="the modulus")
    search.add_argument("--multiplicative", action="store_true", help="for c = 0 (the default if m is prime)")
    tries = f"how many to try (default 2,000, at most {MOST_TRIES:,})"
    search.add_argument("--tries", type=_number, default=2000, help=tries)
    search.add_argument("--keep", type=_number, default=5, help="how many to print (default 5)")
    search.add_argument("--seed", type=_number, help="makes the search repeatable")
    search.set_defaults(run=_report.search)

    draw = commands.add_parser("draw", parents=[engine], help="write random numbers as text or .npy")
    draw.add_argument("-n", type=_number, default=10, help="how many (default 10)")
    draw.add_argument(
        "--kind",
        choices=_output.KINDS,
        default="float",
        help="native floats (default), native integers, or 64-bit words",
    )
    draw.add_argument("-o", "--output", metavar="FILE", help="a .npy file, any other name for text, or - for stdout")
    draw.set_defaults(run=_output.draw)

    stream = commands.add_parser("stream", parents=[engine], help="write little-endian 64-bit words for a test battery")
    stream.add_argument("--bytes", type=_number, help="stop after this many (default never)")
    stream.add_argument("--interleave", type=_number, default=1, metavar="K", help="take words from K streams in turn")
    stream.add_argument("--by", choices=("spawn", "jump"), default="spawn", help="how those streams are made")
    stream.set_defaults(run=_output.stream)

    _finding.add_commands(commands, engine)
    return parser


def _is_closed_pipe(error: Exception) -> bool:
    """Whether the error came from writing to a closed pipe. Windows reports that as EINVAL."""
    invalid = isinstance(error, OSError) and error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (invalid and os.name == "nt")


def execute(words: Sequence[str]) -> int:
    """Run one command, and return its exit status."""
    options = _parser().parse_args(words)
    try:
        options.run(options)
        sys.stdout.flush()
    except KeyboardInterrupt:
        return 130  # the shell's status for SIGINT: 128 + 2
    except (ValueError, TypeError, NotImplementedError, ArithmeticError, ImportError, OSError) as error:
        if not _is_closed_pipe(error):
            print(f"lcgrand: error: {error}", file=sys.stderr)
            return 2
        # The reader closed the pipe, as `head` does, which is not an error. Python flushes stdout again at exit, so
        # point it at the null device.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0

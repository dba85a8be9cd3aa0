"""Parses the integer values of options."""

from argparse import ArgumentTypeError

from lcgrand.analysis._arithmetic import evaluate


def parse(text: str) -> int:
    try:
        return evaluate(text)
    except ValueError as error:
        advice = "Write integers as 2^31-1, 2**32, 0xff, 1_000 or 1e6"
        raise ValueError(f"cannot read {text[:40]!r}: {error}. {advice}") from None


def option(text: str) -> int:
    """Like `parse`, but raises ArgumentTypeError, the only error whose message argparse shows."""
    try:
        return parse(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None

"""The lcgrand command."""

import sys
from collections.abc import Sequence

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    words = sys.argv[1:] if argv is None else list(argv)
    if words[:1] == ["run"]:  # the rest are the program's, and NumPy must not be imported before it starts
        from lcgrand.cli import _run

        return _run.run(words[1:])
    from lcgrand.cli import _commands

    return _commands.execute(words)

"""The lcgrand command."""

import sys
from collections.abc import Sequence

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    words = sys.argv[1:] if argv is None else list(argv)
    # `run` bypasses argparse: the remaining arguments belong to the user's program, and NumPy must not be imported
    # before that program starts.
    if words[:1] == ["run"]:
        from lcgrand.cli import _run

        return _run.run(words[1:])
    from lcgrand.cli import _commands

    return _commands.execute(words)

"""A progress line on the terminal for long computations. They only write to it, so it cannot affect their results."""

import os
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

_QUIET_SECONDS, _REDRAW_SECONDS = 2.0, 0.25  # the delay before the line appears, and between redraws

T = TypeVar("T")


class _Display(threading.Thread):
    """Redraws the line from its own thread, so that the clock keeps running while, say, SymPy is factoring."""

    def __init__(self) -> None:
        super().__init__(daemon=True)
        self.stage = ("working", 0, 0)
        self.finished = threading.Event()

    def run(self) -> None:
        start, width = time.monotonic(), 0
        while not self.finished.wait(_REDRAW_SECONDS if width else _QUIET_SECONDS):
            label, done, total = self.stage
            line = f"lcgrand: {time.monotonic() - start:.0f} s, {label}" + (f", {done / total:.0%}" if total else "")
            line = line.ljust(width)[: (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1]
            width = len(line)
            print(f"\r{line}", end="", file=sys.stderr, flush=True)
        if width:
            print(f"\r{' ' * width}\r", end="", file=sys.stderr, flush=True)


_display: ContextVar[_Display | None] = ContextVar("display", default=None)


@contextmanager
def shown(wanted: bool = True) -> Iterator[None]:
    """Show progress during the ``with`` block if it is slow and stderr is a terminal. Erase the line afterwards."""
    if not (wanted and sys.stderr and sys.stderr.isatty()):
        yield
        return
    display = _Display()
    token = _display.set(display)
    display.start()
    try:
        yield
    finally:
        _display.reset(token)
        display.finished.set()
        display.join()


def report(label: str, done: int = 0, total: int = 0) -> None:
    """Set the current stage, and how much of it is done. A total of 0 means that the total is unknown."""
    if display := _display.get():
        display.stage = (label, done, total)


def counted(items: Iterable[T], label: str, total: int, done: int = 0) -> Iterable[T]:
    """Iterate over `items`, reporting progress at each one. The count starts from `done`."""

    def reported(display: _Display) -> Iterator[T]:
        for place, item in enumerate(items, done):
            display.stage = (label, place, total)
            yield item

    display = _display.get()
    return reported(display) if display else items

"""A line on the terminal that says how far long work has come. The work reports to it, and never reads from it."""

import os
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

_QUIET_SECONDS, _REDRAW_SECONDS = 2.0, 0.25

T = TypeVar("T")


class _Display(threading.Thread):
    """It has a thread of its own, so that the time runs on through work that cannot report, such as factoring."""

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
    """Show the progress of the work inside if it is long and stderr is a terminal, and then erase the line."""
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
    """Say what is being done. A total of 0 is an unknown one."""
    if display := _display.get():
        display.stage = (label, done, total)


def counted(items: Iterable[T], label: str, total: int, done: int = 0) -> Iterable[T]:
    """The same items, each reported as it is taken. `done` of the total came before them."""

    def reported(display: _Display) -> Iterator[T]:
        for place, item in enumerate(items, done):
            display.stage = (label, place, total)
            yield item

    display = _display.get()
    return reported(display) if display else items

"""Runs another program for `lcgrand run`, passing signals to it and its exit status back."""

import atexit
import os
import signal
import subprocess
import sys
from collections.abc import Sequence


def replace_this_process(words: Sequence[str]) -> None:
    for name in ("SIGPIPE", "SIGXFSZ"):  # Python ignores these, and the program would inherit that
        signal.signal(getattr(signal, name), signal.SIG_DFL)
    os.execvp(words[0], list(words))


def wait_for(words: Sequence[str]) -> int:
    """Run a command as a child, and return its exit status. If a signal kills it, raise that signal here too."""
    # A terminal sends keyboard signals such as Ctrl-C to the child too. Drop those here, so that the child does not
    # get them twice, and forward the rest.
    typed = _signals("SIGINT", "SIGQUIT", "SIGBREAK")
    handled = typed + _signals("SIGTERM", "SIGHUP", "SIGUSR1", "SIGUSR2")
    dropped = typed if os.name != "posix" or _is_in_foreground() else []
    child: subprocess.Popen[bytes] | None = None
    early: list[int] = []

    def pass_on(number: int, frame: object = None) -> None:
        if child is None:
            early.append(number)
        elif number not in dropped:
            child.send_signal(number)

    # The handlers must be in place before the child exists, or a signal could kill this process and leave the child
    # running. A signal that is ignored, as under nohup, stays so until the child has inherited that.
    for number in handled:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, pass_on)
    child = subprocess.Popen(words, close_fds=False)
    for number in handled:
        signal.signal(number, pass_on)
    for number in early:
        pass_on(number)
    status = child.wait()
    if status < 0 and os.name == "posix":
        atexit._run_exitfuncs()
        sys.stderr.flush()
        if -status != signal.SIGKILL:
            signal.signal(-status, signal.SIG_DFL)
        signal.raise_signal(-status)
    return status


def _signals(*names: str) -> list[int]:
    """The numbers of those signals that this system has."""
    return [getattr(signal, name) for name in names if hasattr(signal, name)]


def _is_in_foreground() -> bool:
    try:
        with open("/dev/tty", "rb", buffering=0) as terminal:
            return os.tcgetpgrp(terminal.fileno()) == os.getpgrp()
    except OSError:
        return False

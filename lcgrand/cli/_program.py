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
    child = subprocess.Popen(words, close_fds=False)

    def pass_on(number: int, frame: object) -> None:
        child.send_signal(number)

    # A terminal sends keyboard signals such as Ctrl-C to the child too. Ignore those here, so that the child does not
    # get them twice, and forward the rest.
    typed = ("SIGINT", "SIGQUIT", "SIGBREAK") if os.name != "posix" or _is_in_foreground() else ()
    for name in ("SIGINT", "SIGQUIT", "SIGBREAK", "SIGTERM", "SIGHUP", "SIGUSR1", "SIGUSR2"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_IGN if name in typed else pass_on)
    status = child.wait()
    if status < 0 and os.name == "posix":
        atexit._run_exitfuncs()
        sys.stderr.flush()
        if -status != signal.SIGKILL:
            signal.signal(-status, signal.SIG_DFL)
        signal.raise_signal(-status)
    return status


def _is_in_foreground() -> bool:
    try:
        with open("/dev/tty", "rb", buffering=0) as terminal:
            return os.tcgetpgrp(terminal.fileno()) == os.getpgrp()
    except OSError:
        return False

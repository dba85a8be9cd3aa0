"""The run command: runs a Python program or any command, with the switch on in every Python process that it starts.

This module's start-up time adds to the program's, so modules that only some cases need are imported where they are
used.
"""

import os
import sys
from collections.abc import Sequence
from importlib.util import MAGIC_NUMBER

from lcgrand._dropin import startup
from lcgrand._dropin.startup import lcgrand_import_hook
from lcgrand.cli import _script

USAGE = """usage: lcgrand run [--profile] SCRIPT [ARGS ...]
       lcgrand run [--profile] -m MODULE [ARGS ...]
       lcgrand run [--profile] COMMAND [ARGS ...]

Run a Python program, or a command such as pytest or sh, with numpy.random made
fast in every Python that it starts. Every number stays the same.

  --profile  at exit, print the calls and time of each method of numpy.random"""

# The signatures of a zip file's first and last records. The last has 22 bytes, and then a comment of under 2**16.
_ZIP_START, _ZIP_END, _LONGEST_ZIP_END = b"PK\3\4", b"PK\5\6", 2**16 + 22


def _refuse(message: str) -> int:
    print(f"lcgrand: error: {message}", file=sys.stderr)
    return 2


def _reach_children() -> None:
    """Put the startup folder first on PYTHONPATH, so that child Pythons run its sitecustomize.py."""
    folder, others = os.path.abspath(startup.__path__[0]), os.environ.get("PYTHONPATH", "")
    if others.split(os.pathsep)[0] != folder:
        os.environ["PYTHONPATH"] = folder + os.pathsep + others if others else folder


def _report_at_exit() -> None:
    import atexit
    import shutil
    import tempfile
    import time

    from lcgrand._dropin import profile

    folder = os.environ[lcgrand_import_hook.PROFILE_VARIABLE] = tempfile.mkdtemp(prefix="lcgrand-")
    start, process, clock = time.perf_counter(), os.getpid(), time.perf_counter

    @atexit.register
    def print_report() -> None:
        if os.getpid() == process:  # a forked child inherits this handler, and must not report
            print(profile.report(folder, clock() - start), file=sys.__stderr__, flush=True)
            shutil.rmtree(folder, ignore_errors=True)


def _is_on_path(name: str) -> bool:
    import shutil

    return shutil.which(name) is not None


def _is_another_language(path: str, content: bytes) -> bool:
    """Whether a file is a compiled program, or a script for some interpreter other than Python."""
    if not os.access(path, os.X_OK) or path.endswith((".py", ".pyw")) or content.startswith(MAGIC_NUMBER):
        return False
    if content.startswith(b"#!"):  # the line may name lcgrand itself, as in #!/usr/bin/env -S lcgrand run
        return not any(name in content.partition(b"\n")[0] for name in (b"python", b"pypy", b"lcgrand"))
    return b"\0" in content[:1024].partition(_ZIP_START)[0]


def _is_zip(path: str, content: bytes) -> bool:
    if _ZIP_END not in content[-_LONGEST_ZIP_END:]:
        return False
    import pkgutil

    return pkgutil.get_importer(path) is not None


def _run_command(words: Sequence[str], profiled: bool) -> int:
    from lcgrand.cli import _program

    try:
        if os.name == "posix" and not profiled:
            _program.replace_this_process(words)
        return _program.wait_for(words)
    except OSError as error:
        return _refuse(f"can't run {words[0]!r}: [Errno {error.errno}] {error.strerror}")


def _classify(word: str) -> tuple[str | None, bytes | None]:
    """Decide what the first argument names, and return (command, content).

    An external program gives (its command, None), and a Python script gives (None, its bytes). A folder or a zip file
    for Python to run gives (None, None).
    """
    path = os.path.join(os.getcwd(), word)
    if os.path.isdir(path):
        runnable = any(os.path.exists(os.path.join(path, name)) for name in ("__main__.py", "__main__.pyc"))
        return word if not runnable and _is_on_path(word) else None, None
    try:
        with open(path, "rb") as file:
            content = file.read()
    except OSError:
        import pkgutil

        if pkgutil.get_importer(path) is not None:  # a folder inside a zip file
            return None, None
        if _is_on_path(word):
            return word, None
        raise
    if _is_another_language(path, content):  # even if a zip file is appended, as in a self-extracting installer
        return word if os.path.dirname(word) else os.path.join(os.curdir, word), None
    return None, None if _is_zip(path, content) else content


def run(words: Sequence[str]) -> int:
    """Run the command, given the arguments after "run", and return its exit status."""
    profiled = bool(words) and words[0] == "--profile"
    words = words[profiled:]
    if words and words[0] in ("-h", "--help"):
        print(USAGE)
        return 0
    if words and words[0].startswith("-m") and words[0] != "-m":
        words = ["-m", words[0][2:], *words[1:]]
    if not words or list(words) == ["-m"] or (words[0].startswith("-") and words[0] != "-m"):
        return _refuse("run takes a script, -m and a module, or a command, and then that program's own arguments")
    try:
        command, content = (None, None) if words[0] == "-m" else _classify(words[0])
    except OSError as error:
        path = os.path.join(os.getcwd(), words[0])
        return _refuse(f"can't open file {path!r}, nor find such a command: [Errno {error.errno}] {error.strerror}")

    _reach_children()
    if profiled:
        _report_at_exit()
    if command is not None:
        return _run_command([command, *words[1:]], profiled)
    lcgrand_import_hook.install_on_import()
    _script.run(words, content)
    return 0

"""Runs a script or a module in this process, as python would. Starting a second Python would take longer."""

import builtins
import os
import sys
from collections.abc import Sequence
from importlib.machinery import PathFinder, SourceFileLoader, SourcelessFileLoader
from importlib.util import MAGIC_NUMBER
from types import ModuleType, TracebackType


def _hide_our_frames() -> None:
    """Remove lcgrand's frames from the traceback that Python is about to print."""
    hook = sys.excepthook

    def without_ours(kind: type[BaseException], error: BaseException, traceback: TracebackType | None) -> None:
        entry = traceback
        while entry is not None:
            if entry.tb_frame.f_globals is globals():
                traceback = entry.tb_next
            entry = entry.tb_next
        sys.excepthook = hook
        hook(kind, error.with_traceback(traceback), traceback)

    sys.excepthook = without_ours


def _forget_shadowed(folders: list[str]) -> None:
    """Unload any module imported for lcgrand that `folders` also provide, so that the program gets its own."""

    def is_shadowed(package: str) -> bool:
        spec = PathFinder.find_spec(package, folders)
        return spec is not None and spec.origin not in (None, getattr(sys.modules.get(package), "__file__", None))

    names = list(sys.modules)
    ours = names[names.index("site" if "site" in names else "__main__") + 1 :]
    for name in [name for name in ours if not name.startswith("lcgrand") and is_shadowed(name.partition(".")[0])]:
        del sys.modules[name]


def _run_file(path: str, content: bytes, main: ModuleType) -> None:
    compiled = content.startswith(MAGIC_NUMBER)
    loader = (SourcelessFileLoader if compiled else SourceFileLoader)("__main__", path)
    vars(main).update(__file__=path, __loader__=loader)
    if sys.version_info < (3, 15):
        vars(main).update(__cached__=None)
    code = loader.get_code("__main__") if compiled else compile(content, path, "exec", dont_inherit=True)
    exec(code, vars(main))  # type: ignore[arg-type]


def run(words: Sequence[str], content: bytes | None) -> None:
    """Run a script, folder, zip file or module as ``__main__``.

    `words` holds a path, or -m and a module, and then the program's arguments. `content` is the file's bytes if the
    path is a script. Any exception from the program propagates, so that Python sets the exit status.
    """
    module = words[1] if words[0] == "-m" else None
    path = os.getcwd() if module else os.path.join(os.getcwd(), words[0])
    if content is None:
        import runpy

    safe = sys.flags.isolated or getattr(sys.flags, "safe_path", False)
    folder = path if content is None else os.path.dirname(os.path.realpath(path))
    first = [] if safe and (module or content is not None) else [folder]
    _forget_shadowed(first)
    sys.path[: 0 if safe else 1] = first
    sys.argv = ["-m", *words[2:]] if module else list(words)
    launcher, main = sys.modules["__main__"], ModuleType("__main__")
    # The launcher may have other names too. Importing multiprocessing registers it as __mp_main__.
    sys.modules.update({name: main for name, module in list(sys.modules.items()) if module is launcher})
    vars(main).update(__builtins__=builtins)
    if sys.version_info < (3, 14):
        vars(main).update(__annotations__={})
    try:
        if content is None:
            runpy._run_module_as_main(module or "__main__", bool(module))  # type: ignore[attr-defined]
        else:
            _run_file(path, content, main)
    except SystemExit:
        raise
    except BaseException:
        _hide_our_frames()
        raise

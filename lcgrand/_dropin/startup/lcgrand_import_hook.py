"""Turns the switch on when a program imports numpy.random.

The hook does not import NumPy earlier, so the program can still set the environment variables that NumPy reads on
import. Every Python process under `lcgrand run` imports this file as a top-level module, so it must import nothing
slow.
"""

import _thread
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec
    from typing import Any

PROFILE_VARIABLE = "LCGRAND_PROFILE_FOLDER"

# The switch is built from modules in these packages. One of them may be what imports numpy.random, and is then only
# half executed. So the hook watches their imports too, and waits until none is in progress.
_PACKAGES = ("lcgrand._core.", "lcgrand._dropin.")


def _turn_on() -> None:
    from lcgrand._dropin import switch

    if os.environ.get(PROFILE_VARIABLE):
        from lcgrand._dropin import profile

        profile.count_calls(os.environ[PROFILE_VARIABLE])
    switch.install()


def _spec_without_us(name: str, path: "Any") -> "ModuleSpec | None":
    for finder in list(sys.meta_path):
        asked = hasattr(finder, "find_spec") and not hasattr(finder, "lcgrand_waits")
        if asked and (spec := finder.find_spec(name, path, None)) is not None:
            return spec
    return None


def _has_lcgrand() -> bool:
    """Whether this Python has an lcgrand that supports the hook.

    It is not imported to find out, since it may be the program's own module or a release with a different switch.
    """
    spec = sys.modules["lcgrand"].__spec__ if sys.modules.get("lcgrand") else _spec_without_us("lcgrand", None)
    folders = (spec and spec.submodule_search_locations) or ()
    return any(os.path.isdir(os.path.join(folder, "_dropin", "startup")) for folder in folders)


class _Finder:
    def __init__(self) -> None:
        self.lcgrand_waits, self._searching = True, False
        self.executing: set[_Loader] = set()

    def find_spec(self, name: str, path: "Any", target: "Any" = None) -> "ModuleSpec | None":
        # Python calls finders under a lock, so a plain flag is safe. The flag stops the recursion when another finder
        # delegates to all of sys.meta_path, as this one does.
        if not (name == "numpy.random" or name.startswith(_PACKAGES)) or not self.lcgrand_waits or self._searching:
            return None
        self._searching = True
        try:
            spec = _spec_without_us(name, path)
        finally:
            self._searching = False
        if spec is not None and hasattr(spec.loader, "exec_module"):
            spec.loader = _Loader(spec.loader, self)  # type: ignore[assignment]
        return spec

    def fire_if_ready(self) -> None:
        if not self.lcgrand_waits or self.executing or "numpy.random" not in sys.modules:
            return
        self.lcgrand_waits = False
        if self in sys.meta_path and not _thread._count():  # a thread iterating over the list would skip a finder
            sys.meta_path.remove(self)
        try:
            if _has_lcgrand():
                _turn_on()
        except (ImportError, RecursionError):  # perhaps built for another Python; NumPy gives the same numbers
            pass


class _Loader:
    """Wraps a module's loader, to tell the finder when the module has been executed."""

    def __init__(self, loader: "Any", finder: _Finder) -> None:
        self._loader, self._finder = loader, finder

    def __getattr__(self, name: str) -> "Any":
        return getattr(self._loader, name)

    def exec_module(self, module: "Any") -> None:
        module.__spec__.loader = module.__loader__ = self._loader
        self._finder.executing.add(self)
        try:
            self._loader.exec_module(module)
        finally:
            self._finder.executing.discard(self)
        self._finder.fire_if_ready()


def install_on_import() -> None:
    """Turn the switch on when numpy.random is imported, or now if it already has been."""
    if "numpy.random" in sys.modules:
        _Finder().fire_if_ready()
    elif not any(getattr(finder, "lcgrand_waits", False) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())

"""Reports how lcgrand is running."""

import numpy as np

from lcgrand._core import cpu, steppers
from lcgrand._core.source import Source
from lcgrand._dropin import checks
from lcgrand._dropin.entries import ENTRIES
from lcgrand._dropin.fastpath import GENERATOR, RANDOM_STATE, FastPath
from lcgrand._dropin.kernels import shared


def _verdict(path: FastPath, kinds: dict[str, int]) -> str:
    kinds = {name: kind for name, kind in kinds.items() if path.only_on in (None, kind)}
    off = [name for name, kind in kinds.items() if path.variant(kind) < 0]
    if len(off) == len(kinds):
        return "off (this NumPy is not as expected)"
    return f"on, but off for {', '.join(off)}" if off else "on"


def _reach_of_switch() -> str:
    missed = []
    for group, entries in ENTRIES.items():
        names = sorted(f"{group}.{name}" for name, entry in entries.items() if not entry.is_redirectable)
        missed += [f"any method of {group}"] if len(names) == len(entries) and group != "numpy.random" else names
    return f"cannot redirect {', '.join(missed)}" if missed else "can redirect every method"


def show_config() -> None:
    """Print the NumPy version, the CPU target in use, and the status of the switch and of every fast path.

    The switch is `install` or ``lcgrand run``. A method that it cannot redirect keeps NumPy's speed in NumPy's own
    classes, though lcgrand's classes still use its fast path.

    A fast path is on if it gives the same numbers as the installed NumPy. Where it is off, NumPy's own method runs.
    Calling this runs the first-use check of every fast path on every kind of bit generator.

    Examples
    --------
    >>> import lcgrand
    >>> lcgrand.show_config()  # doctest: +ELLIPSIS
    NumPy: ...
    CPU path: ...
    Switch: ...
    Fast paths:
      beta: ...
    """
    kinds = {name: Source(make(1)).kind for name, make in checks.SOURCES.items()}
    print(f"NumPy: {np.__version__}")
    print(f"CPU path: {cpu.PATH}")
    print(f"128-bit multiply: {'native' if steppers.HAS_INT128 else 'portable'}")
    print(f"log, exp and pow: {'in vectors' if shared.LIBM_IN_VECTORS else 'by the C library'}")
    print(f"Switch: {_reach_of_switch()}")
    print("Fast paths:")
    for name, path in sorted(GENERATOR.paths.items()):
        print(f"  {name}: {_verdict(path, kinds)}")
    for name, path in sorted(RANDOM_STATE.paths.items()):
        print(f"  RandomState.{name}: {_verdict(path, kinds)}")

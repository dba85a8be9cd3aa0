"""Reports how lcgrand is running."""

import numpy as np

from lcgrand._core import cpu, steppers
from lcgrand._core.source import Source
from lcgrand._dropin import checks
from lcgrand._dropin.fastpath import GENERATOR, RANDOM_STATE, FastPath
from lcgrand._dropin.kernels import shared


def _verdict(path: FastPath, kinds: dict[str, int]) -> str:
    kinds = {name: kind for name, kind in kinds.items() if path.only_on in (None, kind)}
    off = [name for name, kind in kinds.items() if path.variant(kind) < 0]
    if len(off) == len(kinds):
        return "off (this NumPy is not as expected)"
    return f"on, but off for {', '.join(off)}" if off else "on"


def show_config() -> None:
    """Print the CPU path, and which fast paths match the installed NumPy and so are in use."""
    kinds = {name: Source(make(1)).kind for name, make in checks.SOURCES.items()}
    print(f"NumPy: {np.__version__}")
    print(f"CPU path: {cpu.PATH}")
    print(f"128-bit multiply: {'native' if steppers.HAS_INT128 else 'portable'}")
    print(f"log, exp and pow: {'in vectors' if shared.LIBM_IN_VECTORS else 'by the C library'}")
    print("Fast paths:")
    for name, path in sorted(GENERATOR.paths.items()):
        print(f"  {name}: {_verdict(path, kinds)}")
    for name, path in sorted(RANDOM_STATE.paths.items()):
        print(f"  RandomState.{name}: {_verdict(path, kinds)}")

"""Reports how lcgrand is running."""

import numpy as np

from lcgrand._core import cpu
from lcgrand.generator._context import FAST_PATHS


def show_config() -> None:
    """Print the CPU path, and which of Generator's fast paths match the installed NumPy and so are in use."""
    print(f"NumPy: {np.__version__}")
    print(f"CPU path: {cpu.PATH}")
    print(f"128-bit multiply: {'native' if cpu.backend.HAS_INT128 else 'portable'}")
    print("Fast paths:")
    for name, path in sorted(FAST_PATHS.items()):
        print(f"  {name}: {'on' if path.check() else 'off (this NumPy gives other numbers)'}")

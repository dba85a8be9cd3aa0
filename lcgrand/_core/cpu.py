"""Picks the build of the kernels that this CPU can run."""

import os
from importlib import import_module
from typing import TYPE_CHECKING

from lcgrand._core import baseline


def _choose() -> str:
    wanted = os.environ.get("LCGRAND_CPU", "").strip().lower()
    if wanted not in ("", "baseline", "avx2"):
        raise ImportError(f"LCGRAND_CPU must be 'baseline', 'avx2' or unset, not {wanted!r}")
    if wanted == "avx2" and not baseline.CPU_HAS_AVX2:
        raise ImportError("LCGRAND_CPU is 'avx2', but this CPU lacks AVX2 or BMI2")
    return wanted or ("avx2" if baseline.CPU_HAS_AVX2 else "baseline")


PATH = _choose()

if TYPE_CHECKING:
    backend = baseline
else:
    backend = import_module(f"lcgrand._core.{PATH}")

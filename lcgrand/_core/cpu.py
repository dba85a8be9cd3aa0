"""Picks the build of the kernels that this CPU can run."""

import os
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from lcgrand._core import baseline


def _choose() -> str:
    wanted = os.environ.get("LCGRAND_CPU", "").strip().lower()
    if wanted not in ("", "baseline", "avx2"):
        raise ImportError(f"LCGRAND_CPU must be 'baseline', 'avx2' or unset, not {wanted!r}")
    possible = baseline.CPU_HAS_AVX2 and find_spec("lcgrand._core.avx2") is not None
    if wanted == "avx2" and not possible:
        raise ImportError("LCGRAND_CPU is 'avx2', but this CPU or this build lacks AVX2 or BMI2")
    return wanted or ("avx2" if possible else "baseline")


PATH = _choose()

if TYPE_CHECKING:
    backend = baseline
else:
    backend = import_module(f"lcgrand._core.{PATH}")

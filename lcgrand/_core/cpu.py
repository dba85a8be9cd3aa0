"""Picks the build of the kernels that this CPU can run."""

import os
import sys
from importlib import import_module

from lcgrand._core import features
from lcgrand._core.targets import TARGETS

# A build for an architecture other than x86-64 reports none of the features, and so has only the baseline target.
AVAILABLE = [target.name for target in TARGETS if all(map(features.supports, target.features))]


def _choose() -> str:
    wanted = os.environ.get("LCGRAND_CPU", "").strip().lower() or AVAILABLE[0]
    needs = {target.name: target.features for target in TARGETS}
    if wanted not in needs:
        raise ImportError(f"LCGRAND_CPU must be {', '.join(map(repr, needs))} or unset, not {wanted!r}")
    if wanted not in AVAILABLE:
        raise ImportError(f"LCGRAND_CPU is {wanted!r}, but this CPU or this build lacks {' or '.join(needs[wanted])}")
    return wanted


PATH = _choose()


def load_kernels(package: str) -> None:
    """Import a kernel package's build for this CPU, and copy that build's public names into the package."""
    build = import_module(f"{package}.{PATH}")
    vars(sys.modules[package]).update({name: value for name, value in vars(build).items() if name[0] != "_"})

"""The first-use check: a fast path runs beside the installed NumPy, on bit generators of its own, and must match.

NumPy may change an algorithm in any release, and on some CPUs its compiler fuses multiply-adds. A path is checked on
each kind of source when that kind first feeds it, since the kinds take different branches.
"""

from collections.abc import Callable
from functools import cache, partial
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np

from lcgrand._core import numpys
from lcgrand._core.numpys import PCG64
from lcgrand._core.source import Source

if TYPE_CHECKING:
    from lcgrand._dropin.fastpath import FastPath, Interface

LEGACY, FUSED, REVISION = 1, 2, 4  # see fastpath.pxd
SIZES = (None, 9, 600)  # the last is enough for every kernel's tables and for some ziggurat misses


class _Stranger(numpys.SFC64):
    """A class that lcgrand does not know."""


def _engine(name: str, seed: int, **constants: int) -> Any:
    return getattr(import_module("lcgrand.engines"), name)(seed, **constants)


# An example of each kind of source, in the order of source.pxd.
SOURCES: dict[str, Callable[[int], Any]] = {
    "lcgrand's engines of whole words": partial(_engine, "PCG64"),
    "lcgrand's other engines": partial(_engine, "LCG", a=0xD1342543DE82EF95, c=1, m=2**64),
    "MT19937": numpys.MT19937,
    "PCG64": numpys.PCG64,
    "PCG64DXSM": numpys.PCG64DXSM,
    "SFC64 and Philox": numpys.SFC64,
    "other bit generators": _Stranger,
}


def run_probe(probe: Any, method: Callable[..., Any], size: int | None) -> Any:
    if callable(probe):
        return probe(method, size)
    return method(**probe, size=size) if isinstance(probe, dict) else method(*probe, size=size)


def _first_kind() -> int:
    """The kind on which a path's variant is chosen. It is NumPy's default, so that no engine need be imported."""
    return Source(PCG64(1)).kind


@cache
def reference_class(interface: "Interface") -> Any:
    """NumPy's class with its own methods, even after install()."""
    originals = {name: entry.original for name, entry in interface.entries.items()}
    return type("Reference", (interface.numpys,), originals)


@cache
def numpy_fuses(interface: "Interface") -> bool:
    """One method answers for all, since a fused Poisson, say, differs too seldom for any probe to see it."""
    rounded_twice = [0.3 + (2.0 - 0.3) * u for u in reference_class(interface)(PCG64(1)).random(32).tolist()]
    return bool(reference_class(interface)(PCG64(1)).uniform(0.3, 2.0, 32).tolist() != rounded_twice)


def _plain(value: Any) -> Any:
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return (type(value), value.dtype, value.shape, value.tobytes()) if isinstance(value, np.ndarray) else repr(value)


def _outcome(path: "FastPath", method: Callable[..., Any], family: Any, kind: int) -> list[Any]:
    rng = family(PCG64(1) if kind == _first_kind() else list(SOURCES.values())[kind](1))
    results = [run_probe(probe, partial(method, rng), size) for probe in path.probes for size in SIZES]
    get_state = path.interface.entries.get("get_state")  # RandomState's has the second normal too
    results += [get_state.original(rng, False) if get_state else rng.bit_generator.state]
    if kind == _first_kind():
        results += [method(family(PCG64(1).advance(place)), *given) for place, given in path.revision_probes]
    return [_plain(result) for result in results]


def _tried(path: "FastPath", variant: int, must_serve: bool, rng: Any, *given: Any, **keywords: Any) -> Any:
    result = path.try_out(variant, rng, *given, **keywords)
    return path.original(rng, *given, **keywords) if result is NotImplemented and not must_serve else result


def matching_variant(path: "FastPath", kind: int) -> int:
    """The variant of a fast path that gives the installed NumPy's numbers on that kind of source, or -1.

    On the first kind a path must serve every probe. On another it may leave some to NumPy.
    """
    first = kind in (_first_kind(), path.only_on)
    if first:
        flags = LEGACY * path.interface.legacy | FUSED * numpy_fuses(path.interface)
        variants = [flags | REVISION * number for number in reversed(range(path.revisions))]
    else:
        variants = [variant for variant in [path.variant(_first_kind())] if variant >= 0]
    with np.errstate(all="ignore"):  # whatever the program has set
        try:
            expected = _outcome(path, path.original, reference_class(path.interface), kind)
        except (ValueError, TypeError, OverflowError):  # this NumPy refuses a probe
            return -1
        for variant in variants:
            if _outcome(path, partial(_tried, path, variant, first), path.interface.numpys, kind) == expected:
                return variant
    return -1

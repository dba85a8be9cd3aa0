"""The first-use check, which runs a fast path and NumPy's method on private bit generators and compares the results.

The check is needed because NumPy may change an algorithm in any release, and on some CPUs its compiler fuses
multiply-adds. Different kinds of source take different branches, so a path is checked again on its first use with each
kind.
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
SIZES = (None, 9, 600)  # 600 is enough for kernels to build their tables, and for a few ziggurat misses


class _Unknown(numpys.SFC64):
    """A bit generator class that lcgrand does not recognise."""


def _engine(name: str, seed: int, **constants: int) -> Any:
    return getattr(import_module("lcgrand.engines"), name)(seed, **constants)


# An example of each kind of source, in the order of source_kind in source.pxd.
SOURCES: dict[str, Callable[[int], Any]] = {
    "lcgrand's engines of whole words": partial(_engine, "PCG64"),
    "lcgrand's other engines": partial(_engine, "LCG", a=0xD1342543DE82EF95, c=1, m=2**64),
    "MT19937": numpys.MT19937,
    "PCG64": numpys.PCG64,
    "PCG64DXSM": numpys.PCG64DXSM,
    "SFC64 and Philox": numpys.SFC64,
    "other bit generators": _Unknown,
}


def run_probe(probe: Any, method: Callable[..., Any], size: int | None) -> Any:
    if callable(probe):
        return probe(method, size)
    return method(**probe, size=size) if isinstance(probe, dict) else method(*probe, size=size)


def _first_kind() -> int:
    """The kind of source on which a path's variant is chosen. It is NumPy's PCG64, so that no engine is imported."""
    return Source(PCG64(1)).kind


@cache
def reference_class(interface: "Interface") -> Any:
    """A subclass of NumPy's class whose methods run NumPy's own code, even after install()."""
    originals = {name: entry.original for name, entry in interface.entries.items()}
    return type("Reference", (interface.numpys,), originals)


@cache
def numpy_fuses(interface: "Interface") -> bool:
    """Whether NumPy was compiled with fused multiply-adds.

    The answer for `uniform` is used for every method. In some, such as `poisson`, fusing changes a value too rarely for
    a probe to detect it.
    """
    rounded_twice = [0.3 + (2.0 - 0.3) * u for u in reference_class(interface)(PCG64(1)).random(32).tolist()]
    return bool(reference_class(interface)(PCG64(1)).uniform(0.3, 2.0, 32).tolist() != rounded_twice)


def _plain(value: Any) -> Any:
    """Convert a result to a form in which == compares types and bits."""
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return (type(value), value.dtype, value.shape, value.tobytes()) if isinstance(value, np.ndarray) else repr(value)


def _outcome(path: "FastPath", method: Callable[..., Any], family: Any, kind: int) -> list[Any]:
    """Run all of the path's probes through `method`, and return the results and the generator's final state."""
    rng = family(PCG64(1) if kind == _first_kind() else list(SOURCES.values())[kind](1))
    results = [run_probe(probe, partial(method, rng), size) for probe in path.probes for size in SIZES]
    get_state = path.interface.entries.get("get_state")  # RandomState's get_state includes the cached normal
    results += [get_state.original(rng, False) if get_state else rng.bit_generator.state]
    if kind == _first_kind():
        results += [method(family(PCG64(1).advance(place)), *given) for place, given in path.revision_probes]
    return [_plain(result) for result in results]


def _tried(path: "FastPath", variant: int, must_serve: bool, rng: Any, *given: Any, **keywords: Any) -> Any:
    result = path.try_out(variant, rng, *given, **keywords)
    return path.original(rng, *given, **keywords) if result is NotImplemented and not must_serve else result


def matching_variant(path: "FastPath", kind: int) -> int:
    """Return the variant in which a fast path matches the installed NumPy on that kind of source, or -1 if none does.

    On the first kind, the path must serve every probe itself. On other kinds it may pass some of them to NumPy.
    """
    first = kind in (_first_kind(), path.only_on)
    if first:
        flags = LEGACY * path.interface.legacy | FUSED * numpy_fuses(path.interface)
        variants = [flags | REVISION * number for number in reversed(range(path.revisions))]
    else:
        variants = [variant for variant in [path.variant(_first_kind())] if variant >= 0]
    with np.errstate(all="ignore"):  # the program may have set floating-point errors to raise
        try:
            expected = _outcome(path, path.original, reference_class(path.interface), kind)
        except (ValueError, TypeError, OverflowError):  # this release of NumPy rejects one of the probes
            return -1
        for variant in variants:
            if _outcome(path, partial(_tried, path, variant, first), path.interface.numpys, kind) == expected:
                return variant
    return -1

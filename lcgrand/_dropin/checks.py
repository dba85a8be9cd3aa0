"""The first-use check: a fast path runs beside the installed NumPy, on bit generators of its own, and must match.

NumPy may change an algorithm in any release, and on some CPUs its compiler fuses multiply-adds. A path is checked on
each kind of source when that kind first feeds it, since the kinds take different branches.
"""

from collections.abc import Callable
from functools import cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from lcgrand._core.source import Source
from lcgrand.engines import LCG, PCG64

if TYPE_CHECKING:
    from lcgrand._dropin.fastpath import FastPath, Interface

LEGACY, FUSED, REVISION = 1, 2, 4  # see fastpath.pxd
SIZES = (None, 9, 600)  # the last is enough for every kernel's tables and for some ziggurat misses


class _Stranger(np.random.SFC64):
    """A class that lcgrand does not know."""


SOURCES: dict[str, Callable[[int], Any]] = {
    "lcgrand's engines of whole words": PCG64,
    "lcgrand's other engines": partial(LCG, a=0xD1342543DE82EF95, c=1, m=2**64),
    "MT19937": np.random.MT19937,
    "PCG64": np.random.PCG64,
    "PCG64DXSM": np.random.PCG64DXSM,
    "SFC64 and Philox": np.random.SFC64,
    "other bit generators": _Stranger,
}
WORD_ENGINE = 0  # the first source_kind


def run_probe(probe: Any, method: Callable[..., Any], size: int | None) -> Any:
    if callable(probe):
        return probe(method, size)
    return method(**probe, size=size) if isinstance(probe, dict) else method(*probe, size=size)


@cache
def _example(kind: int) -> Callable[[int], Any]:
    return next(make for make in SOURCES.values() if Source(make(1)).kind == kind)


@cache
def reference_class(interface: "Interface") -> Any:
    """NumPy's class with its own methods, even after install()."""
    return type("Reference", (interface.numpys,), {name: path.original for name, path in interface.paths.items()})


@cache
def numpy_fuses(interface: "Interface") -> bool:
    """One method answers for all, since a fused Poisson, say, differs too seldom for any probe to see it."""
    rounded_twice = [0.3 + (2.0 - 0.3) * u for u in reference_class(interface)(PCG64(1)).random(32).tolist()]
    return bool(reference_class(interface)(PCG64(1)).uniform(0.3, 2.0, 32).tolist() != rounded_twice)


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return (type(value), value.dtype, value.shape, value.tobytes()) if isinstance(value, np.ndarray) else repr(value)


def _outcome(path: "FastPath", method: Callable[..., Any], family: Any, kind: int) -> list[Any]:
    rng = family(_example(kind)(1))
    results = [run_probe(probe, partial(method, rng), size) for probe in path.probes for size in SIZES]
    results += [rng.get_state(legacy=False) if path.interface.legacy else rng.bit_generator.state]
    if kind == WORD_ENGINE:
        results += [method(family(PCG64(1).advance(place)), *given) for place, given in path.witnesses]
    return [_plain(result) for result in results]


def _tried(path: "FastPath", edition: int, kind: int, rng: Any, *given: Any, **keywords: Any) -> Any:
    """On the first kind of source a path must serve every probe. On another it may leave some to NumPy."""
    result = path.try_out(edition, rng, *given, **keywords)
    return path.original(rng, *given, **keywords) if result is NotImplemented and kind != WORD_ENGINE else result


def matching_edition(path: "FastPath", kind: int) -> int:
    """The edition of a fast path that gives the installed NumPy's numbers on that kind of source, or -1."""
    if kind == WORD_ENGINE:
        flags = LEGACY * path.interface.legacy | FUSED * numpy_fuses(path.interface)
        editions = [flags | REVISION * number for number in reversed(range(path.revisions))]
    else:
        editions = [edition for edition in [path.edition(WORD_ENGINE)] if edition >= 0]
    try:
        expected = _outcome(path, path.original, reference_class(path.interface), kind)
    except (ValueError, TypeError, OverflowError):  # as RandomState refuses some probes where a C long has 32 bits
        return -1
    for edition in editions:
        if _outcome(path, partial(_tried, path, edition, kind), path.interface.numpys, kind) == expected:
            return edition
    return -1

"""Reseeding the classic generators, and their routines, beside NumPy's legacy generator."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from lcgrand import classic

from rows import N, Peer, Row
from timing import Call

SEED = 12345


def _gcc() -> classic.LibStdCxx:
    return classic.LibStdCxx(classic.StdMT19937(1))


# name: (a function that prepares our call, the nearest call to a RandomState)
ROUTINES: dict[str, tuple[Callable[[], Call], Callable[[Any], object]]] = {
    "MatlabTwister.rand": (lambda: partial(classic.MatlabTwister(1).rand, size=N), lambda g: g.rand(N)),
    "MatlabTwister.randn": (lambda: partial(classic.MatlabTwister(1).randn, size=N), lambda g: g.randn(N)),
    "LibStdCxx.uniform_real": (lambda: partial(_gcc().uniform_real, size=N), lambda g: g.rand(N)),
    "LibStdCxx.uniform_int": (lambda: partial(_gcc().uniform_int, 0, 999, N), lambda g: g.randint(1000, size=N)),
    "LibStdCxx.normal": (lambda: partial(_gcc().normal, size=N), lambda g: g.randn(N)),
    "DotNet.next_double": (lambda: partial(classic.DotNet(1).next_double, size=N), lambda g: g.rand(N)),
    "R.rexp": (lambda: partial(classic.R(1).rexp, N), lambda g: g.standard_exponential(N)),
}


def _reseeding(family: type[classic.Classic]) -> Call:
    return partial(family(1).reseed, SEED)


def _numpys(call: Callable[[Any], object], name: str = "NumPy RandomState") -> Peer:
    return lambda: (name, partial(call, np.random.RandomState(1)))


def classic_rows() -> Iterator[Row]:
    seeding = [_numpys(lambda g: g.seed(SEED), "NumPy RandomState.seed")]
    for entry in classic.listing():
        family = classic.get(entry.name)
        yield Row(f"seeding/{entry.name}(seed)", 1, partial(partial, family, SEED), seeding)
        yield Row(f"seeding/{entry.name}.reseed", 1, partial(_reseeding, family), seeding)
    for stream, substream in ((5, 77), (2**62 - 5, 2**50 - 77)):
        numbered = partial(partial, classic.MRG32k3a, stream=stream, substream=substream)
        plain: list[Peer] = [lambda: ("a plain seed", partial(classic.MRG32k3a, SEED))]
        yield Row(f"classic/MRG32k3a(stream={stream}, substream={substream})", 1, numbered, plain)
    for name, (ours, numpys) in ROUTINES.items():
        yield Row(f"classic/{name}", N, ours, [_numpys(numpys)])

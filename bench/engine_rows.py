"""The engines, inside NumPy's Generator and lcgrand's, and on two threads."""

from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product
from statistics import geometric_mean
from typing import Any

import numpy as np

import lcgrand
from lcgrand import classic

import peers
from rows import N, Peer, Row, numpy_peer
from timing import Call

MULTIPLIER = 0x5851F42D4C957F2D14057B7EF767814D


def _power_of_two(bits: int) -> Any:
    return partial(lcgrand.LCG, a=MULTIPLIER % 2**bits, c=1, m=2**bits)


_MINSTD = partial(lcgrand.LCG, a=48271, m=2**31 - 1)
_LECUYER = partial(lcgrand.LCG, a=40692, m=2147483399)
_MARSAGLIA = partial(lcgrand.LCG, a=69069, c=1, m=2**32)

# The generators that people take from a book. They are also reported as geometric means.
TEXTBOOK: dict[str, Callable[[int], Any]] = {
    "LCG 2^31-1": _MINSTD,
    **{f"LCG 2^{bits}": _power_of_two(bits) for bits in (32, 48)},
    "LCG 2147483399": _LECUYER,
    "LCG 10^10": partial(lcgrand.LCG, a=3141592621, c=2718281829, m=10**10),
    "LCG 2^61-1": partial(lcgrand.LCG, a=2137866620694229420, m=2**61 - 1),
    "Bays-Durham on 2^31-1": lambda seed: lcgrand.Shuffled(seed, source=_MINSTD()),
    "MacLaren-Marsaglia on 2^31-1 and 2^32": lambda seed: lcgrand.Shuffled(seed, source=_MINSTD(), index=_MARSAGLIA()),
    "Sum of 2^31-1 and 2^32": lambda seed: lcgrand.Composite(seed, parts=[_MINSTD(), _MARSAGLIA()]),
    "Sum of two primes": lambda seed: lcgrand.Composite(seed, parts=[lcgrand.LCG(a=40014, m=2147483563), _LECUYER()]),
    **{family.__name__: family for family in (classic.Ran2, classic.MRG32k3a, classic.WichmannHill)},
}
ENGINES: dict[str, Callable[[int], Any]] = {
    **TEXTBOOK,
    "LCG": lcgrand.LCG,
    **{f"LCG 2^{bits}": _power_of_two(bits) for bits in (24, 64, 96)},
    "Composite": lcgrand.Composite,
    "Difference of two primes": lambda seed: lcgrand.Composite(
        seed, parts=[lcgrand.LCG(a=40014, m=2147483563), _LECUYER()], combine="difference"
    ),
    "Shuffled": lcgrand.Shuffled,
    "MWC256": lcgrand.MWC256,
    "PCG64DXSM": lcgrand.PCG64DXSM,
    **{family.__name__: family for family in (classic.AnsiC, classic.Java, classic.Ran0, classic.Ran1)},
}
IN_GSL: dict[str, Callable[[int], Any]] = {
    "minstd": classic.MinStd0,
    "lecuyer21": _LECUYER,
    "ran1": classic.Ran1,
    "ran2": classic.Ran2,
}
HOSTS = {"NumPy": np.random.Generator, "lcgrand": lcgrand.Generator}
CALLS: dict[str, Callable[[Any], object]] = {
    "random": lambda g: g.random(N),
    "normal": lambda g: g.normal(size=N),
    "integers": lambda g: g.integers(0, 1000, N),
}


def _call(wrapper: type, engine: Any, method: str) -> Call:
    return partial(CALLS[method], wrapper(engine(1)))


def _randomgen() -> tuple[str, Call]:
    return "randomgen Xoshiro256", _call(np.random.Generator, peers.module("randomgen").Xoshiro256, "random")


def _on_threads(method: str, threads: int) -> Call:
    return partial(getattr(lcgrand.Generator(lcgrand.PCG64(1), threads=threads), method), size=10**7)


def _one_thread(method: str) -> tuple[str, Call]:
    return "one thread", _on_threads(method, 1)


def _two_generators(method: str) -> tuple[str, Call]:
    """Half each, with nothing to join: as much as this machine's second core can give."""
    pool, halves = ThreadPoolExecutor(2), [getattr(lcgrand.default_rng(seed), method) for seed in (1, 2)]
    return "two generators", lambda: list(pool.map(lambda draw: draw(size=10**7 // 2), halves))


def _c_loop(label: str, name: str, dtype: type, file: str = "loops.cpp") -> Peer:
    return lambda: (label, peers.c_loop(file, name, dtype, N))


def textbook_means(ratios: Mapping[str, float]) -> dict[tuple[str, str], float]:
    """The geometric mean for each host and method whose rows have all been run."""
    names = {(h, m): [f"inside {h}/{engine} {m}" for engine in TEXTBOOK] for h, m in product(HOSTS, CALLS)}
    return {key: geometric_mean(map(ratios.__getitem__, each)) for key, each in names.items() if set(each) <= {*ratios}}


def engine_rows() -> Iterator[Row]:
    for host, wrapper in HOSTS.items():
        for (name, engine), method in product(ENGINES.items(), CALLS):
            against = [numpy_peer(CALLS[method])]
            if (wrapper, name, method) == (np.random.Generator, "MWC256", "random"):
                against += [numpy_peer(CALLS[method], "SFC64"), _randomgen]
            yield Row(f"inside {host}/{name} {method}", N, partial(_call, wrapper, engine, method), against)
        for name, engine in IN_GSL.items():
            gsl = _c_loop("GSL", f"fill_{name}", np.float64, "gsl_loops.cpp")
            yield Row(f"GSL/{name} inside {host}", N, partial(_call, wrapper, engine, "random"), [gsl])
    for method in ("random", "uniform", "normal"):
        against = [partial(_one_thread, method), partial(_two_generators, method)]
        yield Row(f"two threads/{method}", 10**7, partial(_on_threads, method, 2), against, same_values=True)
    minstd = _c_loop("C++ std::minstd_rand", "fill_minstd", np.uint64)
    yield Row("classic/MinStd.random_raw", N, lambda: partial(classic.MinStd(1).random_raw, N), [minstd])
    drand48 = _c_loop("C drand48()", "fill_drand48", np.float64)
    yield Row("classic/Drand48.drand48", N, lambda: partial(classic.Drand48(1).drand48, N), [drand48])

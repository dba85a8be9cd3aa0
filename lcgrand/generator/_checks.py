"""The first-use check: a fast path runs beside the installed NumPy, on engines of its own, and must match.

NumPy may change an algorithm in any release, and on some CPUs its compiler fuses multiply-adds.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from lcgrand._core.cpu import backend
from lcgrand.engines import PCG64

Reference = np.random.Generator

N = 600  # enough for every kernel's tables and for some ziggurat misses
F32 = np.float32
BTPE_WITNESS = 77392  # a place in PCG64(1) where a trial for Binomial(1000, 0.1) hangs on BTPE's Stirling terms


def _shuffled(rng: Any, x: Any) -> Any:
    rng.shuffle(x)
    return np.asarray(x)


def _binomials(rng: Any) -> list[Any]:
    # Each of the first two draws comes out differently under one of NumPy's changes.
    rng.bit_generator.advance(BTPE_WITNESS)
    return [
        rng.binomial(1000, 0.1, 1),
        rng.binomial(10**15, 1e-14 / 3, 40),
        *(rng.binomial(n, p, size) for n, p in ((25, 0.2), (12, 0.9), (400, 0.7)) for size in (20, N)),
    ]


PROBES: dict[str, Callable[[Any], list[Any]]] = {
    "random": lambda rng: [rng.random(N), rng.random(N + 1, F32)],
    "uniform": lambda rng: [rng.uniform(-0.3, 1.7, N), rng.uniform([0.1, 0.2], 3.3, (20, 2))],
    "standard_normal": lambda rng: [rng.standard_normal(4 * N), rng.standard_normal(N, F32)],
    "normal": lambda rng: [rng.normal(0.3, 1.7, N), rng.normal([0.1, 0.2], 3.3, (20, 2))],
    "lognormal": lambda rng: [rng.lognormal(0.3, 1.7, N)],
    "standard_exponential": lambda rng: [
        rng.standard_exponential(N, dtype, method) for dtype in (float, F32) for method in ("zig", "inv")
    ],
    "exponential": lambda rng: [rng.exponential(1.7, N)],
    "standard_gamma": lambda rng: [
        rng.standard_gamma(shape, N // 3, dtype) for shape in (0.4, 1, 1.1, 30.3) for dtype in (float, F32)
    ],
    "gamma": lambda rng: [rng.gamma(shape, 1.7, N // 3) for shape in (0.4, 1, 1.1, 30.3)],
    "chisquare": lambda rng: [rng.chisquare(df, N // 3) for df in (1, 2, 2.3, 50)],
    "beta": lambda rng: [rng.beta(a, b, N // 3) for a, b in ((0.06, 0.5), (0.5, 2), (1.1, 6.3))],
    "standard_t": lambda rng: [rng.standard_t(df, N // 3) for df in (1, 2.3, 50)],
    "poisson": lambda rng: [rng.poisson(3.3, 100), rng.poisson(12.3, N), rng.poisson(1e15, 100)],
    "binomial": _binomials,
    "geometric": lambda rng: [rng.geometric(p, size) for p in (1e-3, 0.33, 0.34) for size in (20, N)],
    "integers": lambda rng: [
        *(rng.integers(3, high, 99) for high in (1000, 3 * 2**30, 2**32 + 3, 3 * 2**61)),
        *(rng.integers(1, 100, 99, dtype) for dtype in (np.int8, np.uint16, np.int32)),
        rng.integers(0, 2, 99, bool),
    ],
    "choice": lambda rng: [rng.choice(7, 20), rng.choice(4, N, p=[0.1, 0, 0.6, 0.3])],
    "shuffle": lambda rng: [_shuffled(rng, x) for x in (np.arange(N), np.eye(9), list(range(20)))],
}
EDITIONS = {"binomial": (2, 1, 0)}  # see kernels/numpy_binomial.pxi


def _outcome(name: str, rng: Any) -> Any:
    return [(x.dtype, x.shape, x.tobytes()) for x in PROBES[name](rng)], rng.bit_generator.state


def matching_edition(name: str) -> int:
    """The edition of a fast path that gives the installed NumPy's numbers, or -1."""
    from lcgrand.generator._generator import Generator  # which is built from the paths that this checks

    backend.load_numpy_tables()
    expected = _outcome(name, Reference(PCG64(1)))
    for edition in EDITIONS.get(name, (0,)):
        trial = Generator(PCG64(1))
        trial._context.trial_edition = edition
        if _outcome(name, trial) == expected:
            return edition
    return -1

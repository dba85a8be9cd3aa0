"""An LCG modulo a power of two has bits with short periods. No sampler may let them show."""

import itertools
import math

import numpy as np
import pytest

from lcgrand import LCG, Composite, analysis, samplers

from engine_cases import joined_words
from goodness_of_fit import LEVEL, assert_equally_likely, counts_p_value, p_value
from sampler_cases import ONE_AT_A_TIME, SAMPLERS

ENGINES = {
    "2^31": lambda: LCG(1, a=1103515245, c=12345, m=2**31),
    "2^32": lambda: LCG(1, a=1664525, c=1013904223, m=2**32),
    "2^48": lambda: LCG(1, a=0x5DEECE66D, c=11, m=2**48),
}
N = 100_000


def repeats(x):
    """How many runs of 128 items have occurred before. No sampler here has so little entropy as to give one."""
    x = np.ascontiguousarray(x).ravel()
    hashes = x.view(f"u{x.itemsize}").astype(np.uint64)
    for k in range(7):
        hashes = (hashes ^ hashes >> np.uint64(29)) * np.uint64(0x9E3779B97F4A7C15)
        hashes = hashes[: -(1 << k)] * np.uint64(2 * k + 3) + hashes[1 << k :]
    hashes.sort()
    return np.count_nonzero(hashes[1:] == hashes[:-1])


def numbers_of(orders):
    n = orders.shape[1]
    every = np.array(list(itertools.permutations(range(n))))
    return np.searchsorted(every @ n ** np.arange(n)[::-1], orders @ n ** np.arange(n)[::-1])


@pytest.mark.parametrize("name", SAMPLERS)
def test_every_sampler(name):
    make, target = SAMPLERS[name]
    n = N // 50 if name in ONE_AT_A_TIME else N
    for engine in ENGINES.values():
        x = make(rng=engine()).sample(n)
        assert not repeats(x)
        assert target is None or p_value(lambda k, x=x: x, target, n) > LEVEL


@pytest.mark.parametrize(
    "engine",
    [
        *ENGINES.values(),
        lambda: LCG(1, a=0x5DEECE66D, c=11, m=2**34),
        lambda: Composite(1, parts=[ENGINES["2^32"](), LCG(a=69069, c=1, m=2**30)]),
    ],
)
def test_permutations(engine):
    assert not repeats(samplers.Permutation(10, rng=engine()).sample(150_000))
    assert_equally_likely(numbers_of(samplers.Permutation(6, rng=engine()).sample(300_000)), math.factorial(6))


def test_these_tests_catch_joined_words():
    with joined_words():
        rng = np.random.Generator(ENGINES["2^32"]())
    assert repeats(rng.permuted(np.tile(np.arange(10), (150_000, 1)), axis=1))
    orders = rng.permuted(np.tile(np.arange(6), (300_000, 1)), axis=1)
    assert counts_p_value(np.bincount(numbers_of(orders), minlength=720), np.full(720, 1 / 720)) < LEVEL


@pytest.mark.parametrize(
    ("a", "c", "m", "x0"),
    [(69069, 2, 2**32, 1), (137, 6, 2**12, 0), (133, 0, 2**14, 6), (137, 0, 2**14, 1), (321, 50, 10**5, 7)],
)
def test_the_spectral_test_of_a_stream_in_one_residue_class(a, c, m, x0):
    """Every pair lies on the lines that it reports, and for a small m a search finds none that are further apart."""
    engine = LCG(a=a, c=c, m=m, x0=x0, allow_degenerate=True)
    spectrum, x = analysis.spectral_test(engine), engine.random_raw(200).astype(np.int64)

    def fits(p, q):
        return len(set((p * x[:-1] + q * x[1:]) % m)) == 1

    assert fits(*spectrum.normal[2])
    if m == 2**32:
        assert spectrum.nu_squared[2] == 9700**2 + 31092**2
    else:
        normals = itertools.product(range(-80, 81), range(81))
        assert spectrum.nu_squared[2] == min(p * p + q * q for p, q in normals if (p or q) and fits(p, q))


def test_a_seed_of_m_or_more_is_reduced():
    assert LCG(a=13, c=13, m=16, x0=37, allow_degenerate=True).random_raw(2).tolist() == [14, 3]

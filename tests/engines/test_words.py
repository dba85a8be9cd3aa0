"""What is drawn from words is as uniform as what is drawn from doubles, in fine cells as well as coarse ones."""

import hashlib
import math
import random
from functools import partial

import numpy as np
import pytest
import sympy
from scipy import special, stats

import lcgrand
from lcgrand import LCG, Composite, Shuffled, classic, samplers

from engine_cases import ENGINES, P, joined_words, lcg32, minstd
from goodness_of_fit import LEVEL

N = 1_000_000
minstd0 = partial(LCG, a=16807, m=P)
decimal = partial(LCG, a=3141592621, c=2718281829, m=10**10)


def unevenness(cells, count):
    """The two-sided p-value of a chi-square test on equally likely cells. Bits that repeat can be too even."""
    counts = np.bincount(cells.astype(np.int64), minlength=count)
    p = stats.chi2.sf(counts.var() / counts.mean() * count, count - 1)
    return 2 * min(p, 1 - p)


def tuples(values, base, length):
    return unevenness(values.reshape(-1, length) @ base ** np.arange(length), base**length)


def orders_of_five(rows):
    cells = rows[:, :4] @ 5 ** np.arange(4)
    return unevenness(np.cumsum(np.bincount(cells) > 0)[cells] - 1, 120)


def rare_outcome(engine):
    count = samplers.Discrete([1 - 1e-5, 1e-5], rng=engine).sample(4 * N).sum()
    return 2 * min(stats.poisson.cdf(count, 40), stats.poisson.sf(count - 1, 40))


def normal_cells(x):
    return unevenness(special.ndtr(x) * 10**5, 10**5)


# Each gives a p-value from an engine.
CHECKS = {
    "integers": lambda e: unevenness(np.random.Generator(e).integers(10**5, size=N), 10**5),
    "our integers": lambda e: unevenness(lcgrand.Generator(e).integers(2**17, size=N), 2**17),
    "64-bit integers": lambda e: unevenness(lcgrand.Generator(e).integers(10**15, size=N) // 10**10, 10**5),
    "their low bits": lambda e: unevenness(lcgrand.Generator(e).integers(2**63, size=N) % 2**17, 2**17),
    "randint": lambda e: unevenness(np.random.RandomState(e).randint(10**5, size=N), 10**5),
    "dice in fours": lambda e: tuples(np.random.RandomState(e).randint(6, size=N), 6, 4),
    "top bits of a wide mask": lambda e: tuples(np.random.RandomState(e).randint(2**18, size=N) >> 16, 4, 5),
    "bytes": lambda e: unevenness(np.frombuffer(np.random.Generator(e).bytes(2 * N), np.uint16), 2**16),
    "permuted": lambda e: orders_of_five(np.random.Generator(e).permuted(np.tile(np.arange(5), (N // 4, 1)), axis=1)),
    "Permutation": lambda e: orders_of_five(samplers.Permutation(5, rng=e).sample(N // 4)),
    "normal": lambda e: normal_cells(lcgrand.Generator(e).normal(size=N)),
    "alias": lambda e: unevenness(samplers.Discrete(np.ones(5000), rng=e).sample(N), 5000),
    "rare outcome": rare_outcome,
}

# name: the engine, and a check that it fails with joined words
FLAWED = {
    "16807": (minstd0, "rare outcome"),
    "48271": (minstd, "integers"),
    "40692": (partial(LCG, a=40692, m=2147483399), "64-bit integers"),
    "69069": (lcg32, "dice in fours"),
    "1664525": (partial(LCG, a=1664525, c=1013904223, m=2**32), "permuted"),
    "MSVC": (classic.MSVC, "top bits of a wide mask"),
    "sum of powers": (lambda seed: Composite(seed, parts=[lcg32(), LCG(a=1664525, c=1, m=2**32)]), "Permutation"),
    "sum with a small part": (lambda seed: Composite(seed, parts=[minstd0(), LCG(a=5003, m=10007)]), "alias"),
    "sum on one lattice": (lambda seed: Composite(seed, parts=[minstd0(), LCG(a=16807, m=P - 18)]), "integers"),
    "shuffle in two slots": (lambda seed: Shuffled(seed, source=minstd0(), table_size=2), "our integers"),
}
# RANDU's doubles fail in threes, and Visual Basic's period is shorter than these runs allow.
SOUND = {name: make for name, make in ENGINES.items() if name not in ("RANDU", "VisualBasic")}
SOUND |= {name: make for name, (make, _) in FLAWED.items()} | {"10^10": decimal}


def failures(make, names=CHECKS):
    return [name for name in names if CHECKS[name](make(1)) < LEVEL]


@pytest.mark.parametrize("name", SOUND)
def test_fine_cells(name):
    assert failures(SOUND[name]) == []


@pytest.mark.parametrize("name", FLAWED)
def test_joined_words_would_fail(name):
    make, check = FLAWED[name]
    with joined_words():
        assert failures(make, [check]) == [check]


def test_fine_cells_on_random_constants():
    chooser, checks = random.Random(1), ["our integers", "randint", "dice in fours"]
    for _ in range(40):
        m = chooser.choice([2**31, 2**32, 2**36, 10**10, sympy.nextprime(chooser.randrange(2**30, 2**33))])
        a = int(2 ** chooser.uniform(12, 30)) // 40 * 40 + 21
        if m % 2 and sympy.n_order(a, m) < m // 8:
            continue
        assert (a, m, failures(partial(LCG, a=a, c=1 - m % 2, m=m), checks)) == (a, m, [])


def repeats_in_words(engine, bit, lag):
    """Whether that bit of the 32-bit words is the same after the engine has advanced `lag` steps."""
    first, later = engine.jumped(0), engine.jumped(0).advance(lag)
    return np.array_equal(*(np.random.Generator(e).integers(2**32, size=200) >> bit & 1 for e in (first, later)))


@pytest.mark.parametrize(
    ("make", "bit", "lag"), [(classic.Java, 8, 2**25), (classic.MCNP, 8, 2**23), (decimal, 15, 5**10)]
)
def test_a_bit_of_a_longer_lcgs_joined_words_would_repeat(make, bit, lag):
    assert not repeats_in_words(make(1), bit, lag)
    with joined_words():
        assert repeats_in_words(make(1), bit, lag)


@pytest.mark.parametrize("bits", [24, 31, 32, 48, 63])
def test_no_bit_of_a_mixed_word_repeats_in_under_an_eighth_of_the_period(bits):
    engine = LCG(1, a=0x5851F42D4C957F2D, c=1, m=2**bits)
    assert not any(repeats_in_words(engine, bit, 2**bits // 16) for bit in range(32))


@pytest.mark.parametrize("m", [2**48 - 59, 2**61 - 1, 2**64])
def test_long_words_of_a_small_multiplier_do_not_collide(m):
    def collisions():
        x = np.sort(lcgrand.Generator(LCG(1, a=69069, c=1, m=m)).integers(2**40, size=N))
        return np.count_nonzero(x[1:] == x[:-1])

    most = stats.poisson.isf(LEVEL, N**2 / 2**41)
    assert collisions() <= most
    with joined_words():
        assert collisions() > most


def measured_dispersion(a, m):
    """The greatest variance over mean of a period's joined words, in the cells of any run of bits across a joint."""
    half, x = (m - 1).bit_length() // 2, np.arange(m)
    words = (x << half) // m << half | (a * x % m << half) // m
    columns, greatest = np.bincount(words, minlength=4**half).reshape(2**half, -1), 0
    while columns.shape[1] > 1:
        cells = columns
        while len(cells) > 1:
            greatest = max(greatest, cells.var() / cells.mean())
            cells = cells[: len(cells) // 2] + cells[len(cells) // 2 :]
        columns = columns[:, ::2] + columns[:, 1::2]
    return greatest


def test_the_criterion_agrees_with_counts_over_a_whole_period():
    """It keeps only the leading term of a sum, so it is exact about a flaw and up to half too kind about none."""
    chooser, measured = random.Random(1), {True: [], False: []}
    while min(map(len, measured.values())) < 150:
        m = sympy.nextprime(chooser.randrange(2**15, 2**18))
        if math.gcd(m - 1, math.ceil(32 / ((m - 1).bit_length() // 2))) >= 4:
            continue  # the words would repeat early, whatever the multiplier
        a = chooser.choice([chooser.randrange(2, m), int(2 ** chooser.uniform(4, 13))])
        measured[LCG(1, a=a, m=m, allow_degenerate=True)._recurrence.mixes_words].append(measured_dispersion(a, m))
    assert 3.5 < min(measured[True]) < 6
    assert 4 < max(measured[False]) < 10


def test_the_criterion_never_changes():
    """Seeded streams depend on it."""
    chooser = random.Random(1)

    def lcg():
        bits = chooser.choice([8, 16, 24, 31, 32, 48, 63, 64, 65, 96])
        m = chooser.choice([2**bits, 2**bits - 1, 10 ** (bits * 3 // 10), chooser.getrandbits(bits) + 2])
        a = chooser.getrandbits(chooser.choice([bits // 2, bits])) | 1
        return LCG(1, a=a, c=chooser.getrandbits(1), m=m, allow_degenerate=True)

    engines = [lcg() for _ in range(1000)] + [Composite(1, parts=[lcg(), lcg()]) for _ in range(1000)]
    engines += [Shuffled(1, source=lcg(), table_size=2 ** chooser.getrandbits(3)) for _ in range(500)]
    rules = bytes(engine._recurrence.mixes_words for engine in engines)
    assert hashlib.sha256(rules).hexdigest()[:16] == "6d0620a9749da977"

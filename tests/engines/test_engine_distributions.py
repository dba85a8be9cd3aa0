"""NumPy's own algorithms give the right distributions on narrow engines, whose low bits are poor."""

import numpy as np
import pytest
from scipy import stats

from engine_cases import ENGINES, lcg32
from goodness_of_fit import LEVEL, assert_equally_likely, assert_follows, counts_p_value

N = 20_000  # 80,000 steps or more: small beside even a 32-bit period


@pytest.fixture(params=["LCG-2^31-1", "LCG-2^32", "LCG-2^48", "LCG", "Composite", "Shuffled-minstd", "MWC256"])
def rng(request):
    return np.random.Generator(ENGINES[request.param](1))


def test_normal(rng):
    assert_follows(rng.standard_normal, stats.norm, 5 * N)
    x = rng.standard_normal(N)
    assert max(abs(np.mean(x[lag:] * x[:-lag])) for lag in range(1, 600)) < 5.5 / N**0.5


def test_float32(rng):
    assert_follows(lambda n: rng.random(n, np.float32), stats.uniform, 5 * N)
    assert_follows(lambda n: rng.standard_normal(n, np.float32), stats.norm, 5 * N)


@pytest.mark.parametrize("high", [6, 2**32, 2**40, 2**63])
def test_integers_are_even_in_their_lowest_bits(rng, high):
    low = rng.integers(high, size=(N, 3)) % 2
    assert_equally_likely(low @ [1, 2, 4], 8)


def test_bytes(rng):
    pairs = np.frombuffer(rng.bytes(8 * N), np.uint8).reshape(-1, 8)[:, [0, 4]] % 16
    assert_equally_likely(pairs @ [1, 16], 256)


def test_shuffle(rng):
    rows = rng.permuted(np.tile(np.arange(4), (N, 1)), axis=1)
    assert_equally_likely(np.unique(rows, axis=0, return_inverse=True)[1], 24)


def test_the_raw_state_would_fail():
    cells = lcg32(1).random_raw((N, 3)).astype(int) % 2 @ [1, 2, 4]
    assert counts_p_value(np.bincount(cells, minlength=8), np.full(8, 1 / 8)) < LEVEL

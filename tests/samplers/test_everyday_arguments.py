"""Inputs that people really have: rounded covariances, hand calculations, dicts, SciPy's distributions and float32."""

import pickle
from collections import Counter
from fractions import Fraction
from itertools import accumulate

import numpy as np
import pytest
from scipy import stats

from lcgrand import LCG
from lcgrand import samplers as s

from goodness_of_fit import assert_follows
from reference import Scripted


def counting(m):
    """U = 0, 1/m, 2/m, ..."""
    return LCG(a=1, c=1, m=m, x0=m - 1, allow_degenerate=True)


@pytest.mark.parametrize(("observed", "amplitude"), [(5, 1), (9, 1), (17, 1), (5, 1e8), (5, 1e-8)])
def test_a_gaussian_process_posterior(observed, amplitude):
    x = np.linspace(0, 8, 65)
    prior, seen = amplitude * np.exp(-((x - x[:, None]) ** 2) / 2), slice(None, None, 64 // (observed - 1))
    cov = prior - prior[:, seen] @ np.linalg.solve(prior[seen, seen], prior[seen])
    assert np.linalg.eigvalsh(cov)[0] < 0
    draws = s.MultivariateNormal(np.zeros(65), cov, rng=61).sample(20_000)
    np.testing.assert_allclose(np.cov(draws.T), cov, atol=0.06 * cov.max())
    assert abs(draws[:, seen]).max() < 1e-5 * amplitude**0.5


@pytest.mark.parametrize(("large", "scale"), [(1e12, 1), (0, 1e-20), (1, 1e-6)])
def test_an_indefinite_block_is_not_taken_for_rounding(large, scale):
    with pytest.raises(ValueError, match="semidefinite"):
        s.MultivariateNormal(np.zeros(3), [[large, 0, 0], [0, scale, 2 * scale], [0, 2 * scale, scale]])


@pytest.mark.parametrize("method", ["sequential", "guide"])
@pytest.mark.parametrize(
    ("counts", "divisor"),
    [([2, 4, 3, 1], 1), ([2, 4, 3, 1], 10), ([7, 21, 29, 0, 43], 100), ([1] * 17, 17), ([2, 3, 2, 5, 9], 21)],
)
def test_a_uniform_on_a_step_of_the_cdf_goes_to_the_next_outcome(method, counts, divisor):
    m, sampler = sum(counts), s.Discrete(np.divide(counts, divisor), method=method, rng=counting(sum(counts)))
    assert sampler.sample(m).tolist() == np.repeat(range(len(counts)), counts).tolist()


@pytest.mark.parametrize("p", [Fraction(3, 10), Fraction(1, 2), Fraction(4, 5)])
def test_the_same_for_a_binomial(p):
    steps = list(accumulate([(1 - p) ** 2, 2 * p * (1 - p)]))
    expected = [sum(Fraction(x, 100) >= step for step in steps) for x in range(100)]
    assert s.Binomial(2, float(p), "inversion", rng=counting(100)).sample(100).tolist() == expected


@pytest.mark.parametrize("tenths", range(1, 10))
def test_and_for_a_geometric(tenths):
    steps = [1 - Fraction(10 - tenths, 10) ** k for k in range(70)]
    expected = np.searchsorted([int(-(-1000 * step // 1)) for step in steps], range(1000), "right")
    assert np.array_equal(s.Geometric(tenths / 10, rng=counting(1000)).sample(1000), expected)


@pytest.mark.parametrize(("n", "m"), [(6, 17), (100, 100), (49, 49), (30, 1000)])
def test_discrete_uniform_by_inversion_is_floor_of_n_u(n, m):
    sampler = s.DiscreteUniform(1, n + 1, method="inversion", rng=counting(m))
    assert sampler.sample(m).tolist() == [1 + n * x // m for x in range(m)]


@pytest.mark.parametrize("keys", [["a", "bc"], [(1, 2), (3, 4)], [None, 2], [1, "1"], [2**70 + 1, 0.5], [b"a\0", b"b"]])
def test_a_counter_gives_its_keys(keys):
    sampler = s.Discrete(Counter([keys[0], *keys, keys[0]]), rng=1)
    expected = [keys[i] for i in s.Discrete([3, 1], rng=1).sample(30)]
    assert pickle.loads(pickle.dumps(sampler)).sample(30).tolist() == sampler.sample(30).tolist() == expected


def test_scipys_counts_stay_integers_in_a_mixture():
    assert s.Mixture([stats.poisson(3), s.Poisson(9)], [1, 1]).sample(3).dtype == np.int64
    assert s.Mixture([stats.poisson(3, 0.5)], [1]).sample() % 1 == 0.5


def test_scipys_distributions_in_a_compound():
    assert_follows(s.Mixture.compound(stats.gamma(2), s.Poisson, rng=62).sample, stats.nbinom(2, 0.5), 2000)


@pytest.mark.parametrize(
    ("make", "low", "high"),
    [
        (s.Uniform, 0, 1 - 2**-24),
        (lambda rng: s.Uniform(0.7, 0.8, rng=rng), 0.7, 0.8),
        (lambda rng: s.Triangular(0.7, 0.7, 0.8, rng=rng), 0.7, 0.8),
        (lambda rng: s.Density.from_histogram([1], [0.7, 0.8], rng=rng), 0.7, 0.8),
        (lambda rng: s.TruncatedNormal([0.7, 0.7], 0.8, -1e9, rng=rng), 0.7, 0.8),
    ],
)
def test_rounding_to_float32_does_not_leave_the_range(make, low, high):
    x = make(rng=Scripted([0, 2**64 - 1])).sample(out=np.empty(2, np.float32)).astype(float)
    assert low <= x.min() <= x.max() <= high


def test_float32_over_several_batches():
    out = s.Normal(rng=1).sample(out=np.empty(150_000, np.float32))
    assert np.array_equal(out, s.Normal(rng=1).sample(150_000).astype(np.float32))
    with pytest.raises(ValueError, match="no float32 lies within"):
        s.Uniform(1 + 1e-12, 1 + 2e-12).sample(out=out)

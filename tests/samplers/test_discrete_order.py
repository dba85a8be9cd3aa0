"""Order statistics of discrete samplers, and the empty sorted sample."""

import pickle

import numpy as np
import pytest
from scipy import stats

from lcgrand import MWC256
from lcgrand import samplers as s

PARENTS = [
    s.Poisson(4),
    s.Binomial(9, 0.3),
    s.Geometric(0.2),
    s.DiscreteUniform(9, -9, -2),
    s.Discrete([1, 0, 5, 2], np.array([7, 8, -1, 3], np.int8)),
    s.Truncated(s.Poisson(3), 1),
    s.Mixture([s.Poisson(1), s.Poisson(9)], [1, 1]),
]


@pytest.mark.parametrize("parent", PARENTS, ids=repr)
def test_they_match_sorted_draws_of_the_parent(parent):
    expected = np.sort(parent.rvs((4000, 5), random_state=1))
    for drawn in (s.SortedSample(5, parent, rng=2), s.OrderStatistic(5, [1, 2, 3, 4, 5], parent, rng=3)):
        x = drawn.sample(4000)
        assert x.dtype == expected.dtype
        assert np.all(x[:, 1:] >= x[:, :-1])
        assert stats.ks_2samp(x, expected, method="asymp").pvalue.min() > 1e-4


def test_the_best_of_twenty_dice():
    best = s.OrderStatistic(20, 20, s.DiscreteUniform(1, 21), rng=1)
    assert type(best.sample()) is int
    assert best.sample(10**6).mean() == pytest.approx(19.4655, abs=0.004)
    assert best.ppf([0, 0.35, 0.36, 1]).tolist() == [1, 19, 20, 20]  # (19 / 20)**20 is 0.3585


def test_extreme_ranks_are_right_or_refused():
    n = 10**18
    assert s.OrderStatistic(n, [1, n], s.DiscreteUniform(1, 7), rng=1).sample().tolist() == [1, 6]
    least = s.OrderStatistic(n, 1, s.Poisson(100), rng=1).sample(2000)
    assert np.mean(least > 24) == pytest.approx(np.exp(-n * stats.poisson.cdf(24, 100)), abs=0.05)
    with pytest.raises(ValueError, match="cannot resolve a tail"):
        s.OrderStatistic(n, n, s.Poisson(3))
    with pytest.raises(ValueError, match=r"below 2\*\*53"):
        s.SortedSample(3, s.DiscreteUniform(0, 2**62))


@pytest.mark.parametrize(("dist", "dtype"), [(None, np.float64), (s.Normal(), np.float64), (s.Poisson(3), np.int64)])
def test_an_empty_sample_draws_nothing(dist, dtype):
    sampler = pickle.loads(pickle.dumps(s.SortedSample(0, dist, rng=1)))
    assert (sampler.sample().shape, sampler.sample(3).shape, sampler.sample().dtype) == ((0,), (3, 0), dtype)
    assert sampler.bit_generator.state == MWC256(1).state

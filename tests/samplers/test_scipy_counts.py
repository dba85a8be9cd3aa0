"""The cdf of a SciPy distribution of counts is a step function here, whatever SciPy gives between the integers."""

import numpy as np
import pytest
from scipy import stats

from lcgrand.samplers import Inversion, Mixture, OrderStatistic, Poisson, Truncated

import goodness_of_fit as fit

K = np.arange(-200, 3000)
U = np.arange(0.0137, 1, 0.02)
# name: (the distribution, its values, their probabilities)
COUNTS = {
    "hypergeom": (stats.hypergeom(20, 7, 12), K, stats.hypergeom.pmf(K, 20, 7, 12)),
    "yulesimon": (stats.yulesimon(4), K, stats.yulesimon.pmf(K, 4)),
    "logser": (stats.logser(0.8), K, stats.logser.pmf(K, 0.8)),
    "whole loc": (stats.poisson(103, loc=-100), K - 100, stats.poisson.pmf(K, 103)),
    "fractional loc": (stats.hypergeom(20, 7, 12, loc=0.1), K + 0.1, stats.hypergeom.pmf(K, 20, 7, 12)),
    "table": (stats.rv_discrete(values=([101, 103], [0.3, 0.7]))(loc=-100), np.array([1, 3]), np.array([0.3, 0.7])),
}
if hasattr(stats, "Binomial"):
    COUNTS["Binomial"] = stats.Binomial(n=10, p=0.3), K, stats.binom.pmf(K, 10, 0.3)
each_count = pytest.mark.parametrize(("dist", "values", "p"), COUNTS.values(), ids=COUNTS)


def with_poisson(values, p):
    """The exact distribution of an even mixture with Poisson(4), from the probabilities alone."""
    return fit.finite(np.r_[values, K], np.r_[p, stats.poisson.pmf(K, 4)])


@each_count
def test_quantiles_of_a_mixture(dist, values, p):
    assert Mixture([dist, Poisson(4)], [1, 1]).ppf(U).tolist() == with_poisson(values, p).ppf(U).tolist()


@each_count
def test_inversion_of_its_cdf(dist, values, p):
    kept = values <= 30
    assert Inversion.from_cdf(dist.cdf, (-200, 30)).ppf(U).tolist() == fit.finite(values[kept], p[kept]).ppf(U).tolist()


def test_order_statistics_of_a_mixture():
    dist, values, p = COUNTS["hypergeom"]
    parent = with_poisson(values, p)
    median = fit.FromCdf(lambda x: stats.binom.sf(2, 5, parent.cdf(x).clip(max=1)), K)
    fit.assert_follows(OrderStatistic(5, 3, Mixture([dist, Poisson(4)], [1, 1]).ppf, rng=1).sample, median, 2000)


def test_a_long_truncation_with_a_fractional_loc():
    part = Truncated(stats.geom(0.2, loc=0.1), 2, None)
    exact = with_poisson(K + 0.1, stats.geom.pmf(K - 1, 0.2))
    assert Mixture([part, Poisson(4)], [1, 1]).ppf(U).tolist() == exact.ppf(U).tolist()

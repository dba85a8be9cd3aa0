"""Truncated, for each kind of distribution, against what is known of its tails."""

import numpy as np
import pytest
from scipy import special, stats

from lcgrand import samplers as s

import goodness_of_fit as fit
from goodness_of_fit import LEVEL, assert_follows, p_value
from sampler_cases import INF, bell, cut_counts

N = 50_000


def above(log_sf, low, width):
    return fit.FromCdf(lambda x: -np.expm1(log_sf(x) - log_sf(low)), low + width * np.linspace(0, 1, 2000)[1:])


def log_sf_of_two_normals(x):
    return np.logaddexp(special.log_ndtr(-x), np.log(3) + special.log_ndtr((-0.52 - x) / 1.01))


CASES = {
    "gamma": (s.Gamma(2), 1000, INF, above(lambda x: np.log1p(x) - x, 1000, 9)),
    "gamma's pole": (s.Gamma(0.1), None, 1e-100, stats.powerlaw(0.1, 0, 1e-100)),
    "beta's top": (s.Beta(1, 3), 1 - 1e-9, 2, stats.beta(1, 3, 1 - 1e-9, 1e-9)),
    "a pole at 1": (s.Beta(1, 0.3), 0.9, 1, stats.beta(1, 0.3, 0.9, 0.1)),
    "student": (s.StudentT(3), 1e50, None, stats.pareto(3, 0, 1e50)),
    "lognormal": (s.LogNormal(), 1e30, None, above(lambda x: special.log_ndtr(-np.log(x)), 1e30, 1e29)),
    "uniform": (s.Uniform(), 0.25, 9, stats.uniform(0.25, 0.75)),
    "scipy's lower tail": (stats.norm(), -INF, -100, stats.truncnorm(-INF, -100)),
    "twice": (s.Truncated(s.Exponential(), 5), 1, 7, stats.truncexpon(2, 5)),
    "a truncated normal": (s.TruncatedNormal(0, 3), 1, 9, stats.truncnorm(1, 3)),
    "no zeros": (s.Poisson(3), 1, None, cut_counts(stats.poisson(3), 1, 40)),
    "two counts": (stats.poisson(100), 40, 41, cut_counts(stats.poisson(100), 40, 41)),
    "between counts": (s.Poisson(100), 39.5, 41.5, cut_counts(stats.poisson(100), 40, 41)),
    "many counts": (s.Poisson(1e6), 1.01e6, INF, cut_counts(stats.poisson(1e6), 1_010_000, 1_012_000)),
    "geometric": (s.Geometric(0.5), 10**6, None, stats.geom(0.5, 10**6 - 1)),
    "far counts": (stats.geom(0.5, 10**15), 10**15 + 3, None, stats.geom(0.5, 10**15 + 2)),
    "negative counts": (stats.dlaplace(0.5), None, -30, cut_counts(stats.dlaplace(0.5), -99, -30)),
    "shifted counts": (stats.geom(0.5, 0.5), 3, None, stats.geom(0.5, 2.5)),
    "a heavy tail": (stats.yulesimon(3), 100, None, cut_counts(stats.yulesimon(3), 100, 10**5)),
    "huge counts": (s.Poisson(1e18), 10**18, None, stats.halfnorm(1e18, 1e9)),
    "listed": (stats.rv_discrete(values=([1, 5, 10**7], [0.2, 0.3, 0.5])), 2, None, fit.finite([5, 10**7], [3, 5])),
    "a table": (s.Discrete([1, 2, 3], [2.5, 0.5, 1.5]), 1.5, 2.5, fit.finite([2.5, 1.5], [1, 3])),
    "a range": (s.DiscreteUniform(99, 0, -2), 10, 15, fit.finite([11, 13, 15], [1, 1, 1])),
    "a density": (s.Density(bell, (-INF, INF)), 20, None, stats.truncnorm(20, INF)),
    "a logpdf": (s.Density.from_logpdf(np.negative, (0, INF)), 5000, None, stats.expon(5000)),
    "a histogram": (
        s.Density.from_histogram([2, 9], [0, 1, 10]),
        0.5,
        4,
        fit.mixture([stats.uniform(0.5, 0.5), stats.uniform(1, 3)], [1, 3]),
    ),
    "a rejection": (s.Rejection(bell, s.Cauchy()), 20, None, stats.truncnorm(20, INF)),
    "a quantile": (s.Inversion(special.ndtri), None, -20, stats.truncnorm(-INF, -20)),
    "a maximum": (s.OrderStatistic(10, 10, s.Normal()), 30, None, stats.truncnorm(30, INF)),
    "a mixture": (
        s.Mixture([s.Normal(), s.Normal(-0.52, 1.01), s.Uniform()], [1, 3, 9]),
        50,
        None,
        above(log_sf_of_two_normals, 50, 0.2),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_distribution(name):
    dist, low, high, target = CASES[name]
    sampler = s.Truncated(dist, low, high, rng=51)
    assert_follows(sampler.sample, target, N)
    x = sampler.sample(1000)
    assert (low is None or x.min() >= low) and (high is None or x.max() <= high)


def test_the_check_catches_an_end_that_is_left_out():
    assert p_value(s.Truncated(s.Poisson(1e6), 1.01e6 + 1, rng=51).sample, CASES["many counts"][-1], N) < LEVEL


@pytest.mark.parametrize(
    ("part", "mass"),
    [
        (s.Gamma(3), stats.gamma(3).cdf(4) - stats.gamma(3).cdf(2)),
        (stats.poisson(3), stats.poisson(3).pmf([2, 3, 4]).sum()),
        (s.TruncatedNormal(0, INF, 0, 2), 2 * (special.ndtr(2) - special.ndtr(1))),
        (s.DiscreteUniform(0, 10), 0.3),
        (s.Discrete({1: 1, 3: 3}), 0.75),
        (s.Density(lambda x: x, (0, 5)), 12 / 25),
        (s.Rejection(lambda x: x, s.Uniform(0, 5)), 12 / 25),
        (s.Density.from_histogram([1, 1], [0, 3, 5]), 1 / 6 + 1 / 4),
        (s.Inversion(lambda u: 5 * u), 0.4),
        (s.OrderStatistic(3, 2, s.Uniform(0, 5)), stats.beta(2, 2).cdf(0.8) - stats.beta(2, 2).cdf(0.4)),
        (s.BootstrapOrderStatistic([1, 3, 5], 2), 13 / 27),
        (s.Truncated(s.Uniform(0, 9), 3, 7), 0.25),
        (s.Mixture([s.Uniform(0, 4), s.Uniform(8, 9)], [1, 1]), 0.25),
    ],
    ids=lambda value: type(value).__name__,
)
def test_a_component_is_weighted_by_its_mass_inside(part, mass):
    sampler = s.Truncated(s.Mixture([part, s.Discrete({2.125: 1})], [1, 1]), 2, 4, rng=52)
    assert sampler._part._chooser._probabilities[0] == pytest.approx(mass / (1 + mass), rel=1e-7)


def test_counts_stay_integers_to_the_last_digit():
    assert s.Truncated(stats.poisson(3), 1).sample(2).dtype == np.int64
    x = s.Truncated(s.DiscreteUniform(0, 2**63), 2**62 + 1, 2**62 + 2, rng=1).sample(50)
    assert set(x.tolist()) == {2**62 + 1, 2**62 + 2}
    assert s.Truncated(s.Binomial(9, 0.5), 9, 9).sample() == 9

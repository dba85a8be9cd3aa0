"""Rejection from a discrete proposal, and a density from a table of points."""

import math
import warnings

import numpy as np
import pytest
from scipy import integrate, stats

from lcgrand import MWC256, Supplied, analysis
from lcgrand import samplers as s

import goodness_of_fit as fit
from engine_cases import minstd

ROSS = [0.11, 0.12, 0.09, 0.08, 0.12, 0.10, 0.09, 0.09, 0.10, 0.10]


def test_a_hand_calculation():
    """The first trial proposes 4 and is rejected, as 0.7 > 0.08 / 0.12. The second proposes 2, and is accepted."""
    engine = Supplied([0.35, 0.7, 0.15, 0.99])
    sampler = s.Rejection(lambda k: ROSS[k - 1], s.DiscreteUniform(1, 11, method="inversion"), rng=engine)
    assert (sampler.bound, sampler.acceptance_rate) == pytest.approx((1.2, 1 / 1.2))
    assert (sampler.sample(), sampler.trials, engine.used) == (2, 2, 4)


def poisson_by_hand(k):
    return math.exp(-3) * 3**k / math.factorial(k)


@pytest.mark.parametrize("engine", [MWC256, minstd])
@pytest.mark.parametrize(
    ("pmf", "proposal", "target"),
    [
        (lambda k: ROSS[k], stats.randint(0, 10), fit.finite(range(10), ROSS)),
        (lambda k: np.array(ROSS)[k], s.Binomial(9, 0.5), fit.finite(range(10), ROSS)),
        ({-4: 1, 7: 3}.__getitem__, s.Discrete({-4: 1, 7: 1}), fit.finite([-4, 7], [1, 3])),
        (lambda k: k**30, s.DiscreteUniform(10, 101, 10), fit.finite(range(10, 101, 10), np.arange(1.0, 11) ** 30)),
        (poisson_by_hand, s.NegativeBinomial(1, 0.25), stats.poisson(3)),
        (stats.skellam(2, 5).pmf, stats.dlaplace(0.3), stats.skellam(2, 5)),
        (stats.binom(40, 0.3).pmf, s.Mixture([s.Poisson(12), s.Geometric(0.1)], [9, 1]), stats.binom(40, 0.3)),
    ],
)
def test_the_law_and_the_least_bound(pmf, proposal, target, engine):
    sampler = s.Rejection(pmf, proposal, rng=engine(1))
    assert sampler.sample(2).dtype == np.int64
    fit.assert_follows(sampler.sample, target, 20_000)
    assert sampler.ppf([0.3, 0.995]).tolist() == target.ppf([0.3, 0.995]).tolist()
    with pytest.raises(ValueError, match="too low"):
        s.Rejection(pmf, proposal, 0.99 * sampler.bound)


def test_a_support_too_large_to_examine_needs_only_a_bound():
    sampler = s.Rejection(lambda k: k / 10**12, s.DiscreteUniform(0, 10**12), 10**12, rng=1)
    fit.assert_follows(sampler.sample, stats.triang(1, 0, 1e12), 20_000)


def test_mass_that_the_proposal_cannot_reach():
    with pytest.warns(UserWarning, match="about 5% of pdf's mass lies outside"):
        s.Rejection(stats.poisson(3).pmf, s.Geometric(0.25))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        s.Rejection(lambda k: k, s.DiscreteUniform(1, 7))


def test_it_is_a_sampler_of_integers_like_any_other():
    sampler = s.Rejection(lambda k: k, s.DiscreteUniform(1, 7))
    fit.assert_follows(s.Truncated(sampler, 2, 4, rng=1).sample, fit.finite([2, 3, 4], [2, 3, 4]), 20_000)
    assert s.OrderStatistic(1000, 1, sampler, rng=1).sample() == 1
    assert analysis.plot_envelope(sampler).lines[-1].get_xdata().tolist() == [1, 2, 3, 4, 5, 6]


TABLES = {
    "a ramp": ([0, 1], [0, 5]),
    "a narrow line": ([0, 1e7 - 50, 1e7, 1e7 + 50, 2e7], [1, 1, 4e5, 1, 1]),
    "steps and a gap": ([3, 2, 2, 1, 1, 1, 0, 0], [1, 4, 0, 0, 9, 2, 2, 7]),
    "extreme units": ([-1e300, 0, 1e300], [1e300, 0, 3e300]),
}


def exact_cdf(x, y):
    x, y = (np.array(each, float)[:: 1 if x[0] < x[-1] else -1] for each in (x, y))
    unit = np.ptp(x)
    x, y = x / unit, y / y.max()
    below = integrate.cumulative_trapezoid(y, x, initial=0)

    def cdf(points):
        t = np.asarray(points) / unit
        i = np.searchsorted(x, t, "right") - 1
        return (below[i] + (t - x[i]) * (y[i] + np.interp(t, x, y)) / 2) / below[-1]

    return cdf


@pytest.mark.parametrize("name", TABLES)
def test_a_table_is_inverted_exactly(name):
    sampler, cdf = s.Density.from_table(*TABLES[name], rng=1), exact_cdf(*TABLES[name])
    u = s.Uniform(rng=1).sample(20_000)
    np.testing.assert_allclose(cdf(sampler.sample(20_000)), u, atol=1e-10, rtol=0)
    np.testing.assert_allclose(cdf(sampler.ppf(u)), u, atol=1e-10, rtol=0)
    np.testing.assert_allclose(cdf(s.Inversion(sampler, "table", rng=1).sample(20_000)), u, atol=1.1e-10, rtol=0)


def test_a_tables_integral_and_truncation():
    steps = s.Density.from_table(*TABLES["steps and a gap"])
    assert steps.integral == pytest.approx(4.5)
    assert s.Truncated(steps, 0.5, 2).ppf([0.5]) == pytest.approx(0.75)
    with pytest.raises(ValueError, match="no mass"):
        s.Truncated(steps, 1, 2)
    halves = s.Truncated(s.Mixture([steps, s.Uniform(-1, 0)], [1, 1]), None, 1, rng=1).sample(20_000)
    assert stats.binomtest(int(np.sum(halves > 0)), 20_000, 2 / 6.5).pvalue > fit.LEVEL


def test_a_million_points():
    x = np.geomspace(1, 30, 10**6)
    fit.assert_follows(s.Density.from_table(x, stats.gamma.pdf(x - 1, 2), rng=1).sample, stats.gamma(2, 1), 10**5)


@pytest.mark.parametrize(
    ("pmf", "proposal", "percent"),
    [
        (poisson_by_hand, s.Geometric(0.3), 5),
        (stats.binom(4, 0.5).pmf, s.Discrete([1, 1, 0, 1, 1]), 37),
        (stats.binom(4, 0.5).pmf, s.DiscreteUniform(0, 5, 2), 50),
    ],
)
def test_mass_in_a_gap_or_at_a_count_of_zero(pmf, proposal, percent):
    with pytest.warns(UserWarning, match=f"about ({percent}|{percent + 1})% of pdf's mass lies outside"):
        s.Rejection(pmf, proposal)


def test_a_table_is_not_read_beyond_its_ends_for_mass():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        s.Rejection(lambda k: ROSS[k - 1], s.DiscreteUniform(1, 11))
        s.Rejection({-4: 1, 7: 3}.__getitem__, s.Discrete({-4: 1, 7: 1}))


@pytest.mark.parametrize(
    ("pmf", "proposal", "bound"),
    [
        (lambda k: 1 if k <= 3 or 600 <= k <= 601 else 0, s.Geometric(0.005), 1 / stats.geom.pmf(601, 0.005)),
        (lambda k: 1 if 400 <= k <= 410 else 0, s.Geometric(0.01), 1 / stats.geom.pmf(410, 0.01)),
        (lambda k: k + 1, s.Discrete([1, 1], [0, 10**7]), 2 * (10**7 + 1)),
        (math.sqrt, s.DiscreteUniform(0, 10**5), math.sqrt(10**5 - 1) * 10**5),
        (stats.poisson(3).pmf, stats.zipf(2, -1), None),
    ],
)
def test_the_bound_for_scattered_mass_and_heavy_tails(pmf, proposal, bound):
    k = np.arange(50)
    assert s.Rejection(pmf, proposal).bound == pytest.approx(bound or max(pmf(k) / proposal.pmf(k)))

"""Where a distribution ends: the arithmetic's edges are refused, and the distribution's own are kept."""

import numpy as np
import pytest
from numpy import exp, log
from scipy import special, stats

from lcgrand import LCG
from lcgrand import samplers as s

INF, NORM = np.inf, stats.norm
from_logpdf = s.Density.from_logpdf


@pytest.mark.parametrize(
    "make",
    [
        lambda: s.Density(lambda x: exp(x * log(165) - 165) / special.gamma(x + 1), (0, INF)),
        lambda: s.Density(lambda x: exp(x * log(165) - 165) / special.factorial(x), (0, INF)),
        lambda: from_logpdf(lambda x: x / 2 * log(165) - log(special.gamma(x / 2)), (1, INF)),
        lambda: s.Density(lambda x: exp(38 * x - 800) * NORM.sf(x), (20, 39)),
        lambda: from_logpdf(lambda x: 38 * x + log(NORM.pdf(x)), (0, INF)),
        *(lambda n=n: from_logpdf(lambda p: log(p**n * (1 - p) ** n), (0, 1)) for n in (533, 535, 536, 537)),
        lambda: s.Density(lambda p: p**536 * (1 - p) ** 536 * 1e300, (0, 1)),
        lambda: s.Truncated(stats.laplace(), 743, None),
        lambda: s.Truncated(stats.dlaplace(1), 744, None),
        lambda: s.Truncated(stats.planck(1), 743, None),
        lambda: s.Truncated(stats.logser(0.5), 1060, None),
        lambda: s.Truncated(stats.kstwobign(), 19.3, None),
    ],
)
def test_an_edge_that_only_the_arithmetic_has_is_refused(make):
    with pytest.raises(ValueError, match=r"overflows|underflows"):
        make()


@pytest.mark.parametrize("domain", [(37.6, INF), (37.67, INF), (-INF, -37.6)])
def test_a_cdf_that_is_flushed_to_zero_is_refused(domain):
    with pytest.raises(ValueError, match="more than rounding"):
        s.Inversion.from_cdf(NORM.cdf, domain)


@pytest.mark.parametrize(
    ("pdf", "domain"),
    [
        (lambda x: np.round(NORM.pdf(x), 3), (-10, 10)),
        (lambda x: np.round(10 * exp(-x)), (0, 10)),
        (lambda x: np.floor(exp(x)), (-1, 3)),
        (lambda x: (NORM.pdf(x) + NORM.pdf(x - 50)) * (x < 1), (-9, 9)),
    ],
)
def test_steps_and_edges_that_are_meant_are_kept(pdf, domain):
    x = np.linspace(*domain, 10**6)
    draws = s.Density(pdf, domain, rng=1).sample(50_000)
    assert stats.kstest(draws, lambda t: np.interp(t, x, np.cumsum(pdf(x)) / pdf(x).sum())).pvalue > 1e-4


def test_a_steep_but_bounded_ratio_is_no_pole():
    assert s.Rejection(lambda x: 1 - (1 - x) ** 0.01, s.Uniform(), rng=1).bound <= 1 + 1e-6


@pytest.mark.parametrize(
    ("target", "low", "high", "counts"),
    [
        (stats.binom(5, 0.5, loc=0.1), 0, 9, range(6)),
        (stats.binom(5, 0.5, 0.1), 1.1, 4.1, range(1, 5)),
        (stats.poisson(3, loc=0.1), None, None, range(40)),
        (stats.zipf(1.01), 1, 100, range(1, 101)),
    ],
)
def test_truncation_keeps_every_count(target, low, high, counts):
    whole = target.dist(*target.args[: target.dist.numargs])
    draws = s.Truncated(target, low, high, rng=2).sample(50_000)
    values = np.array(counts) + (target.support()[0] - whole.support()[0] if target.support()[0] % 1 else 0)
    seen, p = (draws[:, None] == values).sum(axis=0), whole.pmf(counts) / whole.pmf(counts).sum()
    assert seen.sum() == len(draws)
    assert np.all(abs(seen - p * len(draws)) <= 5 * np.sqrt(p * len(draws)) + 2)


def test_truncation_loses_no_narrow_part():
    target = stats.rv_histogram(([1, 0, 1, 0, 5], [0, 1, 500, 500.1, 900, 901]), density=False)()
    draws = s.Truncated(target, 0, 1000, rng=3).sample(50_000)
    assert np.mean(abs(draws - 500) < 1) == pytest.approx(1 / 7, abs=0.008)


def test_a_count_beyond_an_int64_is_an_error():
    with pytest.raises(ValueError, match=r"components\[0\].*int64"):
        s.Mixture([stats.geom(1e-19)], [1], rng=1).sample(100)


@pytest.mark.parametrize("counts", [[29, 71], [10, 20, 30, 40], [7, 21, 29, 0, 43, 0], [1] * 100])
@pytest.mark.parametrize("divisor", [1, 100])
def test_a_categorical_uniform_on_a_step_goes_to_the_next_outcome(counts, divisor):
    engine = LCG(a=1, c=1, m=100, x0=99, allow_degenerate=True)
    draws = s.Categorical(np.divide(counts, divisor), rng=engine).sample(100)
    assert draws.tolist() == np.repeat(range(len(counts)), counts).tolist()


def test_a_posterior_that_is_little_more_than_rounding_is_accepted():
    def kernel(a, b):
        return exp(-((a[:, None] - b) ** 2) / 2)

    seen, x = np.linspace(0, 1, 8), np.linspace(0, 1, 50)
    cov = kernel(x, x) - kernel(x, seen) @ np.linalg.solve(kernel(seen, seen), kernel(seen, x))
    draws = s.MultivariateNormal(np.zeros(50), cov, rng=4).sample(20_000)
    np.testing.assert_allclose(np.cov(draws.T), cov, atol=0.06 * cov.max())

"""Every sampler against SciPy's distributions or an exact formula, at ordinary and extreme parameters."""

import itertools
import math

import numpy as np
import pytest
from scipy import integrate, special, stats

from lcgrand import classic
from lcgrand.samplers import (
    Beta,
    Binomial,
    BootstrapOrderStatistic,
    ChiSquare,
    Density,
    Discrete,
    DiscreteUniform,
    Exponential,
    F,
    Gamma,
    Geometric,
    Inversion,
    LogNormal,
    Mixture,
    Multinomial,
    MultivariateNormal,
    NegativeBinomial,
    Normal,
    OrderStatistic,
    Pareto,
    Permutation,
    Poisson,
    Rejection,
    SortedSample,
    StudentT,
    Triangular,
    TruncatedNormal,
    Uniform,
)

import goodness_of_fit as fit
from goodness_of_fit import DRAWS, LEVEL, assert_equally_likely, assert_follows, counts_p_value, p_value
from sampler_cases import DATA, INF, ONE_AT_A_TIME, SAMPLERS, bell, bootstrap_law, order_distribution

N = 200_000


@pytest.mark.parametrize("name", [name for name, (_, target) in SAMPLERS.items() if target is not None])
def test_distribution(name):
    make, target = SAMPLERS[name]
    assert_follows(make(rng=11).sample, target, DRAWS // 50 if name in ONE_AT_A_TIME else DRAWS)


@pytest.mark.parametrize(
    ("wrong", "target"),
    [
        (Normal(0, 1.01, rng=1).sample, stats.norm),
        (Normal(method="clt", rng=1).sample, stats.norm),
        (TruncatedNormal(-3.85, 3.85, rng=1).sample, stats.norm),  # a ziggurat with no tail
        (Gamma(2.52, rng=1).sample, stats.gamma(2.5)),
        (lambda n: Poisson(100, rng=n).sample(n).clip(70, 130), stats.poisson(100)),
        (lambda n: Poisson(2000, rng=n).sample(n) + 1, stats.poisson(2000)),
        (BootstrapOrderStatistic(DATA, 949, rng=1).sample, bootstrap_law(1000, 950)),
        (lambda n: DiscreteUniform(0, 2**15, rng=n).sample(n) % 1000, stats.randint(0, 1000)),
    ],
)
def test_the_distribution_test_catches_a_subtly_wrong_sampler(wrong, target):
    assert p_value(wrong, target, 10**6) < LEVEL


def gaussian(mean, variance):
    return stats.norm(mean, math.sqrt(variance))


def by_quadrature(pdf, low, high):
    x = np.linspace(low, high, 200_001)
    cdf = integrate.cumulative_trapezoid(pdf(x), x, initial=0)
    return fit.FromCdf(lambda t: np.interp(t, x, cdf / cdf[-1]), x)


EXTREMES = [
    (Gamma(1), stats.expon),
    (Gamma(1e13), gaussian(1e13, 1e13)),
    (Gamma(1e24), gaussian(1e24, 1e24)),
    (Gamma(0.02), stats.gamma(0.02)),
    (Gamma(900, method="sum"), stats.gamma(900)),
    (ChiSquare(1), stats.chi2(1)),
    (Beta(1, 1), stats.uniform),
    (Beta(0.02, 3), stats.beta(0.02, 3)),
    (Beta(2, 1e15), stats.gamma(2, 0, 1e-15)),
    (StudentT(1e15), stats.norm),
    (StudentT(2), stats.t(2)),
    (F(1e15, 4), stats.invgamma(2, 0, 2)),
    (F(0.1, 0.3), stats.betaprime(0.05, 0.15, 0, 3)),  # older SciPy's F loses this tail
    (Pareto(0.05), stats.pareto(0.05)),
    (Pareto(1e6), stats.pareto(1e6)),
    (LogNormal(0, 100), stats.lognorm(100)),
    (Triangular(0, 0, 1), stats.triang(0)),
    (Triangular(0, 1, 1), stats.triang(1)),
    (Exponential(1e-300), stats.expon(0, 1e-300)),
    (Normal(0, 1e300), stats.norm(0, 1e300)),
    *(
        (TruncatedNormal(a, b), stats.truncnorm(a, b))
        for a, b in [
            (40, INF),
            (-INF, -40),
            (-INF, INF),
            (0, INF),
            (0.39, 1.5),
            (0.4, INF),
            (8, 8.1),
            (-3, -2.9),
            (-0.01, 1.48),
            (-1.5, 0.01),
            (-INF, 0.5),
            (-2, -0.1),
        ]
    ),
    (TruncatedNormal(0, INF, -1e8), stats.expon(0, 1e-8)),
    (TruncatedNormal(1e-9, 2e-9, 5), stats.uniform(1e-9, 1e-9)),
    (
        Density(lambda x: abs(x - 0.3) ** -0.5, (0, 1)),
        fit.FromCdf(
            lambda x: (0.3**0.5 + np.sign(x - 0.3) * abs(x - 0.3) ** 0.5) / (0.3**0.5 + 0.7**0.5),
            np.linspace(0.001, 0.999, 999),
        ),
    ),
    (
        Density(lambda x: abs(x) ** -0.5, (-1, 1)),
        fit.FromCdf(lambda x: (1 + np.sign(x) * abs(x) ** 0.5) / 2, np.linspace(-0.999, 0.999, 999)),
    ),
    (Density(stats.arcsine.pdf, (-1, 2)), stats.arcsine),
    (Density(lambda x: (np.sin(x) / x) ** 2, (-10, 10)), by_quadrature(lambda x: np.sinc(x / np.pi) ** 2, -10, 10)),
    (
        Rejection(lambda x: (np.sin(x) / x) ** 2, Uniform(-10, 10)),
        by_quadrature(lambda x: np.sinc(x / np.pi) ** 2, -10, 10),
    ),
    (
        Density(lambda x: math.exp(-x * x) * (2 + math.sin(x * x)), (-INF, INF)),
        by_quadrature(lambda x: np.exp(-x * x) * (2 + np.sin(x * x)), -7, 7),
    ),
    (
        Density(lambda x: stats.norm.pdf(x, 5) + stats.uniform.pdf(x, 0.0047, 0.0003), (-INF, INF)),
        fit.mixture([stats.norm(5), stats.uniform(0.0047, 0.0003)], [1, 1]),
    ),
    (
        Density(lambda x: bell(x) + bell(x - 51307), (-INF, INF)),
        fit.mixture([stats.norm(), stats.norm(51307)], [1, 1]),
    ),
    (Density(lambda t: bell(t) * np.prod([bell(t - d) for d in (1, 2, 3)]), (-9, 9)), stats.norm(1.5, 0.5)),
    (Rejection(lambda t: bell(t) * np.mean([bell(t - d) for d in (2, 2)]), Normal(), 3), stats.norm(1, 0.5**0.5)),
    (Rejection(lambda x: x**600 * (1 - x) ** 400, Uniform()), stats.beta(601, 401)),
    (Rejection(lambda x: (1 + x * x) ** -0.85, StudentT(0.5)), stats.t(0.7, 0, 0.7**-0.5)),
    (Rejection(stats.beta(0.5, 1).pdf, Beta(0.5, 0.5)), stats.beta(0.5, 1)),
    (Rejection(np.sin, Triangular(0, math.pi / 2, math.pi)), stats.anglit(math.pi / 2, 2)),
    (Rejection(stats.gamma(2).pdf, Exponential(1.01)), stats.gamma(2)),
    (Inversion.from_cdf(lambda x: special.pdtr(np.maximum(np.floor(x), 0), 1) * (x >= 0), (0, INF)), stats.poisson(1)),
    (Inversion.from_cdf(lambda x: 0.5 + x / (2 * np.sqrt(2 + x * x)), (-INF, INF)), stats.t(2)),
    (Geometric(9e-10), stats.expon(0, 1 / 9e-10)),
    (Geometric(1e-17), stats.expon(0, 1e17)),
    (Geometric(0.999), stats.geom(0.999)),
    *((Poisson(lam, method), stats.poisson(lam)) for lam in (0.01, 700) for method in ("sequential", "exponential")),
    *((Poisson(lam, method), stats.poisson(lam)) for lam in (0.01, 1, 5, 800) for method in ("auto", "mode", "gamma")),
    (Poisson(1200, "exponential"), stats.poisson(1200)),
    (Poisson(1e5), stats.poisson(1e5)),
    *((Poisson(lam, method), gaussian(lam, lam)) for lam in (1e14, 1e18) for method in ("auto", "gamma")),
    *(
        (Binomial(n, p, method), target)
        for method in ("auto", "beta")
        for n, p, target in [
            (1, 0.5, stats.bernoulli(0.5)),
            (10, 0.97, stats.binom(10, 0.97)),
            (10**5, 0.5, stats.binom(10**5, 0.5)),
            (10**18, 3e-18, stats.poisson(3)),
            (10**18, 0.25, gaussian(2.5e17, 1.875e17)),
        ]
    ),
    (NegativeBinomial(0.05, 0.001), stats.nbinom(0.05, 0.001)),
    (NegativeBinomial(1e15, 1 - 2**-46), stats.poisson(1e15 * 2**-46)),
    (DiscreteUniform(-(2**63), 2**63), stats.uniform(-(2.0**63), 2.0**64)),
    (DiscreteUniform(0, 3 * 2**30), stats.uniform(0, 3 * 2**30)),
    (Density(stats.beta(0.5, 0.5).pdf, (0, 1)), stats.arcsine),
    (Density(bell, (-INF, INF)), stats.norm),
    (Density(stats.beta(2.7, 6.3).pdf, (0, 1)), stats.beta(2.7, 6.3)),
    (Density(lambda x: x**-0.8 * np.exp(-x), (0, INF)), stats.gamma(0.2)),
    (Density(lambda x: x**-1.2, (1, INF)), stats.pareto(0.2)),
    (Density(lambda x: x**20 * np.exp(-x), (0, INF)), stats.gamma(21)),
    (Density(lambda x: 1, (2, 3)), stats.uniform(2)),
    (Density(lambda x: math.exp(-x) / (1 + math.exp(-x)) ** 2, (-INF, INF)), stats.logistic),
    (Density(lambda x: np.exp(-abs(x - 0.3)), (-INF, INF)), stats.laplace(0.3)),
    (Density(lambda x: bell(x - 1234567.8), (-INF, INF)), stats.norm(1234567.8)),
    (Density(lambda x: bell((x + 7.77e11) * 10), (-INF, 0), modes=-7.77e11), stats.norm(-7.77e11, 0.1)),
    (Density(lambda x: 1e-200 * bell(x * 1e9), (-1, 1)), stats.norm(0, 1e-9)),
    (Density(lambda x: bell(x) + bell(x - 900), (-INF, INF)), fit.mixture([stats.norm(), stats.norm(900)], [1, 1])),
    (
        Density(lambda x: (x < 0.3) + 2 * (x > 0.8), (0, 1)),
        fit.mixture([stats.uniform(0, 0.3), stats.uniform(0.8, 0.2)], [3, 4]),
    ),
    (
        Density(lambda x: 1 + np.cos(40 * x), (0, math.pi)),
        fit.FromCdf(lambda x: (x + np.sin(40 * x) / 40) / math.pi, np.linspace(0, 3.14, 999)),
    ),
    (Rejection(lambda x: bell(x - 5e6), Normal(5e6, 2)), stats.norm(5e6)),
    (Rejection(bell, StudentT(3)), stats.norm),
    (Rejection(bell, Mixture([Normal(-1, 2), Normal(1, 2)], [1, 3])), stats.norm),
    (Rejection(stats.beta(3, 4).pdf, Beta(2, 2)), stats.beta(3, 4)),
    (Rejection(bell, TruncatedNormal(1, 3, 0, 2)), stats.truncnorm(1, 3)),
    (Inversion.from_cdf(special.ndtr, (1, 2)), stats.truncnorm(1, 2)),
    (Inversion.from_cdf(lambda x: np.floor(x) / 6, (0, 6)), stats.randint(1, 7)),
    (OrderStatistic(1, 1), stats.uniform),
    (OrderStatistic(9, 5, stats.expon()), order_distribution(9, 5, stats.expon)),
    (OrderStatistic(9, 2, special.ndtri), order_distribution(9, 2, stats.norm)),
    *(
        case
        for method in ("beta", "spacings")
        for case in [
            (OrderStatistic(10**12, 1, method=method), stats.expon(0, 1e-12)),
            (OrderStatistic(10**18, 3, Exponential(), method), stats.gamma(3, 0, 1e-18)),
            (OrderStatistic(10**18, 10**18, Exponential(), method), stats.gumbel_r(math.log(1e18))),
            (OrderStatistic(10**12, 10**12, stats.pareto(1), method), stats.invweibull(1, 0, 1e12)),
            (BootstrapOrderStatistic(DATA[:5], 1, method), bootstrap_law(5, 1)),
            (BootstrapOrderStatistic(DATA[:5], 5, method), bootstrap_law(5, 5)),
        ]
    ),
]


@pytest.mark.parametrize(
    ("sampler", "target"), EXTREMES, ids=[type(s).__name__ + str(i) for i, (s, _) in enumerate(EXTREMES)]
)
def test_extreme_parameters(sampler, target):
    assert_follows(type(sampler)(**sampler._parameters, rng=12).sample, target, N // 2)


@pytest.mark.parametrize(
    ("sampler", "target", "start"), [(Normal(rng=13), stats.norm, 3.5), (Exponential(rng=13), stats.expon, 8.5)]
)
def test_ziggurat_tails(sampler, target, start):
    x = np.concatenate([(lambda x: x[abs(x) > start])(sampler.sample(10**6)) for _ in range(40)])
    chance = target.sf(start) + target.cdf(-start)
    assert stats.binomtest(len(x), 40 * 10**6, chance).pvalue > LEVEL
    assert stats.binomtest(np.sum(x > 0), len(x), target.sf(start) / chance).pvalue > LEVEL
    assert stats.kstest(target.sf(abs(x)) / target.sf(start), "uniform").pvalue > LEVEL


@pytest.mark.parametrize("method", ["ziggurat", "polar", "box_muller"])
def test_successive_normals_are_independent(method):
    cells = (special.ndtr(Normal(method=method, rng=14).sample((N, 3))) * 8).astype(int)
    assert_equally_likely(cells @ [1, 8, 64], 512)


@pytest.mark.parametrize("terms", [1, 3, 12])
def test_clt_is_exactly_a_sum_of_uniforms(terms):
    def cdf(z):
        x = z * math.sqrt(terms / 12) + terms / 2
        total = sum((-1) ** k * math.comb(terms, k) * np.maximum(x - k, 0) ** terms for k in range(terms + 1))
        return total / math.factorial(terms)

    edge = min(math.sqrt(3 * terms), 3.5) * 0.99
    assert_follows(Normal(method="clt", terms=terms, rng=15).sample, fit.FromCdf(cdf, np.linspace(-edge, edge, 999)), N)


@pytest.mark.parametrize(("a", "b"), [(1e-5, 3e-5), (1e-300, 3e-300)])
def test_beta_with_tiny_shapes_is_a_coin(a, b):
    x = Beta(a, b, rng=16).sample(N)
    assert ((x >= 0) & (x <= 1)).all()
    assert stats.binomtest(np.sum(x > 0.5), N, 0.25).pvalue > LEVEL


def test_student_t_with_a_tiny_df_overflows_only_when_it_must():
    x = abs(StudentT(0.01, rng=17).sample(N))
    beyond = (0.1 / 1e250) ** 0.01 / (0.005 * special.beta(0.005, 0.5))  # the first term of the tail's series
    assert stats.binomtest(np.sum(x > 1e250), N, beyond).pvalue > LEVEL
    assert np.isinf(x).sum() < 0.4 * np.sum(x > 1e250)


@pytest.mark.parametrize(
    "sampler",
    [Poisson(1e18, rng=18), Poisson(1e18, "gamma", rng=18), Binomial(10**18, 0.3, rng=18), Geometric(1e-17, rng=18)],
)
def test_huge_counts_reach_every_integer(sampler):
    assert_equally_likely(sampler.sample(N // 10) % 256, 256)


@pytest.mark.parametrize("engine", [classic.MSVC, classic.VisualBasic, classic.MinStd])
def test_rare_outcomes_are_not_rounded_up_on_a_narrow_engine(engine):
    weights = 1 / np.arange(1, 10_001) ** 2
    assert_follows(Discrete(weights, rng=engine(1)).sample, fit.finite(np.arange(10_000), weights), N)
    assert_follows(Density(stats.t(3).pdf, (-INF, INF), rng=engine(1)).sample, stats.t(3), N)


@pytest.mark.parametrize("weights", [[1, 1e-17], [1e-17, 1]])
def test_multinomial_keeps_a_tiny_weight_beside_a_large_one(weights):
    assert_follows(lambda n: Multinomial(10**18, weights, rng=19).sample(n).min(axis=1), stats.poisson(10), N)


def test_a_compound_may_give_integers_for_some_values():
    claims = Mixture.compound(Poisson(1), lambda n: Gamma(n) if n else Discrete([1], [0]), rng=19).sample(3000)
    assert stats.binomtest(np.sum(claims == 0), 3000, 1 / math.e).pvalue > LEVEL


def test_a_long_sorted_row_is_drawn_in_pieces():
    x = SortedSample(2**23 + 5, rng=19).sample()
    assert (np.diff(x) >= 0).all()
    assert stats.kstest(x[::64], "uniform", alternative="two-sided").statistic < 2.5 / len(x) ** 0.5 + 64 / len(x)


def test_binomial_with_a_huge_n_and_p_near_one():
    assert_follows(
        lambda n: 10**16 + 1 - Binomial(10**16 + 1, 1 - 2**-50, rng=19).sample(n), stats.poisson(1e16 * 2**-50), N
    )


def test_truncated_normal_with_array_bounds():
    low, high, loc = np.array([-INF, 0, 3, -9]), np.array([-2, 0.1, INF, 9]), np.array([[0], [1]])
    x = TruncatedNormal(low, high, loc, 2, rng=20).sample((N // 4, 2, 4))
    u = stats.truncnorm.cdf(x, (low - loc) / 2, (high - loc) / 2, loc, 2)
    assert_equally_likely((u * 20).astype(int) + 20 * np.arange(8).reshape(2, 4), 160)


@pytest.mark.parametrize("d", [1, 3, 40])
def test_multivariate_normal(d):
    root = np.random.default_rng(d).normal(size=(d, d)) * np.logspace(-6, 6, d)[:, None]
    sampler, mean = MultivariateNormal(root[:, 0], root @ root.T, rng=21), root[:, 0]
    assert_follows(
        lambda n: np.sum(np.linalg.solve(root, (sampler.sample(n) - mean).T) ** 2, axis=0), stats.chi2(d), DRAWS // d
    )
    z = np.linalg.solve(root, (sampler.sample(N // 4) - mean).T)
    assert np.abs(z @ z.T / (N // 4) - np.eye(d)).max() < 7 / (N // 4) ** 0.5


def test_a_singular_covariance_keeps_draws_in_its_subspace():
    root = np.array([[1, 0], [0, 0], [0.3, 0.7], [1.3, 0.7]])
    x = MultivariateNormal([0, 5, 0, 0], root @ root.T, rng=22).sample(N)
    assert np.abs(x[:, 0] + x[:, 2] - x[:, 3]).max() < 1e-13
    assert (x[:, 1] == 5).all()
    np.testing.assert_allclose(np.cov(x.T), root @ root.T, atol=0.04)


def test_a_mixture_of_vectors():
    x = Mixture([MultivariateNormal([c, c], np.eye(2)) for c in (0, 50)], [1, 3], rng=23).sample(N)
    assert_follows(lambda n: x[:, 0] - x[:, 1], stats.norm(0, 2**0.5), N)
    assert stats.binomtest(np.sum(x[:, 0] > 25), N, 0.75).pvalue > LEVEL


@pytest.mark.parametrize("n", [6, 40, 500])
def test_multinomial(n):
    sampler = Multinomial(n, [3, 0, 5, 2], rng=24)
    counts = np.zeros((n + 1) ** 2)
    for _ in range(max(DRAWS // 10**6, 1)):
        x = sampler.sample(10**6)
        assert (x.sum(axis=1) == n).all()
        assert not x[:, 1].any()
        counts += np.bincount(x[:, 0] * (n + 1) + x[:, 2], minlength=len(counts))
    first, third = np.indices((n + 1, n + 1))
    exact = stats.binom.pmf(first, n, 0.3) * stats.binom.pmf(third, n - first, 5 / 7)
    assert counts_p_value(counts, exact) > LEVEL


@pytest.mark.parametrize(("n", "k"), [(5, 5), (6, 3), (30, 1)])
def test_every_ordering_is_equally_likely(n, k):
    sampler, codes = Permutation(n, k, rng=25), np.array(list(itertools.permutations(range(n), k))) @ n ** np.arange(k)
    counts = sum(
        np.bincount(sampler.sample(10**6) @ n ** np.arange(k), minlength=n**k) for _ in range(max(DRAWS // 10**6, 1))
    )
    assert counts_p_value(counts, np.isin(np.arange(n**k), codes) / len(codes)) > LEVEL


@pytest.mark.parametrize("weights", [[1, 2, 0, 3, 4], [1000, 2, 0, 1, 3], [1e300, 2e-300, 0, 1e-300, 3e-300]])
def test_without_replacement_is_successive_sampling(weights):
    sampler, w = Discrete(weights, rng=26), np.array(weights, float)
    exact = np.zeros((5, 5, 5))
    for order in itertools.permutations(range(5), 3):
        exact[order] = math.prod(w[i] / np.delete(w, order[:place]).sum() for place, i in enumerate(order))
    drawn = np.array([sampler.sample_without_replacement(3) for _ in range(10_000)])
    assert counts_p_value(np.bincount(drawn @ [25, 5, 1], minlength=125), exact) > LEVEL


@pytest.mark.parametrize("method", ["beta", "spacings"])
@pytest.mark.parametrize("ranks", [[3, 4, 15], [12, 19, 20]])
def test_joint_order_statistics(method, ranks):
    sampler = OrderStatistic(20, ranks, method=method, rng=27)
    assert_follows(lambda n: sampler.sample(n)[:, 2], stats.beta(ranks[2], 21 - ranks[2]))
    # The ratios of successive order statistics are independent betas.
    x = sampler.sample(N)
    u = stats.beta.cdf(x / np.column_stack([x[:, 1:], np.ones(N)]), ranks, np.diff([*ranks, 21]))
    assert_equally_likely((u * 6).astype(int) @ [1, 6, 36], 216)


def test_ranks_come_in_the_order_given():
    x = OrderStatistic(20, [15, 3, 15, 4], rng=1).sample(9)
    assert np.array_equal(x, OrderStatistic(20, [3, 4, 15], rng=1).sample(9)[:, [2, 0, 2, 1]])


@pytest.mark.parametrize("n", [1, 5, 2048, 5000])
def test_sorted_sample(n):
    sampler = SortedSample(n, rng=28)

    def ratios(count):  # (U(k) / U(k+1))^k are independent uniforms
        x = sampler.sample(-(-count // n))
        assert (np.diff(x) >= 0).all()
        return ((x / np.column_stack([x[:, 1:], np.ones(len(x))])) ** np.arange(1, n + 1)).ravel()[:count]

    assert_follows(ratios, stats.uniform)
    for k in {1, min(n, 2049), n}:
        assert_follows(lambda count, k=k: sampler.sample(count)[:, k - 1], stats.beta(k, n - k + 1), 3000)


def test_sorted_sample_of_another_distribution():
    assert stats.kstest(SortedSample(N, Uniform(2, 3), rng=29).sample(), "uniform", (2, 1)).pvalue > LEVEL
    assert stats.kstest(SortedSample(N, stats.norm(), rng=29).sample(), "norm").pvalue > LEVEL

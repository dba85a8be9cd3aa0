"""Worked values, hand calculations from chosen uniforms, and the exact probabilities that tables imply."""

import math
from fractions import Fraction
from functools import partial

import mpmath
import numpy as np
import pytest
from scipy import special, stats

from lcgrand.samplers import (
    Binomial,
    BootstrapOrderStatistic,
    Cauchy,
    Density,
    Discrete,
    DiscreteUniform,
    Exponential,
    Gamma,
    Geometric,
    Inversion,
    LogNormal,
    Multinomial,
    NegativeBinomial,
    Normal,
    Pareto,
    Permutation,
    Poisson,
    Rejection,
    Triangular,
    TruncatedNormal,
    Uniform,
    _counts,
)
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._continuous import Continuous

import reference
from engine_cases import minstd
from reference import scripted_uniforms, take
from sampler_cases import ODD, SAMPLERS, hump

U = np.array(take(reference.uniforms(minstd(1)), 4000))
HAND = [
    (Uniform, (2, 5), lambda u: 2 + 3 * u),
    (Exponential, (3, "inversion"), lambda u: -3 * np.log1p(-u)),
    (Cauchy, (0, 2), stats.cauchy(0, 2).ppf),
    (Pareto, (2.5, 3), lambda u: 3 * (1 - u) ** -0.4),
    (Triangular, (1, 2, 5), stats.triang(0.25, 1, 4).ppf),
    (Geometric, (0.2,), lambda u: np.floor(np.log(1 - u) / np.log(0.8)) + 1),
    (Normal, (0, 1, "inversion"), special.ndtri),
    (Normal, (0, 1, "polar"), lambda u: take(reference.polar(iter(u)), 1000)),
    (
        Normal,
        (0, 1, "box_muller"),
        lambda u: [
            math.sqrt(-2 * math.log(r)) * wave(2 * math.pi * t)
            for r, t in u.reshape(-1, 2)
            for wave in (math.cos, math.sin)
        ],
    ),
    (Normal, (0, 1, "clt"), lambda u: u[:3600].reshape(-1, 12).sum(axis=1) - 6),
    (Gamma, (4, 2, "sum"), lambda u: -2 * np.log(u).reshape(-1, 4).sum(axis=1)),
    (Poisson, (30, "sequential"), stats.poisson(30).ppf),
    (Binomial, (10, 0.3, "inversion"), stats.binom(10, 0.3).ppf),
    (Binomial, (50, 0.8, "inversion"), stats.binom(50, 0.8).ppf),
    (Discrete, (ODD, None, "guide"), lambda u: np.searchsorted(np.cumsum(ODD) / 2500, u, "right")),
    (Rejection, (hump, Uniform(), 0.03), lambda u: [y for y, v in u.reshape(-1, 2) if v * 0.03 <= hump(y)]),
    (Inversion.from_cdf, (special.ndtr, (-np.inf, np.inf)), special.ndtri),
]


@pytest.mark.parametrize(("family", "args", "by_hand"), HAND, ids=[row[0].__name__ for row in HAND])
def test_a_hand_calculation_from_x_over_m_matches(family, args, by_hand):
    expected = by_hand(U)
    np.testing.assert_allclose(family(*args, rng=minstd(1)).sample(len(expected)), expected, rtol=1e-11, atol=1e-14)


@pytest.mark.parametrize("p", [0.9999, 0.75, 0.4, 0.1, 0.0101])
def test_a_geometric_changes_count_where_its_cdf_steps(p):
    """From just beside each step out past the margin of the rough logarithm. Each is drawn alone, as one close call
    would send its neighbours to the exact one too."""
    tails = (1 - p) ** np.unique(np.geomspace(1, 25 / -math.log1p(-p), 40).astype(int))
    u = 1 - np.outer(tails, 1 + np.outer([-1, 1], np.geomspace(1e-8, 1e-4, 13))).ravel()
    u = np.floor(u * 2**53) / 2**53
    quotients = np.log(1 - u) / math.log1p(-p)
    clear = abs(quotients - np.rint(quotients)) > 1e-12 * quotients
    sampler = Geometric(p, rng=scripted_uniforms(u[clear]))
    assert [sampler.sample() for _ in u[clear]] == (np.floor(quotients[clear]) + 1).tolist()


def test_exp_has_the_same_bits_beside_an_overflow():
    x, exp = np.linspace(-700, 700, 501), kernels.exp(0, 1)
    for other in (701, -800, np.nan, -np.inf):
        assert np.array_equal(exp(np.r_[x, other])[:-1], exp(x))


def test_a_cauchy_ratio_skips_a_zero_divisor():
    words = [1 << 60 | 20, 20, 3 << 60 | 20, 1 << 60 | 20]  # all in one layer of the ziggurat
    assert Cauchy(method="ratio", rng=reference.Scripted(words)).sample() == pytest.approx(3, rel=1e-15)


@pytest.mark.parametrize(("n", "p"), [(1e-9, 1e-4), (0.5, 0.3), (1, 1e-4), (9.9, 1e-4), (1e9, 0.7), (3, 1), (4, 0.999)])
def test_the_negative_binomials_table_holds_all_its_mass(n, p, monkeypatch):
    tables = []
    monkeypatch.setattr(_counts, "inversion_plan", lambda *table, lazy: tables.append(table) or kernels.NORMAL)
    NegativeBinomial(n, p, "table")
    (masses, first), target = tables[0], stats.nbinom(n, p)
    assert target.cdf(first - 1) + target.sf(first + len(masses) - 1) < 1e-22
    places = np.linspace(0, len(masses) - 1, 30).astype(int)
    with mpmath.workdps(40):
        n, p = mpmath.mpf(n), mpmath.mpf(p)
        exact = [float(mpmath.binomial(k + n - 1, k) * p**n * (1 - p) ** k) for k in (first + places).tolist()]
    np.testing.assert_allclose(masses[places], exact, rtol=1e-9, atol=1e-200)


def test_arrivals_are_counted_before_time_one():
    assert Poisson(1, "exponential", rng=scripted_uniforms(np.exp([-0.4, -0.5, -0.2, -1.1]))).sample(2).tolist() == [
        2,
        0,
    ]


def test_the_mode_search_goes_outward():
    edges = np.cumsum(stats.poisson.pmf([4, 5, 3, 6, 2], 4.5))
    assert Poisson(4.5, "mode", rng=scripted_uniforms(edges - 1e-9)).sample(5).tolist() == [4, 5, 3, 6, 2]


def test_binomial_worked_cdf():
    edges = np.array([0.0282, 0.149, 0.383, 0.650, 0.850])
    for shift in (0, 1):
        engine = scripted_uniforms(edges + (2 * shift - 1) * 6e-4)
        assert Binomial(10, 0.3, "inversion", rng=engine).sample(5).tolist() == list(range(shift, 5 + shift))


@pytest.mark.parametrize(("method", "value", "comparisons"), [("sequential", 2, 7 / 3), ("sorted", 3, 5 / 3)])
def test_discrete_worked_values(method, value, comparisons):
    sampler = Discrete([1 / 6, 1 / 3, 1 / 2], [1, 2, 3], method, rng=scripted_uniforms([0.42]))
    assert (sampler.sample(), sampler.expected_comparisons) == (value, pytest.approx(comparisons))


def test_rejection_worked_values():
    beta = Rejection(stats.beta(2.7, 6.3).pdf, Uniform(0, 1))
    assert (round(beta.bound, 6), round(beta.acceptance_rate, 5)) == (2.669744, 0.37457)
    assert Rejection(stats.norm.pdf, Cauchy(), 1.6).acceptance_rate == pytest.approx(0.625, rel=1e-9)
    assert Rejection(stats.norm.pdf, Cauchy()).bound == pytest.approx(math.sqrt(2 * math.pi / math.e), rel=1e-8)


@pytest.mark.parametrize("low", [12.5, 20.0, 30.0])
def test_a_subnormal_tail_of_a_proposals_density_rounds_as_its_formula_does(low):
    """It can set the bound that is found, and so the stream."""
    x, mass = np.linspace(37, 39, 200), math.erfc(low / math.sqrt(2))
    by_hand = [math.exp(-0.5 * each * each) * math.sqrt(2 / math.pi) / mass for each in x.tolist()]
    assert TruncatedNormal(low, np.inf)._pdf(x).tolist() == by_hand


def test_hastings_has_its_stated_error_on_both_sides():
    error = Normal(method="hastings", rng=minstd(1)).sample(len(U)) - special.ndtri(U)
    assert 2.5e-3 < abs(error[U < 0.5]).max() < 2.9e-3
    assert 2.5e-3 < abs(error[U > 0.5]).max() < 2.9e-3


def test_the_normal_quantile_has_full_precision():
    p = np.concatenate([np.logspace(-300, -1, 600), np.linspace(0.05, 0.499, 500)])
    np.testing.assert_allclose(Normal()._quantile(p), special.ndtri(p), rtol=2e-15)
    np.testing.assert_allclose(Normal()._quantile(-p), -special.ndtri(p), rtol=2e-15)


def test_our_exp_and_log_are_good_to_two_ulp():
    x = np.concatenate([np.linspace(-745, 709.7, 2001), np.linspace(-1, 1, 1001)])
    exact = np.array([float(mpmath.exp(value)) for value in x])
    exp = kernels.exp(0, 1)
    assert (abs(exp(x) - exact) <= 2 * np.spacing(exact)).all()
    assert exp([-np.inf, -800, 0, 710, np.inf]).tolist() == [0, 0, 1, np.inf, np.inf]
    t = np.concatenate([np.logspace(-300, -0.01, 2000), 1 - np.logspace(-15, -1, 500)])
    for folded, exact in ((t, [float(-mpmath.log1p(-v)) for v in t]), (-t, [float(-mpmath.log(v)) for v in t])):
        assert (abs(Exponential()._quantile(folded) - exact) <= 2 * np.spacing(exact)).all()


CONTINUOUS = [
    name
    for name, (make, target) in SAMPLERS.items()
    if target is not None and isinstance(make(), Continuous) and make()._support
]


@pytest.mark.parametrize("name", CONTINUOUS)
def test_densities_and_quantiles_are_scipys(name):
    sampler, target, p = SAMPLERS[name][0](), SAMPLERS[name][1], np.array([1e-6, 0.01, 0.3, 0.5])
    x = np.concatenate([target.ppf(p), target.isf(p)])
    np.testing.assert_allclose(sampler._quantile(np.concatenate([p, -p])), x, rtol=1e-8, atol=1e-15)
    np.testing.assert_allclose(sampler._pdf(x), target.pdf(x), rtol=1e-8)
    assert sampler._support == pytest.approx(target.support())


WEIGHTS = {
    "worked": [1 / 6, 1 / 3, 1 / 2],
    "odd": ODD / 2500,
    "equal": np.full(1533, 1 / 1533),
    "one": [7],
    "zeros": [0, 0, 0.1, 0, 0.7, 0.2, 0, 0],
    "giant": np.r_[1e6, np.full(30_000, 0.1)],
    "spread": np.random.default_rng(0).lognormal(0, 8, 3000) * (np.arange(3000) % 3 > 0),
    "huge": [1e308, 1.5e308, 0],
    "denormal": [5e-324, 0, 1e-323],
}


def shares(weights):
    exact = [Fraction(float(weight)) for weight in weights]
    total = sum(exact)
    return np.array([float(weight / total) for weight in exact])


def implied_by_alias(columns):
    """Each outcome's exact share of the 2^64 words."""
    k, counts = len(columns), [0] * len(columns)
    for own, column in enumerate(columns.tolist()):
        threshold, alias = divmod(column, k)
        counts[own] += threshold
        counts[alias] += 2**64 // k - threshold
    return np.array([count / 2**64 for count in counts])


@pytest.mark.parametrize("name", WEIGHTS)
def test_the_alias_table_implies_the_exact_probabilities(name):
    columns, p = Discrete(WEIGHTS[name])._columns, shares(WEIGHTS[name])
    implied, p = implied_by_alias(columns), np.pad(p, (0, len(columns) - len(p)))
    np.testing.assert_allclose(implied, p, rtol=1e-15, atol=3e-16)
    assert not implied[p == 0].any()


@pytest.mark.parametrize("word", [0, 2**62, 2**63 - 1, 2**63, 2**64 - 1])
def test_a_zero_weight_is_not_drawn_at_the_edge_of_its_column(word):
    assert Discrete([0, 0, 0, 1], rng=reference.Scripted([word])).sample() == 3
    assert Discrete([0, 1, 0, 0], rng=reference.Scripted([word])).sample() == 1


def one_word_each(make):
    return lambda words: make(rng=reference.Scripted(words)).sample(len(words))


def two_halves_each(make):
    """The count tables read a uniform as two half words, and the second only if they need it."""
    engine = reference.Scripted([])
    sampler = make(rng=engine)

    def draw(word):
        engine.script[:] = [word, word << 32 & 2**64 - 1]
        return sampler.sample()

    return lambda words: np.array([draw(word) for word in words])


def implied_by_inversion(draw, outcomes):
    """P(X <= k) for a sampler that is monotone in one uniform, by bisection on all 2^53 of them."""
    low, high = np.full(len(outcomes), -1), np.full(len(outcomes), 2**53)
    while (high - low > 1).any():
        middle = np.maximum((low + high) // 2, 0)
        beyond = draw([int(u) << 11 for u in middle]) > outcomes
        low, high = np.where(beyond, low, middle), np.where(beyond, middle, high)
    return high / 2**53


@pytest.mark.parametrize("method", ["guide", "sequential"])
@pytest.mark.parametrize("name", WEIGHTS)
def test_a_search_implies_the_exact_probabilities(name, method):
    p = shares(WEIGHTS[name])
    outcomes = np.unique(np.r_[np.arange(len(p))[:60], np.arange(len(p))[-60:]])
    cdf = implied_by_inversion(one_word_each(partial(Discrete, WEIGHTS[name], None, method)), outcomes)
    np.testing.assert_allclose(cdf, np.cumsum(p.astype(np.longdouble))[outcomes].astype(float), rtol=0, atol=2e-12)
    assert not np.diff(cdf, prepend=0)[(p[outcomes] == 0) & (np.diff(outcomes, prepend=-1) == 1)].any()
    assert cdf[-1] == 1


@pytest.mark.parametrize(
    ("family", "args", "target"),
    [
        *((Poisson, (lam,), stats.poisson(lam)) for lam in (0.001, 3, 100, 1e5)),
        (Poisson, (100, "sequential"), stats.poisson(100)),
        *((Binomial, pair, stats.binom(*pair)) for pair in [(25, 0.2), (1000, 0.99), (400_000, 0.5)]),
        (Binomial, (25, 0.7, "inversion"), stats.binom(25, 0.7)),
        (Geometric, (0.3,), stats.geom(0.3)),
    ],
)
def test_count_tables_are_exact_into_the_tails(family, args, target):
    tails = np.logspace(-15, -0.4, 40)
    outcomes = np.unique(np.r_[target.ppf(tails), target.isf(tails)])
    feed = one_word_each if family is Geometric or isinstance(args[-1], str) else two_halves_each
    cdf = implied_by_inversion(feed(partial(family, *args)), outcomes)
    np.testing.assert_allclose(cdf, target.cdf(outcomes), rtol=1e-9, atol=2e-16)
    np.testing.assert_allclose(1 - cdf, target.sf(outcomes), rtol=1e-9, atol=1e-14)


def test_the_strips_enclose_the_density_and_their_table_weighs_them_by_area():
    sampler = Density(hump, (0, 1))
    (edges, floor, ceiling), (table, owners, columns) = sampler._strips, sampler._tables
    inside = hump(edges[:-1, None] + np.diff(edges)[:, None] * np.linspace(0, 1, 33))
    assert ((floor[:, None] <= inside) & (inside <= ceiling[:, None])).all()
    strips, area = len(table), np.sum(ceiling * np.diff(edges))
    counts, rest = np.bincount(owners, minlength=strips), implied_by_alias(columns) * (1 - len(owners) / kernels.TILES)
    np.testing.assert_allclose(
        table["slope"] * 2**53 * counts / kernels.TILES, np.diff(edges) * (counts > 0), rtol=1e-12
    )
    assert np.array_equal(table["start"] / 2.0**64 * kernels.TILES, np.searchsorted(owners, np.arange(strips)))
    np.testing.assert_allclose(counts / kernels.TILES + rest[:strips], floor * np.diff(edges) / area, atol=1e-14)
    np.testing.assert_allclose(rest[strips : 2 * strips], (ceiling - floor) * np.diff(edges) / area, atol=1e-14)
    assert np.sum(floor * np.diff(edges)) > 0.99 * area


@pytest.mark.parametrize(
    ("sampler", "value"),
    [
        (Normal(3, 0), 3),
        (Uniform(2, 2), 2),
        (LogNormal(0, 0), 1),
        (Geometric(1), 1),
        (NegativeBinomial(3, 1), 0),
        (DiscreteUniform(4, 5), 4),
        (DiscreteUniform(4, 5, 9), 4),
        (Discrete([0, 2, 0]), 1),
        *((Poisson(0, method), 0) for method in ("auto", "sequential", "mode", "exponential", "gamma")),
        *((Binomial(n, p, method), n * p) for n in (0, 9, 10**18) for p in (0, 1) for method in ("auto", "beta")),
        (Multinomial(0, [1, 2]), [0, 0]),
        (Multinomial(5, [0, 2, 0]), [0, 5, 0]),
        (Permutation(1), [0]),
        (BootstrapOrderStatistic([7.5], 1), 7.5),
        (TruncatedNormal(1e300, np.inf), 1e300),
    ],
    ids=repr,
)
def test_distributions_with_one_value(sampler, value):
    assert sampler.sample(50).tolist() == [value] * 50


def test_empty_permutations():
    assert Permutation(0).sample(3).shape == Permutation(5, 0).sample(3).shape == (3, 0)


def test_a_long_permutation_is_numpys():
    n = 2**20 + 5
    assert np.array_equal(Permutation(n, rng=np.random.PCG64(1)).sample(), np.random.default_rng(1).permutation(n))


def test_ten_million_weights():
    weights = np.arange(10**7)
    for method in ("alias", "guide"):
        assert Discrete(weights, method=method, rng=1).sample(10**5).mean() == pytest.approx(2e7 / 3, rel=0.01)

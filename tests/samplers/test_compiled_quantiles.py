"""The compiled quantile functions and tail masses, and the samplers whose plans hold them."""

import numpy as np
import pytest
from scipy import special, stats

from lcgrand import MWC256
from lcgrand import samplers as s
from lcgrand.samplers import _special
from lcgrand.samplers._scipy import SciPyDistribution

mpmath = pytest.importorskip("mpmath")

INF = np.inf
MASSES = np.r_[np.random.default_rng(1).random(2000), 0.5, 0.7 ** np.arange(1, 100)]
FROZEN = [
    stats.beta(2.7, 0.4, 1, 2),
    stats.cauchy(1, 2),
    stats.chi2(3),
    stats.expon(scale=3),
    stats.f(3, 9),
    stats.gamma(a=2.5, loc=1),
    stats.lognorm(0.5, 1, 2),
    stats.norm,
    stats.pareto(2),
    stats.t(4.5),
    stats.triang(0.25, 1, 4),
    stats.uniform(-1, 4),
]


@pytest.mark.parametrize("dist", FROZEN, ids=lambda dist: getattr(dist, "dist", dist).name)
def test_a_scipy_distribution_keeps_its_bits(dist):
    compiled = SciPyDistribution(dist)._quantile_map()
    if compiled is None:
        pytest.skip("this SciPy computes the quantiles in another way")
    with np.errstate(all="ignore"):
        assert np.array_equal(compiled(np.r_[MASSES, -MASSES]), np.r_[dist.ppf(MASSES), dist.isf(MASSES)])
    assert np.array_equal(s.Inversion(dist, rng=1).sample(99), dist.ppf(np.random.Generator(MWC256(1)).random(99)))


@pytest.mark.parametrize(
    "dist", [s.Normal(), s.Gamma(2.5), stats.gamma(2), s.Density(np.sqrt, (0, 1)), s.Truncated(s.Gamma(2), 1, 9)]
)
def test_a_single_value_needs_no_python(dist):
    assert s.Inversion(dist)._finish is None
    assert s.OrderStatistic(9, 3, dist)._finish is None


def test_a_scipy_that_differs_is_called_through_python(monkeypatch):
    monkeypatch.setattr(type(stats.gamma), "_ppf", lambda self, q, a: special.gammaincinv(a, q) * (1 + 2.0**-50))
    monkeypatch.setattr(_special, "_agrees_with_scipy", _special._agrees_with_scipy.__wrapped__)
    u = np.random.Generator(MWC256(1)).random(9)
    assert np.array_equal(s.Inversion(s.Gamma(2), rng=1).sample(9), stats.gamma.ppf(u, 2))


def test_a_subclass_with_a_familiar_name_keeps_its_own_quantiles():
    class Shifted(type(stats.norm)):
        def _ppf(self, q):
            return super()._ppf(q) + 100

    assert s.Inversion(Shifted(name="norm")(), rng=1).sample() > 90


def test_an_unresolved_upper_tail_is_still_an_error():
    with pytest.raises(ValueError, match="cannot resolve"):
        s.OrderStatistic(10**6, 10**6, stats.pareto(0.01), rng=1).sample()


@pytest.mark.parametrize("shapes", [(2, 5), (3.3, 0.7), (1.01, 5), (5, 2)])
def test_far_quantiles_of_a_beta_are_never_nan(shapes):
    p = 10.0 ** -np.arange(10, 300)
    x = s.Beta(*shapes).ppf(p)
    failed = np.isnan(special.betaincinv(*shapes, p))
    np.testing.assert_allclose(special.betainc(*shapes, x[failed]), p[failed], rtol=1e-11)
    assert np.isfinite(x).all()


def cut_normal(low, high):
    def mass(a, b):
        return mpmath.ncdf(-a) - mpmath.ncdf(-b) if a > 0 else mpmath.ncdf(b) - mpmath.ncdf(a)

    return lambda x: mass(low, x) / mass(low, high)


def beta_cdf(a, b, x):
    return mpmath.betainc(a, b, 0, x, regularized=True)


# A distribution, its exact cdf, and points that reach far into both of its tails.
TAILS = [
    (s.Normal(1, 2), lambda x: mpmath.ncdf(x, 1, 2), [-50, 0, 3, 50]),
    (s.Uniform(-3, 0), lambda x: (x + 3) / 3, [-3 + 1e-15, -1, -1e-99]),
    (s.Exponential(3), lambda x: 1 - mpmath.exp(-x / 3), [1e-99, 2, 900]),
    (
        s.Triangular(0, 1, 5),
        lambda x: x * x / 5 if x < 1 else 1 - (5 - x) ** 2 / 20,
        [1e-50, 0.5, 2, 5 - 1e-14],
    ),
    (s.Triangular(0, 0, 1), lambda x: 1 - (1 - x) ** 2, [1e-50, 1 - 1e-15]),
    (s.Cauchy(1, 2), lambda x: 0.5 + mpmath.atan((x - 1) / 2) / mpmath.pi, [-1e99, 0, 1e99]),
    (s.Pareto(2.5, 3), lambda x: 1 - (3 / x) ** 2.5, [3 + 1e-15, 5, 1e50]),
    (s.LogNormal(1, 0.5), lambda x: mpmath.ncdf(mpmath.log(x), 1, 0.5), [1e-5, 2, 1e5]),
    (s.Gamma(2.5, 2), lambda x: mpmath.gammainc(2.5, 0, x / 2, regularized=True), [1e-50, 4, 600]),
    (s.ChiSquare(3), lambda x: mpmath.gammainc(1.5, 0, x / 2, regularized=True), [1e-50, 4, 600]),
    (s.Beta(2.5, 6), lambda x: beta_cdf(2.5, 6, x), [1e-50, 0.3, 1 - 1e-15]),
    (s.StudentT(4), lambda x: 0.5 + mpmath.sign(x) * beta_cdf(0.5, 2, x * x / (4 + x * x)) / 2, [-1e30, 1, 1e30]),
    (s.F(3, 8), lambda x: beta_cdf(1.5, 4, 3 * x / (3 * x + 8)), [1e-50, 1, 1e30]),
    (s.TruncatedNormal(-1, 2), cut_normal(-1, 2), [-1 + 1e-15, -0.996, -0.99, 0, 0.5, 2 - 1e-15]),
    (s.TruncatedNormal(50, INF), cut_normal(50, INF), [50 + 1e-14, 50.00019, 50.0003, 55]),
    (s.TruncatedNormal(-INF, -5), cut_normal(-INF, -5), [-20, -6.1, -5.9, -5 - 1e-12]),
    (s.TruncatedNormal(-INF, INF), mpmath.ncdf, [-20, 0, 20]),
    (SciPyDistribution(stats.pareto(2, 1, 4)), lambda x: 1 - (4 / (x - 1)) ** 2, [5 + 1e-15, 1e50]),
    (SciPyDistribution(stats.truncnorm(1, 3)), cut_normal(1, 3), [1 + 1e-15, 2, 3 - 1e-15]),
]


@pytest.mark.parametrize(("dist", "cdf", "points"), TAILS)
def test_each_tail_has_a_small_relative_error(dist, cdf, points):
    below, above = dist._tail_maps()
    with mpmath.workdps(250):
        exact = [cdf(mpmath.mpf(x)) for x in points]
        np.testing.assert_allclose(below(points), [float(p) for p in exact], rtol=1e-12)
        np.testing.assert_allclose(above(points), [float(1 - p) for p in exact], rtol=1e-12)
    low, high = dist._ends()
    outside = [-INF, low - 1, low, high, high + 1, INF]
    assert below(outside).tolist() == above(outside[::-1]).tolist() == [0, 0, 0, 1, 1, 1]


@pytest.mark.parametrize("dist", [*FROZEN, stats.truncnorm(-1, 2)], ids=lambda dist: getattr(dist, "dist", dist).name)
def test_the_short_way_to_scipys_cdf_keeps_its_bits(dist):
    inside = dist.ppf(MASSES[:99])
    for x in (inside, np.r_[inside, -INF, INF, dist.support(), -9, 99]):
        assert np.array_equal(SciPyDistribution(dist)._tails(x), [dist.cdf(x), dist.sf(x)])


def test_one_quantile_of_a_mixture_is_the_same_as_among_many():
    mixture = s.Mixture([s.Normal(), s.Gamma(3), s.Poisson(2), stats.logistic(9)], [1, 2, 3, 1])
    assert [mixture.ppf(u) for u in MASSES[:20]] == mixture.ppf(MASSES[:20]).tolist()

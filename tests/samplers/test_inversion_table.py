"""Inversion by a table, against cdfs that did not make it wherever there is one."""

import pickle

import numpy as np
import pytest
from scipy import special, stats

from lcgrand import MWC256
from lcgrand import samplers as s

INF = np.inf
SMALL = 10 ** -np.random.default_rng(1).uniform(0, 15, 3000)
U = np.sort(np.r_[np.random.default_rng(2).random(30_000), SMALL, 1 - SMALL])
HISTOGRAM = np.random.default_rng(3).integers(0, 4, 150_000), np.arange(150_001) / 7


class OnlyDensity(stats.rv_continuous):
    def _pdf(self, x):
        return np.exp(-x * x / 2) / np.sqrt(2 * np.pi)


def table(dist, rng=None):
    return s.Inversion(dist, method="table", rng=rng)


FROZEN = [
    stats.norm(1e9, 1),
    stats.norm(0, 1e-300),
    stats.gamma(0.05),
    stats.gamma(1e6),
    stats.beta(2, 0.2),
    stats.t(0.3),
    stats.pareto(0.1),
    stats.dweibull(0.5, 3),
    stats.laplace_asymmetric(2),
    stats.lognorm(10),
    stats.vonmises(2, 1),
    stats.trapezoid(0.2, 0.7),
]
CASES = {
    **{f"{dist.dist.name}{dist.args}": (dist, dist.cdf) for dist in FROZEN},
    "named": (s.Exponential(2), lambda x: -np.expm1(-x / 2)),
    "zero of the density": (s.Density(lambda x: x * x, (-1, 2)), lambda x: (x**3 + 1) / 9),
    "pole": (s.Density(lambda x: x**-0.9 * np.exp(-x), (0, INF)), stats.gamma(0.1).cdf),
    "only a density": (OnlyDensity()(), special.ndtr),
    "histogram": (s.Density.from_histogram(*HISTOGRAM), stats.rv_histogram(HISTOGRAM, density=False).cdf),
    "far part": (
        s.Mixture([s.Normal(), s.Normal(1e9, 1e-3)], [1 - 1e-6, 1e-6]),
        lambda x: (1 - 1e-6) * special.ndtr(x) + 1e-6 * special.ndtr((x - 1e9) / 1e-3),
    ),
    "atoms": (s.Mixture([s.Poisson(5), s.Normal()], [1, 1]), lambda x: (stats.poisson.cdf(x, 5) + special.ndtr(x)) / 2),
    "truncated cdf": (s.Inversion.from_cdf(lambda x: x**3, (0, 0.5)), lambda x: 8 * x**3),
    "far cdf": (s.Inversion.from_cdf(stats.norm.cdf, (10, INF)), stats.truncnorm(10, INF).cdf),
    "quantile function": (special.logit, special.expit),
}


@pytest.mark.parametrize(("dist", "cdf"), CASES.values(), ids=CASES)
def test_it_rises_and_keeps_its_error(dist, cdf):
    x = table(dist)._table(U)
    assert np.all(x[1:] >= x[:-1])
    two_floats = 2 * np.spacing(abs(x))
    assert np.max(cdf(x - two_floats) - U) < 1e-10
    assert np.max(U - cdf(x + two_floats)) < 1e-10


@pytest.mark.parametrize("dist", [stats.norm(), stats.gamma(0.5), stats.t(2)])
def test_it_rises_between_adjacent_floats(dist):
    u = (U[::30, None].view(np.int64) + np.arange(-200, 200)).view(np.float64).clip(max=1 - 2.0**-53)
    assert np.all(np.diff(table(dist)._table(u)) >= 0)


def test_a_draw_is_the_quantile_of_one_uniform():
    sampler = s.Inversion.from_cdf(special.expit, (-INF, INF), method="table", rng=1)
    assert np.array_equal(sampler.sample(999), sampler.ppf(np.random.Generator(MWC256(1)).random(999)))


def test_gaps_and_atoms_are_exact():
    x = table(s.Mixture([s.Uniform(0, 1), s.Uniform(5, 6)], [1, 3])).ppf(0.25 + np.r_[-SMALL, SMALL] / 5)
    assert not np.any((x > 1 + 1e-14) & (x < 5 - 1e-14))
    assert table(s.Mixture([s.Normal(0, 0), s.Gamma(2)], [1, 1])).ppf([1e-9, 0.3, 0.5]).tolist() == [0, 0, 0]


def test_far_tails_are_right_or_refused():
    normal, p = table(stats.norm()), 10.0 ** -np.arange(1, 300, 0.25)
    np.testing.assert_allclose(special.ndtr(normal.ppf(p)), p, rtol=1e-3)
    for n, rtol in ((10**8, 1e-5), (10**18, 0)):
        drawn, exact = (s.OrderStatistic(n, n, dist, rng=1).sample(999) for dist in (normal, stats.norm()))
        np.testing.assert_allclose(drawn, exact, rtol=rtol)
    with pytest.raises(ValueError, match="cannot resolve"):
        s.OrderStatistic(10**12, 1, table(s.Density(np.sqrt, (0, 1))))


@pytest.mark.parametrize(
    ("dist", "cause"),
    [
        (stats.pareto(0.01), "where floats end"),
        (stats.poisson(3), "continuous dist"),
        (s.Inversion.from_cdf(lambda x: x.astype(np.float32), (0, 1)), "too rough or noisy"),
        (lambda u: -np.log(u), "never falls"),
    ],
)
def test_a_refusal_names_its_cause(dist, cause):
    with pytest.raises(ValueError, match=cause):
        table(dist)


@pytest.mark.parametrize(("fault", "cause"), [(np.nan, "cdf is NaN"), (0.01, "cdf falls")])
def test_a_faulty_cdf_is_refused(fault, cause):
    class Faulty(type(stats.norm)):
        def _cdf(self, x):
            return np.where((x > 0.2) & (x < 0.4), fault, special.ndtr(x))

    with pytest.raises(ValueError, match=cause):
        table(Faulty()())


def test_bad_uses():
    with pytest.raises(ValueError, match="method"):
        s.Inversion(stats.norm(), "spline")
    with pytest.raises(TypeError, match="exact density"):
        s.Rejection(stats.norm.pdf, table(stats.cauchy()))


class OwnInversion(s.Inversion):
    def __init__(self, dist, *, rng=None):
        super().__init__(dist, rng=rng)


def test_a_subclass_need_not_take_the_method():
    assert pickle.loads(pickle.dumps(OwnInversion(np.sqrt, rng=1))).sample() == s.Inversion(np.sqrt, rng=1).sample()

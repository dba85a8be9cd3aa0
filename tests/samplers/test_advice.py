"""The advice in an error or a warning can be followed, and then gives the right distribution."""

import warnings

import numpy as np
import pytest
from scipy import interpolate, special, stats

from lcgrand.samplers import Density, Inversion, Mixture, OrderStatistic, Poisson, Rejection, Truncated, Uniform

import goodness_of_fit as fit
from sampler_cases import INF, bell


@pytest.mark.parametrize("domain", [(0, INF), (-INF, 0), (-INF, INF)])
def test_a_pole_that_is_too_strong_even_at_zero(domain):
    with pytest.raises(ValueError, match=r"of x = 0, .* draw y = ln\|x\| instead"):
        Density(lambda x: abs(x) ** -0.99 * np.exp(-abs(x)), domain)


def test_the_logarithm_of_a_strong_pole_can_be_drawn():
    sampler = Density.from_logpdf(lambda y: -0.99 * y - np.exp(y) + y, (-INF, INF), rng=1)
    fit.assert_follows(sampler.sample, stats.loggamma(0.01))


def test_a_pole_elsewhere_is_to_be_moved_to_zero():
    with pytest.raises(ValueError, match="put that point at the end 0"):
        Density(stats.beta(2, 0.2).pdf, (0, 1))


@pytest.mark.parametrize(("family", "where"), [(Density, (-10, 10)), (Rejection, Uniform(-10, 10))])
def test_a_spline_that_dips_below_zero(family, where):
    knots, grid = np.linspace(-10, 10, 31), np.linspace(-10, 10, 200_001)
    spline = interpolate.CubicSpline(knots, bell(knots))
    with pytest.raises(ValueError, match=r"clip it: lambda x: np.maximum\(pdf\(x\), 0\)"):
        family(spline, where)
    exact = stats.rv_histogram((spline(grid[:-1] + 5e-5).clip(0), grid), density=False)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # the spline extends beyond the proposal's support
        fit.assert_follows(family(lambda x: np.maximum(spline(x), 0), where, rng=1).sample, exact)


@pytest.mark.parametrize("end", [1e3, 1e6, INF])
def test_ripples_without_end(end):
    def mass(x):  # of sinc**2, between 0 and x
        return special.sici(2 * np.pi * x)[0] / np.pi - x * np.sinc(x) ** 2

    half = mass(min(end, 1e15))
    x = Density(lambda x: np.sinc(x) ** 2, (-end, end), rng=1).sample(10**7)
    grid = np.sinh(np.linspace(-1, 1, 4001) * np.arcsinh(min(end, 1e6)))[1:-1]
    assert fit.p_value(lambda n: x[:n], fit.FromCdf(lambda x: 0.5 + mass(x) / half / 2, grid), 10**6) > fit.LEVEL
    # Far out, the position within a ripple has the density 2 sin(pi t)**2.
    t = np.linspace(0, 1, 11)
    counts = np.histogram(x[abs(x) > 200] % 1, t)[0]
    assert fit.counts_p_value(counts, np.diff(t - np.sin(2 * np.pi * t) / (2 * np.pi))) > fit.LEVEL


USES = [
    Inversion,
    lambda dist: Inversion(dist.ppf),
    lambda dist: Inversion.from_cdf(dist.cdf, (0, INF)),
    lambda dist: Mixture([dist, Poisson(1)], [1, 1]),
    lambda dist: OrderStatistic(5, 3, dist),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("use", [*USES, Truncated])
def test_a_long_sum_in_scipy_is_announced_before_it_starts(use):
    slow = [stats.zipfian(0.9, 10**9), stats.zipfian(n=10**9, a=1)]
    for dist in slow + [stats.betabinom(10**7, 2, 3)] * (use is not Truncated):
        with pytest.raises(UserWarning, match=r"SciPy adds up to 10?,000,00.* terms.*floor\(x\)"):
            use(dist)


@pytest.mark.filterwarnings("error")
def test_quick_distributions_give_no_warning():
    for dist in (stats.zipfian(0.9, 1000), stats.zipfian(1.5, 10**9), stats.binom(10**9, 0.5)):
        assert Inversion(dist).ppf(0.3) == dist.ppf(0.3)
    assert Truncated(stats.betabinom(10**7, 2, 3), 5, 5).sample() == 5


def test_a_long_zipfian_as_a_step_density():
    grid = np.unique(np.geomspace(1, 10**9, 60).round())
    # The sums of k**-0.9 up to each point, by the Euler-Maclaurin formula, which errs most at 1, by about 0.001.
    sums = special.zetac(0.9) + 1 + 10 * (grid + 0.5) ** 0.1 - 0.9 / 24 * (grid + 0.5) ** -1.9
    sampler = Density(lambda x: np.floor(x) ** -0.9, (1, 10**9 + 1), rng=1)
    fit.assert_follows(lambda n: np.floor(sampler.sample(n)), fit.finite(grid, np.diff(sums, prepend=0)))

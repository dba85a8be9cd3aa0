"""A user's function gives the right distribution, or is refused at set-up with the cause and the way out."""

import math
import pickle
import warnings

import numpy as np
import pytest
from numpy import exp, log, log1p, sqrt
from scipy import interpolate, special, stats

from lcgrand import MWC256
from lcgrand.samplers import (
    Cauchy,
    Density,
    Exponential,
    Inversion,
    Mixture,
    Normal,
    OrderStatistic,
    Rejection,
    TruncatedNormal,
    Uniform,
)

import goodness_of_fit as fit
from goodness_of_fit import LEVEL, assert_follows, p_value
from sampler_cases import INF, bell, cut_counts, hump

N = 50_000
LINE, HALF = (-INF, INF), (0, INF)
from_logpdf, from_cdf = Density.from_logpdf, Inversion.from_cdf


def posterior(x):
    return x**799 * exp(-365 * x)


def humps(*places):
    return lambda x: sum(bell(x - place) for place in places)


def normals(*places):
    return fit.mixture([stats.norm(place) for place in places], [1] * len(places))


def greatest(n, target):
    """The distribution of the greatest of n draws, for a huge n."""
    return fit.FromCdf(lambda x: exp(-float(n) * target.sf(x)), target.isf(np.geomspace(12, 1e-5, 2000) / n))


REFUSED = {
    "a factor underflows": (Density, posterior, HALF, "underflows.*near x = 2.04.*from_logpdf"),
    "in the math module": (Density, lambda x: x**799 * math.exp(-365 * x), (0, 2.4), "underflows.*from_logpdf"),
    "just beyond the domain": (Density, posterior, (0, 2.04), "underflows.*from_logpdf"),
    "towards the left": (Density, lambda x: posterior(-x), (-INF, 0), "underflows.*near x = -2.04"),
    "a divisor overflows": (Density, lambda x: x**799 / exp(365 * x), HALF, "overflows.*from_logpdf"),
    "a factor overflows": (Density, lambda x: x**150 * exp(-x), HALF, "overflows.*from_logpdf"),
    "a difference cancels": (Density, lambda x: 1 - special.ndtr(x), (7.5, INF), "cancels"),
    "few bits at the peak": (Density, lambda p: p**533 * (1 - p) ** 533, (0, 1), "underflows.*from_logpdf"),
    "fewer still": (Density, lambda p: p**534 * (1 - p) ** 534, (0, 1), "underflows.*from_logpdf"),
    "none": (Density, lambda p: p**5000 * (1 - p) ** 5000, (0, 1), "underflows everywhere.*from_logpdf"),
    "a tail that overflow hides": (Density, lambda x: 1 / sqrt(1 + x * x), LINE, "not integrable"),
    "with no signal": (Density, lambda x: 1 / math.sqrt(1 + float(x) * float(x)), HALF, "not integrable"),
    "and sooner": (Density, lambda x: (1 + x**20) ** -0.05, HALF, "not integrable"),
    "a pole at an inner 0": (Density, lambda x: 1 / abs(x), (-1, 1), "not integrable"),
    "the log of an underflow": (from_logpdf, lambda x: log(posterior(x)), HALF, "logarithms throughout"),
    "the log of nothing": (from_logpdf, lambda x: log(0 * x), (0, 1), "sum of logarithms"),
    "a log that rises": (from_logpdf, lambda x: x, HALF, "not integrable"),
    "a log that falls slowly": (from_logpdf, lambda x: -0.5 * log1p(x * x), LINE, "not integrable"),
    "a log with no digits": (from_logpdf, lambda p: 1e15 * log(p * (1 - p)), (0, 1), "rounding errors"),
    "a peak between floats": (from_logpdf, lambda x: -((x - 1.2345e18) ** 2), LINE, "narrower than a float"),
    "Rejection, an underflow": (Rejection, posterior, Exponential(2), "underflows"),
    "and with a bound": (Rejection, posterior, Exponential(2), 1e-73, "underflows"),
    "Rejection, few bits": (Rejection, lambda p: p**533 * (1 - p) ** 533, Uniform(), "underflows"),
    "Rejection, no integral": (Rejection, lambda x: 1 / sqrt(1 + x * x), Cauchy(), "not integrable"),
    "a hump out of reach": (Rejection, humps(0, 10), Normal(), 2, "too low.*proposal is too light"),
    "though the first is covered": (Rejection, humps(0, 100), Normal(), 6, "too low: at x = (100|99)"),
    "a tail out of reach": (Rejection, stats.cauchy.pdf, Normal(), 1000, "too low.*too light"),
    "a bound a little low": (Rejection, stats.beta(2.7, 6.3).pdf, Uniform(), 2.66, "least that will do is 2.66974"),
    "a pole at 1": (Rejection, stats.beta(2, 0.8).pdf, Uniform(), "may have no bound"),
    "a weak pole at 0": (Rejection, stats.beta(0.995, 2).pdf, Uniform(), "may have no bound"),
    "a logarithmic pole": (Rejection, lambda x: -log(x), Uniform(), "may have no bound"),
    "an inner pole": (Rejection, lambda x: abs(x - 0.3) ** -0.1, Uniform(), "may have no bound"),
    "a cdf near 1": (from_cdf, special.ndtr, (8, INF), "rounding.*Truncated"),
    "a cdf that cancels": (from_cdf, lambda x: (1 + special.erf(x / 2**0.5)) / 2, (-INF, -8), "rounding"),
    "a cdf in float32": (from_cdf, lambda x: np.float32(special.ndtr(x)), (5, INF), "rounding"),
    "a cdf past the survival function": (from_cdf, stats.norm.cdf, (40, INF), "rounding"),
    "a cdf that outlasts floats": (from_cdf, lambda x: 1 - 1 / log(x), (math.e, INF), "still rising"),
    "a bare quantile at the top": (OrderStatistic, 10**18, 10**18, special.ndtri, "upper tail.*SciPy distribution"),
    "among other ranks": (OrderStatistic, 10**15, [5, 10**15], special.ndtri, "upper tail"),
    "a quantile of 1 - u": (OrderStatistic, 10**18, 1, lambda u: -log(1 - u), "lower tail"),
    "a cdf at the top": (OrderStatistic, 10**18, 10**18, from_cdf(special.ndtr, LINE), "upper tail"),
    "SciPy's 1 - u": (OrderStatistic, 10**15, 10**15, stats.rice(3), "upper tail"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_refused(name):
    family, *args, words = REFUSED[name]
    engine = MWC256(1)
    with pytest.raises(ValueError, match=words):
        family(*args, rng=engine)
    assert engine.state == MWC256(1).state


RIGHT = {
    "a tiny pdf": (Density, lambda p: p**515 * (1 - p) ** 515, (0, 1), stats.beta(516, 516)),
    "a harmless underflow": (Density, lambda x: x**400 * exp(-200 * x), HALF, stats.gamma(401, 0, 1 / 200)),
    "true steps": (Density, np.floor, (0, 5), stats.rv_histogram(([1, 2, 3, 4], [1, 2, 3, 4, 5]))),
    "a true edge": (Density, lambda x: (bell(x) + bell(x - 90)) * (x < 1), LINE, stats.truncnorm(-INF, 1)),
    "two humps": (Density, humps(100, 1400), (0, 1e6), normals(100, 1400)),
    "left of the origin": (Density, humps(-100, -1400), (-1e6, 1e6), normals(-100, -1400)),
    "in a vast domain": (Density, humps(1400), (0, 1e12), stats.norm(1400)),
    "beside a named one": (Density, humps(1e9, 1e9 + 1400), HALF, 1e9, normals(1e9, 1e9 + 1400)),
    "a strong inner pole": (Density, lambda x: abs(x) ** -0.9 * exp(-abs(x)), LINE, stats.dgamma(0.1)),
    "a gamma posterior": (from_logpdf, lambda x: 799 * log(x) - 365 * x, HALF, stats.gamma(800, 0, 1 / 365)),
    "for scalars": (from_logpdf, lambda x: 799 * math.log(x) - 365 * x, (0, 9), stats.gamma(800, 0, 1 / 365)),
    "a beta posterior": (from_logpdf, lambda p: 533 * log(p * (1 - p)), (0, 1), stats.beta(534, 534)),
    "a noisy one": (from_logpdf, lambda p: 1e9 * log(p * (1 - p)), (0, 1), stats.norm(0.5, 8e9**-0.5)),
    "far and narrow": (from_logpdf, lambda x: -5e5 * (x - 1.234567e8) ** 2, LINE, stats.norm(1.234567e8, 1e-3)),
    "very small": (from_logpdf, stats.norm(1e-30, 1e-33).logpdf, LINE, stats.norm(1e-30, 1e-33)),
    "very large": (from_logpdf, stats.norm(1.2e25, 1e20).logpdf, LINE, stats.norm(1.2e25, 1e20)),
    "two far peaks": (
        from_logpdf,
        lambda x: np.logaddexp(-((x - 1e8) ** 2) / 2, -((x - 1e8 - 500) ** 2) / 2),
        LINE,
        normals(1e8, 1e8 + 500),
    ),
    "a log pole": (from_logpdf, lambda x: -0.8 * log(x) - x, HALF, stats.gamma(0.2)),
    "a peak at the end": (from_logpdf, np.negative, (1e6, INF), stats.expon(1e6)),
    "a bounded cusp": (
        Rejection,
        lambda x: 1 - x**0.2,
        Uniform(),
        fit.FromCdf(lambda x: 6 * x - 5 * x**1.2, np.linspace(0, 1, 999)[1:-1]),
    ),
    "an atom at the end": (from_cdf, stats.poisson(100).cdf, (40, 41), cut_counts(stats.poisson(100), 40, 41)),
    "in the upper tail": (from_cdf, stats.poisson(100).cdf, (200, 201), cut_counts(stats.poisson(100), 200, 201)),
    "a SciPy cdf near 1": (from_cdf, stats.norm.cdf, (8, INF), stats.truncnorm(8, INF)),
    "a formula cut off": (from_cdf, lambda x: 1 - exp(-x), (1, 3), stats.truncexpon(2, 1)),
    "another": (from_cdf, lambda x: 1 - x**-2, (2, 5), stats.truncpareto(2, 2.5, 0, 2)),
    "a SciPy quantile": (OrderStatistic, 10**18, 10**18, stats.norm.ppf, greatest(10**18, stats.norm)),
    "a half-normal's top": (OrderStatistic, 10**18, 10**18, TruncatedNormal(0, INF), greatest(10**18, stats.halfnorm)),
    "its bottom": (OrderStatistic, 10**18, 1, TruncatedNormal(0, INF), stats.expon(0, 1e-18 * (math.pi / 2) ** 0.5)),
    "a bare quantile below": (OrderStatistic, 10**18, 1, np.sqrt, stats.weibull_min(2, 0, 1e-9)),
}


@pytest.mark.parametrize("name", RIGHT)
def test_right(name):
    family, *args, target = RIGHT[name]
    assert_follows(family(*args, rng=31).sample, target, N // 10 if family is from_cdf else N)


def test_those_checks_catch_a_subtly_wrong_posterior():
    assert (
        p_value(from_logpdf(lambda x: 800 * log(x) - 365 * x, HALF, rng=31).sample, RIGHT["for scalars"][-1], 10**5)
        < LEVEL
    )


def test_a_scalar_pdf_that_underflows_everywhere_is_soon_refused():
    calls = []

    def likelihood(x):
        calls.append(x)
        return math.exp(-1000 - x * x)

    with pytest.raises(ValueError, match=r"underflows everywhere.*from_logpdf"):
        Density(likelihood, LINE)
    assert len(calls) < 50_000


def test_the_integral():
    assert Density(hump, (0, 1)).integral == pytest.approx(special.beta(2.7, 6.3), rel=1e-9)
    assert Density(lambda x: 1e-305 * bell(x), LINE).integral * 1e305 == pytest.approx(sqrt(2 * math.pi), rel=1e-9)
    assert from_logpdf(stats.norm(5).logpdf, HALF).integral == pytest.approx(stats.norm.cdf(5), rel=1e-9)
    wide = from_logpdf(lambda p: 5000 * log(p * (1 - p)), (0, 1))
    assert (wide.integral, wide.log_integral) == (0, pytest.approx(special.betaln(5001, 5001), abs=1e-8))
    assert Density.from_histogram([2, 5], [0, 1, 9]).integral == 7


def test_the_integral_shows_a_peak_that_was_missed():
    def pdf(x):
        return (stats.norm.pdf(x) + stats.norm.pdf(x, 7.654321e9)) / 2

    assert Density(pdf, LINE).integral == pytest.approx(0.5)
    assert Density(pdf, LINE, modes=7.654321e9).integral == pytest.approx(1)


@pytest.mark.parametrize("counts", [[1, 1], [1], [0, 3, 0], np.arange(70_000.0) ** 30])
def test_histograms_that_fill_every_tile_or_have_many_bins(counts):
    edges = np.arange(len(counts) + 1.0)
    assert_follows(Density.from_histogram(counts, edges, rng=32).sample, stats.rv_histogram((counts, edges)), N)


def test_mass_outside_the_proposal_gets_one_warning():
    with pytest.warns(UserWarning, match="about 50% of pdf's mass lies outside") as seen:
        sampler = Rejection(stats.norm.pdf, Exponential(), rng=33)
        Mixture([sampler], [1], rng=1)
    assert [warning.filename for warning in seen] == [__file__]
    assert_follows(sampler.sample, stats.halfnorm, N)
    with pytest.warns(UserWarning, match="about 4.[56]%"):
        Rejection(stats.norm.pdf, Uniform(-2, 2), 2)


@pytest.mark.parametrize(
    "pdf", [hump, np.square, np.sin, np.cosh, math.sqrt, np.ones_like, interpolate.interp1d([0, 1], [1, 2])]
)
def test_a_formula_that_is_meant_only_for_the_support_gets_none(pdf):
    with warnings.catch_warnings(record=True) as seen:
        warnings.simplefilter("always")
        Rejection(pdf, Uniform())
    assert not seen


def test_a_pdf_that_raises_far_from_the_proposals_still_serves_with_a_bound():
    with pytest.warns(UserWarning, match="bound was not checked"):
        sampler = Rejection(lambda x: bell(x) * interpolate.interp1d([-9, 9], [1, 1])(x), Normal(), 3, rng=34)
    assert_follows(sampler.sample, stats.norm, N)


def test_a_look_beyond_the_support_does_not_make_a_pdf_seem_to_be_for_scalars():
    shapes = []

    def pdf(x):
        shapes.append(np.shape(x))
        return interpolate.interp1d([0, 1], [1, 2])(x)

    Rejection(pdf, Uniform(), 2, rng=1).sample(100)
    assert () not in shapes


def test_rejection_counts_the_trials_of_a_hand_calculation():
    pairs = np.random.Generator(MWC256(1)).random((500, 2))
    used = 1 + np.flatnonzero(pairs[:, 1] * 0.03 <= hump(pairs[:, 0]))
    sampler = Rejection(hump, Uniform(), 0.03, rng=1)
    assert sampler.trials == 0
    sampler.sample()
    assert sampler.trials == used[0]
    sampler.sample(49)
    assert sampler.trials == pickle.loads(pickle.dumps(sampler)).trials == used[49]


@pytest.mark.parametrize("quantile", [np.sqrt, math.sqrt, lambda u: np.squeeze(np.sqrt(u))])
def test_a_single_draw_calls_the_function_once(quantile):
    calls = []
    sampler = Inversion(lambda u: calls.append(u) or quantile(u), rng=1)
    draws = [sampler.sample()]
    calls.clear()
    draws += [sampler.sample() for _ in range(100)]
    assert len(calls) == 100
    draws += [*sampler.sample(5), sampler.sample()]
    assert draws == np.sqrt(Uniform(open=True, rng=1).sample(107)).tolist()


def test_single_draws_do_not_vouch_for_a_function_that_mixes_the_points_of_an_array():
    sampler = Inversion(lambda u: 0 * u + np.max(u), rng=1)
    draws = [sampler.sample(), sampler.sample(), *sampler.sample(20)]
    assert draws == Uniform(open=True, rng=1).sample(22).tolist()

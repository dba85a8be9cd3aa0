"""Everyday densities and SciPy distributions are served, and are right."""

import pickle
import time
import warnings

import numpy as np
import pytest
from numpy import exp, log
from scipy import special, stats

from lcgrand import samplers as s

import goodness_of_fit as fit
import spectra
from goodness_of_fit import assert_follows
from sampler_cases import INF, bell

N = 50_000
newer_scipy = pytest.mark.skipif(not hasattr(stats, "Normal"), reason="needs SciPy 1.15")


@pytest.mark.parametrize("seed", range(30))
def test_a_generated_spectrum(seed):
    assert spectra.verdict(spectra.spectrum(seed), N) == "right"


def test_that_verdict_catches_a_little_stray_mass():
    case = spectra.spectrum(0)
    stray = 1e-3 * case.integral / np.ptp(case.domain)
    assert spectra.verdict(case._replace(pdf=lambda x: case.pdf(x) + stray), N) == "wrong"


WAYS = {
    "pdf": lambda f: s.Density(f, (0, 1000), rng=71),
    "logpdf": lambda f: s.Density.from_logpdf(lambda x: log(f(x)), (0, 1000), rng=71),
    "rejection": lambda f: s.Rejection(f, s.Uniform(0, 1000), rng=71),
}
LINE = 50 * (2 * np.pi) ** 0.5
BACKGROUNDS = {
    "decay": (lambda x: 1 + 100 * exp(-x), lambda x: x - 100 * np.expm1(-x)),
    "line": (lambda x: 0.37 + 50 * bell(x - 400), lambda x: 0.37 * x + LINE * special.ndtr(x - 400)),
    "line out of range": (lambda x: np.pi + bell(x - 2000), lambda x: np.pi * x),
    "window": (
        lambda x: (x < 900) * (np.pi + 50 * bell(x - 400)),
        lambda x: np.pi * np.minimum(x, 900) + LINE * special.ndtr(x - 400),
    ),
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("name", BACKGROUNDS)
def test_a_term_that_underflows_loses_nothing(way, name):
    pdf, mass = BACKGROUNDS[name]
    sampler = WAYS[way](pdf)
    found = sampler.acceptance_rate * sampler.bound if way == "rejection" else sampler.integral
    assert found == pytest.approx(mass(1000), rel=1e-9)
    assert_follows(sampler.sample, fit.FromCdf(lambda x: mass(x) / mass(1000), np.linspace(0.5, 899, 2000)), N // 5)


@pytest.mark.parametrize("scale", [0.3, 1.1, 7])
def test_a_factor_that_underflows_and_is_rounded_again_is_refused(scale):
    with pytest.raises(ValueError, match="underflows"):
        s.Density(lambda x: exp(38 * x / scale - 800) * stats.norm.pdf(x, 0, scale), (20 * scale, 39 * scale))


def test_the_stream_does_not_depend_on_how_long_the_pdf_takes():
    def bump(x):
        return np.maximum(1 - ((x - 0.61234) / 2e-6) ** 2, 0)

    def slow_at_first(x, calls=[]):  # noqa: B006
        start = time.process_time()
        while not calls and time.process_time() < start + 0.25:
            pass
        calls.append(None)
        return bump(x)

    assert np.array_equal(*(s.Density(pdf, (0, 1), rng=1).sample(99) for pdf in (bump, slow_at_first)))


def test_a_kde_of_timestamps():
    t = 1.7e9 + np.random.default_rng(0).normal(0, 60, 200)
    kde, low, high = stats.gaussian_kde(t), t.min() - 60, t.max() + 60

    def mass(x):
        return special.ndtr((np.reshape(x, (-1, 1)) - t) / kde.covariance.item() ** 0.5).mean(axis=1)

    exact = fit.FromCdf(lambda x: (mass(x) - mass(low)) / (mass(high) - mass(low)), np.linspace(low, high, 999)[1:-1])
    assert_follows(s.Density(kde, (low, high), rng=72).sample, exact, N)


def test_rounding_at_the_envelope_does_not_break_it():
    scale = [1.0]
    sampler = s.Density(lambda x: scale[0] * (1 + (x > 0.3)), (0, 1), rng=1)
    scale[0] = 1 + 1e-7
    assert np.mean(sampler.sample(3_000_000) > 0.3) == pytest.approx(14 / 17, abs=1e-3)


def test_an_hour_of_every_day_for_a_year():
    sampler = s.Density(lambda t: np.where(t % 24 < 1, 10.0, 1.0), (0, 8760), rng=73)
    assert sampler.integral == pytest.approx(365 * 33, rel=1e-7)
    hours = np.bincount(sampler.sample(10**6).astype(int), minlength=8760)
    assert fit.counts_p_value(hours, np.where(np.arange(8760) % 24, 1, 10) / (365 * 33)) > fit.LEVEL


@pytest.mark.parametrize("noise", [0, 1])
def test_a_long_table_with_lines_of_one_point(noise):
    rng, x = np.random.default_rng(74), np.linspace(4000, 7000, 20_000)
    y, lines = rng.exponential(size=20_000) if noise else np.ones(20_000), rng.choice(20_000, 5)
    y[lines] = 2000
    cdf = np.r_[0, np.cumsum((y[1:] + y[:-1]) / 2 * np.diff(x))]
    sampler = s.Density(lambda t: np.interp(t, x, y), (4000, 7000), rng=74)
    assert sampler.integral == pytest.approx(cdf[-1], rel=1e-7)
    assert_follows(sampler.sample, fit.FromCdf(lambda t: np.interp(t, x, cdf / cdf[-1]), x[1:-1]), N)


def test_rejection_says_when_too_few_would_be_accepted():
    with pytest.raises(ValueError, match="too few trials would be accepted, about 6e-05"):
        s.Rejection(stats.norm(0, 0.01).pdf, s.Uniform(-200, 200))


@newer_scipy
@pytest.mark.parametrize(
    ("make", "same"),
    [
        (lambda: stats.exp(stats.Normal()), stats.lognorm(1)),
        (lambda: abs(stats.Normal()), stats.halfnorm()),
        (lambda: 2 * stats.Normal() + 1, stats.norm(1, 2)),
        (lambda: stats.truncate(stats.Normal(), 0.5, 3), stats.truncnorm(0.5, 3)),
        (lambda: stats.Mixture([stats.Normal(), stats.Normal()]), stats.norm()),
    ],
)
def test_scipys_transformed_distributions(make, same):
    above = fit.FromCdf(lambda x: 1 - same.sf(x) / same.sf(1), same.isf(same.sf(1) * np.linspace(0.999, 0.001, 999)))
    assert_follows(s.Truncated(make(), 1, None, rng=75).sample, above, N)
    assert_follows(s.Mixture([make()], [1], rng=75).sample, same, 2000)
    assert s.Rejection(same.pdf, make()).bound == pytest.approx(1, rel=1e-3)


@pytest.mark.parametrize(("dist", "side"), [(stats.jf_skew_t(8, 4), 1), (stats.jf_skew_t(4, 8), -1)])
def test_a_tail_whose_formula_breaks_down_far_out(dist, side):
    sampler, sf = s.Truncated(dist, *(11 * side, None)[::side], rng=76), stats.jf_skew_t(8, 4).sf
    exact = fit.FromCdf(lambda x: 1 - sf(x) / sf(11), np.geomspace(11.01, 99, 999))
    assert_follows(lambda n: side * sampler.sample(n), exact, N)


@newer_scipy
@pytest.mark.parametrize(
    "make", [s.Inversion, lambda dist: s.Inversion(dist.icdf), lambda dist: s.Mixture([dist], [1])]
)
@pytest.mark.parametrize("ends", [(7, INF), (8, INF), (9, INF), (8, 9)])
def test_quantiles_that_have_lost_their_digits_are_refused(make, ends):
    with pytest.raises(ValueError, match=r"too few digits.*Truncated"):
        make(stats.truncate(stats.Normal(), *ends))


@pytest.mark.parametrize("dist", [stats.beta(1e-3, 1e-3), stats.gamma(1e-3), stats.norm(1e16), stats.pareto(1e-3)])
def test_quantiles_that_only_floats_hold_still_are_kept(dist):
    with np.errstate(all="ignore"):
        assert np.array_equal(s.Inversion(dist, rng=1).sample(9), dist.ppf(s.Uniform(rng=1).sample(9)))


def test_a_circular_distribution_is_cut_only_within_one_turn():
    for ends in ((0, 100), (0, 5), (4, 6)):
        with pytest.raises(ValueError, match=r"circular.*\[-3.14159, 3.14159\]"):
            s.Truncated(stats.vonmises(2), *ends)
    half = fit.FromCdf(lambda x: 2 * stats.vonmises(2).cdf(x) - 1, np.linspace(0.01, 3.1, 999))
    assert_follows(s.Truncated(stats.vonmises(2), 0, np.pi, rng=77).sample, half, N)
    with pytest.warns(UserWarning, match="outside the proposal's support"):
        s.Rejection(stats.norm(0, 2).pdf, stats.vonmises(0.5))


def test_a_slow_density_is_announced_before_it_is_used():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(UserWarning, match=r"levy_stable.*minutes"):
            s.Truncated(stats.levy_stable(1.5, 0), -5, 5)


@pytest.mark.parametrize(("dtype", "rank"), [(np.float32, 20), (np.float32, 5), (np.float16, 5)])
def test_a_covariance_in_short_floats(dtype, rank):
    rng = np.random.default_rng(78)
    root, middle = rng.normal(size=(20, rank)).astype(dtype), np.diag(rng.uniform(1, 9, rank)).astype(dtype)
    cov = root @ middle @ root.T
    assert not np.array_equal(cov, cov.T)
    sampler = pickle.loads(pickle.dumps(s.MultivariateNormal(np.zeros(20), cov, rng=78)))
    np.testing.assert_allclose(np.cov(sampler.sample(N).T), cov, atol=0.03 * cov.max())


@pytest.mark.parametrize(
    ("cov", "words"),
    [([[1, 0.5], [0.501, 1]], "symmetric"), ([[1e6, 0, 0], [0, 1, 1.01], [0, 1.01, 1]], "semidefinite")],
)
def test_a_mistake_in_float32_is_still_one(cov, words):
    with pytest.raises(ValueError, match=words):
        s.MultivariateNormal(np.zeros(len(cov)), np.float32(cov))


def test_a_series_whose_labels_would_be_ignored():
    pandas = pytest.importorskip("pandas")
    counts = pandas.Series([7, 5, 5]).value_counts()
    with pytest.warns(UserWarning, match="values=") as seen:
        assert np.array_equal(s.Discrete(counts, rng=1).sample(30), s.Discrete([2, 1], rng=1).sample(30))
    assert [warning.filename for warning in seen] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert set(s.Discrete(counts, counts.index, rng=1).sample(30)) == {5, 7}
        s.Discrete(pandas.Series([1, 2]))

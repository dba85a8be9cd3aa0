"""No sampler and no analysis depends on the caller's floating-point error settings, or changes them."""

import pickle
from contextlib import contextmanager
from functools import partial

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import special, stats

from lcgrand import analysis, classic
from lcgrand import samplers as s

from sampler_cases import INF, SAMPLERS, bell

TINY = [1e-320, 3e-310, 1.0, 1e300]
MAKERS = {name: make for name, (make, _) in SAMPLERS.items()} | {
    "ramp": partial(s.Density, np.abs, (0, 1)),
    "bell": partial(s.Density, bell, (-INF, INF)),
    "tiny histogram": partial(s.Density.from_histogram, TINY, [0, 1e-300, 3, 7, 1e300]),
    "tiny ndtr": partial(s.Inversion.from_cdf, special.ndtr, (-INF, -30)),
    "tiny quantiles": partial(s.Inversion, stats.powerlaw(1e-3)),
    "tiny ranks": partial(s.OrderStatistic, 100, 1, s.Gamma(1e-3, 1e-5)),
    "tiny sorted": partial(s.SortedSample, 5, s.Uniform(0, 1e-310)),
    "tiny proposal": partial(s.Rejection, stats.gamma(0.01).pdf, s.Gamma(0.01)),
    "tiny Poisson": partial(s.Poisson, 1e-30),
    "tiny Binomial": partial(s.Binomial, 100, 1e-30, "inversion"),
    "tiny NegativeBinomial": partial(s.NegativeBinomial, 1e-300, 1 - 1e-15, "table"),
    "tiny Multinomial": partial(s.Multinomial, 5, TINY),
    "tiny Categorical": partial(s.Categorical, [TINY[:2], [1e308, 1e308]]),
    "tiny Mixture": partial(s.Mixture, [s.Normal(k) for k in range(4)], TINY),
    "tiny covariance": partial(s.MultivariateNormal, [0, 0], [[1e-300, 1e-200], [1e-200, 1]]),
    "far Gamma": partial(s.Truncated, s.Gamma(2), 1000),
    "far TruncatedNormal": partial(s.TruncatedNormal, 50, 60),
    "huge Pareto": partial(s.Pareto, 1e-2),
    **{f"tiny {method}": partial(s.Discrete, TINY, method=method) for method in ("alias", "guide", "sorted")},
}


@contextmanager
def strictly():
    with np.errstate(all="raise"), special.errstate(all="raise"):
        yield
        assert set(np.geterr().values()) == set(special.geterr().values()) == {"raise"}


def uses(make):
    """The results of every public way to use a sampler."""
    sampler = make(rng=1)
    found = [sampler.sample(), sampler.sample(300), sampler.spawn(1)[0].sample(3), sampler.rvs(random_state=2)]
    found.append(pickle.loads(pickle.dumps(sampler)).sample(3))
    if found[1].dtype == np.float64:
        found.append(sampler.sample(out=np.empty(found[1].shape, np.float32)))
    if sampler._draws_numbers and not isinstance(sampler, s._mixture.Compound):
        try:
            found.append(sampler.ppf([0, 1e-30, 0.3, 1 - 1e-16, 1]))
        except ValueError as error:
            found.append(str(error))
    if hasattr(sampler, "sample_without_replacement"):
        found.append(sampler.sample_without_replacement(2))
    names = "integral", "log_integral", "acceptance_rate", "bound", "expected_comparisons"
    return found + [getattr(sampler, name, None) for name in names]


@pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)
def test_samplers(make):
    with strictly():
        found = uses(make)
    np.testing.assert_equal(found, uses(make))


def test_a_refusal_keeps_its_message():
    with strictly(), pytest.raises(ValueError, match="from_logpdf"):
        s.Density(lambda x: x**799 * np.exp(-365 * x), (0, INF))


def test_a_warning_names_the_callers_line():
    with pytest.warns(UserWarning, match="outside the proposal's support") as caught:
        s.Rejection(bell, s.Uniform())
    assert caught[0].filename == __file__


def drawn(plot, source):
    ax = plot(source, ax=Figure().subplots())
    return [line.get_xydata() for line in ax.lines] + [patch.get_path().vertices for patch in ax.patches]


SMALL = np.random.default_rng(1).random(1000) ** 300
ANALYSES = {
    "quick_check": lambda: [analysis.quick_check(each).p_values for each in (classic.RANDU(1), SMALL)],
    "identify": lambda: analysis.identify("0.2875775 0.7883051", seeds=[123]),
    "spectral_test": lambda: analysis.spectral_test(16807, 2**31 - 1).score,
    "plot_histogram": lambda: drawn(analysis.plot_histogram, s.Gamma(1e-3, rng=1)),
    "plot_pairs": lambda: drawn(analysis.plot_pairs, SMALL),
    "plot_triples": lambda: drawn(analysis.plot_triples, SMALL),
    "plot_autocorrelation": lambda: drawn(analysis.plot_autocorrelation, SMALL),
    "plot_qq": lambda: drawn(analysis.plot_qq, s.Gamma(1e-3, rng=1)),
    "plot_envelope": lambda: drawn(analysis.plot_envelope, s.Density(bell, (-INF, INF), rng=1)),
}


@pytest.mark.parametrize("run", ANALYSES.values(), ids=ANALYSES)
def test_analyses(run):
    with strictly():
        found = run()
    np.testing.assert_equal(found, run())

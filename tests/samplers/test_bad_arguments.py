"""Bad input gets a clear error, and unusual input is ordinary."""

import ctypes
import ctypes.util
import math

import numpy as np
import pytest
from scipy import LowLevelCallable, stats

from lcgrand import MWC256
from lcgrand import samplers as s

from sampler_cases import INF, bell, hump

NAN = math.nan


@pytest.mark.parametrize(
    ("family", "args", "words"),
    [
        (s.Normal, (NAN,), "loc"),
        (s.Normal, (0, -1), "scale"),
        (s.Normal, ([0, NAN],), r"loc\[1\]"),
        (s.Normal, ("1",), "loc"),
        (s.Normal, (0, 1, "Polar"), "method.*'polar'"),
        (s.Normal, (10**400,), "loc"),
        (s.Uniform, (1, 0), "high - low"),
        (s.Uniform, (-1e308, 1e308), "high - low"),
        (s.Exponential, (INF,), "scale"),
        (s.Triangular, (0, 2, 1), "mode"),
        (s.Triangular, (1, 1, 1), "right - left"),
        (s.Cauchy, (0, NAN), "scale"),
        (s.Pareto, (0,), "alpha"),
        (s.Gamma, (0,), "shape"),
        (s.Gamma, (2.5, 1, "sum"), "whole shape.*marsaglia_tsang"),
        (s.Beta, (1, -1), "b must"),
        (s.ChiSquare, (NAN,), "df"),
        (s.StudentT, (INF,), "df"),
        (s.F, (1, 0), "dfden"),
        (s.LogNormal, (0, -1), "sigma"),
        (s.TruncatedNormal, (1, 1), "low"),
        (s.TruncatedNormal, ([0, NAN], 1), "low"),
        (s.TruncatedNormal, (0, 1, 0, 0), "scale"),
        (s.TruncatedNormal, ([0, 0], [1, 1, 1]), "broadcast"),
        (s.MultivariateNormal, ([0, 0], [[1, 2], [2, 1]]), "cov must be positive semidefinite"),
        (s.MultivariateNormal, ([0, 0], [[1e-20, 2e-10], [2e-10, 1]]), "cov must be positive semidefinite"),
        (s.MultivariateNormal, ([0, 0], [[0, 1e-12], [1e-12, 1]]), "cov must be positive semidefinite"),
        (s.MultivariateNormal, ([0, 0], [[1, 0.5], [0, 1]]), "cov must be symmetric"),
        (s.MultivariateNormal, ([0], np.eye(2)), "cov"),
        (s.MultivariateNormal, ([], [[]]), "mean"),
        (s.Inversion, (3,), "dist"),
        (s.Inversion, (stats.gamma,), "dist"),
        (s.Inversion, (stats.norm(0, -1),), "dist"),
        (s.Inversion.from_cdf, (np.sin, (0, 3)), "cdf must rise"),
        (s.Inversion.from_cdf, (np.sqrt, (1, 0)), "domain"),
        (s.Inversion.from_cdf, (lambda x: 0.5, (0, 1)), "cdf must rise"),
        (s.Inversion.from_cdf, (np.sqrt, (-1, 0)), "cdf"),
        (s.Mixture, ([s.Normal()], [1, 1]), "weights"),
        (s.Mixture, ([np.sin], [1]), r"components\[0\]"),
        (s.Mixture, ([s.Normal(), stats.norm(0, -1)], [1, 1]), r"components\[1\] must be one distribution"),
        (s.Mixture, ([s.Normal(), s.Permutation(2)], [1, 1]), "same shape"),
        (s.Mixture.compound, (s.Normal(), abs), "conditional"),
        (s.Mixture.compound, (1, s.Normal), "mixing"),
        (s.Rejection, (1, s.Uniform()), "pdf"),
        (s.Rejection, (hump, s.Discrete([1, 1], [0.5, 1.5])), "proposal"),
        (s.Rejection, (stats.geom(0.1).pmf, stats.poisson(1)), "proposal is too light"),
        (s.Rejection, (np.ones_like, s.DiscreteUniform(0, 10**9)), "bound must be given"),
        (s.Rejection, (np.negative, s.DiscreteUniform(1, 7)), "not negative"),
        (s.Rejection, (abs, s.DiscreteUniform(1, 7), 35), "bound 35.0 is too low: at x = 6"),
        (s.Density.from_table, ([0, 1], [1]), "x has 2 entries"),
        (s.Density.from_table, ([0, 2, 1, 3], [1, 1, 1, 1]), "x must be in ascending or descending"),
        (s.Density.from_table, ([0, 1], [1, -1]), r"y\[1\]"),
        (s.Density.from_table, ([0, 0, 1], [1, 0, 0]), "y must be positive somewhere"),
        (s.Density.from_table, ([0, INF], [1, 1]), "x must be finite"),
        (s.Rejection, (bell, s.Normal(method="clt")), "proposal"),
        (s.Rejection, (bell, s.Normal(0, 0)), "proposal"),
        (s.Rejection, (hump, s.Uniform(), 0), "bound"),
        (s.Rejection, (stats.cauchy.pdf, s.Normal()), "proposal is too light"),
        (s.Rejection, (stats.arcsine.pdf, s.Uniform()), "proposal is too light"),
        (s.Rejection, (stats.gamma(2).pdf, s.Exponential()), "may have no bound"),
        (s.Density, (lambda x: abs(x - 0.3) ** -0.9, (0, 1)), "within one float of x = 0.[23]"),
        (s.Inversion.from_cdf, (lambda x: 1 - 0.6 * np.exp(-x), (0, INF)), "return 0 below"),
        (s.SortedSample, (4, lambda u: -np.log(u)), "never falls"),
        (s.Rejection, (np.sin, s.Uniform(0, 6)), "not negative"),
        (s.Rejection, (np.zeros_like, s.Uniform()), "zero"),
        (s.Density, (np.sin, (0, 6)), "not negative"),
        (s.Density, (np.sqrt, (-1, 1)), "nan"),
        (s.Density, (lambda x: np.where(x > 0.7, NAN, 1), (0, 1)), "nan"),
        (s.Density, (lambda x: x * NAN, (0, 1)), "nan"),
        (s.Density, (lambda x: np.where(x > 3, NAN, bell(x)), (0, INF)), "nan"),
        (s.Density, (np.zeros_like, (0, 1)), "zero"),
        (s.Density, (np.ones_like, (0, INF)), "not integrable"),
        (s.Density, (np.reciprocal, (0, 1)), "not integrable"),
        (s.Density, (np.reciprocal, (1, INF)), "not integrable"),
        (s.Density, (np.exp, (0, INF)), "pdf"),
        (s.Density, (hump, (0, 1), 2), "modes"),
        (s.Density, (hump, 1), "domain"),
        (s.Density, (hump, (0, NAN)), "domain"),
        (s.Density, (lambda x: "1", (0, 1)), "pdf must return"),
        (s.Density, (lambda x: x + 0j, (0, 1)), "pdf must return"),
        (s.Discrete, ([1, NAN],), "p must not contain NaN"),
        (s.Discrete, ([1, -1],), r"p\[1\]"),
        (s.Discrete, ([0, 0],), "p must"),
        (s.Discrete, ([],), "p must not be empty"),
        (s.Discrete, ([[1]],), "p must"),
        (s.Discrete, ([1, INF],), "p must"),
        (s.Discrete, (["1"],), "p must"),
        (s.Discrete, ([1, None],), "p must"),
        (s.Discrete, ([1, 2], [1]), "values"),
        (s.Discrete, (np.ma.array([1, 2], mask=[0, 1]),), "p must"),
        (s.Discrete, ([1], 5), "values"),
        (s.Discrete, ({},), "p must not be empty"),
        (s.Discrete, ({"a": "b"},), "p must"),
        (s.Discrete, ({"a": 1}, ["b"]), "values must not be given"),
        (s.Categorical, (), "either p or logits"),
        (s.Categorical, (1.0,), "p must have a last axis"),
        (s.Categorical, (np.ones((3, 0)),), "p must have a last axis"),
        (s.Categorical, (np.array([[1, 2], [3, -1]]),), r"p\[1, 1\] is -1"),
        (s.Categorical, (np.array([[1, NAN]]),), r"p\[0, 1\] is nan"),
        (s.Categorical, ([[1, INF]],), r"p\[0, 1\] is inf"),
        (s.Categorical, ([[1, 2], [0, 0]],), r"p\[1\] must not be all 0"),
        (s.Categorical, ([[1, 2], [1]],), "p must be an array"),
        (s.Density.from_histogram, ([1, 2], [0, 1]), "edges must have one more"),
        (s.Density.from_histogram, ([1, 2], [0, 1, 1]), "edges must rise"),
        (s.Density.from_histogram, ([1, 2], [0, 1, INF]), "edges"),
        (s.Density.from_histogram, ([1, -2], [0, 1, 2]), r"counts\[1\]"),
        (s.Density.from_logpdf, (1, (0, 1)), "logpdf must be callable"),
        (s.Density.from_logpdf, (np.log, (0, 1), 2), "modes"),
        (s.Truncated, (np.sin, 0, 1), "dist must be"),
        (s.Truncated, (s.Permutation(3), 0, 1), "dist must draw single numbers"),
        (s.Truncated, (s.Discrete({"a": 1}), 0, 1), "dist must draw single numbers"),
        (s.Truncated, (s.Normal(), NAN, 1), "low"),
        (s.Truncated, (s.Normal(), 2, 1), "low must be at most high"),
        (s.Truncated, (s.Normal(), 1, 1), "no mass"),
        (s.Truncated, (s.Gamma(2), -2, -1), "no mass"),
        (s.Truncated, (s.Poisson(2), 0.2, 0.8), "no mass"),
        (s.Truncated, (s.DiscreteUniform(0, 9, 3), 1, 2), "no mass"),
        (s.Truncated, (s.Poisson(1e14), 1e14, 1e14 + 9), "too few digits"),
        (s.Truncated, (s.Inversion(stats.norm.ppf), 8), "too few digits"),
        (s.Truncated, (s.Normal(method="clt"), 5), "too little mass"),
        (s.DiscreteUniform, (0, 2**40, 1, "inversion"), "use method='lemire'"),
        (s.DiscreteUniform, (3, 3), "high"),
        (s.DiscreteUniform, (0, 3, 0), "step"),
        (s.DiscreteUniform, (0.5, 3), "low"),
        (s.DiscreteUniform, (0, 2**64), "high"),
        (s.Geometric, (0,), "p must"),
        (s.Geometric, (1.5,), "p must"),
        (s.Poisson, (-1,), "lam"),
        (s.Poisson, (1e19,), "lam"),
        (s.Poisson, (800, "sequential"), "lam.*use method='auto'"),
        (s.Poisson, (1e12, "mode"), "use method='auto'"),
        (s.Poisson, (1e12, "exponential"), "use method='auto'"),
        (s.Binomial, (2.5, 0.5), "n must"),
        (s.Binomial, (3, NAN), "p must"),
        (s.Binomial, (10**9, 0.5, "inversion"), "'auto'"),
        (s.NegativeBinomial, (1, 0), "p must"),
        (s.NegativeBinomial, (1, 1e-18), "int64"),
        (s.NegativeBinomial, (1, 1e-5, "table"), "'mixture'"),
        (s.NegativeBinomial, (1e10, 0.5, "table"), "'mixture'"),
        (s.NegativeBinomial, (1, 0.5, "auto"), "method must"),
        (s.Cauchy, (0, 1, "polar"), "method must"),
        (s.Multinomial, (-1, [1]), "n must"),
        (s.Permutation, (3, 4), "k must"),
        (s.Permutation, (-1,), "items"),
        (s.Permutation, ("abc",), "items"),
        (s.OrderStatistic, (5, 0), "k must be at least 1"),
        (s.OrderStatistic, (5, [1, 6]), "k must be at most 5"),
        (s.OrderStatistic, (5, []), "k must"),
        (s.OrderStatistic, (0, 1), "n must"),
        (s.OrderStatistic, (5, 1, s.Discrete([1, 1], ["a", "b"])), "dist"),
        (s.OrderStatistic, (10**12, 10**11, None, "spacings"), "use method='beta'"),
        (s.SortedSample, (-1,), "n must"),
        (s.BootstrapOrderStatistic, ([], 1), "data"),
        (s.BootstrapOrderStatistic, ([1, NAN], 1), "data"),
        (s.BootstrapOrderStatistic, ([1, 2], 3), "k must"),
    ],
)
def test_bad_parameters(family, args, words):
    engine = MWC256(1)
    with pytest.raises((TypeError, ValueError), match=words):
        family(*args, rng=engine)
    assert engine.state == MWC256(1).state


def test_more_than_there_are_without_replacement():
    with pytest.raises(ValueError, match="k is 3, but only 2"):
        s.Discrete([1, 0, 1]).sample_without_replacement(3)


def test_a_bound_that_is_too_low_names_the_point():
    with pytest.raises(ValueError, match=r"bound 2.5 is too low: at x = 0\.[123]"):
        s.Rejection(stats.beta(2.7, 6.3).pdf, s.Uniform(), 2.5, rng=1).sample(1000)


@pytest.mark.parametrize("pdf", [np.log, lambda x: x * NAN, lambda x: x * INF])
def test_a_bad_density_is_refused_while_drawing(pdf):
    with pytest.raises(ValueError, match="pdf must be finite and not negative"):
        s.Rejection(pdf, s.Uniform(), 1, rng=1).sample(10)


@pytest.mark.parametrize(("pdf", "bound"), [(np.zeros_like, 1), (hump, 1e30)])
def test_a_hopeless_loop_raises(pdf, bound):
    with pytest.raises(RuntimeError, match="in a row were rejected"):
        s.Rejection(pdf, s.Uniform(), bound, rng=1).sample(100)


@pytest.mark.parametrize("factor", [0.9, 1.1])
def test_a_broken_envelope_raises(factor):
    scale = [1.0]
    sampler = s.Density(lambda x: scale[0] * hump(x), (0, 1), rng=1)
    scale[0] = factor
    with pytest.raises(ValueError, match="outside the envelope"):
        sampler.sample(10_000)


def test_an_upper_tail_that_scipy_cannot_resolve_raises():
    with pytest.raises(ValueError, match="cannot resolve"):
        s.OrderStatistic(10**18, 10**18, stats.rice(3), rng=1).sample(9)


def test_a_nan_quantile_raises():
    with pytest.raises(ValueError, match="dist gave NaN"):
        s.Inversion(lambda u: np.sqrt(u - 0.5), rng=1).sample(20)


@pytest.mark.parametrize("error", [KeyError, ValueError, ZeroDivisionError])
@pytest.mark.parametrize(
    "make",
    [
        lambda f: s.Rejection(f, s.Uniform()),
        lambda f: s.Rejection(f, s.Uniform(), 1),
        lambda f: s.Density(f, (0, 1)),
        lambda f: s.Density.from_logpdf(f, (0, 1)),
        s.Inversion,
        lambda f: s.Inversion.from_cdf(f, (0, 1)),
        lambda f: s.OrderStatistic(3, 1, f),
        lambda f: s.Mixture.compound(s.Normal(), f),
    ],
)
@pytest.mark.filterwarnings("ignore:bound was not checked")
def test_an_exception_in_a_callable_comes_through(make, error):
    def broken(x):
        raise error("mine")

    with pytest.raises(error, match="mine"):
        make(broken).sample(5)


def test_every_kind_of_density_gives_the_same_draws():
    numba = pytest.importorskip("numba")
    cosine = ctypes.CDLL(ctypes.util.find_library("m") or "ucrtbase").cos
    cosine.restype, cosine.argtypes = ctypes.c_double, [ctypes.c_double]
    double, pointer = numba.float64, numba.types.CPointer(numba.float64)
    compiled = numba.cfunc(double(double))(lambda x: math.cos(x))
    with_data = numba.cfunc(double(double, numba.types.voidptr))(lambda x, data: math.cos(x))
    by_pointer = numba.cfunc(double(numba.intc, pointer))(lambda n, x: math.cos(x[0]))
    kinds = [math.cos, lambda x: math.cos(x) if x < 9 else 0, cosine, compiled, LowLevelCallable(cosine)]
    kinds += [LowLevelCallable(with_data.ctypes), LowLevelCallable(by_pointer.ctypes)]
    expected = s.Rejection(np.cos, s.Uniform(-1, 1), 2, rng=1).sample(500)
    for pdf in kinds:
        assert np.array_equal(s.Rejection(pdf, s.Uniform(-1, 1), 2, rng=1).sample(500), expected)
    with pytest.raises(TypeError, match="pdf must be a cfunc"):
        s.Density(numba.cfunc("float32(float32)")(lambda x: x), (0, 1))


@pytest.mark.skipif(not hasattr(stats, "Normal"), reason="needs SciPy 1.15")
def test_scipys_newer_distributions():
    expected = s.Rejection(bell, stats.norm(0, 2), 6, rng=1).sample(50)
    np.testing.assert_allclose(s.Rejection(bell, stats.Normal(mu=0, sigma=2), 6, rng=1).sample(50), expected)


def forms(values):
    pandas = pytest.importorskip("pandas")
    frozen = np.array(values, float)
    frozen.flags.writeable = False
    strided, series = np.repeat(frozen, 2)[::2], pandas.Series(values, index=range(len(values), 0, -1))
    return [values, tuple(values), np.uint8(values), np.float32(values), frozen.astype(">f8"), frozen, strided, series]


@pytest.mark.parametrize(
    "make",
    [
        s.Discrete,
        s.Categorical,
        lambda x, rng: s.Density.from_histogram(x, [0, 1, 2, 4], rng=rng),
        lambda x, rng: s.Discrete([1, 1, 1], x, rng=rng),
        s.Permutation,
        lambda x, rng: s.Multinomial(9, x, rng=rng),
        lambda x, rng: s.BootstrapOrderStatistic(x, 2, rng=rng),
        lambda x, rng: s.MultivariateNormal(x, np.eye(3), rng=rng),
        lambda x, rng: s.TruncatedNormal(x, 9, rng=rng),
        lambda x, rng: s.OrderStatistic(9, x, rng=rng),
        lambda x, rng: s.Mixture([s.Normal(i) for i in range(3)], x, rng=rng),
    ],
)
@pytest.mark.filterwarnings("ignore:p has an index")
def test_any_array_like_is_ordinary_input(make):
    drawn = [make(form, rng=1).sample((20, 3)).tolist() for form in forms([3, 1, 2])]
    assert drawn == [drawn[0]] * len(drawn)


def test_a_sampler_keeps_its_own_copy():
    p, values = np.array([1.0, 2.0]), np.array([5, 6])
    sampler = s.Discrete(p, values, rng=1)
    p[:], values[:] = 0, 0
    assert np.array_equal(sampler.sample(20), s.Discrete([1, 2], [5, 6], rng=1).sample(20))


@pytest.mark.parametrize(
    "values",
    [
        ["a", "bc"],
        [None, {}],
        [1, "a"],
        [("a", 1), ("b", 2)],
        [(1, 2), (3,)],
        [1j, 2],
        np.array(["2020", "2021"], "M8[Y]"),
        [[1, 2], [3, 4]],
    ],
)
def test_values_of_any_kind(values):
    chosen = s.Discrete([1, 1], rng=1).sample(9)
    assert all(
        np.all(x == (np.array(values[i], object) if np.ndim(x) else values[i]))
        for x, i in zip(s.Discrete([1, 1], values, rng=1).sample(9), chosen)
    )


def test_array_bounds_follow_numpys_rule_for_size():
    sampler = s.TruncatedNormal([[0], [5]], [[1], [6]], rng=1)
    assert sampler.sample().shape == (2, 1)
    assert np.floor(sampler.sample((2, 3))).tolist() == [[0] * 3, [5] * 3]
    assert np.floor(sampler.sample(out=np.empty((1, 2, 2)))).tolist() == [[[0, 0], [5, 5]]]
    for size in (2, (3, 1), ()):
        with pytest.raises(ValueError, match="does not broadcast to size"):
            sampler.sample(size)


@pytest.mark.parametrize(
    "sampler",
    [s.Poisson(1e7, "exponential"), s.OrderStatistic(10**8, 10**7, method="spacings"), s.Gamma(10**6, method="sum")],
    ids=repr,
)
def test_ctrl_c_stops_a_draw_that_would_take_hours(sampler, ctrl_c):
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        sampler.sample(10**7)
    assert sampler.sample() > 0  # and the lock is free


def test_the_base_class_is_refused():
    with pytest.raises(TypeError, match="base class"):
        s.Sampler(1)

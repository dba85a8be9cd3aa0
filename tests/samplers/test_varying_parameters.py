"""Parameters for one call, and arrays of them."""

import copy
import dataclasses
import inspect
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from scipy import special, stats

from lcgrand import MWC256
from lcgrand import samplers as s

from engine_cases import lcg32, minstd
from goodness_of_fit import LEVEL, assert_follows, p_value
from sampler_cases import ARRAYS, INF, SAMPLERS, arch

N = 100_000
DRAW = np.random.default_rng(0)


def spread(low, high):
    """Evenly in the logarithm."""
    return np.exp(DRAW.uniform(np.log(low), np.log(high), N))


def whole(low, high):
    return spread(low, high).astype(np.int64)


LOC, SCALE, SHAPE, OTHER = DRAW.normal(0, 100, N), spread(1e-3, 1e3), spread(0.2, 1e4), spread(0.3, 1e3)
LARGE, CHANCE, SHARE = spread(1, 1e4), special.expit(DRAW.normal(0, 3, N)), DRAW.random(N)
LOW, WIDTH, TERMS, COUNT = DRAW.normal(0, 4, N), spread(0.01, 100), whole(1, 20), whole(1, 1e6)
MEAN, SMALL_MEAN, STEP = spread(0.01, 1e7), spread(0.01, 40), whole(1, 9) * DRAW.choice([-1, 1], N)
RANGE = {"low": TERMS, "high": TERMS + COUNT * STEP, "step": STEP}


class Cut:
    """SciPy's distribution between two ends, from its upper tails."""

    def __init__(self, dist, low, high):
        self.dist, self.start, self.stop = dist, dist.sf(np.nextafter(low, -INF)), dist.sf(high)

    def cdf(self, x):
        return np.clip((self.start - self.dist.sf(x)) / (self.start - self.stop), 0, 1)


class Spaced:
    def cdf(self, x):
        first = np.minimum(TERMS, TERMS + (COUNT - 1) * STEP)
        return (np.floor((x - first) / abs(STEP)) + 1) / COUNT


# name: the class with any fixed arguments, the arrays, and the distribution of each element
CASES = {
    **{
        f"Normal-{method}": (partial(s.Normal, method=method), {"loc": LOC, "scale": SCALE}, stats.norm(LOC, SCALE))
        for method in ("ziggurat", "polar", "box_muller", "inversion", "rejection")
    },
    "Uniform": (s.Uniform, {"low": LOC, "high": LOC + SCALE}, stats.uniform(LOC, SCALE)),
    **{
        f"Exponential-{method}": (partial(s.Exponential, method=method), {"scale": SCALE}, stats.expon(0, SCALE))
        for method in ("ziggurat", "inversion")
    },
    **{
        f"Cauchy-{method}": (partial(s.Cauchy, method=method), {"loc": LOC, "scale": SCALE}, stats.cauchy(LOC, SCALE))
        for method in ("inversion", "ratio")
    },
    "Triangular": (
        s.Triangular,
        {"left": LOC, "mode": LOC + SHARE * SCALE, "right": LOC + SCALE},
        stats.triang(SHARE, LOC, SCALE),
    ),
    "Pareto": (s.Pareto, {"alpha": SHAPE, "minimum": SCALE}, stats.pareto(SHAPE, 0, SCALE)),
    "LogNormal": (s.LogNormal, {"mean": LOW, "sigma": SHARE}, stats.lognorm(SHARE, 0, np.exp(LOW))),
    "Gamma": (s.Gamma, {"shape": SHAPE, "scale": SCALE}, stats.gamma(SHAPE, 0, SCALE)),
    "Gamma-large": (s.Gamma, {"shape": LARGE}, stats.gamma(LARGE)),
    "Gamma-sum": (partial(s.Gamma, method="sum"), {"shape": TERMS, "scale": SCALE}, stats.gamma(TERMS, 0, SCALE)),
    "ChiSquare": (s.ChiSquare, {"df": SHAPE}, stats.chi2(SHAPE)),
    "Beta": (s.Beta, {"a": SHAPE, "b": OTHER + 0.2}, stats.beta(SHAPE, OTHER + 0.2)),
    "Beta-large": (s.Beta, {"a": LARGE, "b": OTHER + 1}, stats.beta(LARGE, OTHER + 1)),
    "StudentT": (s.StudentT, {"df": OTHER}, stats.t(OTHER)),
    "F": (s.F, {"dfnum": SHAPE, "dfden": OTHER + 1}, stats.f(SHAPE, OTHER + 1)),
    "TruncatedNormal": (
        s.TruncatedNormal,
        {"low": LOC + LOW * SCALE, "high": LOC + (LOW + WIDTH) * SCALE, "loc": LOC, "scale": SCALE},
        stats.truncnorm(LOW, LOW + WIDTH, LOC, SCALE),
    ),
    "Poisson": (s.Poisson, {"lam": MEAN}, stats.poisson(MEAN)),
    "Poisson-small": (s.Poisson, {"lam": SMALL_MEAN}, stats.poisson(SMALL_MEAN)),
    **{
        f"Poisson-{method}": (partial(s.Poisson, method=method), {"lam": SMALL_MEAN}, stats.poisson(SMALL_MEAN))
        for method in ("sequential", "mode", "exponential", "gamma")
    },
    "Binomial": (s.Binomial, {"n": COUNT - 1, "p": CHANCE}, stats.binom(COUNT - 1, CHANCE)),
    "Binomial-beta": (partial(s.Binomial, method="beta"), {"n": TERMS - 1, "p": SHARE}, stats.binom(TERMS - 1, SHARE)),
    "Geometric": (s.Geometric, {"p": CHANCE}, stats.geom(CHANCE)),
    "Geometric-tiny": (s.Geometric, {"p": CHANCE * 1e-7}, stats.geom(CHANCE * 1e-7)),
    "NegativeBinomial": (s.NegativeBinomial, {"n": OTHER, "p": CHANCE}, stats.nbinom(OTHER, CHANCE)),
    "DiscreteUniform": (s.DiscreteUniform, RANGE, Spaced()),
    "DiscreteUniform-inversion": (partial(s.DiscreteUniform, method="inversion"), RANGE, Spaced()),
    "Truncated": (
        partial(s.Truncated, s.Gamma(3)),
        {"low": 10 * SMALL_MEAN, "high": 10 * SMALL_MEAN + WIDTH},
        Cut(stats.gamma(3), 10 * SMALL_MEAN, 10 * SMALL_MEAN + WIDTH),
    ),
    "Truncated-scipy": (partial(s.Truncated, stats.logistic()), {"low": LOW / 2}, Cut(stats.logistic, LOW / 2, INF)),
    "Truncated-counts": (
        partial(s.Truncated, s.Geometric(0.9)),
        {"low": TERMS},
        Cut(stats.geom(0.9), TERMS - 0.5, INF),
    ),
    "Truncated-density": (
        partial(s.Truncated, s.Density(arch, (0, 1))),
        {"low": SHARE / 2, "high": SHARE / 2 + 0.3},
        Cut(stats.beta(3, 2), SHARE / 2, SHARE / 2 + 0.3),
    ),
}
# For these, one value with its own parameters is drawn by another method than a new sampler's, or than an array's.
WITH_A_TABLE = {"Poisson", "Poisson-small", "Binomial", *(name for name in CASES if name.startswith("Truncated-"))}
WITH_A_TABLE |= {"Truncated"}
UNLIKE_SINGLES = {"NegativeBinomial"}


def transformed(x, target):
    """Each element's cdf at its value, which is uniform. A step of a discrete cdf is filled in at random."""
    u = target.cdf(x)
    return u - np.random.default_rng(1).random(len(x)) * (u - target.cdf(x - 1)) if x.dtype.kind == "i" else u


def is_uniform(u):
    return p_value(lambda _: u, stats.uniform, len(u)) > LEVEL


def element(arrays, i):
    return {name: values[i].item() for name, values in arrays.items()}


@pytest.mark.parametrize("engine", [MWC256, minstd, lcg32])
@pytest.mark.parametrize("name", CASES)
def test_each_element_has_its_own_distribution(name, engine):
    make, arrays, target = CASES[name]
    u = transformed(make(**arrays, rng=engine(1)).sample(), target)
    first = next(iter(arrays.values()))
    assert is_uniform(u)
    assert is_uniform(u[first < np.quantile(first, 0.3)])  # opposite faults at the two ends could cancel
    assert is_uniform(u[first > np.quantile(first, 0.7)])


@pytest.mark.parametrize(("name", "wrong"), [("Gamma", "shape"), ("Poisson-small", "lam"), ("Binomial", "p")])
def test_a_parameter_that_is_off_by_a_few_percent_is_caught(name, wrong):
    make, arrays, target = CASES[name]
    assert not is_uniform(transformed(make(**arrays | {wrong: arrays[wrong] * 0.97}, rng=1).sample(), target))


@pytest.mark.parametrize(
    ("make", "parameters", "target"),
    [(s.Poisson, {"lam": lam}, stats.poisson(lam)) for lam in (0.001, 7.5, 23.99, 24, 300)]
    + [(partial(s.Binomial, 1, 0), {"n": n, "p": p}, stats.binom(n, p)) for n, p in ((47, 0.5), (49, 0.5), (90, 0.9))]
    + [(partial(s.Binomial, 1, 0), {"n": 10**15, "p": 1e-14}, stats.poisson(10))]
    + [(partial(s.NegativeBinomial, 1), {"p": np.full(10**6, 0.03)}, stats.nbinom(1, 0.03))],
)
def test_the_methods_that_do_without_a_table_far_into_the_tails(make, parameters, target):
    sampler = make(**{name: 0.5 for name in parameters if name == "p" and make.func is s.NegativeBinomial}, rng=1)
    assert_follows(partial(sampler.sample, **parameters), target, 10**6)


@pytest.mark.parametrize("engine", [MWC256, minstd])
@pytest.mark.parametrize("name", CASES)
def test_numbers_for_one_call_give_what_a_new_sampler_would(name, engine):
    make, arrays, _ = CASES[name]
    sampler = make(**element(arrays, 0), rng=engine(1))
    for i in range(1, 3 if name.startswith("Truncated") else 12):
        given, before = element(arrays, i), sampler.bit_generator.state
        drawn = sampler.sample(700, **given)
        after, sampler.bit_generator.state = sampler.bit_generator.state, before
        out = sampler.sample(out=np.empty_like(drawn), **given)  # which the Python code serves
        assert (out.tolist(), sampler.bit_generator.state) == (drawn.tolist(), after)
        if name not in WITH_A_TABLE and given.get("n") != 0:  # a sampler of no trials has a table, whatever its method
            sampler.bit_generator.state = before
            assert np.array_equal(make(**given, rng=sampler.bit_generator).sample(700), drawn)
            assert sampler.bit_generator.state == after
    assert all(getattr(sampler, key) == value for key, value in element(arrays, 0).items())


@pytest.mark.parametrize("engine", [MWC256, minstd, np.random.MT19937])
@pytest.mark.parametrize("name", sorted(set(CASES) - UNLIKE_SINGLES))
def test_an_array_is_drawn_as_its_elements_would_be_in_turn(name, engine):
    make, arrays, _ = CASES[name]
    n = 20 if name.startswith("Truncated-") else 601
    arrays = {key: values[:n] for key, values in arrays.items()}
    singly, by_call = (make(**element(arrays, 0), rng=engine(1)) for _ in range(2))
    expected = [singly.sample(**element(arrays, i)) for i in range(n)]
    for sampler, given in ((make(**arrays, rng=engine(1)), {}), (by_call, arrays)):
        assert sampler.sample(**given).tolist() == expected
        np.testing.assert_equal(sampler.bit_generator.state, singly.bit_generator.state)
    assert type(expected[0]) is type(singly.sample())


@pytest.fixture(params=ARRAYS)
def make(request):
    return ARRAYS[request.param]


def test_size_is_the_whole_shape(make):
    sampler = make(rng=1)
    own = sampler.sample().shape[2:]
    for size in (None, (2, 3), (4, 2, 3), [0, 2, 3]):
        assert sampler.sample(size).shape == (*(size or (2, 3)), *own)
    before = sampler.bit_generator.state
    for size in (3, (), (2, 4), (3, 2)):
        with pytest.raises(ValueError, match="does not broadcast to size"):
            sampler.sample(size)
    assert sampler.bit_generator.state == before


@pytest.mark.parametrize("engine", [MWC256, minstd])
def test_chunks_and_out(make, engine):
    whole, pieces = make(rng=engine(1)), make(rng=engine(1))
    expected = whole.sample((204, 2, 3))
    drawn = [[pieces.sample()], pieces.sample((100, 2, 3)), pieces.sample(out=np.empty_like(expected[:103]))]
    assert np.array_equal(np.concatenate(drawn), expected)
    assert pieces.state == whole.state
    if expected.dtype == np.float64:
        narrow = make(rng=engine(1)).sample(out=np.empty(expected.shape, np.float32))
        np.testing.assert_allclose(narrow, expected, rtol=2**-23)


def test_copies_children_and_mixtures(make):
    sampler = make(rng=1)
    sampler.sample()
    twins = [copy.deepcopy(sampler), pickle.loads(pickle.dumps(sampler))]
    expected = sampler.sample()
    assert all(np.array_equal(twin.sample(), expected) for twin in twins)
    assert np.array_equal(make(rng=1).spawn(1)[0].sample(), make(rng=MWC256(1).spawn(1)[0]).sample())
    assert np.array_equal(sampler.rvs(random_state=5), make(rng=5).sample())
    mixed = s.Mixture([make(), make()], [1, 1], rng=1).sample(300)
    assert mixed.shape == (300, *expected.shape)
    assert stats.ks_2samp(mixed[:, 1, 2].ravel(), sampler.sample((300, 2, 3))[:, 1, 2].ravel()).pvalue > LEVEL


def test_threads_that_share_a_sampler_draw_each_value_once():
    sampler, ones = s.Normal(rng=1), np.ones(700)
    with ThreadPoolExecutor(3) as pool:
        drawn = list(pool.map(lambda k: np.ravel(sampler.sample(scale=ones if k % 2 else 1.0)), range(400)))
    assert np.array_equal(np.sort(np.concatenate(drawn)), np.sort(s.Normal(rng=1).sample(200 * 701)))


@pytest.mark.parametrize("size", [None, (2, 3), (4, 2, 3), (5, 1, 2, 3)])
@pytest.mark.parametrize("shapes", [((2, 1), (3,)), ((), (2, 3)), ((1, 1), (2, 3)), ((1,), (1,)), ((2, 1), ())])
def test_broadcasting_is_numpys(shapes, size):
    loc, scale = (DRAW.random(shape) for shape in shapes)
    expected = loc + scale * s.Normal(rng=1).sample(np.random.default_rng().normal(loc, scale, size).shape)
    assert np.array_equal(s.Normal(loc, scale, rng=1).sample(size), expected)
    assert np.array_equal(s.Normal(rng=1).sample(size, loc=loc, scale=scale), expected)
    assert np.array_equal(s.Normal(loc, rng=1).sample(size, np.empty_like(expected), scale=scale), expected)


@pytest.mark.parametrize(
    "lam",
    [
        *([1, 20], (1.0, 20), range(1, 21, 19), np.array([1, 20], np.uint8), np.array([1, 9, 20], ">f4")[::2]),
        *(np.array([Fraction(1), 20], object), [np.float32(1), np.int64(20)]),
    ],
)
def test_any_kind_of_array(lam):
    expected = s.Poisson(np.array([1.0, 20.0]), rng=1).sample((9, 2))
    assert np.array_equal(s.Poisson(lam, rng=1).sample((9, 2)), expected)
    assert np.array_equal(s.Poisson(rng=1).sample((9, 2), lam=lam), expected)


def test_other_ordinary_arguments():
    assert s.Poisson(rng=1).sample(lam=Fraction(7, 2)) == s.Poisson(rng=1).sample(lam=np.array(3.5))
    assert s.Normal(rng=1).sample(loc=5, scale=-0.0) == 5
    assert s.Binomial(1, 1).sample(n=np.array([2.0, 1e18])).tolist() == [2, 10**18]
    assert s.Poisson([]).sample().shape == s.Poisson().sample(lam=np.empty(0)).shape == (0,)
    assert s.DiscreteUniform(0, 1).sample(low=2**63 - 1, high=2**63) == 2**63 - 1
    assert s.Truncated(s.Poisson(3), 1, 2).sample(99, low=900, high=None).min() == 900  # which needs the density
    x = np.array([10.0, 20.0])
    assert np.array_equal(s.Normal(rng=1).sample(out=x, loc=x), s.Normal([10, 20], rng=1).sample())


def test_an_array_is_copied():
    sampler = s.Normal(loc := np.zeros(3), 0)
    loc += 1
    assert not sampler.sample().any()


@pytest.mark.parametrize(
    ("sampler", "given", "words"),
    [
        (s.Normal(), {"scale": [1, 2, -3]}, r"scale\[2\] must not be negative"),
        (s.Normal(), {"loc": np.array([[0, 1], [np.nan, 0]])}, r"loc\[1, 0\] must be finite"),
        (s.Normal(), {"loc": [1, 2], "scale": [1, 2, 3]}, "do not broadcast"),
        (s.Normal(), {"loc": "1"}, "loc must"),
        (s.Normal(), {"loc": [[1], [1, 2]]}, "loc must"),
        (s.Normal(), {"loc": np.ma.array([1, 2], mask=[0, 1])}, "loc must"),
        (s.Normal(), {"loc": [1j]}, "loc must"),
        (s.Normal(), {"mean": 1}, r"Normal.sample\(\) got an unexpected keyword argument 'mean'"),
        (s.Normal(), {"rng": 1}, "random_state"),
        (s.Uniform(), {"low": np.r_[np.zeros(900), 2]}, r"high - low .*low = 2.0, high = 1.0 at \[900\]"),
        (s.Triangular(0, 1, 2), {"mode": 3}, "mode must lie between"),
        (s.Gamma(2, method="sum"), {"shape": [1, 2.5]}, "whole shape"),
        (s.Poisson(1, "sequential"), {"lam": [1, 800]}, r"lam\[1\] must be at most 700.*method='auto'"),
        (s.Binomial(3, 0.5), {"n": [1, 2.5]}, r"n\[1\] must be a whole number"),
        (s.Binomial(3, 0.5), {"n": np.array([2**63], np.uint64)}, r"n\[0\] must be at most"),
        (s.Binomial(3, 0.5, "inversion"), {"p": 0.1}, "method='auto'"),
        (s.NegativeBinomial(1, 0.5), {"p": [0.5, 1e-18]}, "int64"),
        (s.DiscreteUniform(0, 5), {"step": [1, 0]}, "step must not be zero"),
        (s.TruncatedNormal(0, 1), {"low": [0, 1]}, "low must be less than high"),
        (s.Truncated(s.Gamma(3)), {"low": [1, 900]}, "too little for its cdf"),
        (s.Truncated(s.Gamma(3)), {"high": -1}, "no mass"),
        (s.Truncated(s.Gamma(3)), {"low": [1, 3], "high": 2}, "low must be at most high"),
        (s.Truncated(s.DiscreteUniform(0, 2**62)), {"low": [1, 2]}, "too little for its cdf"),
        (s.Density(arch, (0, 1)), {"domain": (0, 0.5)}, "AdaptiveRejection"),
        (s.Multinomial(3, [1, 1]), {"p": [[1, 1], [0, 0]]}, "p must not have a row that is all zero"),
    ],
)
def test_a_bad_parameter_is_named_and_nothing_is_drawn(sampler, given, words):
    before = sampler.state
    with pytest.raises((TypeError, ValueError), match=words):
        sampler.sample(**given)
    assert sampler.state == before


@pytest.mark.parametrize(
    ("make", "given"),
    [
        (partial(s.Normal, 1, 2), {"method": "polar"}),
        (partial(s.Discrete, p=[1, 2, 3]), {"p": [5, 0, 1]}),
        (partial(s.Discrete, p={"a": 1}), {"p": {"b": 1, "c": 2}}),
        (partial(s.Permutation, items=3), {"items": 5}),
        (partial(s.OrderStatistic, n=9, k=1), {"k": 8}),
        (partial(s.Multinomial, n=9, p=[1, 2]), {"n": 90}),
        (partial(s.MultivariateNormal, mean=[0, 0], cov=[[2, 1], [1, 2]]), {"mean": [5, 6]}),
    ],
)
def test_any_other_argument_for_one_call(make, given):
    assert np.array_equal(make(rng=1).sample(20, **given), make(**given, rng=1).sample(20))


def test_rows_of_multinomials_and_of_normals():
    engine, n, p = MWC256(1), [5, 0, 10**6], [[1, 2, 3], [1, 1, 1], [0, 9, 1]]
    expected = [s.Multinomial(*row, rng=engine).sample() for row in zip(n, p)]
    assert np.array_equal(s.Multinomial(n, p, rng=1).sample(), expected)
    engine, means, covs = MWC256(1), [[1, 2], [30, 40]], [[[2, 1], [1, 2]], [[9, -3], [-3, 1]]]
    expected = [s.MultivariateNormal(*row, rng=engine).sample() for row in zip(means, covs)]
    np.testing.assert_allclose(s.MultivariateNormal(means, covs, rng=1).sample(), expected, rtol=1e-14)


def test_a_long_call_with_arrays_can_be_interrupted(ctrl_c):
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        s.Poisson(1, "exponential").sample(lam=np.full(10**5, 1e6))


@pytest.mark.parametrize("name", SAMPLERS)
def test_parameters_can_be_read_but_not_assigned(name):
    make = SAMPLERS[name][0]
    sampler = make(rng=1)
    given = inspect.signature(make.func).bind(*make.args, **make.keywords).arguments
    for key in inspect.signature(type(sampler)).parameters:
        value = getattr(sampler, key)
        if inspect.isclass(make.func) and isinstance(given.get(key), int | float | str):
            assert value == given[key]
        assert not (isinstance(value, np.ndarray) and value.flags.writeable)
        with pytest.raises(AttributeError):
            setattr(sampler, key, value)
    sampler.note = "any other attribute is the user's"
    assert np.array_equal(sampler.sample(3), make(rng=1).sample(3))


class Walk(s.Normal):
    def __init__(self, loc, rng=None):
        self.loc = loc
        super().__init__(0, 1, rng=rng)
        self.scale, self.state = "wide", 0

    def sample(self, size=None):
        self.state += 1
        self.loc += super().sample(size)
        return self.loc


def test_a_subclass_may_keep_its_own_attributes_under_those_names():
    walk = Walk(5, rng=1)
    assert [walk.sample(), walk.sample()] == (np.cumsum([5, *s.Normal(rng=1).sample(2)])[1:]).tolist()
    assert (walk.scale, walk.state, walk.method) == ("wide", 2, "ziggurat")


@pytest.mark.parametrize(
    ("dist", "low", "high"),
    [
        (s.DiscreteUniform(-5, 6), 0, 2),
        (s.DiscreteUniform(0, 10, 2), 0, 4),
        (s.DiscreteUniform(-5, 6), 2, 2),
        (s.Mixture([s.DiscreteUniform(-5, 6), s.Poisson(1)], [9, 1]), 0, 2),
        (s.OrderStatistic(3, 2, s.DiscreteUniform(-3, 4)), 0, 2),
        (s.Gamma(1e8), None, 1e8 - 4.4e4),  # where SciPy's cdf is wrong
        (stats.gamma(a=1e9), None, 1e9 - 1.4e5),
        (s.StudentT(3), 1e55, None),  # where its quantiles are
    ],
)
def test_ends_for_one_call_give_the_law_that_the_constructor_does(dist, low, high):
    by_call = s.Truncated(dist, rng=1).sample(20_000, low=low, high=high)
    assert stats.ks_2samp(by_call, s.Truncated(dist, low, high, rng=2).sample(20_000)).pvalue > LEVEL


def test_ends_are_refused_where_the_cdf_would_mislead():
    with pytest.raises(ValueError, match="circular"):
        s.Truncated(stats.vonmises(2)).sample(low=2, high=5)
    with pytest.raises(ValueError, match="cannot be relied on") as caught:
        s.Truncated(s.Poisson(1e9), None, [1e9, 2e9])
    assert caught.type is ValueError


def test_a_subclass_is_free_in_its_names_and_its_other_bases():
    class Moments:
        __slots__ = ("cache",)

        def mean(self):
            return "mine"

    class Mixed(s.LogNormal, Moments):
        pass

    @dataclasses.dataclass
    class Described(s.Normal):
        loc: float
        name: str

    class Counted(s.Discrete):
        def __init__(self):
            self.total = "all"
            super().__init__([1, 2])

    assert (Mixed().mean(), Mixed(0, 2).sigma, Mixed(rng=1).sample()) == ("mine", 2, s.LogNormal(rng=1).sample())
    assert (Described(1.0, "a").loc, Counted().total) == (1.0, "all")


def test_a_range_down_to_the_least_int64():
    assert s.DiscreteUniform(-(2**63) + 1, -(2**63) - 1, -1, rng=1).sample(99).min() == -(2**63)


@pytest.mark.parametrize("k", [1, 3, 8, 21, 129, 1000])
def test_a_multinomial_for_one_call(k):
    sampler = s.Multinomial(5, [1, 1], rng=minstd(1))
    engine = minstd(1)
    for p in (DRAW.random(k), np.arange(1, k + 1), [1e308] * k):
        assert sampler.sample(n=900, p=p).tolist() == s.Multinomial(900, p, rng=engine).sample().tolist()
    for given in ({"p": [0, 0]}, {"p": [1, -1]}, {"p": [1, np.nan]}, {"p": []}, {"n": -1}, {"n": 2, "q": 1}):
        with pytest.raises((TypeError, ValueError), match=rf"\b{[*given][-1]}\b"):
            sampler.sample(**given)
    assert sampler.bit_generator.state == engine.state

"""Random sequences of calls, good and bad, give what NumPy gives."""

from decimal import Decimal
from functools import partial

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

import lcgrand

from engine_cases import ENGINES
from twins import Twins

ours = ["PCG64", "PCG64DXSM", "MWC256", "LCG", "LCG-2^31-1", "LCG-2^48", "Composite", "Shuffled", "Java", "R"]
PAIRS = [(ENGINES[name],) * 2 for name in ours] + [(lcgrand.PCG64, np.random.PCG64)] * 4
PAIRS += [(getattr(np.random, name),) * 2 for name in ("MT19937", "Philox", "SFC64", "PCG64", "PCG64DXSM")]


def mostly(usual, *odd):
    return st.integers(0, 9).flatmap(lambda k: st.sampled_from(odd) if k == 9 else usual)


lengths = st.sampled_from([0, 1, 2, 3, 7, 8, 9, 255, 256, 257, 499, 500, 511, 512, 513, 1023, 1025, 2047, 2049, 5000])
sizes = mostly(
    st.none() | lengths | lengths | st.sampled_from([(), (3,), (2, 3), [4, 3], (0, 3), (200, 3), np.int8(5)]),
    -1,
    (2, -1),
    2.0,
    True,
    "3",
    (2, None),
    np.array(3),
    np.array([2, 3]),
    2**70,
    (1,) * 70,
    range(1, 3),
)
ODD = (
    0,
    0.0,
    -0.0,
    -1,
    -2.5,
    1,
    2,
    np.nan,
    np.inf,
    -np.inf,
    1e-320,
    1e-17,
    1e300,
    2**70,
    True,
    None,
    "1",
    1j,
    Decimal(2),
    np.float32(0.3),
    np.float16(0.5),
    np.longdouble(0.5),
    np.int8(3),
    np.uint64(3),
    np.array(0.5),
    np.timedelta64(1, "s"),
    [],
    [0.5, -1],
    [0.5, np.nan],
    [0.5, -0.0],
    ["a"],
    [[1], [1, 2]],
    np.ma.array([0.5, 0.2, 0.1], mask=[0, 1, 0]),
)
arrays = st.sampled_from([[0.5], [0.1, 0.5, 0.9], np.array([[0.2], [0.7]]), np.arange(1, 7)[::2], np.ones(3, "f4")])


def reals(*ranges):
    usual = st.one_of(*(st.floats(*ends) for ends in ranges))
    return mostly(st.one_of(usual, usual, usual, arrays), *ODD)


shapes = reals((0, 1), (0.99, 1.01), (1, 10), (10, 1e4), (1e4, 1e17))
scales, locations, chances = reals((0, 10)), reals((-10, 10)), reals((0, 1), (0.3, 0.36), (0, 1e-3), (0.999, 1))
floats = mostly(
    st.sampled_from([np.float64, np.float32]), float, "f4", "d", ">f8", np.dtype("f4"), int, None, "nonsense"
)
outs = mostly(
    st.none(),
    np.zeros(600),
    np.zeros(3, "f4"),
    np.zeros(()),
    np.zeros((2, 3)),
    np.zeros((2, 3), order="F"),
    np.zeros(3, ">f8"),
    np.zeros(3, int),
    [0.0],
    np.zeros(0),
)
INTEGER_TYPES = [np.int8, np.int16, np.int32, np.int64, np.uint8, np.uint16, np.uint32, np.uint64, np.bool_]


@st.composite
def bounds(draw):
    dtype = draw(st.sampled_from(INTEGER_TYPES))
    least, most = (0, 1) if dtype is np.bool_ else (int(np.iinfo(dtype).min), int(np.iinfo(dtype).max))
    ends = st.integers(least, most) | st.sampled_from([least - 1, least, 0, 1, most // 3 * 2, most, most + 1])
    low, high = sorted([draw(ends), draw(ends | st.sampled_from([1000, 2**32 - 1, 2**32, 2**32 + 1]))])
    spelling = draw(mostly(st.just(dtype), np.dtype(dtype), np.dtype(dtype).name, int, bool, np.longlong, float, ">i4"))
    return (
        draw(mostly(st.just(low), high, 1.5, [0, 1], np.int8(0), None)),
        draw(mostly(st.just(high), None, 9.0)),
        spelling,
    )


@st.composite
def weights(draw):
    k = draw(st.sampled_from([1, 2, 5, 100, 3000]))
    p = np.random.default_rng(draw(st.integers(0, 99))).random(k) ** draw(st.sampled_from([0, 1, 30]))
    p[1 :: draw(st.sampled_from([2, k]))] = 0
    p /= p.sum()
    odd = (None, None, p.tolist(), p.astype("f4"), p * (1 + 1e-8), p * (1 + 2e-8), -p, p[1:], p[None], p * np.nan, 0.5)
    items = np.arange(k) * 0.5
    a = draw(
        mostly(st.sampled_from([k, items]), np.int64(k), items.tolist(), items[:, None], items.astype(object), 0, 2.5)
    )
    return a, draw(st.just(p) | st.sampled_from(odd))


def shuffled_view(rng, base, index):
    rng.shuffle(base[index])
    return base


class SameAsNumpy(RuleBasedStateMachine):
    @initialize(pair=st.sampled_from(PAIRS), seed=st.integers(1, 2**30))
    def start(self, pair, seed):
        self.check = Twins(*(partial(make, seed) for make in pair)).check

    @rule(
        method=st.sampled_from(["random", "standard_normal", "standard_exponential"]),
        size=sizes,
        dtype=floats,
        out=outs,
    )
    def standard(self, method, size, dtype, out):
        self.check(method, size, dtype, out=out)
        self.check(method, dtype=dtype, out=out)

    @rule(size=sizes, dtype=floats, method=st.sampled_from(["inv", "other", None]))
    def inverse_exponential(self, size, dtype, method):
        self.check("standard_exponential", size, dtype, method)

    @rule(method=st.sampled_from(["normal", "lognormal", "uniform"]), loc=locations, scale=scales, size=sizes)
    def located(self, method, loc, scale, size):
        self.check(method, loc, scale, size)

    @rule(method=st.sampled_from(["exponential", "chisquare", "standard_t", "poisson"]), value=shapes, size=sizes)
    def one_parameter(self, method, value, size):
        self.check(method, value, size=size)

    @rule(shape=shapes, size=sizes, dtype=floats, out=outs)
    def standard_gamma(self, shape, size, dtype, out):
        self.check("standard_gamma", shape, size, dtype, out=out)

    @rule(method=st.sampled_from(["gamma", "beta"]), first=shapes, second=shapes, size=sizes)
    def two_parameters(self, method, first, second, size):
        self.check(method, first, second, size)

    @rule(n=mostly(st.integers(0, 70) | st.integers(0, 10**4) | st.integers(0, 2**52), *ODD), p=chances, size=sizes)
    def binomial(self, n, p, size):
        self.check("binomial", n, p, size)

    @rule(p=chances, size=sizes)
    def geometric(self, p, size):
        self.check("geometric", p, size)

    @rule(ends=bounds(), size=sizes, endpoint=mostly(st.booleans(), 1, None))
    def integers(self, ends, size, endpoint):
        self.check("integers", ends[0], ends[1], size, ends[2], endpoint)

    @rule(population=weights(), size=sizes, replace=mostly(st.just(True), False, 1), axis=mostly(st.just(0), 1, -1))
    def choice(self, population, size, replace, axis):
        self.check("choice", population[0], size, replace, population[1], axis)

    @rule(
        method=st.sampled_from(["shuffle", "permutation"]),
        n=lengths,
        make=st.sampled_from(
            [
                int,
                np.arange,
                range,
                lambda n: list(range(n)),
                lambda n: np.arange(n).astype("i1"),
                np.array,
                lambda n: np.arange(n).astype("U19"),
                lambda n: np.arange(n).astype(object),
                lambda n: np.arange(3.0 * n).reshape(n, 3),
                lambda n: np.arange(3 * n).reshape(3, n).T,
                lambda n: np.ma.array(np.arange(n)),
                lambda n: np.zeros((n, 0)),
            ]
        ),
        axis=mostly(st.just(0), 1, -1, 0.0),
    )
    def orderings(self, method, n, make, axis):
        self.check(method, make(n), axis)

    @rule(n=lengths, index=st.sampled_from([np.s_[::-1, 0], np.s_[::2], np.s_[:, 1:], np.s_[:, ::2]]))
    def shuffle_a_view(self, n, index):
        self.check(shuffled_view, np.arange(3 * n, dtype="i4").reshape(n, 3), index)

    @rule(size=st.sampled_from([None, 1, 300]))
    def inherited(self, size):
        self.check("multivariate_normal", [0, 1], [[2, 1], [1, 2]], size)
        self.check("laplace", size=size)
        self.check("bytes", 5)


SameAsNumpy.TestCase.settings = settings(max_examples=250, stateful_step_count=30)
TestSameAsNumpy = SameAsNumpy.TestCase

"""Random sequences of calls on RandomState, and on the global state by every route, give what NumPy gives."""

import copy
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, precondition, rule

import lcgrand

from engine_cases import ENGINES
from machines import AcrossTheChangeOver, paths_served
from strategies import (
    LOCATED,
    bounds,
    chances,
    lengths,
    locations,
    mostly,
    scales,
    sequences,
    shapes,
    shuffled_view,
    sizes,
    trials,
    triangles,
    views,
    weights,
)
from twins import RANDOM_STATE, LegacyTwins

FAMILIES = [np.random.MT19937] * 6 + [np.random.PCG64, np.random.SFC64]
FAMILIES += [ENGINES[name] for name in ("PCG64", "LCG-2^31-1", "Shuffled", "Java")]
seeds = mostly(st.integers(0, 2**32 - 1), -1, 2**32, 1.5, [1, 2], [], np.arange(700), np.array([[3]]), "1")


class AnyRoute:
    """NumPy's global state. Each call takes one of the ways to it, at random."""

    def __init__(self, seed, routes):
        self.pick = partial(random.Random(seed).choice, routes)

    def __getattr__(self, name):
        return getattr(self.pick(), name)


class SameAsNumpy(RuleBasedStateMachine):
    engine = np.random.get_bit_generator()
    tested, routes = lcgrand.RandomState, (lcgrand.random, lcgrand.random, np.random, np.random.mtrand._rand)

    @initialize(family=st.sampled_from(FAMILIES), seed=st.integers(1, 2**30), on_global_state=st.booleans())
    def start(self, family, seed, on_global_state):
        self.twins, self.on_global_state = LegacyTwins(partial(family, seed)), on_global_state
        self.check, self.saved = self.twins.check, self.twins.numpys.get_state(legacy=False)
        self.is_twister = family is np.random.MT19937
        if on_global_state:
            np.random.set_bit_generator(family(seed))
        self.twins.ours = AnyRoute(seed, self.routes) if on_global_state else self.tested(family(seed))

    def teardown(self):
        lcgrand.uninstall()
        np.random.set_bit_generator(self.engine)  # Hypothesis seeds it between runs

    @rule(switch=st.sampled_from([lcgrand.install, lcgrand.uninstall]))
    def flip(self, switch):
        switch()

    @precondition(lambda self: self.is_twister)
    @rule(seed=seeds)
    def seed(self, seed):
        self.check("seed", seed)

    @rule()
    def get_state(self):
        self.saved = self.twins.ours.get_state(legacy=self.is_twister)

    @rule()
    def set_state(self):
        self.check("set_state", self.saved)

    @precondition(lambda self: self.is_twister)
    @rule(
        pos=st.sampled_from([0, 1, 621, 622, 623, 624]),
        gauss=st.sampled_from([(0, 0.0), (1, 0.25), (0, 7.0), (2, 3.0)]),
    )
    def move(self, pos, gauss):
        self.check("set_state", (*self.twins.numpys.get_state()[:2], pos, *gauss))

    @precondition(lambda self: not self.on_global_state)
    @rule(duplicate=st.sampled_from([copy.deepcopy, lambda rng: pickle.loads(pickle.dumps(rng))]))
    def go_on_with_a_copy(self, duplicate):
        self.twins.ours = duplicate(self.twins.ours)
        assert type(self.twins.ours) is self.tested

    @rule(method=st.sampled_from(["rand", "randn"]), counts=st.lists(lengths, min_size=2, max_size=4))
    def share_between_threads(self, method, counts):
        with ThreadPoolExecutor(4) as pool:
            ours = np.concatenate(list(pool.map(getattr(self.twins.ours, method), counts)))
        assert np.array_equal(np.sort(ours), np.sort(getattr(self.twins.numpys, method)(sum(counts))))

    @rule(method=st.sampled_from(["random", "random_sample", "standard_normal", "standard_exponential"]), size=sizes)
    def standard(self, method, size):
        self.check(method, size)

    @rule(
        method=st.sampled_from(["rand", "randn"]),
        first=st.lists(sizes, max_size=1),
        rest=st.sampled_from([(), (), (1,), (3, 1)]),
    )
    def by_dimensions(self, method, first, rest):
        self.check(method, *first, *rest)

    @rule(method=st.sampled_from(LOCATED), loc=locations, scale=scales, size=sizes)
    def located(self, method, loc, scale, size):
        self.check(method, loc, scale, size)

    @rule(method=st.sampled_from(["exponential", "chisquare", "standard_gamma", "poisson"]), value=shapes, size=sizes)
    def one_parameter(self, method, value, size):
        self.check(method, value, size=size)

    @rule(method=st.sampled_from(["gamma", "beta"]), first=shapes, second=shapes, size=sizes)
    def two_parameters(self, method, first, second, size):
        self.check(method, first, second, size)

    @rule(corners=triangles(), size=sizes)
    def triangular(self, corners, size):
        self.check("triangular", *corners, size)

    @rule(n=trials, p=chances, size=sizes)
    def binomial(self, n, p, size):
        self.check("binomial", n, p, size)

    @rule(ends=bounds(), size=sizes)
    def randint(self, ends, size):
        self.check("randint", ends[0], ends[1], size, ends[2])

    @rule(population=weights(), size=sizes, replace=mostly(st.booleans(), 1))
    def choice(self, population, size, replace):
        self.check("choice", population[0], size, replace, population[1])

    @rule(method=st.sampled_from(["shuffle", "permutation"]), n=lengths, make=sequences)
    def orderings(self, method, n, make):
        self.check(method, make(n))

    @rule(n=lengths, index=views)
    def shuffle_a_view(self, n, index):
        self.check(shuffled_view, np.arange(3 * n, dtype="i4").reshape(n, 3), index)

    @rule(
        mean=mostly(st.sampled_from([[0, 1], np.array([0.5, 2], "f4")]), [0], [[0, 1]], [1j, 0], [np.nan, 0], 0),
        cov=mostly(
            st.sampled_from([[[2, 1], [1, 2]], np.ones((2, 2)), np.array([[2.0, 0.3], [0.3, 1]], order="F")]),
            [[1, 2], [2, 1]],
            [[1, 0], [1, 1]],
            [[np.nan, 0], [0, 1]],
            [1, 1],
            [[1e12, 1], [1, 1e12]],
        ),
        size=sizes,
        check_valid=mostly(st.sampled_from(["warn", "raise", "ignore"]), "other", None),
    )
    def multivariate_normal(self, mean, cov, size, check_valid):
        self.check("multivariate_normal", mean, cov, size, check_valid)

    @rule(size=st.sampled_from([None, 1, 300]))
    def inherited(self, size):
        self.check("standard_t", 3, size)
        self.check("wald", 1, 2, size)
        self.check("bytes", 5)


class Switched(AcrossTheChangeOver, SameAsNumpy):
    tested, routes = np.random.RandomState, (np.random, np.random.mtrand._rand)


@pytest.mark.usefixtures("global_state")
@pytest.mark.parametrize(
    ("machine", "sequences"), [(SameAsNumpy, 200), (Switched, 100)], ids=["lcgrand's class", "across the change-over"]
)
def test_random_sequences(machine, sequences):
    assert paths_served(machine, RANDOM_STATE, sequences) >= {"rand", "randint", "choice", "shuffle", "binomial"}

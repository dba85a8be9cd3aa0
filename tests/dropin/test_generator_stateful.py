"""Random sequences of calls, good and bad, give what NumPy gives."""

from functools import partial

import numpy as np
import pytest
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, rule

import lcgrand
from lcgrand._dropin import checks

from engine_cases import ENGINES
from machines import AcrossTheChangeOver, paths_served
from strategies import (
    LOCATED,
    bounds,
    chances,
    concentrations,
    floats,
    lengths,
    locations,
    mostly,
    outs,
    partitions,
    scales,
    sequences,
    shapes,
    shuffled_view,
    sizes,
    trials,
    triangles,
    urns,
    views,
    weights,
)
from twins import GENERATOR, Twins

ours = ["PCG64", "PCG64DXSM", "MWC256", "LCG", "LCG-2^31-1", "LCG-2^48", "Composite", "Shuffled", "Java", "R"]
PAIRS = [(ENGINES[name],) * 2 for name in ours] + [(lcgrand.PCG64, np.random.PCG64)] * 4
PAIRS += [(getattr(np.random, name),) * 2 for name in ("MT19937", "Philox", "SFC64", "PCG64", "PCG64DXSM")]
ONE_PARAMETER = ["exponential", "chisquare", "standard_t", "poisson", "pareto", "power", "rayleigh", "weibull"]
TWO_PARAMETERS = ["gamma", "beta", "f", "noncentral_chisquare", "wald"]


class SameAsNumpy(RuleBasedStateMachine):
    make_twins = Twins

    @initialize(pair=st.sampled_from(PAIRS), seed=st.integers(1, 2**30))
    def start(self, pair, seed):
        self.check = self.make_twins(*(partial(make, seed) for make in pair)).check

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

    @rule(method=st.sampled_from([*LOCATED, "vonmises"]), loc=locations, scale=scales, size=sizes)
    def located(self, method, loc, scale, size):
        self.check(method, loc, scale, size)

    @rule(method=st.sampled_from(ONE_PARAMETER), value=shapes, size=sizes)
    def one_parameter(self, method, value, size):
        self.check(method, value, size=size)

    @rule(shape=shapes, size=sizes, dtype=floats, out=outs)
    def standard_gamma(self, shape, size, dtype, out):
        self.check("standard_gamma", shape, size, dtype, out=out)

    @rule(method=st.sampled_from(TWO_PARAMETERS), first=shapes, second=shapes, size=sizes)
    def two_parameters(self, method, first, second, size):
        self.check(method, first, second, size)

    @rule(first=shapes, second=shapes, third=shapes, size=sizes)
    def noncentral_f(self, first, second, third, size):
        self.check("noncentral_f", first, second, third, size)

    @rule(corners=triangles(), size=sizes)
    def triangular(self, corners, size):
        self.check("triangular", *corners, size)

    @rule(a=mostly(st.floats(1.001, 3) | st.floats(3, 1020) | st.just([1.5, 4]), 1, 0.5, np.nan), size=sizes)
    def zipf(self, a, size):  # past 1,024 NumPy 1.26 never returns
        self.check("zipf", a, size)

    @rule(n=shapes, p=chances, size=sizes)
    def negative_binomial(self, n, p, size):
        self.check("negative_binomial", n, p, size)

    @rule(urn=urns(), size=sizes)
    def hypergeometric(self, urn, size):
        self.check("hypergeometric", *urn, size)

    @rule(
        colors=mostly(st.lists(st.integers(0, 9) | st.integers(0, 900), max_size=6), [-1, 5], [0.5], [[1, 2]], 3),
        nsample=mostly(st.integers(0, 12) | st.integers(0, 700), -1, 2.0, [1]),
        size=sizes,
        method=mostly(st.sampled_from(["marginals", "count"]), "other", None),
    )
    def multivariate_hypergeometric(self, colors, nsample, size, method):
        self.check("multivariate_hypergeometric", colors, nsample, size, method)

    @rule(n=trials, pvals=partitions(), size=sizes)
    def multinomial(self, n, pvals, size):
        self.check("multinomial", n, pvals, size)

    @rule(alpha=concentrations, size=sizes)
    def dirichlet(self, alpha, size):
        self.check("dirichlet", alpha, size)

    @rule(n=trials, p=chances, size=sizes)
    def binomial(self, n, p, size):
        self.check("binomial", n, p, size)

    @rule(method=st.sampled_from(["geometric", "logseries"]), p=chances, size=sizes)
    def one_chance(self, method, p, size):
        self.check(method, p, size)

    @rule(size=sizes)
    def standard_cauchy(self, size):
        self.check("standard_cauchy", size)

    @rule(ends=bounds(), size=sizes, endpoint=mostly(st.booleans(), 1, None))
    def integers(self, ends, size, endpoint):
        self.check("integers", ends[0], ends[1], size, ends[2], endpoint)

    @rule(
        population=weights(),
        size=sizes,
        replace=mostly(st.booleans(), 1),
        axis=mostly(st.just(0), 1, -1),
        shuffle=mostly(st.booleans(), 0),
    )
    def choice(self, population, size, replace, axis, shuffle):
        self.check("choice", population[0], size, replace, population[1], axis, shuffle)

    @rule(
        method=st.sampled_from(["shuffle", "permutation"]),
        n=lengths,
        make=sequences,
        axis=mostly(st.sampled_from([0, 0, 1, -1]), 2, 0.0),
    )
    def orderings(self, method, n, make, axis):
        self.check(method, make(n), axis)

    @rule(
        n=lengths,
        make=sequences,
        axis=mostly(st.sampled_from([None, 0, 1, -1]), 3, 0.0),
        out=st.sampled_from(["none", "none", "itself", "another", "narrow"]),
    )
    def permuted(self, n, make, axis, out):
        def call(rng, x):
            outs = {"none": None, "itself": x, "another": np.empty_like(x), "narrow": np.zeros(np.shape(x), "i1")}
            return rng.permuted(x, axis=axis, out=outs[out])

        self.check(call, make(n))

    @rule(n=lengths, index=views)
    def shuffle_a_view(self, n, index):
        self.check(shuffled_view, np.arange(3 * n, dtype="i4").reshape(n, 3), index)

    @rule(size=st.sampled_from([None, 1, 300]))
    def inherited(self, size):
        self.check("multivariate_normal", [0, 1], [[2, 1], [1, 2]], size)
        self.check("bytes", 5)


class SwitchedTwins(Twins):
    def __init__(self, make, make_numpys):
        self.ours = np.random.Generator(make())
        self.numpys = checks.reference_class(GENERATOR)(make_numpys())


class Switched(AcrossTheChangeOver, SameAsNumpy):
    make_twins = SwitchedTwins


def test_lcgrands_class():
    assert paths_served(SameAsNumpy, GENERATOR, 400) == set(GENERATOR.paths)


@pytest.mark.usefixtures("global_state")
def test_numpys_class_across_the_change_over():
    assert len(paths_served(Switched, GENERATOR, 100)) > len(GENERATOR.paths) / 2

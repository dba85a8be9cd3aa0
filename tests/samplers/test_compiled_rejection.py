"""Rejection with a compiled pdf runs a compiled loop, which must do just what the batches in Python do."""

import gc
import math
import sys

import numpy as np
import pytest
from scipy import stats

from lcgrand import MWC256
from lcgrand import samplers as s

numba = pytest.importorskip("numba")

PROPOSALS = [
    s.Uniform(0, 1),
    s.Uniform(-1, 2, open=True),
    s.Normal(0.5, 0.4),
    s.Normal(0.5, 0.4, "polar"),
    s.Exponential(0.7),
    s.Triangular(0, 1, 1),
    s.Cauchy(0.5, 0.3),
    s.Pareto(1, 0.25),
    s.LogNormal(0, 1),
    s.Gamma(0.9),
    s.Beta(2, 1.5),
    s.StudentT(3),
    s.F(3, 4),
    s.TruncatedNormal(0, 1, 0.5, 0.3),
]


def compiled(function):
    return numba.cfunc("float64(float64)")(function)


def arch(x):
    return max((x - 0.25) * (1 - x), 0.0)


ARCH = compiled(arch)


def python_calls(function):
    calls = []
    gc.disable()  # or a collection could run other libraries' callbacks
    sys.setprofile(lambda frame, event, _: calls.append(event))
    try:
        function()
    finally:
        sys.setprofile(None)
        gc.enable()
    return calls.count("call")


@pytest.mark.parametrize("proposal", [*PROPOSALS, stats.norm(0.5, 0.4), s.Mixture([s.Uniform(), s.Normal()], [1, 1])])
def test_values_trials_and_state_are_those_of_a_python_pdf(proposal):
    ours = s.Rejection(ARCH, proposal, rng=1)
    plain = s.Rejection(lambda x: np.maximum((x - 0.25) * (1 - x), 0), proposal, ours.bound, rng=1)
    for size in (None, 3, 5000, None):
        assert np.array_equal(ours.sample(size), plain.sample(size))
    assert (ours.trials, ours.bit_generator.state) == (plain.trials, plain.bit_generator.state)


@pytest.mark.parametrize("proposal", PROPOSALS, ids=repr)
def test_no_python_runs_between_trials(proposal):
    sampler = s.Rejection(ARCH, proposal, rng=1)
    sampler.sample(2)  # the first call prepares for the others
    assert python_calls(lambda: sampler.sample(1000)) == python_calls(lambda: sampler.sample(2))


@pytest.mark.parametrize(("value", "message"), [(2.0, "bound 1.0 is too low"), (-1.0, "pdf"), (math.nan, "pdf")])
def test_a_bad_value_that_set_up_missed_is_named_when_a_draw_meets_it(value, message):
    point = float(s.Uniform(rng=1).sample(6001)[-1])
    sampler = s.Rejection(compiled(lambda x: value if x == point else 0.5), s.Uniform(), 1, rng=1)
    with pytest.raises(ValueError, match=f"{message}.*x = {point!r}"):
        sampler.sample(10_000)


def test_a_value_that_rounding_made_negative_is_a_rejection():
    pdfs = compiled(lambda x: -1e-17 if x < 0.5 else 1.0), lambda x: (x >= 0.5) * 1.0
    ours, plain = (s.Rejection(pdf, s.Uniform(), 1, rng=1) for pdf in pdfs)
    assert np.array_equal(ours.sample(5000), plain.sample(5000))
    assert ours.trials == plain.trials


@pytest.mark.parametrize("size", [None, 10**6])
def test_a_loop_that_accepts_nothing_ends(size):
    with pytest.raises(RuntimeError, match="trials in a row were rejected"):
        s.Rejection(ARCH, s.Uniform(), 1e30, rng=1).sample(size)


def test_ctrl_c_leaves_the_count_of_trials_in_step_with_the_engine(ctrl_c):
    sampler = s.Rejection(ARCH, s.Uniform(), 1000, rng=1)
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        sampler.sample(10**6)
    assert sampler.bit_generator.state == MWC256(1).advance(2 * sampler.trials).state

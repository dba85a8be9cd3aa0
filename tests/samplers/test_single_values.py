"""One value is a compiled call, and is the value that an array would have begun with."""

import sys
import warnings

import numpy as np
import pytest

from lcgrand import MWC256
from lcgrand import samplers as s

from engine_cases import minstd
from sampler_cases import INF, NEED_PYTHON, SAMPLERS, hump

SINGLE = {name: make for name, (make, _) in SAMPLERS.items() if not np.ndim(make().sample())} | {
    "strings": lambda rng: s.Discrete({"a": 1, "bc": 2}, rng=rng),
    "objects": lambda rng: s.Discrete({(1, 2): 1, None: 2}, rng=rng),
    "many int32s": lambda rng: s.Discrete(np.ones(5000), np.arange(5000, dtype=np.int32), rng=rng),
    "Truncated-gamma": lambda rng: s.Truncated(s.Gamma(3), 1, 5, rng=rng),
    "Truncated-mixture": lambda rng: s.Truncated(s.Mixture([s.Gamma(3), s.Poisson(2)], [1, 1]), 1, 9, rng=rng),
    "zero-truncated": lambda rng: s.Truncated(s.Poisson(3), 1, rng=rng),
    "best of twenty dice": lambda rng: s.OrderStatistic(20, 20, s.DiscreteUniform(1, 21), rng=rng),
}


@pytest.mark.parametrize("engine", [MWC256, minstd])
@pytest.mark.parametrize("name", SINGLE)
def test_single_values_are_those_of_an_array(name, engine):
    n = 30 if name in NEED_PYTHON and not name.startswith("Density") else 3000
    singly, together = SINGLE[name](rng=engine(1)), SINGLE[name](rng=engine(1))
    values, expected = [singly.sample() for _ in range(n)], together.sample(n)
    assert values == list(expected)
    assert type(values[0]) is type(expected[0].item() if expected.dtype in (np.int64, np.float64) else expected[0])
    assert singly.state == together.state


@pytest.mark.parametrize("name", sorted(set(SINGLE) - NEED_PYTHON))
def test_no_python_runs(name):
    sampler, calls = SINGLE[name](rng=1), []
    sampler.sample()
    sys.setprofile(lambda frame, event, _: calls.append(frame.f_code.co_name) if event == "call" else None)
    try:
        for _ in range(3000):
            sampler.sample()
    finally:
        sys.setprofile(None)
    assert calls == []


def test_a_python_pdf_is_called_once_for_each_trial():
    points = []
    sampler = s.Rejection(lambda x: points.append(x) or x * (1 - x), s.Uniform(), rng=1)
    points.clear()
    for _ in range(100):
        sampler.sample()
    assert len(points) == sampler.trials > 100


@pytest.mark.parametrize(
    "pdf", [lambda x: np.exp(-x.clip(0)), lambda x: np.exp(-np.exp(900 * (x - 2))), lambda x: 1 / (1 + x**900)]
)
def test_a_pdf_that_needs_arrays_or_overflows(pdf):
    with warnings.catch_warnings(), np.errstate(all="warn"):
        warnings.simplefilter("ignore", UserWarning)
        singly, together = (s.Rejection(pdf, s.Exponential(2), rng=1) for _ in range(2))
        assert [singly.sample() for _ in range(300)] == together.sample(300).tolist()


@pytest.mark.parametrize(
    ("make", "words"),
    [(lambda f: s.Density(f, (0, 1)), "outside the envelope"), (lambda f: s.Rejection(f, s.Uniform()), "too low")],
)
def test_a_broken_envelope_raises(make, words):
    scale = [1.0]
    sampler = make(lambda x: scale[0] * hump(x))
    scale[0] = 1.5
    with pytest.raises(ValueError, match=words):
        [sampler.sample() for _ in range(10**5)]


def test_a_formula_that_underflows_is_not_used():
    singly, together = (s.Truncated(s.Gamma(2), 1000, INF, rng=1) for _ in range(2))
    assert [singly.sample() for _ in range(2000)] == together.sample(2000).tolist()


def test_a_sampler_that_is_initialised_again_draws_as_it_now_is():
    sampler = s.Normal(0, 0)
    assert sampler.sample() == 0
    sampler.__init__(5, 0)
    assert sampler.sample() == 5

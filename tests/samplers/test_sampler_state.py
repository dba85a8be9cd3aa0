"""A sampler's state, what a reseed does to it, and the seeds of its parts."""

import copy
import json
import pickle
import warnings

import numpy as np
import pytest

import lcgrand
from lcgrand import MWC256, classic
from lcgrand import samplers as s

from engine_cases import minstd
from sampler_cases import SAMPLERS, bell

CACHING = ["Normal-polar", "Normal-box_muller", "Mixture", "Rejection-polar"]


def holding_a_normal(name, engine):
    sampler = SAMPLERS[name][0](rng=engine)
    count = next(k for k in range(1, 99) if sampler.sample() and any(sampler.state["cached_normals"]))
    return sampler, count


@pytest.mark.parametrize("name", CACHING)
@pytest.mark.parametrize(
    "make", [MWC256, lcgrand.PCG64, minstd, lambda _: lcgrand.Supplied(np.arange(1, 999) * 0.618 % 1)]
)
def test_assigning_an_engines_state_drops_the_cached_normal(name, make):
    engine = make(1)
    start = engine.state
    sampler, _ = holding_a_normal(name, engine)
    engine.state = start
    assert not any(pickle.loads(pickle.dumps(sampler)).state["cached_normals"])
    assert np.array_equal(sampler.sample(9), SAMPLERS[name][0](rng=make(1)).sample(9))


@pytest.mark.parametrize(
    "reseed",
    [
        lambda e: e.reseed(7),
        lambda e: e.set_seed(7),
        lambda e: lcgrand.RandomState(e).set_state(np.random.RandomState(classic.Java(7)).get_state(False)),
    ],
)
def test_reseeding_drops_it_from_every_sampler(reseed):
    engine = classic.Java(1)
    first, second = (s.Normal(method="polar", rng=engine) for _ in range(2))
    first.sample(), second.sample()
    reseed(engine)
    expected = s.Normal(method="polar", rng=classic.Java(7)).sample(4)
    assert [*first.sample(2), *second.sample(2, loc=0)] == expected.tolist()


def test_a_refused_state_and_other_draws_leave_it():
    sampler = s.Normal(method="polar", rng=1)
    sampler.sample()
    with pytest.raises(ValueError, match="state"):
        sampler.bit_generator.state = {}
    sampler.bit_generator.random_raw(3)
    assert sampler.sample() == s.Normal(method="polar", rng=1).sample(2)[1]


def test_it_survives_being_copied_with_a_random_state_on_the_same_engine():
    sampler = s.Normal(method="polar", rng=1)
    sampler.sample()
    twin, _ = copy.deepcopy((sampler, np.random.RandomState(sampler.bit_generator)))
    assert twin.sample() == sampler.sample()


@pytest.mark.parametrize("name", SAMPLERS)
def test_a_json_checkpoint_resumes_exactly(name):
    sampler, other = SAMPLERS[name][0](rng=1), SAMPLERS[name][0](rng=2)
    for _ in range(3):
        sampler.sample(3)
        other.state = json.loads(json.dumps(sampler.state))
        assert np.array_equal(other.sample(8), sampler.sample(8))
        assert other.state == sampler.state


@pytest.mark.parametrize("family", [np.random.MT19937, np.random.PCG64, np.random.Philox, np.random.SFC64, classic.R])
def test_a_checkpoint_on_any_bit_generator(family):
    sampler, _ = holding_a_normal("Normal-polar", family(1))
    other = SAMPLERS["Normal-polar"][0](rng=family(2))
    other.state = json.loads(json.dumps(sampler.state))
    assert np.array_equal(other.sample(8), sampler.sample(8))


@pytest.mark.parametrize(
    "fault",
    [
        {"sampler": "Normal"},
        {"version": 2},
        {"cached_normals": []},
        {"cached_normals": ["1"]},
        {"kept": [{"trials": -1}]},
        {"kept": [None]},
        {"bit_generator": {"bit_generator": "SFC64", "state": {}}},
        {"bit_generator": MWC256(1).state},
    ],
)
def test_a_bad_state_changes_nothing(fault):
    sampler, _ = holding_a_normal("Rejection-polar", np.random.SFC64(1))
    before = sampler.state
    with pytest.raises((TypeError, ValueError), match="state"):
        sampler.state = SAMPLERS["Rejection-polar"][0](rng=np.random.SFC64(2)).state | fault
    assert sampler.state == before


@pytest.mark.parametrize(
    "around",
    [
        lambda part, **rng: s.Truncated(part, 1, 5, **rng),
        lambda part, **rng: s.Mixture(iter([s.Normal(), part]), [1, 1], **rng),
        lambda part, **rng: s.Mixture.compound(part, s.Poisson, **rng),
        lambda part, **rng: s.Rejection(lambda x: bell(x) * (x > 0), part, **rng),
        s.Inversion,
        lambda part, **rng: s.OrderStatistic(5, 2, part, **rng),
        lambda part, **rng: s.SortedSample(5, part, **rng),
    ],
)
def test_a_parts_seed_is_not_dropped_in_silence(around):
    with pytest.warns(UserWarning, match="is not used.*differ on every run") as seen:
        around(s.Gamma(1, rng=1))
    assert [warning.filename for warning in seen] == [__file__]
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        around(s.Gamma(1))
        seeded = around(s.Gamma(1, rng=1), rng=2)
        seeded.spawn(1), seeded.rvs(random_state=1), copy.deepcopy(seeded)

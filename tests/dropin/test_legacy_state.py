"""get_state and set_state, and making a generator under the switch."""

import pickle
from unittest import mock

import numpy as np
import pytest

import lcgrand
from lcgrand._dropin import probes, seeding

from twins import LegacyTwins, outcome

pytestmark = pytest.mark.usefixtures("global_state")
NAME, KEY, POS, HAS_GAUSS, GAUSS = STATE = probes.twister_tuple(7)
STATES = [
    *(STATE, list(STATE), STATE[:3], STATE[:4], (*STATE, 1), (), None, {}, {"state": {}}),
    *((name, *STATE[1:]) for name in ("PCG64", b"MT19937", None)),
    *((NAME, key, *STATE[2:]) for key in (KEY.tolist(), KEY[:-1], KEY[::-1], KEY.astype(">u4"), KEY.astype(int), None)),
    *((NAME, KEY, pos, HAS_GAUSS, GAUSS) for pos in (0, 624, 1.5, np.int64(3), True, 2**40)),
    *((NAME, KEY, POS, *gauss) for gauss in [(2, 0.5), (True, 1), (0, 0.5), (1, float("inf")), (None, 0.5), (1, "x")]),
    probes.twister_dict(1),
    {"bit_generator": NAME, "state": {"key": KEY, "pos": 3}},
    {"bit_generator": NAME, "state": {"key": KEY}},
]


@pytest.mark.parametrize("family", [np.random.MT19937, np.random.PCG64])
@pytest.mark.parametrize("state", STATES, ids=range(len(STATES)))
def test_set_state(family, state):
    pair = LegacyTwins(lambda: family(1))
    pair.check("randn")
    pair.check("set_state", state)
    pair.check("randn", 3)
    for legacy in (True, False, 0, None):
        pair.check("get_state", legacy)


def test_a_state_is_a_copy():
    rng, key = lcgrand.RandomState(1), KEY.copy()
    rng.set_state((NAME, key, POS, HAS_GAUSS, GAUSS))
    key[:] = rng.get_state()[1][:] = 0
    assert np.array_equal(rng.get_state()[1], KEY)


SEEDS = [0, 1, 2**32 - 1, 2**32, 2**64, 2**128 - 1, 2**128, -1, True, 1.0, "1", [1, 2], np.uint8(7), np.int64(-1)]


def made(make, *given, **named):
    def seen(_):
        rng = make(*given, **named)
        sequence = rng._bit_generator.seed_seq
        children = sequence and [child.random() for child in rng.spawn(2)]
        return type(rng), repr(sequence), children, rng.standard_normal(3).tolist(), pickle.dumps(rng)

    return outcome(None, seen, (), {})


@pytest.mark.parametrize("make", [np.random.RandomState, np.random.default_rng])
@pytest.mark.parametrize("seed", SEEDS, ids=repr)
def test_a_new_generator_is_numpys(make, seed):
    calls = [((seed,), {}), ((), {"seed": seed}), ((seed, 1), {}), ((seed,), {"seed": 1}), ((), {"sead": seed})]
    before = [made(make, *given, **named) for given, named in calls]
    lcgrand.install()
    assert [made(make, *given, **named) for given, named in calls] == before


@pytest.mark.parametrize(("make", "step"), [("RandomState", "seeded_twister"), ("default_rng", "replace_seed_seq")])
def test_it_is_made_quickly_only_under_the_switch(make, step):
    if make == "default_rng" and type(np.random.default_rng) is type(len):
        pytest.skip("this NumPy's function cannot be redirected")
    with mock.patch.object(seeding, step, wraps=getattr(seeding, step)) as spy:
        for switch in (lcgrand.install, lcgrand.uninstall):
            switch()
            getattr(np.random, make)(1), getattr(np.random, make)(seed=1)
            assert spy.call_count == 2

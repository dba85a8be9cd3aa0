"""get_state and set_state, and making a generator under the switch."""

import pickle
import sys
from functools import partial
from unittest import mock

import numpy as np
import pytest

import lcgrand
from lcgrand._dropin import probes, seeding

from twins import LegacyTwins, outcome

pytestmark = pytest.mark.usefixtures("global_state")
HAS_FAST_STATE = sys.maxsize > 2**32  # with 32-bit pointers, the cached normal has another layout
NAME, KEY, POS, HAS_GAUSS, GAUSS = STATE = probes.twister_tuple(7)
SERVED = [
    STATE,
    *((NAME, KEY, pos, HAS_GAUSS, GAUSS) for pos in (0, 624)),
    *((NAME, KEY, POS, *gauss) for gauss in [(0, 0.5), (1, float("inf"))]),
    probes.twister_dict(1),
    {"bit_generator": NAME, "state": {"key": KEY, "pos": 3}},
]
STATES = [
    *SERVED,
    *(list(STATE), STATE[:3], STATE[:4], (*STATE, 1), (), None, {}, {"state": {}}),
    *((name, *STATE[1:]) for name in ("PCG64", b"MT19937", None)),
    *((NAME, key, *STATE[2:]) for key in (KEY.tolist(), KEY[:-1], KEY.astype(">u4"), KEY.astype(int), None)),
    *((NAME, KEY, pos, HAS_GAUSS, GAUSS) for pos in (1.5, np.int64(3), True, 2**40)),
    *((NAME, KEY, POS, *gauss) for gauss in [(2, 0.5), (True, 1), (None, 0.5), (1, "x")]),
    {"bit_generator": NAME, "state": {"key": KEY}},
]


@pytest.mark.parametrize("family", [np.random.MT19937, np.random.PCG64])
@pytest.mark.parametrize("case", range(len(STATES)))
def test_set_state(family, case):
    pair, fast = LegacyTwins(lambda: family(1)), family is np.random.MT19937 and HAS_FAST_STATE
    pair.check("randn")
    (pair.check_fast if fast and case < len(SERVED) else pair.check)("set_state", STATES[case])
    pair.check("randn", 3)
    for legacy in (True, False, 0, None):
        # Twins.check itself calls get_state(legacy=False), so this call is made apart from it.
        if fast and type(legacy) is bool:
            pair.served_by("get_state", partial(pair.ours.get_state, legacy))
        pair.check("get_state", legacy)


def test_a_key_may_be_a_reversed_view():
    LegacyTwins(lambda: np.random.MT19937(1)).check(lambda rng: rng.set_state((NAME, KEY[::-1], *STATE[2:])))


@pytest.mark.skipif(not HAS_FAST_STATE, reason="NumPy serves these calls")
def test_a_state_is_a_copy():
    pair, key = LegacyTwins(lambda: np.random.MT19937(1)), KEY.copy()
    pair.served_by("set_state", partial(pair.ours.set_state, (NAME, key, POS, HAS_GAUSS, GAUSS)))
    key[:] = 0
    pair.served_by("get_state", lambda: pair.ours.get_state()[1].fill(0))
    assert np.array_equal(pair.ours.get_state()[1], KEY)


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
@pytest.mark.parametrize("seed", [0, 2**32 - 1, np.uint8(7)], ids=repr)
def test_it_is_made_quickly_only_under_the_switch(make, step, seed):
    if make == "default_rng" and type(np.random.default_rng) is type(len):
        pytest.skip("this NumPy's function cannot be redirected")
    with mock.patch.object(seeding, step, wraps=getattr(seeding, step)) as spy:
        for switch in (lcgrand.install, lcgrand.uninstall):
            switch()
            getattr(np.random, make)(seed), getattr(np.random, make)(seed=seed)
            assert spy.call_count == 2

"""What every engine promises."""

import copy
import json
import pickle

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lcgrand

from engine_cases import CANNOT_JUMP, ENGINES

pytestmark = pytest.mark.parametrize("name", ENGINES)


def used(name):
    """An engine in mid-stream, with half a word left over if it keeps one."""
    engine = ENGINES[name](5)
    np.random.Generator(engine).integers(100, size=3)
    return engine


def future(engine):
    rng = np.random.Generator(engine)
    return rng.integers(2**20, size=3).tolist(), rng.random(3).tolist(), rng.normal(size=3).tolist()


def test_is_a_seeded_bit_generator(name):
    assert isinstance(used(name), np.random.BitGenerator)
    assert future(used(name)) == future(used(name)) != future(ENGINES[name](6))
    assert type(used(name)).__name__ in repr(used(name))


def test_state_round_trip_is_seen_by_generators_made_earlier(name):
    engine = used(name)
    rng, state = np.random.Generator(engine), engine.state
    expected = rng.integers(2**20, size=9)
    engine.state = json.loads(json.dumps(state))
    assert engine.state == state
    assert np.array_equal(rng.integers(2**20, size=9), expected)


def test_state_is_a_fresh_dict(name):
    engine = used(name)
    engine.state["state"].clear()
    assert engine.state == used(name).state


@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_copies_are_whole_and_independent(name, duplicate):
    engine = used(name)
    engine.spawn(2)
    twin = duplicate(engine)
    assert type(twin) is type(engine)
    assert future(twin) == future(engine)
    assert twin.spawn(1)[0].state == ENGINES[name](5).spawn(3)[2].state


@pytest.mark.parametrize("wrapper", [np.random.Generator, lcgrand.Generator, np.random.RandomState])
def test_pickles_inside_a_wrapper(name, wrapper):
    rng = wrapper(used(name))
    rng.normal()
    twin = pickle.loads(pickle.dumps(rng))
    assert type(twin) is wrapper
    assert np.array_equal(twin.normal(size=5), rng.normal(size=5))


def test_children_keep_the_parameters_however_they_are_made(name):
    engine = ENGINES[name](5)
    children = [*engine.spawn(2), *(type(engine)(seed) for seed in engine.seed_seq.spawn(2))]
    children += [type(engine)(pickle.loads(pickle.dumps(children[0].seed_seq.spawn(1)[0])))]
    assert {repr(child) for child in children} == {repr(engine)}
    assert len({str(future(child)) for child in children}) == 5
    assert ENGINES[name](5).spawn(3)[2].state == type(engine)(ENGINES[name](5).seed_seq.spawn(3)[2]).state


def test_advance_and_jumped(name):
    engine, stepped = ENGINES[name](5), ENGINES[name](5)
    if name in CANNOT_JUMP:
        for jump in (lambda: engine.advance(1), engine.jumped):
            with pytest.raises(NotImplementedError, match="cannot jump"):
                jump()
        assert engine.state == stepped.state
        return
    stepped.random_raw(1234)
    assert engine.advance(1234) is engine
    assert engine.state == stepped.state
    assert engine.advance(-1234).state == ENGINES[name](5).state
    assert engine.jumped().jumped().state == engine.jumped(2).state != engine.state
    assert engine.jumped().spawn(1)[0].state == engine.jumped().spawn(1)[0].state != engine.spawn(1)[0].state


def test_ctypes_and_cffi_draw_the_same_stream(name):
    engine = used(name)
    expected = np.random.Generator(used(name)).random(2).tolist()
    assert [face.next_double(face.state) for face in (engine.ctypes, engine.cffi)] == expected


def test_blocks_equal_single_steps(name):
    ours, theirs = lcgrand.Generator(used(name)), np.random.Generator(used(name))
    for n in (1, 511, 1500):
        assert np.array_equal(ours.random(n), theirs.random(n))
        assert np.array_equal(ours.integers(2**32, size=n), theirs.integers(2**32, size=n))
        assert np.array_equal(ours.integers(2**63, size=n), theirs.integers(2**63, size=n))
        assert ours.bit_generator.random_raw(n).tolist() == [theirs.bit_generator.random_raw() for _ in range(n)]
    assert ours.bit_generator.state == theirs.bit_generator.state


def test_foreign_states_are_refused(name):
    engine = used(name)
    others = [ENGINES[other](1).state for other in ENGINES if other != name]
    for state in [*others, np.random.MT19937(1).state, None, {}, (1, 2), engine.state | {"state": 1}]:
        with pytest.raises((TypeError, ValueError), match="state"):
            engine.state = state
    assert engine.state == used(name).state


def test_cannot_be_initialised_twice(name):
    engine = used(name)
    with pytest.raises(TypeError, match="already initialised"):
        engine.__init__(1)
    assert engine.state == used(name).state


junk = st.recursive(
    st.one_of(
        st.none(),
        st.booleans(),
        st.floats(),
        st.text(max_size=3),
        st.integers(-2, 2),
        st.integers(-(2**130), 2**130),
        st.sampled_from([2**31 - 1, 2**32, 2**64, 2**128, np.zeros(3), np.ones(3, int), np.array(2)]),
    ),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["x", "state", "kind"]), inner),
    max_leaves=4,
)


def within(kept, given):
    """Whether what the engine kept is what it was given, extra keys aside."""
    if isinstance(kept, dict):
        return all(within(kept[key], given[key]) for key in kept)
    return len(kept) == len(given) and all(map(within, kept, given)) if isinstance(kept, list) else kept == given


@settings(max_examples=40)
@given(data=st.data())
def test_a_damaged_state_is_taken_whole_or_not_at_all(name, data):
    engine = used(name)
    before, state = engine.state, ENGINES[name](6).state
    holder, key = state, data.draw(st.sampled_from(sorted(state)))
    while isinstance(holder[key], dict | list) and data.draw(st.integers(0, 5)):
        holder = holder[key]
        key = data.draw(st.sampled_from(sorted(holder) if isinstance(holder, dict) else range(len(holder))))
    if data.draw(st.integers(0, 5)):
        holder[key] = data.draw(junk)
    else:
        del holder[key]
    try:
        engine.state = state
    except (TypeError, ValueError) as error:
        assert "state" in str(error) or "degenerate" in str(error)
        assert engine.state == before
    else:
        assert within(engine.state["state"], state["state"])
        u = lcgrand.Generator(engine).random(600)
        assert 0 <= u.min() <= u.max() < 1

"""Seeding, jumping and setting states give what NumPy gives."""

import inspect
import io

import numpy as np
import pytest
from numpy.random import SeedSequence

import lcgrand
from lcgrand._core import seed_words

from engine_cases import ENGINES, minstd

pcgs = pytest.mark.parametrize("name", ["PCG64", "PCG64DXSM"])


class Reversed(SeedSequence):
    def generate_state(self, *args):
        return super().generate_state(*args)[::-1].copy()


SEEDS = [0, 1, 2**32 - 1, 2**32, 2**64, 2**96, 3**80, 2**128 - 1, 2**128, True, np.uint8(3), [1, 2], range(9)]
SEEDS += [SeedSequence(1, spawn_key=(2, 3)), SeedSequence(1, pool_size=5), Reversed(1)]


@pcgs
@pytest.mark.parametrize("seed", SEEDS)
def test_every_kind_of_seed(name, seed):
    ours, numpys = getattr(lcgrand, name)(seed), getattr(np.random, name)(seed)
    assert ours.state == numpys.state
    assert ours.seed_seq.state == ours._seed_seq.state == numpys.seed_seq.state


def test_fresh_entropy_is_kept():
    ours = lcgrand.PCG64()
    assert ours.state == np.random.PCG64(ours.seed_seq.entropy).state != lcgrand.PCG64().state


def test_our_hash_is_used_only_while_numpy_agrees(monkeypatch):
    assert seed_words._numpy_agrees()
    assert seed_words.of_entropy(5, 623) == SeedSequence(5).generate_state(623, np.uint64).tolist()
    monkeypatch.setattr(seed_words, "words_of_entropy", lambda entropy, n: [1] * n)
    monkeypatch.setattr(seed_words, "_numpy_agrees", seed_words._numpy_agrees.__wrapped__)
    assert lcgrand.PCG64(5).state == np.random.PCG64(5).state


@pytest.mark.parametrize("seed", [-1, [1, -1], 1.5, "1"])
@pytest.mark.parametrize("name", ["default_rng", "PCG64", "PCG64DXSM"])
def test_a_bad_seed_gets_numpys_error(name, seed):
    errors = []
    for module in (lcgrand, np.random):
        with pytest.raises((TypeError, ValueError)) as caught:
            getattr(module, name)(seed)
        errors.append(repr(caught.value))
    assert errors[0] == errors[1]


@pcgs
@pytest.mark.parametrize("delta", [0, 1, -1, 2**64 - 1, 2**64, 3**80, 2**128 - 1, 2**128, -(5**99), np.int64(7)])
def test_jumps(name, delta):
    ours, numpys = getattr(lcgrand, name)(1), getattr(np.random, name)(1)
    for engine in (ours, numpys):
        np.random.Generator(engine).integers(9)  # leaves half a word
    assert ours.jumped(delta).state == numpys.jumped(int(delta)).state
    assert ours.advance(delta).state == numpys.advance(int(delta)).state


def test_a_jumped_copys_children_do_not_depend_on_when_they_are_spawned():
    early, late = minstd(1).jumped(), minstd(1).jumped()
    late.random_raw(5)
    assert early.spawn(1)[0].state == late.spawn(1)[0].state


def test_numpys_own_spawn_finds_the_sequence():
    assert np.random.BitGenerator.spawn(minstd(1), 1)[0].state == minstd(1).spawn(1)[0].state


def through_a_file(value):
    if isinstance(value, dict):
        return {key: through_a_file(item) for key, item in value.items()}
    if isinstance(value, list):
        return [through_a_file(item) for item in value]
    np.save(file := io.BytesIO(), value)
    return np.load(io.BytesIO(file.getvalue()), allow_pickle=True)


@pytest.mark.parametrize("name", ENGINES)
def test_a_state_of_0d_arrays_is_taken(name):
    used, engine = ENGINES[name](1), ENGINES[name](2)
    np.random.Generator(used).integers(9)
    for state in (through_a_file(used.state), {key: np.array(value) for key, value in used.state.items()}):
        engine.random_raw()
        engine.state = state
        assert engine.state == used.state


def test_generator_takes_its_arguments_in_every_form():
    engine = lcgrand.PCG64(1)
    made = [lcgrand.Generator(engine), lcgrand.Generator(bit_generator=engine), lcgrand.Generator(engine, threads=3)]
    assert [(rng.bit_generator, rng.threads) for rng in made] == [(engine, 1), (engine, 1), (engine, 3)]
    for args, error in [((), TypeError), ((engine, 2), TypeError), ((1,), AttributeError)]:
        for module in (lcgrand, np.random):
            with pytest.raises(error):
                module.Generator(*args)


def test_public_members_are_documented():
    for name in dir(np.random.Generator):
        if name[0] != "_":
            assert getattr(lcgrand.Generator, name).__doc__ == getattr(np.random.Generator, name).__doc__
    for family in (lcgrand.Generator, lcgrand.PCG64, lcgrand.LCG):
        bare = {name for name, member in inspect.getmembers(family) if name[0] != "_" and not member.__doc__}
        assert bare <= {"capsule", "lock"}  # NumPy's own fields

"""Copies keep the identity of seed sequences, and children are never handed out twice."""

import copy
import pickle
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.random import SeedSequence

import lcgrand
from lcgrand import PCG64, classic, samplers

from engine_cases import minstd


def pickled(value):
    return pickle.loads(pickle.dumps(value))


def key(engine):
    return engine.seed_seq.spawn_key


deep = pytest.mark.parametrize("duplicate", [copy.deepcopy, pickled])
engines = pytest.mark.parametrize("make", [PCG64, minstd, lcgrand.Shuffled, classic.Java])
HOLDERS = [lambda engine: engine, lcgrand.Generator, lambda engine: samplers.Normal(rng=engine)]


@deep
@engines
@pytest.mark.parametrize("hold", HOLDERS)
def test_a_sequence_that_was_given_is_still_shared(duplicate, make, hold):
    sequence = SeedSequence(1)
    sequence, *holders = duplicate((sequence, hold(make(sequence)), hold(make(sequence))))
    keys = [key(getattr(holder, "bit_generator", holder).spawn(1)[0]) for holder in holders]
    assert [*keys, sequence.spawn(1)[0].spawn_key] == [(0,), (1,), (2,)]


@deep
@engines
@pytest.mark.parametrize("derive", [lambda e: e, lambda e: e.spawn(1)[0], pickled])
def test_an_engines_own_sequence_is_still_its_own(duplicate, make, derive):
    engine = derive(make(1))
    sequence, twin = duplicate((engine.seed_seq, engine))
    assert twin.seed_seq is sequence is not engine.seed_seq
    assert twin.spawn(1)[0].state == engine.spawn(1)[0].state


@engines
def test_shallow_copies_share_the_sequence(make):
    engine = make(1)
    twin = copy.copy(engine)
    assert twin.seed_seq is engine.seed_seq
    assert [key(each.spawn(1)[0]) for each in (twin, engine)] == [(0,), (1,)]
    assert [key(each.spawn(1)[0]) for each in pickled((twin, engine))] == [(2,), (3,)]


@pytest.mark.skipif(np.__version__ < "2", reason="NumPy 1 drops the sequence")
@pytest.mark.parametrize("duplicate", [copy.copy, copy.deepcopy, pickled])
def test_copies_spawn_as_numpys_do(duplicate):
    def story(module):
        sequence = SeedSequence(1)
        rng = module.default_rng(sequence)
        rng.spawn(2)
        spawners = [*duplicate((sequence, rng)), duplicate(rng), duplicate(rng.bit_generator), rng]
        return [module.default_rng(each.spawn(1)[0]).random() for each in spawners]

    assert story(lcgrand) == story(np.random)


def test_a_shallow_copy_of_a_sequence_counts_for_itself():
    for sequence in (SeedSequence(1), minstd(1).seed_seq):
        assert copy.copy(sequence).spawn(1)[0].spawn_key == sequence.spawn(1)[0].spawn_key
    assert lcgrand.LCG(copy.copy(sequence)).a == 48271


@engines
def test_setstate_takes_the_sequence_too(make):
    engine, other = make(1), make(2)
    engine.__setstate__((other.state, other.seed_seq))
    assert engine.state == other.state
    assert engine.seed_seq is other.seed_seq


@pytest.mark.skipif(np.__version__ < "2", reason="NumPy 1 drops the sequence")
def test_getstate_gives_what_numpys_class_takes():
    numpys = np.random.PCG64()
    numpys.__setstate__(PCG64(5).__getstate__())
    assert (numpys.state, numpys.seed_seq.entropy) == (np.random.PCG64(5).state, 5)


@pytest.fixture
def restless_threads():
    before = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    yield
    sys.setswitchinterval(before)


class Slow(SeedSequence):
    """Its constructor is Python, so threads may switch in the midst of spawn."""

    def __init__(self, *args, **options):
        super().__init__(*args, **options)


@pytest.mark.usefixtures("restless_threads")
@pytest.mark.parametrize("seed", [int, SeedSequence, Slow])
@pytest.mark.parametrize(
    "make",
    [
        PCG64,
        minstd,
        lcgrand.default_rng,
        lambda seed: np.random.Generator(PCG64(seed)),
        lambda seed: lcgrand.Generator(np.random.PCG64(seed)),
    ],
)
def test_threads_get_different_children(make, seed):
    parent, start = make(seed(1)), threading.Barrier(4)

    def spawn(_):
        start.wait()
        return [key(getattr(child, "bit_generator", child)) for _ in range(3) for child in parent.spawn(100)]

    with ThreadPoolExecutor(4) as pool:
        keys = [each for found in pool.map(spawn, range(4)) for each in found]
    assert sorted(keys) == [(i,) for i in range(1200)]

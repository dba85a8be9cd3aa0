"""What every sampler promises."""

import copy
import pickle
import tracemalloc

import numpy as np
import pytest

import lcgrand
from lcgrand import MWC256, samplers

from engine_cases import minstd
from reference import Scripted
from sampler_cases import ONE_AT_A_TIME, SAMPLERS


@pytest.fixture(params=SAMPLERS)
def make(request):
    return SAMPLERS[request.param][0]


def test_every_class_has_a_row():
    covered = {type(make()).__name__ for make, _ in SAMPLERS.values()}
    assert covered >= set(samplers.__all__) - {"Sampler"}


def test_shapes_and_types(make):
    sampler = make(rng=1)
    one, many = sampler.sample(), sampler.sample(2)
    event = np.shape(one)
    assert type(one) in ((np.ndarray,) if event else (float, int))
    assert np.asarray(one).dtype == many.dtype
    for size, shape in ((0, (0,)), (np.int8(3), (3,)), ((), ()), ((2, 3), (2, 3)), ([2, 0], (2, 0))):
        assert sampler.sample(size).shape == shape + event
    assert repr(sampler).startswith(type(sampler).__name__ + "(")


def test_out(make):
    expected = make(rng=1).sample((4, 5))
    for size in (None, (4, 5)):
        out = np.empty_like(expected)
        assert make(rng=1).sample(size, out=out) is out
        assert np.array_equal(out, expected)


def test_float32_out_gets_the_same_draws(make):
    wide, narrow = make(rng=1), make(rng=1)
    expected = wide.sample((4, 5))
    out = np.empty(expected.shape, np.float32)
    if expected.dtype != np.float64:
        with pytest.raises(TypeError, match="out must have dtype"):
            narrow.sample(out=out)
        return
    assert narrow.sample(out=out) is out
    np.testing.assert_allclose(out, expected, rtol=2**-23)
    assert narrow.bit_generator.state == wide.bit_generator.state


def test_bad_size_or_out_draws_nothing(make):
    sampler = make(rng=1)
    good = make(rng=1).sample((4, 5))
    frozen = good.copy()
    frozen.flags.writeable = False
    wrong = [good.astype(object), good.astype(good.dtype.newbyteorder()), good[::2], good.copy("F"), frozen, [0.0]]
    for out in wrong:
        with pytest.raises((TypeError, ValueError), match="out"):
            sampler.sample(out=out)
    with pytest.raises(ValueError, match="out has shape"):
        sampler.sample(20, out=good)
    for size in (-1, 2.0, "3", (2, -1), True):
        with pytest.raises((TypeError, ValueError), match="size"):
            sampler.sample(size)
    assert sampler.bit_generator.state == MWC256(1).state


@pytest.mark.parametrize("engine", [MWC256, minstd, np.random.MT19937])
def test_chunks_change_neither_values_nor_state(make, engine):
    whole, pieces = make(rng=engine(1)), make(rng=engine(1))
    drawn = [[pieces.sample()], *(pieces.sample(n) for n in (1, 0, 3, 511, 7, 2100, 1))]
    assert np.array_equal(np.concatenate(drawn), whole.sample(2624))
    np.testing.assert_equal(pieces.bit_generator.state, whole.bit_generator.state)


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
@pytest.mark.parametrize("rng", [1, None])
def test_a_copy_goes_on_as_the_original_does(make, duplicate, rng):
    sampler = make(rng=rng)
    for _ in range(3):  # at some point a normal is cached
        sampler.sample(3)
        twin = duplicate(sampler)
        assert np.array_equal(twin.sample(8), sampler.sample(8))


def test_every_kind_of_rng(make):
    expected = make(rng=MWC256(1)).sample(20)
    for rng in (1, np.int64(1), [1], np.random.SeedSequence(1)):
        assert np.array_equal(make(rng=rng).sample(20), expected)
    for holder in (np.random.Generator, lcgrand.Generator, np.random.RandomState):
        engine = MWC256(1)
        sampler = make(rng=holder(engine))
        assert np.array_equal(sampler.sample(20), expected)
        assert sampler.bit_generator is engine
        assert engine.state != MWC256(1).state
    assert np.array_equal(make(rng=np.random.PCG64(1)).sample(700), make(rng=lcgrand.PCG64(1)).sample(700))
    assert not np.array_equal(make().sample(50), make().sample(50))
    for rng in (-1, 1.5, "1", np.random):
        with pytest.raises((TypeError, ValueError), match="rng"):
            make(rng=rng)


@pytest.mark.parametrize("words", [[0], [0, 0, 0], [2**64 - 1] * 3, [2**63, 0], [0, 2**64 - 1]])
def test_the_ends_of_the_unit_interval_give_finite_values(make, words):
    values = make(rng=Scripted(words)).sample(3)
    assert values.dtype.kind == "U" or np.isfinite(values).all()


@pytest.mark.parametrize("name", sorted(set(SAMPLERS) - ONE_AT_A_TIME - {"Inversion-from_cdf"}))
def test_extra_memory_does_not_grow_with_the_output(name):
    sampler, peaks = SAMPLERS[name][0](rng=1), []
    for n in (2**17, 2**19):
        out = sampler.sample(n)
        tracemalloc.start()
        sampler.sample(out=out)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.1 * peaks[0] + 50_000


class OwnCauchy(samplers.Cauchy):
    def __init__(self, loc=0, scale=1, *, rng=None):
        super().__init__(loc, scale, rng=rng)


class OwnFailures(samplers.NegativeBinomial):
    def __init__(self, n=3, p=0.5, *, rng=None):
        super().__init__(n, p, rng=rng)


@pytest.mark.parametrize("family", [OwnCauchy, OwnFailures])
def test_a_subclass_need_not_take_the_method(family):
    assert pickle.loads(pickle.dumps(family(rng=1))).sample() == family(rng=1).sample()

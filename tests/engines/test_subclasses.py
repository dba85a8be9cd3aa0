"""Users' subclasses of the engines and of Generator."""

import copy
import pickle
import threading

import numpy as np
import pytest

import lcgrand
from lcgrand import LCG, PCG64, samplers
from lcgrand.stream import WordStream

from engine_cases import P, minstd

deep = pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])


def test_children_and_jumped_copies_are_made_by_init_as_in_numpy():
    def story(module):
        class Warmed(module.PCG64):
            def __init__(self, seed=None):
                super().__init__(seed)
                self.advance(1000)
                self.log, self.rng = [], module.Generator(self)

        engine = Warmed(1)
        engine.log.append("used")
        others = [*engine.spawn(2), engine.jumped(), module.Generator(engine).spawn(1)[0].bit_generator]
        return [(other.log, other.rng.random(), other.state) for other in others], engine.state

    assert story(lcgrand) == story(np.random)


class Passing(LCG):
    def __init__(self, seed=None, **parameters):
        super().__init__(seed, **parameters)
        self.seed_seq.spawn(1)


class WithDefaults(LCG):
    def __init__(self, seed=None, a=16807):
        super().__init__(seed, a=a, m=P)


class Demanding(LCG):
    def __init__(self, seed, tag):
        super().__init__(seed, a=48271, m=P)


@pytest.mark.parametrize(
    "make", [lambda: Passing(1, a=48271, m=P), lambda: WithDefaults(1, 48271), lambda: Demanding(1, "")]
)
def test_parameters_attributes_and_streams_survive_any_init(make):
    engine, plain = make(), minstd(1)
    plain.spawn(engine.seed_seq.n_children_spawned)
    engine.note = "added later"
    for derive in (lambda e: e.spawn(1)[0], lambda e: e.jumped(), lambda e: e.jumped().spawn(1)[0]):
        other = derive(engine)
        assert (type(other), other.a, other.note) == (type(engine), 48271, "added later")
        assert other.random_raw() == derive(plain).random_raw()


class Holding(PCG64):
    __slots__ = ("label",)

    def __init__(self, seed=None, wrapper=lcgrand.Generator):
        super().__init__(seed)
        self.rng, self.label = wrapper(self), "mine"


@deep
@pytest.mark.parametrize("wrapper", [lcgrand.Generator] + [np.random.Generator] * (np.__version__ >= "2"))
def test_an_engine_may_hold_a_generator_of_itself(duplicate, wrapper):
    engine = Holding(1, wrapper)
    for twin in (duplicate(engine), duplicate(engine.rng).bit_generator):
        assert twin.rng.bit_generator is twin is not engine
        assert (twin.label, twin.rng.random()) == ("mine", np.random.default_rng(1).random())


class Reduced(PCG64):
    def __reduce__(self):
        return PCG64, (7,)


@deep
def test_an_engines_own_reduce_is_obeyed(duplicate):
    assert duplicate(Reduced(1)).state == np.random.PCG64(7).state


class Guarded(lcgrand.Generator):
    def __init__(self, bit_generator):
        super().__init__(bit_generator, threads=2)
        self.guard, self.label = threading.Lock(), "mine"

    def __getstate__(self):
        return {"label": self.label}


class GuardedWithSlots(Guarded):
    __slots__ = ("label",)

    def __getstate__(self):
        return None, super().__getstate__()


class Reguarded(Guarded):
    def __getstate__(self):
        return self.label

    def __setstate__(self, state):
        self.guard, self.label = threading.Lock(), state


@deep
@pytest.mark.parametrize("family", [Guarded, GuardedWithSlots, Reguarded])
def test_a_generators_own_getstate_is_obeyed(duplicate, family):
    twin = duplicate(family(PCG64(1)))
    assert (type(twin), twin.label, twin.threads) == (family, "mine", 2)
    assert hasattr(twin, "guard") == (family is Reguarded)
    assert twin.random() == np.random.default_rng(1).random()


def test_a_generator_subclass_may_use_any_attribute_name_and_skip_our_init():
    class Odd(lcgrand.Generator):
        def __init__(self, bit_generator):
            np.random.Generator.__init__(self, bit_generator)
            self._context = self._source = self._threads = None

    ours, numpys = Odd(PCG64(1)), np.random.default_rng(1)
    assert np.array_equal(ours.normal(size=9), numpys.normal(size=9))
    assert ours.spawn(1)[0].random() == numpys.spawn(1)[0].random()


class Bare(np.random.BitGenerator):
    pass


class HalfMade(PCG64):
    def __init__(self):
        np.random.BitGenerator.__init__(self, 1)


USERS = [
    lambda engine: lcgrand.Generator(engine).random(),
    lambda engine: lcgrand.Generator(engine, threads=2).random(),
    lambda engine: lcgrand.default_rng(engine).random(),
    lambda engine: samplers.Normal(rng=engine).sample(),
    WordStream,
]


@pytest.mark.parametrize("use", USERS)
@pytest.mark.parametrize("family", [Bare, HalfMade])
def test_a_bit_generator_with_no_functions_is_refused(family, use):
    with pytest.raises(TypeError, match="no C functions"):
        use(family())


@pytest.mark.parametrize("use", USERS)
@pytest.mark.parametrize("family", [Bare, PCG64, LCG, np.random.PCG64, np.random.MT19937])
def test_a_bit_generator_that_was_never_initialised_is_refused(family, use):
    with pytest.raises((TypeError, ValueError)):
        use(family.__new__(family))


def test_a_refused_bit_generator_leaves_the_generator_as_it_was():
    rng = lcgrand.default_rng(1)
    with pytest.raises(TypeError, match="no C functions"):
        rng.__init__(Bare())
    assert rng.vonmises(0, 1) == np.random.default_rng(1).vonmises(0, 1)


@pytest.mark.parametrize("make", [HalfMade, lambda: LCG.__new__(LCG), lambda: PCG64.__new__(PCG64)])
@pytest.mark.parametrize(
    "use",
    [
        lambda engine: engine.random_raw(),
        lambda engine: engine.random_raw(3, output=False),
        lambda engine: engine.state,
        lambda engine: engine.advance(1),
        lambda engine: engine.jumped(),
        lambda engine: engine.spawn(1),
        lambda engine: lcgrand.Shuffled(source=engine),
        copy.deepcopy,
    ],
)
def test_an_engine_whose_init_never_ran_raises(make, use):
    with pytest.raises((TypeError, AttributeError)):
        use(make())


@pytest.mark.parametrize("call", [("random",), ("normal", 0, 1, 9), ("integers", 5), ("permutation", 5), ("spawn", 1)])
def test_a_generator_whose_init_never_ran_raises(call):
    with pytest.raises((TypeError, AttributeError)):
        getattr(lcgrand.Generator.__new__(lcgrand.Generator), call[0])(*call[1:])

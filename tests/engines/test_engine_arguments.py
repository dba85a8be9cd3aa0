"""Construction, and the refusal of bad or degenerate parameters."""

import pickle

import numpy as np
import pytest

import lcgrand
from lcgrand import LCG, MWC256, PCG64, Composite, Shuffled, classic, samplers

from engine_cases import P, lcg32, minstd


@pytest.mark.parametrize(
    ("make", "error", "words"),
    [
        (lambda: LCG(a=5), ValueError, "a and m together"),
        (lambda: LCG(c=5), ValueError, "a and m together"),
        (lambda: LCG(a=0, m=1), ValueError, "m must be at least 2"),
        (lambda: LCG(a=5, m=2**128 + 1), ValueError, r"m must be at most 2\*\*128"),
        (lambda: LCG(a=5, m=10**5000), ValueError, "m must be at most"),
        (lambda: LCG(a=5.0, m=P), TypeError, "a must be an integer"),
        (lambda: LCG(a=-1, m=P), ValueError, "a must be at least 0"),
        (lambda: LCG(a=5, c=-1, m=P), ValueError, "c must be at least 0"),
        (lambda: minstd(x0=-1), ValueError, "x0 must be"),
        (lambda: minstd(1, x0=1), ValueError, "seed or x0"),
        (lambda: LCG(allow_degenerate="no"), TypeError, "allow_degenerate"),
        (lambda: LCG(-1), ValueError, "seed"),
        (lambda: MWC256(1.5), TypeError, "seed"),
        (lambda: Composite(parts=[LCG()]), ValueError, "parts must hold at least two"),
        (lambda: Composite(parts=LCG()), TypeError, "parts"),
        (lambda: Composite(parts=[LCG(), np.random.PCG64()]), TypeError, r"parts\[1\]"),
        (lambda: Shuffled(table_size=0), ValueError, "table_size"),
        (lambda: Shuffled(source=3), TypeError, "source"),
        (lambda: Shuffled(index=LCG), TypeError, "index"),
        (lambda: LCG().advance(1.0), TypeError, "delta"),
        (lambda: LCG().jumped("1"), TypeError, "jumps"),
        (lambda: LCG().spawn(-1), ValueError, "n_children"),
        (lambda: LCG().random_raw(-1), ValueError, "size"),
        (lambda: lcgrand.engines.Engine(), TypeError, "base class"),
    ],
)
def test_bad_arguments(make, error, words):
    with pytest.raises(error, match=words):
        make()


def test_nesting_has_a_limit():
    engine = LCG(1)
    with pytest.raises(ValueError, match="nested too deeply"):
        for _ in range(20):
            engine = Shuffled(source=engine, table_size=2)


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ({"a": 3, "m": 17, "x0": 2}, "tail 0 and period 16"),
        ({"a": 171, "c": 41, "m": 29241, "x0": 3}, "tail 2 and period 1"),
        ({"a": 16807, "m": P, "x0": 0}, "period 1"),
        ({"a": 2, "m": 2**128, "x0": 1}, "tail 128 and period 1"),
        ({"a": 2, "m": 2**127 - 1, "x0": 1}, "period 127"),
        ({"a": 65539, "m": 2**31, "x0": 2**18}, "period 2048"),
        ({"a": 1, "c": 1, "m": 2**32}, "barely move"),
        *(
            ({"a": 2**k + 1, "c": 1, "m": m, "x0": 2**31}, "barely move")
            for k, m in [(56, 2**64), (34, 2**64), (120, 2**128)]
        ),
        ({"a": 1, "c": 2**63 + 1, "m": 2**64}, "barely move"),
        ({"a": 2**64 + 1, "c": 1, "m": 2**128, "x0": 0}, "barely move"),
    ],
)
def test_degenerate_streams_need_permission(parameters, words):
    with pytest.raises(ValueError, match=f"{words}.*allow_degenerate=True"):
        LCG(**parameters)
    permitted = LCG(**parameters, allow_degenerate=True)
    assert pickle.loads(pickle.dumps(permitted)).state == permitted.state
    assert permitted.spawn(1)[0].m == type(permitted)(permitted.seed_seq.spawn(1)[0]).m == parameters["m"]


def test_a_cycle_of_4096_is_long_enough():
    assert len(set(LCG(a=1229, c=1, m=4096, x0=0).random_raw(4096).tolist())) == 4096


@pytest.mark.parametrize(
    ("engine", "inner"),
    [
        (minstd(1), {"x": 0}),
        (PCG64(1), {"state": 0, "inc": 0}),
        (MWC256(1), dict.fromkeys(["x", "y", "z", "carry"], 0)),
        (MWC256(1), dict.fromkeys("xyz", 2**64 - 1) | {"carry": 0xFFF62CF2CCC0CDAE}),
        (Composite(1, parts=[minstd(), minstd()]), {"parts": [{"x": 5}, {"x": P - 5}]}),
        (Shuffled(1, source=minstd(), table_size=2), {"source": {"x": 0}, "table": [1, 2], "last": 3}),
    ],
)
def test_the_setter_refuses_degenerate_states(engine, inner):
    before = engine.state
    with pytest.raises(ValueError, match="degenerate"):
        engine.state = before | {"state": inner}
    assert engine.state == before


@pytest.mark.parametrize(
    ("x0", "draw"),
    [
        (0, lambda bg: lcgrand.Generator(bg).integers(10)),
        (0, lambda bg: lcgrand.Generator(bg).poisson(50, 1000)),
        (P - 1, lambda bg: lcgrand.Generator(bg).normal(size=3)),
        (P - 1, lambda bg: lcgrand.Generator(bg).permutation(5)),
        (P - 1, lambda bg: lcgrand.Generator(bg).gamma(0.5)),
        (0, lambda bg: samplers.Normal(method="polar", rng=bg).sample()),
        (0, lambda bg: samplers.Uniform(open=True, rng=bg).sample(10**6)),
        (P - 1, lambda bg: samplers.Normal(rng=bg).sample(5)),
        (0, lambda bg: samplers.TruncatedNormal(0.2, 9, rng=bg).sample()),
    ],
)
def test_our_loops_raise_on_a_constant_stream(x0, draw):
    engine = LCG(a=1, m=P, x0=x0, allow_degenerate=True)
    with pytest.raises(RuntimeError, match="degenerate"):
        draw(engine)
    assert engine.random_raw() == x0  # and the lock is free


def test_a_seed_lands_on_a_longest_cycle():
    assert all(LCG(seed, a=65539, m=2**31).random_raw() % 2 for seed in range(30))
    assert all(LCG(seed, a=2, m=4099).random_raw() for seed in range(3000))


def test_components_are_copied_or_reseeded():
    first, second = minstd(x0=1), lcg32(x0=1)
    first.random_raw(3)
    before = first.state
    assert Composite(parts=[first, second]).random_raw() == (pow(48271, 4, P) + 69070) % 2**32
    assert first.state == before
    assert Composite(7, parts=[first, second]).state == Composite(7, parts=[minstd(), lcg32()]).state
    assert Shuffled(7, source=first).state == Shuffled(7, source=minstd()).state != Shuffled(8, source=first).state


def test_a_jump_does_not_keep_the_low_bits():
    engine = LCG(1, a=6364136223846793005, c=1, m=2**64)
    assert (engine.jumped().random_raw() ^ engine.random_raw()) & 1


def test_the_users_seed_sequence_and_the_engine_never_spawn_the_same_child():
    sequence = np.random.SeedSequence(1)
    engine = minstd(sequence)
    assert engine.spawn(1)[0].state != minstd(sequence.spawn(1)[0]).state
    assert engine.seed_seq.n_children_spawned == 2
    assert LCG(sequence).seed_seq is sequence


def test_repr_shows_the_parameters():
    assert repr(Shuffled(source=minstd(), table_size=8)) == (
        "Shuffled(source=LCG(a=48271, c=0, m=2**31 - 1), table_size=8)"
    )
    assert (minstd().a, minstd().c, minstd().m) == (48271, 0, P)


def test_a_newer_format_is_refused():
    engine = LCG(1)
    with pytest.raises(ValueError, match="version"):
        engine.state = engine.state | {"version": 2}


def test_parts_whose_sum_has_a_short_cycle_are_refused():
    a, m = 1664525, 2**32
    with pytest.raises(ValueError, match="period 256"):
        Composite(parts=[LCG(a=a, c=1, m=m, x0=5), LCG(a=a, c=m - 1, m=m, x0=2**22 - 5)])


def test_parameters_that_are_given_beat_those_in_a_spawned_seed():
    assert repr(Shuffled(Shuffled(1, table_size=7).seed_seq, table_size=100)) == repr(Shuffled())
    assert repr(classic.MCNP(classic.MCNP(1, bits=63).seed_seq, bits=48)) == repr(classic.MCNP())
    assert repr(classic.R(classic.R(1, "Wichmann-Hill").seed_seq, "Mersenne-Twister")) == repr(classic.R())


class Tagged(PCG64):
    def __init__(self, seed=None):
        super().__init__(seed)
        self.tag = "mine"


def test_a_subclass_keeps_its_attributes():
    engine = Tagged(1)
    assert [other.tag for other in (pickle.loads(pickle.dumps(engine)), engine.jumped(), *engine.spawn(1))] == [
        "mine"
    ] * 3

"""The routines that no recording covers: published values, edge cases and bad calls."""

import copy
import pickle
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from lcgrand import LCG, PCG64
from lcgrand import classic as c

import reference
from goodness_of_fit import assert_follows
from oracle_cases import P, summary
from reference import take

# MATLAB's own output, as it appears in many public test suites.
RANDN = {
    0: """0.53766713954610001 1.8338850145950865 -2.2588468610036481 0.86217332036812055 0.31876523985898081
    -1.3076882963052734 -0.43359202230568356 0.34262446653864992 3.5783969397257605 2.7694370298848772
    -1.3498869401565212 3.0349234663318545 0.72540422494610557 -0.063054873189656191 0.71474290382609584
    -0.20496605829977463 -0.12414434821631191 1.4896976077854649 1.4090344898004792 1.4171924134296139
    0.6714971336080805 -1.2074869226850378 0.71723865132883846 1.6302352891647292""",
    22: "-1.1192534295917405 -0.07287663436965251 -0.28473464132532067 1.5110600269585672 -1.511159557953716",
}


@pytest.mark.parametrize("seed", RANDN)
def test_randn_has_every_published_digit(seed):
    expected = [float(text) for text in RANDN[seed].split()]
    assert c.MatlabTwister(seed).randn(size=len(expected)).tolist() == expected


def test_randn_equals_matlab_coder():
    # The digests are of the output of C that MATLAB Coder generated. The tail's last bit is the C library's.
    x = c.MatlabTwister(1).randn(size=10**6)
    assert summary(x[abs(x) < 3.65]).endswith("48983a233e1ba6a264f30111")
    assert summary(x.astype(np.float32)).endswith("f5538f7837b66b9e75df7274")


def test_randn_is_normal():
    matlab = c.MatlabTwister(2)
    assert_follows(lambda n: matlab.randn(size=n), stats.norm, 200_000)


def test_matlabs_published_values():
    assert round(c.MatlabTwister(1).rand(), 15) == 0.417022004702574
    assert c.MatlabTwister(42).randperm(15).tolist() == [11, 7, 6, 5, 15, 14, 1, 4, 9, 10, 3, 13, 8, 2, 12]
    assert c.MatlabTwister(0).randi(6, size=5).tolist() == [5, 6, 1, 6, 4]
    assert c.MatlabTwister(0).randi([-2, 3], size=5).tolist() == [2, 3, -2, 3, 1]
    assert c.MatlabTwister(0).state == c.MatlabTwister(5489).state


@pytest.mark.parametrize("seed", [1, 2**32 - 1])
def test_the_twisters_are_numpys(seed):
    assert np.array_equal(c.MatlabTwister(seed).rand(size=5000), np.random.RandomState(seed).rand(5000))
    ours = np.random.RandomState(c.StdMT19937(seed))
    assert np.array_equal(ours.randn(5000), np.random.RandomState(seed).randn(5000))


def test_rand_passes_over_a_zero():
    matlab = c.MatlabTwister(1)
    state = matlab.state
    state["state"] = {"key": [0, 0, *state["state"]["key"][2:]], "pos": 0}
    matlab.state = state
    zero, following = np.random.Generator(copy.copy(matlab)).random(2)
    assert zero == 0 < following == matlab.rand()


@pytest.mark.parametrize(
    ("dimensions", "size", "shape"),
    [
        ((3,), None, (3, 3)),
        ((1, 3), None, (1, 3)),
        ((2, 3, 4), None, (2, 3, 4)),
        (([2, 3],), None, (2, 3)),
        ((1e1, 1), None, (10, 1)),
        ((0,), None, (0, 0)),
        ((), 3, (3,)),
        ((), (2, 3), (2, 3)),
    ],
)
@pytest.mark.parametrize(("routine", "first"), [("rand", ()), ("randn", ()), ("randi", (1000,))])
def test_matlabs_dimensions_fill_by_columns(routine, first, dimensions, size, shape):
    x = getattr(c.MatlabTwister(3), routine)(*first, *dimensions, size=size)
    single = getattr(c.MatlabTwister(3), routine)
    assert x.shape == shape
    assert x.ravel("F").tolist() == [single(*first) for _ in range(x.size)]


@pytest.mark.parametrize(
    ("number", "seed", "first", "then"),
    [  # published output of Visual Basic 6 and VBA
        (-10, 10, 0.3276443, [0.2077829, 0.4407803, 0.6152623]),
        (-1, 1, 0.224007, [0.3335753, 0.0681639, 0.5938293]),
        (-1, 327680, 0.224007, [0.8827086, 0.733264, 0.661029]),
        (-1, -3, 0.224007, [0.2074767, 0.3214598, 0.2089416]),
        (-1, 0.1, 0.224007, [0.8860655]),
        (-0.5, None, 0.724007, [0.5358458, 0.5863523, 0.6642639]),
    ],
)
def test_rnd_with_a_negative_number_and_randomize(number, seed, first, then):
    basic = c.VisualBasic()
    assert round(basic.rnd(number=number), 7) == first
    if seed is not None:
        basic.randomize(seed)
    assert basic.rnd(len(then)).round(7).tolist() == then


def test_randomize_alone_does_not_repeat():
    basic, firsts = c.VisualBasic(), []
    for _ in range(2):
        basic.randomize(42)
        firsts.append(round(basic.rnd(), 7))
    assert firsts == [0.3391077, 0.2562481]


def test_rnd_of_zero_repeats_and_of_a_positive_number_draws():
    basic = c.VisualBasic()
    first, second = c.VisualBasic().rnd(2)
    assert [basic.rnd(number=x) for x in (5, 0, -0.0, 1e-60, 0.5)] == [first] * 4 + [second]
    assert basic.rnd(0, number=-1).size == 0
    assert basic.rnd(2, number=0).tolist() == [second] * 2


def test_released_look_alikes_keep_their_meaning_and_say_so():
    assert c.Java(42).next_int(1, 7).tolist() == [0] * 7
    assert c.VisualBasic().rnd(0).shape == (0,)
    assert c.get("matlab") is c.MatlabV4
    page = (Path(__file__).parents[2] / "docs" / "porting.md").read_text()
    for holder, remedy in [(c.Java.next_int, "origin=1"), (c.VisualBasic.rnd, "number=0"), (c.get, "MatlabTwister")]:
        assert remedy in holder.__doc__
        assert remedy in page


def test_an_lcg_takes_constants_above_its_modulus():
    basic = LCG(a=1140671485, c=12820163 + 2**24, m=2**24, x0=327680)
    assert basic.random_raw(100).tolist() == take(reference.lcg(1140671485, 12820163, 2**24, 327680), 100)
    assert (basic.a, basic.c) == (1140671485 % 2**24, 12820163)


def test_the_subtractive_generator_in_blocks_of_any_length():
    engine = c.DotNet(7)
    plain = reference.subtractive(engine.state["state"]["r"])
    for n in (1, 33, 54, 55, 56, 64, 109, 110, 111, 513):
        assert engine.random_raw(n).tolist() == take(plain, n)


def test_dotnet_refuses_a_history_of_zeros():
    engine = c.DotNet(1)
    with pytest.raises(ValueError, match="degenerate"):
        engine.state = engine.state | {"state": {"r": [0] * 55}}


def test_native_floats_and_types():
    assert np.random.Generator(c.GlibcRandR(33)).random() == 688604985 / 2**31
    assert np.random.Generator(c.DotNet(42)).random() == 1434747710 * (1 / P)
    assert (c.Java(1).next_bytes(5).dtype, c.DotNet(1).next_bytes(5).dtype) == (np.int8, np.uint8)
    assert c.Java(1).next_bytes(0).size == c.DotNet(1).next_bytes(0).size == 0
    assert type(c.DotNet(1).next(-P, P)) is type(c.MatlabTwister(1).randi(6)) is int
    assert c.LibStdCxx(c.MMIX(1)).uniform_int(2**63, 2**64 - 1, 9).min() >= 2**63


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_a_copy_of_libstdcxx_has_its_cached_normal(duplicate):
    gcc = c.LibStdCxx(c.MinStd(1))
    gcc.normal()
    twin = duplicate(gcc)
    assert twin.engine is not gcc.engine
    assert twin.normal(size=3).tolist() == gcc.normal(size=3).tolist()


@pytest.mark.parametrize(
    "draw", [lambda g: g.uniform_int(0, 6), lambda g: g.uniform_int(0, 2**40), lambda g: g.normal()]
)
def test_libstdcxx_does_not_hang_on_a_stuck_engine(draw):
    with pytest.raises(RuntimeError, match="degenerate"):
        draw(c.LibStdCxx(LCG(a=1, m=P, x0=P - 1, allow_degenerate=True)))


@pytest.mark.parametrize("engine", [c.Java(1), PCG64(1), LCG(1), LCG(1, a=5**19, c=1, m=2**53), None], ids=repr)
def test_libstdcxx_needs_an_engine_that_it_can_match(engine):
    with pytest.raises((TypeError, ValueError), match="engine"):
        c.LibStdCxx(engine)


def test_the_sample_kind_is_inherited():
    r = c.R(1, "L'Ecuyer-CMRG", sample_kind="Rounding")
    rng = pickle.loads(pickle.dumps(np.random.Generator(r)))
    for heir in [copy.copy(r), rng.bit_generator, r.spawn(1)[0], r.jumped(), r.reseed(5)]:
        twin = copy.deepcopy(heir)
        assert heir.sample(1000, 5, True).tolist() == (twin.runif(5) * 1000 // 1 + 1).tolist()


def test_a_state_is_for_one_sample_kind():
    old, new = c.R(1, sample_kind="Rounding"), c.R(2)
    for engine, foreign in [(old, new.state), (new, old.state)]:
        before = engine.state
        with pytest.raises(ValueError, match="sample_kind"):
            engine.state = foreign
        assert engine.state == before
    old.state = c.R(3, sample_kind="Rounding").state
    assert old.runif() == c.R(3).runif()
    with pytest.raises(ValueError, match="sample_kind"):
        c.R(1, sample_kind="rounding")


def test_vectors_are_recycled_along_a_shape():
    assert c.R(1).rnorm((2, 3), [0, 100]).tolist() == c.R(1).rnorm(6, [0, 100]).reshape(2, 3).tolist()
    assert c.R(1).rexp(rate=[2]) == c.R(1).rexp(rate=2)


@pytest.mark.parametrize(
    ("family", "call", "words"),
    [
        (c.Java, lambda g: g.next_int(0, 10), "origin="),
        (c.Java, lambda g: g.next_int(5, origin=5), "bound"),
        (c.Java, lambda g: g.next_int(origin=5), "bound"),
        (c.Java, lambda g: g.next_int(5, origin=-(2**31) - 1), "origin"),
        (c.Java, lambda g: g.next_bytes(bytearray(4)), "size"),
        (c.Java, lambda g: g.set_seed(2**63), "seed"),
        (c.DotNet, lambda g: g.next(-1), "max"),
        (c.DotNet, lambda g: g.next(7, 1), "max"),
        (c.DotNet, lambda g: g.next(1, 7, 5), "size as a keyword"),
        (c.DotNet, lambda g: g.next_bytes(None), "size"),
        (c.VisualBasic, lambda g: g.rnd(-1), "number=-1"),
        (c.VisualBasic, lambda g: g.rnd(0.5), "number=0.5"),
        (c.VisualBasic, lambda g: g.rnd(number=-1e39), "number"),
        (c.VisualBasic, lambda g: g.rnd((-1,), number=-1), "size"),
        (c.VisualBasic, lambda g: g.randomize(np.nan), "number"),
        (c.MatlabTwister, lambda g: g.rand(2, size=2), "not both"),
        (c.MatlabTwister, lambda g: g.randn(2, -1), "dimensions"),
        (c.MatlabTwister, lambda g: g.rand(2, "single"), "dimensions"),
        (c.MatlabTwister, lambda g: g.randi(0), "imax"),
        (c.MatlabTwister, lambda g: g.randi(2**53), "imax"),
        (c.MatlabTwister, lambda g: g.randi([1, 2, 3]), "imax"),
        (c.MatlabTwister, lambda g: g.randperm(2.5), "n must"),
        (c.R, lambda g: g.rexp(2, 0), "rate"),
        (c.R, lambda g: g.rexp(2, [1, -1]), "rate"),
        (c.R, lambda g: g.rexp([2, 3]), "n must"),
        (c.R, lambda g: g.rnorm(2, []), "mean"),
        (c.R, lambda g: g.rnorm(4, np.eye(2)), "mean"),
        (c.R, lambda g: g.rnorm(mean=[1, 2]), "n is needed"),
        (c.R, lambda g: g.rnorm(2, sd=[1, -1]), "sd"),
        (c.R, lambda g: g.runif(2, [0, 2], 1), "max - min"),
        (c.R, lambda g: g.runif(2, [0, -1e308], 1e308), "max - min"),
        (c.MinStd, lambda g: c.LibStdCxx(g).uniform_int(2, 1), "b must"),
        (c.MinStd, lambda g: c.LibStdCxx(g).uniform_int(-1, 2**63), "b must"),
        (c.MinStd, lambda g: c.LibStdCxx(g).uniform_real(1, 0), "b - a"),
        (c.MinStd, lambda g: c.LibStdCxx(g).normal(0, -1), "stddev"),
        (c.MinStd, lambda g: c.LibStdCxx(g).shuffle("ab"), "x must"),
    ],
)
def test_bad_calls_draw_nothing(family, call, words):
    engine = family(1)
    with pytest.raises((TypeError, ValueError), match=words):
        call(engine)
    assert engine.state == family(1).state


def test_matlab_reads_a_vector_of_one_dimension_as_a_square():
    assert np.array_equal(c.MatlabTwister(1).rand([3]), c.MatlabTwister(1).rand(3, 3))

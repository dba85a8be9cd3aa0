"""The classic generators against recordings of the real systems, published check values, and plain formulas."""

import json
import math
import pickle
import platform
from pathlib import Path

import numpy as np
import pytest

from lcgrand import Shuffled
from lcgrand import classic as c

import reference
from oracle_cases import CASES, P, summary
from reference import take

RECORDED = json.loads((Path(__file__).parent / "oracles" / "recorded.json").read_text())["outputs"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
def test_equals_the_real_system(case):
    if platform.libc_ver()[0] != "glibc" and ("norm" in case.name or case.name.startswith("cxx mixed")):
        pytest.skip("the recording has the last bit of glibc's logarithm")
    assert summary(case.ours()) == RECORDED[case.name]


@pytest.mark.parametrize(
    ("engine", "place", "value"),
    [
        (c.MinStd0(1), 10_000, 1043618065),
        (c.MinStd(1), 10_000, 399268537),
        (c.KnuthB(1), 10_000, 1112339016),
        (c.RANDU(1), 3, 1769499),
        (c.AnsiC(1), 2, 5758),
        (c.MSVC(1), 4, 26500),
        (c.GlibcRand(1), 10_000, 1908609430),
        (c.Ran0(0), 10_000, 1115320064),
        (c.Ran1(-1), 10_000, 1491066076),
        (c.Ran2(-1), 10_000, 1701364455),
        (c.MCNP(1), 123_456, 260251000190209),
        (c.MCNP(1, bits=63), 2, 6924308458965941631),
    ],
    ids=repr,
)
def test_published_integers(engine, place, value):
    assert engine.random_raw(place)[-1] == value


@pytest.mark.parametrize(
    ("engine", "values", "digits"),
    [
        (c.Drand48(0), [0.17082803610628972], 17),
        (c.Java(12345), [0.3618031071604718], 16),
        (c.MatlabV4(101), [0.8038, 0.5089, 0.3899], 4),
        (c.SasRanuni(6), [0.1097754189, 0.8205322939], 10),
        (c.VisualBasic(), [0.7055475, 0.533424, 0.5795186], 7),
        (c.MRG32k3a([12345] * 6), [0.127011122046577], 15),
        (c.R(123), [0.287577520125, 0.788305135444], 12),
        (c.R(123, kind="Wichmann-Hill"), [0.446294449877], 12),
        (c.R(123, kind="L'Ecuyer-CMRG"), [0.166374215532], 12),
    ],
    ids=repr,
)
def test_published_floats(engine, values, digits):
    assert [round(u, digits) for u in np.random.Generator(engine).random(len(values)).tolist()] == values


def test_other_published_values():
    assert c.Java(42).next_int(14453, 164_456)[-2:].tolist() == [7947, 723]
    assert (np.argsort(c.MatlabV4(1).rand(5)) + 1).tolist() == [4, 3, 5, 2, 1]
    assert c.Delphi(0).random(255, 5).tolist() == [0, 8, 219, 51, 69]
    assert [c.LawKelton(stream=k).state["state"]["x"] for k in (1, 2, 3, 4)] == [
        1973272912,
        281629770,
        20006270,
        1280689831,
    ]


@pytest.mark.parametrize(
    ("family", "of_raw"),
    [
        (c.MinStd, lambda x: x / P),
        (c.KnuthB, lambda x: x / P),
        (c.RANDU, lambda x: x / 2**31),
        (c.AnsiC, lambda x: x / 32768),
        (c.MSVC, lambda x: x / 32768),
        (c.GlibcRand, lambda x: x / 2**31),
        (c.Ran0, lambda x: x / P),
        (c.Ran1, lambda x: min(x / P, 1 - 1.2e-7)),
        (c.Ran2, lambda x: min(x / 2147483563, 1 - 1.2e-7)),
        (c.Delphi, lambda x: x / 2**32),
        (c.LawKelton, lambda x: (x >> 7 | 1) / 2**24),
        (c.MCNP, lambda x: x / 2**48),
        (lambda seed: c.MCNP(seed, bits=63), lambda x: x / 2**63),
        (c.MMIX, lambda x: (x >> 11) / 2**53),
    ],
)
def test_the_native_float(family, of_raw):
    assert np.random.Generator(family(7)).random(3000).tolist() == [
        of_raw(x) for x in family(7).random_raw(3000).tolist()
    ]


def with_table(engine, value):
    state = engine.state
    state["state"]["table"] = [value] * 32
    engine.state = state
    return engine


def test_ran1_is_clamped_below_one_as_each_edition_clamps():
    assert np.random.Generator(with_table(c.Ran1(1), P - 1)).random() == 1 - 1.2e-7
    assert with_table(c.Ran1(1), P - 1).ran(dtype=np.float32) == float(np.float32(1 - 1.2e-7))
    assert with_table(c.Ran1(1), P - 1).ran() == (P - 1) * (1 / P)


@pytest.mark.parametrize("real", [np.float32, np.float64])
@pytest.mark.parametrize(("family", "m"), [(c.Ran0, P), (c.Ran1, P), (c.Ran2, 2147483563)])
def test_ran_and_gasdev_in_both_editions(family, m, real):
    uniforms = [real(y * (1 / m)) for y in family(-3).random_raw(4000).tolist()]
    assert family(-3).ran(4000, real).tolist() == uniforms
    expected = []
    for pair in zip(uniforms[::2], uniforms[1::2]):
        v1, v2 = (real(2.0 * float(u) - 1.0) for u in pair)
        if 0 < (square := float(v1 * v1 + v2 * v2)) < 1:
            factor = real(math.sqrt(-2.0 * math.log(square) / square))
            expected += [v2 * factor, v1 * factor]
    engine = family(-3)
    assert [engine.gasdev(dtype=real), *engine.gasdev(len(expected) - 1, real)] == expected
    assert engine.gasdev(1, real).dtype == real


def test_the_cached_normal_normal_is_part_of_the_state():
    java, other = c.Java(1), c.Java(2)
    java.next_gaussian()
    other.state = java.state
    assert pickle.loads(pickle.dumps(java)).next_gaussian() == other.next_gaussian() == c.Java(1).next_gaussian(2)[1]


def test_matlab_fills_columns_first():
    assert c.MatlabV4(0).rand((2, 3))[:, 0].tolist() == [1144108930 * 16807**k % P / P for k in (1, 2)]


def test_java_shuffles_arrays_as_it_does_lists():
    deck, rows = list(range(9)), np.arange(18).reshape(9, 2)
    c.Java(1).shuffle(deck)
    c.Java(1).shuffle(rows)
    assert (rows[:, 0] // 2).tolist() == deck != sorted(deck)


def test_numbered_streams():
    assert c.MCNP(1, particle=3).random_raw() == pow(5**19, 3 * 152917 + 1, 2**48)
    assert c.MRG32k3a(stream=1).state == c.MRG32k3a(12345).jumped().state
    assert c.MRG32k3a(stream=1).spawn(1)[0].state != c.MRG32k3a(stream=2).spawn(1)[0].state
    assert c.LawKelton().advance(100_000 * 99).state == c.LawKelton(stream=100).state


def test_a_classic_can_be_a_component():
    expected = take(reference.bays_durham(reference.lcg(65539, 0, 2**31, 1), 2**31, 100), 300)
    assert Shuffled(source=c.RANDU(1)).random_raw(300).tolist() == expected


def test_no_seed_means_a_fresh_one():
    assert c.Java().state != c.Java().state


def test_get_and_listing():
    assert c.get("minstd") is c.get("MINSTD") is c.get("minstd_rand") is c.MinStd
    with pytest.raises(ValueError, match="Did you mean MinStd"):
        c.get("minstnd")
    with pytest.raises(ValueError, match=r"The names are .*MRG32k3a"):
        c.get("xyzzy")
    assert {entry.name for entry in c.listing()} == set(c.__all__) - {"Classic", "Entry", "LibStdCxx", "get", "listing"}
    assert "40692" in repr(c.Ran2(1))
    assert "65539" in next(entry.parameters for entry in c.listing() if entry.name == "RANDU")


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: c.RANDU(0), "degenerate"),
        (lambda: c.Ran0(123459876), "degenerate"),
        (lambda: c.Ran1(P), "degenerate"),
        (lambda: c.SasRanuni(0), "seed"),
        (lambda: c.Java(2**63), "seed"),
        (lambda: c.MSVC(1.5), "seed"),
        (lambda: c.R(2**31), "seed"),
        (lambda: c.R(1, kind="Knuth"), "kind"),
        (lambda: c.LawKelton(stream=101), "stream"),
        (lambda: c.LawKelton(1, stream=1), "seed or stream"),
        (lambda: c.MRG32k3a(0), "seed"),
        (lambda: c.MRG32k3a([1, 2]), "seed"),
        (lambda: c.WichmannHill((1, 2, -3)), "seed"),
        (lambda: c.MCNP(bits=64), "bits"),
    ],
)
def test_bad_seeds(make, words):
    with pytest.raises((TypeError, ValueError), match=words):
        make()


@pytest.mark.parametrize(
    ("family", "call", "words"),
    [
        (c.Java, lambda g: g.next_int(0), "bound"),
        (c.Java, lambda g: g.next_long(-1), "size"),
        (c.Java, lambda g: g.shuffle((1, 2)), "x must"),
        (c.Delphi, lambda g: g.random(-1), "n must"),
        (c.Ran1, lambda g: g.gasdev(3, int), "dtype"),
        (c.R, lambda g: g.sample(2, 2, [0.5, 0.5]), "replace"),
        (c.R, lambda g: g.sample(3, 4), "size is 4"),
        (c.R, lambda g: g.sample(0, 1, True), "size is 1"),
        (c.R, lambda g: g.sample(3, prob=[1, 1]), "prob"),
        (c.R, lambda g: g.sample(3, prob=[1, 1, 0]), "prob"),
        (c.R, lambda g: g.rnorm(2, sd=-1), "sd"),
        (c.R, lambda g: g.runif(2, 1, 0), "max - min"),
        (c.R, lambda g: g.runif(-1), "n must"),
    ],
)
def test_bad_calls_draw_nothing(family, call, words):
    engine = family(1)
    with pytest.raises((TypeError, ValueError), match=words):
        call(engine)
    assert engine.state == family(1).state

"""Each engine against Python's big integers, or against NumPy."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lcgrand
from lcgrand import LCG, MWC256, Composite, Shuffled

import reference
from reference import take

moduli = st.one_of(
    st.builds(
        lambda k, d: min(2**k + d, 2**128), st.sampled_from([31, 32, 52, 53, 63, 64, 127, 128]), st.integers(-3, 3)
    ),
    st.builds(lambda k, d: max(2**k - d, 2), st.integers(1, 128), st.integers(0, 1)),
    st.integers(2, 128).flatmap(lambda k: st.integers(2 ** (k - 1), 2**k)),
)


@st.composite
def lcgs(draw):
    m = draw(moduli)
    residues = st.one_of(
        st.integers(0, m - 1),
        st.integers(0, min(m - 1, 3)).map(lambda d: m - 1 - d),
        st.randoms(use_true_random=False).map(lambda r: r.randrange(m)),
        st.integers(0, 2**32).map(lambda k: pow(0x9E3779B97F4A7C15, k + 3, m)),
    )
    return draw(residues), draw(residues), m, draw(residues)


def engine(a, c, m, x0):
    return LCG(a=a, c=c, m=m, x0=x0, allow_degenerate=True)


def assert_outputs(bit_generator, stream, m, n):
    """All four outputs, in bulk and one call at a time."""
    c, ours = bit_generator.ctypes, lcgrand.Generator(bit_generator)
    assert bit_generator.random_raw(n).tolist() == [reference.raw(x, m) for x in take(stream, n)]
    assert ours.random(n).tolist() == [reference.double(x, m) for x in take(stream, n)]
    for bits, dtype in ((32, np.uint32), (64, np.uint64)):
        assert ours.integers(2**bits, size=n, dtype=dtype).tolist() == [
            reference.word(stream, m, bits, bit_generator) for _ in range(n)
        ]
    assert bit_generator.random_raw() == reference.raw(next(stream), m)
    assert c.next_double(c.state) == reference.double(next(stream), m) < 1
    assert c.next_uint32(c.state) == reference.word(stream, m, 32, bit_generator)
    assert c.next_uint64(c.state) == reference.word(stream, m, 64, bit_generator)


lengths = st.sampled_from([1, 2, 15, 16, 17, 40, 513])


@settings(max_examples=800)
@given(lcgs(), lengths)
def test_lcg(parameters, n):
    assert_outputs(engine(*parameters), reference.lcg(*parameters), parameters[2], n)


@settings(max_examples=200)
@given(st.lists(lcgs(), min_size=2, max_size=4), lengths)
def test_composite(parts, n):
    m = max(part[2] for part in parts)
    stream = reference.composite([reference.lcg(*part) for part in parts], m)
    assert_outputs(Composite(parts=[engine(*part) for part in parts]), stream, m, n)


@settings(max_examples=200)
@given(st.lists(lcgs(), min_size=2, max_size=4), lengths)
def test_difference(parts, n):
    parts.sort(key=lambda part: -part[2])
    stream = reference.difference([reference.lcg(*part) for part in parts], parts[0][2])
    assert_outputs(Composite(parts=[engine(*part) for part in parts], combine="difference"), stream, parts[0][2], n)


def test_lecuyers_check_value():
    parts = [engine(40014, 0, 2147483563, 1), engine(40692, 0, 2147483399, 1)]
    assert Composite(parts=parts, combine="difference").random_raw(10_000)[-1] == 2060321752
    with pytest.raises(ValueError, match="parts must begin with the one whose modulus is largest"):
        Composite(parts=parts[::-1], combine="difference")
    with pytest.raises(ValueError, match="combine must be one of"):
        Composite(parts=parts, combine="xor")


@settings(max_examples=200)
@given(lcgs(), st.integers(1, 300), lengths)
def test_bays_durham(source, size, n):
    stream = reference.bays_durham(reference.lcg(*source), source[2], size)
    assert_outputs(Shuffled(source=engine(*source), table_size=size), stream, source[2], n)


@settings(max_examples=200)
@given(lcgs(), lcgs(), st.integers(1, 300), lengths)
def test_maclaren_marsaglia(source, index, size, n):
    stream = reference.maclaren_marsaglia(reference.lcg(*source), reference.lcg(*index), index[2], size)
    assert_outputs(Shuffled(source=engine(*source), index=engine(*index), table_size=size), stream, source[2], n)


@given(lcgs(), lcgs())
def test_shuffled_composite(first, second):
    m = max(first[2], second[2])
    stream = reference.bays_durham(reference.composite([reference.lcg(*first), reference.lcg(*second)], m), m, 100)
    assert_outputs(Shuffled(source=Composite(parts=[engine(*first), engine(*second)])), stream, m, 40)


@settings(max_examples=300)
@given(lcgs(), st.integers(0, 300))
def test_advance_is_that_many_steps(parameters, n):
    expected = [parameters[3], *take(reference.lcg(*parameters), n)][-1]
    assert engine(*parameters).advance(n).state["state"] == {"x": expected}


@given(lcgs(), st.integers(1, 2**200), st.integers(0, 2**200))
def test_long_advances_add_up_and_can_be_undone(parameters, first, second):
    start, (a, _, m, _) = engine(*parameters), parameters
    assert engine(*parameters).advance(first).advance(second).state == engine(*parameters).advance(first + second).state
    if np.gcd(a, m, dtype=object) == 1:
        assert start.advance(first).advance(-first).state == engine(*parameters).state
    else:
        with pytest.raises(ValueError, match="no inverse"):
            start.advance(-first)
        assert start.state == engine(*parameters).state


word = st.one_of(st.integers(0, 2**64 - 1), st.integers(2**64 - 3, 2**64 - 1))


@given(word, word, word, st.integers(1, 0xFFF62CF2CCC0CDAF - 2), st.integers(0, 1100))
def test_mwc256(x, y, z, carry, n):
    mwc = MWC256()
    mwc.state = mwc.state | {"state": {"x": x, "y": y, "z": z, "carry": carry}}
    expected = take(reference.mwc256(x, y, z, carry), n + 1)
    assert [*mwc.random_raw(n).tolist(), mwc.random_raw()] == expected


@pytest.mark.parametrize("name", ["PCG64", "PCG64DXSM"])
@given(seed=st.integers(0, 2**130), delta=st.integers(-(2**130), 2**130), n=st.integers(0, 1100))
def test_pcg_is_numpys(name, seed, delta, n):
    ours, theirs = getattr(lcgrand, name)(seed), getattr(np.random, name)(seed)
    for change in (lambda g: g, lambda g: g.advance(delta), lambda g: g.jumped(3)):
        ours, theirs = change(ours), change(theirs)
        assert ours.state == theirs.state
        assert np.array_equal(ours.random_raw(n), theirs.random_raw(n))
        assert np.random.Generator(ours).integers(99) == np.random.Generator(theirs).integers(99)
    assert [child.state for child in getattr(lcgrand, name)(seed).spawn(2)] == [
        child.state for child in getattr(np.random, name)(seed).spawn(2)
    ]


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ((3, 0, 17, 2), [6, 1, 3, 9, 10, 13, 5, 15]),
        ((7, 7, 10, 7), [6, 9, 0, 7, 6]),
        ((171, 41, 29241, 3), [554, 7052, 7052, 7052]),
    ],
)
def test_worked_values(parameters, expected):
    assert engine(*parameters).random_raw(len(expected)).tolist() == expected


def test_minimal_standard_check_value():
    assert LCG(a=16807, m=2**31 - 1, x0=1).random_raw(10_000)[-1] == 1043618065


def test_equal_moduli_give_the_lcm_of_the_periods():
    w = Composite(parts=[engine(3, 0, 17, 2), engine(5, 0, 17, 1)]).random_raw(256).tolist()
    assert w == w[:16] * 16

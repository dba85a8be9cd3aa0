"""recover, distance and identify, against brute force and against published output, and as commands."""

import io
import random
from itertools import pairwise

import numpy as np
import pytest

from lcgrand import LCG, MWC256, PCG64, Composite, classic
from lcgrand.analysis import EffortError, _candidates, _python_calls, distance, identify, recover
from lcgrand.cli import main

import reference
from engine_cases import ENGINES, P
from reference import take

IMPORTED = {"classic": classic, "np": np, "random": random}


@pytest.mark.parametrize(
    ("a", "c", "m"),
    [
        (16807, 0, P),
        (65539, 0, 2**31),
        (5**19, 0, 2**48),
        (0x5DEECE66D, 11, 2**48),
        (6364136223846793005, 1442695040888963407, 2**64),
        (314159265358979323846264338321, 7, 10**30),
        (0xDB36357734E34ABB0050D0761FCDFC15, 1, 2**128),
    ],
)
def test_recover_finds_the_constants_and_the_place(a, c, m):
    stream = reference.lcg(a, c, m, 12345)
    engine = recover(take(stream, 16))
    assert (engine.a, engine.c, engine.m) == (a, c, m)
    assert engine.advance(1).state["state"]["x"] == next(stream)


def fits(x, limit):
    """Each modulus up to the limit for which some LCG gives x."""
    return [
        m
        for m in range(max(*x, 1) + 1, limit)
        if any(len({(later - a * earlier) % m for earlier, later in pairwise(x)}) == 1 for a in range(m))
    ]


def test_recover_agrees_with_brute_force():
    choose, seen = random.Random(1), set()
    for _ in range(250):
        m, n = choose.randrange(2, 9), choose.randrange(3, 8)
        x = take(reference.lcg(choose.randrange(m), choose.randrange(m), m, choose.randrange(m)), n)
        if choose.random() < 0.3:
            x[choose.randrange(n)] = choose.randrange(m)
        moduli = fits(x, 100)  # if they are finitely many, none exceeds twice the square of the largest step
        seen.add(min(len(moduli), 2))
        if len(moduli) == 1:
            engine = recover(x)
            assert [engine.m] == moduli
            assert take(reference.lcg(engine.a, engine.c, engine.m, x[0]), n - 1) == x[1:]
        else:
            with pytest.raises(ValueError, match="too few" if moduli else "no LCG fits"):
                recover(x)
    assert seen == {0, 1, 2}


@pytest.mark.parametrize(
    ("outputs", "words"),
    [
        ([], "too few"),
        (classic.MinStd(1).random_raw(3), "too few"),
        (classic.MSVC(1).rand(20), "no LCG fits"),
        (PCG64(1).random_raw(20), "no LCG fits"),
        ([0.5, 0.25], "outputs"),
        ([1, -2, 3, 4], "outputs"),
        ("1 2 3 x", "outputs"),
        (7, "outputs"),
    ],
)
def test_recover_refuses(outputs, words):
    with pytest.raises((TypeError, ValueError), match=words):
        recover(outputs)


def test_distance_agrees_with_stepping():
    choose = random.Random(1)
    for m in [2, 4, 8, 16, 32, 64, 9, 27, 31, 37, 36, 60, 100] * 6:
        a, c, x = (choose.randrange(m) for _ in range(3))
        path = [x, *take(reference.lcg(a, c, m, x), m)]
        engines = [LCG(a=a, c=c, m=m, x0=y, allow_degenerate=True) for y in range(m)]
        assert [distance(engines[x], other) for other in engines] == [
            path.index(y) if y in path else None for y in range(m)
        ]


@pytest.mark.parametrize(
    ("name", "steps"),
    [
        ("LCG", 3**80),
        ("PCG64", 2**128 - 1),
        ("PCG64DXSM", 0),
        ("Java", 2**47 + 12345),
        ("MCNP", 10**13),
        ("MinStd", P - 2),
        ("WichmannHill", 10**12),
        ("LCG-2^61-1", 10**18),
        ("LCG-10^30", 7**30),
        ("MWC256", 10**7),
    ],
)
def test_distance_undoes_advance(name, steps):
    engine, other = ENGINES[name](5), ENGINES[name](5).advance(steps)
    assert distance(engine, np.random.Generator(other), effort=1) == steps
    assert engine.state == ENGINES[name](5).state


def test_distance_across_a_cycle_with_a_large_prime_factor():
    m = 2147483579  # twice a prime, plus 1
    start = LCG(a=m - 40014**2, m=m, x0=1)
    end = LCG(a=start.a, m=m, x0=pow(start.a, 2 * 10**9, m))
    assert distance(start, end) == 2 * 10**9
    with pytest.raises(EffortError, match="100,000,000 or more"):
        distance(start, end, effort=1)


def test_pcgs_with_other_increments_never_meet():
    assert distance(*PCG64(1).spawn(2)) is None


@pytest.mark.parametrize(
    ("engine", "other", "error", "words"),
    [
        (MWC256(1), MWC256(2), EffortError, "too large to search"),
        (classic.MinStd(1), classic.MinStd0(1), ValueError, "same recurrence"),
        (classic.R(1), classic.R(2), TypeError, "linear congruential"),
        (Composite(1), Composite(2), TypeError, "linear congruential"),
        (LCG(1), 5, TypeError, "other"),
    ],
)
def test_distance_refuses(engine, other, error, words):
    with pytest.raises(error, match=words):
        distance(engine, other, effort=1)


@pytest.mark.parametrize(
    ("values", "code"),
    [
        ("0.2875775, 0.7883051", "R(123).runif(n=2)"),
        (["-0.6490", "1.1812", "-0.7585"], "MatlabTwister(1).randn(size=3)"),
        ("-6.490e-01 1.181e+00 -7.584e-01", "MatlabTwister(1).randn(size=3)"),  # cut, not rounded
        ([0.497664, 0.817838], "LibStdCxx(classic.StdMT19937(1234)).uniform_real(size=2)"),
        ([0.17082803610628972], "Drand48(0).drand48(size=1)"),
        ([1434747710], "DotNet(42).next(size=1)"),
        ("41 18467 6334", "MSVC(1).rand(size=3)"),
        ("-1155869325 431529176", "Java(1).next_int(size=2)"),
        (np.array([3.0, 10, 2, 8, 6, 9, 1]), "R(123).sample(10, size=7)"),
        ("2 3 5 9 2 8 9 6 6 0", "R(1, sample_kind='Rounding').sample(10, replace=True, size=10) - 1"),
        ("11 7 6 5 15", "MatlabTwister(42).randperm(15)[:5]"),
    ],
)
def test_identify_knows_published_output(values, code):
    codes = [match.code for match in identify(values, seeds=[0, 1, 2, 42, 123, 1234])]
    assert codes == [f"classic.{code}"]


def seeded(module, seed):
    module.seed(seed)
    return module


@pytest.mark.usefixtures("global_state")
@pytest.mark.parametrize(
    ("start", "generator", "calls"),
    [
        (
            lambda: np.random.default_rng(42),
            "np.random.default_rng",
            "random(9) uniform(size=9) standard_normal(9) exponential(size=9) integers(6,size=30) permutation(20) "
            "integers(1,100,9) choice(100,20,replace=False)",
        ),
        (
            lambda: seeded(np.random, 42),
            "np.random.RandomState",
            "rand(9) randn(9) exponential(size=9) randint(1,7,30) choice(100,9) choice(100,9,False) permutation(20)",
        ),
        (
            lambda: seeded(random, 42),
            "random.Random",
            "random() gauss(0,1) normalvariate(0,1) expovariate(1) randint(1,6) randrange(100) choice(range(10)) "
            "getrandbits(32) sample(range(1,101),30) choices(range(10),k=20)",
        ),
    ],
)
def test_identify_prints_code_for_numpy_and_python(start, generator, calls, capsys):
    for call in calls.split():
        names = {"rng": start()}
        values = eval(f"rng.{call}", names)
        values = list(values) if np.ndim(values) else [values, *(eval(f"rng.{call}", names) for _ in range(24))]
        states = random.getstate(), np.random.get_state()[1].tolist()
        assert main(["identify", "--seeds", "43", *map(str, values)]) == 0
        assert states == (random.getstate(), np.random.get_state()[1].tolist())
        lines = capsys.readouterr().out.splitlines()
        assert any(f"{generator}(42)" in line for line in lines), call
        assert all(list(eval(line, IMPORTED)) == values for line in lines)


def test_the_default_seeds_include_favourites():
    assert [match[:3] for match in identify(classic.Java(12345).next_gaussian(2))] == [
        ("Java", "next_gaussian()", 12345)
    ]


def test_identify_finds_each_routine_that_it_tries():
    unbounded = [
        routine
        for source in (_candidates, _python_calls)
        for routine in (*source.uniforms(), *source.other_reals(), *source.whole_integers())
    ]
    bounded = [*_candidates.from_zero(60), *_candidates.from_one(60, True)]
    bounded += [*_python_calls.bounded(0, 60, 11, True), *_python_calls.bounded(1, 60, 11, True)]
    for bound, candidates in [(None, unbounded), (60, bounded)]:
        for candidate in candidates:
            code = candidate.code(7, 11)
            values = eval(code, IMPORTED)
            codes = [match.code for match in identify(values, seeds=[5, 7], bound=bound)]
            assert code in codes
            assert all(np.allclose(eval(each, IMPORTED), values, rtol=1e-6, atol=0) for each in codes)


def test_every_classic_generator_is_tried():
    tried = {each.family.__name__ for each in [*_candidates.uniforms(), *_candidates.whole_integers()]}
    assert tried == {entry.name for entry in classic.listing()}


def test_every_digit_and_every_value_counts():
    values = classic.R(1).runif(12).round(6).tolist()
    assert len(identify(values, seeds=[1])) == 1
    assert identify([*values[:-1], 0.5], seeds=[1]) == []
    assert identify(["0.27", "0.37"], seeds=[1]) != [] == identify(["0.2700", "0.37"], seeds=[1])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"values": []}, "values"),
        ({"values": 0.5}, "values"),
        ({"values": "0.5 x"}, "values"),
        ({"values": [np.nan]}, "values"),
        ({"values": [[0.5]]}, "values"),
        ({"values": [0.5], "seeds": 10}, "seeds"),
        ({"values": [0.5], "seeds": [1.5]}, "seeds"),
        ({"values": [0.5], "seeds": range(10**30)}, "at most 10,000,000"),
        ({"values": [0.5], "bound": 6}, "bound"),
        ({"values": [1], "bound": 2**31}, "bound"),
    ],
)
def test_identify_refuses(arguments, words):
    with pytest.raises((TypeError, ValueError), match=words):
        identify(**arguments)


@pytest.mark.parametrize(
    ("line", "given", "printed"),
    [
        ("recover", "6, 1, 3, 9\n10 13", "LCG(a=3, c=0, m=17), now at x = 13\nNext: 5 15 11\n"),
        ("identify --seeds 5 -0.6490 1.1812", "", "classic.MatlabTwister(1).randn(size=2)\n"),
        ("identify --seeds 1 --bound 255", "0 8 219 51 69", "classic.Delphi(0).random(255, size=5)\n"),
        ("identify --seeds 5 0.123456789", "", "No match."),
        ("identify --seeds 50 0.5", "", "more. Give more values"),
        ("distance lawkelton --seed 1973272912 --to 281629770", "", "100000\n"),
    ],
)
def test_commands(line, given, printed, capsys, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO(given))
    assert main(line.split()) == 0
    assert printed in capsys.readouterr().out


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("recover 1 2 3", "too few"),
        ("recover 1 2 0.5", "0.5 is not whole"),
        ("identify x", "values"),
        ("identify --seeds 0 1", "--seeds"),
        ("distance java --to 1", "--seed or --x0"),
        ("distance r --seed 1 --to 2", "linear congruential"),
    ],
)
def test_commands_refuse_in_one_line(line, words, capsys):
    assert main(line.split()) == 2
    out, error = capsys.readouterr()
    assert (out, error.count("\n")) == ("", 1)
    assert words in error

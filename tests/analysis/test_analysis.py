"""Periods against brute force, the spectral test against published tables and brute force, and the quick check."""

import itertools
import math
import re
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from lcgrand import LCG, MWC256, PCG64, Composite, Shuffled, analysis, classic
from lcgrand.analysis import full_period, period, quick_check, search_multipliers, spectral_test

import reference

P = 2**31 - 1


def test_period_of_every_small_lcg():
    for m in range(2, 34):
        for a, c in itertools.product(range(m), repeat=2):
            truths = [reference.tail_and_cycle(a, c, m, x) for x in {0, 1, m // 2, m - 1}]
            assert [period(a, c, m, x) for x in {0, 1, m // 2, m - 1}] == truths
            assert bool(full_period(a, c, m)) == (truths[0] == (0, m))


@settings(max_examples=400)
@given(st.lists(st.sampled_from([2, 2, 2, 3, 3, 5, 7, 19]), min_size=1, max_size=6), st.data())
def test_period_on_moduli_with_repeated_primes(primes, data):
    m = min(math.prod(primes), 2**14)
    a, c, x = (data.draw(st.integers(0, m - 1)) for _ in range(3))
    assert period(a, c, m, x) == reference.tail_and_cycle(a, c, m, x)


@pytest.mark.parametrize(
    ("engine", "cycle"),
    [
        (classic.MinStd(1), P - 1),
        (classic.RANDU(1), 2**29),
        (classic.RANDU(4), 2**27),
        (classic.MCNP(1), 2**46),
        (classic.WichmannHill(1), math.lcm(30268, 30306, 30322)),
        (LCG(1), 2**128),
        (PCG64(1), 2**128),
        (MWC256(1), 0xFFF62CF2CCC0CDAF * 2**191 - 1),
        (Composite(1), math.lcm(2**64, 2**64 - 60)),
        (LCG(1, a=43, m=2**127 - 1), 2**127 - 2),
    ],
    ids=repr,
)
def test_period_of_an_engine(engine, cycle):
    assert period(engine) == (0, cycle)
    assert engine.state == engine.advance(cycle).state


def test_worked_periods():
    assert period((5, 1, 16)).cycle * 2**124 == period(np.random.Generator(LCG(1))).cycle
    assert (period(7, 7, 10, 7), period(171, 41, 29241, 3), period(3, 0, 17, 2)) == ((0, 4), (2, 1), (0, 16))


def test_effort_is_bounded():
    easy, hard = 1000000000039 * 999999999989, (2**89 - 1) * (2**107 - 1)
    assert pow(3, period(3, 0, easy, 1).cycle, easy) == 1
    with pytest.raises(analysis.EffortError, match=r"could not factor.*effort=2"):
        period(3, 0, hard, 1, effort=2)
    assert period(1, 1, hard).cycle == hard  # which needs no factors


@pytest.mark.parametrize(
    ("parameters", "words"),
    [((5, 2, 16), "c and m are not coprime"), ((3, 1, 10), "prime factor of m.*5"), ((3, 1, 16), "4 divides m")],
)
def test_full_period_names_the_condition(parameters, words):
    result = full_period(*parameters)
    assert not result
    assert re.search(words, result.reason)


@pytest.mark.parametrize(
    ("a", "m", "expected"),
    [
        (65539, 2**29, [536936458, 118, 116, 116, 116]),
        (16807, P, [282475250, 408197, 21682, 4439, 895]),
        (48271, P, [1990735345, 1433881, 47418, 4404, 1402]),
        (69069, 2**32, [4243209856, 2072544, 52804, 6990, 242]),
        (6364136223846793005, 2**64, [8810664174654508192, 6398304806574, 4112636266, 45662836, 1846368]),
    ],
)
def test_spectral_table(a, m, expected):
    assert [spectral_test(a, m).nu_squared[t] for t in range(2, 7)] == expected


def test_published_scores():
    assert round(spectral_test(0xD1342543DE82EF95, 2**64).lowest_score, 4) == 0.7602
    assert round(spectral_test(LCG()).lowest_score, 4) == 0.7650


def test_a_multiplicative_generator_on_a_power_of_two_is_judged_on_a_quarter():
    expected = spectral_test(65539, 2**29)
    assert (
        spectral_test(classic.RANDU(1))
        == spectral_test(65539, 0, 2**31)
        == spectral_test(65539, c=0, m=2**31)
        == expected
    )
    assert spectral_test(65539, m=2**31).m == spectral_test(65539, 1, 2**31).m == 2**31


@settings(max_examples=60)
@given(st.integers(2, 300), st.integers(0, 299))
def test_spectral_against_brute_force(m, a):
    result = spectral_test(a, m)
    for t, reach in ((2, 19), (3, 8), (4, 5), (5, 3), (6, 3), (7, 2), (8, 2)):
        s = np.indices([2 * reach + 1] * (t - 1)).reshape(t - 1, -1) - reach
        first = (np.array([pow(a, k, m) for k in range(1, t)]) @ s) % m
        lengths = np.minimum(first, m - first) ** 2 + (s**2).sum(axis=0)
        assert result.nu_squared[t] == min(lengths[lengths > 0].min(), m * m)
        assert sum(entry * a**k for k, entry in enumerate(result.normal[t])) % m == 0


@pytest.mark.parametrize("a", [0, 1, 2, 2**64, 2**127 + 1])
def test_spectral_on_lopsided_lattices(a):
    assert spectral_test(a, 2**128).nu_squared[3] <= 5


@pytest.mark.parametrize(
    ("m", "multiplicative", "c", "cycle"),
    [
        (P, None, 0, P - 1),
        (2**32, None, 1, 2**32),
        (2**32, True, 0, 2**30),
        (10**10, None, 1, 10**10),
        (10**6, True, 0, 50_000),
    ],
)
def test_search_finds_multipliers_with_the_longest_period(m, multiplicative, c, cycle):
    calls = []
    found = search_multipliers(
        m, multiplicative=multiplicative, tries=150, keep=3, seed=1, progress=lambda *a: calls.append(a)
    )
    assert [period(a, c, m, 1).cycle for a, _ in found] == [cycle] * 3
    assert [score for _, score in found] == sorted(
        (spectral_test(a, c, m).lowest_score for a, _ in found), reverse=True
    )
    assert (len(calls), calls[-1]) == (150, (150, 150, found[0].score))


def test_search_of_a_small_modulus_is_exhaustive():
    roots = [a for a in range(2, 251) if reference.tail_and_cycle(a, 0, 251, 1)[1] == 250]
    assert search_multipliers(251)[0].score == max(spectral_test(a, 251).lowest_score for a in roots)


@pytest.mark.parametrize(
    ("subject", "test"),
    [
        ((classic.RANDU(1),), "serial triples"),
        ((classic.MinStd(1),), "birthday spacings 2-D"),
        ((16807, 0, P), "birthday spacings 3-D"),
        ((7, 0, P), "autocorrelation"),
        ((7, 0, P), "runs up and down"),
        ((7, 0, P), "serial pairs"),
        ((1229, 1, 2**20), "equidistribution"),
        ((1, 0, P), "equidistribution"),
    ],
)
def test_bad_generators_fail(subject, test):
    result = quick_check(*subject)
    assert not result
    assert test in result.failed


def test_good_engines_have_uniform_p_values():
    families = [MWC256, LCG, Composite, Shuffled, np.random.PCG64, np.random.MT19937]
    results = [quick_check(family(seed), level=0.2) for family in families for seed in range(8)]
    assert stats.binomtest(sum(not result for result in results), len(results), 0.2, "greater").pvalue > 1e-3
    for name in results[0].p_values:
        side = "greater" if "birthday" in name else "two-sided"  # a discrete statistic's p-values are too large
        assert stats.kstest([result.p_values[name] for result in results], "uniform", alternative=side).pvalue > 1e-4


def test_the_check_leaves_the_engine_alone():
    engine = MWC256(1)
    quick_check(engine)
    assert engine.state == MWC256(1).state


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: period(3, 0, 17), "x0 is needed"),
        (lambda: period(3, 0, 1, 0), "m must"),
        (lambda: period(3, 0, 17, 17), "x0"),
        (lambda: period(Shuffled(1)), "linear congruential"),
        (lambda: full_period(LCG(1), 1, 8), "not both"),
        (lambda: spectral_test(np.random.PCG64()), "one of lcgrand's"),
        (lambda: spectral_test(1.5, 8), "a must"),
        (lambda: spectral_test(3), "m must"),
        (lambda: spectral_test(3, 8, dimensions=9), "dimensions"),
        (lambda: search_multipliers(30), "multiplicative=True"),
        (lambda: quick_check(5), "BitGenerator"),
        (lambda: quick_check(LCG(), level=0), "level"),
    ],
)
def test_bad_arguments(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.stats", None)
    with pytest.raises(ImportError, match=r"needs scipy.*'analysis' extra"):
        quick_check(LCG(1))


def test_the_quick_check_of_an_array_is_that_of_its_engine():
    assert analysis.quick_check(np.random.Generator(MWC256(1)).random(786_432)) == analysis.quick_check(MWC256(1))


def test_the_quick_check_of_a_short_array():
    rows = np.random.default_rng(1).random((100, 1000))
    p = np.array([list(analysis.quick_check(u).p_values.values()) for u in rows])
    assert np.all((p < 0.05).sum(axis=0) <= 14)  # 5 are expected, and more than 14 has a chance of 1e-4
    assert "equidistribution" in analysis.quick_check(list(rows[0] ** 1.6)).failed
    assert "runs up and down" in analysis.quick_check(np.sort(rows[0])).failed
    assert analysis.quick_check(np.r_[rows[0], 0.0, 1.0]).passed
    for bad, words in ((rows[0, :19], "at least 20"), (17 * rows[0], "modulus")):
        with pytest.raises(ValueError, match=words):
            analysis.quick_check(bad)

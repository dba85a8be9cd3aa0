"""Reseeding in place, and the shortcut by which a new engine is found not to be degenerate."""

import random
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from lcgrand import LCG, classic
from lcgrand.engines import _seeds
from lcgrand.engines._recurrences import LcgRecurrence, TwisterRecurrence

import reference
from engine_cases import CLASSIC, P


@pytest.mark.parametrize("name", CLASSIC)
def test_a_reseeded_engine_is_like_a_new_one(name):
    engine, fresh = CLASSIC[name](5), CLASSIC[name](77)
    rng = np.random.Generator(engine)
    getattr(engine, "next_gaussian", getattr(engine, "gasdev", rng.random))()
    engine.spawn(2)
    assert engine.reseed(np.int64(77)) is engine
    assert engine.state == fresh.state
    assert type(engine)(engine.seed_seq.spawn(1)[0]).state == fresh.spawn(1)[0].state
    assert rng.random(3).tolist() == np.random.Generator(fresh).random(3).tolist()


def test_seeds_of_several_words():
    assert classic.WichmannHill(9).reseed((1, 2, 3)).state == classic.WichmannHill((1, 2, 3)).state


@pytest.mark.parametrize(
    ("family", "seed", "words"),
    [
        (classic.RANDU, 0, "degenerate"),
        (classic.Ran1, P, "degenerate"),
        (classic.DotNet, 2**31, "seed"),
        (classic.MatlabTwister, -1, "seed"),
        (classic.MRG32k3a, 0, "seed"),
        (classic.Java, None, "seed"),
        (classic.Java, True, "seed"),
        (classic.Java, 1.0, "seed"),
    ],
)
def test_a_bad_seed_changes_nothing(family, seed, words):
    engine = family(1)
    with pytest.raises((TypeError, ValueError), match=words):
        engine.reseed(seed)
    assert engine.state == family(1).state


def test_a_twisters_children_depend_on_its_state_as_plain_data():
    engine = classic.StdMT19937(1)
    assert engine.seed_seq.entropy == _seeds.from_state(TwisterRecurrence(), engine.state["state"]).sequence().entropy


def is_refused(**parameters):
    try:
        LCG(**parameters)
    except ValueError as error:
        assert "degenerate" in str(error)
        return True
    return False


def borderline_lcgs():
    """Cycles near 4,096 long, steps near m/64, which change the top four bits one time in four, and stuck bits."""
    choose = random.Random(1)
    for m in (4093, 4096, 4099, 2**14, 10**5, P, 2**32, 2**48, 2**64 - 59, 2**64, 2**65, 10**30, 2**128):
        for _ in range(4):
            yield choose.randrange(m), choose.randrange(2), m, choose.randrange(m)
        for share in (15.9, 16.1, 63, 65, 1.01):
            yield 1, int(m / share) | 1, m, choose.randrange(m)
        yield 1 + m // 2, m // 4 + 1, m, 0
    yield from ((65539, 0, 2**31, 2**k) for k in range(14, 21))


def test_the_verdict_is_that_of_the_whole_survey():
    cases = list(borderline_lcgs())
    expected = [reference.is_degenerate(reference.lcg(a, c, m, x), m) for a, c, m, x in cases]
    assert [is_refused(a=a, c=c, m=m, x0=x) for a, c, m, x in cases] == expected
    assert 30 < sum(expected) < len(cases) - 30


@pytest.mark.parametrize("m", [2**24, P, 10**15 + 37, 2**64, 2**128])
def test_the_shortcut_serves_a_sound_stream(m):
    recurrence = LcgRecurrence(0xDB36357734E34ABB0050D0761FCDFC15 % m, 1, m)
    assert all(recurrence.surely_moves({"x": x}) for x in range(50))


def test_threads_get_their_own_verdicts():
    def verdicts(seed):
        return {is_refused(a=65539, m=2**31, x0=seed) for _ in range(200)}

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(verdicts, [1, 2**25, 3, 0])) == [{False}, {True}, {False}, {True}]

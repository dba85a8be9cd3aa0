"""Tables and rough bounds must decide as NumPy does, even on the uniform where its decision turns."""

import numpy as np
import pytest

import lcgrand

from twins import Twins


def engine_that_gives(first, second):
    """A PCG64 whose next two words are chosen: with a high half of 0, the output is the low half of the state."""
    a, engine = 0x2360ED051FC65DA44385DF649FCCF645, lcgrand.PCG64(0)
    high = (first ^ second ^ 1) & 1  # keeps the increment odd
    increment = ((high << 64 | second ^ high) - a * first) % 2**128
    state = {"state": (first - increment) * pow(a, -1, 2**128) % 2**128, "inc": increment}
    engine.state = engine.state | {"state": state}
    return engine


def turning_point(result, low=0, high=2**53 - 1):
    """Where a monotone function of an integer changes."""
    first = result(low)
    assert result(high) != first
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if result(middle) == first else (low, middle)
    return high


def check_around(edge, words, method, *args, lead=0):
    """The chosen words come after `lead` others. The far offsets fall on each side of a rough bound's margin."""
    for k in [edge - 1, edge, *(edge + sign * 2**bits for sign in (-1, 1) for bits in (14, 30, 38, 41, 44))]:
        if 0 <= k < 2**53:
            Twins(lambda k=k: engine_that_gives(*words(k)).advance(-lead)).check_fast(method, *args, size=2500)


@pytest.mark.parametrize("layer", [1, 2, 100, 254, 255])
@pytest.mark.parametrize(("method", "index_shift"), [("standard_normal", 0), ("standard_exponential", 3)])
def test_a_wedge_is_decided_as_numpy_decides_it_to_the_last_bit(method, index_shift, layer):
    word = (2**52 - 2**41) << 9 | layer if index_shift == 0 else (2**53 - 2**42) << 11 | layer << 3
    edge = turning_point(
        lambda u: (
            getattr(np.random.Generator(engine_that_gives(word, u << 11)), method)()
            == getattr(np.random.Generator(engine_that_gives(word, 0)), method)()
        )
    )
    check_around(edge, lambda u: (word, u << 11), method)


@pytest.mark.parametrize(
    ("method", "args", "outcomes"),
    [
        ("binomial", (25, 0.2), range(20)),
        ("binomial", (59, 0.5), range(10, 50, 3)),
        *(("binomial", (1, p), [0]) for p in (0.3, 1e-9)),
        ("binomial", (np.full(2500, 1), np.full(2500, 0.3)), [0]),
        ("binomial", (np.full(2500, 25), np.full(2500, 0.2)), range(0, 20, 3)),
        ("geometric", (0.4,), range(1, 50, 4)),
    ],
)
def test_tables_change_outcome_exactly_where_numpy_does(method, args, outcomes):
    def numpys(u):
        return getattr(np.random.Generator(engine_that_gives(u << 11, 1)), method)(*(np.ravel(arg)[0] for arg in args))

    for k in outcomes:
        edge = turning_point(lambda u, k=k: numpys(u) > k, high=2**53 - 2**6)
        check_around(edge, lambda u: (min(u, 2**53 - 2**6) << 11, 1), method, *args)


@pytest.mark.parametrize(
    ("method", "args", "words_per_draw", "uniforms"),
    [
        *(("poisson", (lam,), 2, [0.03, 0.06, 0.3, 0.5, 0.95]) for lam in (10, 100, 2900, 1e6)),
        *(("poisson", (np.full(2500, lam),), 2, [0.03, 0.06, 0.3, 0.95]) for lam in (10.0, 100.0, 2900.0)),
        *(("vonmises", (0, kappa), 3, [0.1, 0.4, 0.6]) for kappa in (0.5, 4)),
        ("vonmises", (0, 900), 3, [0.001, 0.02]),
    ],
)
def test_a_trial_is_decided_as_numpy_decides_it(method, args, words_per_draw, uniforms):
    for word in (int(u * 2**64) for u in uniforms):

        def accepted(v, word=word):
            engine = engine_that_gives(word, v << 11)
            getattr(np.random.Generator(engine), method)(*(np.ravel(arg)[0] for arg in args))
            return engine.state == engine_that_gives(word, v << 11).advance(words_per_draw).state

        for lead in (0, 60, 61, 62):  # so that the trial also falls in the middle of a block
            check_around(turning_point(accepted, low=1), lambda v, word=word: (word, v << 11), method, *args, lead=lead)


@pytest.mark.parametrize("first", [1e-7, 0.3, 0.5, 0.8])
def test_a_multinomial_of_one_trial_changes_outcome_exactly_where_numpy_does(first):
    def numpys(u):
        return np.random.Generator(engine_that_gives(u << 11, 1)).multinomial(1, [first, 1 - first])[0]

    for edge in (turning_point(numpys, high=2**53 - 2**6), 2**53 - 1):
        check_around(edge, lambda u: (u << 11, 1), "multinomial", 1, [first, 1 - first])

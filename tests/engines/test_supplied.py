"""Supplied gives exactly the values that it was given, reads none ahead, and gets its errors to the caller."""

import copy
import itertools
import json
import math
import pickle
import random
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from scipy import stats

import lcgrand
from lcgrand import LCG, Composite, Shuffled, Supplied, samplers

import reference
from sampler_cases import SAMPLERS

Generator, RandomState = np.random.Generator, np.random.RandomState
UNIFORMS = np.random.default_rng(1).random(5000).tolist()

# The arguments of every method that draws, other than `size`.
ARGUMENTS = {
    (): "standard_cauchy standard_exponential standard_normal random random_sample tomaxint exponential gumbel laplace "
    "logistic lognormal normal rayleigh uniform",
    (0.4,): "chisquare geometric logseries pareto poisson power standard_gamma standard_t weibull",
    (3,): "choice integers randint zipf",
    (30, 0.4): "beta binomial f gamma negative_binomial noncentral_chisquare vonmises wald",
    (20, 30, 40): "hypergeometric noncentral_f triangular",
    ((1, 2),): "dirichlet",
    (5, (0.5, 0.5)): "multinomial",
    ((5, 6), 4): "multivariate_hypergeometric",
    ((0, 0), ((1, 0), (0, 1))): "multivariate_normal",
}
CALLS = {
    name: lambda rng, n, name=name, given=given: getattr(rng, name)(*given, size=n)
    for given, names in ARGUMENTS.items()
    for name in names.split()
} | {
    "bytes": lambda rng, n: list(rng.bytes(4 * n)),
    "rand": lambda rng, n: rng.rand(n),
    "randn": lambda rng, n: rng.randn(n),
    "permutation": lambda rng, n: rng.permutation(n + 1),
    "permuted": lambda rng, n: rng.permuted(np.eye(n + 1, 2), axis=0),
    "permuted of objects": lambda rng, n: rng.permuted(np.arange(n + 1).astype(object), axis=0),
    "shuffle": lambda rng, n: (rng.shuffle(x := list(range(n + 1))), x)[1],
    "shuffle of rows": lambda rng, n: (rng.shuffle(x := np.eye(n + 1, 2)), x)[1],
    "choice with weights": lambda rng, n: rng.choice(2, n, p=[0.3, 0.7]),
    "choice without replacement": lambda rng, n: rng.choice(1000, n, replace=False),
    "integers of bytes": lambda rng, n: rng.integers(5, size=n, dtype=np.uint8),
    "integers with arrays": lambda rng, n: rng.integers(np.arange(n) + 2**40),
    "poisson of a large mean": lambda rng, n: rng.poisson(np.full(n, 50)),
    "random of float32": lambda rng, n: rng.random(n, np.float32),
}
METHODS = [(family, name) for family in (Generator, RandomState) for name in CALLS if hasattr(family, name.split()[0])]
METHODS.remove((RandomState, "random of float32"))
OURS = {Generator: lcgrand.Generator, RandomState: lcgrand.RandomState}


class Mishap(Exception):
    pass


def failing_after(count, error):
    yield from UNIFORMS[:count]
    raise error


def check_exact_use(draw):
    """`draw` takes a bit generator. It must read as many values as `used` says, and fail if given any fewer."""
    values = iter(UNIFORMS)
    engine = Supplied(values)
    expected, used = draw(engine), engine.used
    assert used == len(UNIFORMS) - len(list(values)) > 0
    assert np.array_equal(draw(Supplied(UNIFORMS[:used])), expected)
    with pytest.raises(RuntimeError, match="ran out"):
        draw(Supplied(UNIFORMS[: used - 1]))
    for count in (0, used // 2):
        with pytest.raises(Mishap):
            draw(Supplied(failing_after(count, Mishap())))
    return np.asarray(expected).tolist(), used


def test_every_method_that_draws_is_listed():
    others = {"bit_generator", "spawn", "seed", "get_state", "set_state", "random_integers"}  # the last calls randint
    assert {name for name in dir(Generator) + dir(RandomState) if name[0] != "_"} - others <= CALLS.keys()


@pytest.mark.parametrize(("family", "name"), METHODS)
def test_our_methods_use_the_values_that_numpys_do(family, name, global_state):
    def outcomes(family):
        return [check_exact_use(lambda engine, n=n: CALLS[name](family(engine), n)) for n in (1, 40, 600)]

    expected = outcomes(family)
    assert outcomes(OURS[family]) == expected
    lcgrand.install()
    assert outcomes(family) == expected


@pytest.mark.parametrize("name", SAMPLERS)
def test_a_sampler_reads_nothing_ahead(name):
    engine = Supplied(UNIFORMS)
    sampler = SAMPLERS[name][0](rng=engine)
    assert engine.used == 0
    singly = [np.asarray(sampler.sample()).tolist() for _ in range(25)]
    assert check_exact_use(lambda rng: sampler.rvs(25, rng)) == (singly, engine.used)
    with pytest.raises(RuntimeError, match="ran out"):
        sampler.rvs(None, Supplied([]))


def test_the_product_rule_by_hand():
    engine = Supplied([0.62, 0.35, 0.91, 0.97, 0.44])
    assert samplers.Poisson(0.2, method="exponential", rng=engine).sample(3).tolist() == [0, 0, 2]
    assert engine.used == 5


def two_digits():
    yield from (62, 0, 99)


@pytest.mark.parametrize(
    "make",
    [
        lambda: Supplied([0.62, 0, Fraction(99, 100)]),
        lambda: Supplied(np.array([0.62, 0, 0.99])),
        lambda: Supplied(iter([0.62, 0.0, 0.99]).__next__),
        lambda: Supplied(np.array([62.0, 0.0, 99.0]), m=100),
        lambda: Supplied(bytes([62, 0, 99]), 100),
        lambda: Supplied(iter(np.array([62, 0, 99], np.uint8)), m=100),
        lambda: Supplied(two_digits(), m=100),
        lambda: Supplied(two_digits, m=100),
    ],
)
def test_a_double_is_the_value(make):
    rng = Generator(make())
    assert rng.random(3).tolist() == [0.62, 0, 0.99]
    with pytest.raises(RuntimeError, match="more than the 3 "):
        rng.random()


def test_raw_outputs_and_a_huge_modulus():
    assert Supplied([62, 7], m=100).random_raw(2).tolist() == [62, 7]
    assert Supplied([0.75]).random_raw() == 3 << 62
    assert Supplied([5 << 136], m=2**200).random_raw() == 5
    assert Generator(Supplied([2**200 - 1], m=2**200)).random() == 1 - 2.0**-53


@pytest.mark.parametrize("m", [2**31 - 1, 2**37 - 25])
@pytest.mark.parametrize("bits", [32, 64])
def test_words_follow_the_mixed_rule(m, bits):
    words = Generator(Supplied(reference.lcg(16807, 0, m, 1), m)).integers(2**bits, size=500, dtype=f"u{bits // 8}")
    plain = reference.lcg(16807, 0, m, 1)
    assert words.tolist() == [reference.DOCUMENTED["mixed_word"](plain, m, bits) for _ in words]


@pytest.mark.parametrize(
    ("m", "counts"),
    [(100, [*range(2, 656), 1000, 10_000]), (10_000, [2, 5, 6, 10, 100, 1000, 10_000]), (21, [3, 7]), (9973, [9973])],
)
def test_a_value_on_an_edge_gives_the_integer_above_it(m, counts):
    for n in counts:
        by_hand = [n * x // m for x in range(m)]
        assert Generator(Supplied(range(m), m)).integers(n, size=m).tolist() == by_hand
        assert samplers.DiscreteUniform(0, n, rng=Supplied(np.arange(m) / m)).sample(m).tolist() == by_hand


def test_other_integers_are_nearly_always_the_floor():
    found = Generator(Supplied(UNIFORMS)).integers(10, size=len(UNIFORMS))
    assert np.count_nonzero(found != np.floor(10 * np.array(UNIFORMS))) <= 3  # 0.25 are expected


def test_the_low_bits_of_short_values_are_even():
    faces = RandomState(Supplied(range(10_000), 10_000)).randint(8, size=10_000)
    assert stats.chisquare(np.bincount(faces)).pvalue > 0.001


def test_pythons_generator_gives_the_right_distributions():
    rng = Generator(Supplied(random.Random(1).random))
    assert stats.kstest(rng.normal(size=50_000), "norm").pvalue > 0.001
    assert stats.kstest(rng.gamma(2.5, size=50_000), stats.gamma(2.5).cdf).pvalue > 0.001
    orders = rng.permuted(np.tile(np.arange(4), (24_000, 1)), axis=1)
    assert stats.chisquare(np.unique(orders, axis=0, return_counts=True)[1], [1000] * 24).pvalue > 0.001


@pytest.mark.parametrize(
    ("bad", "m", "error"),
    [(bad, None, ValueError) for bad in (1.0, -0.1, 62, math.nan, math.inf)]
    + [(bad, 100, ValueError) for bad in (100, -1, 0.5)]
    + [(bad, m, TypeError) for bad in (None, "0", [0]) for m in (None, 100)],
)
def test_an_invalid_value_is_named(bad, m, error):
    with pytest.raises(error, match=r"values\[1\]"):
        Supplied([0, bad], m)
    engine = Supplied(iter([0, bad]), m)
    with pytest.raises(error, match=r"values\[1\]"):
        Generator(engine).random(2)
    assert engine.used == 1


def test_bad_arguments():
    for values in (5, None, "0.5", {0.5}, {0: 0.5}, np.array(0.5), random.Random()):
        with pytest.raises(TypeError, match="values must be a sequence"):
            Supplied(values)
    for m, error in ((1, ValueError), (2.5, ValueError), ("9", TypeError)):
        with pytest.raises(error, match="m must"):
            Supplied([0], m)
    with pytest.raises(TypeError, match="already"):
        Supplied([0]).__init__([0.5])


@pytest.mark.parametrize(
    "make",
    [
        lambda rng: RandomState(rng).standard_normal,
        lambda rng: lcgrand.RandomState(rng).standard_normal,
        lambda rng: samplers.Normal(method="polar", rng=rng).sample,
        lambda rng: samplers.Normal(method="box_muller", rng=rng).sample,
    ],
)
def test_a_failed_draw_leaves_no_normal_to_be_returned_later(make):
    engine = Supplied([0.3])
    draw, start = make(engine), engine.state
    with pytest.raises(RuntimeError, match=r"^the supplied values ran out"):
        draw()
    for attempt in (partial(setattr, engine, "state", start), partial(copy.copy, engine), draw):
        with pytest.raises(RuntimeError, match=r"cannot be used again.*ran out"):
            attempt()


@pytest.mark.parametrize("family", [Generator, lcgrand.Generator, RandomState])
def test_a_function_may_not_draw_from_its_own_engine(family):
    rng = family(Supplied(lambda: rng.random()))
    with pytest.raises(RuntimeError, match="must not draw from it"):
        rng.random(1000)


def test_a_function_may_draw_from_another_engine():
    inner = lcgrand.Generator(Supplied(UNIFORMS))
    assert lcgrand.Generator(Supplied(inner.random)).random(1000).tolist() == UNIFORMS[:1000]


def test_ctrl_c_stops_a_rejection_loop_that_would_never_end(ctrl_c):
    rng = RandomState(Supplied(itertools.repeat(0.0)))
    ctrl_c()
    with pytest.raises(KeyboardInterrupt):
        rng.normal()
    with pytest.raises(RuntimeError, match="cannot be used again"):
        rng.normal()


def test_our_loops_end_on_a_constant_stream():
    zeros = partial(Supplied, itertools.repeat(0.0))
    for draw in (samplers.Normal(method="polar", rng=zeros()).sample, lcgrand.RandomState(zeros()).standard_normal):
        with pytest.raises(RuntimeError, match="degenerate"):
            draw(100)
    with pytest.raises(RuntimeError, match="degenerate"):
        lcgrand.Generator(Supplied(itertools.repeat(1 - 2.0**-53))).gamma(2.5, size=100)


def test_threads_share_the_values_and_each_get_an_error():
    rng, together = Generator(Supplied(u for u in UNIFORMS)), threading.Barrier(4)

    def drain(_):
        found = []
        together.wait()
        with pytest.raises(RuntimeError, match="ran out"):
            while True:
                found += rng.random(10).tolist()
        return found

    with ThreadPoolExecutor(4) as pool:
        assert sorted(itertools.chain(*pool.map(drain, range(4)))) == sorted(UNIFORMS)


def test_compiled_code_that_takes_no_lock_returns_no_made_up_number():
    with pytest.raises((RuntimeError, SystemError)) as caught:
        stats.nchypergeom_fisher.rvs(100, 30, 20, 2, size=9, random_state=Generator(Supplied([0.3])))
    assert "ran out" in str(caught.value.__cause__ or caught.value)


def test_cffi_returns_no_made_up_number():
    pytest.importorskip("cffi")
    engine = Supplied([0.25])
    assert engine.cffi.next_double(engine.cffi.state) == 0.25
    for _ in range(2):
        with pytest.raises(SystemError) as caught:
            engine.cffi.next_double(engine.cffi.state)
        assert "ran out" in str(caught.value.__cause__)


def through_ctypes(rng):
    interface = rng.bit_generator.ctypes
    return {i: interface.next_double(interface.state) for i in range(2)}


def through_numba(rng):
    return {0: rng.random(), 1: rng.random()}  # Numba crashes in returning a dict if an error is set


@pytest.mark.parametrize("draw", [through_ctypes, through_numba])
def test_numba_and_ctypes_have_the_error_printed(draw, monkeypatch):
    draw = pytest.importorskip("numba").njit(draw) if draw is through_numba else draw
    printed, rng = [], Generator(Supplied([0.25, 0.5]))
    monkeypatch.setattr(sys, "unraisablehook", printed.append)
    assert (dict(draw(rng)), printed) == ({0: 0.25, 1: 0.5}, [])
    draw(rng), draw(rng)
    assert ["ran out" in str(each.exc_value) for each in printed] == [True, True]
    with pytest.raises(RuntimeError, match="ran out"):
        rng.random()


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda holder: pickle.loads(pickle.dumps(holder))])
@pytest.mark.parametrize("family", [*OURS, *OURS.values(), lambda rng: samplers.Uniform(rng=rng)])
def test_a_copy_goes_on_from_the_same_place(family, duplicate):
    def draw(holder):
        return holder.sample() if isinstance(holder, samplers.Sampler) else holder.random()

    holder = family(Supplied([10, 20, 30], m=100))
    draw(holder)
    twin = duplicate(holder)
    assert [draw(twin), draw(twin), draw(holder)] == [0.2, 0.3, 0.2]


def test_a_state_rewinds_a_sequence():
    values = [0.1, 0.2, 0.3]
    engine = Supplied(values)
    values[1], rng = 0.9, RandomState(engine)
    rng.random()
    state, whole = json.loads(json.dumps(engine.state)), rng.get_state(legacy=False)
    assert rng.random(2).tolist() == [0.2, 0.3]
    for bad in (Supplied(values).state, LCG(1).state, state | {"state": {"used": 4}}, {}):
        with pytest.raises(ValueError, match="state"):
            engine.state = bad
    assert engine.used == 3
    engine.state = state
    assert rng.random() == 0.2
    rng.set_state(whole)
    assert (engine.used, rng.random()) == (1, 0.2)


@pytest.mark.parametrize(
    ("attempt", "reason"),
    [
        (lambda engine: engine.state, "no state"),
        (copy.copy, "no state"),
        (lambda engine: pickle.dumps(Generator(engine)), "no state"),
        (lambda engine: Generator(engine).spawn(1), "no seed"),
        (lambda engine: samplers.Normal(rng=engine).spawn(1), "no seed"),
        (lambda engine: type(engine)(engine.seed_seq.spawn(1)[0]), "no seed"),
        (lambda engine: Shuffled(source=engine), "source cannot be a Supplied"),
        (lambda engine: Composite(parts=[LCG(), engine]), r"parts\[1\] cannot be a Supplied"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_reason(attempt, reason):
    engine = Supplied(iter([0.5]))
    with pytest.raises(TypeError, match=reason):
        attempt(engine)
    assert Generator(engine).random() == 0.5


@pytest.mark.parametrize("rng", [[0.42, 0.87], np.array([0.42]), random.Random(), random, random.random, two_digits()])
def test_uniforms_given_as_a_seed_get_advice(rng):
    with pytest.raises(TypeError, match=r"rng must be .* lcgrand.Supplied"):
        samplers.Normal(rng=rng)


def test_integers_are_still_a_seed():
    assert samplers.Normal(rng=[42, 87]).bit_generator.state == lcgrand.MWC256([42, 87]).state
    with pytest.raises(ValueError, match=r"not \[-1\]$"):
        samplers.Normal(rng=[-1])

"""Every way to draw from an engine, mixed at random. After each call its values and state are a plain model's."""

import copy
import ctypes
import ctypes.util
import math
import pickle
import platform
import random
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial

import numpy as np
import pytest

import lcgrand
from lcgrand import LCG, Composite, Shuffled, classic, samplers
from lcgrand.stream import WordStream

import reference
from engine_cases import P, lecuyer, minstd

A = 0x5851F42D4C957F2D14057B7EF767814D
SIZES = [0, 1, 2, 7, 8, 9, 15, 16, 17, 33, 65, 127, 128, 137, 513, 1031]


class Model:
    """Steps a state dict in Python's integers."""

    def __init__(self, engine, double=None):
        self.parameters, self.state = engine.state["parameters"], engine.state["state"]
        self.engine, self.m = engine, modulus(self.parameters)
        self.double = partial(double, self) if double else lambda: reference.double(next(self), self.m)

    def __next__(self):
        return step(self.parameters, self.state)

    def word(self, bits):
        return reference.word(self, self.m, bits, self.engine)

    def generator(self):
        """NumPy's own methods, on the model's outputs."""
        engine = np.random.PCG64(0)
        self.callbacks = [
            ctypes.CFUNCTYPE(ctypes.c_uint64, ctypes.c_void_p)(lambda _: self.word(64)),
            ctypes.CFUNCTYPE(ctypes.c_uint32, ctypes.c_void_p)(lambda _: self.word(32)),
            ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_void_p)(lambda _: self.double()),
        ]
        slots = ctypes.cast(engine.ctypes.bit_generator, ctypes.POINTER(ctypes.c_void_p))  # a bitgen_t
        for place, callback in enumerate(self.callbacks, 1):
            slots[place] = ctypes.cast(callback, ctypes.c_void_p)
        return np.random.Generator(engine)


def modulus(p):
    if p["kind"] == "mrg32k3a":
        return 4294967088
    return p["m"] if p["kind"] == "lcg" else max(map(modulus, p.get("parts") or [p["source"]]))


def step(p, state):
    if p["kind"] == "lcg":
        state["x"] = (p["a"] * state["x"] + p["c"]) % p["m"]
        return state["x"]
    if p["kind"] == "composite":
        return sum(map(step, p["parts"], state["parts"])) % modulus(p)
    if p["kind"] == "difference":
        return next(reference.difference([[x] for x in map(step, p["parts"], state["parts"])], modulus(p)))
    if p["kind"] == "mrg32k3a":
        x, y = state["x"], state["y"]
        x[:] = *x[1:], (1403580 * x[1] - 810728 * x[0]) % 4294967087
        y[:] = *y[1:], (527612 * y[2] - 1370589 * y[0]) % 4294944443
        return (x[2] - y[2]) % 4294967087 or 4294967087
    table = state["table"]
    if "index" in state:
        slot = len(table) * step(p["index"], state["index"]) // modulus(p["index"])
    else:
        slot = len(table) * (state["last"] - p["offset"]) // (p["span"] or modulus(p))
    picked, table[slot] = table[slot], step(p["source"], state["source"])
    if "subtrahend" in state:
        picked = (picked - step(p["subtrahend"], state["subtrahend"]) - 1) % (modulus(p) - 1) + 1
    if "last" in state:
        state["last"] = picked
    return picked


def jump(p, state, steps):
    if "parts" in p:
        for part, own in zip(p["parts"], state["parts"]):
            jump(part, own, steps)
        return
    a, c, m = p["a"], p["c"], p["m"]
    for bit in reversed(f"{steps:b}"):
        if bit == "1":
            state["x"] = (a * state["x"] + c) % m
        a, c = a * a % m, (a * c + c) % m


def power(bits, seed=None):
    return LCG(seed, a=A % 2**bits, c=(A >> 3 | 1) % 2**bits, m=2**bits)


def general(m, seed=None):
    return LCG(seed, a=m - A % (m // 9) // 20 * 20 - 19, c=m - 3, m=m, allow_degenerate=True)


def odd(c, m=2**64 - 59):
    return LCG(a=13891176665706064842 % m, c=c, m=m)


# Both sides of each size at which the outputs are made in another way.
CASES = {
    f"2^{bits}": partial(power, bits) for bits in (16, 24, 31, 32, 33, 52, 53, 54, 63, 64, 65, 127, 128)
}
CASES |= {
    "2^31-1": minstd,
    "2^31-1, mixed": partial(LCG, a=P - 16807, c=P - 2, m=P),
    "2^19-1": partial(LCG, a=283741, m=2**19 - 1),
    # Both sides of each size at which the arithmetic changes, with constants at the top of their range.
    **{f"m = {m}": partial(general, m) for m in (10**5, 2**31 - 19, 2**31 + 11, 2**33 - 9, 10**10, 10**14)},
    **{f"m = {m}": partial(general, m) for m in (2**48 - 59, 2**48 + 21, 2**53 - 111, 10**18, 2**61 - 1, 2**64 - 59)},
    "Composite, two primes": lambda seed: Composite(seed, parts=[general(2147483563), general(2147483399)]),
    "Composite, difference": lecuyer,
    "Composite, wide difference": lambda seed: Composite(seed, parts=[LCG(), minstd(), odd(1)], combine="difference"),
    "Shuffled, difference": lambda seed: Shuffled(seed, source=lecuyer(1)),
    "Shuffled, short table": lambda seed: Shuffled(seed, source=minstd(), table_size=2),
    "2^89-1, small multiplier": partial(LCG, a=69069, m=2**89 - 1),
    "Composite, of words": lambda seed: Composite(seed, parts=[power(32), minstd(), Composite()]),
    "Shuffled, minstd": lambda seed: Shuffled(seed, source=minstd()),
    "Shuffled, long table": lambda seed: Shuffled(seed, source=general(10**10), table_size=1000),
    "Shuffled, by 2^32": lambda seed: Shuffled(seed, source=minstd(), index=power(32)),
    "Shuffled, by 2^128": lambda seed: Shuffled(seed, source=general(10**18), index=Shuffled(), table_size=5),
    "KnuthB": classic.KnuthB,
    "Composite": Composite,
    "Composite, reversed": lambda seed: Composite(seed, parts=[odd(0, 10**12 + 39), power(64)]),
    "Composite, mixed": lambda seed: Composite(seed, parts=[power(64), odd(2**63)]),
    "Composite, narrower": lambda seed: Composite(seed, parts=[power(63), odd(0, 10**12 + 39)]),
    "Composite, nested": lambda seed: Composite(seed, parts=[Composite(), LCG()]),
    "Shuffled": Shuffled,
    "Shuffled, one slot": partial(Shuffled, table_size=1),
    "Shuffled, 2^127": lambda seed: Shuffled(seed, source=power(127), table_size=3),
    "Shuffled, twice": lambda seed: Shuffled(seed, source=Shuffled(), table_size=7),
    "Shuffled, indexed": lambda seed: Shuffled(seed, source=Composite(), index=Shuffled()),
}


def wichmann_hill(x):
    moduli = (30269, 30307, 30323)
    first, second, third = (x * pow(math.prod(moduli) // m, -1, m) % m / m for m in moduli)
    return (first + second + third) % 1


# name: the engine, and its double from the model's steps
CLASSICS = {
    "AnsiC": (classic.AnsiC, lambda model: (next(model) >> 16 & 0x7FFF) / 2**15),
    "Java": (classic.Java, lambda model: ((next(model) >> 22 << 27) + (next(model) >> 21)) / 2**53),
    "MCNP": (partial(classic.MCNP, bits=63), lambda model: next(model) * 2.0**-63),
    "Ran2": (classic.Ran2, lambda model: min(next(model) / 2147483563, 1 - 1.2e-7)),
    "MRG32k3a": (classic.MRG32k3a, lambda model: next(model) * 2.328306549295727688e-10),
    "WichmannHill": (classic.WichmannHill, lambda model: wichmann_hill(next(model))),
    "Ran0": (classic.Ran0, lambda model: next(model) / P),
    "LawKelton": (classic.LawKelton, lambda model: (next(model) >> 7 | 1) / 2**24),
}
OTHER_STEPPERS = [classic.GlibcRand, classic.DotNet, classic.StdMT19937, lcgrand.PCG64, lcgrand.MWC256]
METHODS = [
    lambda rng, n: rng.random(n),
    lambda rng, n: rng.integers(0, 1000, n),
    lambda rng, n: rng.integers(0, 2**40, n),
    lambda rng, n: rng.normal(size=n),
    lambda rng, n: rng.exponential(size=n),
    lambda rng, n: rng.gamma(2.5, size=n),
]


def through_a_generator(family, engine, model, chooser):
    method, n = chooser.choice(METHODS), chooser.choice(SIZES)
    assert method(family(engine), n).tolist() == method(model.generator(), n).tolist()


def through_pointers(interface, engine, model, chooser):
    c = getattr(engine, interface)
    assert c.next_uint32(c.state) == model.word(32)
    assert c.next_double(c.state) == model.double()
    assert c.next_uint64(c.state) == model.word(64)


def through_a_sampler(engine, model, chooser):
    n = chooser.choice(SIZES)
    assert samplers.Uniform(rng=engine).sample(n).tolist() == [model.double() for _ in range(n)]


def through_a_word_stream(engine, model, chooser):
    """As Cython calls it: by its table of methods."""
    pointer_in = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    table = pointer_in(("PyCapsule_GetPointer", ctypes.pythonapi))(WordStream.__pyx_vtable__, None)
    fills = (ctypes.PYFUNCTYPE(None, ctypes.py_object, ctypes.c_void_p, ctypes.c_ssize_t) * 3).from_address(table)
    outputs = [(np.uint64, partial(model.word, 64)), (np.uint32, partial(model.word, 32)), (float, model.double)]
    fill, (dtype, expected) = chooser.choice(list(zip(fills, outputs)))
    out = np.empty(chooser.choice(SIZES), dtype)
    fill(WordStream(engine), out.ctypes.data, len(out))
    assert out.tolist() == [expected() for _ in out]


@cache
def jitted():
    return pytest.importorskip("numba").njit(lambda rng: (rng.random(), rng.random(), rng.random()))


def through_numba(engine, model, chooser):
    assert jitted()(np.random.Generator(engine)) == (model.double(), model.double(), model.double())


def copying(engine, model, chooser):
    twin = chooser.choice([copy.deepcopy, lambda it: pickle.loads(pickle.dumps(it))])(engine)
    assert np.random.Generator(twin).random(3).tolist() == [model.double() for _ in range(3)]
    engine.state = twin.state


def jumping(engine, model, chooser):
    if model.parameters["kind"] in ("shuffle", "mrg32k3a"):
        return
    steps = chooser.choice([1, 17, 3**50])
    engine.advance(steps)
    engine.state = engine.jumped().state
    jump(model.parameters, model.state, steps + engine._recurrence.jump_distance)


def raw_values(engine, model, chooser):
    if type(engine) in (LCG, Composite, Shuffled):
        n = chooser.choice(SIZES)
        assert engine.random_raw(n).tolist() == [reference.raw(next(model), model.m) for _ in range(n)]
        assert engine.random_raw() == reference.raw(next(model), model.m)


def on_another_thread(engine, model, chooser):
    with ThreadPoolExecutor(1) as pool:
        pool.submit(through_a_generator, np.random.Generator, engine, model, chooser).result()


def going_back(engine, model, chooser):
    state = engine.state
    np.random.Generator(engine).integers(1000, size=chooser.choice(SIZES))
    engine.state = state


def as_a_part(engine, model, chooser):
    assert Composite(parts=[engine, power(128, 1)]).state["state"]["parts"][0] == model.state


ACTIONS = [
    raw_values,
    on_another_thread,
    going_back,
    as_a_part,
    partial(through_a_generator, np.random.Generator),
    partial(through_a_generator, lcgrand.Generator),
    partial(through_pointers, "ctypes"),
    through_a_sampler,
    through_a_word_stream,
    copying,
    jumping,
]


def mix(name, actions, rounds):
    make, double = CLASSICS.get(name) or (CASES[name], None)
    engine, chooser = make(1), random.Random(name)
    model = Model(engine, double)
    for action in chooser.sample(actions * rounds, len(actions) * rounds):
        action(engine, model, chooser)
        assert chooser.random() < 0.3 or engine.state["state"] == model.state  # reading it must not be what mends it
    assert engine.state["state"] == model.state


@pytest.mark.parametrize("name", CASES | CLASSICS)
def test_any_mixture_of_calls(name):
    mix(name, ACTIONS, 8)


def tiny(a, c, m, x0=1):
    return LCG(a=a, c=c, m=m, x0=x0, allow_degenerate=True)


DEGENERATE = {
    "constant": lambda: tiny(1, 0, 10**10, 10**10 - 1),
    "dies": lambda: tiny(10, 0, 10**10),
    "m = 2": lambda: tiny(1, 1, 2),
    "m = 3": lambda: tiny(1, 1, 3),
    "m = 10": lambda: tiny(7, 7, 10),
    "m = 1000": lambda: tiny(21, 7, 1000),
    "on the edges of words": lambda: tiny(1, 10**18 // 2**12, 10**18, 0),
    "just under them": lambda: tiny(1, 10**18 // 2**12, 10**18, 10**18 - 1),
    "on the edges of slots": lambda: Shuffled(source=tiny(1, 10**13, 10**15, 0)),
    "a sum": lambda: Composite(parts=[tiny(5, 3, 16), tiny(3, 0, 17)]),
}


@pytest.mark.parametrize("name", DEGENERATE)
def test_a_degenerate_stream_under_calls_that_never_reject(name):
    def whole_words(family, engine, model, chooser):
        rng, n = family(engine), chooser.choice(SIZES)
        assert rng.integers(2**32, size=n, dtype=np.uint32).tolist() == [model.word(32) for _ in range(n)]
        assert rng.random(n).tolist() == [model.double() for _ in range(n)]
        assert rng.integers(2**64, size=n, dtype=np.uint64).tolist() == [model.word(64) for _ in range(n)]

    engine, chooser = DEGENERATE[name](), random.Random(name)
    model = Model(engine)
    actions = [partial(whole_words, np.random.Generator), partial(whole_words, lcgrand.Generator), raw_values, copying]
    actions += [partial(through_pointers, "ctypes"), through_a_sampler, through_a_word_stream, jumping, as_a_part]
    for action in chooser.sample(actions * 3, 3 * len(actions)):
        action(engine, model, chooser)
        assert engine.state["state"] == model.state


def test_a_normal_on_a_stream_that_always_misses_the_table_raises():
    with pytest.raises(RuntimeError, match="degenerate"):
        lcgrand.Generator(DEGENERATE["constant"]()).normal(size=99)


@pytest.mark.parametrize("name", ["Shuffled, minstd", "Composite, two primes"])
def test_reading_the_state_does_not_disturb_a_thread_that_is_drawing(name):
    engine, twin = CASES[name](1), CASES[name](1)
    with ThreadPoolExecutor(1) as pool:
        drawn = pool.submit(np.random.Generator(engine).random, 10**6)
        while not drawn.done():
            engine._stepper.dump()  # as .state does before NumPy 2.4, without the lock
    assert np.array_equal(drawn.result(), lcgrand.Generator(twin).random(10**6))
    assert engine.state == twin.state


@pytest.mark.parametrize("family", OTHER_STEPPERS)
@pytest.mark.parametrize("as_part", [False, True])
def test_the_state_behind_a_block_of_every_other_stepper(family, as_part):
    """A long call of a sampler steps the engine directly, and makes nothing ahead."""
    ahead, direct = (Composite(1, parts=[family(1), minstd()]) if as_part else family(1) for _ in range(2))
    for n in (70, 2, 300, 1500):
        assert np.array_equal(np.random.Generator(ahead).random(n), samplers.Uniform(rng=direct).sample(n))
        assert ahead.state == direct.state


def test_ran2_at_the_edges_of_its_slots():
    engine = classic.Ran2(1)
    state = engine.state
    second = 40692 * state["state"]["subtrahend"]["x"] % 2147483399
    for output in (k * 67108862 + near for k in (0, 1, 16, 31, 32) for near in range(-200, 200)):
        state["state"]["table"][state["state"]["last"] // 67108862] = (output + second - 1) % 2147483562 + 1
        engine.state = state
        model = Model(engine)
        assert engine.random_raw(3).tolist() == [next(model) for _ in range(3)]
        assert engine.state["state"] == model.state


@pytest.mark.parametrize("name", ["2^32", "2^128", "2^31-1", "Composite", "Shuffled", "AnsiC", "Ran2", "m = 100000"])
@pytest.mark.parametrize(
    ("package", "action"),
    [("cffi", partial(through_pointers, "cffi")), ("numba", through_numba)],
    ids=["cffi", "numba"],
)
def test_a_mixture_with_compiled_callers(name, package, action):
    pytest.importorskip(package)
    mix(name, [*ACTIONS, action, action], 3)


@pytest.mark.skipif(platform.system() != "Linux" or platform.machine() != "x86_64", reason="the modes are numbered so")
@pytest.mark.parametrize("mode", [0x400, 0x800, 0xC00], ids=["downward", "upward", "toward zero"])
def test_no_integer_depends_on_the_rounding_mode(mode):
    def integers(make):
        engine = make(1)
        rngs = np.random.Generator(engine), lcgrand.Generator(engine)
        words = [rng.integers(2**bits, size=20_000, dtype=f"uint{bits}") for rng in rngs for bits in (32, 64)]
        return np.concatenate([engine.random_raw(200_000), *words]).tobytes(), engine.state

    cases = CASES | {name: make for name, (make, _) in CLASSICS.items()}
    cases["2^48-59"] = lambda _: LCG(a=49235258628958, m=2**48 - 59, x0=1)
    libm = ctypes.CDLL(ctypes.util.find_library("m"))
    for name, make in cases.items():
        try:
            assert libm.fesetround(mode) == 0
            directed = integers(make)
        finally:
            libm.fesetround(0)
        assert (directed == integers(make), name) == (True, name)


@pytest.mark.parametrize("bits", range(1, 129))
def test_single_outputs_of_every_power_of_two(bits):
    engine = LCG(a=A % 2**bits, c=1, m=2**bits, x0=A >> 128 - bits, allow_degenerate=True)
    model = Model(engine)
    for _ in range(5):
        through_pointers("ctypes", engine, model, None)
    assert engine.state["state"] == model.state


@pytest.mark.parametrize("n", [1, 40])
@pytest.mark.parametrize("below", [0, 1])
def test_a_slot_that_the_low_word_decides(below, n):
    engine = Shuffled(1, table_size=3)
    state, lcg = engine.state, engine.state["parameters"]["source"]
    entering = 2**128 // 3 + 1 - below  # the least value that picks slot 1, or the one before it
    state["state"]["source"]["x"] = (entering - lcg["c"]) * pow(lcg["a"], -1, 2**128) % 2**128
    engine.state = state
    model = Model(engine)
    drawn = [value for _ in range(40 // n) for value in lcgrand.Generator(engine).random(n)]
    assert drawn == [model.double() for _ in range(40)]
    assert entering not in model.state["table"]
    assert engine.state["state"] == model.state


@pytest.mark.parametrize("family", [lcgrand.PCG64, np.random.PCG64])
def test_pcg64_blocks_of_every_length(family):
    ours, numpys = lcgrand.Generator(family(1)), np.random.Generator(np.random.PCG64(1))
    for n in range(700):
        assert np.array_equal(ours.random(n), numpys.random(n))
        assert np.array_equal(*(rng.integers(2**64, size=n, dtype=np.uint64) for rng in (ours, numpys)))
    assert ours.bit_generator.state == numpys.bit_generator.state


@pytest.mark.parametrize("a", [2**128 - 1, 2**128 - 2**32 + 1, 2**96 - 1, 2**64 - 1, 0])
@pytest.mark.parametrize("x", [2**128 - 1, 2**64 - 1, 1])
def test_carries_between_limbs(a, x):
    engine = LCG(a=a, c=2**128 - 1, m=2**128, x0=x, allow_degenerate=True)
    model = Model(engine)
    assert engine.random_raw(264).tolist() == [next(model) >> 64 for _ in range(264)]
    assert engine.state["state"] == model.state

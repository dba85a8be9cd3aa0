"""Generator's fast paths one by one, its first-use check, and its class behaviour.

LCGRAND_EXACT_DRAWS sets how many values each fast path is compared on, for a long run.
"""

import copy
import os
import pickle
import tracemalloc

import numpy as np
import pytest

import lcgrand
from lcgrand._dropin.fastpath import GENERATOR, RANDOM_STATE

from twins import LegacyTwins, Twins, run_script, turned_off

DRAWS = int(float(os.environ.get("LCGRAND_EXACT_DRAWS", "2e5")))
F32 = {"dtype": np.float32}
WEIGHTS = np.random.default_rng(0).dirichlet(np.full(1000, 0.5))

CALLS = [
    ("random", (), {}),
    ("random", (), F32),
    ("uniform", (-1, 3), {}),
    ("standard_normal", (), {}),
    ("standard_normal", (), F32),
    ("normal", (1, 3), {}),
    ("lognormal", (1, 0.5), {}),
    ("standard_exponential", (), {}),
    ("standard_exponential", (), F32),
    ("exponential", (3,), {}),
    ("standard_exponential", (), {"method": "inv"}),
    ("standard_gamma", (2.5,), F32),
    *(("gamma", (shape, 2), {}) for shape in (0.3, 1, 1.0001, 2.5, 1e6, 1e13)),
    ("standard_gamma", (7,), {}),
    ("chisquare", (5,), {}),
    ("beta", (2.7, 6.3), {}),
    ("beta", (0.05, 0.5), {}),
    ("standard_t", (2.5,), {}),
    ("standard_t", (1,), {}),
    *(("poisson", (lam,), {}) for lam in (2, 10, 100, 1e5, 1e12, 8e18)),
    *(("binomial", pair, {}) for pair in [(25, 0.2), (60, 0.5), (9, 0.99), (100, 0.31), (1000, 0.1), (10**6, 0.7)]),
    ("binomial", (10**15, 3e-15), {}),
    ("binomial", (2**50, 0.3), {}),
    *(("geometric", (p,), {}) for p in (1e-19, 0.01, 1 / 3, 0.4, 0.99)),
    *(("integers", (0, high), {}) for high in (1000, 3 * 2**30, 2**32, 3 * 2**61)),
    *(("integers", (1, 100), {"dtype": dtype}) for dtype in (np.int8, np.uint16, np.int32)),
    ("integers", (0, 2), {"dtype": bool}),
    ("choice", (1000,), {}),
    ("choice", (1000,), {"p": WEIGHTS}),
    ("choice", (3,), {"p": [0.2, 0, 0.8]}),
    ("permutation", (), {}),
    ("standard_gamma", (0.4,), F32),
    *(("poisson", (np.geomspace(least, 4000, 1000),), {}) for least in (0.01, 10)),
    *(("vonmises", (1, kappa), {}) for kappa in (0.01, 1, 30, 1000)),
    *(("zipf", (a,), {}) for a in (1.01, 1.5, 6)),
    *(("hypergeometric", urn, {}) for urn in [(7, 9, 5), (40, 900, 935), (300, 200, 60), (10**8, 10**7, 10**6)]),
    *(("negative_binomial", pair, {}) for pair in [(0.5, 0.3), (5, 0.5), (40, 0.02)]),
    *(("logseries", (p,), {}) for p in (0.01, 0.9999)),
]
call_ids = [f"{method}{args}{list(kwargs)}".replace(" ", "")[:48] for method, args, kwargs in CALLS]


def sized(method, args, n):
    return {"x": n} if method == "permutation" else {"size": (n // 1000 + 1, 1000) if np.ndim(args) > 1 else n}


@pytest.mark.parametrize(("method", "args", "kwargs"), CALLS, ids=call_ids)
def test_long_runs_are_numpys(method, args, kwargs):
    twins = Twins(lambda: lcgrand.PCG64(2), lambda: np.random.PCG64(2))
    n = min(DRAWS, 10**6)
    for _ in range(DRAWS // n):
        twins.check_fast(method, *args, **kwargs, **sized(method, args, n))


@pytest.mark.parametrize("family", [np.random.MT19937, np.random.Philox, np.random.SFC64, np.random.PCG64DXSM])
def test_every_call_on_other_engines(family):
    twins = Twins(lambda: family(2))
    for method, args, kwargs in CALLS:
        for n in (1, 3001):
            twins.check_fast(method, *args, **kwargs, **sized(method, args, n))


GRID = 0.1 + 5 * np.random.default_rng(0).random((40, 30))


@pytest.mark.parametrize(
    ("shape", "scale", "size"),
    [
        (np.resize(GRID, 50_001), 2.0, None),
        (GRID.round(), GRID, None),
        (GRID.T, GRID[:, 0], None),
        (GRID[:, :1], GRID[0], None),
        (GRID[0], 2.0, (7, 50, 30)),
        (GRID[:5, None, :3], GRID[:4, :1], (11, 5, 4, 3)),
        (GRID[:1, :1], [[3]], None),
        (np.array(2.5), np.array(3), None),
        (np.arange(900)[::-3], np.float32(2), None),
    ],
)
def test_gamma_takes_a_parameter_for_each_element(shape, scale, size):
    Twins(lambda: lcgrand.PCG64(3), lambda: np.random.PCG64(3)).check_fast("gamma", shape, scale, size)


@pytest.mark.parametrize("axis", [0, 1, 2, -1])
@pytest.mark.parametrize("method", ["shuffle", "permutation", "permuted"])
def test_orderings_along_each_axis(method, axis):
    twins, block = Twins(lambda: lcgrand.PCG64(3), lambda: np.random.PCG64(3)), np.arange(7680).reshape(40, 6, 32)
    for x in (block, block.T, block.astype("i1"), block.astype("c16"), block[::-2, 1:, ::3]):
        twins.check_fast(method, x, axis=axis)


@pytest.mark.parametrize("twins", [Twins, LegacyTwins])
@pytest.mark.parametrize("shape", [(9,), (9, 2)])
@pytest.mark.parametrize("fields", [["x"], ["z", "x"]])
def test_shuffling_some_fields_treats_the_others_as_numpy_does(twins, shape, fields):
    records = np.arange(3 * np.prod(shape)).view([(name, "i8") for name in "xyz"]).reshape(shape)
    twins(lambda: np.random.PCG64(1)).check(lambda rng, base: rng.shuffle(base[fields]), records)


@pytest.mark.parametrize(("twins", "method"), [(Twins, "integers"), (LegacyTwins, "randint")])
@pytest.mark.parametrize("given", ["i8", "u8", "i4"])
@pytest.mark.parametrize("dtype", ["i8", "u8", "u4"])
def test_transposed_bounds_are_read_as_numpy_reads_them(twins, method, given, dtype):
    bounds, pair = np.array([[10, 1000], [10**6, 10**9]], given).T, twins(lambda: np.random.PCG64(1))
    pair.check(method, 0, bounds, dtype=dtype)
    pair.check(method, bounds, 2 * 10**9, dtype=dtype)


@pytest.mark.parametrize("twins", [Twins, LegacyTwins])
def test_shuffling_a_broadcast_array_warns_as_in_numpy(twins):
    twins(lambda: np.random.PCG64(1)).check(lambda rng: rng.shuffle(np.broadcast_arrays(np.arange(3), [[0]] * 2)[0].T))


def test_every_fast_path_is_on(capsys):
    lcgrand.show_config()
    lines = capsys.readouterr().out.splitlines()
    names = [*sorted(GENERATOR.paths), *(f"RandomState.{name}" for name in sorted(RANDOM_STATE.paths))]
    assert lines[lines.index("Fast paths:") + 1 :] == [f"  {name}: on" for name in names]


def test_a_fast_path_steps_aside_when_numpy_differs():
    script = """
import numpy as np

class Changed(np.random.Generator):
    def normal(self, *args, **kwargs):
        return np.nextafter(super().normal(*args, **kwargs), np.inf)

numpys = np.random.default_rng(1)
np.random._generator.Generator = Changed
import lcgrand

ours = lcgrand.default_rng(1)
assert np.array_equal(ours.normal(0, 1, 9), np.nextafter(numpys.normal(0, 1, 9), np.inf))
assert ours.gamma(2) == numpys.gamma(2)  # neither check has touched the stream
lcgrand.show_config()
"""
    printed = run_script(script)
    assert [line.split(":")[0] for line in turned_off(printed)] == ["normal"]


@pytest.mark.parametrize("method", ["random", "standard_normal", "standard_exponential"])
def test_extra_memory_does_not_grow_with_the_output(method):
    rng, out = lcgrand.default_rng(1), np.empty(2**21)
    getattr(rng, method)()
    tracemalloc.start()
    getattr(rng, method)(out=out)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 10_000


def test_one_weighted_choice_makes_no_table_but_the_cdf():
    rng, p = lcgrand.default_rng(1), np.full(10**5, 1e-5)
    rng.choice(len(p), p=p)
    tracemalloc.start()
    rng.choice(len(p), p=p)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < p.nbytes + 10_000


@pytest.mark.parametrize("seed", [0, 2**200, [1, 2], np.arange(3), np.random.SeedSequence(4)])
def test_default_rng_seeds(seed):
    rng = lcgrand.default_rng(seed)
    assert type(rng) is lcgrand.Generator
    assert type(rng.bit_generator) is lcgrand.PCG64
    assert rng.bit_generator.state == np.random.default_rng(seed).bit_generator.state


def test_default_rng_shares_what_it_is_given():
    engine = np.random.SFC64(1)
    for holder in (engine, np.random.Generator(engine), np.random.RandomState(engine)):
        rng = lcgrand.default_rng(holder)
        assert type(rng) is lcgrand.Generator
        assert rng.bit_generator is engine
    assert lcgrand.random.default_rng(rng) is rng


@pytest.mark.parametrize(
    ("seed", "error"), [(-1, ValueError), (1.5, TypeError), ("1", TypeError), (np.random.PCG64, TypeError)]
)
def test_default_rng_refuses_what_numpy_refuses(seed, error):
    for module in (lcgrand, np.random):
        with pytest.raises(error):
            module.default_rng(seed)


class Labelled(lcgrand.Generator):
    __slots__ = ("__dict__", "label")


def test_copies_and_children_keep_the_class_and_threads():
    rng = Labelled(lcgrand.MWC256(1), threads=3)
    rng.label, rng.draw = "mine", rng.random
    for other in (pickle.loads(pickle.dumps(rng)), copy.deepcopy(rng), *rng.spawn(1)):
        assert (type(other), other.threads) == (Labelled, 3)
    twin = copy.deepcopy(rng)
    assert (twin.label, twin.draw(), twin.random()) == ("mine", *rng.random(2))


def test_a_subclass_that_replaces_a_method_is_obeyed_by_choice():
    def halved(base):
        class Halved(base):
            def random(self, *args, **kwargs):
                return super().random(*args, **kwargs) / 2

            def integers(self, low, high=None, **options):
                return super().integers(low, high, **options) // 2

        return [Halved(np.random.PCG64(1)).choice(4, 50, p=p) for p in (None, [0.25] * 4)]

    assert np.array_equal(halved(lcgrand.Generator), halved(np.random.Generator))


@pytest.mark.parametrize(("threads", "error"), [(0, ValueError), (1.0, TypeError)])
def test_bad_threads(threads, error):
    with pytest.raises(error, match="threads"):
        lcgrand.Generator(lcgrand.PCG64(), threads=threads)


@pytest.mark.parametrize("dtype", [np.uint64, np.int64])
def test_a_dataframe_of_bounds(dtype):
    frame = pytest.importorskip("pandas").DataFrame({"a": [3, 3000, 3 * 10**6], "b": [50, 5 * 10**4, 5 * 10**7]})
    Twins(lambda: np.random.PCG64(1)).check("integers", frame, dtype=dtype)

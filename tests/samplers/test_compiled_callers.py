"""Numba's compiled code draws what Python's calls would, and leaves the same state."""

import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

import lcgrand
from lcgrand import LCG, MWC256
from lcgrand import samplers as s

from engine_cases import minstd
from sampler_cases import NEED_PYTHON, SAMPLERS, arch

numba = pytest.importorskip("numba")
TypingError = numba.core.errors.TypingError


@numba.njit(nogil=True)
def mixed_calls(sampler, rng):
    return [sampler.sample() for _ in range(601)], rng.random(), sampler.sample(700), sampler.sample((2, 0))


def assert_as_in_python(function, make, engine=MWC256):
    ours, plain = make(rng=engine(1)), make(rng=engine(1))
    np.testing.assert_equal(
        function(ours, np.random.Generator(ours.bit_generator)),
        function.py_func(plain, np.random.Generator(plain.bit_generator)),
    )
    assert ours.state == plain.state


@pytest.mark.parametrize("name", SAMPLERS)
def test_every_sampler_is_served_or_refused_with_the_reason(name):
    make = SAMPLERS[name][0]
    if name in NEED_PYTHON or np.ndim(make().sample()):
        with pytest.raises(TypeError, match="has to call Python" if name in NEED_PYTHON else "not a single number"):
            mixed_calls(make(), np.random.default_rng())
        return
    for engine in (MWC256, minstd, np.random.MT19937):
        assert_as_in_python(mixed_calls, make, engine)


def test_compiled_densities_and_narrow_labels():
    pdf, logpdf = numba.cfunc("f8(f8)")(arch), numba.cfunc("f8(f8)")(lambda x: 5000 - x * x)
    for make in (
        lambda rng: s.Density(pdf, (0, 1), rng=rng),
        lambda rng: s.Density.from_logpdf(logpdf, (-np.inf, np.inf), rng=rng),
        lambda rng: s.Rejection(pdf, s.Beta(2, 2), rng=rng),
        lambda rng: s.Rejection(numba.cfunc("f8(f8)")(lambda k: k), s.DiscreteUniform(1, 7), rng=rng),
        lambda rng: s.Truncated(s.Gamma(3), 1, 5, rng=rng),
        lambda rng: s.Discrete([1, 2, 3], np.array([7, -8, 9], np.int8), rng=rng),
    ):
        assert_as_in_python(mixed_calls, make, minstd)
    assert mixed_calls(make(1), np.random.default_rng())[2].dtype == np.int8


@numba.njit
def many_singles(sampler, rng):
    return np.array([sampler.sample() + sampler.sample(scale=3.0) for _ in range(20_000)])


@pytest.mark.parametrize("engine", [MWC256, minstd, np.random.MT19937])
@pytest.mark.parametrize("make", [partial(s.Normal, 1, 2), s.Exponential, partial(s.Gamma, 1.1), partial(s.Gamma, 0.4)])
def test_the_rare_words_that_fail_a_first_try(make, engine):
    assert_as_in_python(many_singles, make, engine)


def test_a_mixture_of_densities_keeps_the_stream_of_separate_calls():
    pdf = numba.cfunc("f8(f8)")(arch)
    compiled, plain = (s.Mixture([s.Density(f, (0, 1)), s.Poisson(3)], [1, 1], rng=minstd(1)) for f in (pdf, arch))
    assert mixed_calls(compiled, np.random.default_rng())[0] == plain.sample(601).tolist()


@numba.njit
def walk(sampler, rng):
    x = 0.0
    for k in range(50):
        x = sampler.sample(loc=x) + sampler.sample(scale=k, loc=np.float32(rng.random()))
    return x, sampler.sample(3, scale=2), sampler.sample(size=np.int32(2)), sampler.sample(None)


@numba.njit
def counts(sampler, rng):
    return [sampler.sample(n=k * k) + sampler.sample(p=rng.random()) for k in range(99)]


@numba.njit
def beyond(sampler, rng):
    return [sampler.sample(low=20 * rng.random()) for _ in range(99)]


@numba.njit
def gillespie(sampler, rng):
    time = 0.0
    for _ in range(500):
        time += rng.standard_exponential() / sampler.total
        sampler.update(sampler.sample(), weight=rng.random())
    return time


def test_parameters_for_one_call_and_updates():
    assert_as_in_python(walk, lambda rng: s.Normal(1, 2, "polar", rng=rng))
    assert_as_in_python(counts, lambda rng: s.Binomial(20, 0.3, rng=rng))
    assert_as_in_python(beyond, lambda rng: s.Truncated(s.Gamma(3), rng=rng))
    assert_as_in_python(beyond, lambda rng: s.TruncatedNormal(0, np.inf, rng=rng))
    assert_as_in_python(gillespie, lambda rng: s.Discrete(np.ones(9), method="tree", rng=rng))


@numba.njit(nogil=True)
def with_high(sampler, high):
    return sampler.sample(high=high)


@numba.njit
def updated(sampler, index, weight):
    sampler.update(index, weight)
    return sampler.sample()


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda rng: with_high(s.Uniform(rng=rng), np.nan), ValueError, "high must be finite"),
        (lambda rng: with_high(s.Uniform(rng=rng), -1.0), ValueError, "high - low"),
        (lambda rng: with_high(s.Truncated(s.Gamma(3), rng=rng), -1.0), ValueError, "no mass"),
        (lambda rng: with_high(s.DiscreteUniform(0, 5, rng=rng), 2.5), TypingError, "high must be one int64"),
        (lambda rng: with_high(s.Normal(rng=rng), 1.0), TypingError, "the arguments are size, loc, scale"),
        (lambda rng: with_high(s.Uniform(rng=lcgrand.Supplied([0.5])), 1.0), TypeError, "Supplied"),
        (lambda rng: updated(s.Discrete([1], rng=rng), 0, 1.0), TypingError, "method='tree'"),
        (lambda rng: updated(s.Discrete([1], None, "tree", rng=rng), 1, 1.0), IndexError, "index"),
        (lambda rng: updated(s.Discrete([1], None, "tree", rng=rng), np.uint64(2**64 - 1), 1.0), IndexError, "index"),
        (lambda rng: updated(s.Discrete([1], np.ones(1, np.float16), "tree", rng=rng), 0, 1.0), TypeError, "float16"),
        (lambda rng: updated(s.Discrete([1], None, "tree", rng=rng), 0, -1.0), ValueError, "weight"),
        (lambda rng: updated(s.Discrete([1], None, "tree", rng=rng), 0, 0.0), ValueError, "all zero"),
    ],
)
def test_a_bad_call_raises_and_draws_nothing(call, error, words):
    engine = MWC256(1)
    with pytest.raises(error, match=words):
        call(engine)
    assert engine.state == MWC256(1).state


def test_a_stuck_stream_raises():
    stuck = LCG(a=1, m=2**31 - 1, x0=1, allow_degenerate=True)
    with pytest.raises(RuntimeError, match="degenerate"):
        mixed_calls(s.Normal(method="polar", rng=stuck), np.random.default_rng())


def test_a_sampler_goes_in_and_out_without_a_leak():
    sampler, identity = s.Normal(), numba.njit(lambda each: each)
    assert identity(sampler) is sampler
    before = sys.getrefcount(sampler)
    for _ in range(9):
        identity(sampler), mixed_calls(sampler, np.random.default_rng())
    assert sys.getrefcount(sampler) == before
    with pytest.raises(TypingError, match="as an argument"):
        numba.njit(lambda: sampler.sample())()


def test_threads_without_the_gil():
    with ThreadPoolExecutor(2) as pool:
        drawn = pool.map(lambda child: mixed_calls(child, np.random.default_rng())[0], s.Gamma(2, rng=1).spawn(4))
    assert list(drawn) == [child.sample(601).tolist() for child in s.Gamma(2, rng=1).spawn(4)]


def test_the_cache_and_prange_in_a_program_that_imports_nothing_for_them(tmp_path):
    program = """
        import numba, numpy as np
        from lcgrand.samplers import Normal

        @numba.njit(cache=True, parallel=True)
        def means(children, scales):
            out = np.empty(len(children))
            for i in numba.prange(len(children)):
                out[i] = children[np.int64(i)].sample(1000, scale=scales[i]).mean()
            return out

        children = numba.typed.List(Normal(rng=1).spawn(4))
        expected = [child.sample(1000).mean() for child in Normal(rng=1).spawn(4)]
        print(np.allclose(means(children, np.ones(4)), expected), len(means.stats.cache_hits))
        for place in range(4):
            try:
                print(means(children, 1 - 2 * np.eye(4)[place]))
            except (ValueError, SystemError) as error:
                print("scale must not be negative" in f"{error} {error.__cause__}")
    """
    (tmp_path / "program.py").write_text(textwrap.dedent(program))
    for hits in "01":
        output = subprocess.check_output([sys.executable, "program.py"], cwd=tmp_path, text=True)
        assert output.split() == ["True", hits, *["True"] * 4]

"""AdaptiveRejection: the law of its first draw and of long runs, its refusals, and the hull that it keeps."""

import copy
import ctypes
import itertools
import json
import math
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import LowLevelCallable, special, stats

from lcgrand import MWC256, PCG64
from lcgrand.samplers import AdaptiveRejection, Mixture, Normal, Truncated

import goodness_of_fit as fit
from engine_cases import minstd
from reference import DOCUMENTED, Scripted, take, uniforms
from sampler_cases import INF, log_arch, log_bell

LINE, HALF = (-INF, INF), (0, INF)


def normal(x):
    return -x * x / 2


def noisy(x):
    """An exponential with errors of up to 0.0005, such as cancellation makes."""
    return (7e12 - x) - 7e12


CASES = {
    "normal": (normal, LINE, stats.norm),
    "far": (lambda x: normal(x - 1e9), LINE, stats.norm(1e9)),
    "narrow": (lambda x: normal((x - 3) / 1e-9), LINE, stats.norm(3, 1e-9)),
    "wide": (lambda x: normal(x / 1e30 - 5), LINE, stats.norm(5e30, 1e30)),
    "huge domain": (normal, (-1e308, 1e308), stats.norm),
    "offset": (lambda x: normal(x) - 4e12, LINE, stats.norm),
    "far tail": (normal, (40, INF), stats.truncnorm(40, INF)),
    "uniform": (lambda x: 0, (2, 5), stats.uniform(2, 3)),
    "exponential": (lambda x: -x, HALF, stats.expon),
    "steep": (lambda x: -1e200 * x, HALF, stats.expon(0, 1e-200)),
    "rising": (lambda x: x, (-INF, 0), stats.weibull_max(1)),
    "noisy": (noisy, HALF, stats.expon),
    "float32": (lambda x: np.float32(-x / 3 - 500), HALF, stats.expon(0, 3)),
    "underflow": (lambda x: np.log(np.exp(-x * 370)), HALF, stats.expon(0, 1 / 370)),
    "laplace": (lambda x: -abs(x + 1e6) * 1e3, LINE, stats.laplace(-1e6, 1e-3)),
    "flat top": (lambda x: -(x**8), LINE, stats.gennorm(8)),
    "beta": (lambda x: 0.1 * math.log(x) + 3 * math.log1p(-x), (0, 1), stats.beta(1.1, 4)),
    "inner support": (lambda x: 0.0 if 2 < x < 3 else -INF, LINE, stats.uniform(2, 1)),
    "mode at a wall": (lambda x: -x if x > 7 else -INF, LINE, stats.expon(7)),
    "math domain": (lambda x: 1.5 * math.log(x) - x, LINE, stats.gamma(2.5)),
    "NaN outside": (lambda x: 1.5 * np.log(x) - x, LINE, stats.gamma(2.5)),
    "math overflow": (lambda x: x + 900 - math.exp(x + 900), LINE, stats.gumbel_l(-900)),
    "overflow": (lambda x: -x * 1e3 - np.exp(-x * 1e3), LINE, stats.gumbel_r(0, 1e-3)),
}


def first_draws(logpdf, domain, engine):
    return lambda n: np.array([AdaptiveRejection(logpdf, domain, rng=engine).sample() for _ in range(n)])


def counted(logpdf, calls):
    return lambda x: calls.append(x) or logpdf(x)


@pytest.mark.parametrize("name", CASES)
def test_the_first_draw(name):
    logpdf, domain, law = CASES[name]
    fit.assert_follows(first_draws(logpdf, domain, MWC256(1)), law, 3000)
    # A part of another sampler begins each draw afresh, which gives many more first draws in the same time.
    afresh, engine = AdaptiveRejection(logpdf, domain)._twin(), minstd(2)
    afresh._source = Normal(rng=engine)._source
    assert np.array_equal(afresh.sample(50), first_draws(logpdf, domain, minstd(2))(50))
    fit.assert_follows(afresh.sample, law, 20_000)


@pytest.mark.parametrize("engine", [MWC256, minstd])
@pytest.mark.parametrize("name", CASES)
def test_a_long_run(name, engine):
    logpdf, domain, law = CASES[name]
    fit.assert_follows(AdaptiveRejection(logpdf, domain, rng=engine(3)).sample, law, fit.DRAWS // 2)


def test_the_law_tests_catch_a_subtly_wrong_sampler():
    wide = AdaptiveRejection(lambda x: normal(x / 1.01), LINE, rng=4)
    assert fit.p_value(wide.sample, stats.norm, 500_000) < fit.LEVEL

    # This one accepts too readily, which shows only while the envelope is loose.
    def hasty(n):
        u = (each * factor for each, factor in zip(uniforms(MWC256(4)), itertools.cycle([1, 0.7])))
        return [next(DOCUMENTED["adaptive_rejection"](normal, -INF, INF, [-1, 0, 1], u)) for _ in range(n)]

    assert fit.p_value(hasty, stats.norm, 20_000) < fit.LEVEL


@pytest.mark.parametrize(
    ("logpdf", "cdf"),
    [
        (normal, special.ndtr),
        (lambda z: -abs(z), stats.laplace.cdf),
        (lambda z: z - math.exp(z), stats.gumbel_l.cdf),
        (lambda z: -np.logaddexp(z / 2, -z / 2) * 2, special.expit),
        (lambda z: normal(z) if z > 0 else -INF, stats.halfnorm.cdf),
    ],
)
def test_any_position_and_scale(logpdf, cdf):
    rng, z = np.random.default_rng(5), []
    for scale in 10 ** rng.uniform(-60, 60, 500):
        loc = scale * rng.choice([-1, 0, 1]) * 10 ** rng.uniform(-1, 10)
        sampler = AdaptiveRejection(lambda x, m=loc, s=scale: logpdf((x - m) / s), LINE, rng=rng)
        z.append((sampler.sample() - loc) / scale)
    assert stats.kstest(z, cdf).pvalue > fit.LEVEL


@pytest.mark.parametrize(
    ("logpdf", "domain", "starts"),
    [
        (normal, LINE, [-1, 0, 1]),
        (lambda x: 2 * math.log(x) - x, HALF, [1, 2.5, 4, 7]),
        (lambda x: -x, (0, 2), [0.5, 1, 1.5]),
    ],
)
def test_the_plain_version_gives_the_same_draws(logpdf, domain, starts):
    ours, plain = [], []
    sampler = AdaptiveRejection(counted(logpdf, ours), domain, starts, rng=PCG64(6))
    expected = take(DOCUMENTED["adaptive_rejection"](counted(logpdf, plain), *domain, starts, uniforms(PCG64(6))), 500)
    np.testing.assert_allclose(sampler.sample(500), expected, atol=1e-7)
    np.testing.assert_allclose(ours, plain, atol=1e-7)


@pytest.mark.parametrize(
    ("name", "most"), [("normal", 6), ("exponential", 6), ("beta", 8), ("far", 30), ("narrow", 30)]
)
def test_few_calls_and_none_at_an_end(name, most):
    (logpdf, domain, _), calls = CASES[name], []
    first_draws(counted(logpdf, calls), domain, MWC256(7))(200)
    assert len(calls) <= 200 * most
    assert all(isinstance(x, float) and domain[0] < x < domain[1] for x in calls)
    calls.clear()
    AdaptiveRejection(counted(logpdf, calls), domain, rng=7).sample(100_000)
    assert len(calls) < 2000


@pytest.mark.parametrize("start", [0, 1e-300, 1e100, np.float32(2), [], [0, 3, 3, 1], np.array([5.0])])
def test_any_start_will_do(start):
    sampler = AdaptiveRejection(lambda x: -x if x > 1 else -INF, HALF, start, rng=8)
    fit.assert_follows(sampler.sample, stats.expon(1), 20_000)


def test_a_start_finds_a_tiny_support():
    def logpdf(x):
        return 0 if abs(x - 12345.678) < 1e-5 else -INF

    with pytest.raises(ValueError, match="give a start"):
        AdaptiveRejection(logpdf, LINE)
    sampler = AdaptiveRejection(logpdf, LINE, 12345.678, rng=9)
    fit.assert_follows(sampler.sample, stats.uniform(12345.678 - 1e-5, 2e-5), 20_000)


@pytest.mark.parametrize(
    ("logpdf", "domain", "message"),
    [
        (lambda x: 0.0, LINE, "finite integral"),
        (lambda x: x, LINE, "finite integral"),
        (lambda x: 1e10 * x, HALF, "finite integral"),
        (np.log, HALF, "finite integral"),
        (lambda x: -np.logaddexp(0, -x), LINE, "finite integral"),
        (lambda x: x - np.log1p(np.exp(x)), LINE, "overflows at x = 709"),
        (lambda x: np.nan, LINE, "not finite at any point"),
        (lambda x: INF, (0, 1), "not finite at any point"),
        (lambda x: np.nan if x > 1 else normal(x), LINE, "NaN"),
        (lambda x: math.sqrt(x) * 0 - x, LINE, "NaN"),
        (lambda x: np.nan if 0.3 < x < 0.4 else normal(x), LINE, "must be a number"),
        (lambda x: -INF if 0.3 < x < 0.4 else normal(x), LINE, "must be concave"),
        (stats.cauchy.logpdf, LINE, "must be concave"),
        (lambda x: -5.5 * math.log1p(x * x / 10), LINE, "must be concave"),
        (lambda x: -0.05 * math.log(x) - x, HALF, "must be concave"),
        (lambda x: np.logaddexp(normal(x - 1.5), normal(x + 1.5)), LINE, "must be concave"),
        (lambda x: x * x, (-1, 1), "must be concave"),
        (lambda x: normal(x) + 1e15, LINE, "rounding errors"),
        (lambda x: normal((x - 1e9) / 1e-9), LINE, "too narrow"),
    ],
)
def test_refusals(logpdf, domain, message):
    with pytest.raises(ValueError, match=message):
        AdaptiveRejection(logpdf, domain, rng=10).sample(1_000_000)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *[("logpdf", bad) for bad in (3, lambda x: None, lambda x: "1", lambda x: 1j, lambda x: [x, x])],
        *[("domain", bad) for bad in (None, (1, 1), (1, 0), (0, np.nan), (0, 1, 2), ("0", "1"), (0, 10**400))],
        *[("start", bad) for bad in (-1, INF, np.nan, "1", [1, -1])],
    ],
)
def test_a_bad_argument_is_named_and_draws_nothing(name, value):
    engine = MWC256(1)
    with pytest.raises((TypeError, ValueError), match=name):
        AdaptiveRejection(**{"logpdf": normal, "domain": HALF, name: value}, rng=engine)
    assert engine.state == MWC256(1).state


def test_an_exception_is_passed_on_and_spoils_nothing():
    faults = []

    def logpdf(x):
        if faults:
            raise faults.pop()
        return normal(x)

    sampler = AdaptiveRejection(logpdf, LINE, rng=11)
    kept = sampler._kept()
    faults.append(ValueError("the user's own"))
    with pytest.raises(ValueError, match="the user's own"):
        sampler.sample(100)
    assert sampler._kept() == kept
    fit.assert_follows(sampler.sample, stats.norm, 20_000)


def test_a_degenerate_stream_does_not_hang():
    with pytest.raises(RuntimeError, match="degenerate"):
        AdaptiveRejection(normal, LINE, rng=Scripted([0] * 40_000)).sample()


@pytest.mark.parametrize("name", ["NaN outside", "overflow", "underflow"])
def test_error_settings_have_no_effect(name):
    logpdf, domain, _ = CASES[name]
    with np.errstate(all="raise"):
        found = AdaptiveRejection(logpdf, domain, rng=12).sample(5000)
        assert set(np.geterr().values()) == {"raise"}
    assert np.array_equal(found, AdaptiveRejection(logpdf, domain, rng=12).sample(5000))


def test_scipys_error_settings_have_no_effect():
    def make():
        return AdaptiveRejection(lambda x: -x - special.ndtr(-1e3), HALF, rng=12)

    with special.errstate(all="raise"):
        found = make().sample(100)
    assert np.array_equal(found, make().sample(100))


def test_compiled_functions():
    expected = AdaptiveRejection(normal, LINE, rng=13).sample(1000)
    low_level = LowLevelCallable(ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_double)(normal))
    assert np.array_equal(AdaptiveRejection(low_level, LINE, rng=13).sample(1000), expected)
    cfunc = pytest.importorskip("numba").cfunc("float64(float64)")(normal)
    assert np.array_equal(AdaptiveRejection(cfunc, LINE, rng=13).sample(1000), expected)


def test_the_lock_is_free_while_logpdf_runs():
    engine = MWC256(14)

    def is_free():
        return engine.lock.acquire(timeout=5) and not engine.lock.release()

    with ThreadPoolExecutor(1) as pool:
        sampler = AdaptiveRejection(lambda x: normal(x) if pool.submit(is_free).result() else None, LINE, rng=engine)
        sampler.sample(3000)


def test_threads_may_share_a_sampler():
    sampler = AdaptiveRejection(stats.norm.logpdf, LINE, rng=15)
    with ThreadPoolExecutor(4) as pool:
        fit.assert_follows(
            lambda n: np.concatenate(list(pool.map(sampler.sample, [n // 40] * 40))), stats.norm, 100_000
        )


def test_one_value():
    sampler = AdaptiveRejection(normal, LINE, rng=16)
    assert [sampler.sample() for _ in range(99)] == AdaptiveRejection(normal, LINE, rng=16).sample(99).tolist()


@pytest.mark.parametrize("name", CASES)
def test_the_hull_passes_through_json(name):
    logpdf, domain, _ = CASES[name]
    sampler = AdaptiveRejection(logpdf, domain, rng=17)
    sampler.sample(300)
    other = AdaptiveRejection(logpdf, domain, rng=copy.deepcopy(sampler.bit_generator))
    before, load = other._kept(), other._checked_kept(json.loads(json.dumps(sampler._kept(), allow_nan=False)))
    assert other._kept() == before
    load()
    assert np.array_equal(other.sample(300), sampler.sample(300))


def test_a_bad_hull_is_refused():
    sampler = AdaptiveRejection(normal, LINE)
    kept = sampler._kept()
    hulls = None, "x", [], [[0]], [[0, 0]], [[0, np.nan]], kept["hull"][::-1], [[x, normal(x)] for x in (1, 2, 3)]
    supports = None, [0], [-5, 5], [5, -5], [-INF, INF]
    changes = [{"hull": each} for each in hulls] + [{"support": each} for each in supports]
    for state in [{}, AdaptiveRejection(log_bell, LINE)._kept(), *(kept | change for change in changes)]:
        with pytest.raises((TypeError, ValueError), match="state"):
            sampler._checked_kept(state)
    assert sampler._kept() == kept


def test_as_a_part():
    part = AdaptiveRejection(log_arch, (0, 1), rng=18)
    part.sample(100)
    mixture = Mixture([part, Normal(3)], [1, 2], rng=18)
    fit.assert_follows(mixture.sample, fit.mixture([stats.beta(3, 2), stats.norm(3)], [1, 2]), 20_000)
    tail = Truncated(AdaptiveRejection(normal, LINE), 40, rng=18)
    fit.assert_follows(tail.sample, stats.truncnorm(40, INF), 100_000)
    for whole in (mixture, mixture.spawn(1)[0], Truncated(mixture, 0.5, 2, rng=18), tail):
        whole.sample(30)
        assert np.array_equal(pickle.loads(pickle.dumps(whole)).sample(50), whole.sample(50))


@pytest.mark.parametrize("name", ["far", "uniform", "inner support", "mode at a wall", "math domain", "math overflow"])
def test_ppf(name):
    logpdf, domain, law = CASES[name]
    sampler, u = AdaptiveRejection(logpdf, domain), np.array([0.001, 0.3, 0.99])
    np.testing.assert_allclose(law.cdf(sampler.ppf(u)), u, atol=1e-7)
    assert sampler.ppf([0, 1]).tolist() == list(domain)

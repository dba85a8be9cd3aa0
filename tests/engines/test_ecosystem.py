"""Our engines inside the libraries that take a BitGenerator."""

import multiprocessing
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from scipy import stats
from scipy.stats import qmc, sampling

import lcgrand
from lcgrand import samplers
from lcgrand.stream import SamplerStream

from engine_cases import ENGINES, minstd

NAMES = ["LCG", "LCG-2^31-1", "LCG-2^127-1", "Composite-mixed", "Shuffled-minstd", "MWC256", "PCG64"]


@pytest.fixture(params=NAMES)
def make(request):
    return ENGINES[request.param]


def test_scipy(make):
    def results(wrap):
        rng, data = wrap(make(1)), (np.arange(30.0),)
        return np.r_[
            stats.gamma(2.5).rvs(50, random_state=rng),
            stats.bootstrap(data, np.mean, n_resamples=99, random_state=rng).bootstrap_distribution,
            sampling.DiscreteAliasUrn([1, 2, 3], random_state=rng).rvs(50),
            sampling.NumericalInversePolynomial(stats.norm(), u_resolution=1e-6, random_state=rng).rvs(50),
            qmc.Sobol(2, seed=rng).random(8).ravel(),
        ]

    assert np.array_equal(results(lcgrand.Generator), results(np.random.Generator))


def test_scipys_qmc_engines_keep_the_parameters(make):
    child = qmc.LatinHypercube(2, seed=lcgrand.Generator(make(1))).rng.bit_generator
    assert repr(child) == repr(make(1))


def test_scikit_learn_through_random_state(make):
    selection = pytest.importorskip("sklearn.model_selection")
    _, held_out = selection.train_test_split(np.arange(40), test_size=10, random_state=lcgrand.RandomState(make(1)))
    assert np.array_equal(held_out, np.random.RandomState(make(1)).permutation(40)[:10])


def test_random_state_keeps_its_own_keys_in_our_state(make):
    legacy = np.random.RandomState(make(1))
    legacy.normal()
    state = legacy.get_state(legacy=False)
    expected = legacy.normal(size=3)
    legacy.set_state(state)  # from NumPy 2.4 this holds the lock around our setter
    assert np.array_equal(legacy.normal(size=3), expected)
    assert "gauss" not in legacy._bit_generator.state


def test_state_can_be_used_while_holding_the_lock(make):
    engine = make(1)
    with engine.lock:
        engine.state = make(2).state
        assert engine.state == make(2).state


def test_pandas(make):
    frame = pytest.importorskip("pandas").DataFrame({"x": range(50)})
    for options in ({}, {"replace": True, "weights": "x"}):
        expected = frame.sample(5, random_state=np.random.Generator(make(1)), **options)
        assert frame.sample(5, random_state=lcgrand.Generator(make(1)), **options).equals(expected)
        legacy = frame.sample(5, random_state=np.random.RandomState(make(1)), **options)
        assert frame.sample(5, random_state=make(1), **options).equals(legacy)


@pytest.fixture
def legacy():
    before = np.random.get_bit_generator()
    yield np.random
    np.random.set_bit_generator(before)


def test_legacy_functions(make, legacy):
    legacy.set_bit_generator(make(1))
    assert np.array_equal(legacy.rand(5), lcgrand.Generator(make(1)).random(5))
    if make in (lcgrand.LCG, lcgrand.MWC256, lcgrand.PCG64):
        legacy.seed(7)
        assert legacy.get_bit_generator().state == make(7).state
    else:  # seed() makes a default engine, whose state must not slip in
        before = legacy.get_bit_generator().state
        with pytest.raises(ValueError, match="parameters"):
            legacy.seed(7)
        assert legacy.get_bit_generator().state == before


@pytest.fixture(scope="module")
def jitted():
    return pytest.importorskip("numba").njit(lambda rng: (rng.random(), rng.standard_normal(), rng.integers(0, 10)))


def test_numba_stays_in_step_with_python(make, jitted):
    ours, numpys = lcgrand.Generator(make(1)), np.random.Generator(make(1))
    for _ in range(3):
        assert np.array_equal(ours.normal(size=700), numpys.normal(size=700))
        assert jitted(ours) == jitted.py_func(numpys)


def draws(holder):
    return (holder.sample(5) if isinstance(holder, samplers.Sampler) else holder.normal(size=5)).tolist()


def holders():
    return [
        holder
        for name in NAMES
        for holder in (*lcgrand.Generator(ENGINES[name](1)).spawn(2), samplers.Normal(rng=ENGINES[name](1)))
    ]


def test_multiprocessing():
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(draws, holders()) == [draws(holder) for holder in holders()]


def test_joblib():
    joblib = pytest.importorskip("joblib")
    assert joblib.Parallel(2)(map(joblib.delayed(draws), holders())) == [draws(holder) for holder in holders()]


def paths_that_served():
    """Runs on a worker."""
    from lcgrand._dropin.fastpath import GENERATOR

    return [name for name, path in GENERATOR.paths.items() if path.served]


@pytest.mark.parametrize("workers", [1, 2])
def test_dask(workers):
    distributed, array = pytest.importorskip("dask.distributed"), pytest.importorskip("dask.array")
    options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with distributed.LocalCluster(n_workers=workers, **options) as cluster, distributed.Client(cluster) as client:
        for name in NAMES:
            x = array.random.default_rng(ENGINES[name](1)).normal(size=4000, chunks=1000).compute()
            chunks = [np.random.Generator(child).normal(size=1000) for child in ENGINES[name](1).spawn(4)]
            assert np.array_equal(x, np.concatenate(chunks))
        assert ["normal"] in client.run(paths_that_served).values()


DASK_ARGUMENTS = {
    (): ["random", "standard_cauchy", "standard_exponential", "standard_normal", "uniform", "normal", "lognormal"],
    (0.4,): ["geometric", "logseries", "exponential", "gumbel", "laplace", "logistic", "rayleigh", "poisson"],
    (3,): ["chisquare", "pareto", "power", "standard_gamma", "standard_t", "weibull", "zipf", "integers", "choice"],
    (2, 3): ["beta", "f", "gamma", "noncentral_chisquare", "vonmises", "wald"],
    (9, 0.4): ["binomial", "negative_binomial"],
    (4, 5, 6): ["hypergeometric", "noncentral_f", "triangular"],
    (9, (0.2, 0.8)): ["multinomial"],
    ((7, 8, 9), 6): ["multivariate_hypergeometric"],
}


@pytest.mark.parametrize("source", [lambda m: m.PCG64(1), lambda m: m.PCG64DXSM(1), lambda m: m.default_rng(1)])
def test_every_method_of_dasks_generator(source):
    dask, array = pytest.importorskip("dask"), pytest.importorskip("dask.array")

    def results(module):
        rng = array.random.default_rng(source(module))
        lazy = {"permutation": rng.permutation(10)}
        for args, names in DASK_ARGUMENTS.items():
            lazy |= {name: getattr(rng, name)(*args, size=40, chunks=20) for name in names}
        assert set(lazy) == {name for name in dir(rng) if not name.startswith("_")}
        return {name: [*dask.compute(*x.to_delayed().ravel(), scheduler="synchronous")] for name, x in lazy.items()}

    np.testing.assert_equal(results(lcgrand), results(np.random))


@pytest.fixture(scope="module")
def darts(tmp_path_factory):
    """The manual's Cython example, built as a user would build it."""
    pytest.importorskip("Cython")
    tmp_path = tmp_path_factory.mktemp("cython")
    for path in (Path(__file__).parents[2] / "docs" / "examples" / "cython").iterdir():
        shutil.copy(path, tmp_path)
    subprocess.run([sys.executable, "setup.py", "-q", "build_ext", "--inplace"], cwd=tmp_path, check=True)
    sys.path.insert(0, str(tmp_path))
    try:
        import darts
    finally:
        sys.path.pop(0)
    return darts


def test_cython_reads_words(darts):
    for make in (minstd, lcgrand.MWC256, np.random.SFC64):
        numpys, engine = np.random.Generator(make(1)), make(1)
        assert darts.hits(engine, 1001) == np.sum((numpys.random((1001, 2)) ** 2).sum(axis=1) < 1)
        assert darts.words(engine) == tuple(numpys.integers(2**bits, size=4, dtype="u8").tolist() for bits in (64, 32))
        assert engine.random_raw() == numpys.bit_generator.random_raw()


@pytest.mark.parametrize("engine", [minstd, lcgrand.MWC256, np.random.SFC64])
def test_cython_draws_what_python_would(darts, engine):
    def make():
        rng = engine(1)
        return (
            samplers.Normal(1, 2, "polar", rng=rng),
            samplers.Binomial(20, 0.3, rng=rng),
            samplers.Discrete(np.arange(1, 100) / 7, method="tree", rng=rng),
        )

    ours, plain = make(), make()
    x = 0.0
    for _ in range(601):  # an odd number, which leaves a cached normal
        x = plain[0].sample(loc=x)
    assert darts.walk(ours[0], 601) == x

    for sampler, twin in zip(ours, plain):
        darts.fill(sampler, out := np.empty(700))
        assert np.array_equal(out, twin.sample(700))

    darts.fill_binomials(ours[1], out := np.empty(700, np.int64), 10**12, 0.6)
    assert np.array_equal(out, plain[1].sample(700, n=10**12, p=0.6))

    for _ in range(60):
        plain[2].update(plain[2].sample(), 0)
    assert darts.knock_out(ours[2], 60) == plain[2].total == ours[2].total
    assert [sampler.state for sampler in ours] == [twin.state for twin in plain]


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda d, rng: d.knock_out(samplers.Normal(rng=rng), 1), TypeError, "draws floats"),
        (lambda d, rng: d.knock_out(samplers.Discrete([1, 2], rng=rng), 0), ValueError, "total needs"),
        (lambda d, rng: d.knock_out(samplers.Discrete([0, 0], None, "tree", rng=rng), 1), ValueError, "all zero"),
        (lambda d, rng: d.walk(samplers.Density(lambda x: x, (0, 1), rng=rng), 1), TypeError, "has to call Python"),
        (lambda d, rng: d.walk(samplers.Normal([0, 1], rng=rng), 1), TypeError, "not a single number"),
        (lambda d, rng: d.walk(samplers.Gamma(2, rng=rng), 1), ValueError, "parameters that can vary"),
        (lambda d, rng: d.walk(rng, 1), TypeError, "one of lcgrand's samplers"),
        (lambda d, rng: SamplerStream(samplers.Normal(rng=rng), "loc", "loc"), ValueError, "must be different"),
    ],
)
def test_a_bad_call_from_cython_raises_and_draws_nothing(darts, call, error, words):
    engine = lcgrand.MWC256(1)
    with pytest.raises(error, match=words):
        call(darts, engine)
    assert engine.state == lcgrand.MWC256(1).state


@pytest.mark.parametrize(
    ("n", "p", "words"), [(2.5, 0.5, "n must be a whole"), (-1, 0.5, "n must"), (5, 2, "p must"), (5, np.nan, "p must")]
)
def test_cython_checks_parameters(darts, n, p, words):
    sampler = samplers.Binomial(20, 0.3, rng=1)
    with pytest.raises(ValueError, match=words):
        darts.fill_binomials(sampler, np.empty(3, np.int64), n, p)
    assert sampler.bit_generator.state == lcgrand.MWC256(1).state


def test_cython_updates_only_a_tree_and_within_its_range(darts):
    with pytest.raises(ValueError, match="update needs"):
        darts.knock_out(samplers.Discrete([1, 2]), 1)
    with pytest.raises(IndexError, match="index"):
        darts.knock_out(samplers.Discrete([1], [7], "tree"), 1)


def test_a_stuck_stream_raises_in_cython(darts):
    stuck = samplers.Normal(method="polar", rng=lcgrand.LCG(a=1, m=2**31 - 1, x0=1, allow_degenerate=True))
    with pytest.raises(RuntimeError, match="degenerate"):
        darts.walk(stuck, 1)
    with pytest.raises(RuntimeError, match="degenerate"):
        darts.fill(stuck, np.empty(700))

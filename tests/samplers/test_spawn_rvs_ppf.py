"""spawn, rvs and ppf."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import special, stats

from lcgrand import MWC256
from lcgrand import samplers as s

from goodness_of_fit import assert_follows
from sampler_cases import INF, ONE_AT_A_TIME, SAMPLERS, bell, hump, order_distribution, witch


@pytest.mark.parametrize("name", SAMPLERS)
def test_children_and_rvs_draw_as_new_samplers_would(name):
    make, n = SAMPLERS[name][0], 21 if name in ONE_AT_A_TIME or "cdf" in name else 5001
    parent, alone = make(rng=1), make(rng=1)
    assert np.array_equal(parent.rvs(3), alone.sample(3))  # an odd count, which leaves a normal cached
    children = parent.spawn(2)
    with ThreadPoolExecutor(2) as pool:
        drawn = list(pool.map(lambda child: child.sample(n), children))
    for x, engine in zip(drawn, MWC256(1).spawn(2), strict=True):
        assert np.array_equal(x, make(rng=engine).sample(n))
    assert np.array_equal(pickle.loads(pickle.dumps(children[0])).sample(3), children[0].sample(3))
    assert np.array_equal(parent.rvs(size=(2, 3), random_state=MWC256(1).spawn(1)[0])[0], drawn[0][:3])
    assert np.array_equal(parent.sample(5), alone.sample(5))


@pytest.mark.parametrize(
    "make",
    [
        lambda f: s.Density(f, (0, 1)),
        lambda f: s.Density.from_logpdf(f, (0, 1)),
        lambda f: s.Rejection(f, s.Uniform()),
        lambda f: s.Inversion.from_cdf(f, (0, 1)),
        lambda f: s.Truncated(s.Mixture([s.Density(f, (0, 1)), s.Normal()], [1, 1]), 0.5, 1),
        lambda f: s.OrderStatistic(5, 2, s.Density(f, (0, 1))),
        lambda f: s.Mixture.compound(s.Uniform(), lambda y: s.Normal(f(y))),
    ],
)
def test_spawning_repeats_no_set_up(make):
    calls = []
    sampler = make(lambda x: calls.append(x) or x)
    calls.clear()
    assert len(sampler.spawn(3)) == 3
    assert not calls


def test_bad_arguments():
    sampler = s.Normal(rng=1)
    for method, bad, name in [
        (sampler.spawn, (-1, 1.5), "n_children"),
        (sampler.ppf, (-0.1, [0.5, 2], np.nan, "1"), "u must"),
        (lambda value: sampler.rvs(random_state=value), (-1, "1"), "random_state"),
    ]:
        for value in bad:
            with pytest.raises((TypeError, ValueError), match=name):
                method(value)
    assert sampler.bit_generator.state == MWC256(1).state


def test_rvs_moves_the_stream_that_it_is_given():
    sampler, state = s.Uniform(), np.random.RandomState(5)
    expected = np.random.RandomState(5).rand(2).tolist()
    assert [sampler.rvs(random_state=state), sampler.rvs(random_state=state)] == expected
    assert sampler.rvs(random_state=5) == s.Uniform(rng=5).sample()


def test_scikit_learn_and_scipy_take_a_sampler():
    selection = pytest.importorskip("sklearn.model_selection")
    from sklearn.linear_model import Ridge

    space = {"alpha": s.LogNormal(), "max_iter": s.DiscreteUniform(50, 99), "solver": s.Discrete({"svd": 1, "lsqr": 1})}
    x = np.arange(12.0)
    search = selection.RandomizedSearchCV(Ridge(), space, n_iter=3, cv=2, random_state=0, error_score="raise")
    first, second = (search.fit(x[:, None], x).cv_results_["params"] for _ in range(2))
    assert first == second
    assert len({each["alpha"] for each in first}) == 3
    test = stats.monte_carlo_test(np.full(25, 0.3), s.Normal(rng=1).rvs, np.mean, alternative="greater")
    assert test.pvalue == pytest.approx(stats.norm.sf(1.5), abs=0.01)


@pytest.mark.parametrize(
    "name", [name for name, (_, target) in SAMPLERS.items() if target is not None and name != "Mixture-compound"]
)
def test_ppf_inverts_the_exact_cdf(name):
    make, target = SAMPLERS[name]
    sampler, u = make(), np.array([[1e-4, 0.0123, 0.3071], [0.5123, 0.8765, 1 - 1e-4]])
    if name == "Truncated-discarding":  # its function of a uniform falls
        with pytest.raises(ValueError, match="never falls"):
            sampler.ppf(u)
        return
    x = sampler.ppf(u)
    assert x.shape == u.shape
    assert type(sampler.ppf(0.3071)) is float
    assert np.all(target.cdf(x) >= u - 1e-10)
    assert np.all(target.cdf(np.nextafter(x, -INF)) <= u + 1e-10)
    assert sampler.ppf(0) <= x.min() <= x.max() <= sampler.ppf(1)


@pytest.mark.parametrize(
    ("sampler", "u", "x"),
    [
        (s.Normal(), [0, 1], [-INF, INF]),
        (s.Normal(method="clt"), [0, 0.5, 1], [-INF, 0, INF]),
        (s.Normal(3, 0), [0, 0.2, 1], [3, 3, 3]),
        (s.Poisson(3), [0, 1], [0, INF]),
        (s.Poisson(0), [0, 0.5, 1], [0, 0, 0]),
        (s.Binomial(5, 0), [0, 0.5, 1], [0, 0, 0]),
        (s.Binomial(5, 1), [0, 0.5, 1], [5, 5, 5]),
        (s.Geometric(1), [0, 0.5, 0.9, 1], [1, 1, 1, 1]),
        (s.NegativeBinomial(3, 1), [0, 0.5, 1], [0, 0, 0]),
        (s.Mixture([s.Poisson(0), s.Binomial(5, 1)], [1, 1]), [0, 0.4, 0.6, 1], [0, 0, 5, 5]),
        (s.Discrete([1, 0, 2, 7, 0], [5, 1, 3, 8, 9]), [0, 0.2, 0.21, 0.3, 0.31, 1], [3, 3, 5, 5, 8, 8]),
        (s.DiscreteUniform(1, 101), [0, 0.07, 0.29, 0.291, 1], [1, 7, 29, 30, 100]),
        (s.Truncated(s.Poisson(3), 1), [0, 1], [1, INF]),
        (s.Truncated(s.Gamma(3), 1, 2), [0, 1], [1, 2]),
        (s.Density.from_histogram([1, 0, 1], [0, 1, 2, 4]), [0, 0.25, 0.5, 0.75, 1], [0, 0.5, 1, 3, 4]),
    ],
)
def test_ppf_at_the_ends_and_on_steps(sampler, u, x):
    np.testing.assert_allclose(sampler.ppf(u), x, rtol=1e-14)


def test_where_there_is_no_ppf():
    compound = SAMPLERS["Mixture-compound"][0]()
    for sampler in (s.Permutation(3), s.Discrete({"a": 1}), compound, s.Mixture([compound], [1])):
        with pytest.raises(TypeError, match=r"single numbers|no quantile function"):
            sampler.ppf(0.5)


@pytest.mark.parametrize(
    ("pdf", "domain", "cdf"),
    [
        (hump, (0, 1), stats.beta(2.7, 6.3).cdf),
        (witch, (-INF, INF), stats.cauchy.cdf),
        (lambda x: 1e-305 * bell(x), (-INF, INF), special.ndtr),
        (lambda x: x**-0.8 * np.exp(-x), (0, INF), stats.gamma(0.2).cdf),
        (lambda x: abs(x) ** -0.5 * np.exp(-abs(x)), (-INF, INF), stats.dgamma(0.5).cdf),
        (lambda x: x**-1.2, (1, INF), stats.pareto(0.2).cdf),
        (lambda x: np.exp(-abs(x - 0.3)), (-INF, INF), stats.laplace(0.3).cdf),
        (lambda x: np.floor(x) % 3, (0, 6), stats.rv_histogram(([0, 1, 2] * 2, np.arange(7.0))).cdf),
    ],
)
def test_a_densitys_error_in_u(pdf, domain, cdf):
    tails = np.geomspace(1e-13, 1e-3, 99)
    u = np.sort(np.r_[np.random.default_rng(81).random(20_000), tails, 1 - tails])
    x = s.Density(pdf, domain).ppf(u)
    assert abs(cdf(x) - u).max() < 1e-10
    assert np.all(np.diff(x) >= 0)


def test_what_takes_a_density():
    density, exact = s.Density(hump, (0, 1)), stats.beta(2.7, 6.3)
    assert_follows(s.OrderStatistic(50, 47, density, rng=82).sample, order_distribution(50, 47, exact), 50_000)
    for make in (s.Inversion, lambda dist, rng: s.SortedSample(9, dist, rng=rng)):
        ours = pickle.loads(pickle.dumps(make(density, rng=1)))
        np.testing.assert_allclose(ours.sample(99), make(exact, rng=1).sample(99), rtol=1e-9)
    top = [
        s.OrderStatistic(10**9, 10**9, dist, rng=1).sample(99) for dist in (s.Density(bell, (-INF, INF)), s.Normal())
    ]
    np.testing.assert_allclose(*top, rtol=1e-3)
    for dist in (density, s.Inversion(density)):
        with pytest.raises(ValueError, match="cannot resolve a tail of 1e-12"):
            s.OrderStatistic(10**12, 1, dist)
    assert density.ppf(stats.qmc.Sobol(1, seed=1).random(2**12)).mean() == pytest.approx(0.3, abs=1e-4)

"""Checking a short run of one's own numbers, as an array or through Supplied."""

import itertools
import random

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

from lcgrand import Supplied, analysis, samplers
from lcgrand.analysis._short import SHORT_TESTS

GOOD = np.random.default_rng(1).random(1000)


@pytest.fixture
def ax():
    return Figure().subplots()


def test_the_result_says_which_tests_were_left_out():
    whole = analysis.quick_check(GOOD)
    assert (len(whole.p_values), whole.left_out) == (7, ())
    for n in (20, 999):
        result = analysis.quick_check(GOOD[:n])
        assert list(result.p_values) == ["Kolmogorov-Smirnov", "equidistribution", "runs up and down"]
        assert set(result.left_out) == whole.p_values.keys() - result.p_values.keys()


def test_the_kolmogorov_smirnov_test_is_scipys():
    for u in GOOD.reshape(-1, 100):
        p = stats.kstest(u, "uniform", method="exact").pvalue
        assert analysis.quick_check(u).p_values["Kolmogorov-Smirnov"] == pytest.approx(2 * min(p, 1 - p))


def test_the_chances_of_runs_are_those_of_all_orderings():
    orders = np.array(list(itertools.permutations(range(7))))
    runs = np.array([len(list(itertools.groupby(np.diff(order) > 0))) for order in orders])
    for k in range(1, 7):
        tails = SHORT_TESTS["runs up and down"](stats, orders[runs == k][0])
        assert tails == pytest.approx((np.mean(runs <= k), np.mean(runs >= k)))


@pytest.mark.parametrize(("n", "cells"), [(20, 4), (23, 4), (25, 5), (30, 6)])
def test_the_exact_false_alarm_rate_of_the_chi_square_test(n, cells):
    bars = np.array(list(itertools.combinations(range(n + cells - 1), cells - 1)))
    counts = np.diff(bars, prepend=-1, append=n + cells - 1) - 1  # every way to fill the cells
    _, examples, group = np.unique((counts**2).sum(axis=1), return_index=True, return_inverse=True)
    chances = np.bincount(group, stats.multinomial.pmf(counts, n, [1 / cells] * cells))
    samples = [np.repeat((np.arange(cells) + 0.5) / cells, counts[i]) for i in examples]
    p = np.array([2 * min(SHORT_TESTS["equidistribution"](stats, u)) for u in samples])
    for level in (0.05, 0.01, 0.001, 0.001 / 3):
        assert level / 5 < chances[p < level].sum() <= level


@pytest.mark.parametrize(
    ("n", "rounded"),
    [(20, lambda u: u), (20, lambda u: u.round(2)), (50, lambda u: np.floor(100 * u) / 100), (100, lambda u: u)],
)
def test_good_numbers_fail_no_more_often_than_the_level(n, rounded):
    rows = rounded(np.random.default_rng(2).random((600, n)))
    failures = sum(not analysis.quick_check(u, level=0.15) for u in rows)
    assert stats.binom.ppf(0.001, 600, 0.075) < failures < stats.binom.isf(0.001, 600, 0.15)


def test_each_short_test_finds_its_fault():
    assert analysis.quick_check(np.sort(GOOD[:20])).failed == ["runs up and down"]
    assert analysis.quick_check(GOOD[:20] / 2).failed == ["Kolmogorov-Smirnov", "equidistribution"]
    assert not analysis.quick_check([0.5] * 5 + [0.55] * 15)


def test_a_supplied_sequence_is_the_array_of_its_remaining_values(ax):
    digits = (GOOD[:60] * 100).astype(int)
    engine = Supplied(digits, m=100)
    engine.random_raw(10)
    assert analysis.quick_check(engine) == analysis.quick_check(digits[10:] / 100)
    assert np.array_equal(
        analysis.plot_pairs(np.random.Generator(engine), ax=ax).lines[0].get_xdata(), digits[10:-1] / 100
    )
    assert engine.used == 10


def test_a_supplied_function_is_drawn_from():
    engine = Supplied(random.Random(1).random)
    with pytest.warns(UserWarning, match="advances it"):
        assert analysis.quick_check(engine).passed
    assert engine.used == 786_432
    for function in (analysis.period, analysis.spectral_test, lambda each: analysis.distance(each, each)):
        with pytest.raises(TypeError, match="no known recurrence"):
            function(engine)


@pytest.mark.parametrize("dist", [samplers.Exponential(2), stats.expon(0, 2)])
@pytest.mark.parametrize(
    "x", [GOOD, (-2 * np.log(GOOD)).round(1), np.ceil(-2 * np.log(GOOD))], ids=["unit", "0.1", "1"]
)
def test_a_target_density_is_drawn_over_the_data(dist, x, ax):
    (curve,) = analysis.plot_histogram(x, dist=dist, ax=ax).lines
    grid, heights = curve.get_data()
    assert len(grid) > 100
    assert grid[-1] > 9
    assert heights == pytest.approx(np.exp(-grid / 2) / 2, rel=1e-3)
    bars, edges, _ = ax.patches[0].get_data()
    assert bars * np.diff(edges) == pytest.approx(
        [np.mean((x > low) & (x <= high)) for low, high in itertools.pairwise(edges)]
    )


@pytest.mark.parametrize("dist", [samplers.DiscreteUniform(1, 7), stats.randint(1, 7)])
def test_target_masses_are_drawn_where_the_data_has_none(dist, ax):
    (dots,) = analysis.plot_histogram([0, 1, 2, 2, 5], dist=dist, ax=ax).lines
    assert dots.get_xdata().tolist() == [1, 2, 3, 4, 5, 6]
    assert dots.get_ydata() == pytest.approx([1 / 6] * 6)
    assert ax.patches[0].get_data().values.tolist() == [0.2, 0.2, 0.4, 0, 0, 0.2, 0]


def test_a_target_replaces_a_samplers_own_and_is_not_advanced(ax):
    target = samplers.Normal(3, rng=Supplied([]))
    grid, heights = analysis.plot_histogram(samplers.Normal(rng=1), dist=target, ax=ax).lines[0].get_data()
    assert heights == pytest.approx(stats.norm(3).pdf(grid), abs=1e-4)


@pytest.mark.parametrize("dist", [stats.norm.pdf, "norm", samplers.Permutation(3), samplers.Discrete({"a": 1})])
def test_a_bad_target_is_refused(dist, ax):
    with pytest.raises(TypeError, match="dist must be"):
        analysis.plot_histogram(GOOD, dist=dist, ax=ax)

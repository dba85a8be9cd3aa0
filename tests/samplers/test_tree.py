"""Discrete weights that change."""

import json
import math
import pickle
from fractions import Fraction
from itertools import accumulate

import numpy as np
import pytest

from lcgrand import MWC256
from lcgrand.samplers import Discrete, Mixture

from engine_cases import minstd
from goodness_of_fit import LEVEL, counts_p_value
from reference import scripted_uniforms


def tree(p, values=None, rng=1):
    return Discrete(p, values, "tree", rng=rng)


@pytest.mark.parametrize("count", [1, 2, 5, 64, 1000])
def test_each_draw_inverts_the_present_weights(count):
    chooser, uniforms = np.random.default_rng(count), np.random.Generator(MWC256(1))
    weights = chooser.integers(1, 100, count).tolist()
    sampler = tree(weights)
    for _ in range(300):
        index = int(chooser.integers(-count, count))
        weights[index] = int(chooser.choice([0, 1, 10**9])) if np.count_nonzero(weights) > 1 else 7
        sampler.update(index, weights[index])
        level = Fraction(uniforms.random()) * sum(weights)
        assert sampler.sample() == next(i for i, total in enumerate(accumulate(weights)) if level < total)
        assert (sampler.total, sampler.p.tolist()) == (sum(weights), weights)


@pytest.mark.parametrize("engine", [MWC256, minstd])
@pytest.mark.parametrize("unit", [1, 5e-324, 1e300])
def test_a_huge_weight_leaves_no_trace(engine, unit):
    weights = np.arange(3000) % 7 * unit
    sampler = tree(weights, rng=engine(1))
    for index in range(0, 3000, 11):
        sampler.update(index, 1e307)
        sampler.update(index, weights[index])
    drawn = sampler.sample(10**6)
    assert np.array_equal(drawn, tree(weights, rng=engine(1)).sample(10**6))
    assert counts_p_value(np.bincount(drawn, minlength=3000), weights / weights.sum()) > LEVEL


def test_rounding_never_draws_a_weight_of_zero():
    chooser = np.random.default_rng(1)
    for _ in range(300):
        weights = chooser.random(13) * (chooser.random(13) < 0.5) + np.eye(13)[5]
        edges = np.cumsum(weights) / weights.sum()
        u = np.r_[0, edges, edges - 2**-53, edges + 2**-53].clip(0, 1 - 2**-53)
        assert weights[tree(weights, rng=scripted_uniforms(u)).sample(len(u))].all()


def test_all_zero_weights_may_be_held_but_not_drawn_from():
    sampler = pickle.loads(pickle.dumps(tree([0, 0, 0], list("abc"))))
    for size in (None, 5):
        with pytest.raises(ValueError, match="p must not be all zero"):
            sampler.sample(size)
    assert sampler.bit_generator.state == MWC256(1).state
    sampler.update(np.int32(1), Fraction(1, 2))
    assert (sampler.sample(), sampler.sample_without_replacement(1).tolist()) == ("b", ["b"])


@pytest.mark.parametrize(
    ("index", "weight", "error", "words"),
    [
        (3, 1, IndexError, "index"),
        (-4, 1, IndexError, "index"),
        (2**70, 1, IndexError, "index"),
        (1.0, 1, TypeError, "index"),
        (0, -1, ValueError, "weight"),
        (0, math.nan, ValueError, "weight"),
        (0, math.inf, ValueError, "weight"),
        (0, 1.7e308, ValueError, "overflow"),
        (0, "1", TypeError, "weight"),
    ],
)
def test_a_bad_update_changes_nothing(index, weight, error, words):
    sampler = tree([1, 2, 9e307])
    with pytest.raises(error, match=words):
        sampler.update(index, weight)
    assert (sampler.p.tolist(), sampler.total) == ([1, 2, 9e307], 9e307)


def test_only_a_tree_can_be_updated():
    with pytest.raises(ValueError, match="method='tree'"):
        Discrete([1, 2]).update(0, 1)


def test_copies_have_the_weights_of_their_moment():
    sampler, restored = tree([1, 1, 1], [10, 20, 30]), tree([1, 1, 1], [10, 20, 30])
    assert sampler.ppf(0.5) == 20
    sampler.update(0, 0), sampler.update(1, 0)
    restored.state = json.loads(json.dumps(sampler.state))
    copies = [pickle.loads(pickle.dumps(sampler)), sampler.spawn(1)[0], Mixture([sampler], [1], rng=1), restored]
    assert sampler.ppf(0.5) == 30
    sampler.update(0, 1e9)
    assert all(set(each.sample(50)) == {30} for each in copies)
    assert sampler.sample() == sampler.rvs(random_state=1) == 10


def test_every_total_that_an_update_allows_can_be_pickled():
    tree = Discrete([1, 2], method="tree")
    with pytest.raises(ValueError, match="weight is too large"):
        tree.update(0, 1.5e308)
    tree.update(0, 9e307)
    assert pickle.loads(pickle.dumps(tree)).total == 9e307

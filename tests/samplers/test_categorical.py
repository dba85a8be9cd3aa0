"""Categorical: a draw from each row of weights."""

import itertools
import math

import numpy as np
import pytest
from scipy import special

from lcgrand import MWC256
from lcgrand.samplers import Categorical

from goodness_of_fit import LEVEL, counts_p_value
from reference import Scripted

INF = math.inf


def weights(*shape):
    rng = np.random.default_rng(shape)
    p = rng.random(shape) * (rng.random(shape) < 0.7)
    p[..., shape[-1] // 2] += 0.1
    return p


@pytest.mark.parametrize("shape", [(7,), (700, 1), (700, 10), (517, 3), (3, 5, 32), (40, 33), (2, 5000), (0, 4)])
def test_it_is_cumsum_and_compare(shape):
    p = weights(*shape)
    u, sums = np.random.Generator(MWC256(1)).random((3, *shape[:-1], 1)), p.cumsum(axis=-1)
    expected = (sums <= u * sums[..., -1:]).sum(axis=-1)
    with np.errstate(divide="ignore"):
        forms = [{"p": p}, {"p": np.asfortranarray(p)}, {"p": p * 2.0**1023}, {"p": p / 2.0**1000}]
        forms += [{"logits": np.log(p) + shift} for shift in (0, -5000, 5000)]
    for form in forms:
        assert np.array_equal(Categorical(**form, rng=1).sample(3), expected)
    assert np.shape(Categorical(p).sample()) == shape[:-1]


@pytest.mark.parametrize("k", [5, 50])
@pytest.mark.parametrize("weight", [1, 3, 5e-324, 1.7e308])
def test_a_weight_of_zero_is_not_drawn_at_either_end(k, weight):
    p = np.full((2, k), -0.0)
    p[:, 1:3] = weight
    assert Categorical(p, rng=Scripted([0, 2**64 - 1])).sample().tolist() == [1, 2]


def test_it_keeps_its_own_copy():
    p = np.eye(3)
    sampler = Categorical(p)
    p[:] = 1
    assert sampler.sample().tolist() == sampler.sample_without_replacement(1).ravel().tolist() == [0, 1, 2]


@pytest.mark.parametrize(
    ("logits", "words"),
    [([0, INF], r"logits\[1\] is inf"), ([0, math.nan], r"logits\[1\] is nan"), ([[0], [-INF]], r"\[1\].*all -inf")],
)
def test_bad_logits(logits, words):
    with pytest.raises(ValueError, match=words):
        Categorical(logits=np.array(logits))


def successive(logits):
    exact = np.zeros((5, 5, 5))
    for order in itertools.permutations(np.flatnonzero(logits > -INF), 3):
        left = [np.where(np.isin(np.arange(5), order[:place]), -INF, logits) for place in range(3)]
        exact[order] = math.prod(special.softmax(row)[i] for row, i in zip(left, order))
    return exact


@pytest.mark.parametrize("first", [0.5, 900, 1e300])
def test_distinct_draws_are_successive_sampling(first):
    logits = np.array([[first, 0, -INF, 1, 2], [1, 1, 0, 0, -1]])
    drawn = Categorical(logits=logits, rng=41).sample_without_replacement(3, 20_000)
    for row, codes in zip(logits, (drawn @ [25, 5, 1]).T):
        assert counts_p_value(np.bincount(codes, minlength=125), successive(row)) > LEVEL
        assert counts_p_value(np.bincount(codes, minlength=125), successive(row * 0.85)) < LEVEL


def test_shapes_and_limits_of_distinct_draws():
    p = np.array([[1, 2, 3], [4, 0, 1.0]])
    sampler = Categorical(p, rng=1)
    with pytest.raises(ValueError, match=r"k is 3, but only 2 outcomes of p\[1\]"):
        sampler.sample_without_replacement(3)
    assert sampler.sample_without_replacement(0).shape == (2, 0)
    pieces = [sampler.sample_without_replacement(2) for _ in range(50)]
    logits = [[0, math.log(2), math.log(3)], [math.log(4), -INF, 0]]
    assert np.array_equal(pieces, Categorical(logits=logits, rng=1).sample_without_replacement(2, 50))

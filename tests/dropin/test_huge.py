"""Arrays of more than 2^31 values. They need 18 GB, so they run only with LCGRAND_HUGE=1."""

import os

import numpy as np
import pytest

import lcgrand
from lcgrand import samplers

pytestmark = pytest.mark.skipif("LCGRAND_HUGE" not in os.environ, reason="needs 18 GB")

N, PIECE = 2**31 + 12_345, 2**20


def assert_made_of(whole, draw):
    assert len(whole) == N
    for start in range(0, N, PIECE):
        assert np.array_equal(whole[start : start + PIECE], draw(min(PIECE, N - start)))


@pytest.mark.parametrize("threads", [1, 2])
def test_random(threads):
    ours, numpys = lcgrand.Generator(lcgrand.PCG64(1), threads=threads), np.random.default_rng(1)
    assert_made_of(ours.random(N), numpys.random)
    assert ours.bit_generator.state == numpys.bit_generator.state


def test_small_integers_which_are_drawn_in_one_run():
    whole = lcgrand.default_rng(1).integers(-100, 28, N, np.int8)
    assert np.array_equal(whole, np.random.default_rng(1).integers(-100, 28, N, np.int8))


def test_a_sampler():
    assert_made_of(samplers.Normal(rng=1).sample(N), samplers.Normal(rng=1).sample)

"""The vector log, exp and pow give the C library's bits. LCGRAND_LIBM_DRAWS sets how many values, for a long run."""

import math
import os
import subprocess
import sys

import numpy as np
import pytest

from lcgrand._dropin.kernels import shared

DRAWS = int(float(os.environ.get("LCGRAND_LIBM_DRAWS", "2e6")))
BATCH = 10**5
SPECIAL = [0.0, -0.0, 1.0, -1.0, 2.0, 0.5, 5e-324, 2.3e-308, 1e-300, 1e300, 1.7e308, math.inf, -math.inf, math.nan]
SPECIAL += [700.0, -700.0, 709.7, 710.0, -708.5, -745.0, -746.0, 1e-17, -1e-17, math.sqrt(2), math.sqrt(0.5), math.e]


def tiny(rng):
    return rng.uniform(-1, 1, BATCH) * 2.0 ** rng.uniform(-54, -5, BATCH)


POSITIVE = {
    "uniform": lambda rng: rng.random(BATCH),
    "any exponent": lambda rng: 2.0 ** rng.uniform(-1074, 1023, BATCH),
    "near 1": lambda rng: 1 + tiny(rng),
    "the rows beside 1": lambda rng: rng.uniform(0.98, 1.02, BATCH),
    "between rows": lambda rng: 128 / (rng.integers(90, 182, BATCH) + 0.5) * (1 + tiny(rng)),
    "near sqrt 2": lambda rng: 2.0 ** (rng.integers(-3, 3, BATCH) + 0.5) * (1 + tiny(rng)),
    "a result near a power of two": lambda rng: np.exp(
        rng.choice([-1, 1], BATCH) * 2.0 ** rng.integers(-12, 9, BATCH) * (1 + tiny(rng) / 2**30)
    ),
}
REAL = {
    "normal": lambda rng: rng.normal(0, 3, BATCH),
    "any size": lambda rng: rng.uniform(-750, 715, BATCH),
    "near 0": tiny,
    "between rows": lambda rng: (rng.integers(-9999, 9999, BATCH) + 0.5 + tiny(rng)) * math.log(2) / 128,
    "a result near a power of two": lambda rng: rng.integers(-50, 50, BATCH) * math.log(2) + tiny(rng) / 2**30,
}
REGIONS = {"log": POSITIVE, "exp": REAL, "pow": POSITIVE}


def same_bits(ours, theirs):
    return np.array_equal(ours.view(np.uint64), theirs.view(np.uint64))


@pytest.mark.parametrize(("name", "region"), [(name, region) for name in REGIONS for region in REGIONS[name]])
def test_a_region(name, region):
    rng = np.random.default_rng(1)
    for _ in range(-(-DRAWS // (BATCH * len(REGIONS[name])))):
        x = REGIONS[name][region](rng)
        powers = [rng.choice([-1, 1]) * 2 ** rng.uniform(-9, 7), rng.choice([0.5, 2, 3, 1 / 3, 1, 128, -128])]
        for part, power in zip(np.split(x, 2), powers):
            assert same_bits(*shared.both_ways(name, part, power * (name == "pow")))


@pytest.mark.parametrize(("name", "power"), [("log", 0), ("exp", 0), *(("pow", y) for y in (*SPECIAL, 129.0))])
def test_special_values_at_every_length(name, power):
    for n in (0, 15, 16, 17, 63, 65, 128, 131, 150, 300):
        assert same_bits(*shared.both_ways(name, np.resize(SPECIAL, n), power))


def test_the_reference_is_the_library_that_python_uses():
    x = np.random.default_rng(1).random(999)
    assert shared.both_ways("log", x)[0].tolist() == [math.log(each) for each in x]
    assert shared.both_ways("exp", x)[0].tolist() == [math.exp(each) for each in x]
    assert shared.both_ways("pow", x, 0.3)[0].tolist() == [math.pow(each, 0.3) for each in x]


@pytest.mark.parametrize(("release", "is_bounded"), [("2.9", False), ("2.28", False), ("2.29", True)])
def test_vectors_are_used_only_from_glibc_2_29(release, is_bounded):
    """In 2.28, exp errs by up to 0.537 ulp, so a result that is accepted in vectors may not be the library's."""
    if not shared.LIBM_IN_VECTORS:
        pytest.skip("this machine always calls the C library")
    script = f"""
import os, numpy
os.confstr = {{"CS_GNU_LIBC_VERSION": "glibc {release}"}}.get
from lcgrand._dropin.kernels import shared
print(shared.LIBM_IN_VECTORS)
"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == f"{is_bounded}\n"

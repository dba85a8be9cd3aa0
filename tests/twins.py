"""Runs a call on one of lcgrand's classes and on NumPy's, and compares everything that can be seen."""

import copy
import subprocess
import sys
import warnings
from functools import partial

import numpy as np

from lcgrand import Generator, RandomState  # which declares their fast paths
from lcgrand._dropin import checks
from lcgrand._dropin.fastpath import GENERATOR, RANDOM_STATE


def described(value):
    if isinstance(value, np.ndarray | np.generic):
        content = repr(value.tolist()) if value.dtype.hasobject else value.tobytes()
        return type(value), value.dtype, value.shape, content
    return type(value), repr(value)


def run_script(script):
    return subprocess.run([sys.executable, "-c", script], check=True, capture_output=True, text=True).stdout


def turned_off(config):
    return [line.strip() for line in config.splitlines() if "off" in line]


def outcome(rng, method, args, kwargs):
    args, kwargs = copy.deepcopy(args), copy.deepcopy(kwargs)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = method(rng, *args) if callable(method) else getattr(rng, method)(*args, **kwargs)
            seen = described(result), result is kwargs.get("out")
        except Exception as error:
            seen = type(error), str(error)
    arrays = [described(value) for value in (*args, *kwargs.values()) if isinstance(value, np.ndarray | list)]
    return seen, arrays, {warning.category for warning in caught}


class Twins:
    interface, usual_source = GENERATOR, np.random.PCG64

    def __init__(self, make, make_numpys=None, threads=1):
        self.ours = Generator(make(), threads=threads)
        self.numpys = np.random.Generator((make_numpys or make)())

    @staticmethod
    def state(rng):
        return rng.bit_generator.state

    def check(self, method, /, *args, **kwargs):
        ours, numpys = (outcome(rng, method, args, kwargs) for rng in (self.ours, self.numpys))
        same = ours == numpys  # apart from the assert, so that pytest does not try to compare long byte strings
        assert same, f"{method}{args}{kwargs}: {str(ours)[:300]} != {str(numpys)[:300]}"
        np.testing.assert_equal(self.state(self.ours), self.state(self.numpys))

    def check_fast(self, method, /, *args, **kwargs):
        """And that the call did not simply go to NumPy."""
        self.served_by(method, partial(self.check, method, *args, **kwargs))

    def check_probe(self, name, probe, size, fast=True):
        check = partial(self.check, lambda rng: checks.run_probe(probe, getattr(rng, name), size))
        self.served_by(name, check) if fast else check()

    def served_by(self, name, action):
        path = self.interface.paths[name]
        before = path.served
        action()
        assert path.served > before, f"{path} did not serve the call"


class LegacyTwins(Twins):
    interface, usual_source = RANDOM_STATE, np.random.MT19937

    def __init__(self, make, make_numpys=None):
        self.ours = RandomState(make())
        self.numpys = checks.reference_class(RANDOM_STATE)((make_numpys or make)())

    @staticmethod
    def state(rng):
        return rng.get_state(legacy=False)

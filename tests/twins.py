"""Runs a call on lcgrand.Generator and on NumPy's, and compares everything that can be seen."""

import copy
import warnings

import numpy as np

import lcgrand


def described(value):
    if isinstance(value, np.ndarray | np.generic):
        content = repr(value.tolist()) if value.dtype.hasobject else value.tobytes()
        return type(value), value.dtype, value.shape, content
    return type(value), repr(value)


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
    def __init__(self, make, make_numpys=None, threads=1):
        self.ours = lcgrand.Generator(make(), threads=threads)
        self.numpys = np.random.Generator((make_numpys or make)())

    def check(self, method, /, *args, **kwargs):
        ours, numpys = (outcome(rng, method, args, kwargs) for rng in (self.ours, self.numpys))
        same = ours == numpys  # apart from the assert, so that pytest does not try to compare long byte strings
        assert same, f"{method}{args}{kwargs}: {str(ours)[:300]} != {str(numpys)[:300]}"
        np.testing.assert_equal(self.ours.bit_generator.state, self.numpys.bit_generator.state)

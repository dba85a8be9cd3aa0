"""A list, tuple or range is read as the array that NumPy would make of all of it."""

import collections
import enum
import fractions
from functools import partial

import numpy as np
import pytest

from twins import LegacyTwins, Twins


class Plain:
    def __init__(self, number, **attributes):
        vars(self).update(attributes, number=number)

    def __repr__(self):
        return f"Plain({self.number})"


class ArrayLike(Plain):
    def __array__(self, dtype=None, copy=None):
        return np.array([self.number, 0])


class Sized(Plain):
    def __len__(self):
        return 2

    def __getitem__(self, index):
        return [self.number, 0][index]


class Forwarding(Plain):
    def __getattr__(self, name):
        return getattr(PAIR, name)


class Text(str):
    pass


PAIR = np.arange(2)
Colour, Level = enum.Enum("Colour", "RED GREEN"), enum.IntEnum("Level", "LOW HIGH")
ITEMS = [
    *(0, -7, 2**53 + 1, 2**63 - 1, -(2**63), 2**63, 2**64, True, 0.5, -0.0, float("nan"), 1j),
    *(np.float64(0.25), np.float32(0.25), np.int64(3), np.int8(3), np.str_("np"), np.array(4), PAIR),
    *("", "abc", "end\0", "\0start", "é\U0001f3b2", "\ud800", Text("sub"), b"bytes", bytearray(b"xy")),
    *(None, {"a": 1}, {1}, (1, 2), [1, 2], range(2), collections.deque([1, 2]), fractions.Fraction(1, 3), len, int),
    *(Colour.RED, Level.LOW, Plain(1), ArrayLike(2), Sized(3), Forwarding(4), np.ndarray),
    Plain(5, __array_interface__=PAIR.__array_interface__),
    Plain(6, __array__=PAIR.__array__),
]
RANGES = [range(1), range(1000), range(-5, 90, 7), range(9, -9, -2), range(0), range(2**62, 2**62 + 9)]
RANGES += [range(2**63 - 2, 2**63 + 2), range(-(2**63), 2**63, 2**61), range(5, 6, 2**70), range(2**31 - 2, 2**31 + 2)]
both_classes = pytest.mark.parametrize("twins", [Twins, LegacyTwins])


def is_a_vector(items):
    try:
        return np.ndim(items) == 1
    except (TypeError, ValueError):
        return False


@both_classes
@pytest.mark.parametrize("first", ITEMS, ids=range(len(ITEMS)))
def test_every_pair_of_kinds(twins, first):
    pair = twins(lambda: np.random.PCG64(1))
    for second in ITEMS:
        for items, size in (([first, second, first], 4), ((first, first, second), None)):
            check = partial(pair.check, lambda rng, items=items, size=size: rng.choice(items, size))
            pair.served_by("choice", check) if is_a_vector(items) else check()


@both_classes
@pytest.mark.parametrize("items", [*RANGES, [1, 2.5] * 150, tuple(map(str, range(300)))], ids=range(len(RANGES) + 2))
def test_long_populations(twins, items):
    pair = twins(lambda: np.random.PCG64(1))
    check = pair.check_fast if items else pair.check
    check("choice", items)
    check("choice", items, (2, 3))
    check("choice", items, 1, replace=False)
    check("permutation", items)

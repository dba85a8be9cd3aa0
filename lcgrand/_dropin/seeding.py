"""RandomState(seed) and default_rng(seed) under the switch, for an integer seed.

Each returns NumPy's own objects, in the state that NumPy would give them, but seeds them faster. Each is turned on only
if it agrees with the installed NumPy.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.random.bit_generator import ISeedSequence, SeedSequence

from lcgrand._core import seed_words
from lcgrand._core.bridge import replace_seed_seq
from lcgrand._core.numpys import MT19937, PCG64, Generator, RandomState
from lcgrand._dropin.entries import ENTRIES

_INITIALISE, _DEFAULT_RNG = (ENTRIES["numpy.random"][name] for name in ("RandomState", "default_rng"))
_INTEGERS = frozenset([int, *(np.dtype(code).type for code in np.typecodes["AllInteger"])])


class _Words(ISeedSequence):
    """A seed sequence that returns precomputed words, so that constructing a bit generator does no hashing."""

    def __init__(self, words: Any) -> None:
        self.words = words

    def generate_state(self, n_words: int, dtype: Any = np.uint32) -> Any:
        return self.words


_BLANK: Any = _Words([0] * 624)  # a Mersenne twister's key


def seeded_twister(seed: Any) -> MT19937:
    """Return the MT19937 that RandomState(seed) makes.

    NumPy first fills it from fresh entropy, which takes most of the time and is then overwritten. This skips that step.
    """
    twister = MT19937(_BLANK)
    RandomState(twister).seed(seed)
    return twister


def _initialise(rng: RandomState, /, seed: Any = None, *others: Any) -> Any:
    if others or type(seed) not in _INTEGERS or not 0 <= int(seed) < 2**32:
        return NotImplemented
    return _INITIALISE.original(rng, seeded_twister(seed))


def _default_rng(_: object, /, *given: Any, **named: Any) -> Any:
    seed: Any = None if len(given) + len(named) != 1 else given[0] if given else named.get("seed")
    if type(seed) not in _INTEGERS or not 0 <= int(seed) < 2**128:
        return NotImplemented
    words: Any = _Words(np.array(seed_words.of_entropy(int(seed), 4), np.uint64))
    engine = PCG64(words)
    replace_seed_seq(engine, SeedSequence(seed))
    return Generator(engine)


def _initialised(initialise: Any, seed: int) -> RandomState:
    initialise(rng := RandomState.__new__(RandomState), seed)
    return rng


def _agree(*makers: Callable[[], Any]) -> bool:
    try:
        rngs = [make() for make in makers]
    except (AttributeError, TypeError, ValueError):
        return False
    ours, numpys = (
        (type(rng), type(rng._bit_generator), repr(rng._bit_generator._seed_seq), rng._bit_generator.random_raw(700))
        for rng in rngs
    )
    return ours[:3] == numpys[:3] and np.array_equal(ours[3], numpys[3])


# Any seeds would do for the comparison. These fill most of the allowed 32 and 128 bits.
if _agree(partial(_initialised, _initialise, 3**20), partial(_initialised, _INITIALISE.original, 3**20)):
    _INITIALISE.serve_with(_initialise)
if _agree(partial(_default_rng, None, 3**70), partial(_DEFAULT_RNG.original, _DEFAULT_RNG.function, 3**70)):
    _DEFAULT_RNG.serve_with(_default_rng)

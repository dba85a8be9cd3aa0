"""The 64-bit words that seed an engine. They equal those of SeedSequence.generate_state, but are computed faster."""

import functools
from typing import Any

import numpy as np
from numpy.random.bit_generator import SeedSequence

from lcgrand._core.hashing import words_of_entropy, words_of_pool


@functools.cache
def _numpy_agrees() -> bool:
    entropy = 3**80  # an arbitrary value that fills all four 32-bit words
    sequence = SeedSequence(entropy)
    expected = sequence.generate_state(9, np.uint64).tolist()
    return words_of_entropy(entropy, 9) == expected == words_of_pool(sequence.pool.tolist(), 9)


def of_sequence(sequence: Any, n: int) -> list[int]:
    if type(sequence) is SeedSequence and sequence.pool_size == 4 and _numpy_agrees():
        return words_of_pool(sequence.pool.tolist(), n)
    return sequence.generate_state(n, np.uint64).tolist()


def of_entropy(entropy: int, n: int) -> list[int]:
    """Return the first n words of SeedSequence(entropy), for entropy in [0, 2**128)."""
    return words_of_entropy(entropy, n) if _numpy_agrees() else of_sequence(SeedSequence(entropy), n)

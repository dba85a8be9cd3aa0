"""The calls of NumPy and of Python's random module that `identify` tries. None touches a global generator."""

import random
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

# A permutation takes time in proportion to its whole length, and a sample is drawn whole for every seed.
_LONGEST_PERMUTATION, _LONGEST_SAMPLE = 1000, 100

GENERATOR, LEGACY, PYTHON = "np.random.default_rng", "np.random.RandomState", "random.Random"
_MAKERS: dict[str, Any] = {GENERATOR: np.random.default_rng, LEGACY: np.random.RandomState, PYTHON: random.Random}

BATCH = 200  # seeds that are tried on every routine before the next are taken


@lru_cache(maxsize=BATCH)
def _default_state(seed: int) -> Mapping[str, Any]:
    """Hashing a seed takes longer than the draws do."""
    return np.random.default_rng(seed).bit_generator.state


class Call(NamedTuple):
    """A method of one of the three. `size` is the keyword for its length, and None if it has none."""

    generator: str
    method: str
    arguments: tuple[Any, ...] = ()
    size: str | None = "size"
    distinct: bool = False  # whether it samples without replacement, so that its first values depend on its length
    plus: int = 0

    def _keywords(self, count: int | None) -> dict[str, Any]:
        keywords = {self.size: count} if self.size and count else {}
        return keywords | {"replace": False} if self.distinct and self.generator != PYTHON else keywords

    def start(self, count: int) -> Callable[[int], list[Any]]:
        """A function from a seed to the first `count` values."""
        keywords = self._keywords(count)
        rng = _MAKERS[self.generator](0)
        method = getattr(rng, self.method)

        def from_numpy(seed: int) -> list[Any]:
            if self.generator == GENERATOR:
                rng.bit_generator.state = _default_state(seed)
            else:
                rng.seed(seed)
            values = method(*self.arguments, **keywords)[:count]
            return (values + self.plus if self.plus else values).tolist()

        def from_python(seed: int) -> list[Any]:
            if seed < 0:
                raise ValueError("Python ignores the sign, so this would only repeat another seed")
            rng.seed(seed)
            return method(*self.arguments, **keywords) if self.size else [method(*self.arguments) for _ in range(count)]

        return from_python if self.generator == PYTHON else from_numpy

    def routine(self, count: int | None = None) -> str:
        """The call as text."""
        listed = [*map(repr, self.arguments), *(f"{name}={value}" for name, value in self._keywords(count).items())]
        cut = f"[:{count}]" * bool(count and not self.size and self.generator != PYTHON)
        return f"{self.method}({', '.join(listed)}){cut}" + f" + {self.plus}" * bool(self.plus)

    def code(self, seed: int, count: int) -> str:
        if self.generator == PYTHON and not self.size:
            return f"[r.{self.routine()} for r in [{PYTHON}({seed})] for _ in range({count})]"
        return f"{self.generator}({seed}).{self.routine(count)}"


def uniforms() -> Iterator[Call]:
    yield from (Call(generator, "random") for generator in (GENERATOR, LEGACY))
    yield Call(PYTHON, "random", size=None)


def other_reals() -> Iterator[Call]:
    yield from (Call(generator, method) for generator in (GENERATOR, LEGACY) for method in ("normal", "exponential"))
    yield from (Call(PYTHON, method, (0, 1), None) for method in ("gauss", "normalvariate"))
    yield Call(PYTHON, "expovariate", (1,), None)


def whole_integers() -> Iterator[Call]:
    yield from (Call(PYTHON, "getrandbits", (bits,), None) for bits in (32, 64))


def bounded(low: int, n: int, count: int, distinct: bool) -> Iterator[Call]:
    """Routines for `count` of the n integers from `low`. If these are distinct, they may be a sample or a shuffle."""
    pool = range(low, low + n)
    yield Call(GENERATOR, "integers", (low, low + n))
    if low == 1 and n % 10 == 0:
        yield Call(GENERATOR, "integers", (1, n))  # often written for 1 to n, though it leaves n out
    yield Call(LEGACY, "randint", (low, low + n))
    yield Call(PYTHON, "randint", (low, low + n - 1), None)
    yield Call(PYTHON, "choices", (pool,), "k")
    if distinct and n <= _LONGEST_PERMUTATION:
        yield from (Call(generator, "permutation", (n,), None, plus=low) for generator in (GENERATOR, LEGACY))
    if distinct and count <= _LONGEST_SAMPLE:
        yield Call(GENERATOR, "choice", (n,), distinct=True, plus=low)
        yield Call(PYTHON, "sample", (pool,), "k", distinct=True)

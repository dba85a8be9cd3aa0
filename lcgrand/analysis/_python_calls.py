"""The calls to NumPy and to Python's random module that `identify` tries. None uses the global generators."""

import random
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

# The longest permutation and sample that are tried. Both must be drawn in full for every seed, which takes time in
# proportion to their length.
_LONGEST_PERMUTATION, _LONGEST_SAMPLE = 1000, 100

GENERATOR, LEGACY, PYTHON = "np.random.default_rng", "np.random.RandomState", "random.Random"
_MAKERS: dict[str, Any] = {GENERATOR: np.random.default_rng, LEGACY: np.random.RandomState, PYTHON: random.Random}

BATCH = 200  # the number of seeds that are tried on every routine before the search moves to the next seeds


@lru_cache(maxsize=BATCH)
def _default_state(seed: int) -> Mapping[str, Any]:
    """Return the state of default_rng(seed). It is cached, because seeding takes longer than the draws do."""
    return np.random.default_rng(seed).bit_generator.state


class Call(NamedTuple):
    """One way to call a method of default_rng, RandomState or random.Random."""

    generator: str
    method: str
    arguments: tuple[Any, ...] = ()
    size: str | None = "size"  # the name of its size argument; None if it has none
    distinct: bool = False  # whether it samples without replacement, so that its first values depend on its length
    plus: int = 0  # added to each value

    def _keywords(self, count: int | None) -> dict[str, Any]:
        keywords = {self.size: count} if self.size and count else {}
        return keywords | {"replace": False} if self.distinct and self.generator != PYTHON else keywords

    def start(self, count: int) -> Callable[[int], list[Any]]:
        """Return a function that takes a seed and gives the first `count` values."""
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
        """Return the method call as source text."""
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
    """Routines for `count` integers in [low, low + n). If `distinct`, samples and permutations are included."""
    pool = range(low, low + n)
    yield Call(GENERATOR, "integers", (low, low + n))
    if low == 1 and n % 10 == 0:
        yield Call(GENERATOR, "integers", (1, n))  # a common slip for 1 to n, which never gives n
    yield Call(LEGACY, "randint", (low, low + n))
    yield Call(PYTHON, "randint", (low, low + n - 1), None)
    yield Call(PYTHON, "choices", (pool,), "k")
    if distinct and n <= _LONGEST_PERMUTATION:
        yield from (Call(generator, "permutation", (n,), None, plus=low) for generator in (GENERATOR, LEGACY))
    if distinct and count <= _LONGEST_SAMPLE:
        yield Call(GENERATOR, "choice", (n,), distinct=True, plus=low)
        yield Call(PYTHON, "sample", (pool,), "k", distinct=True)

"""Helpers for the probes in a fast path's declaration."""

from collections.abc import Callable
from typing import Any

import numpy as np

Probe = Callable[[Callable[..., Any], int | None], Any]


def cycled(*parameters: Any, **keywords: Any) -> Probe:
    """A probe with no size argument, in which each list is repeated to make an array parameter of the wanted size."""

    def probe(method: Callable[..., Any], size: int | None) -> Any:
        return method(*(np.resize(x, size or 1) if isinstance(x, list) else x for x in parameters), **keywords)

    return probe


def in_place(make: Callable[[int], Any], **keywords: Any) -> Probe:
    """A probe that calls the method to reorder make(size) in place, and returns the result."""

    def probe(method: Callable[..., Any], size: int | None) -> Any:
        method(x := make(size or 2), **keywords)
        return np.asarray(x)

    return probe


def given(make: Callable[[int], Any], **keywords: Any) -> Probe:
    """A probe whose only positional argument is make(size)."""
    return lambda method, size: method(make(size or 2), **keywords)


def rows(n: int) -> Any:
    return np.arange(3 * n).reshape(n, 3)


def columns(n: int) -> Any:
    return np.arange(3 * n).reshape(3, n).T


def listed(n: int) -> list[int]:
    return list(range(n))


def twister_tuple(n: int) -> tuple[Any, ...]:
    """An arbitrary state for RandomState.set_state. MT19937 has 624 words, and a position from 0 to 624."""
    return "MT19937", np.arange(n, n + 624, dtype=np.uint32), n % 625, n % 2, n / 7


def twister_dict(n: int) -> dict[str, Any]:
    name, key, pos, has_gauss, gauss = twister_tuple(n + 1)
    return {"bit_generator": name, "state": {"key": key, "pos": pos}, "has_gauss": has_gauss, "gauss": gauss}


def dimensions(method: Callable[..., Any], size: int | None) -> Any:
    """A probe of the form rand(1, size)."""
    return method() if size is None else method(1, size)


def without_replacement(population: Callable[[int], int], weighted: bool = False, **keywords: Any) -> Probe:
    """A probe that chooses `size` of population(size) items without replacement."""

    def probe(method: Callable[..., Any], size: int | None) -> Any:
        k = population(size or 1)
        return method(k, size, replace=False, p=np.arange(k) / (k * (k - 1) // 2) if weighted else None, **keywords)

    return probe

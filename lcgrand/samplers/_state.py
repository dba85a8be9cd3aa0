"""A sampler's state as plain values: its bit generator's, its cached normals, and anything else that draws change."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from lcgrand._core import arguments
from lcgrand.engines._recurrences.base import entry, list_entry

if TYPE_CHECKING:
    from lcgrand.samplers._sampler import Sampler

VERSION = 1


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def _keepers(sampler: Sampler) -> list[Sampler]:
    return [each for each in sampler._with_parts() if each._kept()]


def dump(sampler: Sampler) -> dict[str, Any]:
    return {
        "sampler": type(sampler).__name__,
        "version": VERSION,
        "bit_generator": _plain(sampler.bit_generator.state),
        "cached_normals": [cached.value for cached in sampler._current_normals()],
        "kept": [each._kept() for each in _keepers(sampler)],
    }


def load(sampler: Sampler, state: Any) -> None:
    """Check everything before anything changes."""
    for key, own in (("sampler", type(sampler).__name__), ("version", VERSION)):
        if (given := entry(state, key, "state")) != own:
            raise ValueError(f"state must be for a sampler like this one: its {key!r} is {given!r}, not {own!r}")
    keepers, count = _keepers(sampler), len(sampler._current_normals())
    normals = [
        None if value is None else arguments.real("each of state['cached_normals']", value)
        for value in list_entry(state, "cached_normals", "state", count)
    ]
    loaders = [each._checked_kept(own) for each, own in zip(keepers, list_entry(state, "kept", "state", len(keepers)))]
    engine, before = sampler.bit_generator, sampler.bit_generator.state
    try:
        engine.state = entry(state, "bit_generator", "state")
    except (KeyError, IndexError, OverflowError) as error:  # NumPy's setters may stop half way
        engine.state = before
        raise ValueError(f"state['bit_generator'] is malformed: {error!r}") from None
    for cached, value in zip(sampler._current_normals(), normals):
        cached.value = value
    for loader in loaders:
        loader()

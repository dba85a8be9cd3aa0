"""Seed sequences for engines."""

import copy
import functools
import hashlib
import json
import os
import random
import threading
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.random import SeedSequence
from numpy.random.bit_generator import ISeedSequence, ISpawnableSeedSequence

from lcgrand._core import seed_words
from lcgrand.engines._recurrences import Recurrence, State

# SeedSequence.spawn counts its children only after it has made them, so two threads can get the same ones. An engine's
# lock would not do, as engines may share a sequence.
spawning = threading.RLock()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=spawning._at_fork_reinit)  # type: ignore[attr-defined]


def advice(refused: Any) -> str:
    """The end of the error for a refused `rng`. It points to `Supplied` if that looks like a source of uniforms."""
    if isinstance(refused, random.Random) or refused is random:
        return ". To draw from Python's generator, wrap its method: lcgrand.Supplied(generator.random)"
    items = refused.ravel() if isinstance(refused, np.ndarray) else refused if isinstance(refused, list | tuple) else ()
    is_function = callable(refused) and not isinstance(refused, type)
    if is_function or isinstance(refused, Iterator) or any(isinstance(item, float | np.floating) for item in items):
        return ". To draw from uniforms of your own, wrap them: lcgrand.Supplied(values)"
    return ""


class Recipe(NamedTuple):
    """Everything but the seed that is needed to make another engine with the same parameters."""

    family: type
    recurrence: Recurrence
    allow_degenerate: bool


class RecipeSequence(SeedSequence):
    """A SeedSequence that also carries an engine's parameters.

    NumPy, SciPy and Dask make children as type(engine)(child_sequence), which would otherwise have the default
    parameters. Children are spawned from `origin`, the plain sequence, so the two never give the same child.
    """

    def __init__(self, origin: SeedSequence, recipe: Recipe) -> None:
        super().__init__(origin.entropy, spawn_key=origin.spawn_key, pool_size=origin.pool_size)
        self.origin, self.recipe = origin, recipe

    @property
    def n_children_spawned(self) -> int:  # type: ignore[override]
        return self.origin.n_children_spawned

    def spawn(self, n_children: int) -> list["RecipeSequence"]:
        with spawning:
            children = self.origin.spawn(n_children)
        return [RecipeSequence(child, self.recipe) for child in children]

    def __copy__(self) -> "RecipeSequence":
        return RecipeSequence(copy.copy(self.origin), self.recipe)

    def __reduce__(self) -> tuple[Any, ...]:
        family, recurrence, allow_degenerate = self.recipe
        return _restore_sequence, (self.origin, family, recurrence.parameters(), allow_degenerate)


class Deferred:
    """Stands in for an engine's own SeedSequence, which is slow to make and to pickle, until someone asks for it.

    Until then nothing else can refer to the sequence, so it is pickled as plain data. Afterwards the engine pickles the
    sequence itself, so that whatever shared it still does in the copy.

    `source` is the sequence, or the arguments that make it, or a function that gives them.
    """

    recipe: Recipe | None = None
    seen: Any = None

    def __init__(self, source: SeedSequence | dict[str, Any] | Callable[[], dict[str, Any]]) -> None:
        self.source = source

    def arguments(self) -> dict[str, Any]:
        source = self.source
        if isinstance(source, SeedSequence):
            return dict(source.state)
        return source if isinstance(source, dict) else source()

    def origin(self) -> SeedSequence:
        """The sequence, for a caller that will not keep it."""
        if not isinstance(self.source, SeedSequence):
            self.source = vars(self).setdefault("made", SeedSequence(**self.arguments()))  # the first thread wins
        return self.source

    def sequence(self) -> Any:
        if self.seen is None:
            vars(self).setdefault("seen", labelled(self.origin(), self.recipe))
        return self.seen

    # These two serve callers that read the engine's field from C.
    def generate_state(self, n_words: int, dtype: Any = np.uint32) -> Any:
        return self.sequence().generate_state(n_words, dtype)

    def spawn(self, n_children: int) -> Any:
        return self.sequence().spawn(n_children)

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (self.arguments(),)


ISpawnableSeedSequence.register(Deferred)


def _restore_sequence(origin: Any, family: type, parameters: dict[str, Any], allow_degenerate: bool) -> RecipeSequence:
    """Pickles name this function."""
    origin = SeedSequence(**origin) if isinstance(origin, dict) else origin
    return RecipeSequence(origin, Recipe(family, Recurrence.from_parameters(parameters), allow_degenerate))


def plain(sequence: Any) -> Any:
    """The sequence without its recipe."""
    return sequence.origin if isinstance(sequence, RecipeSequence) else sequence


def labelled(sequence: Any, recipe: Recipe | None) -> Any:
    """The sequence with that recipe, if it can carry one, and with no other."""
    if type(sequence) is Deferred:
        sequence.recipe = recipe
        return sequence
    if isinstance(sequence, RecipeSequence):
        if sequence.recipe == recipe:
            return sequence
        sequence = sequence.origin
    return RecipeSequence(sequence, recipe) if recipe and isinstance(sequence, SeedSequence) else sequence


def expanded(seed: Any, n: int) -> tuple[Any, list[int]]:
    """The sequence for an engine with that seed, and its first n words. A bad seed gets NumPy's error."""
    if seed is None:
        seed = int.from_bytes(os.urandom(16), "big")
    if type(seed) is int and 0 <= seed < 2**128:
        return Deferred({"entropy": seed}), seed_words.of_entropy(seed, n)
    if type(seed) is SeedSequence or isinstance(seed, ISeedSequence):
        return seed, seed_words.of_sequence(plain(seed), n)
    sequence = SeedSequence(seed)
    return Deferred(sequence), seed_words.of_sequence(sequence, n)


def children(held: Any, n: int) -> list[Any] | None:
    """n children of the sequence that an engine holds, without its recipe, or None if it cannot spawn."""
    parent = held.origin() if type(held) is Deferred else plain(held)
    if type(parent) is not SeedSequence and not isinstance(parent, ISpawnableSeedSequence):
        return None
    with spawning:
        return parent.spawn(n)


def saved(sequence: Any) -> Any:
    """The form in which an engine's sequence is pickled. `reopened` is the inverse."""
    return sequence.seen if type(sequence) is Deferred and sequence.seen is not None else sequence


def reopened(record: Any) -> Any:
    if type(record) is Deferred:  # as copy.copy passes it on; the two engines are to share the sequence
        return record.sequence()
    return Deferred(record) if isinstance(record, dict) else record


def from_state(recurrence: Recurrence, state: State) -> Deferred:
    """A sequence for an engine that was given a state and no seed, so that its children are reproducible."""
    return Deferred(functools.partial(_digest, recurrence, state))


def _digest(recurrence: Recurrence, state: State) -> dict[str, Any]:
    text = json.dumps([recurrence.parameters(), state], sort_keys=True, default=np.ndarray.tolist)
    return {"entropy": int.from_bytes(hashlib.sha256(text.encode()).digest()[:16], "big")}

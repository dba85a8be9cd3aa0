"""The base of every engine: state, pickling, spawning and jumping."""

from __future__ import annotations

import contextlib
import inspect
import threading
from typing import Any, ClassVar, Literal, SupportsIndex, TypeVar, overload

import numpy as np
from numpy.random import BitGenerator, SeedSequence
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import NDArray

from lcgrand._core import arguments, seed_words
from lcgrand._core.annotations import Seed, Shape, Size
from lcgrand._core.bridge import Bridge, replace_seed_seq
from lcgrand._core.plan import RAW
from lcgrand._core.source import Source
from lcgrand._core.stepper import Stepper
from lcgrand.engines import _seeds, _steppers, _subclasses
from lcgrand.engines._recurrences import Recurrence, State
from lcgrand.engines._recurrences.base import entry, integer_entry

E = TypeVar("E", bound="Engine")

FORMAT_VERSION = 1

_LOCK_NESTS = isinstance(np.random.SFC64(0).lock, type(threading.RLock()))
_NO_LOCK = contextlib.nullcontext()
_held_sequence = vars(BitGenerator)["seed_seq"].__get__  # which may be a Deferred


class Engine(Bridge):
    """The base class of lcgrand's BitGenerators. Use it for isinstance checks, and construct one of its subclasses.

    Parameters
    ----------
    seed : int, sequence of ints or SeedSequence, optional
        Goes through ``SeedSequence``, as in NumPy. The default is fresh entropy from the operating system.

    Raises
    ------
    TypeError
        If `Engine` itself is called, or the seed has the wrong type.
    ValueError
        If the seed is negative.
    """

    _default_recurrence: ClassVar[Recurrence]
    _splits_words: ClassVar[bool] = False  # whether next_uint32 keeps half a word in the state
    _steps_per_double: ClassVar[int] = 1
    _own_attributes: ClassVar[tuple[str, ...]] = ("_recurrence",)  # ours, so not copied with a user's attributes

    _recurrence: Recurrence

    def __init__(self, seed: Seed = None) -> None:
        if type(self) is Engine:
            raise TypeError("Engine is a base class; make an LCG, MWC256 or another of its subclasses")
        self._begin(seed)

    def _begin(
        self,
        seed: Any,
        recurrence: Recurrence | None = None,
        state: State | None = None,
        allow_degenerate: bool = False,
        skip: int = 0,
    ) -> None:
        """Start `skip` steps on from a state, or else from the seed. A spawned seed may carry the parameters."""
        if allow_degenerate is not False:
            allow_degenerate = arguments.flag("allow_degenerate", allow_degenerate)
        if recurrence is None and isinstance(seed, _seeds.RecipeSequence) and seed.recipe.family is type(self):
            recurrence, allow_degenerate = seed.recipe.recurrence, allow_degenerate or seed.recipe.allow_degenerate
        recurrence = recurrence or self._default_recurrence
        sequence = None
        if state is None:
            sequence, words = self._expand(seed, recurrence.seed_words)
            state = recurrence.seeded(iter(words))
        if skip or sequence is None:
            state = recurrence.advanced(state, skip) if skip else state
            sequence = _seeds.from_state(recurrence, state)
        if not allow_degenerate:
            self._refuse_defect(recurrence, state)
        self._assemble(recurrence, allow_degenerate, sequence, state)

    @staticmethod
    def _expand(seed: Any, n: int) -> tuple[Any, list[int]]:
        try:
            return _seeds.expanded(seed, n)
        except (TypeError, ValueError) as error:
            if isinstance(seed, ISeedSequence):
                raise
            wanted = "None, a SeedSequence, or one or more non-negative integers"
            raise type(error)(f"seed must be {wanted}, not {seed!r}") from None

    def _assemble(self, recurrence: Recurrence, allow_degenerate: bool, sequence: Any, state: State) -> None:
        stepper = recurrence.running(state)
        if recurrence.mixes_words:
            _steppers.mix_words(stepper)
        self._shape_output(recurrence, stepper)
        stepper = _steppers.looking_ahead(stepper, recurrence.stepper)
        self._connect(stepper, _seeds.labelled(sequence, self._recipe(recurrence, allow_degenerate)), allow_degenerate)
        self._recurrence = recurrence

    def _restart(self, state: State) -> None:
        """Reset this engine to what `_begin` would make from that state."""
        if not self._allow_degenerate:
            self._refuse_defect(self._recurrence, state)
        with self.lock:
            self._stepper.load(state)
            self._keep_leftovers(None)
            self._restarts += 1
            self._adopt(_seeds.from_state(self._recurrence, state))

    def _recipe(self, recurrence: Recurrence, allow_degenerate: bool) -> _seeds.Recipe | None:
        """What a seed must carry for type(self)(seed) to have these parameters."""
        default = self._default_recurrence
        if not allow_degenerate and (recurrence is default or recurrence == default):
            return None
        return _seeds.Recipe(type(self), recurrence, allow_degenerate)

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        """Override this to give the stepper other outputs than x and x/m."""

    def _refuse_defect(self, recurrence: Recurrence, state: State) -> None:
        if defect := recurrence.defect(state):
            offered = "allow_degenerate" in inspect.signature(type(self).__init__).parameters
            remedy = " To study it, construct the engine with allow_degenerate=True." * offered
            raise ValueError(f"degenerate stream: {defect}. It could trap a rejection loop for ever.{remedy}")

    def _guard(self) -> contextlib.AbstractContextManager[Any]:
        """The lock, if it is reentrant. Before NumPy 2.4 it is not, and a caller of .state may hold it already."""
        return self.lock if _LOCK_NESTS else _NO_LOCK

    def _header(self) -> dict[str, Any]:
        """The entries of a state dict that identify the class, the format and the parameters."""
        return {
            "bit_generator": type(self).__name__,
            "version": FORMAT_VERSION,
            "parameters": self._recurrence.parameters(),
        }

    def _leftovers(self) -> dict[str, Any]:
        """The entries of a state dict for output that has been made but not yet used."""
        return dict(zip(("has_uint32", "uinteger"), self._stepper.half)) if self._splits_words else {}

    def _keep_leftovers(self, value: dict[str, Any] | None) -> None:
        """Check and load the entries that `_leftovers` saves, or clear them if `value` is None."""
        if self._splits_words:
            self._stepper.half = (
                (0, 0)
                if value is None
                else (
                    arguments.flag("state['has_uint32']", entry(value, "has_uint32", "state")),
                    integer_entry(value, "uinteger", "state", 0, 2**32 - 1),
                )
            )

    @property  # type: ignore[override]
    def state(self) -> dict[str, Any]:
        """The whole state, as a new dict of plain values.

        Assigning a state that is malformed, degenerate, or for another class or other parameters raises ValueError or
        TypeError, and changes nothing. Assigning a valid one drops the cached normal of every sampler on this engine.
        """
        with self._guard():
            return self._header() | {"state": self._stepper.dump()} | self._leftovers()

    @state.setter
    def state(self, value: dict[str, Any]) -> None:
        self._load(value)

    def _load(self, value: dict[str, Any]) -> None:
        for key, own in self._header().items():
            given = entry(value, key, "state")
            if not _same(given, own):
                raise ValueError(
                    f"state must be for a {type(self).__name__} like this one, and it is for another generator: its "
                    f"{key!r} is {given!r}, and here it is {own!r}"
                )
        state = self._recurrence.checked(entry(value, "state", "state"), "state['state']")
        with self._guard():
            if not self._allow_degenerate and state != self._stepper.dump():
                self._refuse_defect(self._recurrence, state)
            restarts = self._is_restart(value)
            self._keep_leftovers(value)
            self._stepper.load(state)
            self._restarts += restarts

    def _is_restart(self, value: Any) -> bool:
        """Whether assigning this state is to drop the samplers' cached normals.

        A RandomState that is unpickled assigns its engine's state again, and must not undo a sampler pickled with it.
        """
        return type(value) is not dict or "has_gauss" not in value or not _same(value.get("state"), self.state["state"])

    @property
    def seed_seq(self) -> Any:
        """The seed sequence from which `spawn` seeds its children."""
        held = _held_sequence(self)
        return held.sequence() if type(held) is _seeds.Deferred else held

    _seed_seq = seed_seq  # SciPy and Dask read this

    def __repr__(self) -> str:
        if self._stepper is None:  # NumPy's errors show the object that they refuse
            return f"<{type(self).__name__}: not initialised>"
        name, recurrence = type(self).__name__, str(self._recurrence)
        return recurrence if recurrence.startswith(f"{name}(") else f"<{name}: {recurrence}>"

    def _reduced(self, attributes: dict[str, Any]) -> tuple[Any, tuple[Any], dict[str, Any]]:
        state = self.state
        record = (type(self), self._allow_degenerate, _seeds.saved(_held_sequence(self)), state, attributes)
        return _restore, (record,), state

    def __reduce__(self) -> tuple[Any, ...]:
        # NumPy 1.26 takes this triple apart to pickle a Generator, and passes the constructor exactly one argument.
        return self._reduced(self._attributes())

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        if type(self).__reduce__ is not Engine.__reduce__ or type(self).__setstate__ is not Engine.__setstate__:
            return self.__reduce__()
        # Attributes go last, since they may refer back to the engine.
        (restore, record, state), attributes = self._reduced({}), self._attributes()
        return restore, record, [state, attributes] if attributes else state

    def __getstate__(self) -> Any:
        state: Any = super().__getstate__()
        return (state[0], self.seed_seq) if isinstance(state, tuple) else state

    def __setstate__(self, state: Any) -> None:
        if isinstance(state, list):
            _subclasses.give(self, state[1])
            self.state = state[0]
        elif isinstance(state, tuple):  # as NumPy 2's __getstate__ gives it
            self.state, sequence = state
            self._adopt(_seeds.reopened(sequence))
        else:
            self.state = state

    def _adopt(self, sequence: Any) -> None:
        replace_seed_seq(self, _seeds.labelled(sequence, self._recipe(self._recurrence, self._allow_degenerate)))

    def _attributes(self) -> dict[str, Any]:
        """The attributes that a user or a subclass has added. Copies and children inherit them."""
        return _subclasses.attributes(self, self._own_attributes)

    def _sibling(self: E, sequence: Any, state: State) -> E:
        sibling = _blank(type(self), self._attributes())
        sibling._assemble(self._recurrence, self._allow_degenerate, sequence, state)
        return sibling

    def _constructed(self: E, **seed: Any) -> E | None:
        """A new engine from a subclass's own __init__, as NumPy makes one, with any attributes that it did not set.

        None if that __init__ needs other arguments, or chooses other parameters.
        """
        try:
            engine = type(self)(**seed)
        except (TypeError, ValueError):
            return None
        if (engine._recurrence, engine._allow_degenerate) != (self._recurrence, self._allow_degenerate):
            return None
        _subclasses.give(engine, self._attributes() | engine._attributes())
        return engine

    def _child(self: E, sequence: Any, attributes: dict[str, Any]) -> E:
        recurrence = self._recurrence
        state = recurrence.seeded(iter(seed_words.of_sequence(sequence, recurrence.seed_words)))
        if not self._allow_degenerate:
            self._refuse_defect(recurrence, state)
        child = _blank(type(self), attributes)
        held = _seeds.Deferred(sequence) if type(sequence) is SeedSequence else sequence
        child._assemble(recurrence, self._allow_degenerate, held, state)
        return child

    def _snapshot(self) -> State:
        with self.lock:
            return self._stepper.dump()

    def spawn(self: E, n_children: int) -> list[E]:
        """Independently seeded engines with the same parameters.

        Parameters
        ----------
        n_children : int
            How many to make.

        Returns
        -------
        list of Engine
            New engines of this class. Each call gives different ones, and none changes this engine's stream.

        Raises
        ------
        TypeError
            If `n_children` is not an integer, or the engine's seed sequence cannot spawn.
        ValueError
            If `n_children` is negative.
        """
        if type(n_children) is not int or n_children >= 2**31:
            n_children = arguments.integer("n_children", n_children, high=2**31 - 1)
        if n_children < 0:
            raise ValueError("n_children must be non-negative")  # NumPy's tests look for these words
        sequences, attributes = _seeds.children(_held_sequence(self), n_children), self._attributes()
        if sequences is None:
            return super().spawn(n_children)  # which raises NumPy's error
        if not _subclasses.has_own_init(self):
            return [self._child(sequence, attributes) for sequence in sequences]
        recipe = self._recipe(self._recurrence, self._allow_degenerate)
        made = [self._constructed(seed=_seeds.labelled(sequence, recipe)) for sequence in sequences]
        return [self._child(seed, attributes) if child is None else child for child, seed in zip(made, sequences)]

    def advance(self: E, delta: int) -> E:
        """Move `delta` steps along the stream in O(log delta) time.

        As in NumPy, the unused half of a word that gave a 32-bit value is dropped.

        Parameters
        ----------
        delta : int
            The number of steps. A negative number goes back, if a step can be undone.

        Returns
        -------
        Engine
            This engine.

        Raises
        ------
        TypeError
            If `delta` is not an integer.
        ValueError
            If `delta` is negative, and an LCG's multiplier has no inverse modulo m.
        NotImplementedError
            If the engine is shuffled or is a Mersenne twister, or has such a part.
        """
        delta = arguments.integer("delta", delta)
        with self.lock:
            self._stepper.load(self._recurrence.advanced(self._stepper.dump(), delta))
            self._keep_leftovers(None)
        return self

    def jumped(self: E, jumps: int = 1) -> E:
        """A copy of this engine that is far ahead on the same stream.

        For an LCG, one jump is about 0.618 m steps. The manual's page on parallel work gives the other lengths.

        Parameters
        ----------
        jumps : int
            The number of jumps. A negative number goes back, if a step can be undone.

        Returns
        -------
        Engine
            A new engine. Unlike NumPy's, it spawns the same children on every run.

        Raises
        ------
        TypeError
            If `jumps` is not an integer.
        ValueError
            If `jumps` is negative, and an LCG's multiplier has no inverse modulo m.
        NotImplementedError
            If the engine is shuffled or is a Mersenne twister, or has such a part.
        """
        steps = arguments.integer("jumps", jumps) * self._recurrence.jump_distance
        state = self._recurrence.advanced(self._snapshot(), steps)
        sequence = _seeds.from_state(self._recurrence, state)
        twin = self._constructed_twin() if _subclasses.has_own_init(self) else None
        if twin is None:
            return self._sibling(sequence, state)
        twin._stepper.load(state)
        twin._keep_leftovers(None)
        twin._adopt(sequence)
        return twin

    def _constructed_twin(self: E) -> E | None:
        """The same state in a new engine from a subclass's own __init__."""
        seed = _seeds.from_state(self._recurrence, self._snapshot())
        seed.recipe = self._recipe(self._recurrence, self._allow_degenerate)
        twin = self._constructed(seed=seed.sequence())
        twin = self._constructed() if twin is None else twin
        if twin is not None:
            twin.state = self.state  # a subclass may keep more in it
        return twin

    @overload  # type: ignore[override]
    def random_raw(self, size: None = None, output: Literal[True] = True) -> int: ...
    @overload
    def random_raw(self, size: Shape, output: Literal[True] = True) -> NDArray[np.uint64]: ...
    @overload
    def random_raw(self, size: Size = None, output: bool = True) -> int | NDArray[np.uint64] | None: ...
    def random_raw(self, size: Size = None, output: bool = True) -> int | NDArray[np.uint64] | None:
        """The generator's own integer outputs, such as an LCG's x. For a modulus above 2**64, their top 64 bits.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The shape of the result. The default is one value.
        output : bool
            If False, the engine is stepped and nothing is returned.

        Returns
        -------
        int, ndarray of uint64, or None
            One value if `size` is None, and otherwise an array.

        Raises
        ------
        TypeError
            If `size` is not an integer or a sequence of integers.
        ValueError
            If `size` is negative.
        """
        if self._stepper is None:
            raise TypeError(f"this {type(self).__name__} has not been initialised: its base's __init__ must be called")
        if size is None or not output:
            return super().random_raw(size, output)  # type: ignore[call-overload]
        out = np.empty(arguments.shape(size), np.uint64)
        RAW.fill(Source(self), out, interruptible=False)
        return out


def _blank(family: type[E], attributes: dict[str, Any]) -> E:
    engine = family.__new__(family)
    if attributes:
        _subclasses.give(engine, attributes)
    return engine


def _same(given: Any, own: Any) -> bool:
    try:
        return bool(given == own)
    except ValueError:  # an array, whose comparison has no one truth value
        return False


def _restore(record: tuple[type[Engine], bool, Any, dict[str, Any], dict[str, Any]]) -> Engine:
    """Pickles name this function."""
    family, allow_degenerate, sequence, state, attributes = record
    if state.get("version", FORMAT_VERSION) > FORMAT_VERSION:
        raise ValueError(f"this pickle has format version {state['version']}; it needs a newer lcgrand")
    recurrence = (
        Recurrence.from_parameters(state["parameters"]) if "parameters" in state else family._default_recurrence
    )
    engine = _blank(family, attributes)
    engine._assemble(
        recurrence, allow_degenerate, _seeds.reopened(sequence), recurrence.checked(state["state"], "state")
    )
    engine._keep_leftovers(state)
    return engine

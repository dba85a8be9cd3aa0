"""The base class of all samplers, which check their arguments and prepare once, and then draw."""

from __future__ import annotations

import math
import reprlib
import sys
import warnings
from collections.abc import Callable
from contextlib import nullcontext, suppress
from functools import cached_property
from importlib import import_module
from typing import Any, ClassVar, TypeVar, overload

import numpy as np
from numpy.random import BitGenerator, Generator, RandomState
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Item, One, Rng, Shape, Size, Subscriptable
from lcgrand._core.plan import CachedNormal, Plan
from lcgrand._core.source import Source
from lcgrand.engines import MWC256, Engine, _seeds
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers import _state
from lcgrand.samplers._calls import Caller, compiled
from lcgrand.samplers._distribution import Distribution
from lcgrand.samplers._distribution import Floats as Floats
from lcgrand.samplers._form import Form
from lcgrand.samplers._parameters import is_ours, read_only, shape_of
from lcgrand.samplers._quiet import quietly

Function = Callable[[Floats], Floats]
S = TypeVar("S", bound="Sampler")
Out = TypeVar("Out", bound=NDArray[Any])

FORMAT_VERSION = 1  # of a sampler's pickle
BATCH = 2**16  # the number of values that Python code handles at a time, which bounds the extra memory

_LEAST_TAIL = 1e-9  # the smallest tail mass to ask of numerical quantiles, whose error in u is up to 1e-10
_PYTHON_NUMBERS = (np.dtype(np.float64), np.dtype(np.int64))  # dtypes whose single draws become a Python float or int
_MOST_LISTED = 4096  # the most labels that are made into scalars in advance, for single draws
_BRIEF = reprlib.Repr()  # abbreviates long arguments in a sampler's repr
_BRIEF.maxother = 80


def _bit_generator(rng: Any, name: str = "rng") -> BitGenerator:
    if isinstance(rng, BitGenerator):
        return rng
    if isinstance(rng, Generator | RandomState):
        return rng._bit_generator  # type: ignore[union-attr]
    try:
        return MWC256(rng)
    except (TypeError, ValueError) as error:
        raise type(error)(
            f"{name} must be None, a non-negative seed, a BitGenerator, a Generator or a RandomState, not {rng!r}"
            + _seeds.advice(rng)
        ) from None


def unless_default(name: str, value: Any, default: Any) -> dict[str, Any]:
    """Return ``{name: value}``, or an empty dict if the value is the default.

    Copies and pickles pass every stored parameter to the constructor, and a user's subclass may not accept this one.
    """
    return {} if value == default else {name: value}


def warn_of_unused_rng(rng: Rng, **parts: Any) -> None:
    """Warn if a part, or one in a list, was given an `rng` and the sampler that is being made of it was not."""
    for name, given in parts.items() if rng is None else ():
        if any(isinstance(part, Sampler) and part._has_rng for part in (given if type(given) is list else [given])):
            level = 1
            while sys._getframe(level).f_globals.get("__name__", "").startswith("lcgrand."):
                level += 1
            warnings.warn(
                f"the rng of {name} is not used, since only its distribution is. This sampler has no rng, so its draws "
                "will differ on every run. Give rng to this sampler instead",
                stacklevel=level + 1,
            )


def in_batches(function: Function, x: Floats) -> Floats:
    """Replace each item of a contiguous array by the function's value there, a batch at a time."""
    items = x.reshape(-1)
    for start in range(0, len(items), BATCH):
        items[start : start + BATCH] = function(items[start : start + BATCH])
    return x


def probe_source() -> Source:
    """A fixed-seed source for trial draws during set-up, which must not advance the user's stream."""
    return Source(MWC256(0))


class Sampler(Distribution, Subscriptable[One, Item]):
    """The base class of all samplers. Use it for isinstance checks, and construct one of its subclasses.

    A sampler checks its arguments and builds its tables once, in its constructor. ``sample(n)`` followed by
    ``sample(m)`` gives the same values as ``sample(n + m)``. Each argument can be read back as an attribute of the same
    name, which cannot be assigned.

    The numeric parameters of the named distributions may be arrays. Then, as in NumPy, ``sample()`` has their broadcast
    shape, and `size` is the whole shape of the result, to which they must broadcast.

    Parameters
    ----------
    rng : seed, BitGenerator, Generator or RandomState
        The source of random numbers, an optional keyword of every subclass. A BitGenerator, Generator or RandomState
        shares its stream and lock with the sampler. A seed (a non-negative integer, a sequence of them or a
        SeedSequence) makes a new `MWC256`, and so does None, with a seed from the operating system.
    **parameters : object
        The subclass's checked arguments. Copies and pickles rebuild the sampler by passing them to its constructor.

    Raises
    ------
    TypeError
        If `rng` is none of those types.
    ValueError
        If `rng` is a negative seed.

    Examples
    --------
    >>> from lcgrand.samplers import Normal, Sampler
    >>> isinstance(Normal(), Sampler)
    True
    """

    # A draw has two stages. `_plan` makes raw draws, or `_fill_without_plan` does if there is no plan. `_finish`, if it
    # is set, then converts them to the final values, for example from indices to outcomes.
    _plan: Plan | None = None
    _finish: Callable[[NDArray[Any]], NDArray[Any]] | None = None
    _dtype: np.dtype[Any] = np.dtype(np.float64)
    _shape: tuple[int, ...] = ()  # of one draw
    _raw_dtype = _dtype
    _raw_shape: tuple[int, ...] = ()
    # True if drawing changes nothing that set-up made, so that twins (see `_twin`) can share all of it.
    _stateless = False
    _form: Form | None = None  # the method with its parameters left open, which serves arrays and single calls
    _grid: tuple[int, ...] = ()  # the parameters' broadcast shape, with which `_shape` begins
    _axes: ClassVar[dict[str, int]] = {}  # for a parameter that is itself a vector or a matrix, its own axes
    _labels: NDArray[Any] | None = None  # the values, if `_finish` only looks them up
    _has_rng = False
    _caller: Caller | None = None  # made at the first draw
    _parameters: dict[str, Any]

    (rng,) = read_only(1)

    def __init__(self, rng: Rng, **parameters: Any) -> None:
        if type(self) is Sampler:
            raise TypeError("Sampler is a base class; make one of its subclasses")
        self._parameters, self._caller = parameters, None
        if rng is not None:
            self._source, self._has_rng = Source(_bit_generator(rng)), True

    @cached_property
    def _source(self) -> Source:
        # Made on first use, because a sampler that serves as a proposal or a component never needs its own source.
        return Source(MWC256())

    @property
    def bit_generator(self) -> BitGenerator:
        """The bit generator that this sampler draws from."""
        return self._source.bit_generator

    @property
    def state(self) -> dict[str, Any]:
        """All that later draws depend on, as a new dict of plain values that can be saved as JSON.

        It holds the bit generator's state, any cached normal, and what the sampler has been told or has learnt, such as
        a tree's weights. It does not hold the other parameters, so assign it to a sampler that was made with the same
        ones. Assigning a malformed state raises ValueError or TypeError, and changes nothing.
        """
        return vars(self)["state"] if "state" in vars(self) else _state.dump(self)

    @state.setter
    def state(self, value: dict[str, Any]) -> None:
        if is_ours(type(self)) or (isinstance(value, dict) and {"sampler", "cached_normals"} <= value.keys()):
            _state.load(self, value)
        else:
            vars(self)["state"] = value  # a subclass's own attribute

    @property
    def _numba_type_(self) -> Any:
        """Numba asks for this if a sampler reaches it before it has loaded its extensions, as in a `typed.List`."""
        if "numba" in sys.modules:
            with suppress(TypeError):  # Numba then asks the extension, which gives the reason
                return import_module("lcgrand._numba").type_of(self)
        raise AttributeError("_numba_type_")

    def _kept(self) -> dict[str, Any]:
        """The plain values of anything but cached normals that changes after set-up."""
        return {}

    def _checked_kept(self, state: Any) -> Callable[[], None]:
        """Check what `_kept` gave, and return a function that loads it."""
        raise NotImplementedError

    def _use_form(self, form: Form) -> None:
        """Draw by this form, with the sampler's own parameters."""
        self._form, operands = form, self._operands(form)
        self._grid = shape_of(operands)
        self._use(form.plan(tuple(operands.values())), self._grid)

    def _operands(self, form: Form) -> dict[str, Any]:
        return {parameter.name: self._parameters[parameter.name] for parameter in form.parameters}

    def _form_values(self) -> tuple[Any, ...]:
        return tuple(self._operands(self._form).values()) if self._form else ()

    def _use(self, plan: Plan, shape: tuple[int, ...] = ()) -> None:
        """Draw with this plan. `shape` is the shape of one draw."""
        self._plan = plan
        self._dtype = self._raw_dtype = plan.dtype
        self._shape = self._raw_shape = shape

    def _look_up_in(self, values: NDArray[Any]) -> None:
        """Treat the plan's outputs as indices into the first axis of `values`, and draw those values."""
        if self._plan and values.dtype in _PYTHON_NUMBERS and values.ndim == 1 and not self._raw_shape:
            self._use(self._plan.then(kernels.look_up(np.ascontiguousarray(values)), values.dtype))
            return
        self._labels, self._finish = values, lambda indices: values.take(indices, axis=0)
        self._dtype, self._shape = values.dtype, self._raw_shape + values.shape[1:]

    def _number_plan(self) -> Plan | None:
        """A plan that gives the single numbers with no help from Python, as float64s or int64s, if there is one."""
        if self._plan is None or not self._draws_numbers:
            return None
        if self._labels is None or self._dtype.itemsize > 8:
            return self._plan if self._finish is None else None
        wide: NDArray[Any] = self._labels.astype(np.float64 if self._dtype.kind == "f" else np.int64)
        return self._plan.then(kernels.look_up(wide), wide.dtype)

    def _single(self) -> Callable[[Source], Any] | None:
        """A quick function that draws one value from a source, for a sampler whose `_plan` does not."""
        plan = self._number_plan()
        return plan.one if plan is not None and plan.dtype == self._dtype else None

    def _new_caller(self) -> Caller:
        plan, labels = self._plan, self._labels
        if self._shape or (self._finish is not None and (labels is None or labels.dtype.kind == "V")):
            plan = labels = None
        listed: Any = list(labels) if labels is not None and len(labels) <= _MOST_LISTED else labels
        one = None if plan or self._shape else self._single()
        return Caller(self._source, plan, one, listed, self._form, self._form_values())

    def _overridden(self: S, overrides: dict[str, Any]) -> S:
        """A sampler on the same stream, with those parameters changed. Its constructor checks them."""
        family = next(base for base in type(self).__mro__ if is_ours(base))
        if "rng" in overrides:
            raise TypeError("rng cannot be given to sample; call rvs(size, random_state=...)")
        try:
            other: S = family(**self._merged(overrides), rng=self.bit_generator)
        except TypeError as error:
            raise TypeError(str(error).replace(".__init__()", ".sample()")) from None
        if self._form and other._form and overrides.keys() <= self._operands(self._form).keys():
            other._use_form(self._form)  # as a compiled call would: with no table, and with this cached normal
        return other

    def _merged(self, overrides: dict[str, Any]) -> dict[str, Any]:
        """The constructor's arguments for one call."""
        return self._parameters | overrides

    @overload
    def sample(self, size: None = None, out: None = None) -> One: ...
    @overload
    def sample(self, size: None = None, out: None = None, **parameters: Any) -> Any: ...
    @overload
    def sample(self, size: Shape, out: None = None, **parameters: Any) -> NDArray[Item]: ...
    @overload
    def sample(self, size: Size, out: Out, **parameters: Any) -> Out: ...
    @overload
    def sample(self, *, out: Out, **parameters: Any) -> Out: ...
    @compiled
    def sample(self, size: Size = None, out: NDArray[Any] | None = None, **parameters: Any) -> One | NDArray[Any]:
        """Draw one value, or an array of them.

        Parameters
        ----------
        size : int or tuple of ints, optional
            The number of draws, or the shape of an array of draws. If one draw is itself an array, its axes come last.
            If the parameters are arrays, they must broadcast to this shape.
        out : ndarray, optional
            A writeable, C-contiguous array of the sampler's dtype to fill and return. If that dtype is float64, `out`
            may be float32. It then gets the same draws, rounded but kept within the distribution's range.
        **parameters : number or array, optional
            Arguments of the constructor, which take the place of the sampler's own for this call. The result is what a
            new sampler with them would draw from this stream, except where a class says that it draws in another way.

        Returns
        -------
        number or ndarray
            One draw if neither `size` nor `out` is given, and otherwise an array of them.

        Raises
        ------
        TypeError
            If `size` is not an integer or a tuple of them, `out` is not an array of a suitable dtype, or a parameter is
            unknown or has the wrong type.
        ValueError
            If `size` is negative, `out` has the wrong shape or layout or is read-only, or a parameter is out of range.
            Every argument is checked before anything is drawn.

        Examples
        --------
        >>> from lcgrand.samplers import Normal
        >>> Normal(rng=1).sample((3, 4)).shape
        (3, 4)
        >>> Normal(rng=1).sample(loc=[0, 100]).round()
        array([  1., 100.])
        """
        if parameters:
            return self._overridden(parameters).sample(size, out)  # type: ignore[arg-type]
        if self._grid and (size is not None or out is not None):
            own_axes = len(self._shape) - len(self._grid)
            whole = getattr(out, "shape", ())[: -own_axes or None] if size is None else arguments.shape(size)
            if whole[-len(self._grid) :] != self._grid:
                stretched: Any = self._stretched(whole, "out" if size is None else "size")
                return stretched.sample(size, out)
            size = whole[: -len(self._grid)]
        if size is None and out is None and not self._shape:
            one = np.empty(1, self._dtype)
            self._fill(self._source, one)
            return one.item() if self._dtype in _PYTHON_NUMBERS else one[0]
        result = self._output(None if size is None else arguments.shape(size) + self._shape, out)
        if result.size:
            fill = self._fill if result.dtype == self._dtype else self._fill_float32
            fill(self._source, np.asarray(result).reshape(-1, *self._shape))
        return result

    def _stretched(self: S, whole: tuple[int, ...], name: str) -> S:
        """A sampler on the same stream whose arrays of parameters are broadcast to the last axes of `whole`."""
        last, arrays = whole[-len(self._grid) :], {}
        if len(last) < len(self._grid) or any(own not in (1, wanted) for own, wanted in zip(self._grid, last)):
            raise ValueError(f"the parameters' shape {self._grid} does not broadcast to {name}, {whole}")
        for key, value in self._parameters.items():
            if isinstance(value, np.ndarray) and value.ndim > (axes := self._axes.get(key, 0)):
                arrays[key] = np.broadcast_to(value, last + value.shape[value.ndim - axes :])
        return self._overridden(arrays)

    @overload
    def rvs(self, size: None = None, random_state: Rng = None) -> One: ...
    @overload
    def rvs(self, size: Shape, random_state: Rng = None) -> NDArray[Item]: ...
    def rvs(self, size: Size = None, random_state: Rng = None) -> One | NDArray[Item]:
        """Draw with the interface of a frozen SciPy distribution, for libraries that expect one.

        Parameters
        ----------
        size : int or tuple of ints, optional
            As for `sample`.
        random_state : seed, BitGenerator, Generator or RandomState, optional
            The source of random numbers for this call only, with the same meaning as the constructor's `rng`. The
            sampler's own stream then does not advance. By default the sampler's own stream is used.

        Returns
        -------
        number or ndarray
            As for `sample`.

        Raises
        ------
        TypeError
            If `size` or `random_state` has the wrong type.
        ValueError
            If `size` or a seed is negative.

        Examples
        --------
        >>> from lcgrand.samplers import Poisson
        >>> Poisson(3).rvs(4, random_state=1).tolist() == Poisson(3, rng=1).sample(4).tolist()
        True
        """
        if random_state is None:
            return self.sample(size)
        rng: Any = random_state
        # As in SciPy, the module numpy.random stands for its global RandomState.
        rng = np.random.mtrand._rand if rng is np.random else rng
        return self._on(_bit_generator(rng, "random_state")).sample(size)

    def spawn(self: S, n_children: int) -> list[S]:
        """Make samplers of the same distribution on independent streams, for parallel work.

        They share this sampler's tables, so set-up is not repeated. Each may be used in a thread of its own. One that
        is pickled for another process repeats the set-up there.

        Parameters
        ----------
        n_children : int
            How many to make.

        Returns
        -------
        list of samplers
            One for each of ``bit_generator.spawn(n_children)``. This sampler's stream does not advance.

        Raises
        ------
        TypeError
            If `n_children` is not an integer, or the bit generator cannot spawn (a seeded RandomState's cannot).
        ValueError
            If `n_children` is negative.

        Examples
        --------
        >>> from lcgrand.samplers import Normal
        >>> first, second = Normal(rng=1).spawn(2)
        >>> first.sample() != second.sample()
        True
        """
        n_children, parent = arguments.integer("n_children", n_children, 0, 2**31 - 1), self.bit_generator
        with nullcontext() if isinstance(parent, Engine) else _seeds.spawning:  # an engine takes that lock itself
            children = parent.spawn(n_children)
        return [self._on(child) for child in children]

    @overload
    def ppf(self, u: float) -> float: ...  # type: ignore[overload-overlap]
    @overload
    def ppf(self, u: ArrayLike) -> Floats: ...
    @quietly
    def ppf(self, u: ArrayLike) -> float | Floats:
        """Evaluate the quantile function: the least value x with P(X <= x) >= u. Nothing is drawn.

        A `Density` or a `Rejection` builds its quantile function on first use, with an error in u under 1e-10. SciPy is
        needed for `Gamma` and the distributions drawn from it, the named count distributions, `TruncatedNormal`, the
        order statistics, and a `Mixture` of named distributions.

        Parameters
        ----------
        u : float or array of floats
            Probabilities. 0 and 1 give the ends of the distribution's range, which may be infinite.

        Returns
        -------
        float or ndarray
            Floats in the shape of `u`, even for a sampler of integers.

        Raises
        ------
        TypeError
            If `u` is not numeric, if a draw is not a single number, or if the sampler is or contains one from
            `Mixture.compound`, whose quantiles are not known.
        ValueError
            If `u` is not within [0, 1], or a quantile cannot be computed.

        Examples
        --------
        >>> from lcgrand.samplers import Density
        >>> Density(lambda x: x, (0, 1)).ppf([0, 0.25, 0.81]).round(9).tolist()
        [0.0, 0.5, 0.9]
        """
        if not self._draws_numbers:
            raise TypeError(f"ppf is for samplers of single numbers, and {self!r} is not one")
        p = arguments.reals("u", u)
        if np.any((p < 0) | (p > 1)):
            raise ValueError(f"u must lie in [0, 1], not at {p[(p < 0) | (p > 1)][0]}")
        x, inside = np.empty_like(p), (p > 0) & (p < 1)
        if inside.any():
            x[inside] = in_batches(self._quantile, p[inside])
        if not inside.all():
            x[p == 0], x[p == 1] = self._ends()
        if np.isnan(x).any():
            raise ValueError(f"the quantile of u = {p[np.isnan(x)][0]} cannot be worked out for {self!r}")
        return x if x.ndim else float(x)

    @property
    def _draws_numbers(self) -> bool:
        return not self._shape and self._dtype.kind in "iuf"

    def _output(self, shape: tuple[int, ...] | None, out: Any) -> NDArray[Any]:
        """Return a new array of that shape, or `out` after checking it."""
        if out is None:
            return np.empty(self._shape if shape is None else shape, self._dtype)
        if not isinstance(out, np.ndarray):
            raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
        real = self._dtype == np.float64
        if out.dtype != self._dtype and not (real and out.dtype == np.float32):
            raise TypeError(f"out must have dtype {self._dtype}{' or float32' * real}, not {out.dtype}")
        if not (out.flags.c_contiguous and out.flags.aligned and out.flags.writeable):
            raise ValueError("out must be C-contiguous, aligned and writeable")
        if shape is not None and out.shape != shape:
            raise ValueError(f"out has shape {out.shape}, but size asks for {shape}")
        if shape is None and self._shape and out.shape[-len(self._shape) :] != self._shape:
            raise ValueError(f"out has shape {out.shape}, which does not end in the shape of one draw, {self._shape}")
        return out

    def _fill(self, source: Source, out: NDArray[Any]) -> None:
        """Fill `out`, which has one draw per row, from a source that need not be this sampler's own."""
        if self._finish is None:
            self._fill_raw(source, out)
            return
        rows = max(1, BATCH // math.prod(self._raw_shape))
        for start in range(0, len(out), rows):
            raw = np.empty((min(rows, len(out) - start), *self._raw_shape), self._raw_dtype)
            self._fill_raw(source, raw)
            out[start : start + rows] = self._finish(raw)

    def _limits(self) -> tuple[Any, Any]:
        """The least and the greatest value that a draw may have after rounding to float32."""
        return getattr(self, "_support", None) or (-math.inf, math.inf)

    @quietly
    def _fill_float32(self, source: Source, out: NDArray[Any]) -> None:
        """Draw float64 values in batches, round them, and clip them to the float32 values within `_limits`."""
        low, high = np.array(np.broadcast_arrays(*self._limits()), np.float64)
        least, most = low.astype(np.float32), high.astype(np.float32)
        least = np.where(least < low, np.nextafter(least, np.float32(np.inf)), least)
        most = np.where(most > high, np.nextafter(most, np.float32(-np.inf)), most)
        if np.any((least > most) & (low < high)):
            raise ValueError("out must have dtype float64, since no float32 lies within the range of this sampler")
        wide = np.empty((min(len(out), max(1, BATCH // math.prod(self._shape))), *self._shape))
        for start in range(0, len(out), len(wide)):
            part = out[start : start + len(wide)]
            self._fill(source, wide[: len(part)])
            part[...] = wide[: len(part)]
            if np.isfinite([low, high]).any():
                np.clip(part, least, most, out=part, where=low < high if np.any(low == high) else True)

    def _fill_raw(self, source: Source, out: NDArray[Any]) -> None:
        if self._plan is None:
            self._fill_without_plan(source, out)
        else:
            self._plan.fill(source, out)

    def _fill_without_plan(self, source: Source, out: NDArray[Any]) -> None:
        raise NotImplementedError

    def _has_quantile(self) -> bool:
        try:
            self._quantile(np.array([0.5]))
        except TypeError:
            return False
        return True

    def _check_tails(self, below: float, above: float) -> None:
        """Raise ValueError unless `_quantile` is accurate in a lower and an upper tail of these masses.

        This default is for numerical quantiles, which have a fixed absolute error in u.
        """
        if min(below, above) < _LEAST_TAIL:
            raise ValueError(
                f"dist cannot resolve a tail of {min(below, above):.1g}, since its quantiles are found numerically, "
                f"down to {_LEAST_TAIL:g}. Give a named sampler or a SciPy distribution"
            )

    def _cached_normals(self) -> list[CachedNormal]:
        """The cached normals that this sampler itself keeps between calls."""
        return []

    def _inner(self) -> list[Sampler]:
        """The twins that this sampler draws through."""
        return []

    def _with_parts(self) -> list[Sampler]:
        return [self, *(each for part in self._inner() for each in part._with_parts())]

    def _current_normals(self) -> list[CachedNormal]:
        """The cached normals of this sampler and its parts, emptied if the bit generator has been restarted."""
        normals = [cached for each in self._with_parts() for cached in each._cached_normals()]
        for cached in normals:
            cached.follow(self._source)
        return normals

    def _twin(self: S) -> S:
        """Make a twin: a sampler of the same distribution with its own mutable state, and no source yet.

        Twins serve as spawned children and as the parts of other samplers, such as a mixture's components.
        """
        return self._sharing_set_up() if self._stateless else type(self)(**self._parameters)

    def _sharing_set_up(self: S) -> S:
        """A shallow copy without the source."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        vars(twin).pop("_source", None)
        twin._has_rng, twin._caller = False, None
        return twin

    def _on(self: S, bit_generator: BitGenerator) -> S:
        """A twin that draws from `bit_generator`."""
        twin = self._twin()
        twin._source = Source(bit_generator)
        return twin

    def __reduce__(self) -> tuple[Any, ...]:
        with self.bit_generator.lock:
            normals = [[0.0, 0.0] if each.value is None else [1.0, each.value] for each in self._current_normals()]
        return _restore, (FORMAT_VERSION, type(self), self._parameters, self.bit_generator, normals)

    def __repr__(self) -> str:
        shown = ", ".join(f"{name}={_BRIEF.repr(value)}" for name, value in self._parameters.items())
        return f"{type(self).__name__}({shown})"


def _restore(
    version: int, family: Any, parameters: dict[str, Any], bit_generator: BitGenerator, normals: list[list[float]]
) -> Sampler:
    """Rebuild a pickled sampler. Pickles refer to this function by name, so it must not be renamed or moved.

    A pickle holds the constructor's arguments and not the tables, so the layout of the tables is free to change.
    """
    if version > FORMAT_VERSION:
        raise ValueError(f"this pickle has format version {version}; it needs a newer lcgrand")
    sampler: Sampler = family(**parameters, rng=bit_generator)
    for cached, (present, value) in zip(sampler._current_normals(), normals, strict=True):
        cached.value = value if present else None
    return sampler

"""The bit generator whose outputs the user supplies."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping, Set, Sized
from functools import partial
from typing import Any, NoReturn, SupportsFloat

import numpy as np
from numpy.random.bit_generator import ISeedSequence

from lcgrand._core import arguments
from lcgrand._core.bridge import Bridge
from lcgrand.engines._engine import FORMAT_VERSION, _same
from lcgrand.engines._feed import Feed, checked, uniform
from lcgrand.engines._recurrences.base import entry, integer_entry


class Supplied(Bridge):
    """A BitGenerator whose outputs you supply: a book's random numbers, or those of a generator of your own.

    A double is exactly the next value, or x / m. A 32-bit word takes one value, and a 64-bit word takes two. No value
    is read before it is needed.

    A draw raises RuntimeError if the values run out. It also raises the error for an invalid value, and any error from
    your function. After that, every draw raises RuntimeError. Numba and ctypes are the exception: they cannot be
    sent an error, so it is printed, and their results are not valid.

    It has no recurrence, so it is not an `Engine`, and it cannot spawn, jump or be part of another engine.

    Parameters
    ----------
    values : sequence, iterator or function of no arguments
        Gives uniforms in [0, 1), or integers in [0, m). A sequence is checked and copied at once. A generator function
        is called once, to get its iterator. Only a `Supplied` with a sequence has a state and can be copied or pickled.
    m : int, optional
        The modulus, at least 2, if the values are integers. It is 100 for two-digit random numbers.

    Raises
    ------
    TypeError
        If `values` is none of those, `m` is not an integer, or an item of a sequence is not a number.
    ValueError
        If `m` is less than 2, or an item of a sequence is out of range, or is not whole although `m` is given.

    Examples
    --------
    >>> import numpy as np
    >>> from lcgrand import Supplied, samplers
    >>> given = Supplied([0.62, 0.35, 0.91, 0.97, 0.44])
    >>> samplers.Poisson(0.2, method="exponential", rng=given).sample(3).tolist(), given.used
    ([0, 0, 2], 5)
    >>> np.random.Generator(Supplied([30, 7, 99], m=100)).integers(10, size=3).tolist()
    [3, 0, 9]
    """

    _feed: Feed

    def __init__(
        self,
        values: Iterable[SupportsFloat] | Callable[[], SupportsFloat | Iterator[SupportsFloat]],
        m: int | None = None,
    ) -> None:
        if hasattr(self, "_feed"):  # existing Generators would go on drawing from the old one
            raise TypeError("this Supplied is already initialised")
        if isinstance(values, ISeedSequence):  # this is how SciPy and Dask spawn
            self.spawn(1)
        m = None if m is None else arguments.count("m", m, 2)
        given: Any = values() if inspect.isgeneratorfunction(values) else values
        given = given.tolist() if isinstance(given, np.ndarray) else given
        if isinstance(given, str | Set | Mapping) or not (isinstance(given, Iterable) or callable(given)):
            raise TypeError(
                f"values must be a sequence, an iterator or a function of no arguments, not {type(given).__name__}"
            )
        if not isinstance(given, Iterable):
            self._feed = Feed(self, given, None, m)
        elif isinstance(given, Iterator) or not isinstance(given, Sized):
            self._feed = Feed(self, iter(given).__next__, None, m)
        else:
            self._feed = Feed(self, None, tuple(checked(value, m, i) for i, value in enumerate(given)), m)

    @property
    def used(self) -> int:
        """How many values have been taken."""
        return self._feed.used

    @property
    def ctypes(self) -> Any:
        """NumPy's ctypes interface, which Numba uses. An error in a draw through it is printed and not raised."""
        self._feed.expect_numba()
        return super().ctypes

    def _listed(self) -> tuple[float, ...]:
        if self._feed.listed is None:
            raise TypeError(
                "a Supplied that reads an iterator or a function has no state, so it cannot be saved, copied or "
                "pickled. Give it a list of the values"
            )
        return self._feed.listed

    def _remaining(self) -> list[float] | None:
        """The doubles that a sequence has yet to give, or None if the values are not a sequence."""
        with self._feed:
            listed = self._feed.listed
            return None if listed is None else [uniform(value, self._feed.m) for value in listed[self.used :]]

    def _header(self) -> dict[str, Any]:
        parameters = {"values": list(self._listed()), "m": self._feed.m}
        return {"bit_generator": type(self).__name__, "version": FORMAT_VERSION, "parameters": parameters}

    @property  # type: ignore[override]
    def state(self) -> dict[str, Any]:
        """A sequence's values and how many have been used, as a new dict.

        Assigning a state that is malformed or is for other values raises ValueError or TypeError, and changes nothing.
        """
        with self._feed:
            return self._header() | {"state": {"used": self.used}}

    @state.setter
    def state(self, value: dict[str, Any]) -> None:
        for key, own in self._header().items():
            if not _same(entry(value, key, "state"), own):
                raise ValueError(f"state must be for a Supplied with the same values and m, and its {key!r} differs")
        used = integer_entry(entry(value, "state", "state"), "used", "state['state']", 0, len(self._listed()))
        with self._feed:
            self._feed.used = used
            self._restarts += 1

    def __reduce__(self) -> tuple[Any, ...]:
        # NumPy 1.26 takes this triple apart to pickle a Generator, and passes the constructor exactly one argument.
        state = self.state
        return partial(type(self), m=self._feed.m), (state["parameters"]["values"],), state

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {f'{self.used:,} used' if hasattr(self, '_feed') else 'not initialised'}>"

    def spawn(self, n_children: int) -> NoReturn:
        """Refuse to spawn, since supplied values have no seed from which to make other streams.

        Parameters
        ----------
        n_children : int
            It is ignored.

        Returns
        -------
        None
            It never returns.

        Raises
        ------
        TypeError
            Always.
        """
        raise TypeError("a Supplied cannot spawn, since it has no seed. Make another Supplied from other values")

"""The types that public signatures share."""

from collections.abc import Callable, Sequence
from types import GenericAlias
from typing import TYPE_CHECKING, Any, Protocol, TypeVar, overload

import numpy as np
from numpy.random import BitGenerator, Generator, RandomState
from numpy.random.bit_generator import ISeedSequence
from numpy.typing import NDArray

Shape = int | np.integer[Any] | Sequence[int]
Size = Shape | None
Seed = int | np.integer[Any] | Sequence[int] | NDArray[np.integer[Any]] | ISeedSequence | None
Rng = Seed | BitGenerator | Generator | RandomState

# `One` is the type of a single draw, and `Item` is the dtype of an array of draws. They have defaults so that a type
# checker accepts a bare `Sampler`.
if TYPE_CHECKING:
    from typing import Generic as Subscriptable

    import typing_extensions

    One = typing_extensions.TypeVar("One", covariant=True, default=Any)
    Item = typing_extensions.TypeVar("Item", bound=np.generic, covariant=True, default=Any)
else:
    One, Item = TypeVar("One", covariant=True), TypeVar("Item", covariant=True)

    class Subscriptable:
        """Replaces Generic at run time.

        Generic would require every type argument, and would clash with a subclass that lists it first in its bases.
        """

        __class_getitem__ = classmethod(GenericAlias)


_One = TypeVar("_One", bool, int, float)
_Item = TypeVar("_Item", bound=np.generic)


class Routine(Protocol[One, Item]):
    @overload
    def __call__(self, size: None = None) -> One: ...
    @overload
    def __call__(self, size: Shape) -> NDArray[Item]: ...


def routine(method: Callable[[Any, Size], _One | NDArray[_Item]]) -> Routine[_One, _Item]:
    """Type a method whose only argument is `size` as if it had both overloads. This does nothing at run time."""
    return method  # type: ignore[return-value]

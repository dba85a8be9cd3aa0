"""Makes the samplers and the analysis independent of the caller's floating-point error settings."""

import contextvars
import sys
from collections.abc import Callable
from contextlib import nullcontext
from functools import partial, wraps
from typing import Any, TypeVar, cast

import numpy as np

F = TypeVar("F", bound=Callable[..., Any])


def _quiet_special_functions() -> Any:
    """scipy.special has settings of its own. They are slow to change, so they are left alone if already quiet."""
    special: Any = sys.modules.get("scipy.special")
    settings = special.geterr() if hasattr(special, "geterr") else {}
    loud = {kind: "ignore" for kind, action in settings.items() if action != "ignore" and kind != "memory"}
    return special.errstate(**loud) if loud else nullcontext()


def quietly(function: F) -> F:
    """Decorate a function to ignore floating-point errors. The code that it runs checks for NaN and infinity itself.

    It belongs on each public function, and each stage of a draw, whose NumPy or SciPy arithmetic could set a flag. The
    helpers below those need nothing more. It takes a few microseconds, so compiled draws never pass through it. It adds
    one frame, which a warning's `stacklevel` must count.
    """

    @wraps(function)
    def call(*args: Any, **kwargs: Any) -> Any:
        with np.errstate(all="ignore"), _quiet_special_functions():
            return function(*args, **kwargs)

    return cast(F, call)


def briskly(function: Callable[[float], Any]) -> Callable[[float], Any]:
    """As `quietly` for NumPy's settings, but quick enough for a function that is called on one float at a time.

    NumPy 2 keeps its settings in the context, so the function runs in a context of its own. The call raises
    RuntimeError if another is under way.
    """
    if np.__version__.startswith("1."):
        return quietly(function)
    context: Any = contextvars.copy_context()
    context.run(np.seterr, all="ignore")
    return partial(context.run, function)

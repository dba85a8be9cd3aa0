"""The switch that makes numpy.random itself fast."""

import threading
from collections.abc import Callable
from functools import partial

import numpy as np

from lcgrand import generator  # noqa: F401 (it declares Generator's fast paths)
from lcgrand._dropin.fastpath import GENERATOR, RANDOM_STATE
from lcgrand._dropin.patching import set_method
from lcgrand._legacy.functions import FAST_FUNCTIONS

_LOCK = threading.Lock()
_UNDO: list[Callable[[], None]] = []


def install() -> None:
    """Make numpy.random faster for this process, with every number unchanged.

    NumPy's own ``RandomState`` and ``Generator`` get the fast methods, so every instance gains, old or new, whichever
    library holds it. No class is replaced: isinstance tests and pickles are as they were. Calling it twice is harmless.

    Examples
    --------
    >>> import lcgrand, numpy as np
    >>> lcgrand.install()
    >>> np.random.seed(0)
    >>> np.random.rand()
    0.5488135039273248
    >>> lcgrand.uninstall()
    """
    with _LOCK:
        if _UNDO:
            return
        for interface in (GENERATOR, RANDOM_STATE):
            for name, path in interface.paths.items():
                _UNDO.append(partial(set_method, interface.numpys, name, vars(interface.numpys)[name]))
                set_method(interface.numpys, name, path)
        for module in (np.random, np.random.mtrand):
            for name, function in FAST_FUNCTIONS.items():
                if function == getattr(module, name):  # and not something that the user has put there
                    _UNDO.append(partial(setattr, module, name, getattr(module, name)))
                    setattr(module, name, function)


def uninstall() -> None:
    """Put back every name that `install` changed. Streams go on from where they are."""
    with _LOCK:
        while _UNDO:
            _UNDO.pop()()


install.__module__ = uninstall.__module__ = "lcgrand"

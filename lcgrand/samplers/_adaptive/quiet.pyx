"""A quicker `quietly`, for calls that take only a few microseconds."""
import sys

import numpy as np

from lcgrand.samplers._quiet import quietly


cdef bint scipy_is_quiet() except -1:
    geterr = getattr(sys.modules.get("scipy.special"), "geterr", None)
    if geterr is not None:
        for kind, action in (<dict?>geterr()).items():
            if action != "ignore" and kind != "memory":
                return False
    return True


def briefly_quiet(function):
    """Like `quietly`, to which it falls back unless NumPy's settings are the only ones to change."""
    thorough = quietly(function)
    if np.__version__.startswith("1."):  # whose errstate is not safe to share between threads
        return thorough
    quick = np.errstate(all="ignore")(function)
    return lambda *args: (quick if scipy_is_quiet() else thorough)(*args)

# Exposes primitives/libm.pxd to the tests, which need to pass it arguments that no distribution would.
cimport numpy as cnp

from lcgrand._core.arrays cimport doubles_of
from lcgrand._core.libm_tables cimport LIBM_IS_BOUNDED
from lcgrand._core.primitives.intrinsics cimport LCGRAND_LANES
from lcgrand._core.primitives.libm cimport apply_libm, by_library

import numpy as np

LIBM_IN_VECTORS = LCGRAND_LANES > 1 and LIBM_IS_BOUNDED


def both_ways(str name, values, double power=0.0):
    """Return log, exp or pow of the values twice: as apply_libm computes it, and as the C library does."""
    cdef int function = ("log", "exp", "pow").index(name)
    ours, theirs = np.array(values, np.float64), np.array(values, np.float64)
    cdef double* x = doubles_of(theirs, 0, True)
    cdef Py_ssize_t i
    apply_libm(function, doubles_of(ours, 0, True), power, cnp.PyArray_SIZE(ours))
    for i in range(cnp.PyArray_SIZE(theirs)):
        x[i] = by_library(function, x[i], power)
    return ours, theirs

"""Shuffles an array in place."""
cimport numpy as cnp

from lcgrand._core.plan cimport prepare
from lcgrand._core.source cimport Source
from lcgrand._core.types cimport plan_t

cnp.import_array()

cdef plan_t SHUFFLE
prepare(&SHUFFLE, "shuffle", 0, 2)


cpdef int shuffle_rows(Source source, cnp.ndarray x) except -1:
    """Along the first axis, which is at most 2**32 long. Rows are contiguous, apart, and hold no Python objects."""
    cdef plan_t plan = SHUFFLE
    cdef Py_ssize_t last = cnp.PyArray_DIM(x, 0) - 1
    if last > 0:
        plan.table[0], plan.stride = cnp.PyArray_DATA(x), -cnp.PyArray_STRIDE(x, 0)
        plan.whole[0] = cnp.PyArray_NBYTES(x) // (last + 1)
        source.fill(&plan, cnp.PyArray_BYTES(x) - last * plan.stride, last)
    return 0

"""What every fast path needs: the generator's source, the verdict of the first-use check, and argument tests.

A fast path takes only arguments that it is sure about, and leaves all others, bad ones included, to NumPy. So the
errors are NumPy's own.
"""
cimport numpy as cnp
from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.stdint cimport int64_t

from lcgrand._core.plan cimport Plan, prepare
from lcgrand._core.source cimport Source
from lcgrand._core.types cimport plan_t

import numpy as np

from lcgrand._core.cpu import backend
from lcgrand.generator import _checks, _parallel

cnp.import_array()

cdef enum:
    UNCHECKED = -2

cdef object FLOAT64 = np.float64, FLOAT32 = np.float32, INTEGER = np.integer
cdef Py_ssize_t WORTH_A_THREAD = _parallel.LEAST_PER_THREAD

cdef plan_t GUIDE
prepare(&GUIDE, "guide", 8, 2)

FAST_PATHS = {}


cdef class Context(Source):
    """trial_edition is -1, except in the generator that a first-use check is trying out."""

    def __init__(self, bit_generator, threads):
        Source.__init__(self, bit_generator, True)
        self.threads, self.trial_edition = threads, -1

    cdef object draw(self, const plan_t* plan, int type_num, size, out, bint divisible=False):
        # `size` and `out` have passed count_of and fits. A divisible plan is one that _parallel can split.
        cdef double real
        cdef float single
        cdef int64_t whole
        cdef cnp.npy_intp n
        cdef Plan shared
        if out is None:
            if size is None:
                if type_num == cnp.NPY_DOUBLE:
                    self.fill(plan, &real, 1)
                    return real
                if type_num == cnp.NPY_FLOAT:
                    self.fill(plan, &single, 1)
                    return single
                self.fill(plan, &whole, 1)
                return whole
            if type(size) is int:
                n = size
                out = cnp.PyArray_EMPTY(1, &n, type_num, 0)
            else:
                out = np.empty(size, cnp.PyArray_DescrFromType(type_num))
        n = cnp.PyArray_SIZE(<cnp.ndarray>out)
        if divisible and self.threads > 1 and n >= 2 * WORTH_A_THREAD:
            shared = Plan.__new__(Plan)
            shared.c = plan[0]
            if _parallel.fill(self.bit_generator, shared, out.reshape(-1), self.threads):
                return out
        self.fill(plan, cnp.PyArray_DATA(<cnp.ndarray>out), n)
        return out

    cdef object draw_by_table(self, cnp.ndarray cdf, Py_ssize_t first, Py_ssize_t redraw, const plan_t* finish, size):
        # Inversion: see kernels/guide.pxi. `finish` lends its map, if it is not NULL.
        cdef plan_t plan = GUIDE
        guide, wholes = backend.guide_table(cdf, count_of(size), first, redraw)
        plan.whole[0], plan.whole[1], plan.whole[2], plan.whole[3] = wholes
        plan.table[0], plan.table[1] = cnp.PyArray_DATA(cdf), cnp.PyArray_DATA(<cnp.ndarray>guide)
        if finish != NULL:
            plan.map, plan.arg[0] = finish.map, finish.arg[0]
        return self.draw(&plan, cnp.NPY_INT64, size, None)


cdef class FastPath:
    """One method's fast path. It is compared with the installed NumPy when it is first wanted."""

    def __init__(self, name):
        self.name, self.edition = name, UNCHECKED
        FAST_PATHS[name] = self

    cdef int edition_for(self, Context context) except -2:
        # The edition of NumPy's algorithm to follow, or -1 to step aside.
        if context.trial_edition >= 0:
            return context.trial_edition
        if self.edition == UNCHECKED:
            self.check()
        return self.edition

    def check(self):
        """Whether the path is in use."""
        if self.edition == UNCHECKED:
            self.edition = _checks.matching_edition(self.name)
        return self.edition >= 0


cdef Py_ssize_t length_of(length) except -2:
    cdef int overflow
    if type(length) is not int:
        if not is_integer(length):
            return -1
        length = int(length)
    cdef long long value = PyLong_AsLongLongAndOverflow(length, &overflow)
    return value if 0 <= value < 1LL << 48 else -1


cdef bint is_integer(value) except -1:
    return isinstance(value, INTEGER) and value.dtype.kind != "m"


cdef Py_ssize_t count_of(size) except -2:
    # The number of values in an ordinary size, or -1.
    cdef Py_ssize_t length
    cdef double count = 1
    if size is None:
        return 1
    if type(size) is not tuple and type(size) is not list:
        return length_of(size)
    for item in size:
        length = length_of(item)
        count *= length
        if length < 0 or count >= 1LL << 48:
            return -1
    return <Py_ssize_t>count


cdef int float_type(dtype) except -2:
    # NumPy's number for the type, or -1.
    if dtype is FLOAT64:
        return cnp.NPY_DOUBLE
    if dtype is FLOAT32:
        return cnp.NPY_FLOAT
    dtype = np.dtype(dtype)
    return cnp.NPY_DOUBLE if dtype == FLOAT64 else cnp.NPY_FLOAT if dtype == FLOAT32 else -1


cdef bint fits(out, int type_num, size) except -1:
    if out is None or type_num < 0:
        return type_num >= 0
    return (type(out) is cnp.ndarray and cnp.PyArray_TYPE(out) == type_num and cnp.PyArray_ISCARRAY(out)
            and (size is None or out.shape == (tuple(size) if isinstance(size, (tuple, list)) else (size,))))


cdef bint other_scalar(value, double* result) except -1:
    cdef int overflow
    if type(value) is int:
        result[0] = PyLong_AsLongLongAndOverflow(value, &overflow)
        return not overflow
    if type(value) is FLOAT64 or type(value) is FLOAT32 or is_integer(value):
        result[0] = value
        return True
    return False

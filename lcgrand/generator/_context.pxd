cimport numpy as cnp
from libc.math cimport isfinite, signbit

from lcgrand._core.source cimport Source
from lcgrand._core.types cimport CUT_UNKNOWN, plan_t


cdef class Context(Source):
    cdef readonly Py_ssize_t threads
    cdef public int trial_edition

    cdef object draw(self, const plan_t* plan, int type_num, size, out, bint divisible=*)
    cdef object draw_by_table(self, cnp.ndarray cdf, Py_ssize_t first, Py_ssize_t redraw, const plan_t* finish, size)


cdef class FastPath:
    cdef readonly str name
    cdef int edition

    cdef int edition_for(self, Context context) except -2


cdef Py_ssize_t count_of(size) except -2
cdef bint is_integer(value) except -1
cdef int float_type(dtype) except -2
cdef bint fits(out, int type_num, size) except -1
cdef bint other_scalar(value, double* result) except -1


cdef inline bint is_open(FastPath path, Context context, size) except -1:
    return (size is None or count_of(size) >= 0) and path.edition_for(context) >= 0


cdef inline bint cuts_words(Context context) noexcept:
    # Whether a method that mixes words and doubles can draw ahead.
    return context.ports.feed.cut != CUT_UNKNOWN


# Each of these is true only for a finite scalar that NumPy would accept.
cdef inline bint finite(value, double* result) except -1:
    if type(value) is float:
        result[0] = <double>value
    elif not other_scalar(value, result):
        return False
    return isfinite(result[0])


cdef inline bint non_negative(value, double* result) except -1:
    return finite(value, result) and not signbit(result[0])


cdef inline bint positive(value, double* result) except -1:
    return finite(value, result) and result[0] > 0.0

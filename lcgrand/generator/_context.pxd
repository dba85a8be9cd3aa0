cimport numpy as cnp

from lcgrand._core.source cimport Source
from lcgrand._core.types cimport CUT_UNKNOWN, plan_t
from lcgrand.generator._arguments cimport count_of


cdef class Context(Source):
    cdef readonly Py_ssize_t threads
    cdef public int trial_edition

    cdef object draw(self, const plan_t* plan, int type_num, size, out, bint divisible=*)
    cdef object draw_by_table(self, cnp.ndarray cdf, Py_ssize_t first, Py_ssize_t redraw, const plan_t* finish, size)


cdef class FastPath:
    cdef readonly str name
    cdef int edition

    cdef int edition_for(self, Context context) except -2


cdef inline bint is_open(FastPath path, Context context, size) except -1:
    return (size is None or count_of(size) >= 0) and path.edition_for(context) >= 0


cdef inline bint cuts_words(Context context) noexcept:
    # Whether a method that mixes words and doubles can draw ahead.
    return context.ports.feed.cut != CUT_UNKNOWN

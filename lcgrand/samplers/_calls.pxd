cimport cython
from libc.stdint cimport int64_t

from lcgrand._core.plan cimport Plan
from lcgrand._core.source cimport Source
from lcgrand.samplers._form cimport Form


@cython.final
cdef class Caller:
    cdef Source source
    cdef Plan plan
    cdef object one, labels
    cdef Form form
    cdef tuple names, values
    cdef bint has_short_arrays
    cdef public object one_with  # for a sampler with no form: takes the source and overrides, and draws or declines
    cdef public object entry  # see _exports.py

    cdef object draw(self, size)
    cdef object draw_with(self, size, dict overrides)


cdef class Changeable:
    cdef int (*change)(void* params, int64_t index, double weight) noexcept nogil
    cdef void* params
    cdef const double* sum

from libc.stdint cimport int64_t

from lcgrand._core.types cimport plan_t, ports_t


cdef class Source:
    cdef ports_t ports
    cdef bint trusted
    cdef object acquire, release
    cdef readonly object bit_generator

    cdef int64_t fill(self, const plan_t* plan, void* out, Py_ssize_t n) except -1
    cdef int64_t fill_locked(self, const plan_t* plan, void* out, Py_ssize_t n) except -1

# The interface for your own Cython modules. The order of these methods is fixed: new ones go at the end.
from libc.stdint cimport int64_t, uint32_t, uint64_t


cdef class WordStream:
    cdef readonly object bit_generator
    cdef readonly object lock
    cdef object _source
    cdef void* _bulk

    # Each gives what n calls of the bit generator's next_uint64, next_uint32 or next_double would. Hold `lock`.
    cdef void fill_uint64(self, uint64_t* out, Py_ssize_t n) noexcept nogil
    cdef void fill_uint32(self, uint32_t* out, Py_ssize_t n) noexcept nogil
    cdef void fill_double(self, double* out, Py_ssize_t n) noexcept nogil


cdef class SamplerStream:
    cdef readonly object sampler
    cdef readonly object lock
    cdef object _entry
    cdef void* _c
    cdef int _places[4]
    cdef int _count
    cdef bint _whole

    # Each does what the sampler's `sample` or `update` would, or else raises. Hold `lock`. `parameters` is NULL for
    # the sampler's own, or else has a value for each name that the constructor was given.
    cdef double next_double(self, const double* parameters) except? -1.0 nogil
    cdef int64_t next_int64(self, const double* parameters) except? -1 nogil
    cdef int fill_double(self, double* out, Py_ssize_t n, const double* parameters) except -1 nogil
    cdef int fill_int64(self, int64_t* out, Py_ssize_t n, const double* parameters) except -1 nogil
    cdef int update(self, int64_t index, double weight) except -1 nogil
    cdef double total(self) except -1.0 nogil

"""The word stream, for use from Cython: from lcgrand.stream cimport WordStream."""
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.source cimport Source
from lcgrand._core.types cimport bulk_t

from numpy.random import BitGenerator

__all__ = ["WordStream"]


cdef class WordStream:
    """Fills blocks from a BitGenerator or a Generator. lcgrand's engines do so without a call for each word."""

    def __cinit__(self, bit_generator):
        self.bit_generator = getattr(bit_generator, "bit_generator", bit_generator)
        if not isinstance(self.bit_generator, BitGenerator):
            raise TypeError(f"bit_generator must be a BitGenerator or a Generator, not {type(bit_generator).__name__}")
        cdef Source source = Source(self.bit_generator)
        self.lock, self._source, self._bulk = self.bit_generator.lock, source, &source.c.source.bulk

    cdef void fill_uint64(self, uint64_t* out, Py_ssize_t n) noexcept nogil:
        (<bulk_t*>self._bulk).fill_uint64((<bulk_t*>self._bulk).state, out, n)

    cdef void fill_uint32(self, uint32_t* out, Py_ssize_t n) noexcept nogil:
        (<bulk_t*>self._bulk).fill_uint32((<bulk_t*>self._bulk).state, out, n)

    cdef void fill_double(self, double* out, Py_ssize_t n) noexcept nogil:
        (<bulk_t*>self._bulk).fill_double((<bulk_t*>self._bulk).state, out, n)

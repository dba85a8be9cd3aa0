"""Bit generators and samplers, for use from Cython: from lcgrand.stream cimport SamplerStream, WordStream."""
from libc cimport math
from libc.stdint cimport int64_t, uint32_t, uint64_t

from lcgrand._core.broadcast cimport value_t
from lcgrand._core.operands cimport MOST_OPERANDS
from lcgrand._core.source cimport Source
from lcgrand._core.types cimport bulk_t
from lcgrand.samplers._entry cimport Entry, entry_t

from numpy.random import BitGenerator

from lcgrand.samplers import Sampler
from lcgrand.samplers._exports import entry_of

__all__ = ["SamplerStream", "WordStream"]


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


cdef int draw_through(SamplerStream stream, void* out, Py_ssize_t n, const double* parameters) except -1 nogil:
    cdef const entry_t* entry = <const entry_t*>stream._c
    cdef value_t given[MOST_OPERANDS]
    cdef uint64_t mask = 0
    cdef int k, place
    for k in range(stream._count if parameters != NULL else 0):
        place = stream._places[k]
        mask |= 1 << place
        if place >= entry.form.kernel.integer_operands:
            given[place].real = parameters[k]
        elif parameters[k] == math.floor(parameters[k]) and math.fabs(parameters[k]) <= 2.0 ** 53:
            given[place].integer = <int64_t>parameters[k]
        else:
            with gil:
                name = stream._entry.form.parameters[place].name
                raise ValueError(f"{name} must be a whole number up to 2**53, not {parameters[k]}")
    return entry.draw(entry, mask, given, out, n)


cdef class SamplerStream:
    """Draws from a sampler of single numbers: SamplerStream(sampler, *names of the parameters that vary)."""

    def __cinit__(self, sampler, *names):
        if not isinstance(sampler, Sampler):
            raise TypeError(f"sampler must be one of lcgrand's samplers, not {type(sampler).__name__}")
        cdef Entry entry = entry_of(sampler)
        known = [parameter.name for parameter in entry.form.parameters] if entry.form else []
        if len(set(names) & set(known)) != len(names):
            raise ValueError(f"names must be different parameters that can vary, which are {known}, not {names}")
        if sampler._dtype == "uint64":
            raise TypeError("sampler must not draw uint64s, which an int64 cannot hold")
        for k, name in enumerate(names):
            self._places[<int>k] = known.index(name)
        self.sampler, self.lock, self._entry, self._c = sampler, sampler.bit_generator.lock, entry, &entry.c
        self._count, self._whole = len(names), entry.plan.dtype.kind == "i"

    cdef double next_double(self, const double* parameters) except? -1.0 nogil:
        cdef value_t value
        draw_through(self, &value, 1, parameters)
        return value.integer if self._whole else value.real

    cdef int64_t next_int64(self, const double* parameters) except? -1 nogil:
        cdef int64_t value
        self.fill_int64(&value, 1, parameters)
        return value

    cdef int fill_double(self, double* out, Py_ssize_t n, const double* parameters) except -1 nogil:
        cdef Py_ssize_t i
        draw_through(self, out, n, parameters)
        for i in range(n if self._whole else 0):
            out[i] = (<int64_t*>out)[i]
        return 0

    cdef int fill_int64(self, int64_t* out, Py_ssize_t n, const double* parameters) except -1 nogil:
        if not self._whole:
            with gil:
                raise TypeError(f"{self.sampler!r} draws floats, so it needs next_double or fill_double")
        return draw_through(self, out, n, parameters)

    cdef int update(self, int64_t index, double weight) except -1 nogil:
        return (<const entry_t*>self._c).update(<const entry_t*>self._c, index, weight)

    cdef double total(self) except -1.0 nogil:
        if (<const entry_t*>self._c).total == NULL:
            with gil:
                raise ValueError("total needs a Discrete with method='tree'")
        return (<const entry_t*>self._c).total[0]

# NumPy's own C functions, from the static library in its wheel.
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.stream cimport take_uint32, take_uniform, take_word
from lcgrand._core.types cimport bitgen_t, stream_t


cdef extern from "numpy/random/distributions.h" nogil:
    double random_standard_normal(bitgen_t* bitgen)
    double random_standard_exponential(bitgen_t* bitgen)
    double random_loggam(double x)
    float random_standard_normal_f(bitgen_t* bitgen)
    float random_standard_exponential_f(bitgen_t* bitgen)
    float random_standard_gamma_f(bitgen_t* bitgen, float shape)


cdef inline uint64_t reader_uint64(void* s) noexcept nogil:
    return take_word(<stream_t*>s)


cdef inline uint32_t reader_uint32(void* s) noexcept nogil:
    return take_uint32(<stream_t*>s)


cdef inline double reader_double(void* s) noexcept nogil:
    return take_uniform(<stream_t*>s)


cdef inline bitgen_t reader_of(stream_t* s) noexcept nogil:
    # Returns a bitgen_t that reads from the stream, so that NumPy's functions can continue where a kernel stopped.
    return bitgen_t(s, reader_uint64, reader_uint32, reader_double, reader_uint64)

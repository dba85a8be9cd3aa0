# ln k!, with exactly the values that NumPy's hypergeometric sampler uses.
from libc.stdint cimport int64_t


cdef enum:
    KNOWN_FACTORIALS = 4096  # the length of the table; larger arguments call NumPy's function

cdef double LOG_FACTORIALS[<int>KNOWN_FACTORIALS]


cdef double far_log_factorial(int64_t k) noexcept nogil


cdef inline double log_factorial(int64_t k) noexcept nogil:
    return LOG_FACTORIALS[k] if k < KNOWN_FACTORIALS else far_log_factorial(k)

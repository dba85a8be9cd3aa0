# Loops whose results must have the C library's last bit.
from libc cimport math

from lcgrand._dropin.kernel cimport real, reals_t


cdef inline void libm_exps(double* x, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = math.exp(x[i])


cdef inline void libm_logs(double* x, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = math.log(x[i])


cdef inline void libm_roots(double* x, reals_t degree, Py_ssize_t n) noexcept nogil:
    # pow(x, 1 / degree)
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = math.pow(x[i], 1.0 / real(degree, i))


cdef inline void libm_expm1s(double* x, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = math.expm1(x[i])

# More loops whose results must match the C library's to the last bit. See also primitives/libm.pxd.
from libc cimport math

from lcgrand._core.operands cimport real, reals_t
from lcgrand._core.primitives.libm cimport libm_powers
from lcgrand._core.types cimport stream_t


cdef inline void libm_roots(double* x, reals_t degree, Py_ssize_t n) noexcept nogil:
    # Replaces each x by pow(x, 1 / degree).
    cdef Py_ssize_t i
    if degree.step == 0:
        libm_powers(x, 1.0 / real(degree, 0), n)
        return
    for i in range(n):
        x[i] = math.pow(x[i], 1.0 / real(degree, i))


cdef inline void weibull_kernel(stream_t* s, reals_t a, void* out, Py_ssize_t n) noexcept nogil:
    # Turns standard exponentials into Weibull variates in place.
    libm_roots(<double*>out, a, n)


cdef inline void libm_expm1s(double* x, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = math.expm1(x[i])

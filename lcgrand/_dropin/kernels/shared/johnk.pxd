# NumPy's beta for two shapes of 1 or less, by M. D. Johnk's method (Metrika 8, 1964).
from libc cimport math
from libc.stdint cimport uint64_t

from lcgrand._core.operands cimport reals_t
from lcgrand._core.primitives.packing cimport list_flagged
from lcgrand._core.stream cimport take_uniform, take_uniforms
from lcgrand._core.types cimport BLOCK, PAIRS, stream_t
from lcgrand._dropin.kernels.shared.libm cimport libm_roots


cdef inline double least_johnk_shape() noexcept nogil:
    # The smallest shape that the fast paths serve. Below it, u^(1/shape) can underflow to zero, and NumPy's releases
    # handle that in different ways.
    return 0.05


cdef inline double johnk_draw(stream_t* s, double a, double b) noexcept nogil:
    cdef double x, y
    while True:
        x = math.pow(take_uniform(s), 1.0 / a)
        y = math.pow(take_uniform(s), 1.0 / b)
        if 0.0 < x + y <= 1.0:
            return x / (x + y)


cdef inline void johnk_fill(stream_t* s, double a, double b, double* out, Py_ssize_t n) noexcept nogil:
    # Makes n draws like johnk_draw, in separate loops with no unpredictable branch. The stream must be reading DOUBLES.
    cdef double u[BLOCK]
    cdef double x[PAIRS]
    cdef double y[PAIRS]
    cdef uint64_t accepted[PAIRS]
    cdef Py_ssize_t places[PAIRS]
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, PAIRS)
        take_uniforms(s, u, 2 * count)
        for i in range(count):
            x[i], y[i] = u[2 * i], u[2 * i + 1]
        libm_roots(x, reals_t(&a, 0), count)
        libm_roots(y, reals_t(&b, 0), count)
        for i in range(count):
            accepted[i], x[i] = (0.0 < x[i] + y[i]) & (x[i] + y[i] <= 1.0), x[i] / (x[i] + y[i])
        count = list_flagged(accepted, count, places)
        for i in range(count):
            out[i] = x[places[i]]
        out += count
        n -= count

# geometric: by a search from p = 1/3, and below that the ceiling of an exponential.
from libc cimport math
from libc.stdint cimport INT64_MAX, int64_t

from lcgrand._core.primitives.intrinsics cimport as_bits, as_double, unlikely
from lcgrand._core.primitives.ziggurat cimport NUMPY_EXPONENTIAL, ziggurat_draw
from lcgrand._core.stream cimport read_only, take_uniform
from lcgrand._core.types cimport DOUBLES, PASS, UNBUFFERED, stream_t
from lcgrand._dropin.kernel cimport of_real, real, reals_t
from lcgrand._dropin.kernels.generator.standard cimport standard_exponential_kernel
from lcgrand._dropin.kernels.shared.tables cimport WORTH_A_TABLE, fill_by_small_table
from lcgrand._dropin.law cimport Law, Parameter

import numpy as np

from lcgrand._dropin.fastpath import GENERATOR
from lcgrand._dropin.law import LawMethod, Parameter
from lcgrand._dropin.probes import cycled


cdef enum:
    GEOMETRIC_TERMS = 100  # (2/3)^100 is far below the last bit of the sum


cdef inline int64_t saturated_ceiling(double x) noexcept nogil:
    if unlikely(x >= 9223372036854775808.0):
        return INT64_MAX
    return <int64_t>x + (<int64_t>x < x)


cdef inline int64_t geometric_search(double u, double p) noexcept nogil:
    cdef double mass = p, total = p
    cdef int64_t k = 1
    while u > total and k < GEOMETRIC_TERMS:
        k, mass = k + 1, mass * (1.0 - p)
        total += mass
    return k


cdef void tabulated_geometric_fill(stream_t* s, double p, int64_t* out, Py_ssize_t n) noexcept nogil:
    # The table holds the uniforms at which the search moves to the next outcome.
    cdef double cdf[GEOMETRIC_TERMS]
    cdef double mass = p, total = p
    cdef int k
    for k in range(GEOMETRIC_TERMS):
        cdf[k] = as_double(as_bits(total) + 1)
        mass *= 1.0 - p
        total += mass
    cdf[GEOMETRIC_TERMS - 1] = math.INFINITY
    fill_by_small_table(s, cdf, GEOMETRIC_TERMS, 1, -1, out, n)


cdef void geometric_ceiling_fill(stream_t* s, double p, int64_t* out, Py_ssize_t n) noexcept nogil:
    cdef double rate = -math.log1p(-p)
    cdef double x[PASS]
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, PASS)
        standard_exponential_kernel(s, x, count)
        for i in range(count):
            x[i] /= rate
        for i in range(count):
            out[i] = saturated_ceiling(x[i])
        out += count
        n -= count


cdef void geometric_kernel(stream_t* s, reals_t p, void* output, Py_ssize_t n) noexcept nogil:
    cdef int64_t* out = <int64_t*>output
    cdef Py_ssize_t i
    if p.step == 0 and real(p, 0) < 1.0 / 3.0:
        geometric_ceiling_fill(s, real(p, 0), out, n)
    elif p.step == 0 and n >= WORTH_A_TABLE:
        read_only(s, DOUBLES)
        tabulated_geometric_fill(s, real(p, 0), out, n)
    else:
        for i in range(n):
            s.needed = n - i - 1
            if real(p, i) < 1.0 / 3.0:
                out[i] = saturated_ceiling(ziggurat_draw(NUMPY_EXPONENTIAL, s) / -math.log1p(-real(p, i)))
            else:
                out[i] = geometric_search(take_uniform(s), real(p, i))


LawMethod(GENERATOR, "geometric",
          Law(of_real(geometric_kernel), UNBUFFERED, [Parameter("p", 1e-300, 1.0)], dtype=np.int64, cost=2, run=0),
          probes=[(1e-3,), (0.33,), (0.34,), cycled([1e-19, 0.2, 0.5, 1.0])])

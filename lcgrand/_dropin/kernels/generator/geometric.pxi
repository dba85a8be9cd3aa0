# geometric. This file has Generator's method for p < 1/3, ceil(E / -ln(1 - p)) for an exponential E. The rest is in
# shared/geometric.pxd.
from libc cimport math
from libc.stdint cimport INT64_MAX, int64_t

from lcgrand._core.operands cimport of_real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.intrinsics cimport unlikely
from lcgrand._core.primitives.ziggurat cimport NUMPY_EXPONENTIAL, ziggurat_draw
from lcgrand._core.types cimport PASS, UNBUFFERED, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.kernels.generator.standard cimport standard_exponential_kernel
from lcgrand._dropin.kernels.shared.geometric cimport geometrics

import numpy as np

from lcgrand._core.parameter import Parameter
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import GENERATOR
from lcgrand._dropin.probes import cycled


cdef inline int64_t saturated_ceiling(double x) noexcept nogil:
    if unlikely(x >= 9223372036854775808.0):  # 2^63
        return INT64_MAX
    return <int64_t>x + (<int64_t>x < x)


cdef inline int64_t geometric_ceiling_draw(stream_t* s, double p) noexcept nogil:
    return saturated_ceiling(ziggurat_draw(NUMPY_EXPONENTIAL, s) / -math.log1p(-p))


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


cdef void geometric_kernel(stream_t* s, reals_t p, void* out, Py_ssize_t n) noexcept nogil:
    geometrics(geometric_ceiling_draw, geometric_ceiling_fill, s, p, <int64_t*>out, n)


DistributionMethod(GENERATOR, "geometric",
                   Distribution(of_real(geometric_kernel), UNBUFFERED, [Parameter("p", 1e-300, 1.0)], dtype=np.int64,
                                cost=2, run=0),
                   probes=[(1e-3,), (0.33,), (0.34,), cycled([1e-19, 0.2, 0.5, 1.0])])

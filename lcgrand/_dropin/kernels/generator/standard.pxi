# random, and the normal and exponential methods. In single precision, a draw that passes the ziggurat's first test is
# made here, and any other is handed to NumPy's C function.
cimport numpy as cnp
from libc cimport math
from libc.stdint cimport uint32_t

from lcgrand._core.operands cimport of_2_reals, of_nothing, of_real
from lcgrand._core.primitives.elementary cimport unit_24
from lcgrand._core.reading cimport float_type
from lcgrand._core.stream cimport take_uint32, take_uint32s
from lcgrand._core.types cimport BLOCK, DOUBLES, UINT32S, UNBUFFERED, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.fastpath cimport Call
from lcgrand._dropin.kernels.generator.standard cimport (float_ziggurat_fill, standard_exponential_kernel,
                                                         standard_normal_kernel)
from lcgrand._dropin.kernels.shared.scaling cimport (locate_kernel, lognormal_kernel, scale_kernel,
                                                     standard_uniform_kernel)

import numpy as np

from lcgrand._core.parameter import finite, non_negative
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import GENERATOR, Method
from lcgrand._dropin.probes import cycled


cdef void uniform_float32_kernel(stream_t* s, void* output, Py_ssize_t n) noexcept nogil:
    cdef float* out = <float*>output
    cdef uint32_t items[2 * BLOCK]
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, 2 * BLOCK)
        take_uint32s(s, items, count)
        for i in range(count):
            out[i] = unit_24(items[i])
        out += count
        n -= count


BOTH_PRECISIONS = [(), {"dtype": np.float32}]
DistributionMethod(GENERATOR, "random",
                   Distribution(of_nothing(standard_uniform_kernel), DOUBLES, cost=1, divisible=True),
                   float32=Distribution(of_nothing(uniform_float32_kernel), UINT32S, dtype=np.float32, cost=1),
                   probes=BOTH_PRECISIONS)


cdef void normal_float32_kernel(stream_t* s, void* out, Py_ssize_t n) noexcept nogil:
    float_ziggurat_fill(True, s, <float*>out, n)


DistributionMethod(GENERATOR, "standard_normal",
                   Distribution(of_nothing(standard_normal_kernel), UNBUFFERED, divisible=True),
                   float32=Distribution(of_nothing(normal_float32_kernel), UINT32S, dtype=np.float32),
                   probes=BOTH_PRECISIONS)
DistributionMethod(GENERATOR, "normal",
                   Distribution(of_2_reals(locate_kernel), UNBUFFERED, [finite("loc", 0.0), non_negative("scale", 1.0)],
                                first=of_nothing(standard_normal_kernel), divisible=True),
                   probes=[(0.3, 1.7), cycled([0.1, 0.2], [3.3, 0.0, 1.0])])
DistributionMethod(GENERATOR, "lognormal",
                   Distribution(of_2_reals(lognormal_kernel), UNBUFFERED,
                                [finite("mean", 0.0), non_negative("sigma", 1.0)],
                                first=of_nothing(standard_normal_kernel), divisible=True),
                   probes=[(0.3, 1.7), cycled([0.1, 800.0, -730.0], 3.3)])
DistributionMethod(GENERATOR, "exponential",
                   Distribution(of_real(scale_kernel), UNBUFFERED, [non_negative("scale", 1.0)],
                                first=of_nothing(standard_exponential_kernel), divisible=True),
                   probes=[(1.7,), cycled([0.1, 0.0, 3.3])])


cdef void exponential_float32_kernel(stream_t* s, void* out, Py_ssize_t n) noexcept nogil:
    float_ziggurat_fill(False, s, <float*>out, n)


cdef void inverse_exponential_kernel(stream_t* s, void* out, Py_ssize_t n) noexcept nogil:
    cdef double* x = <double*>out
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = -math.log1p(-x[i])


cdef void inverse_exponential_float32_kernel(stream_t* s, void* output, Py_ssize_t n) noexcept nogil:
    cdef float* out = <float*>output
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = n - i - 1
        out[i] = -math.log1p(-unit_24(take_uint32(s)))


# The key is whether the method is the ziggurat, and the dtype.
cdef dict EXPONENTIALS = {
    (True, cnp.NPY_DOUBLE): Distribution(of_nothing(standard_exponential_kernel), UNBUFFERED, divisible=True),
    (True, cnp.NPY_FLOAT): Distribution(of_nothing(exponential_float32_kernel), UINT32S, dtype=np.float32),
    (False, cnp.NPY_DOUBLE): Distribution(of_nothing(inverse_exponential_kernel), DOUBLES,
                                          first=of_nothing(standard_uniform_kernel)),
    (False, cnp.NPY_FLOAT): Distribution(of_nothing(inverse_exponential_float32_kernel), UINT32S, dtype=np.float32),
}


def standard_exponential(Call call not None, size=None, dtype=np.float64, method="zig", out=None):
    cdef Distribution dist = EXPONENTIALS.get((method == "zig", float_type(dtype))) if type(method) is str else None
    return NotImplemented if dist is None else dist.draw(call, NULL, size, out)


Method(GENERATOR, "standard_exponential", standard_exponential,
       probes=[*BOTH_PRECISIONS, {"method": "inv"}, {"method": "inv", "dtype": np.float32}])

# pareto, weibull, rayleigh and geometric: each is a function of the logarithm of one uniform.
from libc cimport math
from libc.stdint cimport int64_t, uint64_t

from lcgrand._core.operands cimport of_nothing, of_real, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.elementary cimport TWO_52, vector_log
from lcgrand._core.primitives.intrinsics cimport as_bits, unlikely
from lcgrand._core.primitives.libm cimport libm_exps
from lcgrand._core.primitives.uniform cimport shift_and_scale
from lcgrand._core.reading cimport LONG_IS_SHORT
from lcgrand._core.stream cimport take_double, take_uniforms
from lcgrand._core.types cimport BLOCK, DOUBLES, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.kernels.legacy.draws cimport legacy_exponential_kernel
from lcgrand._dropin.kernels.shared.geometric cimport geometrics
from lcgrand._dropin.kernels.shared.libm cimport weibull_kernel
from lcgrand._dropin.kernels.shared.scaling cimport scale_kernel, standard_uniform_kernel

import numpy as np

from lcgrand._core.parameter import Parameter, non_negative, positive
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import RANDOM_STATE
from lcgrand._dropin.probes import cycled


cdef void legacy_pareto_kernel(stream_t* s, reals_t a, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        (<double*>out)[i] /= real(a, i)
    libm_exps(<double*>out, n)
    shift_and_scale(False, -1.0, 1.0, <double*>out, n)


cdef void legacy_rayleigh_kernel(stream_t* s, reals_t scale, void* out, Py_ssize_t n) noexcept nogil:
    cdef double* x = <double*>out
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = math.log1p(-x[i])
    for i in range(n):
        x[i] = math.sqrt(-2.0 * x[i])
    scale_kernel(s, scale, out, n)


SHAPE_PROBES = [(2.5,), (0.3,), cycled([0.001, 1.0, 2.0, 700.0])]
DistributionMethod(RANDOM_STATE, "pareto", probes=SHAPE_PROBES,
                   dist=Distribution(of_real(legacy_pareto_kernel), DOUBLES, [positive("a")],
                                     first=of_nothing(legacy_exponential_kernel)))
DistributionMethod(RANDOM_STATE, "weibull", probes=SHAPE_PROBES,
                   dist=Distribution(of_real(weibull_kernel), DOUBLES, [positive("a")],
                                     first=of_nothing(legacy_exponential_kernel)))
DistributionMethod(RANDOM_STATE, "rayleigh", probes=SHAPE_PROBES,
                   dist=Distribution(of_real(legacy_rayleigh_kernel), DOUBLES, [non_negative("scale", 1.0)],
                                     first=of_nothing(standard_uniform_kernel)))


cdef inline int64_t inverted_geometric(double u, double log_q) noexcept nogil:
    return <int64_t>math.ceil(math.log1p(-u) / log_q)


cdef inline int64_t legacy_geometric_draw(stream_t* s, double p) noexcept nogil:
    return inverted_geometric(take_double(s), math.log(1.0 - p))


cdef void legacy_geometric_fill(stream_t* s, double p, int64_t* out, Py_ssize_t n) noexcept nogil:
    # Only a ceiling is wanted, so our own logarithm will do unless the quotient is within its error of an integer.
    # The margin of 1e-13 is several times that error: the logarithm is under 37 in size, where one ulp is 7e-15.
    cdef double u[BLOCK]
    cdef double gaps[BLOCK]
    cdef double log_q = math.log(1.0 - p), inverse = 1.0 / log_q, margin = -1e-13 * inverse, quotient, shifted
    cdef uint64_t signs
    cdef Py_ssize_t i, count
    while n > 0:
        count, signs = min(n, BLOCK), 0
        take_uniforms(s, u, count)
        for i in range(count):
            quotient = vector_log(1.0 - u[i]) * inverse
            shifted = (quotient + 0.5) + TWO_52
            out[i] = as_bits(shifted) - as_bits(TWO_52)
            gaps[i] = 0.5 - math.fabs((shifted - TWO_52) - 0.5 - quotient) - margin
            signs |= as_bits(gaps[i])
        for i in range(count if unlikely(signs >> 63) else 0):
            if gaps[i] < 0.0:
                out[i] = inverted_geometric(u[i], log_q)
        out += count
        n -= count


cdef void legacy_geometric_kernel(stream_t* s, reals_t p, void* out, Py_ssize_t n) noexcept nogil:
    geometrics(legacy_geometric_draw, legacy_geometric_fill, s, p, <int64_t*>out, n)


LEAST_CHANCE = 1e-7 if LONG_IS_SHORT else 1e-13  # so that a count fits a C long, and a double's 52 bits
DistributionMethod(RANDOM_STATE, "geometric",
                   Distribution(of_real(legacy_geometric_kernel), DOUBLES, [Parameter("p", LEAST_CHANCE, 1.0)],
                                dtype=np.int64, run=0),
                   probes=[(LEAST_CHANCE,), (0.33,), (0.34,), cycled([1e-6, 0.2, 0.5, 1.0])])

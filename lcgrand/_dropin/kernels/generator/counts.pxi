# logseries and negative_binomial.
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.operands cimport of_2_reals, of_real, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.elementary cimport vector_exp
from lcgrand._core.stream cimport take_double
from lcgrand._core.types cimport DOUBLES, UNBUFFERED, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.kernels.generator.gammas cimport numpy_gamma_draw
from lcgrand._dropin.kernels.shared.compounds cimport negative_binomials

import numpy as np

from lcgrand._core.parameter import Parameter
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import GENERATOR
from lcgrand._dropin.probes import cycled


cdef inline int64_t logseries_draw(stream_t* s, double p, double log_q) noexcept nogil:
    # A. W. Kemp's algorithm LK (Applied Statistics 30, 1981). Most draws only compare v with q and q^2, for which an
    # approximate q is enough. NumPy's exact q is computed if v is within 1e-12 of either, or if the result needs
    # log(q).
    cdef double u, v, q
    cdef int64_t k = 0
    while k < 1:
        v = take_double(s)
        if v >= p:
            return 1
        u = take_double(s)
        q = 1.0 - vector_exp(log_q * u)
        if v <= q * q + 1e-12 or math.fabs(v - q) < 1e-12:
            q = -math.expm1(log_q * u)
        if v > q * q:
            return 1 + (v < q)
        k = <int64_t>(1.0 + math.log(v) / math.log(q)) if v else 0
    return k


cdef void logseries_kernel(stream_t* s, reals_t p, void* out, Py_ssize_t n) noexcept nogil:
    cdef double log_q = 0.0
    cdef Py_ssize_t i
    for i in range(n):
        log_q = math.log1p(-real(p, i)) if p.step or i == 0 else log_q
        s.needed = n - i - 1
        (<int64_t*>out)[i] = logseries_draw(s, real(p, i), log_q)


DistributionMethod(GENERATOR, "logseries",
                   Distribution(of_real(logseries_kernel), DOUBLES, [Parameter("p", 0.0, 1 - 1e-15)], dtype=np.int64),
                   probes=[(0.6,), cycled([0.0, 1e-3, 0.9, 1 - 1e-15])])


cdef void negative_binomial_kernel(stream_t* s, reals_t successes, reals_t p, void* out, Py_ssize_t n) noexcept nogil:
    negative_binomials(numpy_gamma_draw, s, successes, p, <int64_t*>out, n)


# Within these bounds, the Poisson mean stays below the largest that NumPy allows.
DistributionMethod(GENERATOR, "negative_binomial",
                   Distribution(of_2_reals(negative_binomial_kernel), UNBUFFERED,
                                [Parameter("n", 1e-300, 1e9), Parameter("p", 1e-9, 1.0)], dtype=np.int64, cost=16),
                   probes=[(5, 0.4), (50, 0.1), cycled([0.5, 1, 1e9], [1e-9, 0.3, 0.9, 1.0])])

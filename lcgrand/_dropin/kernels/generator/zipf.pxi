# zipf, by L. Devroye's rejection method (Non-Uniform Random Variate Generation, 1986, chapter X).
from libc cimport math
from libc.stdint cimport INT64_MAX, int64_t, uint64_t
from libc.string cimport memset

from lcgrand._core.operands cimport of_real, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.elementary cimport mul_add
from lcgrand._core.primitives.intrinsics cimport unlikely
from lcgrand._core.stream cimport take_uniforms
from lcgrand._core.types cimport BLOCK, DOUBLES, PAIRS, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.fastpath cimport FUSED, revision
from lcgrand._dropin.kernels.shared.libm cimport libm_roots

import numpy as np

from lcgrand._core.parameter import Parameter
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import GENERATOR


cdef enum:
    ZIPF_KEPT = 64  # the powers (1 + 1/k)^(a - 1) are cached for k below this


cdef void zipf_fill(stream_t* s, double a, int64_t* out, Py_ssize_t n) noexcept nogil:
    # Every trial reads two uniforms, so a block of trials is read first. NumPy's later revision rescales the first
    # uniform to lie above `least`, below which the candidate would overflow an int64.
    cdef double excess = a - 1.0, degree = -excess, b = math.pow(2.0, excess), x, t
    cdef double least = math.pow(<double>INT64_MAX, -excess) if revision(s.variant) else 0.0
    cdef double u[BLOCK]
    cdef double roots[PAIRS]
    cdef double powers[ZIPF_KEPT]
    cdef Py_ssize_t i, trials, kept
    memset(powers, 0, sizeof(powers))
    while n > 0:
        trials, kept = min(n, PAIRS), 0
        take_uniforms(s, u, 2 * trials)
        for i in range(trials):
            roots[i] = mul_add(s.variant & FUSED, u[2 * i], least, 1.0 - u[2 * i])
        libm_roots(roots, reals_t(&degree, 0), trials)
        for i in range(trials):
            if unlikely(not 1.0 <= roots[i] <= <double>INT64_MAX):
                continue
            x = math.floor(roots[i])
            t = powers[<int>x] if x < ZIPF_KEPT else 0.0
            if not t:
                t = math.pow(1.0 + 1.0 / x, excess)
                powers[<int>x if x < ZIPF_KEPT else 0] = t
            out[kept] = <int64_t><uint64_t>x
            kept += u[2 * i + 1] * x * (t - 1.0) / (b - 1.0) <= t / b
        out += kept
        n -= kept


cdef void zipf_kernel(stream_t* s, reals_t a, void* out, Py_ssize_t n) noexcept nogil:
    zipf_fill(s, real(a, 0), <int64_t*>out, n)


cdef void zipf_condition(stream_t* s, reals_t a, void* holds, Py_ssize_t n) noexcept nogil:
    # An array of exponents is left to NumPy. The pow calls in each element's set-up would take nearly all the time.
    (<bint*>holds)[0] = a.step == 0


DistributionMethod(GENERATOR, "zipf",
                   Distribution(of_real(zipf_kernel), DOUBLES, [Parameter("a", 1.01, 1000.0)],
                                condition=of_real(zipf_condition), dtype=np.int64, cost=8, run=0),
                   probes=[(2.0,), (1.05,), (1000.0,)], revisions=2)

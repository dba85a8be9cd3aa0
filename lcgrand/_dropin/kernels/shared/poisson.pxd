# One Poisson draw, as NumPy makes it: by counting arrivals for a small mean, and otherwise by Hormann's transformed
# rejection, PTRS. The constants 0.43, 0.07 and 0.013 are from the paper that primitives/counts.pxd cites.
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.primitives.counts cimport count_arrivals, hat_slope, hat_t, poisson_hat
from lcgrand._core.primitives.elementary cimport mul_add
from lcgrand._core.primitives.intrinsics cimport as_bits, as_double, likely, unlikely
from lcgrand._core.stream cimport take_uniform
from lcgrand._core.types cimport stream_t
from lcgrand._dropin.factorials cimport KNOWN_FACTORIALS, log_factorial
from lcgrand._dropin.fastpath cimport FUSED
from lcgrand._dropin.kernels.shared.npyrandom cimport random_loggam


cdef extern from *:
    const double LEAST_PTRS_MEAN "10.0"  # NumPy counts arrivals below this


cdef inline double numpy_log_poisson(bint fused, double k, double lam, double log_lam) noexcept nogil:
    return mul_add(fused, k, log_lam, -lam) - random_loggam(k + 1.0)


cdef inline double ptrs_candidate(bint fused, const hat_t* hat, double lam, double u, double us) noexcept nogil:
    return mul_add(fused, hat_slope(hat, us), u - 0.5, lam) + 0.43


cdef inline int64_t ptrs_trial(bint fused, const hat_t* hat, double lam, double u, double v) noexcept nogil:
    # Runs one trial on the uniforms u and v, with NumPy's arithmetic. Returns the outcome, or -1 for a rejection. A
    # candidate of 2^63 or more would overflow an int64.
    cdef double us = 0.5 - math.fabs(u - 0.5), k = ptrs_candidate(fused, hat, lam, u, us)
    if us >= 0.07 and v <= hat.vr:
        return <int64_t>k
    if not 0.0 <= k < 9223372036854775808.0 or (us < 0.013 and v > us):
        return -1
    if (math.log(v) + math.log(hat.alpha) - math.log(hat.a / (us * us) + hat.b)
            <= numpy_log_poisson(fused, <int64_t>k, lam, math.log(lam))):
        return <int64_t>k
    return -1


cdef inline double rough_log(double x) noexcept nogil:
    # Returns ln x to within 9e-4, for a positive x that is not subnormal. Read as an integer and scaled by ln(2) /
    # 2^52, the bits of x approximate ln x piecewise linearly. A cubic in the mantissa's fraction corrects most of the
    # error.
    cdef double m = as_double(as_bits(x) << 12 >> 12 | as_bits(1.0)) - 1.0
    return (<int64_t>(as_bits(x) - as_bits(1.0)) * (0.6931471805599453 / 4503599627370496.0)
            + m * (1.0 - m) * (0.29312 - 0.10855 * m))


cdef inline int64_t quick_ptrs_trial(bint fused, const hat_t* hat, double lam, double log_lam, double u,
                                     double v) noexcept nogil:
    # A faster ptrs_trial with the same result. NumPy's squeeze fails for up to half of the trials, and each of those
    # takes five logarithms. Here one rough_log decides any trial that is not within 2e-3, about twice its error. That
    # needs the table of factorials, which covers means up to 3000. Only above a mean of 100 does the squeeze pass often
    # enough to be worth a branch.
    cdef double us = 0.5 - math.fabs(u - 0.5), k = ptrs_candidate(fused, hat, lam, u, us), gap
    if lam > 100.0 and likely((us >= 0.07) & (v <= hat.vr)):
        return <int64_t>k
    if unlikely((lam > 3000.0) | (not (k >= 0.0) & (k < KNOWN_FACTORIALS)) | (us < 0.013) | (v < 1e-200)):
        return ptrs_trial(fused, hat, lam, u, v)
    cdef int64_t outcome = <int64_t>k
    gap = (outcome * log_lam - log_factorial(outcome)) - (
        lam + rough_log(v * hat.alpha * (us * us) / (hat.a + hat.b * (us * us))))
    if unlikely(math.fabs(gap) < 2e-3):
        return ptrs_trial(fused, hat, lam, u, v)
    return outcome | -<int64_t>((gap < 0.0) & ((us < 0.07) | (v > hat.vr)))


cdef inline int64_t ptrs_draw(stream_t* s, const hat_t* hat, double lam, double log_lam) noexcept nogil:
    cdef int64_t k = -1
    cdef double u
    while k < 0:
        u = take_uniform(s)
        k = quick_ptrs_trial(s.variant & FUSED, hat, lam, log_lam, u, take_uniform(s))
    return k


cdef inline int64_t numpy_poisson_draw(stream_t* s, double lam) noexcept nogil:
    cdef hat_t hat
    if lam < LEAST_PTRS_MEAN:
        return count_arrivals(s, lam, math.exp(-lam)) if lam else 0
    hat = poisson_hat(s.variant & FUSED, lam)
    return ptrs_draw(s, &hat, lam, math.log(lam))

# W. Hormann's transformed rejection: PTRS for the Poisson (Insurance: Mathematics and Economics 12, 1993) and BTRS
# for the binomial (J. Statistical Computation and Simulation 46, 1993). Both need a mean of 10 or more.
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.primitives.counts cimport binomial_search, hat_slope, hat_t
from lcgrand._core.primitives.elementary cimport vector_exp
from lcgrand._core.stream cimport take_uniform
from lcgrand._core.types cimport stream_t


cdef inline hat_t binomial_hat(double n, double p) noexcept nogil:
    # The constants of BTRS. "Hat" is the paper's word for the envelope.
    cdef double spread = math.sqrt(n * p * (1.0 - p)), b = 1.15 + 2.53 * spread
    return hat_t(-0.0873 + 0.0248 * b + 0.01 * p, b, (2.83 + 5.1 / b) * spread, 0.92 - 4.2 / b)


cdef inline double stirling_error(double k) noexcept nogil:
    # ln k! minus Stirling's approximation to it, for k >= 1: by the asymptotic series from 20 on, and directly below.
    cdef double inverse = 1.0 / (k * k), factorial = 1.0
    cdef int i
    if k >= 20.0:
        return (1.0 / 12 - (1.0 / 360 - (1.0 / 1260 - (1.0 / 1680 - inverse / 1188) * inverse) * inverse) * inverse) / k
    for i in range(2, <int>k + 1):
        factorial *= i
    return math.log(factorial) - (k * math.log(k) - k + 0.5 * math.log(2.0 * math.M_PI * k))


cdef inline double log_poisson(double k, double mean, double excess) noexcept nogil:
    # The Poisson ln P(k), given excess = k - mean exactly. This is C. Loader's saddle-point form (2000). The textbook k
    # ln(mean) - mean - ln k! loses all its precision to cancellation by a mean of 10^14.
    if k == 0.0:
        return -mean
    return (excess - k * math.log1p(excess / mean)) - stirling_error(k) - 0.5 * math.log(2.0 * math.M_PI * k)


cdef inline double log_binomial(int64_t k, int64_t n, double mean, double excess) noexcept nogil:
    # The binomial ln P(k), up to a constant. A binomial is one of two independent Poissons, given that their sum is n.
    return log_poisson(k, mean, excess) + log_poisson(n - k, n - mean, -excess)


cdef inline double rough_log_poisson(double k, double mean, double excess) noexcept nogil:
    # log_poisson plus ln(2 pi mean) / 2, with one logarithm. The error is under 2e-6 for k >= 4 and a mean up to 10^9.
    cdef double inverse = 1.0 / k
    return excess - (k + 0.5) * math.log(k / mean) - inverse * (1.0 / 12 - inverse * inverse * (1.0 / 360))


cdef inline double rough_margin(double ratio, double mean, int64_t k, int64_t n, int64_t mode) noexcept nogil:
    # The logarithm of the candidate's mass over `ratio`, to within 1e-5; or 0 if the counts are too small or too large
    # for that. A binomial's mass is relative to its mode's.
    cdef double rest = n - mean
    if k < 4 or mean > 1e9 or (n >= 0 and (n - k < 4 or n > 1000000000)):
        return 0.0
    if n < 0:
        return rough_log_poisson(k, mean, k - mean) - math.log(ratio * math.sqrt(2.0 * math.M_PI * mean))
    return (rough_log_poisson(k, mean, 0.0) + rough_log_poisson(n - k, rest, 0.0) - rough_log_poisson(mode, mean, 0.0)
            - rough_log_poisson(n - mode, rest, 0.0) - math.log(ratio))


cdef inline int64_t transformed_rejection(stream_t* s, const hat_t* hat, double mean, int64_t n,
                                          double p) noexcept nogil:
    # Draws a binomial, or a Poisson if n < 0. Candidates are offsets from the integer part of the mean, so every
    # integer can be drawn even above 2^53. 0.43, 0.5 and 0.07 are Hormann's constants. The limit of 1e17 on an offset
    # keeps the result within an int64.
    cdef int64_t base = <int64_t>mean
    cdef double fraction = mean - base, u, v, us, offset, log_mass, margin
    cdef int64_t mode = base + (fraction + p >= 1.0)
    cdef double room = n - base if n >= 0 else 1e17
    while True:
        u = take_uniform(s) - 0.5
        v = take_uniform(s)
        us = 0.5 - math.fabs(u)
        offset = math.floor(hat_slope(hat, us) * u + fraction + (0.43 if n < 0 else 0.5))
        if us >= 0.07 and v <= hat.vr:  # the squeeze, which accepts without computing a probability
            return base + <int64_t>offset
        if not (-<double>base <= offset <= room and math.fabs(offset) < 1e17):
            continue
        # A rough form of the test decides all but the close calls.
        margin = rough_margin(v * hat.alpha / (hat.a / (us * us) + hat.b), mean, base + <int64_t>offset, n, mode)
        if margin > 1e-4:
            return base + <int64_t>offset
        if margin < -1e-4:
            continue
        if n < 0:
            log_mass = log_poisson(base + offset, mean, offset - fraction)
        else:
            log_mass = (log_binomial(base + <int64_t>offset, n, mean, offset - fraction)
                        - log_binomial(mode, n, mean, mode - base - fraction))
        if v * hat.alpha < (hat.a / (us * us) + hat.b) * vector_exp(log_mass):
            return base + <int64_t>offset


cdef inline int64_t binomial_draw(stream_t* s, int64_t n, double p) noexcept nogil:
    # Needs no table, so it suits parameters that change from draw to draw. A mean of 10 or more uses transformed
    # rejection, and a smaller one uses inversion. Then the mass above 100 is negligible, so a search that passes
    # `bound` has done so by rounding, and is repeated.
    cdef hat_t hat
    cdef int64_t k, bound = min(n, 100)
    if p > 0.5:
        return n - binomial_draw(s, n, max(1.0 - p, 0.0))
    if n * p >= 10.0:
        hat = binomial_hat(n, p)
        return transformed_rejection(s, &hat, n * p, n, p)
    while True:
        k = binomial_search(take_uniform(s), n, p, math.exp(n * math.log1p(-p)), bound)
        if k <= bound:
            return k

# The parts of the Poisson and binomial algorithms that the samplers and the fast paths have in common.
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.primitives.elementary cimport mul_add
from lcgrand._core.stream cimport take_uniform
from lcgrand._core.types cimport stream_t


cdef extern from *:
    const double ARRIVALS_STAGE "500.0"  # e^-500 is about 1e-217, well clear of underflow


# The hat function of W. Hormann's transformed rejection (Insurance: Mathematics and Economics 12, 1993).
ctypedef struct hat_t:
    double a, b, alpha, vr  # a and b shape the hat, alpha scales it, and vr is the height of the squeeze


cdef inline hat_t poisson_hat(bint fused, double lam) noexcept nogil:
    # The coefficients are those of the paper's algorithm PTRS.
    cdef double b = mul_add(fused, 2.53, math.sqrt(lam), 0.931)
    return hat_t(mul_add(fused, 0.02483, b, -0.059), b, 1.1239 + 1.1328 / (b - 3.4), 0.9277 - 3.6224 / (b - 2.0))


cdef inline double hat_slope(const hat_t* hat, double us) noexcept nogil:
    return 2.0 * hat.a / us + hat.b


cdef inline int64_t count_arrivals(stream_t* s, double lam, double threshold) noexcept nogil:
    # Draws a Poisson variate by counting the arrivals of a unit-rate process before time lam. The gaps are -ln U, so
    # arrivals are counted while the product of the uniforms stays above e^-lam. That limit underflows for a large lam,
    # so time advances in stages. `threshold` is e^-min(lam, ARRIVALS_STAGE).
    cdef double product = 1.0
    cdef int64_t count = 0
    while True:
        product *= take_uniform(s)
        while product <= threshold:
            if lam <= ARRIVALS_STAGE:
                return count
            lam -= ARRIVALS_STAGE
            product, threshold = product / threshold, math.exp(-min(lam, ARRIVALS_STAGE))
        count += 1


cdef inline double next_mass(double mass, int64_t k, int64_t n, double p) noexcept nogil:
    # Returns the binomial probability P(k) from mass = P(k - 1), in NumPy's order of operations.
    return (n - k + 1) * p * mass / (k * (1.0 - p))


cdef inline int64_t binomial_search(double u, int64_t n, double p, double none, int64_t bound) noexcept nogil:
    # Inverts the binomial cdf by sequential search. `none` is P(0). Returns bound + 1 if u is above the cdf at `bound`.
    cdef double mass = none
    cdef int64_t k = 0
    while u > mass and k <= bound:
        k += 1
        u -= mass
        mass = next_mass(mass, k, n, p)
    return k

# One of NumPy's binomial draws: by inversion up to a mean of 30, and above that by BTPE. Both count the rarer outcome,
# whose chance is r. The stream must be of DOUBLES.
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.primitives.counts cimport binomial_search
from lcgrand._core.primitives.elementary cimport choose, mul_add
from lcgrand._core.primitives.intrinsics cimport likely, unlikely
from lcgrand._core.stream cimport take_double
from lcgrand._core.types cimport stream_t
from lcgrand._dropin.arguments cimport LONG_IS_SHORT
from lcgrand._dropin.fastpath cimport FUSED, LEGACY, revision
from lcgrand._dropin.kernels.shared.btpe cimport WITH_LOG1P


cdef enum:
    MOST_QUICK_TRIALS = 100000  # for which the error in P(0) stays far under the margin of the quick search


cdef inline int64_t most_trials(int variant) noexcept:
    # Up to 2^50 every count is exact as a double, and NumPy's releases agree on how to convert it. Where RandomState
    # works in 32 bits, BTPE squares a distance from the mode, which must not overflow.
    return 10000000 if LONG_IS_SHORT and variant & LEGACY else 1LL << 50


cdef inline double rarer(double p) noexcept nogil:
    return choose(p <= 0.5, p, 1.0 - p)


cdef inline bint draws_nothing(int variant, int64_t n, double p) noexcept nogil:
    return ((n == 0) | (p == 0.0)) & (not variant & LEGACY)


cdef inline double chance_of_none(int variant, int64_t n, double r) noexcept nogil:
    return math.exp(n * (math.log1p(-r) if revision(variant) >= WITH_LOG1P else math.log(1.0 - r)))


cdef inline int64_t inversion_bound(int variant, int64_t n, double r) noexcept nogil:
    cdef double spread = math.sqrt(mul_add(variant & FUSED, n * r, 1.0 - r, 1.0))
    return <int64_t>min(<double>n, mul_add(variant & FUSED, 10.0, spread, n * r))


cdef inline int64_t exact_inversion(stream_t* s, int64_t n, double r, double u) noexcept nogil:
    cdef double none = chance_of_none(s.variant, n, r)
    cdef int64_t bound = inversion_bound(s.variant, n, r), k = binomial_search(u, n, r, none, bound)
    while k > bound:
        k = binomial_search(take_double(s), n, r, none, bound)
    return k


cdef inline int64_t inversion_draw(stream_t* s, int64_t n, double r, double odds, double none) noexcept nogil:
    # `odds` is r / (1 - r), and `none` is P(0) to 1e-10. NumPy's search waits on a division at every step, and this one
    # only on a multiply. It rounds otherwise, so a uniform near a step of the cdf, or near 1, is searched for again.
    cdef double u = take_double(s), rest = u - none, mass = none, k = 0.0, left = n
    if unlikely(u > 1.0 - 1e-8 or n > MOST_QUICK_TRIALS):
        return exact_inversion(s, n, r, u)
    while rest > 1e-9:
        k += 1.0
        mass *= left * odds / k
        left -= 1.0
        rest -= mass
    return <int64_t>k if likely(rest < -1e-9) else exact_inversion(s, n, r, u)

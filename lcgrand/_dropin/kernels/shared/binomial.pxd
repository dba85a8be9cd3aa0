# One binomial draw, as NumPy makes it: by inversion for a small mean, and otherwise by BTPE. Both methods count the
# rarer outcome, whose probability is r = min(p, 1 - p). The stream must be reading DOUBLES.
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.primitives.counts cimport binomial_search
from lcgrand._core.primitives.elementary cimport choose, mul_add
from lcgrand._core.primitives.intrinsics cimport likely, unlikely
from lcgrand._core.reading cimport LONG_IS_SHORT
from lcgrand._core.stream cimport take_double
from lcgrand._core.types cimport stream_t
from lcgrand._dropin.fastpath cimport FUSED, LEGACY, revision
from lcgrand._dropin.kernels.shared.btpe cimport WITH_LOG1P


cdef extern from *:
    const double MOST_INVERTED_MEAN "30.0"  # NumPy uses BTPE where n * r is above this

cdef enum:
    MOST_QUICK_TRIALS = 100000  # up to this n, the error in P(0) is far below the margin in inversion_draw


cdef inline int64_t most_trials(int variant) noexcept:
    # Returns the largest n that the fast path serves. Up to 2^50, every count is exact as a double, and NumPy's
    # releases agree on how to convert it. Where RandomState uses 32-bit longs the limit is lower, because BTPE squares
    # a distance from the mode and that must not overflow.
    return 10000000 if LONG_IS_SHORT and variant & LEGACY else 1LL << 50


cdef inline double rarer(double p) noexcept nogil:
    return choose(p <= 0.5, p, 1.0 - p)


cdef inline bint draws_nothing(int variant, int64_t n, double p) noexcept nogil:
    # Generator returns 0 for n = 0 or p = 0 without drawing. RandomState draws a uniform even then.
    return ((n == 0) | (p == 0.0)) & (not variant & LEGACY)


cdef inline double chance_of_none(int variant, int64_t n, double r) noexcept nogil:
    return math.exp(n * (math.log1p(-r) if revision(variant) >= WITH_LOG1P else math.log(1.0 - r)))


cdef inline int64_t inversion_bound(int variant, int64_t n, double r) noexcept nogil:
    # NumPy's search draws a new uniform if it passes this bound, some 10 standard deviations above the mean.
    cdef double spread = math.sqrt(mul_add(variant & FUSED, n * r, 1.0 - r, 1.0))
    return <int64_t>min(<double>n, mul_add(variant & FUSED, 10.0, spread, n * r))


cdef inline int64_t exact_inversion(stream_t* s, int64_t n, double r, double u) noexcept nogil:
    cdef double none = chance_of_none(s.variant, n, r)
    cdef int64_t bound = inversion_bound(s.variant, n, r), k = binomial_search(u, n, r, none, bound)
    while k > bound:
        k = binomial_search(take_double(s), n, r, none, bound)
    return k


cdef inline int64_t inversion_draw(stream_t* s, int64_t n, double r, double odds, double none) noexcept nogil:
    # A faster exact_inversion with the same result. `odds` is r / (1 - r), and `none` is P(0) to within 1e-10. Each
    # step of NumPy's search waits for a division, while each step here waits only for a multiply. The rounding differs,
    # so NumPy's search is used for a uniform within 1e-9 of a step of the cdf, or within 1e-8 of 1.
    cdef double u = take_double(s), rest = u - none, mass = none, k = 0.0, left = n
    if unlikely(u > 1.0 - 1e-8 or n > MOST_QUICK_TRIALS):
        return exact_inversion(s, n, r, u)
    while rest > 1e-9:
        k += 1.0
        mass *= left * odds / k
        left -= 1.0
        rest -= mass
    return <int64_t>k if likely(rest < -1e-9) else exact_inversion(s, n, r, u)

# Inversion by sequential search, for the Poisson, binomial and negative binomial with a small mean. It needs no table,
# so the parameters may change at every draw. All three have P(k) = P(k - 1) (a + b / k): H. H. Panjer, ASTIN Bulletin
# 12 (1981).
from libc.stdint cimport int64_t

from lcgrand._core.stream cimport take_uniform
from lcgrand._core.types cimport stream_t


cdef enum:
    SEARCHED_MEAN = 24  # from this mean on, transformed rejection is quicker


cdef inline int64_t search_upward(stream_t* s, double none, double a, double b, double last) noexcept nogil:
    # `none` is P(0), which is above 1e-19. If rounding leaves the uniform beyond every count up to `last`, or beyond
    # those with any mass to speak of, it is drawn again.
    cdef double u, mass, k
    while True:
        u, mass, k = take_uniform(s), none, 0.0
        while u >= mass > 1e-30:
            k += 1.0
            u -= mass
            mass *= a + b / k
        if u < mass and k <= last:
            return <int64_t>k

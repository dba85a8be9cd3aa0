# Single draws that several kernels make, with no set-up to speak of, for parameters that change from draw to draw.
from libc.stdint cimport int64_t

from lcgrand._core.primitives.elementary cimport choose, vector_exp
from lcgrand._core.primitives.gamma cimport fill_gammas, gamma_t, marsaglia_tsang, prepare_gamma
from lcgrand._core.primitives.ziggurat cimport OWN_EXPONENTIAL, OWN_NORMAL, ziggurat_draw
from lcgrand._core.types cimport BLOCK, PAIRS, stream_t

# Below a shape of 1, a gamma is one of shape + 1 times U^(1/shape).
ctypedef struct boosted_gamma_t:
    gamma_t base
    double boost  # the shape if it is below 1; else 0


cdef inline boosted_gamma_t boosted_gamma(double shape) noexcept nogil:
    return boosted_gamma_t(prepare_gamma(shape + 1.0 if shape < 1.0 else shape, False), shape if shape < 1.0 else 0.0)


cdef inline double base_gamma_draw(stream_t* s, const gamma_t* g) noexcept nogil:
    return marsaglia_tsang(OWN_NORMAL, False, s, g)


cdef inline double gamma_draw(stream_t* s, const boosted_gamma_t* g) noexcept nogil:
    cdef double x = base_gamma_draw(s, &g.base)
    return x * vector_exp(-ziggurat_draw(OWN_EXPONENTIAL, s) / g.boost) if g.boost else x


cdef inline double gamma_once(stream_t* s, double shape) noexcept nogil:
    cdef boosted_gamma_t g = boosted_gamma(shape)
    return gamma_draw(s, &g)


cdef inline void beta_fill(bint folded, stream_t* s, double a, double b, double* out, Py_ssize_t n) noexcept nogil:
    # Both shapes are 1 or more. For `folded`, see primitives/quantile.pxd.
    cdef gamma_t[2] setups = [prepare_gamma(a, False), prepare_gamma(b, False)]
    cdef double gammas[BLOCK]
    cdef double x, y
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, PAIRS)
        n -= count
        fill_gammas(OWN_NORMAL, False, base_gamma_draw, s, setups, 1, 2, gammas, 2 * count, 4 * n)
        for i in range(count):
            x, y = gammas[2 * i], gammas[2 * i + 1]
            out[i] = choose(folded & (y < x), -y, x) / (x + y)
        out += count


cdef inline int64_t binomial_by_splitting(stream_t* s, int64_t n, double p) noexcept nogil:
    # The median of n uniforms is a beta. It settles half of them, and the rest are uniform on its other side.
    # D. E. Knuth, The Art of Computer Programming 2, section 3.4.1 F.
    cdef int64_t count = 0, rank
    cdef double below, median
    if p > 0.5:
        return n - binomial_by_splitting(s, n, 1.0 - p)
    while n > 0:
        rank = n - n // 2
        below = gamma_once(s, rank)
        median = below / (below + gamma_once(s, n - rank + 1))
        if median < p:
            count, n, p = count + rank, n - rank, (p - median) / (1.0 - median)
        else:
            n, p = rank - 1, p / median
    return count

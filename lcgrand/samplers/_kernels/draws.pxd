# Gamma, beta and binomial draws that several kernels share. They need no tables, so their parameters can change from
# draw to draw.
from libc.stdint cimport int64_t

from lcgrand._core.primitives.elementary cimport choose, vector_exp
from lcgrand._core.primitives.gamma cimport fill_gammas, gamma_t, marsaglia_tsang, prepare_gamma
from lcgrand._core.primitives.ziggurat cimport OWN_EXPONENTIAL, OWN_NORMAL, ziggurat_draw
from lcgrand._core.types cimport BLOCK, PAIRS, stream_t

# Marsaglia and Tsang's method needs a shape of 1 or more. A smaller shape is "boosted": the draw is a gamma of shape +
# 1, times U^(1/shape). That factor is computed as exp(-E / shape), for an exponential E.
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
    # Draws betas as X / (X + Y), for gammas whose shapes are both 1 or more. If `folded`, a value above 1/2 is stored
    # as minus its distance from 1; see primitives/quantile.pxd.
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
    # Counts how many of n uniforms are below p. Their median is a beta. Comparing it with p decides half of them, and
    # the other half are uniform on the other side of the median, which is the same problem with half the n. See D. E.
    # Knuth, The Art of Computer Programming 2, section 3.4.1 F.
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

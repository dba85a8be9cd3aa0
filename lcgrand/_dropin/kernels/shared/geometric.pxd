# geometric. For p >= 1/3, Generator and RandomState both search the cdf. For a smaller p each rounds up a scaled
# exponential in its own way, which the caller passes in.
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.operands cimport real, reals_t
from lcgrand._core.primitives.intrinsics cimport as_bits, as_double
from lcgrand._core.stream cimport read_only, take_uniform
from lcgrand._core.types cimport DOUBLES, stream_t
from lcgrand._dropin.kernels.shared.tables cimport WORTH_A_TABLE, fill_by_small_table


cdef enum:
    GEOMETRIC_TERMS = 100  # (2/3)^100 is far below the last bit of the sum

ctypedef int64_t (*ceiling_draw_t)(stream_t* s, double p) noexcept nogil
ctypedef void (*ceiling_fill_t)(stream_t* s, double p, int64_t* out, Py_ssize_t n) noexcept nogil


cdef inline int64_t geometric_search(double u, double p) noexcept nogil:
    cdef double mass = p, total = p
    cdef int64_t k = 1
    while u > total and k < GEOMETRIC_TERMS:
        k, mass = k + 1, mass * (1.0 - p)
        total += mass
    return k


cdef inline void tabulated_geometric_fill(stream_t* s, double p, int64_t* out, Py_ssize_t n) noexcept nogil:
    # Builds a table of the exact uniforms at which the search moves on to the next outcome, and draws from it.
    cdef double cdf[GEOMETRIC_TERMS]
    cdef double mass = p, total = p
    cdef int k
    for k in range(GEOMETRIC_TERMS):
        cdf[k] = as_double(as_bits(total) + 1)
        mass *= 1.0 - p
        total += mass
    cdf[GEOMETRIC_TERMS - 1] = math.INFINITY
    fill_by_small_table(s, cdf, GEOMETRIC_TERMS, 1, -1, out, n)


cdef inline void geometrics(ceiling_draw_t ceiling_draw, ceiling_fill_t ceiling_fill, stream_t* s, reals_t p,
                            int64_t* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    if p.step == 0 and real(p, 0) < 1.0 / 3.0:
        ceiling_fill(s, real(p, 0), out, n)
    elif p.step == 0 and n >= WORTH_A_TABLE:
        read_only(s, DOUBLES)
        tabulated_geometric_fill(s, real(p, 0), out, n)
    else:
        for i in range(n):
            s.needed = n - i - 1
            if real(p, i) < 1.0 / 3.0:
                out[i] = ceiling_draw(s, real(p, i))
            else:
                out[i] = geometric_search(take_uniform(s), real(p, i))

# Numerical Recipes' gasdev: the polar method, returning the second normal of each pair first.
from libc cimport math
from libc.stdint cimport uint64_t

from lcgrand._core.plan cimport CachedNormal, new_plan
from lcgrand._core.primitives.pairs cimport fill_by_pairs
from lcgrand._core.stream cimport draw
from lcgrand._core.types cimport BLOCK, RAWS, cached_t, stream_t

import numpy as np

ctypedef struct gasdev_t:
    cached_t* cached
    bint single         # whether to round each variable to a C float, as the book's C edition does
    double scale, most  # a uniform is min(raw output * scale, most)


cdef inline double rounded(bint single, double x) noexcept nogil:
    return <float>x if single else x


cdef Py_ssize_t gasdev_pairs(stream_t* s, const void* params, double* out, Py_ssize_t trials) noexcept nogil:
    cdef gasdev_t p = (<const gasdev_t*>params)[0]
    cdef bint single = p.single
    cdef uint64_t raw[BLOCK]
    cdef double v[2]
    cdef double square, factor
    cdef Py_ssize_t i, j, kept = 0
    draw(s, RAWS, raw, 2 * trials)
    for i in range(trials):
        for j in range(2):
            v[j] = rounded(single, 2.0 * min(rounded(single, raw[2 * i + j] * p.scale), p.most) - 1.0)
        square = rounded(single, rounded(single, v[0] * v[0]) + rounded(single, v[1] * v[1]))
        if 0.0 < square < 1.0 or s.stuck:
            factor = rounded(single, math.sqrt(-2.0 * math.log(square) / square))
            out[2 * kept], out[2 * kept + 1] = rounded(single, v[1] * factor), rounded(single, v[0] * factor)
            kept += 1
    return kept


cdef void gasdev_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    fill_by_pairs(gasdev_pairs, s, params, (<gasdev_t*>params).cached, <double*>out, n)


def gasdev(CachedNormal cached not None, bint single, double scale, double most):
    cdef gasdev_t params = gasdev_t(&cached.c, single, scale, most)
    return new_plan(gasdev_kernel, &params, sizeof(params), RAWS, np.float64, 4, 1, cached)

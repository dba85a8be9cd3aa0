# Normals by the polar method, the Box-Muller transform, rejection from a Cauchy, and a sum of uniforms.
#
# The polar method itself is written in lcgrand/_core/primitives/pairs.pxd (see polar_pairs), because the Java and
# RandomState streams use it too. This file only wraps it as a kernel. The ziggurat is in ziggurat.pxi, and inversion is
# in lcgrand/_core/primitives/quantile.pxd.
from libc cimport math
from libc.stdint cimport int64_t, uint64_t

from lcgrand._core.plan cimport CachedNormal, drop_if_restarted, new_plan
from lcgrand._core.primitives.elementary cimport vector_exp, vector_log
from lcgrand._core.primitives.pairs cimport OWN_POLAR, fill_by_pairs, polar_pairs
from lcgrand._core.primitives.uniform cimport take_open_uniforms
from lcgrand._core.stream cimport take_open_uniform, take_uniform
from lcgrand._core.types cimport DOUBLES, PAIRS, cached_t, stream_t

import numpy as np

ctypedef struct paired_t:
    cached_t* cached
    uint64_t* restarts


cdef inline cached_t* cached_in(const stream_t* s, const void* params) noexcept nogil:
    cdef const paired_t* p = <const paired_t*>params
    drop_if_restarted(p.cached, p.restarts, s.source.restarts[0])
    return p.cached


cdef Py_ssize_t own_polar_pairs(stream_t* s, const void* params, double* out, Py_ssize_t trials) noexcept nogil:
    # The polar method: draw (V1, V2) uniformly in the square (-1, 1)^2, and reject it unless S = V1^2 + V2^2 is in (0,
    # 1). Then V1 and V2, times sqrt(-2 ln S / S), are independent normals.
    return polar_pairs(OWN_POLAR, False, s, out, trials)


cdef void polar_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    fill_by_pairs(own_polar_pairs, s, NULL, cached_in(s, params), <double*>out, n)


def polar(CachedNormal cached not None):
    cdef paired_t params = paired_t(&cached.c, &cached.restarts)
    return new_plan(polar_kernel, &params, sizeof(params), DOUBLES, np.float64, 4, 1, cached)


cdef Py_ssize_t box_muller_pairs(stream_t* s, const void* params, double* out, Py_ssize_t trials) noexcept nogil:
    # Two uniforms give a radius sqrt(-2 ln U1) and an angle 2 pi U2. That point's coordinates are independent normals.
    cdef double radius[PAIRS]
    cdef double angle
    cdef Py_ssize_t i
    take_open_uniforms(s, out, 2 * trials)
    for i in range(trials):
        radius[i] = math.sqrt(-2.0 * vector_log(out[2 * i]))
    for i in range(trials):
        angle = 2.0 * math.M_PI * out[2 * i + 1]
        out[2 * i], out[2 * i + 1] = radius[i] * math.cos(angle), radius[i] * math.sin(angle)
    return trials


cdef void box_muller_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    fill_by_pairs(box_muller_pairs, s, NULL, cached_in(s, params), <double*>out, n)


def box_muller(CachedNormal cached not None):
    cdef paired_t params = paired_t(&cached.c, &cached.restarts)
    return new_plan(box_muller_kernel, &params, sizeof(params), DOUBLES, np.float64, 4, 1, cached)


cdef void cauchy_rejection_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    # The proposal g is a Cauchy. With the least bound, sqrt(2 pi / e), the test U * bound * g(y) <= f(y) becomes U <=
    # (1 + y^2) e^((1 - y^2)/2) / 2.
    cdef double* out = <double*>output
    cdef double y
    cdef Py_ssize_t i = 0
    while i < n:
        s.needed = 2 * (n - i) - 1
        y = math.tan(math.M_PI * (take_open_uniform(s) - 0.5))
        s.needed -= 1
        out[i] = y
        i += take_open_uniform(s) <= 0.5 * (1.0 + y * y) * vector_exp(0.5 * (1.0 - y * y))


NORMAL_BY_REJECTION = new_plan(cauchy_rejection_kernel, NULL, 0, DOUBLES, np.float64, 4)


ctypedef struct clt_t:
    int64_t terms


cdef void clt_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    # Standardises a sum of uniforms, each of which has mean 1/2 and variance 1/12.
    cdef int64_t terms = (<clt_t*>params).terms, j
    cdef double spread = math.sqrt(terms / 12.0), total
    cdef Py_ssize_t i
    for i in range(n):
        total = 0.0
        for j in range(terms):
            s.needed = (n - i) * terms - j - 1
            total += take_uniform(s)
        (<double*>out)[i] = (total - 0.5 * terms) / spread


def clt(int64_t terms):
    cdef clt_t params = clt_t(terms)
    return new_plan(clt_kernel, &params, sizeof(params), DOUBLES, np.float64, max(terms, 4))

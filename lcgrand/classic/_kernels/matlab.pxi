# MATLAB's rand and randn on the Mersenne twister. _matlab_layers.py computes the ziggurat's tables.
from libc cimport math
from libc.stdint cimport int64_t, uint32_t, uint64_t

from lcgrand._core.arrays cimport doubles_of
from lcgrand._core.plan cimport new_plan
from lcgrand._core.primitives.elementary cimport mt19937_fraction, scalar_unit_53
from lcgrand._core.stream cimport take_open_uniform, take_word
from lcgrand._core.types cimport DOUBLES, RAWS, stream_t

import numpy as np


cdef void matlab_rand_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = n - i - 1
        (<double*>out)[i] = take_open_uniform(s)


MATLAB_RAND = new_plan(matlab_rand_kernel, NULL, 0, DOUBLES, np.float64, 4)


cdef inline uint64_t two_steps(stream_t* s) noexcept nogil:
    cdef uint64_t first = take_word(s)
    return first << 32 | <uint32_t>take_word(s)


cdef inline double matlab_uniform(stream_t* s) noexcept nogil:
    # The same uniform as rand gives, for a kernel whose stream holds the twister's 32-bit outputs and not doubles.
    cdef double u = 0.0
    while u == 0.0:
        u = scalar_unit_53(mt19937_fraction(two_steps(s)))
    return u


ctypedef struct matlab_layers_t:
    const double* widths   # 257 layer widths, starting from 0 at the peak
    const double* heights  # the height of the curve at each width
    double tail_scale      # 1 / widths[255], as MATLAB rounds it


cdef inline double matlab_tail(stream_t* s, const matlab_layers_t* p) noexcept nogil:
    # Marsaglia's rejection method for the normal tail beyond widths[255].
    cdef double excess
    while True:
        excess = -math.log(matlab_uniform(s)) * p.tail_scale
        if excess * excess < -2.0 * math.log(matlab_uniform(s)):
            return p.widths[255] + excess


cdef inline double matlab_normal(stream_t* s, const matlab_layers_t* p) noexcept nogil:
    # Each trial takes two 32-bit outputs. The top byte of the second picks the layer. The top 29 bits of the first and
    # the other 24 of the second form a 53-bit integer, which is divided by 2^52 and shifted to [-1, 1).
    cdef uint64_t word
    cdef Py_ssize_t above
    cdef double x, floor
    while True:
        word = two_steps(s)
        above = word >> 24 & 255
        x = (<int64_t>(word >> 35 << 24 | word & 0xffffff) / 4503599627370496.0 - 1.0) * p.widths[above + 1]
        if math.fabs(x) <= p.widths[above]:
            return x
        if above == 255:
            return math.copysign(matlab_tail(s, p), x)
        floor = p.heights[above + 1]
        if floor + matlab_uniform(s) * (p.heights[above] - floor) < math.exp(-0.5 * x * x):
            return x


cdef void matlab_randn_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef matlab_layers_t p = (<matlab_layers_t*>params)[0]
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = 2 * (n - i - 1)
        (<double*>out)[i] = matlab_normal(s, &p)


def matlab_randn(widths, heights, double tail_scale):
    cdef matlab_layers_t params = matlab_layers_t(doubles_of(widths, 257, False), doubles_of(heights, 257, False),
                                                  tail_scale)
    return new_plan(matlab_randn_kernel, &params, sizeof(params), RAWS, np.float64, 4, 1, (widths, heights))

# Geometric draws, on 1, 2, ...
from libc cimport math
from libc.stdint cimport int32_t, int64_t

from lcgrand._core.plan cimport new_map, new_plan
from lcgrand._core.primitives.intrinsics cimport as_float, float_bits
from lcgrand._core.primitives.quantile cimport exponential_map, exponential_quantile
from lcgrand._core.stream cimport take_uniform
from lcgrand._core.types cimport DOUBLES, stream_t

import numpy as np


cdef enum:
    ROUGH_RUN = 128  # the number of values tried together in float32; if one is in doubt, all are redone in float64

ctypedef struct geometric_t:
    double rate  # -ln(1 - p), large enough for the results to fit an int64


cdef void geometric_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef double rate = (<const geometric_t*>params).rate
    cdef Py_ssize_t i
    exponential_map(NULL, x, n)
    for i in range(n):
        (<int64_t*>x)[i] = 1 + <int64_t>(x[i] / rate)


cdef inline float single_log(float x) noexcept nogil:
    # ln x in float32, with an error under 6e-6, for x from 2^-53 to 1. With x = 2^e (1 + m), the polynomial is the
    # Chebyshev interpolant of ln(1 + m).
    cdef float m = as_float(float_bits(x) & 0x7fffff | float_bits(1.0)) - <float>1.0, square = m * m
    cdef float low = <float>1.6936627e-06 + m * <float>0.99983259, middle = <float>-0.49720333 + m * <float>0.31504128
    cdef float high = <float>-0.18901955 + m * <float>0.081523178 + square * <float>-0.017029611
    return <float>((float_bits(x) >> 23) - 127) * <float>math.M_LN2 + (low + square * (middle + square * high))


cdef void rough_geometric_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    # Gives the same values as geometric_map, faster. Only the integer part of the quotient matters, and float32 nearly
    # always determines it. The margin covers single_log's error, and three more roundings of a number up to 37, which
    # is -ln 2^-53.
    cdef double rate = (<const geometric_t*>params).rate
    cdef float scale = -1.0 / rate, margin = 2e-5 / rate, quotient
    cdef int32_t failures[ROUGH_RUN]
    cdef int32_t close
    cdef Py_ssize_t i, count
    while n > 0:
        count, close = min(n, ROUGH_RUN), 0
        for i in range(count):
            quotient = scale * single_log(<float>(1.0 - x[i]))
            failures[i] = <int32_t>(quotient - margin)
            close |= failures[i] ^ <int32_t>(quotient + margin)
        if close:
            geometric_map(params, x, count)
        else:
            for i in range(count):
                (<int64_t*>x)[i] = 1 + failures[i]
        x += count
        n -= count


def geometric_quantile(double rate):
    """A map from uniforms (not folded probabilities) to counts, which it writes as int64s."""
    cdef geometric_t params = geometric_t(rate)
    # The margin grows as 1 / rate, so at a small rate too many runs would have to be redone.
    return new_map(rough_geometric_map if rate > 0.01 else geometric_map, &params, sizeof(params))


cdef void long_geometric_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    # For a tiny p, one uniform has too few bits. The quotient and the remainder of the number of failures, divided by
    # 2^26, are independent, so each is drawn by inversion from a uniform of its own.
    cdef double rate = (<geometric_t*>params).rate, block = 1 << 26, within = -math.expm1(-rate * block)
    cdef int64_t quotient
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = 2 * (n - i - 1)
        quotient = <int64_t>(exponential_quantile(take_uniform(s)) / (rate * block))
        (<int64_t*>out)[i] = 1 + (quotient << 26) + <int64_t>min(exponential_quantile(within * take_uniform(s)) / rate,
                                                                 block - 1.0)


def long_geometric(double rate):
    cdef geometric_t params = geometric_t(rate)
    return new_plan(long_geometric_kernel, &params, sizeof(params), DOUBLES, np.int64, 4)

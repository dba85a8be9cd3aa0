# Geometric draws, on 1, 2, ...
from libc cimport math
from libc.stdint cimport int32_t, int64_t

from lcgrand._core.operands cimport of_real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.elementary cimport choose
from lcgrand._core.primitives.intrinsics cimport as_float, float_bits
from lcgrand._core.primitives.quantile cimport exponential_map, exponential_quantile
from lcgrand._core.stream cimport take_uniform, take_uniforms
from lcgrand._core.types cimport DOUBLES, PAIRS, stream_t
from lcgrand.samplers._form cimport Form

import numpy as np


cdef enum:
    ROUGH_RUN = 128  # the number of values tried together in float32; if one is in doubt, all are redone in float64


cdef void geometric_map(double rate, double* x, Py_ssize_t n) noexcept nogil:
    # Turns uniforms into counts, which it writes as int64s. The rate is -ln(1 - p).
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


cdef void rough_geometric_map(double rate, double* x, Py_ssize_t n) noexcept nogil:
    # Gives the same values as geometric_map, faster. Only the integer part of the quotient matters, and float32 nearly
    # always determines it. The margin covers single_log's error, and three more roundings of a number up to 37, which
    # is -ln 2^-53.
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
            geometric_map(rate, x, count)
        else:
            for i in range(count):
                (<int64_t*>x)[i] = 1 + failures[i]
        x += count
        n -= count


cdef void long_geometrics(stream_t* s, double rate, int64_t* out, Py_ssize_t n) noexcept nogil:
    # For a tiny p, one uniform has too few bits. The quotient and the remainder of the number of failures, divided by
    # 2^26, are independent, so each is drawn by inversion from a uniform of its own.
    cdef double block = 1 << 26, within = -math.expm1(-rate * block)
    cdef int64_t quotient
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = 2 * (n - i - 1)
        quotient = <int64_t>(exponential_quantile(take_uniform(s)) / (rate * block))
        out[i] = 1 + (quotient << 26) + <int64_t>min(exponential_quantile(within * take_uniform(s)) / rate, block - 1.0)


cdef inline double lowered_rate(double p, double rate) noexcept nogil:
    # Lowers the rate by a little more than its rounding error. A U that equals a step of the cdf then always gives the
    # next count, as it does in exact arithmetic.
    return choose(p == 1.0, math.INFINITY, rate * choose(p >= 0.01, 1.0 - 2.0 ** -44, 1.0))


cdef void geometrics_of(stream_t* s, double p, double rate, double* x, Py_ssize_t n) noexcept nogil:
    if p < 1e-9:
        long_geometrics(s, rate, <int64_t*>x, n)
        return
    take_uniforms(s, x, n)
    if rate > 0.01 and n > 1:  # the margin grows as 1 / rate, so at a small rate too many runs would be redone
        rough_geometric_map(rate, x, n)
    else:
        geometric_map(rate, x, n)


cdef void geometric(stream_t* s, reals_t p, void* out, Py_ssize_t n) noexcept nogil:
    cdef double rates[PAIRS]
    cdef double* x = <double*>out
    cdef Py_ssize_t i, tiny = 0
    if not p.step:
        geometrics_of(s, p.data[0], lowered_rate(p.data[0], -math.log1p(-p.data[0])), x, n)
        return
    for i in range(n):
        rates[i] = lowered_rate(p.data[i], exponential_quantile(p.data[i]))
        tiny += p.data[i] < 1e-9
    if tiny:
        for i in range(n):
            geometrics_of(s, p.data[i], rates[i], x + i, 1)
        return
    take_uniforms(s, x, n)
    exponential_map(NULL, x, n)
    for i in range(n):
        (<int64_t*>x)[i] = 1 + <int64_t>(x[i] / rates[i])


# Below 1e-17, the counts would not fit an int64.
GEOMETRIC = Form(of_real(geometric), [Parameter("p", 1e-17, 1.0)], reads=DOUBLES, dtype=np.int64)

# floor(scale * x / m) for a block of values, in a loop that vectorises. It gives a step's top bits, and a table's slot.
from libc.stdint cimport int32_t, uint32_t, uint64_t

from lcgrand._core.primitives.elementary cimport TWO_52, exact_52, mul_add
from lcgrand._core.primitives.intrinsics cimport LCGRAND_FMA, as_bits, unlikely, wide_t
from lcgrand._core.primitives.modular cimport MERSENNE_31, MERSENNE_63, POWER_64, modulus_t, scaled


cdef inline void scale_and_check(const modulus_t* mod, uint64_t scale, int scale_bits, const uint64_t* x, uint32_t* out,
                                 Py_ssize_t n) noexcept nogil:
    # The quotient is found in floating point, as an integer v of 48 bits whose low `point` bits are a fraction. In
    # any rounding mode, the error from truncating x and m to 52 bits and rounding twice is under 1/2, and rounding to
    # an integer adds under 1. So the whole part is right unless the fraction is within 1 of a whole number. In that
    # rare case the block is computed again in integers.
    cdef int point = 48 - scale_bits, dropped = max(mod.bits - 52, 0)
    cdef uint64_t fraction = (<uint64_t>1 << point) - 1, doubtful = 0, v
    cdef double factor = <double>(scale << point) / (<double>(mod.top.lo >> dropped) + 1.0)
    cdef Py_ssize_t i
    for i in range(n):
        v = as_bits(exact_52(x[i] >> dropped) * factor + TWO_52) - as_bits(TWO_52)
        out[i] = v >> point
        doubtful |= ((v + 1) & fraction) - 3
    if unlikely(doubtful >> 63):
        for i in range(n):
            out[i] = scaled(mod, wide_t(0, x[i]), scale)


cdef inline void scale_block(const modulus_t* mod, uint64_t scale, int scale_bits, const uint64_t* x, uint32_t* out,
                             Py_ssize_t n) noexcept nogil:
    # Requires x < m <= 2^64 and scale <= 2^scale_bits <= 2^32.
    cdef double m = <double>mod.top.lo + 1.0, ratio = scale / m, half_gap = 0.5 / m
    cdef Py_ssize_t i
    if mod.bits + scale_bits > 49 or scale_bits > 30:
        scale_and_check(mod, scale, scale_bits, x, out, n)
        return
    # The quotient's fraction is a multiple of 1/m, and three roundings move it by under half of that. So after adding
    # half of 1/m, truncation gives the exact floor.
    for i in range(n):
        out[i] = <int32_t>mul_add(LCGRAND_FMA, exact_52(x[i]), ratio, half_gap)


cdef inline void top_bits(const modulus_t* mod, int bits, const uint64_t* x, uint32_t* out,
                          Py_ssize_t n) noexcept nogil:
    # floor(2^bits x / m), for bits <= 32. For m = 2^k - 1, the binary expansion of x / m repeats the k bits of x.
    cdef int k = mod.bits, shift = mod.shift
    cdef Py_ssize_t i
    if mod.kind == POWER_64 or mod.kind == MERSENNE_63 or (mod.kind == MERSENNE_31 and bits <= k):
        for i in range(n):
            out[i] = x[i] << shift >> (64 - bits)
    elif mod.kind == MERSENNE_31 and bits <= 2 * k:
        for i in range(n):
            out[i] = <uint32_t>x[i] << (bits - k) | <uint32_t>x[i] >> (2 * k - bits)
    else:
        scale_block(mod, <uint64_t>1 << bits, bits, x, out, n)

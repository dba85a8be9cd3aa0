# floor(scale * x / m) for a block of values, in a loop that vectorises. It gives a step's top bits, and a table's slot.
from libc.stdint cimport int32_t, uint32_t, uint64_t

from lcgrand._core.primitives.elementary cimport TWO_52, exact_52, mul_add
from lcgrand._core.primitives.intrinsics cimport LCGRAND_FMA, as_bits, unlikely, wide_t
from lcgrand._core.primitives.modular cimport modulus_t, scaled


cdef inline void scale_and_check(const modulus_t* mod, uint64_t scale, int scale_bits, const uint64_t* x, uint32_t* out,
                                 Py_ssize_t n) noexcept nogil:
    # The quotient is found in floating point, as an integer v of 48 bits whose low `point` bits are a fraction. The
    # error from truncating x and m to 52 bits and rounding twice is under 1/2, and rounding to an integer adds 1/2. So
    # the whole part is right unless the fraction is 0. In that rare case the block is computed again in integers.
    cdef int point = 48 - scale_bits, dropped = max(mod.bits - 52, 0)
    cdef uint64_t fraction = (<uint64_t>1 << point) - 1, doubtful = 0, v
    cdef double factor = <double>(scale << point) / (<double>(mod.top.lo >> dropped) + 1.0)
    cdef Py_ssize_t i
    for i in range(n):
        v = as_bits(exact_52(x[i] >> dropped) * factor + TWO_52) - as_bits(TWO_52)
        out[i] = v >> point
        doubtful |= (v & fraction) - 1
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

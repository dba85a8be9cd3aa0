# The states of an LCG modulo 2^128, in vectors.
#
# k steps on from x is x + (1 + a + ... + a^(k-1)) * d, where d is the next state less x. The sums depend only on
# a, so they are split into limbs once. No value then waits for another, or has to be split before it is multiplied.
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.intrinsics cimport mul_add_128, wide_t
from lcgrand._core.primitives.modular cimport wide_sub


cdef extern from "wide.h" nogil:
    ctypedef struct eight_wide_t:
        uint32_t limbs[4][8]

    void mul_add_128_by_8(const eight_wide_t* a, wide_t x, wide_t c, uint64_t* lo, uint64_t* hi)


cdef enum:
    STRIDE = 128  # states made from one x
    BESIDE = 2    # states made by scalar multiplies for each eight made in vectors

ctypedef struct stride_t:
    eight_wide_t sums[STRIDE >> 3]
    wide_t a, a_less_1, last_sum


cdef inline void prepare_stride(stride_t* stride, wide_t a) noexcept nogil:
    cdef wide_t total = wide_t(0, 0)
    cdef eight_wide_t* eight
    cdef int k, place
    for k in range(STRIDE):
        total = mul_add_128(a, total, wide_t(0, 1))
        eight, place = stride.sums + k // 8, 2 * (k % 4) + k % 8 // 4  # the order that eight_wide_t describes
        eight.limbs[0][place], eight.limbs[1][place] = <uint32_t>total.lo, total.lo >> 32
        eight.limbs[2][place], eight.limbs[3][place] = <uint32_t>total.hi, total.hi >> 32
    stride.a, stride.a_less_1, stride.last_sum = a, wide_sub(a, wide_t(0, 1)), total


cdef inline wide_t fill_by_strides(const stride_t* stride, wide_t x, wide_t c, uint64_t* lo, uint64_t* hi,
                                   Py_ssize_t n) noexcept nogil:
    # The n states after x, for n a positive multiple of 8, on a target with vectors. Returns the last.
    # The scalar multiplier would stand idle, so where there is room it makes the states that follow each stride.
    cdef wide_t difference, after, a = stride.a
    cdef Py_ssize_t start = 0, end, k
    cdef bint room
    while start < n:
        difference = mul_add_128(stride.a_less_1, x, c)
        after, end = mul_add_128(stride.last_sum, difference, x), start + STRIDE
        room = end + BESIDE * (STRIDE >> 3) <= n
        for k in range(min(n - start, STRIDE) >> 3):
            mul_add_128_by_8(stride.sums + k, difference, x, lo + start + 8 * k, hi + start + 8 * k)
            if room:
                for _ in range(BESIDE):
                    after = mul_add_128(a, after, c)
                    lo[end], hi[end] = after.lo, after.hi
                    end += 1
        x, start = after, end
    return wide_t(hi[n - 1], lo[n - 1])

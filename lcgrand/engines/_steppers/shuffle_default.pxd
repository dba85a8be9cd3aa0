# A quicker path for the default shuffle, which is Bays and Durham's on an LCG modulo 2^128.
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.elementary cimport scalar_unit_53
from lcgrand._core.primitives.intrinsics cimport mul_add_128, wide_t
from lcgrand._core.primitives.modular cimport POWER_128
from lcgrand._core.steppers.outputs cimport use_own_outputs
from lcgrand._core.steppers.strides cimport STRIDE, mul_add_128_by_8, stride_t
from lcgrand._core.steppers.words cimport fill_top_53
from lcgrand._core.types cimport BLOCK, DOUBLE_TOP_53, bulk_t
from lcgrand.engines._steppers.lcg_jumps cimport has_stride, is_lcg_of, lcg_t
from lcgrand.engines._steppers.lcg_outputs cimport lcg128_step
from lcgrand.engines._steppers.shuffle_blocks cimport slot_of_128, spans_128
from lcgrand.engines._steppers.shuffle_table cimport entry_t, pick, shuffle_t


cdef inline uint64_t shuffled_lcg128_uint64(void* state) noexcept nogil:
    cdef shuffle_t* g = <shuffle_t*>state
    cdef wide_t x = lcg128_step(<lcg_t*>g.source)
    return pick(&g.last, x, g.table + slot_of_128(g.size, x)).hi


cdef inline uint32_t shuffled_lcg128_uint32(void* g) noexcept nogil:
    return shuffled_lcg128_uint64(g) >> 32


cdef inline double shuffled_lcg128_double(void* g) noexcept nogil:
    return scalar_unit_53(shuffled_lcg128_uint64(g))


cdef inline void shuffle_stride(shuffle_t* g, uint64_t* out) noexcept nogil:
    # Makes STRIDE words. The source is stepped as in fill_by_strides, but only eight values at a time, so that its
    # vector multiplies overlap with the chain of table loads.
    cdef lcg_t* source = <lcg_t*>g.source
    cdef const stride_t* stride = source.stride
    cdef wide_t x = source.x, difference = mul_add_128(stride.a_less_1, x, source.jumps[0].c), entering
    cdef entry_t* table = g.table
    cdef entry_t last = g.last
    cdef uint64_t size = g.size
    cdef uint64_t lo[8]
    cdef uint64_t hi[8]
    cdef Py_ssize_t i, k
    source.x = mul_add_128(stride.last_sum, difference, x)
    for k in range(STRIDE >> 3):
        mul_add_128_by_8(stride.sums + k, difference, x, lo, hi)
        for i in range(8):
            entering = wide_t(hi[i], lo[i])
            out[8 * k + i] = pick(&last, entering, table + slot_of_128(size, entering)).hi
    g.last = last


cdef inline void shuffled_lcg128_uint64s(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    # The last step is taken separately, since only it must save the low word of its output in the state.
    cdef shuffle_t* g = <shuffle_t*>state
    cdef lcg_t* source = <lcg_t*>g.source
    while n >= STRIDE and has_stride(source, n):
        shuffle_stride(g, out)
        out += STRIDE
        n -= STRIDE
    cdef wide_t a = source.jumps[0].a, c = source.jumps[0].c, x = source.x
    cdef entry_t* table = g.table
    cdef entry_t last = g.last
    cdef uint64_t size = g.size
    cdef Py_ssize_t i
    for i in range(n - 1):
        x = mul_add_128(a, x, c)
        out[i] = pick(&last, x, table + slot_of_128(size, x)).hi
    source.x, g.last.picks = x, last.picks
    if n > 0:
        out[n - 1] = shuffled_lcg128_uint64(g)


cdef inline void shuffled_lcg128_uint32s(void* g, uint32_t* out, Py_ssize_t n) noexcept nogil:
    cdef uint64_t words[BLOCK]
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, BLOCK)
        shuffled_lcg128_uint64s(g, words, count)
        for i in range(count):
            out[i] = words[i] >> 32
        out += count
        n -= count


cdef inline void choose_default_functions(shuffle_t* g) noexcept:
    if is_lcg_of(POWER_128, g.source) and g.source.mod.shift == 0 and spans_128(g):
        use_own_outputs(&g.base, shuffled_lcg128_uint64, shuffled_lcg128_uint32, shuffled_lcg128_double)
        g.base.source.bulk = bulk_t(g, shuffled_lcg128_uint64s, shuffled_lcg128_uint32s, fill_top_53,
                                    shuffled_lcg128_uint64s, DOUBLE_TOP_53)

# The outputs of an LCG modulo a power of two or 2^31 - 1, which is quicker to step than to read from a block: see
# outputs.pxd. There is a function for each number of steps in a word, as a loop over them takes twice as long.
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.elementary cimport scalar_unit_53
from lcgrand._core.primitives.intrinsics cimport mul_add_128, wide_t
from lcgrand._core.primitives.modular cimport MERSENNE_31, POWER_64, POWER_128
from lcgrand._core.stepper cimport stepper_t
from lcgrand._core.steppers.joined cimport fill_joined_uint64, joined_word, steps_in
from lcgrand._core.steppers.jumps cimport JUMPS, lcg_t, narrow_run_step, wide_run_step
from lcgrand._core.steppers.outputs cimport plain_double, use_own_outputs


# Powers of two up to 2^64.
cdef inline uint64_t power_word(void* g, Py_ssize_t steps) noexcept nogil:
    return joined_word(narrow_run_step, POWER_64, <stepper_t*>g, steps, (<stepper_t*>g).good_bits)


cdef inline uint64_t power_uint64_in_2(void* g) noexcept nogil:
    return power_word(g, 2)


cdef inline uint64_t power_uint64_in_3(void* g) noexcept nogil:
    return power_word(g, 3)


cdef inline uint64_t power_uint64_in_4(void* g) noexcept nogil:
    return power_word(g, 4)


cdef inline uint64_t power_uint64_in_5(void* g) noexcept nogil:
    return power_word(g, 5)


cdef inline uint64_t power_uint64_in_6(void* g) noexcept nogil:
    return power_word(g, 6)


cdef inline uint64_t power_uint64(void* g) noexcept nogil:
    return power_word(g, steps_in(<stepper_t*>g, 64))


cdef inline uint32_t power_uint32_in_1(void* g) noexcept nogil:
    return power_word(g, 1) >> 32


cdef inline uint32_t power_uint32_in_2(void* g) noexcept nogil:
    return power_word(g, 2) >> 32


cdef inline uint32_t power_uint32_in_3(void* g) noexcept nogil:
    return power_word(g, 3) >> 32


cdef inline uint32_t power_uint32(void* g) noexcept nogil:
    return power_word(g, steps_in(<stepper_t*>g, 32)) >> 32


cdef inline double power_double(void* g) noexcept nogil:
    return plain_double(narrow_run_step, POWER_64, <stepper_t*>g)


# 2^31 - 1. Each step gives 15 bits of a word, so a 64-bit word takes five steps and a 32-bit word three.
cdef inline uint64_t mersenne_uint64(void* g) noexcept nogil:
    return joined_word(narrow_run_step, MERSENNE_31, <stepper_t*>g, 5, 15)


cdef inline uint32_t mersenne_uint32(void* g) noexcept nogil:
    return joined_word(narrow_run_step, MERSENNE_31, <stepper_t*>g, 3, 15) >> 32


cdef inline double mersenne_double(void* g) noexcept nogil:
    return plain_double(narrow_run_step, MERSENNE_31, <stepper_t*>g)


cdef inline Py_ssize_t lcg_peek(void* g, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef uint64_t x = (<lcg_t*>g).x.lo
    fill_joined_uint64(g, out, n)
    (<lcg_t*>g).x.lo = x
    return n


cdef inline void lcg_skip(void* g, Py_ssize_t n) noexcept nogil:
    n *= steps_in(<stepper_t*>g, 64)
    while n > 0:
        narrow_run_step((<stepper_t*>g).mod.kind, <stepper_t*>g, min(n, JUMPS) - 1, True)
        n -= JUMPS


# 2^65 to 2^127.
cdef inline uint64_t wide_power_uint64(void* g) noexcept nogil:
    return joined_word(wide_run_step, POWER_128, <stepper_t*>g, 2, (<stepper_t*>g).good_bits)


cdef inline uint32_t wide_power_uint32(void* g) noexcept nogil:
    return joined_word(wide_run_step, POWER_128, <stepper_t*>g, 1, 32) >> 32


cdef inline double wide_power_double(void* g) noexcept nogil:
    return plain_double(wide_run_step, POWER_128, <stepper_t*>g)


# 2^128, which needs no mask and no shift.
cdef inline wide_t lcg128_step(lcg_t* g) noexcept nogil:
    cdef wide_t x = mul_add_128(g.jumps[0].a, g.x, g.jumps[0].c)
    g.x = x
    return x


cdef inline uint64_t lcg128_uint64(void* g) noexcept nogil:
    return lcg128_step(<lcg_t*>g).hi


cdef inline uint32_t lcg128_uint32(void* g) noexcept nogil:
    return lcg128_uint64(g) >> 32


cdef inline double lcg128_double(void* g) noexcept nogil:
    return scalar_unit_53(lcg128_uint64(g))


cdef inline void choose_lcg_outputs(stepper_t* g) noexcept:
    cdef int steps = steps_in(g, 64)
    g.source.low_bits_repeat = g.mod.kind == POWER_64 and g.mod.bits < 64
    if g.mod.kind < POWER_128:
        g.source.peek_words, g.source.skip_words = lcg_peek, lcg_skip
    if g.mod.kind == POWER_64 and steps == 2:
        use_own_outputs(g, power_uint64_in_2, power_uint32_in_1, power_double)
    elif g.mod.kind == POWER_64 and steps <= 4:
        use_own_outputs(g, power_uint64_in_3 if steps == 3 else power_uint64_in_4, power_uint32_in_2, power_double)
    elif g.mod.kind == POWER_64 and steps <= 6:
        use_own_outputs(g, power_uint64_in_5 if steps == 5 else power_uint64_in_6, power_uint32_in_3, power_double)
    elif g.mod.kind == POWER_64 and steps <= JUMPS:
        use_own_outputs(g, power_uint64, power_uint32, power_double)
    elif g.mod.kind == MERSENNE_31 and g.mod.bits == 31:
        use_own_outputs(g, mersenne_uint64, mersenne_uint32, mersenne_double)
    elif g.mod.kind == POWER_128 and g.mod.bits < 128:
        use_own_outputs(g, wide_power_uint64, wide_power_uint32, wide_power_double)
    elif g.mod.kind == POWER_128:
        use_own_outputs(g, lcg128_uint64, lcg128_uint32, lcg128_double)

# The outputs of an LCG modulo a power of two, which is quicker to step than to read from a block: see outputs.pxd in
# _core/steppers.
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.elementary cimport scalar_unit_53
from lcgrand._core.primitives.intrinsics cimport mul_add_128, wide_t
from lcgrand._core.primitives.modular cimport POWER_64, POWER_128
from lcgrand._core.stepper cimport stepper_t
from lcgrand._core.steppers.joined cimport joined_word
from lcgrand._core.steppers.mixed cimport mixed_32, mixed_64
from lcgrand._core.steppers.outputs cimport plain_double, use_own_outputs
from lcgrand.engines._steppers.lcg_jumps cimport JUMPS, lcg_t, narrow_run_step, wide_run_step


# Up to 2^64, with mixed words.
cdef inline uint32_t mixed_power(const stepper_t* g, uint64_t x) noexcept nogil:
    return mixed_32(g.mixing, x << g.mod.shift >> 32)


cdef inline uint64_t mixed_power_uint64(void* state) noexcept nogil:
    cdef stepper_t* g = <stepper_t*>state
    cdef uint64_t x = narrow_run_step(POWER_64, g, 0, False).lo, y = narrow_run_step(POWER_64, g, 1, True).lo
    return mixed_64(g.mixing, x, mixed_power(g, x), mixed_power(g, y))


cdef inline uint32_t mixed_power_uint32(void* g) noexcept nogil:
    return mixed_power(<stepper_t*>g, narrow_run_step(POWER_64, <stepper_t*>g, 0, True).lo)


# 2^64, with joined words.
cdef inline uint64_t lcg64_uint64(void* g) noexcept nogil:
    return joined_word(narrow_run_step, POWER_64, <stepper_t*>g, 2, 32)


cdef inline uint32_t lcg64_uint32(void* g) noexcept nogil:
    return narrow_run_step(POWER_64, <stepper_t*>g, 0, True).lo >> 32


# These three serve both, as a 64-bit word takes two steps in either.
cdef inline double power_double(void* g) noexcept nogil:
    return plain_double(narrow_run_step, POWER_64, <stepper_t*>g)


cdef inline Py_ssize_t lcg_peek(void* g, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef uint64_t x = (<lcg_t*>g).x.lo
    (<stepper_t*>g).source.bulk.fill_uint64(g, out, n)
    (<lcg_t*>g).x.lo = x
    return n


cdef inline void lcg_skip(void* g, Py_ssize_t n) noexcept nogil:
    n *= 2
    while n > 0:
        narrow_run_step(POWER_64, <stepper_t*>g, min(n, JUMPS) - 1, True)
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
    if g.mod.kind == POWER_64 and (g.mixes or g.mod.bits == 64):
        g.source.peek_words, g.source.skip_words = lcg_peek, lcg_skip
        if g.mixes:
            use_own_outputs(g, mixed_power_uint64, mixed_power_uint32, power_double)
        else:
            use_own_outputs(g, lcg64_uint64, lcg64_uint32, power_double)
    elif g.mod.kind == POWER_128 and not g.mixes:
        if g.mod.bits < 128:
            use_own_outputs(g, wide_power_uint64, wide_power_uint32, wide_power_double)
        else:
            use_own_outputs(g, lcg128_uint64, lcg128_uint32, lcg128_double)

# A quicker path for the sum of two LCGs like the default's, which is faster stepped directly than read from a block.
# They are one modulo 2^64, and a multiplicative one with a large odd modulus.
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.elementary cimport scalar_unit_53
from lcgrand._core.primitives.intrinsics cimport wide_t
from lcgrand._core.primitives.modular cimport ODD_64, POWER_64, modulus_t, montgomery
from lcgrand._core.stepper cimport stepper_t
from lcgrand._core.steppers.outputs cimport use_own_outputs
from lcgrand.engines._steppers.lcg_jumps cimport is_lcg_of, lcg_t


cdef inline lcg_t* lcg_part(void* g, int k) noexcept nogil:
    return <lcg_t*>(<stepper_t*>g).parts[k]


cdef inline uint64_t first_after(const lcg_t* first, int steps, uint64_t x) noexcept nogil:
    return first.jumps[steps - 1].a.lo * x + first.jumps[steps - 1].c.lo


cdef inline uint64_t second_after(const lcg_t* second, const modulus_t* mod, int steps, uint64_t y) noexcept nogil:
    return montgomery(mod, second.jumps[steps - 1].montgomery_a, second.jumps[steps - 1].montgomery_q, y)


cdef inline wide_t pair_step(stepper_t* g) noexcept nogil:
    cdef lcg_t* first = lcg_part(g, 0)
    cdef lcg_t* second = lcg_part(g, 1)
    cdef uint64_t x = first_after(first, 1, first.x.lo), y = second_after(second, &second.base.mod, 1, second.x.lo)
    first.x.lo, second.x.lo = x, y
    return wide_t(0, x + y)


cdef inline void pair_fill(stepper_t* g, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    # Steps both parts and adds them in one pass. Eight values jump from each state, so their multiplies overlap.
    cdef lcg_t* first = lcg_part(g, 0)
    cdef lcg_t* second = lcg_part(g, 1)
    cdef modulus_t mod = second.base.mod
    cdef uint64_t x = first.x.lo, y = second.x.lo
    cdef Py_ssize_t i
    cdef int k
    for i in range(0, n - 7, 8):
        for k in range(7):
            lo[i + k] = first_after(first, k + 1, x) + second_after(second, &mod, k + 1, y)
        x, y = first_after(first, 8, x), second_after(second, &mod, 8, y)
        lo[i + 7] = x + y
    first.x.lo, second.x.lo = x, y
    for i in range(n & ~7, n):
        lo[i] = pair_step(g).lo


cdef inline uint64_t pair_uint64(void* g) noexcept nogil:
    # Both steps jump from the state, so the second does not wait for the first.
    cdef lcg_t* first = lcg_part(g, 0)
    cdef lcg_t* second = lcg_part(g, 1)
    cdef const modulus_t* mod = &second.base.mod
    cdef uint64_t top = first_after(first, 1, first.x.lo) + second_after(second, mod, 1, second.x.lo)
    cdef uint64_t x = first_after(first, 2, first.x.lo), y = second_after(second, mod, 2, second.x.lo)
    first.x.lo, second.x.lo = x, y
    return top >> 32 << 32 | (x + y) >> 32


cdef inline uint32_t pair_uint32(void* g) noexcept nogil:
    return pair_step(<stepper_t*>g).lo >> 32


cdef inline double pair_double(void* g) noexcept nogil:
    return scalar_unit_53(pair_step(<stepper_t*>g).lo)


cdef inline void choose_pair_functions(stepper_t* g) noexcept:
    if (g.part_count == 2 and g.mod.bits == 64 and is_lcg_of(POWER_64, g.parts[0]) and is_lcg_of(ODD_64, g.parts[1])
            and lcg_part(g, 1).jumps[0].c.lo == 0):
        g.fill, g.step = pair_fill, pair_step
        use_own_outputs(g, pair_uint64, pair_uint32, pair_double)

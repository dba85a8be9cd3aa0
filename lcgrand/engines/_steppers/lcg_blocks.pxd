# Fills a block with an LCG's values. Each is one jump from an earlier one, so that no multiplication waits for the one
# before. A modulus is narrow if it is at most 2^64, and wide otherwise.
from libc cimport math
from libc.stdint cimport uint64_t

from lcgrand._core.primitives.elementary cimport TWO_52, exact_52
from lcgrand._core.primitives.intrinsics cimport LCGRAND_FMA, LCGRAND_LANES, affine_31_lanes, as_bits, wide_t
from lcgrand._core.primitives.modular cimport (GENERAL_32, GENERAL_64, MERSENNE_31, MERSENNE_63, ODD_64, POWER_64,
                                               POWER_128, affine_wide, modulus_kind, modulus_t, scaled)
from lcgrand._core.stepper cimport stepper_t
from lcgrand._core.steppers.strides cimport fill_by_strides
from lcgrand.engines._steppers.lcg_jumps cimport JUMPS, LONG_JUMP, has_stride, jump_narrow, jump_t, lcg_t


cdef inline void jump_in_doubles(uint64_t modulus, const jump_t* jump, const uint64_t* x, uint64_t* out,
                                 Py_ssize_t n) noexcept nogil:
    # out[i] is the jump from x[i], for m <= 2^48. A fused multiply-add splits each product exactly, so the loop
    # vectorises. In any rounding mode the quotient is within 0.7 of the true one. Every sum is then an integer under
    # 2^53, and is exact.
    cdef double a = exact_52(jump.a.lo), c = exact_52(jump.c.lo), m = exact_52(modulus)
    cdef double a_over_m = a / m, offset = c / m + 0.5, value, product, quotient
    cdef uint64_t rest
    cdef Py_ssize_t i
    for i in range(n):
        value = exact_52(x[i])
        product, quotient = a * value, math.floor(math.fma(value, a_over_m, offset))
        value = math.fma(-quotient, m, product) + (math.fma(a, value, -product) + (c + 1.5 * TWO_52))
        rest = as_bits(value) - as_bits(1.5 * TWO_52)
        out[i] = rest + (modulus & -(rest >> 63))


cdef inline void jump_in_lanes(const modulus_t* mod, const jump_t* jump, const uint64_t* x, uint64_t* out,
                               Py_ssize_t n) noexcept nogil:
    # As jump_in_doubles, but in integer vectors if m <= 2^31, where those are quicker.
    cdef uint64_t a = jump.a.lo, c = jump.c.lo, m = mod.top.lo + 1, a_scaled, c_scaled
    cdef Py_ssize_t i = 0
    if LCGRAND_LANES > 1 and mod.bits <= 31:
        a_scaled, c_scaled = scaled(mod, jump.a, 1ULL << 32), scaled(mod, jump.c, 1ULL << 32)
        while i + 4 * LCGRAND_LANES <= n:
            for _ in range(4):
                affine_31_lanes(x + i, out + i, a, a_scaled, c, c_scaled, m)
                i += LCGRAND_LANES
    if i < n:
        jump_in_doubles(m, jump, x + i, out + i, n - i)


cdef inline void lcg_narrow(modulus_kind kind, lcg_t* g, uint64_t* out, Py_ssize_t n) noexcept nogil:
    # After the first JUMPS values, each comes from the one JUMPS places back. The steps then do not wait for one
    # another, and vectorise where the products are small.
    cdef modulus_t mod = g.base.mod
    cdef jump_t longest = g.jumps[JUMPS - 1]
    cdef Py_ssize_t i
    for i in range(min(n, JUMPS)):
        out[i] = jump_narrow(kind, &mod, g.jumps + i, g.x.lo)
    for i in range(JUMPS, n):
        out[i] = jump_narrow(kind, &mod, &longest, out[i - JUMPS])
    g.x.lo = out[n - 1]


cdef inline void lcg_wide(modulus_kind kind, lcg_t* g, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    cdef modulus_t mod = g.base.mod
    cdef wide_t x = g.x, a = g.jumps[JUMPS - 1].a, c = g.jumps[JUMPS - 1].c
    cdef Py_ssize_t i
    for i in range(min(n, JUMPS)):
        x = affine_wide(kind, &mod, g.jumps[i].a, g.x, g.jumps[i].c)
        lo[i], hi[i] = x.lo, x.hi
    for i in range(JUMPS, n):
        x = affine_wide(kind, &mod, a, wide_t(hi[i - JUMPS], lo[i - JUMPS]), c)
        lo[i], hi[i] = x.lo, x.hi
    g.x = x


cdef inline void lcg_fill_power_128(lcg_t* g, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    cdef uint64_t mask = g.base.mod.top.hi
    cdef Py_ssize_t i, count = 0
    if n >= 16 and has_stride(g, n):
        count = n & ~7  # a stride makes eight values at a time
        g.x = fill_by_strides(g.stride, g.x, g.jumps[0].c, lo, hi, count)
        g.x.hi &= mask
        for i in range(count if g.base.mod.shift else 0):
            hi[i] &= mask
    if count < n:
        lcg_wide(POWER_128, g, lo + count, hi + count, n - count)


cdef inline void lcg_fill_in_lanes(lcg_t* g, uint64_t* out, Py_ssize_t n) noexcept nogil:
    # For n > JUMPS. The vector arithmetic has a long latency, so most values jump from LONG_JUMP places back.
    lcg_fill(&g.base, out, NULL, JUMPS)
    jump_in_lanes(&g.base.mod, g.jumps + JUMPS - 1, out, out + JUMPS, min(n, LONG_JUMP) - JUMPS)
    if n > LONG_JUMP:
        jump_in_lanes(&g.base.mod, &g.long_jump, out, out + LONG_JUMP, n - LONG_JUMP)
    g.x.lo = out[n - 1]


cdef inline void lcg_fill(stepper_t* base, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    cdef lcg_t* g = <lcg_t*>base
    cdef modulus_kind kind = base.mod.kind
    if kind == POWER_64:
        lcg_narrow(POWER_64, g, lo, n)
    elif LCGRAND_FMA and base.mod.bits <= 48 and n >= 2 * JUMPS:
        lcg_fill_in_lanes(g, lo, n)
    elif kind == MERSENNE_31:
        lcg_narrow(MERSENNE_31, g, lo, n)
    elif kind == MERSENNE_63:
        lcg_narrow(MERSENNE_63, g, lo, n)
    elif kind == GENERAL_32:
        lcg_narrow(GENERAL_32, g, lo, n)
    elif kind == ODD_64:
        lcg_narrow(ODD_64, g, lo, n)
    elif kind == GENERAL_64:
        lcg_narrow(GENERAL_64, g, lo, n)
    elif kind == POWER_128:
        lcg_fill_power_128(g, lo, hi, n)
    else:
        lcg_wide(kind, g, lo, hi, n)

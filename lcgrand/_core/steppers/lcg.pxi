# The linear congruential generator, x = (a*x + c) mod m. docs/algorithms.md has it in plain Python.
#
# `lcg_affine` is that formula, and primitives/modular.pxd has its reduction for each kind of modulus. The rest of this
# file is for speed. Taking k steps is the same as one step with another a and c, which is called a jump. The stepper
# keeps the jumps of 1 to JUMPS steps, and `lcg_fill` makes a block of values by jumping from earlier ones, so that no
# multiplication waits for the one before. A modulus is narrow if it is at most 2^64, and wide otherwise.
from libc cimport math
from libc.stdint cimport uint64_t
from libc.stdlib cimport free

from lcgrand._core.primitives.elementary cimport TWO_52, exact_52
from lcgrand._core.primitives.intrinsics cimport (LCGRAND_FMA, LCGRAND_INT128, LCGRAND_LANES, affine_31_lanes, as_bits,
                                                  wide_t)
from lcgrand._core.primitives.modular cimport (GENERAL_32, GENERAL_64, MERSENNE_31, MERSENNE_63, ODD_64, POWER_64,
                                               POWER_128, affine_narrow, affine_wide, from_wide, is_wide, modulus_kind,
                                               modulus_t, montgomery_form, scaled, to_wide, word_inverse)
from lcgrand._core.stepper cimport Stepper, region_t, stepper_t
from lcgrand._core.steppers.direct cimport choose_lcg_outputs
from lcgrand._core.steppers.jumps cimport (JUMPS, LONG_JUMP, has_stride, lcg_t, jump_narrow, jump_t, narrow_run_step,
                                           wide_run_step)
from lcgrand._core.steppers.outputs cimport attach
from lcgrand._core.steppers.strides cimport fill_by_strides

HAS_INT128 = LCGRAND_INT128


cdef wide_t lcg_affine(const modulus_t* mod, wide_t a, wide_t x, wide_t c) noexcept nogil:
    if is_wide(mod):
        return affine_wide(mod.kind, mod, a, x, c)
    return wide_t(0, affine_narrow(mod.kind, mod, a.lo, x.lo, c.lo))


cdef jump_t followed_by(const modulus_t* mod, const jump_t* first, wide_t a, wide_t c, uint64_t inverse) noexcept nogil:
    # The jump that is `first` and then the step a*x + c. `inverse` is 1/m modulo 2^64, for Montgomery's reduction.
    cdef jump_t jump = jump_t(lcg_affine(mod, a, first.a, wide_t(0, 0)), lcg_affine(mod, a, first.c, c), 0, 0)
    if mod.kind == ODD_64:
        jump.montgomery_a = montgomery_form(mod, jump.a.lo)
        jump.montgomery_q = jump.montgomery_a * inverse
    return jump


cdef void prepare_jumps(lcg_t* g, wide_t a, wide_t c) noexcept nogil:
    cdef const modulus_t* mod = &g.base.mod
    cdef uint64_t inverse = word_inverse(mod.top.lo + 1) if mod.kind == ODD_64 else 0
    cdef jump_t jump = jump_t(wide_t(0, 1), wide_t(0, 0), 0, 0)
    cdef int k
    for k in range(JUMPS):
        g.jumps[k] = jump = followed_by(mod, &jump, a, c, inverse)
    for k in range(0 if is_wide(mod) else LONG_JUMP // JUMPS - 1):
        g.long_jump = jump = followed_by(mod, &jump, g.jumps[JUMPS - 1].a, g.jumps[JUMPS - 1].c, inverse)


cdef void jump_in_doubles(uint64_t modulus, const jump_t* jump, const uint64_t* x, uint64_t* out,
                          Py_ssize_t n) noexcept nogil:
    # out[i] is the jump from x[i], for m <= 2^48. A fused multiply-add splits each product exactly, so the loop
    # vectorises. The quotient is within 0.6 of the true one. Every sum is then an integer under 2^53, and is exact.
    cdef double a = exact_52(jump.a.lo), c = exact_52(jump.c.lo), m = exact_52(modulus)
    cdef double a_over_m = a / m, c_over_m = c / m, value, product, quotient
    cdef uint64_t rest
    cdef Py_ssize_t i
    for i in range(n):
        value = exact_52(x[i])
        product, quotient = a * value, (math.fma(value, a_over_m, c_over_m) + TWO_52) - TWO_52
        value = math.fma(-quotient, m, product) + (math.fma(a, value, -product) + (c + 1.5 * TWO_52))
        rest = as_bits(value) - as_bits(1.5 * TWO_52)
        out[i] = rest + (modulus & -(rest >> 63))


cdef void jump_in_lanes(const modulus_t* mod, const jump_t* jump, const uint64_t* x, uint64_t* out,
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


cdef void lcg_fill_power_128(lcg_t* g, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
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


cdef void lcg_fill_in_lanes(lcg_t* g, uint64_t* out, Py_ssize_t n) noexcept nogil:
    # For n > JUMPS. The vector arithmetic has a long latency, so most values jump from LONG_JUMP places back.
    lcg_fill(&g.base, out, NULL, JUMPS)
    jump_in_lanes(&g.base.mod, g.jumps + JUMPS - 1, out, out + JUMPS, min(n, LONG_JUMP) - JUMPS)
    if n > LONG_JUMP:
        jump_in_lanes(&g.base.mod, &g.long_jump, out, out + LONG_JUMP, n - LONG_JUMP)
    g.x.lo = out[n - 1]


cdef void lcg_fill(stepper_t* base, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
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


cdef wide_t lcg_step_narrow(stepper_t* g) noexcept nogil:
    return narrow_run_step(g.mod.kind, g, 0, True)


cdef wide_t lcg_step_wide(stepper_t* g) noexcept nogil:
    return wide_run_step(g.mod.kind, g, 0, True)


cdef class LcgStepper(Stepper):
    cdef lcg_t g

    def __cinit__(self, a, c, m):
        attach(self, &self.g.base, m)
        self.c.is_lcg, self.c.fill, self.c.state[0] = True, lcg_fill, region_t(&self.g.x, sizeof(wide_t))
        self.g.base.step = lcg_step_wide if is_wide(&self.g.base.mod) else lcg_step_narrow
        choose_lcg_outputs(&self.g.base)
        prepare_jumps(&self.g, to_wide(a), to_wide(c))

    def __dealloc__(self):
        free(self.g.stride)

    def load(self, state):
        self.g.x = to_wide(state["x"])

    def dump(self):
        return {"x": from_wide(self.g.x)}

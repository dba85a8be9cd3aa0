# The state of an LCG, and its jumps. Taking k steps is the same as one step with another a and c,
# which is called a jump.
from libc.stdint cimport uint64_t
from libc.stdlib cimport malloc

from lcgrand._core.primitives.intrinsics cimport LCGRAND_LANES, unlikely, wide_t
from lcgrand._core.primitives.modular cimport (ODD_64, affine, affine_narrow, affine_wide, is_wide, modulus_kind,
                                               modulus_t, montgomery, montgomery_form, subtract_modulo, word_inverse)
from lcgrand._core.stepper cimport stepper_t
from lcgrand._core.steppers.strides cimport STRIDE, prepare_stride, stride_t


cdef enum:
    JUMPS = 16      # the jumps of 1 to this many steps are kept
    LONG_JUMP = 64  # the steps in one more, for vector loops

# A jump: several steps of the LCG, combined into the single step a*x + c.
ctypedef struct jump_t:
    wide_t a, c
    uint64_t montgomery_a, montgomery_q  # for ODD_64: a * 2^64 mod m, and that over m mod 2^64

ctypedef struct lcg_t:
    stepper_t base
    wide_t x
    jump_t jumps[JUMPS]  # of 1 to JUMPS steps
    jump_t long_jump     # for m <= 2^64
    stride_t* stride     # for POWER_128; NULL until a long fill needs it


cdef inline bint is_lcg_of(modulus_kind kind, const stepper_t* g) noexcept nogil:
    return g.is_lcg and g.mod.kind == kind


cdef inline jump_t followed_by(const modulus_t* mod, const jump_t* first, wide_t a, wide_t c,
                               uint64_t inverse) noexcept nogil:
    # The jump that is `first` and then the step a*x + c. `inverse` is 1/m modulo 2^64, for Montgomery's reduction.
    cdef jump_t jump = jump_t(affine(mod, a, first.a, wide_t(0, 0)), affine(mod, a, first.c, c), 0, 0)
    if mod.kind == ODD_64:
        jump.montgomery_a = montgomery_form(mod, jump.a.lo)
        jump.montgomery_q = jump.montgomery_a * inverse
    return jump


cdef inline void prepare_jumps(lcg_t* g, wide_t a, wide_t c) noexcept nogil:
    cdef const modulus_t* mod = &g.base.mod
    cdef uint64_t inverse = word_inverse(mod.top.lo + 1) if mod.kind == ODD_64 else 0
    cdef jump_t jump = jump_t(wide_t(0, 1), wide_t(0, 0), 0, 0)
    cdef int k
    for k in range(JUMPS):
        g.jumps[k] = jump = followed_by(mod, &jump, a, c, inverse)
    for _ in range(0 if is_wide(mod) else LONG_JUMP // JUMPS - 1):
        g.long_jump = jump = followed_by(mod, &jump, g.jumps[JUMPS - 1].a, g.jumps[JUMPS - 1].c, inverse)


cdef inline bint has_stride(lcg_t* g, Py_ssize_t n) noexcept nogil:
    # Whether a fill of n can use vectors. The table is not worth making for a short one.
    if LCGRAND_LANES > 1 and g.stride == NULL and n >= STRIDE:
        g.stride = <stride_t*>malloc(sizeof(stride_t))
        if g.stride != NULL:
            prepare_stride(g.stride, g.jumps[0].a)
    return LCGRAND_LANES > 1 and g.stride != NULL


cdef inline uint64_t jump_narrow(modulus_kind kind, const modulus_t* mod, const jump_t* jump,
                                 uint64_t x) noexcept nogil:
    cdef uint64_t m = mod.top.lo + 1
    if kind != ODD_64:
        return affine_narrow(kind, mod, jump.a.lo, x, jump.c.lo)
    x = montgomery(mod, jump.montgomery_a, jump.montgomery_q, x)
    return subtract_modulo(x, m - jump.c.lo, m) if unlikely(jump.c.lo != 0) else x


# These two give the value k + 1 steps after the state, for k < JUMPS, and store it as the state if `last` is set. Each
# value is one jump from the state, so the steps of a word do not wait for one another. See run_step_t in joined.pxd.
cdef inline wide_t narrow_run_step(modulus_kind kind, stepper_t* base, Py_ssize_t k, bint last) noexcept nogil:
    cdef lcg_t* g = <lcg_t*>base
    cdef uint64_t x = jump_narrow(kind, &base.mod, g.jumps + k, g.x.lo)
    if last:
        g.x.lo = x
    return wide_t(0, x)


cdef inline wide_t wide_run_step(modulus_kind kind, stepper_t* base, Py_ssize_t k, bint last) noexcept nogil:
    cdef lcg_t* g = <lcg_t*>base
    cdef wide_t x = affine_wide(kind, &base.mod, g.jumps[k].a, g.x, g.jumps[k].c)
    if last:
        g.x = x
    return x

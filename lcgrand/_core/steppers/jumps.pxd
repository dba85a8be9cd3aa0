# The state of an LCG, and its steps, for the steppers and outputs that are built on one.
from libc.stdint cimport uint64_t
from libc.stdlib cimport malloc

from lcgrand._core.primitives.intrinsics cimport LCGRAND_LANES, unlikely, wide_t
from lcgrand._core.primitives.modular cimport (MERSENNE_31, ODD_64, affine_mersenne_31, affine_narrow, affine_wide,
                                               modulus_kind, modulus_t, montgomery, subtract_modulo)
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
    cdef uint64_t x
    if kind == MERSENNE_31:
        x = affine_mersenne_31(&base.mod, g.jumps[k].a.lo, g.x.lo, g.jumps[k].c.lo)
    else:
        x = jump_narrow(kind, &base.mod, g.jumps + k, g.x.lo)
    if last:
        g.x.lo = x
    return wide_t(0, x)


cdef inline wide_t wide_run_step(modulus_kind kind, stepper_t* base, Py_ssize_t k, bint last) noexcept nogil:
    cdef lcg_t* g = <lcg_t*>base
    cdef wide_t x = affine_wide(kind, &base.mod, g.jumps[k].a, g.x, g.jumps[k].c)
    if last:
        g.x = x
    return x

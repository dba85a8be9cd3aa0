# The plain outputs of a stepper: x itself, x/m, and the words of joined.pxd.
#
# NumPy's Generator makes an indirect call for each item, and a second one, to `step`, would cost as much again. So most
# steppers are read from a block that engines/_steppers/ahead.pxi makes in advance. A stepper whose step is only a
# multiply or two has its own output functions instead. They call joined_word and plain_double with constant arguments,
# so that all is inlined.
from libc cimport math
from libc.stdint cimport int64_t, uint32_t, uint64_t

from lcgrand._core.primitives.elementary cimport ULP_53, exact_52, scalar_unit_53, unit_53
from lcgrand._core.primitives.intrinsics cimport LCGRAND_FMA, wide_t
from lcgrand._core.primitives.modular cimport (MERSENNE_63, POWER_64, POWER_128, is_wide, leading_bits, modulus_kind,
                                               modulus_t, prepare_modulus, wide_left)
from lcgrand._core.stepper cimport Stepper, stepper_t
from lcgrand._core.steppers.joined cimport (called_step, fill_fractions, fill_joined_uint32, fill_joined_uint64,
                                            next_joined_uint32, next_joined_uint64, run_step_t)
from lcgrand._core.types cimport BLOCK, DOUBLE_TOP_53, DOUBLE_UNKNOWN, bitgen_t, bulk_t


cdef inline wide_t step_by_fill(stepper_t* g) noexcept nogil:
    cdef wide_t x = wide_t(0, 0)
    g.fill(g, &x.lo, &x.hi, 1)
    return x


cdef inline uint64_t next_plain_raw(void* state) noexcept nogil:
    cdef stepper_t* g = <stepper_t*>state
    cdef wide_t x = g.step(g)
    return wide_left(x, g.mod.shift).hi if is_wide(&g.mod) else x.lo


cdef inline void fill_plain_raw(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef stepper_t* g = <stepper_t*>state
    cdef uint64_t hi[BLOCK]
    cdef int shift = g.mod.shift
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, BLOCK)
        g.fill(g, out, hi, count)
        for i in range(count if is_wide(&g.mod) else 0):
            out[i] = wide_left(wide_t(hi[i], out[i]), shift).hi
        out += count
        n -= count


cdef inline double scalar_ratio(uint64_t x, double scale) noexcept nogil:
    # x / m, correctly rounded, for scale = m / 2^53.
    return <double><int64_t>x * ULP_53 / scale


cdef inline double plain_double(run_step_t step, modulus_kind kind, stepper_t* g) noexcept nogil:
    cdef wide_t x = step(kind, g, 0, True)
    if POWER_64 < kind < POWER_128 and g.mod.bits <= 53:
        return scalar_ratio(x.lo, g.double_scale)
    return scalar_unit_53(leading_bits(kind, &g.mod, x))


cdef inline double next_plain_double(void* state) noexcept nogil:
    return plain_double(called_step, (<stepper_t*>state).mod.kind, <stepper_t*>state)


cdef inline void plain_doubles(const stepper_t* g, const uint64_t* x, double* out, Py_ssize_t n) noexcept nogil:
    cdef modulus_t mod = g.mod
    cdef double scale = g.double_scale, m = scale / ULP_53, inverse = 1.0 / m, value, rough
    cdef Py_ssize_t i
    if mod.kind == POWER_64 and mod.bits <= 52:
        for i in range(n):
            out[i] = exact_52(x[i]) * inverse
    elif LCGRAND_FMA and mod.bits <= 48:
        # One Newton step refines x * (1/m) to a relative error under 2^-103. The relative distance from x/m to the
        # nearest rounding boundary is at least 2^-54 / m. So this rounds as a division would, in a third of the time.
        for i in range(n):
            value = exact_52(x[i])
            rough = value * inverse
            out[i] = math.fma(math.fma(-rough, m, value), inverse, rough)
    elif mod.bits <= 53:
        for i in range(n):
            out[i] = unit_53(x[i] << 11) / scale
    elif mod.kind == POWER_64 or mod.kind == MERSENNE_63:
        for i in range(n):
            out[i] = unit_53(x[i] << mod.shift)
    else:
        for i in range(n):
            out[i] = scalar_unit_53(leading_bits(mod.kind, &mod, wide_t(0, x[i])))


cdef inline void fill_plain_double(void* state, double* out, Py_ssize_t n) noexcept nogil:
    cdef stepper_t* g = <stepper_t*>state
    cdef uint64_t x[BLOCK]
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, BLOCK)
        if is_wide(&g.mod):
            fill_fractions(g, x, count)
            for i in range(count):
                out[i] = unit_53(x[i])
        else:
            g.fill(g, x, NULL, count)
            plain_doubles(g, x, out, count)
        out += count
        n -= count


cdef inline void use_own_outputs(stepper_t* g, uint64_t (*next_uint64)(void*) noexcept nogil,
                                 uint32_t (*next_uint32)(void*) noexcept nogil,
                                 double (*next_double)(void*) noexcept nogil) noexcept:
    g.source.bitgen = bitgen_t(g, next_uint64, next_uint32, next_double, g.source.bitgen.next_raw)
    g.has_own_outputs = True


cdef inline int attach(Stepper owner, stepper_t* g, m) except -1:
    # Gives a stepper its modulus and the plain outputs. Its `fill` and `state` are the caller's to set.
    attach_prepared(owner, g, prepare_modulus(m), m / 2 ** 53)
    return 0


cdef inline void attach_prepared(Stepper owner, stepper_t* g, modulus_t mod, double double_scale) noexcept:
    owner.c = g
    g.mod, g.step, g.convert = mod, step_by_fill, NULL if is_wide(&mod) else &plain_doubles
    g.good_bits, g.double_scale = max(1, g.mod.bits // 2), double_scale
    use_plain_outputs(g)


cdef inline void use_plain_outputs(stepper_t* g) noexcept:
    g.has_own_outputs, g.source.peek_words = False, NULL
    g.source.bitgen = bitgen_t(g, next_joined_uint64, next_joined_uint32, next_plain_double, next_plain_raw)
    g.source.bulk = bulk_t(g, fill_joined_uint64, fill_joined_uint32, fill_plain_double, fill_plain_raw,
                           DOUBLE_TOP_53 if g.mod.bits == 128 else DOUBLE_UNKNOWN)

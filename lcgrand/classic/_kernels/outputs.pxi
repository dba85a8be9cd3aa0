# Output functions that several systems share. Each use_* function replaces a default output of a new stepper.
from libc.stdint cimport int64_t, uint64_t

from lcgrand._core.primitives.elementary cimport ULP_53, choose, exact_52
from lcgrand._core.primitives.modular cimport POWER_64
from lcgrand._core.primitives.uniform cimport new_affine
from lcgrand._core.stepper cimport Stepper, stepper_t
from lcgrand.engines._steppers.lcg_jumps cimport narrow_run_step
from lcgrand._core.steppers.outputs cimport fill_plain_raw, next_plain_raw, plain_doubles
from lcgrand._core.types cimport PASS
from lcgrand.classic._kernels.doubles cimport conversion_t, convert_doubles, converted, use_own_double

ctypedef struct bit_field_t:
    int shift
    uint64_t mask


cdef inline uint64_t field_of(bit_field_t field, uint64_t x) noexcept nogil:
    return x >> field.shift & field.mask


cdef uint64_t next_field(void* state) noexcept nogil:
    return field_of((<const bit_field_t*>(<stepper_t*>state).raw_params)[0], next_plain_raw(state))


cdef void fill_field(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef bit_field_t field = (<const bit_field_t*>(<stepper_t*>state).raw_params)[0]
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, PASS)
        fill_plain_raw(state, out, count)
        for i in range(count):
            out[i] = field_of(field, out[i])
        out += count
        n -= count


def use_raw_field(Stepper stepper not None, int shift, bits):
    """Make the native integer the low `bits` bits of x >> shift."""
    cdef bit_field_t field = bit_field_t(shift, 2 ** bits - 1)
    stepper.c.raw_params = stepper.kept(&field, sizeof(field))
    stepper.c.source.bitgen.next_raw, stepper.c.source.bulk.fill_raw = next_field, fill_field


def use_good_bits(Stepper stepper not None, int bits):
    """Build 32-bit and 64-bit words from the top `bits` bits of each step.

    Do not use this on a stepper that has specialised output functions of its own.
    """
    stepper.c.good_bits = bits


ctypedef struct scaled_field_t:
    conversion_t base
    bit_field_t field
    uint64_t set_bits
    double scale, least


cdef inline void scaled_fields(const conversion_t* params, const uint64_t* x, double* out, Py_ssize_t n) noexcept nogil:
    cdef scaled_field_t p = (<const scaled_field_t*>params)[0]
    cdef double u
    cdef Py_ssize_t i
    for i in range(n):
        u = exact_52(field_of(p.field, x[i]) | p.set_bits) * p.scale
        out[i] = choose(u < p.least, p.least, u)


cdef double power_scaled_field(void* g) noexcept nogil:
    return converted(narrow_run_step, POWER_64, scaled_fields, 1, g)


def use_scaled_field(Stepper stepper not None, double scale, int shift=0, bits=52, uint64_t set_bits=0,
                     double least=0.0):
    """Make the native float max((field | set_bits) * scale, least).

    The field is the low `bits` bits of x >> shift.
    """
    cdef scaled_field_t params = scaled_field_t(conversion_t(scaled_fields, 1), bit_field_t(shift, 2 ** bits - 1),
                                                set_bits, scale, least)
    convert_doubles(stepper, &params.base, sizeof(params))
    use_own_double(stepper, power_scaled_field)


ctypedef struct capped_t:
    conversion_t base
    const stepper_t* stepper
    double scale, most


cdef void capped_ratios(const conversion_t* params, const uint64_t* x, double* out, Py_ssize_t n) noexcept nogil:
    cdef capped_t p = (<const capped_t*>params)[0]
    cdef Py_ssize_t i
    plain_doubles(p.stepper, x, out, n)
    for i in range(n):
        out[i] = choose(out[i] > p.most, p.most, out[i])


def use_capped_ratio(Stepper stepper not None, double most):
    """Make the native float min(x / m, most)."""
    cdef capped_t params = capped_t(conversion_t(capped_ratios, 1), stepper.c, 1.0, most)
    convert_doubles(stepper, &params.base, sizeof(params))


cdef inline void rounded_products(const conversion_t* params, const uint64_t* x, double* out,
                                  Py_ssize_t n) noexcept nogil:
    cdef capped_t p = (<const capped_t*>params)[0]
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = min(<int64_t>x[i] * p.scale, p.most)


cdef double power_rounded_product(void* g) noexcept nogil:
    return converted(narrow_run_step, POWER_64, rounded_products, 1, g)


def use_rounded_product(Stepper stepper not None, double scale):
    """Make the native float x * scale, capped just below 1. x is below 2**63, and is rounded to the nearest double."""
    cdef capped_t params = capped_t(conversion_t(rounded_products, 1), stepper.c, scale, 1.0 - ULP_53)
    convert_doubles(stepper, &params.base, sizeof(params))
    use_own_double(stepper, power_rounded_product)


def affine(double shift, double scale):
    """Return the map shift + scale * x, or None if that changes nothing."""
    return new_affine(shift, scale)

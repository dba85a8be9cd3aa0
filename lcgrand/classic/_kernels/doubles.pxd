# Replaces a stepper's plain doubles by another system's.
from libc.stdint cimport uint64_t

from lcgrand._core.primitives.modular cimport POWER_64, is_wide, modulus_kind
from lcgrand._core.stepper cimport Stepper, stepper_t
from lcgrand._core.steppers.joined cimport called_step, run_step_t
from lcgrand._core.steppers.jumps cimport is_lcg_of, narrow_run_step
from lcgrand._core.types cimport BLOCK

# Makes n doubles from n * steps values of x.
ctypedef void (*convert_t)(const conversion_t* params, const uint64_t* x, double* out, Py_ssize_t n) noexcept nogil


# The struct of a conversion's own parameters begins with this.
cdef struct conversion_t:
    convert_t convert
    int steps  # 1 or 2


cdef inline double converted(run_step_t step, modulus_kind kind, convert_t convert, int steps,
                             void* state) noexcept nogil:
    # With constants for all but the state, this is inlined whole: see steppers/outputs.pxd.
    cdef stepper_t* g = <stepper_t*>state
    cdef uint64_t x[2]
    cdef double u
    x[0] = step(kind, g, 0, steps == 1).lo
    if steps == 2:
        x[1] = step(kind, g, 1, True).lo
    convert(<const conversion_t*>g.double_params, x, &u, 1)
    return u


cdef inline double next_converted(void* state) noexcept nogil:
    cdef stepper_t* g = <stepper_t*>state
    cdef const conversion_t* conversion = <const conversion_t*>g.double_params
    if is_lcg_of(POWER_64, g):
        return converted(narrow_run_step, POWER_64, conversion.convert, conversion.steps, g)
    return converted(called_step, g.mod.kind, conversion.convert, conversion.steps, g)


cdef inline void fill_converted(void* state, double* out, Py_ssize_t n) noexcept nogil:
    cdef stepper_t* g = <stepper_t*>state
    cdef const conversion_t* conversion = <const conversion_t*>g.double_params
    cdef uint64_t x[BLOCK]
    cdef Py_ssize_t count
    while n > 0:
        count = min(n, BLOCK >> (conversion.steps - 1))
        g.fill(g, x, NULL, count * conversion.steps)
        conversion.convert(conversion, x, out, count)
        out += count
        n -= count


cdef inline void convert_each(const stepper_t* g, const uint64_t* x, double* out, Py_ssize_t n) noexcept nogil:
    (<const conversion_t*>g.double_params).convert(<const conversion_t*>g.double_params, x, out, n)


cdef inline int convert_doubles(Stepper stepper, const conversion_t* params, size_t size) except -1:
    if is_wide(&stepper.c.mod):
        raise ValueError("only a modulus up to 2**64 can have another system's doubles")
    stepper.c.double_params = stepper.kept(params, size)
    stepper.c.source.bitgen.next_double, stepper.c.source.bulk.fill_double = next_converted, fill_converted
    stepper.c.convert = &convert_each if params.steps == 1 else NULL
    return 0


cdef inline void use_own_double(Stepper stepper, modulus_kind kind,
                                double (*next_double)(void*) noexcept nogil) noexcept:
    # If the stepper is an LCG of the kind that next_double was written for, and will not be read through a block.
    if is_lcg_of(kind, stepper.c) and stepper.c.has_own_outputs:
        stepper.c.source.bitgen.next_double = next_double

# Replaces a stepper's default float output, x / m, by another system's conversion from states to doubles.
from libc.stdint cimport uint64_t

from lcgrand._core.primitives.modular cimport POWER_64, is_wide, modulus_kind
from lcgrand._core.stepper cimport Stepper, stepper_t
from lcgrand._core.steppers.joined cimport called_step, run_step_t
from lcgrand.engines._steppers.lcg_jumps cimport is_lcg_of, narrow_run_step
from lcgrand._core.types cimport BLOCK

# Converts n * steps successive values of x into n doubles.
ctypedef void (*convert_t)(const conversion_t* params, const uint64_t* x, double* out, Py_ssize_t n) noexcept nogil


# A conversion's parameter struct has this as its first member, so that a pointer to it can be cast either way.
cdef struct conversion_t:
    convert_t convert
    int steps  # steps for each double: 1 or 2


cdef inline double converted(run_step_t step, modulus_kind kind, convert_t convert, int steps,
                             void* state) noexcept nogil:
    # Draws one double. If every argument but `state` is a constant, the compiler inlines both the step and the
    # conversion: see _core/steppers/outputs.pxd.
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
    # Installs the conversion as the stepper's float output. `size` is that of the whole parameter struct.
    if is_wide(&stepper.c.mod):
        raise ValueError("only a modulus up to 2**64 can have another system's doubles")
    stepper.c.double_params = stepper.kept(params, size)
    stepper.c.source.bitgen.next_double, stepper.c.source.bulk.fill_double = next_converted, fill_converted
    stepper.c.convert = &convert_each if params.steps == 1 else NULL
    return 0


cdef inline void use_own_double(Stepper stepper, double (*next_double)(void*) noexcept nogil) noexcept:
    # Installs a next_double that is specialised for an LCG modulo a power of two. Does nothing if the stepper is not
    # such an LCG, or if its single outputs are read from a block of steps made ahead.
    if is_lcg_of(POWER_64, stepper.c) and stepper.c.has_own_outputs:
        stepper.c.source.bitgen.next_double = next_double

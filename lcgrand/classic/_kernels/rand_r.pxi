# glibc's rand_r, which joins 11, 10 and 10 bits from three steps of the C standard's LCG. The stepper makes those three
# steps as one, so the first two states are recovered by stepping backwards from the third.
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.elementary cimport exact_52
from lcgrand._core.stepper cimport Stepper
from lcgrand._core.steppers.outputs cimport fill_plain_raw, next_plain_raw
from lcgrand.classic._kernels.doubles cimport conversion_t, convert_doubles


cdef inline uint32_t step_back(uint32_t x) noexcept nogil:
    return (x - <uint32_t>12345) * <uint32_t>0xeeb9eb65U  # the inverse of 1103515245 modulo 2^32


cdef inline uint32_t rand_r_of(uint32_t third) noexcept nogil:
    cdef uint32_t second = step_back(third)
    return (step_back(second) >> 16 & 2047) << 20 | (second >> 16 & 1023) << 10 | third >> 16 & 1023


cdef uint64_t next_rand_r(void* state) noexcept nogil:
    return rand_r_of(next_plain_raw(state))


cdef void fill_rand_r(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    fill_plain_raw(state, out, n)
    for i in range(n):
        out[i] = rand_r_of(out[i])


cdef void rand_r_doubles(const conversion_t* params, const uint64_t* x, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = exact_52(rand_r_of(x[i])) / 2147483648.0


def use_rand_r_outputs(Stepper stepper not None):
    """Make the native integer rand_r's result, and the native float that result divided by 2**31."""
    cdef conversion_t params = conversion_t(rand_r_doubles, 1)
    convert_doubles(stepper, &params, sizeof(params))
    stepper.c.source.bitgen.next_raw, stepper.c.source.bulk.fill_raw = next_rand_r, fill_rand_r

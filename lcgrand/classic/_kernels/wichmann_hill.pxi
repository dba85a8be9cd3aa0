# Wichmann and Hill's uniforms.
from libc.stdint cimport uint64_t

from lcgrand._core.primitives.elementary cimport TWO_52, choose, exact_52
from lcgrand._core.stepper cimport Stepper
from lcgrand.classic._kernels.doubles cimport conversion_t, convert_doubles


cdef inline double nearest_residue(double x, double m) noexcept nogil:
    # Returns x minus the nearest multiple of m, exactly, for a whole x below 2^51 and an odd m. Adding and then
    # subtracting 1.5 * 2^52 rounds the quotient to the nearest integer.
    return x - ((x * (1.0 / m) + 1.5 * TWO_52) - 1.5 * TWO_52) * m


cdef inline double fraction_of(double x, double multiplier, double m) noexcept nogil:
    # Returns (x * multiplier mod m) / m. It works in floating point, so that a loop over it vectorises.
    cdef double residue = nearest_residue(nearest_residue(x, m) * multiplier, m)
    return choose(residue < 0.0, residue + m, residue) / m


cdef void three_fractions(const conversion_t* params, const uint64_t* x, double* out, Py_ssize_t n) noexcept nogil:
    # The stepper runs one combined LCG, whose x / m is the exact fractional part of the sum. The original adds three
    # rounded fractions instead, so the three small states are recovered from x to reproduce its rounding. Each is x
    # times the inverse of the product of the other two moduli, modulo its own modulus.
    cdef double value, total
    cdef Py_ssize_t i
    for i in range(n):
        value = exact_52(x[i])
        total = fraction_of(value, 26478, 30269) + fraction_of(value, 26070, 30307) + fraction_of(value, 8037, 30323)
        out[i] = total - <int>total


def use_wichmann_hill_doubles(Stepper stepper not None):
    cdef conversion_t params = conversion_t(three_fractions, 1)
    convert_doubles(stepper, &params, sizeof(params))

# Wichmann and Hill's uniforms.
from libc.stdint cimport uint64_t

from lcgrand._core.primitives.elementary cimport TWO_52, choose, exact_52
from lcgrand._core.stepper cimport Stepper
from lcgrand.classic._kernels.doubles cimport conversion_t, convert_doubles


cdef inline double nearest_residue(double x, double m) noexcept nogil:
    # x less the nearest multiple of m, for a whole x under 2^51 and an odd m. Every operation is exact.
    return x - ((x * (1.0 / m) + 1.5 * TWO_52) - 1.5 * TWO_52) * m


cdef inline double fraction_of(double x, double multiplier, double m) noexcept nogil:
    # (x * multiplier mod m) / m, in floating point so that a loop over it vectorises.
    cdef double residue = nearest_residue(nearest_residue(x, m) * multiplier, m)
    return choose(residue < 0.0, residue + m, residue) / m


cdef void three_fractions(const conversion_t* params, const uint64_t* x, double* out, Py_ssize_t n) noexcept nogil:
    # x/m is the exact sum; the original adds three rounded fractions, so they are recovered from x's residues. Each
    # multiplier is the inverse of the product of the other two moduli.
    cdef double value, total
    cdef Py_ssize_t i
    for i in range(n):
        value = exact_52(x[i])
        total = fraction_of(value, 26478, 30269) + fraction_of(value, 26070, 30307) + fraction_of(value, 8037, 30323)
        out[i] = total - <int>total


def use_wichmann_hill_doubles(Stepper stepper not None):
    cdef conversion_t params = conversion_t(three_fractions, 1)
    convert_doubles(stepper, &params, sizeof(params))

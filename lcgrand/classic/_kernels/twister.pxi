# The seeding and float conversion of the Mersenne twister's reference implementation, as used for C++ and MATLAB.
cimport numpy as cnp
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.elementary cimport mt19937_fraction, unit_53
from lcgrand._core.stepper cimport Stepper
from lcgrand.classic._kernels.doubles cimport conversion_t, convert_doubles


def twister_key(uint32_t seed):
    """Return the 624 words of state for a seed, as Matsumoto and Nishimura's init_genrand (2002) does."""
    cdef cnp.npy_intp length = 624
    cdef cnp.ndarray key = cnp.PyArray_EMPTY(1, &length, cnp.NPY_UINT32, 0)
    cdef uint32_t* words = <uint32_t*>cnp.PyArray_DATA(key)
    cdef uint32_t i
    for i in range(624):
        words[i] = seed
        seed = <uint32_t>1812433253 * (seed ^ seed >> 30) + i + 1
    return key


cdef void twister_doubles(const conversion_t* params, const uint64_t* x, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = unit_53(mt19937_fraction(x[2 * i] << 32 | x[2 * i + 1]))


def use_twister_doubles(Stepper stepper not None):
    """Make the native float from the top 27 bits of one step and the top 26 of the next."""
    cdef conversion_t params = conversion_t(twister_doubles, 2)
    convert_doubles(stepper, &params, sizeof(params))

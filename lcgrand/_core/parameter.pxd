cimport cython
cimport numpy as cnp
from libc.stdint cimport uint64_t

from lcgrand._core.broadcast cimport argument_t, value_t
from lcgrand._core.operands cimport Kernel, signed_kernel_t
from lcgrand._core.reading cimport numeric_array, read_integer, read_real


# A closed interval, as admits tests it.
ctypedef struct interval_bits_t:
    uint64_t least, most, compared


@cython.final
cdef class Parameter:
    cdef readonly str name, remedy
    cdef readonly object default, low, high
    cdef readonly bint is_integer
    cdef interval_bits_t bits


# Returns the kernel's function and signature, after checking that it takes these parameters. None gives NULL.
cdef signed_kernel_t matched(Kernel kernel, tuple parameters) except *


cdef inline bint admits(const interval_bits_t* bits, const value_t* values, Py_ssize_t n) noexcept nogil:
    # Returns whether all n values are in the interval, comparing their bits as integers so that the loop
    # vectorises. Non-negative doubles have the same order as their bits, and -0.0 fails, as it does in NumPy. For
    # an interval that is symmetric about 0, the mask drops the sign. A value outside the interval sets the top bit
    # of a difference.
    cdef uint64_t low = bits.least, high = bits.most, mask = bits.compared, signs = 0, x
    cdef Py_ssize_t i
    for i in range(n if mask else 0):
        x = values[i].integer & mask
        signs |= (x - low) | (high - x)
    return not signs >> 63


cdef inline object read_argument(Parameter p, value, argument_t* argument):
    # Stores a scalar in `argument` and returns None, or returns an array for lay_out. Returns NotImplemented if the
    # value is of an unusual type or is outside the interval.
    cdef value_t* scalar = &argument.scalar
    argument.array = NULL
    if read_integer(value, &scalar.integer) if p.is_integer else read_real(value, &scalar.real):
        return None if admits(&p.bits, scalar, 1) else NotImplemented
    array = numeric_array(value, p.is_integer)
    if array is None or not admits(&p.bits, <value_t*>cnp.PyArray_DATA(array), cnp.PyArray_SIZE(array)):
        return NotImplemented
    if cnp.PyArray_NDIM(array):
        return array
    scalar[0] = (<value_t*>cnp.PyArray_DATA(array))[0]

"""Recognises the arguments that a fast path is sure about.

All others, bad ones included, are left to NumPy, so the errors are NumPy's own.
"""
cimport numpy as cnp
from cpython.long cimport PyLong_AsLongLongAndOverflow

import numpy as np

cnp.import_array()

cdef object FLOAT64 = np.float64, FLOAT32 = np.float32, INTEGER = np.integer


cdef Py_ssize_t length_of(length) except -2:
    cdef int overflow
    if type(length) is not int:
        if not is_integer(length):
            return -1
        length = int(length)
    cdef long long value = PyLong_AsLongLongAndOverflow(length, &overflow)
    return value if 0 <= value < 1LL << 48 else -1


cdef bint is_integer(value) except -1:
    return isinstance(value, INTEGER) and value.dtype.kind != "m"


cdef Py_ssize_t count_of(size) except -2:
    # The number of values in an ordinary size, or -1.
    cdef Py_ssize_t length
    cdef double count = 1
    if size is None:
        return 1
    if type(size) is not tuple and type(size) is not list:
        return length_of(size)
    for item in size:
        length = length_of(item)
        count *= length
        if length < 0 or count >= 1LL << 48:
            return -1
    return <Py_ssize_t>count


cdef int float_type(dtype) except -2:
    # NumPy's number for the type, or -1.
    if dtype is FLOAT64:
        return cnp.NPY_DOUBLE
    if dtype is FLOAT32:
        return cnp.NPY_FLOAT
    dtype = np.dtype(dtype)
    return cnp.NPY_DOUBLE if dtype == FLOAT64 else cnp.NPY_FLOAT if dtype == FLOAT32 else -1


cdef bint fits(out, int type_num, size) except -1:
    if out is None or type_num < 0:
        return type_num >= 0
    return (type(out) is cnp.ndarray and cnp.PyArray_TYPE(out) == type_num and cnp.PyArray_ISCARRAY(out)
            and (size is None or out.shape == (tuple(size) if isinstance(size, (tuple, list)) else (size,))))


cdef bint other_scalar(value, double* result) except -1:
    cdef int overflow
    if type(value) is int:
        result[0] = PyLong_AsLongLongAndOverflow(value, &overflow)
        return not overflow
    if type(value) is FLOAT64 or type(value) is FLOAT32 or is_integer(value):
        result[0] = value
        return True
    return False

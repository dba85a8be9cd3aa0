"""Parses the usual kinds of argument, for the fast paths and for a sampler's compiled call.

Any other argument, including an invalid one, sends the call to NumPy's own method or to the sampler's Python code,
which raise the errors.
"""
cimport numpy as cnp
from cpython.pyport cimport PY_SSIZE_T_MAX
from libc.stdint cimport int64_t

from lcgrand._core.sequences cimport as_array

import numpy as np

cnp.import_array()

cdef object FLOAT64 = np.float64, FLOAT32 = np.float32
cdef frozenset NUMPY_INTEGERS = frozenset([np.dtype(code).type for code in np.typecodes["AllInteger"]])


cdef bint is_numpy_integer(value) except -1:
    return type(value) in NUMPY_INTEGERS


cdef bint read_numpy_real(value, double* result) except -1:
    if type(value) is not FLOAT64 and type(value) is not FLOAT32:
        return False
    result[0] = value
    return True


cdef inline bint add_dimension(length, shape_t* shape, double* room) except -1:
    # Appends one axis to the shape. `room` is the product of the non-zero lengths, because NumPy refuses a shape in
    # which that overflows even if another length is 0. Over 2^48 elements, far more than fit in memory, are left to
    # NumPy.
    cdef int64_t value
    if shape.ndim == MOST_DIMENSIONS or not read_integer(length, &value) or value < 0:
        return False
    room[0] *= max(value, 1)
    if room[0] > min(2.0 ** 48, PY_SSIZE_T_MAX / 8.0):
        return False
    shape.dims[shape.ndim] = value
    shape.ndim += 1
    shape.count *= value
    return True


cdef bint read_size(size, shape_t* shape) except -1:
    cdef double room = 1.0
    shape.ndim, shape.count = 0, 1
    if size is None:
        return True
    if type(size) is not tuple and type(size) is not list:
        return add_dimension(size, shape, &room)
    for length in size:
        if not add_dimension(length, shape, &room):
            return False
    return True


cdef bint read_rows(size, Py_ssize_t width, shape_t* shape) except -1:
    cdef double room
    if width == 0 or not read_size(size, shape) or shape.count == 0:
        return False
    room = shape.count
    return add_dimension(width, shape, &room)


cdef int read_axis(axis, int ndim) except -2:
    cdef int64_t value
    if not read_integer(axis, &value) or not -ndim <= value < ndim:
        return -1
    return value + ndim if value < 0 else value


cdef int float_type(dtype) except -2:
    if dtype is FLOAT64:
        return cnp.NPY_DOUBLE
    if dtype is FLOAT32:
        return cnp.NPY_FLOAT
    dtype = np.dtype(dtype)
    return cnp.NPY_DOUBLE if dtype == FLOAT64 else cnp.NPY_FLOAT if dtype == FLOAT32 else -1


cdef object plain_array(value):
    # A subclass of ndarray is not converted, since it may override the comparisons and arithmetic that NumPy's method
    # uses. Anything else with __array__, such as a pandas Series, is one that NumPy converts to a plain array first.
    if type(value) is not list and type(value) is not tuple and (
            cnp.PyArray_Check(value) or cnp.PyArray_CheckScalar(value) or not hasattr(value, "__array__")):
        return value
    try:
        array = as_array(value)
    except (TypeError, ValueError, OverflowError):
        return value
    return array if cnp.PyArray_NDIM(array) else value


cdef object numeric_array(value, bint integer):
    cdef int wanted = cnp.NPY_INT64 if integer else cnp.NPY_DOUBLE
    value = plain_array(value)
    if type(value) is not cnp.ndarray:
        return None
    if integer and cnp.PyArray_ISBOOL(value):
        return None
    if not cnp.PyArray_ISNUMBER(value) or not cnp.PyArray_CanCastSafely(cnp.PyArray_TYPE(value), wanted):
        return None
    if cnp.PyArray_TYPE(value) == wanted and cnp.PyArray_ISCARRAY_RO(value):
        return value
    return cnp.PyArray_FROM_OTF(value, wanted, cnp.NPY_ARRAY_ALIGNED | cnp.NPY_ARRAY_C_CONTIGUOUS)

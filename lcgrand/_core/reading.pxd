cimport numpy as cnp
from cpython.long cimport PyLong_AsLongLongAndOverflow
from libc.stdint cimport int64_t


cdef extern from *:
    const bint LONG_IS_SHORT "(sizeof(long) < 8)"  # true on Windows; RandomState's integers are C longs

cdef enum:
    MOST_DIMENSIONS = 32

ctypedef struct shape_t:
    int ndim
    cnp.npy_intp dims[MOST_DIMENSIONS]
    Py_ssize_t count


# Each read_ function that returns a bint returns False unless it is certain how NumPy would interpret the argument.
cdef bint read_size(size, shape_t* shape) except -1  # None gives no dimensions and a count of 1
cdef bint read_rows(size, Py_ssize_t width, shape_t* shape) except -1  # appends an axis of `width`; False if empty
cdef bint read_numpy_real(value, double* result) except -1
cdef bint is_numpy_integer(value) except -1
cdef int read_axis(axis, int ndim) except -2  # the axis as a non-negative index, or -1 if it is not valid
cdef int float_type(dtype) except -2  # NumPy's type number for float64 or float32, or -1 for any other dtype
cdef object plain_array(value)  # converts an array-like to an ndarray, and returns any other value unchanged
cdef object numeric_array(value, bint integer)  # a C-contiguous float64 or int64 array, or None if no cast is safe


cdef inline bint read_integer(value, int64_t* result) except -1:
    cdef int overflow
    if type(value) is int:
        result[0] = PyLong_AsLongLongAndOverflow(value, &overflow)
    elif is_numpy_integer(value):
        result[0] = PyLong_AsLongLongAndOverflow(int(value), &overflow)
    else:
        return False
    return not overflow


cdef inline bint read_real(value, double* result) except -1:
    cdef int64_t whole
    if type(value) is float:
        result[0] = <double>value
    elif read_integer(value, &whole):
        result[0] = whole
    else:
        return read_numpy_real(value, result)
    return True


cdef inline cnp.ndarray empty(const shape_t* shape, int type_num):
    return <cnp.ndarray>cnp.PyArray_SimpleNew(shape.ndim, <cnp.npy_intp*>shape.dims, type_num)


cdef inline cnp.ndarray empty_vector(cnp.npy_intp length, int type_num):
    return <cnp.ndarray>cnp.PyArray_SimpleNew(1, &length, type_num)


cdef inline object as_long(result):
    # Converts an int64 array to C longs, as RandomState returns them. Any other result is returned unchanged.
    return result.astype("l") if LONG_IS_SHORT and cnp.PyArray_Check(result) else result


cdef inline bint is_freely_writeable(cnp.ndarray x) noexcept:
    # The sign bit of the flags marks a result of np.broadcast_arrays, which warns when it is written to.
    return cnp.PyArray_ISWRITEABLE(x) and cnp.PyArray_FLAGS(x) >= 0


cdef inline bint holds_objects(cnp.ndarray x) except -1:
    # True if the elements are Python objects, or anything else that cannot be copied as plain bytes.
    return not (cnp.PyArray_ISNUMBER(x) or (0 <= cnp.PyArray_TYPE(x) <= cnp.NPY_TIMEDELTA and not x.dtype.hasobject))

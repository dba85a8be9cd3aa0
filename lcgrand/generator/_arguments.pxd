from libc.math cimport isfinite, signbit


cdef Py_ssize_t count_of(size) except -2
cdef bint is_integer(value) except -1
cdef int float_type(dtype) except -2
cdef bint fits(out, int type_num, size) except -1
cdef bint other_scalar(value, double* result) except -1


# Each of these is true only for a finite scalar that NumPy would accept.
cdef inline bint finite(value, double* result) except -1:
    if type(value) is float:
        result[0] = <double>value
    elif not other_scalar(value, result):
        return False
    return isfinite(result[0])


cdef inline bint non_negative(value, double* result) except -1:
    return finite(value, result) and not signbit(result[0])


cdef inline bint positive(value, double* result) except -1:
    return finite(value, result) and result[0] > 0.0

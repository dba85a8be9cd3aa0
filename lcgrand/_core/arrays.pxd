# Get a kernel's data pointer from a NumPy array, after checking the array's dtype, layout and length. `least` is the
# minimum number of elements, and `written` says that the kernel will write to them.
cimport numpy as cnp
from libc.stdint cimport int64_t, uint8_t, uint64_t


cdef inline void* data_of(array, dtype, Py_ssize_t least, bint written) except NULL:
    # `dtype` is a dtype object or a NumPy type number.
    if not (cnp.PyArray_Check(array) and cnp.PyArray_ISCARRAY_RO(array)):
        raise TypeError("a kernel's array must be a C-contiguous, aligned ndarray")
    if not (cnp.PyArray_EquivTypenums(cnp.PyArray_TYPE(array), dtype) if type(dtype) is int else array.dtype == dtype):
        raise TypeError(f"a kernel was given an array of the wrong dtype, {array.dtype}")
    if cnp.PyArray_SIZE(array) < least or (written and not cnp.PyArray_ISWRITEABLE(array)):
        raise ValueError(f"a kernel needs {'a writeable' if written else 'an'} array of {least} items or more")
    return cnp.PyArray_DATA(array)


cdef inline double* doubles_of(array, Py_ssize_t least, bint written) except NULL:
    return <double*>data_of(array, <int>cnp.NPY_DOUBLE, least, written)


cdef inline int64_t* int64s_of(array, Py_ssize_t least, bint written) except NULL:
    return <int64_t*>data_of(array, <int>cnp.NPY_INT64, least, written)


cdef inline uint64_t* uint64s_of(array, Py_ssize_t least, bint written) except NULL:
    return <uint64_t*>data_of(array, <int>cnp.NPY_UINT64, least, written)


cdef inline uint8_t* flags_of(array, Py_ssize_t least, bint written) except NULL:
    return <uint8_t*>data_of(array, <int>cnp.NPY_BOOL, least, written)

"""np.asarray, made quick for a range, and for a list or tuple whose items are all of one plain kind.

NumPy examines each item for a shape and a dtype, which takes most of the time of a call such as choice(a_list).
"""
cimport numpy as cnp
from cpython.buffer cimport PyObject_CheckBuffer
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.object cimport PyObject
from cpython.ref cimport Py_INCREF, Py_XDECREF
from cpython.sequence cimport PySequence_Check
from libc.stdint cimport int64_t
from libc.string cimport memset

import numpy as np

cnp.import_array()


cdef extern from "Python.h":
    """
    #define new_text_array(length, bytes) PyArray_New(&PyArray_Type, 1, length, NPY_UNICODE, NULL, NULL, bytes, 0, NULL)
    """
    PyObject** PySequence_Fast_ITEMS(sequence)
    Py_UCS4* PyUnicode_AsUCS4(text, Py_UCS4* buffer, Py_ssize_t room, bint with_null) except NULL
    object new_text_array(cnp.npy_intp* length, int item_bytes)

cdef object asarray = np.asarray, FLOAT64 = np.float64
cdef tuple SCALAR_TYPES = (int, float, complex, str, bytes, np.generic)
cdef bint INTEGERS_ARE_64 = np.dtype(int) == np.int64  # otherwise the dtype depends on the values


cdef inline bint read_int64(value, int64_t* result) except -1:
    cdef int overflow
    if type(value) is not int:
        return False
    result[0] = PyLong_AsLongLongAndOverflow(value, &overflow)
    return not overflow


cdef object of_range(value):
    # The limits keep every sum within 64 bits, and the length within 32. NumPy gets any range beyond them.
    cdef int64_t start, stop, step
    if not (read_int64(value.start, &start) and read_int64(value.stop, &stop) and read_int64(value.step, &step)
            and -(1LL << 61) < min(start, stop, step) and max(start, stop, step) < 1LL << 61):
        return None
    cdef cnp.npy_intp n = len(value) if abs(stop - start) < 1LL << 30 else 0, i
    if not n:
        return None
    cdef cnp.ndarray array = cnp.PyArray_SimpleNew(1, &n, cnp.NPY_INT64)
    cdef int64_t* out = <int64_t*>cnp.PyArray_DATA(array)
    for i in range(n):
        out[i] = start
        start += step
    return array


cdef object of_integers(PyObject** items, cnp.npy_intp n):
    cdef cnp.ndarray array = cnp.PyArray_SimpleNew(1, &n, cnp.NPY_INT64)
    cdef int64_t* out = <int64_t*>cnp.PyArray_DATA(array)
    cdef Py_ssize_t i
    for i in range(n):
        if not read_int64(<object>items[i], out + i):
            return of_reals(items, n) if is_real(<object>items[i]) else None
    return array if INTEGERS_ARE_64 else None


cdef inline bint is_real(value) noexcept:
    return type(value) is float or type(value) is FLOAT64


cdef object of_reals(PyObject** items, cnp.npy_intp n):
    # For floats, or floats mixed with integers.
    cdef cnp.ndarray array = cnp.PyArray_SimpleNew(1, &n, cnp.NPY_DOUBLE)
    cdef double* out = <double*>cnp.PyArray_DATA(array)
    cdef int64_t whole
    cdef Py_ssize_t i
    for i in range(n):
        if is_real(<object>items[i]):
            out[i] = <double><object>items[i]
        elif read_int64(<object>items[i], &whole):
            out[i] = whole
        else:
            return None
    return array


cdef object of_strings(PyObject** items, cnp.npy_intp n):
    cdef Py_ssize_t i, width = 1
    for i in range(n):
        if type(<object>items[i]) is not str:
            return None
        width = max(width, len(<str>items[i]))
    if width > 1 << 20:  # so that the item size fits a C int
        return None
    cdef cnp.ndarray array = new_text_array(&n, width * sizeof(Py_UCS4))
    memset(cnp.PyArray_DATA(array), 0, cnp.PyArray_NBYTES(array))
    for i in range(n):
        PyUnicode_AsUCS4(<object>items[i], <Py_UCS4*>cnp.PyArray_DATA(array) + i * width, width, False)
    return array


cdef bint is_opaque(family) except -1:
    # Whether NumPy keeps the instances of a class as objects, unless one has an array attribute of its own.
    return not (issubclass(family, SCALAR_TYPES) or issubclass(family, type) or hasattr(family, "__getattr__")
                or hasattr(family, "__array__") or hasattr(family, "__array_interface__")
                or hasattr(family, "__array_struct__"))


cdef object of_objects(tuple items):
    cdef cnp.npy_intp n = len(items), i
    cdef object opaque = None
    for item in items:
        if type(item) is not opaque:
            if PySequence_Check(item) or PyObject_CheckBuffer(item) or not is_opaque(type(item)):
                return None
            opaque = type(item)
        if hasattr(item, "__array_interface__") or hasattr(item, "__array_struct__") or hasattr(item, "__array__"):
            return None
    cdef cnp.ndarray array = cnp.PyArray_SimpleNew(1, &n, cnp.NPY_OBJECT)
    cdef PyObject** out = <PyObject**>cnp.PyArray_DATA(array)
    for i in range(n):
        Py_INCREF(items[i])
        Py_XDECREF(out[i])
        out[i] = <PyObject*>items[i]
    return array


cdef object of_items(value):
    # Only of_objects can run Python code, which might change a list.
    cdef PyObject** items = PySequence_Fast_ITEMS(value)
    cdef Py_ssize_t n = len(value)
    if type(<object>items[0]) is int:
        return of_integers(items, n)
    if is_real(<object>items[0]):
        return of_reals(items, n)
    return of_strings(items, n) if type(<object>items[0]) is str else of_objects(tuple(value))


cdef object as_array(value):
    array = None
    if type(value) is range and INTEGERS_ARE_64:
        array = of_range(value)
    elif (type(value) is list or type(value) is tuple) and len(value):
        array = of_items(value)
    return asarray(value) if array is None else array

# shuffle and permutation.
cimport numpy as cnp
from cpython.object cimport PyObject
from libc.stdint cimport int64_t
from libc.string cimport memcpy

from lcgrand._core.primitives.shuffle cimport shuffle_down
from lcgrand._core.reading cimport (LONG_IS_SHORT, empty_vector, holds_objects, is_freely_writeable, read_axis,
                                    read_integer)
from lcgrand._core.sequences cimport as_array
from lcgrand._core.source cimport OTHER_CAPSULE
from lcgrand._core.types cimport UINT32S, stream_t
from lcgrand._dropin.fastpath cimport LEGACY, Call
from lcgrand._dropin.kernels.shared.orderings cimport random_order, shuffle_items

import numpy as np

from lcgrand._dropin import probes
from lcgrand._dropin.fastpath import GENERATOR, RANDOM_STATE, Method


cdef extern from "Python.h":
    PyObject** items_of "PySequence_Fast_ITEMS" (PyObject* sequence) nogil
    Py_ssize_t length_of "PyList_GET_SIZE" (PyObject* sequence) nogil


cdef Py_ssize_t subarray_bytes(cnp.ndarray x, int axis) noexcept:
    # Returns the bytes in one subarray x.take(i, axis), or 0 unless the subarrays are contiguous and do not overlap.
    cdef Py_ssize_t size = cnp.PyArray_ITEMSIZE(x)
    cdef int other
    for other in range(cnp.PyArray_NDIM(x) - 1, -1, -1):
        if other != axis and cnp.PyArray_DIM(x, other) != 1:
            if cnp.PyArray_STRIDE(x, other) != size:
                return 0
            size *= cnp.PyArray_DIM(x, other)
    return size if size <= abs(cnp.PyArray_STRIDE(x, axis)) else 0


cdef bint may_overlap(cnp.ndarray x) except -1:
    # Whether two elements might share memory, as in a sliding window.
    reach = cnp.PyArray_ITEMSIZE(x)
    for stride, length in sorted([(abs(stride), length) for stride,
                                  length in zip((<object>x).strides, (<object>x).shape)]):
        if length > 1 and stride < reach:
            return True
        reach += stride * (length - 1)
    return False


cdef object shuffle_array(Call call, cnp.ndarray x, int axis):
    # Shuffles in place, or returns NotImplemented to decline. Records in more than one dimension are declined because
    # NumPy then moves their fields one by one, and leaves the padding where it is.
    cdef Py_ssize_t n = cnp.PyArray_DIM(x, axis), size = subarray_bytes(x, axis)
    cdef bint flat = cnp.PyArray_NDIM(x) == 1
    if (not is_freely_writeable(x) or n > 1LL << 32 or cnp.PyArray_SIZE(x) == 0
            or (holds_objects(x) and (flat or cnp.PyArray_TYPE(x) != cnp.NPY_OBJECT or call.c.kind == OTHER_CAPSULE))
            or (not flat and cnp.PyArray_TYPE(x) == cnp.NPY_VOID)):
        return NotImplemented
    call.keeps_gil = not flat
    if size:
        shuffle_items(call, cnp.PyArray_DATA(x), n, cnp.PyArray_STRIDE(x, axis), size)
    elif flat or may_overlap(x):
        return NotImplemented
    else:
        reorder(x, axis, random_order(call, n))


cdef inline void reorder_slice(char* start, Py_ssize_t stride, size_t item_bytes, const int64_t* order, Py_ssize_t n,
                               char* copy) noexcept:
    cdef Py_ssize_t i
    for i in range(n):
        memcpy(copy + i * item_bytes, start + order[i] * stride, item_bytes)
    for i in range(n):
        memcpy(start + i * stride, copy + i * item_bytes, item_bytes)


cdef reorder(cnp.ndarray x, int axis, cnp.ndarray order):
    # Puts every 1-D slice along the axis in the given order. NumPy's indexing is avoided because it releases the GIL.
    cdef Py_ssize_t n = cnp.PyArray_DIM(x, axis), stride = cnp.PyArray_STRIDE(x, axis), size = cnp.PyArray_ITEMSIZE(x)
    cdef cnp.ndarray copy = empty_vector(n * size, cnp.NPY_UINT8)
    cdef cnp.flatiter slices = cnp.PyArray_IterAllButAxis(x, &axis)
    cdef const int64_t* places = <const int64_t*>cnp.PyArray_DATA(order)
    while cnp.PyArray_ITER_NOTDONE(slices):
        if size == 8:  # as a constant, each memcpy is one move
            reorder_slice(<char*>cnp.PyArray_ITER_DATA(slices), stride, 8, places, n, cnp.PyArray_BYTES(copy))
        else:
            reorder_slice(<char*>cnp.PyArray_ITER_DATA(slices), stride, size, places, n, cnp.PyArray_BYTES(copy))
        cnp.PyArray_ITER_NEXT(slices)


cdef void list_kernel(stream_t* s, void* params, void* x, Py_ssize_t n) noexcept nogil:
    # This must run with the GIL. It reads the length again, because another thread may have changed the list while this
    # one waited for the lock.
    n = min(n, length_of(<PyObject*>x))
    shuffle_down(s, <char*>items_of(<PyObject*>x), sizeof(PyObject*), sizeof(PyObject*), n - 1, n - 1)


cdef object shuffle_list(Call call, list x):
    if len(x) > 1LL << 32 or call.c.kind == OTHER_CAPSULE:
        return NotImplemented
    call.keeps_gil = True
    call.run(list_kernel, NULL, UINT32S, 2.0 * len(x), <void*>x, len(x))


def shuffle(Call call not None, x, axis=0):
    if type(x) is cnp.ndarray and read_axis(axis, cnp.PyArray_NDIM(x)) >= 0:
        return shuffle_array(call, x, read_axis(axis, cnp.PyArray_NDIM(x)))
    return shuffle_list(call, x) if type(x) is list and type(axis) is int and axis == 0 else NotImplemented


def legacy_shuffle(Call call not None, x):
    return shuffle(call, x, 0)


def permutation(Call call not None, x, axis=0):
    cdef int64_t n
    if type(x) is int or (type(x) is np.int64 and not LONG_IS_SHORT):
        if not read_integer(x, &n) or not 0 <= n <= (1LL << 30 if LONG_IS_SHORT else 1LL << 32):
            return NotImplemented
        order = random_order(call, n)
        return order.astype("l" if call.variant & LEGACY else int, copy=False) if LONG_IS_SHORT else order
    if type(x) not in (cnp.ndarray, list, tuple, range):
        return NotImplemented
    items = as_array(x)
    cdef int along = read_axis(axis, items.ndim)
    if along < 0 or not 0 < items.shape[along] <= 1LL << 32:
        return NotImplemented
    if items.ndim > 1 or holds_objects(items):
        call.keeps_gil = items.ndim == 1
        return items[(slice(None),) * along + (random_order(call, items.shape[along]),)]
    items = np.array(items) if items is x else items
    shuffle_items(call, cnp.PyArray_DATA(items), len(items), items.itemsize, items.itemsize)
    return items


def legacy_permutation(Call call not None, x):
    return permutation(call, x, 0)


SHUFFLE_PROBES = [probes.in_place(make) for make in (np.arange, probes.rows, probes.columns, probes.listed)]
Method(GENERATOR, "shuffle", shuffle, probes=[*SHUFFLE_PROBES, probes.in_place(probes.rows, axis=1)])
Method(RANDOM_STATE, "shuffle", legacy_shuffle, probes=SHUFFLE_PROBES)

PERMUTATION_PROBES = [probes.given(make) for make in (int, np.arange, probes.rows, probes.listed)]
Method(GENERATOR, "permutation", permutation, probes=[*PERMUTATION_PROBES, probes.given(probes.rows, axis=-1)],
       calls=("shuffle",))
Method(RANDOM_STATE, "permutation", legacy_permutation, probes=PERMUTATION_PROBES, calls=("shuffle",))

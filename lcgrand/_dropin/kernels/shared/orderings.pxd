# Shuffles of at most 2^32 elements by masked rejection, as Generator and RandomState both do them.
#
# A call holds the GIL wherever NumPy's version does, which includes all of RandomState's shuffles. Programs may rely on
# that: another thread never sees the data half moved, and a child forked by another thread never finds the lock held.
cimport numpy as cnp
from libc.stdint cimport int64_t

from lcgrand._core.primitives.shuffle cimport shuffle_down
from lcgrand._core.reading cimport empty_vector
from lcgrand._core.types cimport UINT32S, stream_t
from lcgrand._dropin.fastpath cimport LEGACY, Call

ctypedef struct shuffled_t:
    Py_ssize_t stride
    size_t item_bytes


cdef inline void shuffle_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    shuffle_down(s, <char*>out, (<shuffled_t*>params).stride, (<shuffled_t*>params).item_bytes, n - 1, n - 1)


cdef inline int shuffle_items(Call call, void* first, Py_ssize_t n, Py_ssize_t stride, size_t item_bytes) except -1:
    cdef shuffled_t params = shuffled_t(stride, item_bytes)
    call.keeps_gil |= call.variant & LEGACY
    return call.run(shuffle_kernel, &params, UINT32S, 2.0 * n, first, n)


cdef inline object random_order(Call call, Py_ssize_t n):
    order = empty_vector(n, cnp.NPY_INT64)
    cdef int64_t* places = <int64_t*>cnp.PyArray_DATA(order)
    cdef Py_ssize_t i
    for i in range(n):
        places[i] = i
    shuffle_items(call, places, n, sizeof(int64_t), sizeof(int64_t))
    return order

cimport cython
from cpython.object cimport PyObject

from lcgrand._core.broadcast cimport broadcast_t
from lcgrand._core.operands cimport signed_kernel_t
from lcgrand._core.types cimport item_kind
from lcgrand._dropin.fastpath cimport Call


@cython.final
cdef class Distribution:
    cdef readonly tuple parameters
    cdef signed_kernel_t first, kernel, condition
    cdef item_kind reads
    cdef int type_num
    cdef double cost
    cdef Py_ssize_t run
    cdef bint divisible, uses_cached

    # `values` has one argument for each parameter. To decline the call, it draws nothing and returns NotImplemented.
    cdef object draw(self, Call call, PyObject** values, size, out)
    cdef object draw_broadcast(self, Call call, broadcast_t* b, list arrays, size, out)
    cdef bint fill_on_threads(self, Call call, broadcast_t* b, bint scalars, out) except -1

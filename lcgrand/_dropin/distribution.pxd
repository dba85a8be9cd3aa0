cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport uint64_t

from lcgrand._core.types cimport item_kind
from lcgrand._dropin.broadcast cimport broadcast_t, value_t
from lcgrand._dropin.fastpath cimport Call
from lcgrand._dropin.kernel cimport signed_kernel_t


@cython.final
cdef class Parameter:
    cdef readonly str name
    cdef readonly object default
    cdef bint is_integer
    cdef uint64_t least_bits, most_bits, compared_bits

    cdef inline bint admits(self, const value_t* values, Py_ssize_t n) noexcept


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
    cdef inline bint holds(self, broadcast_t* b) noexcept
    cdef bint fill_on_threads(self, Call call, broadcast_t* b, bint scalars, out) except -1

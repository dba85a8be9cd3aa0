# The broadcast driver: runs a distribution's kernels over its operands.
from libc.stdint cimport int64_t

from lcgrand._core.types cimport stream_t
from lcgrand._dropin.arguments cimport MOST_DIMENSIONS, shape_t
from lcgrand._dropin.kernel cimport MOST_OPERANDS, call_kernel, of_nothing_t, operand_t, signed_kernel_t


ctypedef union value_t:
    double real
    int64_t integer

ctypedef struct argument_t:
    value_t scalar
    const value_t* array                 # NULL for a scalar
    bint stretched                       # whether the array is smaller than the output, and so is broadcast
    Py_ssize_t strides[MOST_DIMENSIONS]  # if stretched: its stride in elements along each axis of the output

ctypedef struct broadcast_t:
    signed_kernel_t first   # draws standard variates for `kernel` to transform in place; its function may be NULL
    signed_kernel_t kernel  # its function may be NULL if that of `first` is not
    Py_ssize_t item_bytes
    Py_ssize_t run          # the most outputs per kernel call if all arguments are scalars; 0 for no limit
    int variant
    shape_t shape
    argument_t arguments[MOST_OPERANDS]


# Broadcasts `shape` with an array's shape, in place. Returns False if they are incompatible, or if `shape` would have
# to grow and `may_grow` is false.
cdef bint widen(shape_t* shape, array, bint may_grow) except -1
# Sets an argument to a C-contiguous array of 8-byte elements that broadcasts to `shape`.
cdef void point_at(argument_t* argument, array, const shape_t* shape) noexcept
cdef void broadcast_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil


cdef inline bint has_arrays(const broadcast_t* b) noexcept nogil:
    cdef int k
    for k in range(b.kernel.operands):
        if b.arguments[k].array != NULL:
            return True
    return False


cdef inline void run_kernels(stream_t* s, const broadcast_t* b, const operand_t* operands, void* out,
                             Py_ssize_t n) noexcept nogil:
    s.variant = b.variant
    if b.first.function != NULL:
        (<of_nothing_t>b.first.function)(s, out, n)
    if b.kernel.function != NULL:
        call_kernel(b.kernel, s, operands, out, n)


cdef inline void scalar_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    # A faster broadcast_kernel for scalar arguments and a single run, which covers most short calls.
    cdef operand_t operands[MOST_OPERANDS]
    cdef int k
    for k in range(MOST_OPERANDS):
        operands[k] = operand_t(&(<broadcast_t*>params).arguments[k].scalar, 0)
    run_kernels(s, <broadcast_t*>params, operands, out, n)

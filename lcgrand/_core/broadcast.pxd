# The broadcast driver: runs a distribution's kernels over its operands.
from libc.stdint cimport int64_t

from lcgrand._core.types cimport stream_t
from lcgrand._core.reading cimport MOST_DIMENSIONS, shape_t
from lcgrand._core.operands cimport MOST_OPERANDS, call_kernel, of_nothing_t, operand_t, signed_kernel_t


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


# Sets the shape from `size`, or else from the arrays, and points the arguments at those. `arrays` is None or a list of
# (the argument's index, a C-contiguous array of 8-byte elements). Returns False if the shapes do not broadcast.
cdef bint lay_out(broadcast_t* b, list arrays, size) except -1
# Writes n outputs, beginning with the one whose flat index is `start`.
cdef void broadcast_from(stream_t* s, const broadcast_t* b, Py_ssize_t start, void* out, Py_ssize_t n) noexcept nogil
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


cdef inline bint holds(signed_kernel_t condition, broadcast_t* b, const void* context) noexcept nogil:
    # Whether the arguments satisfy a condition, which is run through the driver in place of the kernels. Its output is
    # a single flag, which it clears if any element fails.
    if condition.function == NULL:
        return True
    cdef signed_kernel_t first = b.first, kernel = b.kernel
    cdef Py_ssize_t item_bytes = b.item_bytes
    cdef bint flag = True
    cdef stream_t unread
    b.first.function, b.kernel, b.item_bytes, unread.context = NULL, condition, 0, context
    if has_arrays(b):
        broadcast_from(&unread, b, 0, &flag, b.shape.count)
    else:
        scalar_kernel(&unread, b, &flag, 1)
    b.first, b.kernel, b.item_bytes = first, kernel, item_bytes
    return flag

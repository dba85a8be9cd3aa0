"""The broadcast driver, which runs a distribution's kernels over scalar or array parameters.

A kernel is called for one run of consecutive outputs at a time, and sees only scalars and contiguous arrays. An array
that has to be broadcast is first gathered into a buffer. If any operand is an array, a run has at most PAIRS outputs,
so that a kernel can keep its set-up for each output on the stack.
"""
cimport numpy as cnp
from libc.string cimport memmove

from lcgrand._core.types cimport PAIRS, stream_t
from lcgrand._core.reading cimport MOST_DIMENSIONS, read_size, shape_t
from lcgrand._core.operands cimport MOST_OPERANDS, operand_t

cnp.import_array()


cdef bint widen(shape_t* shape, array, bint may_grow) except -1:
    # Broadcasts `shape` with an array's, in place. Returns False if they are incompatible, or if `shape` would have to
    # grow and may not.
    cdef int ndim = cnp.PyArray_NDIM(array), extra = ndim - shape.ndim, axis
    cdef cnp.npy_intp length
    cdef double room = 1.0
    if extra > 0:
        if not may_grow or ndim > MOST_DIMENSIONS:
            return False
        memmove(shape.dims + extra, shape.dims, shape.ndim * sizeof(cnp.npy_intp))
        for axis in range(extra):
            shape.dims[axis] = 1
        shape.ndim = ndim
    for axis in range(shape.ndim - ndim, shape.ndim):
        length = cnp.PyArray_DIM(array, axis - shape.ndim + ndim)
        if length != 1 and length != shape.dims[axis]:
            if not may_grow or shape.dims[axis] != 1:
                return False
            shape.dims[axis] = length
    for axis in range(shape.ndim):
        room *= max(shape.dims[axis], 1)
    if room > 2.0 ** 48:  # the same limit as in reading.pyx
        return False
    shape.count = cnp.PyArray_MultiplyList(shape.dims, shape.ndim)
    return True


cdef void point_at(argument_t* argument, array, const shape_t* shape) noexcept:
    cdef int missing = shape.ndim - cnp.PyArray_NDIM(array), axis
    cdef Py_ssize_t stride = 1, length
    argument.array = <const value_t*>cnp.PyArray_DATA(array)
    argument.stretched = cnp.PyArray_SIZE(array) != shape.count
    if cnp.PyArray_SIZE(array) == 1:
        argument.scalar, argument.array = argument.array[0], NULL
    for axis in range(shape.ndim - 1, -1, -1):
        length = cnp.PyArray_DIM(array, axis - missing) if axis >= missing else 1
        argument.strides[axis] = stride if length != 1 else 0
        stride *= length


cdef bint lay_out(broadcast_t* b, list arrays, size) except -1:
    if not read_size(size, &b.shape):
        return False
    if arrays is not None:
        for _, array in arrays:
            if not widen(&b.shape, array, size is None):
                return False
        for k, array in arrays:
            point_at(&b.arguments[<int>k], array, &b.shape)
    return True


cdef void gather(const argument_t* argument, const shape_t* shape, Py_ssize_t start, value_t* out,
                 Py_ssize_t n) noexcept nogil:
    # Copies the argument's broadcast values for n outputs, beginning at the flat C-order index `start`.
    cdef Py_ssize_t index[MOST_DIMENSIONS]
    cdef const value_t* place = argument.array
    cdef int last = shape.ndim - 1, axis
    cdef Py_ssize_t step = argument.strides[last], i, count
    for axis in range(last, -1, -1):
        index[axis], start = start % shape.dims[axis], start // shape.dims[axis]
        place += index[axis] * argument.strides[axis]
    while n > 0:
        count = min(n, shape.dims[last] - index[last])
        for i in range(count):
            out[i] = place[i * step]
        out += count
        n -= count
        axis, index[last], place = last, index[last] + count, place + count * step
        while axis > 0 and index[axis] == shape.dims[axis]:
            place += argument.strides[axis - 1] - index[axis] * argument.strides[axis]
            index[axis], index[axis - 1] = 0, index[axis - 1] + 1
            axis -= 1


cdef void broadcast_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    broadcast_from(s, <const broadcast_t*>params, 0, out, n)


cdef void broadcast_from(stream_t* s, const broadcast_t* b, Py_ssize_t start, void* out, Py_ssize_t n) noexcept nogil:
    cdef const argument_t* argument
    cdef value_t gathered[MOST_OPERANDS][PAIRS]
    cdef operand_t operands[MOST_OPERANDS]
    cdef Py_ssize_t most = PAIRS if has_arrays(b) else b.run or n, done = 0, count
    cdef int k
    while done < n:
        count = min(n - done, most)
        for k in range(b.kernel.operands):
            argument = &b.arguments[k]
            if argument.array == NULL:
                operands[k] = operand_t(&argument.scalar, 0)
            elif argument.stretched:
                gather(argument, &b.shape, start + done, gathered[k], count)
                operands[k] = operand_t(&gathered[k][0], 1)
            else:
                operands[k] = operand_t(argument.array + start + done, 1)
        run_kernels(s, b, operands, out, count)
        out = <char*>out + count * b.item_bytes
        done += count

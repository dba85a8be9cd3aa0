# permuted along an axis, which shuffles each 1-D slice separately. With axis=None, NumPy's method calls shuffle.
cimport numpy as cnp
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy

from lcgrand._core.primitives.shuffle cimport shuffle_down, swap_partners, take_partners, take_rows_of_partners
from lcgrand._core.reading cimport empty_vector, holds_objects, is_freely_writeable, read_axis
from lcgrand._core.types cimport BLOCK, UINT32S, stream_t
from lcgrand._dropin.fastpath cimport Call

import numpy as np

from lcgrand._dropin.fastpath import GENERATOR, Method
from lcgrand._dropin.probes import given, rows

ctypedef struct slices_t:
    const Py_ssize_t* offsets  # the byte offset of each slice's first element
    Py_ssize_t length, stride
    size_t item_bytes
    bint tiled


cdef enum:
    TILE = 8  # slices shuffled together: eight adjacent 8-byte elements fill a cache line


cdef void shuffle_tile(stream_t* s, const slices_t* p, char* out, const Py_ssize_t* offsets,
                       Py_ssize_t slices) noexcept nogil:
    # Copies up to TILE slices of 8-byte elements to a contiguous buffer, shuffles them there, and copies them back.
    # With a stride that is a multiple of 256 bytes, a slice would otherwise fall in only a few cache sets.
    cdef uint64_t tile[TILE][BLOCK]
    cdef uint32_t partners[BLOCK]
    cdef Py_ssize_t i, j, last = p.length - 1
    for i in range(p.length):
        for j in range(slices):
            memcpy(&tile[j][i], out + offsets[j] + i * p.stride, 8)
    for j in range(slices):
        take_partners(s, last, last, (slices - j - 1) * last, partners)
        swap_partners(<char*>tile[j], 8, 8, last, partners, last)
    for i in range(p.length):
        for j in range(slices):
            memcpy(out + offsets[j] + i * p.stride, &tile[j][i], 8)


cdef void slices_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef slices_t p = (<slices_t*>params)[0]
    cdef uint32_t partners[BLOCK]
    cdef Py_ssize_t last = p.length - 1, i = 0, j, slices
    while last and i < n:
        if last >= BLOCK:
            slices = 1
            shuffle_down(s, <char*>out + p.offsets[i], p.stride, p.item_bytes, last, last)
        elif p.tiled and last >= 32:
            slices = min(TILE, n - i)
            shuffle_tile(s, &p, <char*>out, p.offsets + i, slices)
        else:
            slices = min(BLOCK // last, n - i)
            take_rows_of_partners(s, last, last, slices, partners)
            for j in range(slices):
                swap_partners(<char*>out + p.offsets[i + j], p.stride, p.item_bytes, last, partners + j * last, last)
        i += slices


def permuted(Call call not None, x, axis=None, out=None):
    if type(x) is not cnp.ndarray or holds_objects(x) or cnp.PyArray_SIZE(x) == 0:
        return NotImplemented
    cdef int along = read_axis(axis, cnp.PyArray_NDIM(x)), other
    if along < 0 or cnp.PyArray_DIM(x, along) > 1LL << 32:
        return NotImplemented
    if out is None:
        out = x.copy(order="K")
    elif type(out) is cnp.ndarray and is_freely_writeable(out) and out.shape == x.shape and out.dtype == x.dtype:
        np.copyto(out, x)
    else:
        return NotImplemented
    cdef Py_ssize_t length = cnp.PyArray_DIM(out, along), count = cnp.PyArray_SIZE(out) // length, made = 1, i
    table = empty_vector(count, cnp.NPY_INTP)
    cdef Py_ssize_t* offsets = <Py_ssize_t*>cnp.PyArray_DATA(table)
    offsets[0] = 0
    for other in range(cnp.PyArray_NDIM(out) - 1, -1, -1):
        if other != along:
            for i in range(made, made * cnp.PyArray_DIM(out, other)):
                offsets[i] = offsets[i - made] + cnp.PyArray_STRIDE(out, other)
            made *= cnp.PyArray_DIM(out, other)
    cdef slices_t p = slices_t(offsets, length, cnp.PyArray_STRIDE(out, along), cnp.PyArray_ITEMSIZE(out), False)
    p.tiled = p.item_bytes == 8 and p.stride % 256 == 0 and cnp.PyArray_ISONESEGMENT(out)
    call.run(slices_kernel, &p, UINT32S, 2.0 * count * length, cnp.PyArray_DATA(out), count)
    return out


Method(GENERATOR, "permuted", permuted, positional=1,
       probes=[given(rows, axis=0), given(rows, axis=-1), given(lambda n: np.arange(1280).reshape(40, 32), axis=0)])

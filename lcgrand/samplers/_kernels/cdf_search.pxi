# Inversion of a discrete distribution from its cdf, with a guide table (see primitives/guide.pxd) or without.
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

from lcgrand._core.arrays cimport data_of, doubles_of, int64s_of
from lcgrand._core.plan cimport new_plan
from lcgrand._core.primitives.elementary cimport scalar_unit_53
from lcgrand._core.primitives.guide cimport build_guide, guide_bits, guide_fill, guide_t, search_from
from lcgrand._core.primitives.intrinsics cimport unlikely
from lcgrand._core.stream cimport available, take_uint32, take_uniform
from lcgrand._core.types cimport DOUBLES, UINT32S, stream_t

import numpy as np


cdef const double* cdf_of(cdf) except NULL:
    cdef const double* data = doubles_of(cdf, 1, False)
    if not (cdf.min() >= 0.0 and data[<Py_ssize_t>len(cdf) - 1] >= 1.0):
        raise ValueError("a cdf must not be negative, and must reach 1")
    return data


cdef void guide_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    guide_fill(s, <guide_t*>params, <int64_t*>out, n)


cdef inline Py_ssize_t settled_run(const int32_t* guide, int shift, const uint32_t* items, int64_t* out,
                                   Py_ssize_t n) noexcept nogil:
    # Looks up outcomes in the guide table, eight at a time, until a cell needs a search or fewer than eight items are
    # left. Returns the number of outcomes written.
    cdef Py_ssize_t i = 0, j
    while i + 8 <= n:
        for j in range(8):
            out[i + j] = guide[items[i + j] >> shift]
            if unlikely(out[i + j] < 0):
                return i + j
        i += 8
    return i


cdef inline int64_t finish_lazily(stream_t* s, const guide_t* table, uint32_t top) noexcept nogil:
    # Makes one draw from the top 32 bits of a uniform, and reads the other 32 only if the cell needs a search.
    cdef int64_t entry = table.cells[top >> (32 - table.bits)]
    if entry >= 0:
        return entry
    return table.first + search_from(table.cdf, ~entry, scalar_unit_53(<uint64_t>top << 32 | take_uint32(s)))


cdef void lazy_guide_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    # 32 bits pick the cell. The rest of the uniform is drawn only if the cell needs a search. The distribution is as
    # exact as with a whole uniform, for about half the engine's time.
    cdef guide_t p = (<guide_t*>params)[0]
    cdef int shift = 32 - p.bits
    cdef int64_t* out = <int64_t*>output
    cdef Py_ssize_t settled
    while n > 0:
        if s.kind == UINT32S:
            settled = available(s, n)
            settled = settled_run(p.cells, shift, s.block.uint32s + s.pos, out, settled)
            s.pos += settled
            out += settled
            n -= settled
        if n > 0:
            s.needed = n - 1
            out[0] = finish_lazily(s, &p, take_uint32(s))
            out += 1
            n -= 1


def guide_cells(Py_ssize_t k):
    """The size of the guide table for k outcomes."""
    return <Py_ssize_t>1 << guide_bits(k, 1 << 30)


def guide(cdf, int64_t first, bint lazy):
    """A plan for inversion with a guide table, of the outcomes first, first + 1, ..."""
    cdef const double* data = cdf_of(cdf)
    cdef Py_ssize_t k = len(cdf)
    table = np.empty(guide_cells(k) + 1, np.int32)
    cdef int32_t* cells = <int32_t*>data_of(table, np.int32, 0, True)
    cdef guide_t params
    with nogil:
        params = build_guide(data, k, cells, guide_bits(k, 1 << 30), first, -1)
    if lazy:
        return new_plan(lazy_guide_kernel, &params, sizeof(params), UINT32S, np.int64, 2, 1, (cdf, table))
    return new_plan(guide_kernel, &params, sizeof(params), DOUBLES, np.int64, 2, 1, (cdf, table))


ctypedef struct sequential_t:
    const double* cdf
    const int64_t* outcomes  # the outcome for each entry of the cdf


cdef void sequential_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef sequential_t p = (<sequential_t*>params)[0]
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = n - i - 1
        (<int64_t*>out)[i] = p.outcomes[search_from(p.cdf, 0, take_uniform(s))]


def sequential(cdf, outcomes, double comparisons):
    """A plan for inversion by linear search. `comparisons` is the mean number in a draw, for the cost estimate."""
    cdef sequential_t params = sequential_t(cdf_of(cdf), int64s_of(outcomes, len(cdf), False))
    return new_plan(sequential_kernel, &params, sizeof(params), DOUBLES, np.int64, 2 + comparisons / 4, 1,
                    (cdf, outcomes))

# Inversion by a guide table that is built on the stack for one call.
from libc.stdint cimport int32_t, int64_t

from lcgrand._core.primitives.guide cimport build_guide, guide_bits, guide_fill, guide_t
from lcgrand._core.types cimport stream_t


cdef enum:
    WORTH_A_TABLE = 500  # the fewest draws that repay building a table
    SMALL_GUIDE_BITS = 12  # at most 4096 cells, or 16 KiB of stack


cdef inline void fill_by_small_table(stream_t* s, const double* cdf, Py_ssize_t k, int64_t first, int64_t redraw,
                                     int64_t* out, Py_ssize_t n) noexcept nogil:
    cdef int32_t cells[(1 << SMALL_GUIDE_BITS) + 1]
    cdef guide_t table = build_guide(cdf, k, cells, min(guide_bits(k, n), SMALL_GUIDE_BITS), first, redraw)
    guide_fill(s, &table, out, n)

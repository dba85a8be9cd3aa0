# Inversion of a discrete distribution, which finds the first i with u < cdf[i]. The last cdf entry must be at least 1.
#
# A guide table (H.-C. Chen and Y. Asau, AIIE Transactions 6, 1974) divides [0, 1) into 2^bits equal cells, and stores
# the index at which to start the search for each. Here a cell that lies within one outcome stores that outcome's value,
# and needs no search. Any other cell stores ~start, which is negative.
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libc.string cimport memset

from lcgrand._core.primitives.elementary cimport scalar_unit_53
from lcgrand._core.primitives.intrinsics cimport unlikely
from lcgrand._core.stream cimport draw, take_uniforms
from lcgrand._core.types cimport BLOCK, DOUBLE_TOP_53, GROUP, UINT64S, stream_t

ctypedef struct guide_t:
    const double* cdf
    const int32_t* cells
    int bits
    int64_t first        # the value of outcome 0
    int64_t redraw       # an outcome that means "draw again", or -1
    Py_ssize_t searched  # the number of cells that need a search


cdef inline int guide_bits(Py_ssize_t k, Py_ssize_t draws) noexcept nogil:
    # Returns log2 of the number of cells for k outcomes. More cells mean fewer searches, but take more cache and longer
    # to build. The tuned choice is 128 cells per outcome up to 4096 cells, then 8 per outcome up to 16384, and then one
    # per outcome. It is capped at the number of draws, and rounded up to a power of two.
    cdef int bits = 1
    while (<Py_ssize_t>1 << bits) < min(max(min(128 * k, 4096), min(8 * k, 16384), k), draws):
        bits += 1
    return bits


cdef inline guide_t build_guide(const double* cdf, Py_ssize_t k, int32_t* cells, int bits, int64_t first,
                                int64_t redraw) noexcept nogil:
    # `cells` must have room for 2^bits + 1 entries, and the cdf must not be negative.
    cdef Py_ssize_t count = <Py_ssize_t>1 << bits, i, cell, searched = 0
    cdef int32_t start = 0, never = redraw, offset = <int32_t>first
    cdef bint fits = first + k < 1LL << 31, settled
    cdef double edge
    memset(cells, 0, (count + 1) * sizeof(int32_t))
    for i in range(k - 1):
        edge = min(cdf[i], 1.0) * count
        cell = <Py_ssize_t>edge
        cells[cell + (cell < edge)] = i + 1
    for i in range(count + 1):
        cells[i] = start = max(start, cells[i])
    for i in range(count):
        settled = fits & (cells[i] == cells[i + 1]) & (cells[i] != never)
        cells[i] = cells[i] + offset if settled else ~cells[i]
        searched += not settled
    return guide_t(cdf, cells, bits, first, redraw, searched)


cdef inline Py_ssize_t search_from(const double* cdf, Py_ssize_t i, double u) noexcept nogil:
    i += u >= cdf[i]  # the first step is unpredictable, so it is taken without a branch
    while unlikely(u >= cdf[i]):
        i += 1
    return i


cdef inline Py_ssize_t look_up_cells(const int32_t* guide, int shift, bint seldom, const uint64_t* fractions,
                                     int64_t* out, Py_ssize_t n, Py_ssize_t* unsettled) noexcept nogil:
    # Copies each fraction's cell to `out`. Writes the indices that still need a search to `unsettled`, and returns how
    # many there are. If those are rare (`seldom`), a branch finds them fastest. Otherwise they are listed without one.
    cdef Py_ssize_t i = 0, j, listed = 0
    cdef int64_t entries[2 * GROUP]
    while i + 2 * GROUP <= n:
        for j in range(2 * GROUP):
            out[i + j] = entries[j] = guide[fractions[i + j] >> shift]
            if seldom and unlikely(entries[j] < 0):
                unsettled[listed] = i + j
                listed += 1
        for j in range(0 if seldom else 2 * GROUP):
            unsettled[listed] = i + j
            listed -= entries[j] >> 63
        i += 2 * GROUP
    for j in range(i, n):
        out[j], unsettled[listed] = guide[fractions[j] >> shift], j
        listed += out[j] < 0
    return listed


cdef inline void guide_fill(stream_t* s, const guide_t* table, int64_t* out, Py_ssize_t n) noexcept nogil:
    # Fills `out` with draws from the table. The cell is given by the top bits of a 64-bit fraction. If the source's
    # uniforms are the top 53 bits of its words, the words serve as fractions, and most draws need no double. Otherwise
    # the fraction is the top 30 bits of the uniform.
    cdef const double* cdf = table.cdf
    cdef const int32_t* guide = table.cells
    cdef int shift = 64 - table.bits
    cdef int64_t first = table.first, redraw = table.redraw, outcome
    cdef uint64_t fractions[BLOCK]
    cdef double u[BLOCK]
    cdef Py_ssize_t unsettled[BLOCK]
    cdef Py_ssize_t i, j, count, listed, redraws
    cdef bint as_words
    while n > 0:
        count, redraws = min(n, BLOCK), 0
        as_words = s.source.bulk.doubles == DOUBLE_TOP_53 and s.pos == s.end and s.outer_needed == 0
        if as_words:
            draw(s, UINT64S, fractions, count)
        else:
            take_uniforms(s, u, count)
            for i in range(count):
                fractions[i] = <uint64_t><uint32_t><int32_t>(u[i] * 1073741824.0) << 34
        if 40 * table.searched < 1LL << table.bits:  # under 1 draw in 40 needs a search
            listed = look_up_cells(guide, shift, True, fractions, out, count, unsettled)
        else:
            listed = look_up_cells(guide, shift, False, fractions, out, count, unsettled)
        for j in range(listed):
            i = unsettled[j]
            outcome = search_from(cdf, ~out[i], scalar_unit_53(fractions[i]) if as_words else u[i])
            out[i] = first + outcome
            redraws += outcome == redraw
        if unlikely(redraws):
            j = 0
            for i in range(count):
                out[j] = out[i]
                j += out[i] != first + redraw
        out += count - redraws
        n -= count - redraws

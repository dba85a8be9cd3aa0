# Inversion of a discrete law: the first i with u < cdf[i]. The last entry of a cdf is at least 1.
#
# H.-C. Chen and Y. Asau's guide table (AIIE Transactions 6, 1974) says where to start for each of 2^bits equal cells
# of u. When the cells far outnumber the outcomes that matter, most lie within one outcome, and hold the answer itself.
#
# table[0] is the cdf and table[1] the guide. whole[0] is bits, whole[1] the value of outcome 0, and whole[2] an
# outcome that means "draw again", or -1.


def guide_table(cnp.ndarray cdf_array, Py_ssize_t draws, int64_t first=0, int64_t redraw=-1):
    """Returns (kernel name, guide, bits), for a table no larger than that many draws can pay back."""
    cdef const double* cdf = <const double*>cnp.PyArray_DATA(cdf_array)
    cdef Py_ssize_t k = cnp.PyArray_SIZE(cdf_array), i, shared = 0
    cdef int bits = 1
    while (<Py_ssize_t>1 << bits) < min(max(min(128 * k, 4096), 4 * k if k < 16384 else k), draws):
        bits += 1
    cdef Py_ssize_t cells = <Py_ssize_t>1 << bits
    table = np.zeros(cells + 1, np.int32)
    cdef int32_t* guide = <int32_t*>cnp.PyArray_DATA(<cnp.ndarray>table)
    cdef double edge
    cdef Py_ssize_t cell
    with nogil:
        for i in range(k - 1):
            edge = min(cdf[i], 1.0) * cells
            cell = <Py_ssize_t>edge
            guide[cell + (cell < edge)] = i + 1
        for i in range(cells):
            guide[i + 1] = max(guide[i + 1], guide[i])
            shared += guide[i + 1] != guide[i]
    if (32 * shared > cells or first + k >= 1LL << 31) and redraw < 0:
        return "guide", table, bits
    for i in range(cells):
        guide[i] = guide[i] + first if guide[i] == guide[i + 1] and guide[i] != redraw else ~guide[i]
    return "cells", table, bits


cdef inline Py_ssize_t search_from(const double* cdf, Py_ssize_t i, double u) noexcept nogil:
    i += u >= cdf[i]  # the first step is a coin toss, so it is no branch
    while unlikely(u >= cdf[i]):
        i += 1
    return i


cdef void guide_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    cdef const double* cdf = <const double*>plan.table[0]
    cdef const int32_t* guide = <const int32_t*>plan.table[1]
    cdef double cells = <int64_t>1 << plan.whole[0]
    cdef int64_t first = plan.whole[1]
    cdef int64_t* out = <int64_t*>output
    cdef double u[BLOCK]
    cdef int32_t cell[BLOCK]
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, BLOCK)
        take_uniforms(s, u, count)
        for i in range(count):
            cell[i] = <int32_t>(u[i] * cells)
        for i in range(count):
            out[i] = first + search_from(cdf, guide[cell[i]], u[i])
        out += count
        n -= count


cdef inline Py_ssize_t look_up_cells(bint as_words, const plan_t* plan, const uint64_t* items, int64_t* out,
                                     Py_ssize_t n) noexcept nogil:
    # Returns how many outputs the n items gave.
    cdef const int32_t* guide = <const int32_t*>plan.table[1]
    cdef int shift = 64 - plan.whole[0]
    cdef double cells = <int64_t>1 << plan.whole[0], u
    cdef int64_t entry
    cdef Py_ssize_t i, dropped = 0
    for i in range(n):
        entry = guide[items[i] >> shift] if as_words else guide[<int64_t>(as_double(items[i]) * cells)]
        if unlikely(entry < 0):
            u = scalar_unit_53(items[i]) if as_words else as_double(items[i])
            entry = search_from(<const double*>plan.table[0], ~entry, u)
            if unlikely(entry == plan.whole[2]):
                out -= 1
                dropped += 1
                continue
            entry += plan.whole[1]
        out[i] = entry
    return n - dropped


cdef void cells_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    # Where a uniform is the top of a word, so is its cell, and no double need be made.
    cdef int64_t* out = <int64_t*>output
    cdef uint64_t items[BLOCK]
    cdef Py_ssize_t count
    while n > 0:
        count = min(n, BLOCK)
        if s.feed.cut == CUT_TOP53 and s.pos == s.end and s.later == 0:
            draw(s, WORDS, items, count)
            count = look_up_cells(True, plan, items, out, count)
        else:
            take_uniforms(s, <double*>items, count)
            count = look_up_cells(False, plan, items, out, count)
        out += count
        n -= count


cdef void sequential_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # The plain search. table[1] names the outcome at each place.
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = n - i - 1
        (<int64_t*>out)[i] = (<int64_t*>plan.table[1])[search_from(<const double*>plan.table[0], 0, take_uniform(s))]


add_kernel("guide", guide_kernel, DOUBLES)
add_kernel("cells", cells_kernel, DOUBLES)
add_kernel("sequential", sequential_kernel, DOUBLES)

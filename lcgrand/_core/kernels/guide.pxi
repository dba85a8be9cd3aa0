# Inversion of a discrete law: the first i with u < cdf[i]. The last entry of a cdf is at least 1.
#
# H.-C. Chen and Y. Asau's guide table (AIIE Transactions 6, 1974) says where to start for each of 2^bits equal cells
# of u. Here a cell that lies within one outcome holds the answer itself, and any other holds ~start.
#
# table[0] is the cdf and table[1] the guide. whole[0] is bits, whole[1] the value of outcome 0, whole[2] an outcome
# that means "draw again", or -1, and whole[3] the number of cells that need a search.


def guide_table(cnp.ndarray cdf_array, Py_ssize_t draws, int64_t first=0, int64_t redraw=-1):
    """Returns (guide, wholes), for a table no larger than that many draws can pay back."""
    cdef const double* cdf = <const double*>cnp.PyArray_DATA(cdf_array)
    cdef Py_ssize_t k = cnp.PyArray_SIZE(cdf_array), i, cell, searched = 0
    cdef int bits = 1
    while (<Py_ssize_t>1 << bits) < min(max(min(128 * k, 4096), min(8 * k, 16384), k), draws):
        bits += 1
    cdef Py_ssize_t cells = <Py_ssize_t>1 << bits
    table = np.zeros(cells + 1, np.int32)
    cdef int32_t* guide = <int32_t*>cnp.PyArray_DATA(<cnp.ndarray>table)
    cdef int32_t start = 0, never = redraw, offset = <int32_t>first
    cdef bint fits = first + k < 1LL << 31, settled
    cdef double edge
    with nogil:
        for i in range(k - 1):
            edge = min(cdf[i], 1.0) * cells
            cell = <Py_ssize_t>edge
            guide[cell + (cell < edge)] = i + 1
        for i in range(cells + 1):
            guide[i] = start = max(start, guide[i])
        for i in range(cells):
            settled = fits & (guide[i] == guide[i + 1]) & (guide[i] != never)
            guide[i] = guide[i] + offset if settled else ~guide[i]
            searched += not settled
    return table, (bits, first, redraw, searched)


cdef inline Py_ssize_t search_from(const double* cdf, Py_ssize_t i, double u) noexcept nogil:
    i += u >= cdf[i]  # the first step is a coin toss, so it is no branch
    while unlikely(u >= cdf[i]):
        i += 1
    return i


cdef inline Py_ssize_t look_up_cells(const int32_t* guide, int shift, bint seldom, const uint64_t* fractions,
                                     int64_t* out, Py_ssize_t n, Py_ssize_t* unsettled) noexcept nogil:
    # Lists the places that need a search, and counts them. Unless they come seldom, listing must not be a branch.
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


cdef void guide_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    # Where a uniform is the top of a word, so is its cell, and no double need be made for most draws.
    cdef const double* cdf = <const double*>plan.table[0]
    cdef const int32_t* guide = <const int32_t*>plan.table[1]
    cdef int shift = 64 - plan.whole[0]
    cdef int64_t* out = <int64_t*>output
    cdef int64_t first = plan.whole[1], redraw = plan.whole[2], outcome
    cdef uint64_t fractions[BLOCK]
    cdef double u[BLOCK]
    cdef Py_ssize_t unsettled[BLOCK]
    cdef Py_ssize_t i, j, count, listed, redraws
    cdef bint as_words
    while n > 0:
        count, redraws = min(n, BLOCK), 0
        as_words = s.feed.cut == CUT_TOP53 and s.pos == s.end and s.later == 0
        if as_words:
            draw(s, WORDS, fractions, count)
        else:
            take_uniforms(s, u, count)
            for i in range(count):
                fractions[i] = <uint64_t><uint32_t><int32_t>(u[i] * 1073741824.0) << 34
        if 40 * plan.whole[3] < 1LL << plan.whole[0]:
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


cdef inline Py_ssize_t settled_run(const int32_t* guide, int shift, const uint32_t* halves, int64_t* out,
                                   Py_ssize_t n) noexcept nogil:
    # Looks up cells as far as the first that needs a search, or nearly to n. Returns how far.
    cdef Py_ssize_t i = 0, j
    while i + 8 <= n:
        for j in range(8):
            out[i + j] = guide[halves[i + j] >> shift]
            if unlikely(out[i + j] < 0):
                return i + j
        i += 8
    return i


cdef inline int64_t finish_lazily(stream_t* s, const plan_t* plan, uint32_t half) noexcept nogil:
    cdef int64_t entry = (<const int32_t*>plan.table[1])[half >> (32 - plan.whole[0])]
    if entry >= 0:
        return entry
    cdef double u = scalar_unit_53(<uint64_t>half << 32 | take_half(s))
    return plan.whole[1] + search_from(<const double*>plan.table[0], ~entry, u)


cdef void lazy_guide_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    # Half a word picks the cell. The other half of the uniform is drawn only if the cell needs a search, so the law is
    # as exact as with a whole one, for half the engine's time.
    cdef const int32_t* guide = <const int32_t*>plan.table[1]
    cdef int shift = 32 - plan.whole[0]
    cdef int64_t* out = <int64_t*>output
    cdef Py_ssize_t settled
    while n > 0:
        if s.kind == HALVES:
            settled = available(s, n)
            settled = settled_run(guide, shift, s.block.halves + s.pos, out, settled)
            s.pos += settled
            out += settled
            n -= settled
        if n > 0:
            s.ahead = n - 1
            out[0] = finish_lazily(s, plan, take_half(s))
            out += 1
            n -= 1


cdef void sequential_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # The plain search. table[1] names the outcome at each place.
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = n - i - 1
        (<int64_t*>out)[i] = (<int64_t*>plan.table[1])[search_from(<const double*>plan.table[0], 0, take_uniform(s))]


add_kernel("guide", guide_kernel, DOUBLES)
add_kernel("lazy_guide", lazy_guide_kernel, HALVES)
add_kernel("sequential", sequential_kernel, DOUBLES)

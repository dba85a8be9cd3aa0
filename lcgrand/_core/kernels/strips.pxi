# Trials under an envelope of strips; samplers/_density.py builds it.
#
# Nearly all the area under the strips' floors is cut into tiles of 2^-TILE_BITS of the whole. One uniform picks a tile
# and a point in it. What does not fill a tile, and the caps above the floors, are the rest: there a second uniform
# picks a region from an alias table and a third the point. A point in a cap takes a fourth for its height, and is
# listed for the caller to judge.

cdef enum:
    TILE_BITS = 14

ctypedef struct span_t:
    double left, width

ctypedef struct doubt_t:
    int64_t place, strip
    double x, height

TILES = 1 << TILE_BITS
DOUBT = np.dtype([("place", np.int64), ("strip", np.int64), ("x", np.float64), ("height", np.float64)])


cdef double draw_from_the_rest(stream_t* s, const plan_t* plan, Py_ssize_t place) noexcept nogil:
    cdef int64_t strips = plan.whole[2]
    cdef doubt_t* doubts = <doubt_t*>plan.table[2]
    cdef int64_t region = alias_outcome(<const uint64_t*>plan.table[1], plan.whole[1], fraction_of(take_uniform(s)))
    cdef span_t span = (<const span_t*>plan.table[0])[plan.whole[0] + region - (strips if region >= strips else 0)]
    cdef double x = span.left + span.width * take_uniform(s)
    if unlikely(region >= strips):
        doubts[0].place += 1
        doubts[doubts[0].place] = doubt_t(place, region - strips, x, take_uniform(s))
    return x


cdef inline void strip_trials(bint as_words, stream_t* s, const plan_t* plan, double* out, Py_ssize_t first,
                              Py_ssize_t n) noexcept nogil:
    # Up to BLOCK trials, from number `first`. The tiles are fetched by a loop that does little else, so that many cache
    # misses are under way at once, and the points are placed by a vector loop.
    cdef const span_t* tiles = <const span_t*>plan.table[0]
    cdef const uint64_t* items
    cdef span_t spans[BLOCK]
    cdef uint64_t fractions[BLOCK]
    cdef uint64_t fraction, tile, count = plan.whole[0]
    cdef Py_ssize_t made = 0, ready, i
    while made < n:
        ready = available(s, n - made)
        items = s.block.words + s.pos
        i = 0
        while i < ready:
            fraction = items[i] if as_words else fraction_of(as_double(items[i]))
            tile = fraction >> (64 - TILE_BITS)
            if unlikely(tile >= count):
                break
            memcpy(spans + made + i, tiles + tile, sizeof(span_t))
            fractions[made + i] = fraction
            i += 1
        s.pos += i
        made += i
        if i < ready:
            s.pos, s.ahead = s.pos + 1, n - made - 1
            spans[made], fractions[made] = span_t(draw_from_the_rest(s, plan, first + made), 0.0), 0
            made += 1
    for i in range(n):
        out[first + i] = spans[i].left + spans[i].width * unit_53(fractions[i] << TILE_BITS)


cdef void strips_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # table[0] holds the spans of whole[0] tiles, then of whole[2] strips. table[1] is the alias table, of whole[1]
    # bits, over every strip's leftover and then every cap. table[2] is the list; its first entry counts the others.
    # The plan is good for one run, and is never nested.
    cdef Py_ssize_t first = 0, count
    if words_are_uniforms(s):
        s.kind = WORDS
    while first < n:
        count = min(n - first, BLOCK)
        s.later = n - first - count
        if s.kind == WORDS:
            strip_trials(True, s, plan, <double*>out, first, count)
        else:
            strip_trials(False, s, plan, <double*>out, first, count)
        first += count


def judge_doubts(cnp.ndarray values, cnp.ndarray listed, cnp.ndarray densities, cnp.ndarray floors,
                 cnp.ndarray ceilings):
    """Close up `values` over the listed points that lie above their density, and count what is left.

    Returns ~i, with nothing moved, if density i is outside its strip. Every array is contiguous.
    """
    cdef double* x = <double*>cnp.PyArray_DATA(values)
    cdef const doubt_t* doubts = <const doubt_t*>cnp.PyArray_DATA(listed)
    cdef const double* f = <const double*>cnp.PyArray_DATA(densities)
    cdef const double* floor = <const double*>cnp.PyArray_DATA(floors)
    cdef const double* ceiling = <const double*>cnp.PyArray_DATA(ceilings)
    cdef Py_ssize_t i, count = cnp.PyArray_SIZE(listed), n = cnp.PyArray_SIZE(values), removed = 0, start = 0
    cdef doubt_t doubt
    for i in range(count):
        if not floor[doubts[i].strip] - 1e-9 * ceiling[doubts[i].strip] <= f[i] <= ceiling[doubts[i].strip]:
            return ~i
    for i in range(count):
        doubt = doubts[i]
        if floor[doubt.strip] + doubt.height * (ceiling[doubt.strip] - floor[doubt.strip]) >= f[i]:
            memmove(x + start - removed, x + start, sizeof(double) * (doubt.place - start))
            start, removed = doubt.place + 1, removed + 1
    memmove(x + start - removed, x + start, sizeof(double) * (n - start))
    return n - removed


add_kernel("strips", strips_kernel, DOUBLES)

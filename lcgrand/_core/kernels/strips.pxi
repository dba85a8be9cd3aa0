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
    double height

TILES = 1 << TILE_BITS
DOUBT = np.dtype([("place", np.int64), ("strip", np.int64), ("height", np.float64)])


cdef void draw_from_the_rest(stream_t* s, const plan_t* plan, double* out, Py_ssize_t place) noexcept nogil:
    cdef int64_t strips = plan.whole[2]
    cdef doubt_t* doubts = <doubt_t*>plan.table[2]
    cdef int64_t region = alias_outcome(<const uint64_t*>plan.table[1], plan.whole[1], fraction_of(take_uniform(s)))
    cdef span_t span = (<const span_t*>plan.table[0])[plan.whole[0] + region - (strips if region >= strips else 0)]
    out[place] = span.left + span.width * take_uniform(s)
    if region >= strips:
        doubts[0].place += 1
        doubts[doubts[0].place] = doubt_t(place, region - strips, take_uniform(s))


cdef inline void strip_trials(bint as_words, stream_t* s, const plan_t* plan, double* out, Py_ssize_t n) noexcept nogil:
    cdef const span_t* tiles = <const span_t*>plan.table[0]
    cdef const uint64_t* items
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
            out[made + i] = tiles[tile].left + tiles[tile].width * scalar_unit_53(fraction << TILE_BITS)
            i += 1
        s.pos += i
        made += i
        if i < ready:
            s.pos, s.ahead = s.pos + 1, n - made - 1
            draw_from_the_rest(s, plan, out, made)
            made += 1


cdef void strips_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # table[0] holds the spans of whole[0] tiles, then of whole[2] strips. table[1] is the alias table, of whole[1]
    # bits, over every strip's leftover and then every cap. table[2] is the list; its first entry counts the others.
    # The plan is good for one run, and is never nested.
    if words_are_uniforms(s):
        s.kind = WORDS
        strip_trials(True, s, plan, <double*>out, n)
    else:
        strip_trials(False, s, plan, <double*>out, n)


def remove_at(cnp.ndarray values, cnp.ndarray places):
    """Close up contiguous float64 values over a few ascending int64 places, and count what is left."""
    cdef double* x = <double*>cnp.PyArray_DATA(values)
    cdef const int64_t* gaps = <const int64_t*>cnp.PyArray_DATA(places)
    cdef Py_ssize_t i, n = cnp.PyArray_SIZE(values), count = cnp.PyArray_SIZE(places)
    for i in range(count):
        memmove(x + gaps[i] - i, x + gaps[i] + 1, sizeof(double) * ((gaps[i + 1] if i + 1 < count else n) - gaps[i] - 1))
    return n - count


add_kernel("strips", strips_kernel, DOUBLES)

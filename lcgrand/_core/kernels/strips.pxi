# Trials under an envelope of strips; samplers/_density.py builds it.
#
# Nearly all the area under the strips' floors is cut into tiles of 2^-TILE_BITS of the whole. One word picks a tile
# and a point in it. What does not fill a tile, and the caps above the floors, are the rest: there a second word
# picks a region from an alias table and a third the point. A point in a cap takes a fourth for its height, and is
# listed for the caller to judge.

cdef enum:
    TILE_BITS = 14

ctypedef struct strip_t:
    uint64_t start  # the least word that falls in one of the strip's tiles
    double left, width
    double slope    # per 2^11 words, across the tiles

ctypedef struct doubt_t:
    int64_t place, strip
    double x, height

TILES = 1 << TILE_BITS
STRIP = np.dtype([("start", np.uint64), ("left", np.float64), ("width", np.float64), ("slope", np.float64)])
DOUBT = np.dtype([("place", np.int64), ("strip", np.int64), ("x", np.float64), ("height", np.float64)])


cdef double draw_from_the_rest(stream_t* s, const plan_t* plan, Py_ssize_t place) noexcept nogil:
    cdef int64_t strips = plan.whole[2]
    cdef doubt_t* doubts = <doubt_t*>plan.table[3]
    cdef int64_t region = alias_outcome(<const uint64_t*>plan.table[2], plan.whole[1], take_word(s))
    cdef const strip_t* strip = <const strip_t*>plan.table[0] + region - (strips if region >= strips else 0)
    cdef double x = strip.left + strip.width * take_uniform(s)
    if unlikely(region >= strips):
        doubts[0].place += 1
        doubts[doubts[0].place] = doubt_t(place, region - strips, x, take_uniform(s))
    return x


cdef void strips_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    # table[0] holds whole[2] strips, and table[1] the strip of each of whole[0] tiles. table[2] is the alias table, of
    # whole[1] bits, over every strip's leftover and then every cap. table[3] is the list; its first entry counts the
    # others. The plan is good for one run.
    cdef const strip_t* strips = <const strip_t*>plan.table[0]
    cdef const uint16_t* owners = <const uint16_t*>plan.table[1]
    cdef const strip_t* strip
    cdef const uint64_t* words
    cdef double* out = <double*>output
    cdef uint64_t tiled = <uint64_t>plan.whole[0] << (64 - TILE_BITS)
    cdef Py_ssize_t made = 0, ready, i
    while made < n:
        ready, i = available(s, n - made), 0
        words = s.block.words + s.pos
        while i < ready and likely(words[i] < tiled):
            strip = strips + owners[words[i] >> (64 - TILE_BITS)]
            out[made + i] = strip.left + strip.slope * <int64_t>((words[i] - strip.start) >> 11)
            i += 1
        s.pos += i
        made += i
        if i < ready:
            s.pos, s.ahead = s.pos + 1, n - made - 1
            out[made] = draw_from_the_rest(s, plan, made)
            made += 1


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


add_kernel("strips", strips_kernel, WORDS)

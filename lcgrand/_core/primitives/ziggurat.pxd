# The ziggurat of G. Marsaglia and W. W. Tsang (J. Statistical Software 5, 2000), for the normal and the exponential.
#
# Each 64-bit word supplies a layer index and a value. The table test accepts the value if it is under the layer's
# limit. A word that fails is a miss, and goes to the table's `exact` function.
#
# Each folder of kernels has its own pair of tables, which it fills on import. Generator's fast paths use NumPy's
# tables. The samplers use their own, which have more layers and so fewer misses, and which cannot change with NumPy.
from libc cimport math
from libc.stdint cimport int64_t, uint64_t

from lcgrand._core.primitives.elementary cimport vector_exp
from lcgrand._core.primitives.intrinsics cimport LCGRAND_LANES, likely, lowest_bit, table_test_lanes, unlikely
from lcgrand._core.stream cimport available, take_word, uniform_of
from lcgrand._core.types cimport UNBUFFERED, stream_t


cdef enum:
    WORDS_TO_PEEK = 32  # NumPy's tables miss once in 45 to 70 words, and the words peeked after a miss are wasted

cdef enum ziggurat_kind:
    OWN_NORMAL
    OWN_EXPONENTIAL
    NUMPY_NORMAL
    NUMPY_EXPONENTIAL


# These are defined in C because a .pxd cannot give each module that cimports it a variable of its own.
cdef extern from *:
    """
    typedef struct { double width, limit; } layer_t;
    typedef struct { double energy, rise; } wedge_t;
    typedef struct { layer_t layers[1024]; wedge_t wedges[1024]; double tail, (*exact)(void *); } ziggurat_t;
    static ziggurat_t ZIGGURATS[2];
    """
    ctypedef struct layer_t:
        double width  # x = value * width; it is negated in the second half of a normal table, to apply the sign bit
        double limit  # values under this lie wholly below the density

    ctypedef struct wedge_t:
        double energy  # minus the log of the density at the layer's outer edge
        double rise    # the layer's height divided by that density

    ctypedef struct ziggurat_t:
        layer_t layers[1024]
        wedge_t wedges[1024]
        double tail  # the x at which layer 0, the base, becomes the tail; layer 1 is the top
        double (*exact)(void* stream) noexcept nogil  # makes a complete draw, starting again at the word that missed

    ziggurat_t ZIGGURATS[2]  # the exponential, then the normal


# The bit fields of a word, from the lowest bit up. Callers pass a constant kind, so these functions compile away.
#
#     NUMPY_NORMAL        8 of layer, 1 of sign, 52 of value, 3 unused
#     NUMPY_EXPONENTIAL   3 unused, 8 of layer, 53 of value
#     OWN_NORMAL          1 unused, 9 of layer, 1 of sign, 1 unused, 52 of value
#     OWN_EXPONENTIAL     1 unused, 10 of layer, 1 unused, 52 of value
cdef inline bint is_normal(ziggurat_kind kind) noexcept nogil:
    return kind == OWN_NORMAL or kind == NUMPY_NORMAL


cdef inline int index_shift(ziggurat_kind kind) noexcept nogil:
    return 0 if kind == NUMPY_NORMAL else 3 if kind == NUMPY_EXPONENTIAL else 1


cdef inline uint64_t index_mask(ziggurat_kind kind) noexcept nogil:
    return 511 if kind == NUMPY_NORMAL else 255 if kind == NUMPY_EXPONENTIAL else 1023


cdef inline int value_shift(ziggurat_kind kind) noexcept nogil:
    return 9 if kind == NUMPY_NORMAL else 11 if kind == NUMPY_EXPONENTIAL else 12


cdef inline int value_bits(ziggurat_kind kind) noexcept nogil:
    return 53 if kind == NUMPY_EXPONENTIAL else 52


cdef inline uint64_t unsigned_layer(ziggurat_kind kind, uint64_t word) noexcept nogil:
    return word >> index_shift(kind) & index_mask(kind) >> is_normal(kind)


cdef inline bint table_test(ziggurat_kind kind, uint64_t word, double* x) noexcept nogil:
    cdef const layer_t* layer = &ZIGGURATS[is_normal(kind)].layers[word >> index_shift(kind) & index_mask(kind)]
    cdef double value = <int64_t>(word >> value_shift(kind) & (<uint64_t>1 << value_bits(kind)) - 1)
    x[0] = value * layer.width
    return value < layer.limit


cdef inline double energy(ziggurat_kind kind, double x) noexcept nogil:
    # Minus the log of the unnormalised density.
    return 0.5 * x * x if is_normal(kind) else x


cdef inline void mirror_layers(ziggurat_t* table, int count) noexcept nogil:
    cdef int i
    for i in range(count):
        table.layers[count + i] = layer_t(-table.layers[i].width, table.layers[i].limit)


cdef inline void describe_wedges(ziggurat_kind kind, int count) noexcept nogil:
    # Computes the table's wedges from the widths of its layers.
    cdef ziggurat_t* table = &ZIGGURATS[is_normal(kind)]
    cdef double above = 0.0, own
    cdef int i
    for i in range(1, count):
        own = energy(kind, math.ldexp(table.layers[i].width, value_bits(kind)))
        table.wedges[i], above = wedge_t(own, vector_exp(own - above) - 1.0), own


cdef inline double ziggurat_draw(ziggurat_kind kind, stream_t* s) noexcept nogil:
    cdef double x
    if likely(table_test(kind, take_word(s), &x)):
        return x
    s.pos -= 1
    return ZIGGURATS[is_normal(kind)].exact(s)


cdef inline int misses_of_lanes(ziggurat_kind kind, const uint64_t* words, int apart, double* out) noexcept nogil:
    return table_test_lanes(words, apart, <const double*>ZIGGURATS[is_normal(kind)].layers, out,
                            index_shift(kind), index_mask(kind), value_shift(kind), value_bits(kind))


cdef inline Py_ssize_t table_run(ziggurat_kind kind, const uint64_t* words, double* out, Py_ssize_t n) noexcept nogil:
    # Converts words until the first miss, and returns its index, or n if there is none. The candidate of the word that
    # missed is written too.
    cdef Py_ssize_t i = 0
    cdef int misses
    while LCGRAND_LANES > 1 and i + 2 * LCGRAND_LANES <= n:
        misses = misses_of_lanes(kind, words + i, 1, out + i)
        misses |= misses_of_lanes(kind, words + i + LCGRAND_LANES, 1, out + i + LCGRAND_LANES) << LCGRAND_LANES
        if unlikely(misses):
            return i + lowest_bit(misses)
        i += 2 * LCGRAND_LANES
    while i < n and likely(table_test(kind, words[i], out + i)):
        i += 1
    return i


cdef inline void ziggurat_fill_by_peeking(ziggurat_kind kind, stream_t* s, double* out, Py_ssize_t n) noexcept nogil:
    # ziggurat_fill for a source whose doubles take fewer steps than its words. A miss draws a double, which changes
    # every later word, so words cannot be drawn ahead. They are peeked at instead, and consumed up to the first miss.
    cdef Py_ssize_t shown, passed
    while n > 0:
        shown = s.source.peek_words(s.source.bulk.state, s.block.words, min(n, WORDS_TO_PEEK))
        passed = table_run(kind, s.block.words, out, shown)
        s.source.skip_words(s.source.bulk.state, passed)
        s.drawn += passed
        if passed < shown or not shown:
            out[passed] = ziggurat_draw(kind, s)
            passed += 1
        out += passed
        n -= passed


cdef inline void ziggurat_fill(ziggurat_kind kind, stream_t* s, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t ready, passed
    cdef uint64_t layer
    cdef wedge_t wedge
    cdef double drop, gap
    if unlikely(s.kind == UNBUFFERED and s.source.peek_words != NULL and n > 4):
        ziggurat_fill_by_peeking(kind, s, out, n)
        return
    while n > 0:
        ready = available(s, n)
        passed = table_run(kind, s.block.words + s.pos, out, ready)
        s.pos += passed
        out += passed
        n -= passed
        if passed == ready:
            continue
        # The word missed. The wedge test accepts it if e^drop - 1 > rise * u. That is unpredictable, so it is decided
        # without a branch, from three terms of the series for e^drop. Since drop < 1, the other terms add under drop^3
        # / 4, and 1e-9 allows for rounding. The exact function takes the tail, the end of the block, and any case too
        # close to call.
        layer = unsigned_layer(kind, s.block.words[s.pos])
        if likely(layer != 0 and s.pos + 1 < s.end):
            wedge = ZIGGURATS[is_normal(kind)].wedges[layer]
            drop = wedge.energy - energy(kind, out[0])
            gap = (drop - wedge.rise * uniform_of(s, s.block.words[s.pos + 1])) + 0.5 * drop * drop
            if likely(math.fabs(gap) > 0.25 * drop * drop * drop + 1e-9):
                s.pos += 2
                out += gap > 0.0
                n -= gap > 0.0
                continue
        s.needed = n - 1
        out[0] = ZIGGURATS[is_normal(kind)].exact(s)
        out += 1
        n -= 1

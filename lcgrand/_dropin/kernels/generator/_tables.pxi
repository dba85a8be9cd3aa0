# Recovers NumPy's private ziggurat tables by feeding chosen words to its functions. A word whose value field is 1
# returns the layer's width. The smallest value for which the function draws a second item is the layer's limit.
#
# The underscore in the name sorts this file first in its module, so the tables are filled before any fast path is
# declared.
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.elementary cimport unit_24
from lcgrand._core.primitives.ziggurat cimport (NUMPY_EXPONENTIAL, NUMPY_NORMAL, ZIGGURATS, describe_wedges,
                                                index_shift, is_normal, layer_t, mirror_layers, value_bits, value_shift,
                                                ziggurat_kind, ziggurat_t)
from lcgrand._core.types cimport bitgen_t, stream_t
from lcgrand._dropin.kernels.generator.standard cimport FLOAT_EXPONENTIAL, FLOAT_NORMAL, float_layer_t
from lcgrand._dropin.kernels.shared.npyrandom cimport (random_standard_exponential, random_standard_exponential_f,
                                                       random_standard_normal, random_standard_normal_f, reader_of)

ctypedef struct probe_t:
    uint64_t word
    int calls


cdef uint64_t probe_uint64(void* state) noexcept nogil:
    # Returns the chosen word, and from then on a word that ends the draw. 0x80000480 passes the table test of all four
    # ziggurats, and its low 32 bits make a uniform near 1/2.
    cdef probe_t* probe = <probe_t*>state
    probe.calls += 1
    return probe.word if probe.calls == 1 else <uint64_t>0x80000480U


cdef uint32_t probe_uint32(void* state) noexcept nogil:
    return <uint32_t>probe_uint64(state)


cdef double probe_double(void* state) noexcept nogil:
    return unit_24(probe_uint32(state))


cdef double ask_numpy(bint normal, bint single, uint64_t word, bint* passed) noexcept nogil:
    cdef probe_t probe = probe_t(word, 0)
    cdef bitgen_t bitgen = bitgen_t(&probe, probe_uint64, probe_uint32, probe_double, probe_uint64)
    cdef double x
    if single:
        x = random_standard_normal_f(&bitgen) if normal else random_standard_exponential_f(&bitgen)
    else:
        x = random_standard_normal(&bitgen) if normal else random_standard_exponential(&bitgen)
    passed[0] = probe.calls == 1
    return x


cdef layer_t measure_layer(bint normal, bint single, uint64_t index_field, int shift, int bits) noexcept nogil:
    cdef uint64_t low = 0, high = <uint64_t>1 << bits, middle
    cdef bint passed
    while low < high:
        middle = (low + high) // 2
        ask_numpy(normal, single, middle << shift | index_field, &passed)
        low, high = (middle + 1, high) if passed else (low, middle)
    return layer_t(ask_numpy(normal, single, <uint64_t>1 << shift | index_field, &passed), low)


cdef void measure_table(ziggurat_kind kind) noexcept nogil:
    # Fills the double and the float table of one distribution. NumPy's tables have 256 layers. For the bit fields of
    # the float version, see float_table_test.
    cdef ziggurat_t* table = &ZIGGURATS[is_normal(kind)]
    cdef bint normal = is_normal(kind)
    cdef layer_t single
    cdef uint64_t i
    for i in range(256):
        table.layers[i] = measure_layer(normal, False, i << index_shift(kind), value_shift(kind), value_bits(kind))
        single = measure_layer(normal, True, i if normal else i << 1, 9, 23)
        if normal:
            FLOAT_NORMAL[i] = float_layer_t(single.width, <uint32_t>single.limit)
            FLOAT_NORMAL[256 + i] = float_layer_t(-single.width, <uint32_t>single.limit)
        else:
            FLOAT_EXPONENTIAL[i] = float_layer_t(single.width, <uint32_t>single.limit)
    describe_wedges(kind, 256)
    if normal:
        mirror_layers(table, 256)


cdef double numpy_normal_exact(void* s) noexcept nogil:
    cdef bitgen_t reader = reader_of(<stream_t*>s)
    return random_standard_normal(&reader)


cdef double numpy_exponential_exact(void* s) noexcept nogil:
    cdef bitgen_t reader = reader_of(<stream_t*>s)
    return random_standard_exponential(&reader)


measure_table(NUMPY_NORMAL)
measure_table(NUMPY_EXPONENTIAL)
ZIGGURATS[is_normal(NUMPY_NORMAL)].exact = numpy_normal_exact
ZIGGURATS[is_normal(NUMPY_EXPONENTIAL)].exact = numpy_exponential_exact

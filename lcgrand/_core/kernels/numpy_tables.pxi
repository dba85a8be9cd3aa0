# NumPy's ziggurat tables are private, so they are measured: its functions are fed chosen words. A value of 1 returns
# a layer's width, and the smallest value that makes the function ask for more is the layer's limit.

ctypedef struct probe_t:
    uint64_t word
    int calls

ctypedef struct float_layer_t:
    float width
    uint32_t limit

cdef float_layer_t FLOAT_NORMAL[512]
cdef float_layer_t FLOAT_EXPONENTIAL[256]


cdef uint64_t probe_word(void* state) noexcept nogil:
    # After the chosen word, one that ends the draw: it passes every table test and reads as a uniform near 1/2.
    cdef probe_t* probe = <probe_t*>state
    probe.calls += 1
    return probe.word if probe.calls == 1 else <uint64_t>0x80000480U


cdef uint32_t probe_half(void* state) noexcept nogil:
    return <uint32_t>probe_word(state)


cdef double probe_double(void* state) noexcept nogil:
    return unit_24(probe_half(state))


cdef double ask_numpy(bint normal, bint single, uint64_t word, bint* passed) noexcept nogil:
    cdef probe_t probe = probe_t(word, 0)
    cdef bitgen_t bitgen = bitgen_t(&probe, probe_word, probe_half, probe_double, probe_word)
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
    cdef ziggurat_t* table = &ZIGGURATS[<int>kind]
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


cdef double numpy_normal_exact(stream_t* s) noexcept nogil:
    return random_standard_normal(&s.reader)


cdef double numpy_exponential_exact(stream_t* s) noexcept nogil:
    return random_standard_exponential(&s.reader)


def load_numpy_tables():
    """Must precede any kernel that uses NumPy's ziggurats."""
    if ZIGGURATS[<int>NUMPY_NORMAL].exact == NULL:
        measure_table(NUMPY_NORMAL)
        measure_table(NUMPY_EXPONENTIAL)
        ZIGGURATS[<int>NUMPY_NORMAL].exact = numpy_normal_exact
        ZIGGURATS[<int>NUMPY_EXPONENTIAL].exact = numpy_exponential_exact

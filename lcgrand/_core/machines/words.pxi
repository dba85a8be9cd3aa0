# Outputs of the machines whose every step is a good 64-bit word. As in NumPy's PCG64, a word gives two halves, the
# low one first, and the last high half stays in the state even after it is used.


cdef inline uint32_t split_word(node_t* node, uint64_t word) noexcept nogil:
    node.has_half, node.half = True, word >> 32
    return <uint32_t>word


cdef uint32_t word_next_half(void* state) noexcept nogil:
    cdef node_t* node = <node_t*>state
    if node.has_half:
        node.has_half = False
        return node.half
    return split_word(node, node.ports.bitgen.next_uint64(node))


cdef void word_halves(void* state, uint32_t* out, Py_ssize_t n) noexcept nogil:
    cdef node_t* node = <node_t*>state
    cdef uint64_t words[BLOCK]
    cdef Py_ssize_t i, count
    if n > 0 and node.has_half:
        out[0] = word_next_half(node)
        out += 1
        n -= 1
    while n > 1:
        count = min(n // 2, BLOCK)
        if PY_LITTLE_ENDIAN and <uintptr_t>out % 8 == 0:
            node.ports.feed.words(node, <uint64_t*>out, count)
        else:
            node.ports.feed.words(node, words, count)
            for i in range(count):
                out[2 * i], out[2 * i + 1] = <uint32_t>words[i], words[i] >> 32
        node.half = out[2 * count - 1]
        out += 2 * count
        n -= 2 * count
    if n == 1:
        out[0] = word_next_half(node)


cdef void word_doubles(void* state, double* out, Py_ssize_t n) noexcept nogil:
    cdef uint64_t words[BLOCK]
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, BLOCK)
        (<node_t*>state).ports.feed.words(state, words, count)
        for i in range(count):
            out[i] = unit_53(words[i])
        out += count
        n -= count


cdef void word_fill(node_t* node, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    node.ports.feed.words(node, lo, n)


cdef wide_t word_step(node_t* node) noexcept nogil:
    return wide_t(0, node.ports.bitgen.next_uint64(node))


cdef class WordMachine(Machine):
    cdef int attach_words(self, node_t* node, uint64_t (*next_word)(void*) noexcept nogil,
                          double (*next_double)(void*) noexcept nogil,
                          void (*words)(void*, uint64_t*, Py_ssize_t) noexcept nogil) except -1:
        self.attach(node, 2 ** 64)
        node.fill, node.step = word_fill, word_step
        node.ports.bitgen = bitgen_t(node, next_word, word_next_half, next_double, next_word)
        node.ports.feed = feed_t(node, words, word_doubles, word_halves, words, CUT_TOP53)
        return 0

# The block stream that all kernels read.
#
# A kernel never draws an item that it is not sure to use, so the engine is exactly in step when a call ends and no
# block outlives a call. It keeps `s.ahead` up to date for that, and the refill does the rest.
#
# A degenerate engine can trap a rejection loop. Past its budget the stream marks itself stuck and turns to a sound
# generator: every loop then ends by itself, the caller raises, and kernels need no error paths.


cdef void rescue_words(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef uint64_t* counter = <uint64_t*>state
    cdef Py_ssize_t i
    for i in range(n):
        counter[0] += <uint64_t>0x9e3779b97f4a7c15ULL
        out[i] = dxsm(wide_t(counter[0], counter[0] * counter[0]))


cdef void rescue_doubles(void* state, double* out, Py_ssize_t n) noexcept nogil:
    cdef uint64_t word
    cdef Py_ssize_t i
    for i in range(n):
        rescue_words(state, &word, 1)
        out[i] = scalar_unit_53(word)


cdef void rescue_halves(void* state, uint32_t* out, Py_ssize_t n) noexcept nogil:
    cdef uint64_t word
    cdef Py_ssize_t i
    for i in range(n):
        rescue_words(state, &word, 1)
        out[i] = word >> 32


cdef inline void draw(stream_t* s, feed_kind kind, void* out, Py_ssize_t n) noexcept nogil:
    # n items straight from the engine.
    s.drawn += n
    if unlikely(s.drawn > s.budget):
        s.stuck = True
        s.feed = feed_t(&s.rescue, rescue_words, rescue_doubles, rescue_halves, rescue_words, s.feed.cut)
    if kind == WORDS:
        s.feed.words(s.feed.state, <uint64_t*>out, n)
    elif kind == DOUBLES:
        s.feed.doubles(s.feed.state, <double*>out, n)
    elif kind == HALVES:
        s.feed.halves(s.feed.state, <uint32_t*>out, n)
    else:
        s.feed.raws(s.feed.state, <uint64_t*>out, n)


cdef void refill(stream_t* s) noexcept nogil:
    s.pos, s.end = 0, min(1 + s.ahead + s.later, 2 * BLOCK if s.kind == HALVES else BLOCK)
    draw(s, s.kind, &s.block, s.end)


cdef inline Py_ssize_t available(stream_t* s, Py_ssize_t sure) noexcept nogil:
    # How many items, at least 1 and at most `sure`, lie ready at s.pos.
    if s.pos == s.end:
        s.ahead = sure - 1
        refill(s)
    return min(s.end - s.pos, sure)


cdef inline uint64_t take_word(stream_t* s) noexcept nogil:
    if unlikely(s.pos == s.end):
        refill(s)
    s.pos += 1
    return s.block.words[s.pos - 1]


cdef inline double cut_uniform(const stream_t* s, uint64_t word) noexcept nogil:
    return scalar_unit_53(twister_fraction(word) if unlikely(s.feed.cut == CUT_TWISTER) else word)


cdef inline double take_uniform(stream_t* s) noexcept nogil:
    cdef uint64_t item = take_word(s)
    return as_double(item) if s.kind == DOUBLES else cut_uniform(s, item)


cdef inline double take_open_uniform(stream_t* s) noexcept nogil:
    cdef double u = take_uniform(s)
    while unlikely(u == 0.0):
        u = take_uniform(s)
    return u


cdef inline uint32_t take_half(stream_t* s) noexcept nogil:
    if s.kind != HALVES:
        return take_word(s) >> 32
    if unlikely(s.pos == s.end):
        refill(s)
    s.pos += 1
    return s.block.halves[s.pos - 1]


cdef void take_uniforms(stream_t* s, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    if s.kind == DOUBLES and s.pos == s.end and s.later == 0:
        draw(s, DOUBLES, out, n)
        return
    for i in range(n):
        s.ahead = n - i - 1
        out[i] = take_uniform(s)


cdef void take_halves(stream_t* s, uint32_t* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    if s.kind == HALVES and s.pos == s.end:
        draw(s, HALVES, out, n)
        return
    for i in range(n):
        s.ahead = n - i - 1
        out[i] = take_half(s)


cdef uint64_t reader_word(void* state) noexcept nogil:
    cdef stream_t* s = <stream_t*>state
    cdef uint64_t word
    if s.kind != UNBUFFERED:
        return take_word(s)
    draw(s, WORDS, &word, 1)
    return word


cdef uint32_t reader_half(void* state) noexcept nogil:
    cdef stream_t* s = <stream_t*>state
    cdef uint32_t half
    if s.kind != UNBUFFERED:
        return take_half(s)
    draw(s, HALVES, &half, 1)
    return half


cdef double reader_double(void* state) noexcept nogil:
    cdef stream_t* s = <stream_t*>state
    cdef double u
    if s.kind != UNBUFFERED:
        return take_uniform(s)
    draw(s, DOUBLES, &u, 1)
    return u

# M. E. O'Neill's PCG64 (XSL-RR, on the new state) and PCG64DXSM (on the old state), as NumPy has them.

ctypedef struct pcg_t:
    node_t node
    wide_t a, c, x
    wide_t leap_a, leap_c  # two steps at once


cdef inline uint64_t xsl_rr(uint64_t hi, uint64_t lo) noexcept nogil:
    cdef uint64_t folded = hi ^ lo, turn = hi >> 58
    return folded >> turn | folded << (-turn & 63)


cdef inline uint64_t dxsm(wide_t x) noexcept nogil:
    cdef uint64_t mixed = (x.hi ^ x.hi >> 32) * <uint64_t>0xda942042e4dd58b5ULL
    return (mixed ^ mixed >> 48) * (x.lo | 1)


cdef inline wide_t pcg_step(pcg_t* g) noexcept nogil:
    cdef wide_t x = mul_add_128(g.a, g.x, g.c)
    g.x = x
    return x


cdef uint64_t pcg_next_word(void* state) noexcept nogil:
    cdef wide_t x = pcg_step(<pcg_t*>state)
    return xsl_rr(x.hi, x.lo)


cdef double pcg_next_double(void* state) noexcept nogil:
    return scalar_unit_53(pcg_next_word(state))


cdef uint64_t dxsm_next_word(void* state) noexcept nogil:
    cdef uint64_t word = dxsm((<pcg_t*>state).x)
    pcg_step(<pcg_t*>state)
    return word


cdef double dxsm_next_double(void* state) noexcept nogil:
    return scalar_unit_53(dxsm_next_word(state))


cdef void pcg_states(pcg_t* g, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    # The next n states, for n a positive multiple of 4. Two leapfrogged lanes hide the multiplier's latency.
    cdef wide_t even = pcg_step(g), odd = pcg_step(g), a = g.leap_a, c = g.leap_c
    cdef Py_ssize_t i = 0
    while i < n:
        lo[i], hi[i], lo[i + 1], hi[i + 1] = even.lo, even.hi, odd.lo, odd.hi
        even, odd = mul_add_128(a, even, c), mul_add_128(a, odd, c)
        lo[i + 2], hi[i + 2], lo[i + 3], hi[i + 3] = even.lo, even.hi, odd.lo, odd.hi
        even, odd = mul_add_128(a, even, c), mul_add_128(a, odd, c)
        i += 4
    g.x = wide_t(hi[n - 1], lo[n - 1])


cdef void pcg_words(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    # The rotation is a second pass, since it vectorises and the multiplies do not.
    cdef uint64_t hi[BLOCK]
    cdef Py_ssize_t i, count
    while n >= 16:
        count = min(n, BLOCK) & ~3
        pcg_states(<pcg_t*>state, out, hi, count)
        for i in range(count):
            out[i] = xsl_rr(hi[i], out[i])
        out += count
        n -= count
    for i in range(n):
        out[i] = pcg_next_word(state)


cdef void dxsm_words(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef pcg_t* g = <pcg_t*>state
    cdef wide_t x = g.x, a = g.a, c = g.c
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = dxsm(x)
        x = mul_add_128(a, x, c)
    g.x = x


cdef class PcgMachine(WordMachine):
    cdef pcg_t g

    def __cinit__(self, a, bint use_dxsm):
        if use_dxsm:
            self.attach_words(&self.g.node, dxsm_next_word, dxsm_next_double, dxsm_words)
        else:
            self.attach_words(&self.g.node, pcg_next_word, pcg_next_double, pcg_words)
        self.g.a = to_wide(a)
        self.g.leap_a = mul_add_128(self.g.a, self.g.a, wide_t(0, 0))

    def load(self, state):
        self.g.x, self.g.c = to_wide(state["state"]), to_wide(state["inc"])
        self.g.leap_c = mul_add_128(self.g.a, self.g.c, self.g.c)

    def dump(self):
        return {"state": from_wide(self.g.x), "inc": from_wide(self.g.c)}

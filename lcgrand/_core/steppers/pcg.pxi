# M. E. O'Neill's PCG64 (XSL-RR, on the new state) and PCG64DXSM (on the old state), as NumPy has them.
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.bridge cimport BitGenerator
from lcgrand._core.primitives.elementary cimport scalar_unit_53, unit_53
from lcgrand._core.primitives.intrinsics cimport LCGRAND_INT128, LCGRAND_LANES, mul_add_128, wide_t
from lcgrand._core.primitives.modular cimport from_wide, to_wide, wide_add
from lcgrand._core.stepper cimport Stepper, half_word_t, region_t, stepper_t
from lcgrand._core.steppers.in_place cimport confirmed, lies_within
from lcgrand._core.steppers.strides cimport fill_by_strides, prepare_stride, stride_t
from lcgrand._core.steppers.words cimport attach_words, split_words, top_53_of_words
from lcgrand._core.types cimport BLOCK, DOUBLE_TOP_53, bulk_t


cdef extern from *:
    const uint64_t PCG_A_HI "0x2360ed051fc65da4ULL"
    const uint64_t PCG_A_LO "0x4385df649fccf645ULL"
    const uint64_t DXSM_A "0xda942042e4dd58b5ULL"

ctypedef struct pcg_state_t:
    wide_t x, c

ctypedef struct pcg_t:
    stepper_t base
    pcg_state_t state

HAS_INT128 = LCGRAND_INT128

cdef stride_t PCG_STRIDE
prepare_stride(&PCG_STRIDE, wide_t(PCG_A_HI, PCG_A_LO))


cdef inline uint64_t xsl_rr(uint64_t hi, uint64_t lo) noexcept nogil:
    cdef uint64_t folded = hi ^ lo, turn = hi >> 58
    return folded >> turn | folded << (-turn & 63)


cdef inline wide_t pcg_step(pcg_state_t* g) noexcept nogil:
    cdef wide_t x = mul_add_128(wide_t(PCG_A_HI, PCG_A_LO), g.x, g.c)
    g.x = x
    return x


cdef inline uint64_t pcg_word(pcg_state_t* g) noexcept nogil:
    cdef wide_t x = pcg_step(g)
    return xsl_rr(x.hi, x.lo)


cdef inline uint64_t dxsm_word(pcg_state_t* g) noexcept nogil:
    cdef wide_t x = g.x
    cdef uint64_t mixed = (x.hi ^ x.hi >> 32) * DXSM_A
    g.x = mul_add_128(wide_t(0, DXSM_A), x, g.c)
    return (mixed ^ mixed >> 48) * (x.lo | 1)


cdef void pcg_states(pcg_state_t* g, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    # The next n states, for n a positive multiple of 4. Two interleaved sequences hide the multiplier's latency.
    cdef wide_t even = pcg_step(g), odd = pcg_step(g), a = wide_t(PCG_A_HI, PCG_A_LO)
    cdef wide_t c = mul_add_128(a, g.c, g.c)
    cdef Py_ssize_t i = 0
    a = mul_add_128(a, a, wide_t(0, 0))
    while i < n:
        lo[i], hi[i], lo[i + 1], hi[i + 1] = even.lo, even.hi, odd.lo, odd.hi
        even, odd = mul_add_128(a, even, c), mul_add_128(a, odd, c)
        lo[i + 2], hi[i + 2], lo[i + 3], hi[i + 3] = even.lo, even.hi, odd.lo, odd.hi
        even, odd = mul_add_128(a, even, c), mul_add_128(a, odd, c)
        i += 4
    g.x = wide_t(hi[n - 1], lo[n - 1])


cdef inline void put_item(bint doubles, void* out, Py_ssize_t i, uint64_t word) noexcept nogil:
    if doubles:
        (<double*>out)[i] = unit_53(word)
    else:
        (<uint64_t*>out)[i] = word


cdef inline void pcg_items(bint doubles, pcg_state_t* state, void* out, Py_ssize_t n) noexcept nogil:
    # Writes n words or doubles. The output rotation is a second pass, which vectorises even if the multiplies do not.
    cdef uint64_t lo[BLOCK]
    cdef uint64_t hi[BLOCK]
    cdef Py_ssize_t i, count, done = 0
    while n - done >= 16:
        if LCGRAND_LANES > 1:
            count = min(n - done, BLOCK) & ~7
            state.x = fill_by_strides(&PCG_STRIDE, state.x, state.c, lo, hi, count)
        else:
            count = min(n - done, BLOCK) & ~3
            pcg_states(state, lo, hi, count)
        for i in range(count):
            put_item(doubles, out, done + i, xsl_rr(hi[i], lo[i]))
        done += count
    cdef pcg_state_t g = state[0]
    for i in range(done, n):
        put_item(doubles, out, i, pcg_word(&g))
    state.x = g.x


cdef void pcg_words(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    pcg_items(False, <pcg_state_t*>state, out, n)


cdef void pcg_doubles(void* state, double* out, Py_ssize_t n) noexcept nogil:
    if LCGRAND_LANES > 1:
        pcg_items(True, <pcg_state_t*>state, out, n)
    else:  # without a vector rotation, only the conversion to doubles gains from a separate pass
        top_53_of_words(pcg_words, state, out, n)


cdef void dxsm_words(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef pcg_state_t g = (<pcg_state_t*>state)[0]
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = dxsm_word(&g)
    (<pcg_state_t*>state).x = g.x


cdef uint64_t pcg_next_uint64(void* g) noexcept nogil:
    return pcg_word(&(<pcg_t*>g).state)


cdef double pcg_next_double(void* g) noexcept nogil:
    return scalar_unit_53(pcg_next_uint64(g))


cdef void pcg_fill_uint64(void* g, uint64_t* out, Py_ssize_t n) noexcept nogil:
    pcg_words(&(<pcg_t*>g).state, out, n)


cdef void pcg_fill_double(void* g, double* out, Py_ssize_t n) noexcept nogil:
    pcg_doubles(&(<pcg_t*>g).state, out, n)


cdef uint64_t dxsm_next_uint64(void* g) noexcept nogil:
    return dxsm_word(&(<pcg_t*>g).state)


cdef double dxsm_next_double(void* g) noexcept nogil:
    return scalar_unit_53(dxsm_next_uint64(g))


cdef void dxsm_fill_uint64(void* g, uint64_t* out, Py_ssize_t n) noexcept nogil:
    dxsm_words(&(<pcg_t*>g).state, out, n)


cdef dict pcg_dict(pcg_state_t g):
    return {"state": from_wide(g.x), "inc": from_wide(g.c)}


def pcg_seeded(uint64_t start_hi, uint64_t start_lo, uint64_t stream_hi, uint64_t stream_lo):
    """The state that NumPy makes from four words. It seeds both generators with the long multiplier."""
    cdef wide_t c = wide_t(stream_hi << 1 | stream_lo >> 63, stream_lo << 1 | 1)
    cdef pcg_state_t g = pcg_state_t(wide_add(wide_t(start_hi, start_lo), c), c)
    pcg_step(&g)
    return pcg_dict(g)


cdef object LARGEST_STATE = 2 ** 128 - 1


cdef inline bint is_int_up_to(value, most) except -1:
    return type(value) is int and 0 <= value <= most


cdef class PcgStepper(Stepper):
    cdef pcg_t g
    cdef wide_t a

    def __cinit__(self, bint use_dxsm):
        self.a = wide_t(0, DXSM_A) if use_dxsm else wide_t(PCG_A_HI, PCG_A_LO)
        if use_dxsm:
            attach_words(self, &self.g.base, dxsm_next_uint64, dxsm_next_double, dxsm_fill_uint64)
        else:
            attach_words(self, &self.g.base, pcg_next_uint64, pcg_next_double, pcg_fill_uint64)
            self.g.base.source.bulk.fill_double = pcg_fill_double
        self.c.state[0] = region_t(&self.g.state, sizeof(self.g.state))

    def load(self, state):
        self.g.state = pcg_state_t(to_wide(state["state"]), to_wide(state["inc"]))

    def dump(self):
        return pcg_dict(self.g.state)

    def dump_whole(self, name):
        """The state dict of NumPy's class of that name."""
        return {"bit_generator": name, "state": pcg_dict(self.g.state), "has_uint32": self.g.base.half.has_uint32,
                "uinteger": self.g.base.half.uinteger}

    def load_whole(self, name, value):
        """Load a state dict in NumPy's form. If anything in it is unusual, change nothing and return False."""
        if type(value) is not dict:
            return False
        given, state = (<dict>value).get("bit_generator"), (<dict>value).get("state")
        if type(given) is not str or given != name or type(state) is not dict:
            return False
        x, c = (<dict>state).get("state"), (<dict>state).get("inc")
        has_uint32, uinteger = (<dict>value).get("has_uint32"), (<dict>value).get("uinteger")
        if not (is_int_up_to(x, LARGEST_STATE) and is_int_up_to(c, LARGEST_STATE) and c & 1
                and is_int_up_to(has_uint32, 1) and is_int_up_to(uinteger, 0xffffffff)):
            return False
        self.g.state, self.g.base.half = pcg_state_t(to_wide(x), to_wide(c)), half_word_t(has_uint32, uinteger)
        return True

    def advance(self, steps):
        """Jump, and drop any half word. The step is squared once for each bit of `steps` (F. B. Brown, 1994)."""
        cdef wide_t n = to_wide(steps & LARGEST_STATE), a = self.a, c = self.g.state.c, x = self.g.state.x
        while n.lo | n.hi:
            if n.lo & 1:
                x = mul_add_128(a, x, c)
            c = mul_add_128(a, c, c)
            a = mul_add_128(a, a, wide_t(0, 0))
            n = wide_t(n.hi >> 1, n.hi << 63 | n.lo >> 1)
        self.g.state.x, self.g.base.half = x, half_word_t(0, 0)

    def exchange(self, BitGenerator numpys not None):
        """Swap states with one of NumPy's PCGs whose layout has been confirmed. Unlike .state, this takes no lock."""
        cdef pcg_state_t* theirs = (<numpy_pcg_t*>numpys._bitgen.state).state
        self.g.state, theirs[0] = in_numpys_order(theirs[0]), in_numpys_order(self.g.state)


# The rest of this file steps the state inside NumPy's own PCG objects. Their 128-bit numbers have the low word first,
# unless NumPy's compiler had no 128-bit integer.
ctypedef struct numpy_pcg_t:
    pcg_state_t* state
    half_word_t half

cdef bint LOW_WORD_FIRST


cdef inline pcg_state_t swapped(pcg_state_t g) noexcept nogil:
    return pcg_state_t(wide_t(g.x.lo, g.x.hi), wide_t(g.c.lo, g.c.hi))


cdef inline pcg_state_t in_numpys_order(pcg_state_t g) noexcept nogil:
    return swapped(g) if LOW_WORD_FIRST else g


cdef inline void numpy_words(bint use_dxsm, void* g, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef pcg_state_t* theirs = (<numpy_pcg_t*>g).state
    cdef pcg_state_t state = in_numpys_order(theirs[0])
    if use_dxsm:
        dxsm_words(&state, out, n)
    else:
        pcg_words(&state, out, n)
    theirs.x = in_numpys_order(state).x


cdef void numpy_pcg_uint64s(void* g, uint64_t* out, Py_ssize_t n) noexcept nogil:
    numpy_words(False, g, out, n)


cdef void numpy_pcg_uint32s(void* g, uint32_t* out, Py_ssize_t n) noexcept nogil:
    split_words(numpy_pcg_uint64s, g, &(<numpy_pcg_t*>g).half, out, n)


cdef void numpy_pcg_doubles(void* g, double* out, Py_ssize_t n) noexcept nogil:
    cdef pcg_state_t* theirs = (<numpy_pcg_t*>g).state
    cdef pcg_state_t state = in_numpys_order(theirs[0])
    pcg_doubles(&state, out, n)
    theirs.x = in_numpys_order(state).x


cdef void numpy_dxsm_uint64s(void* g, uint64_t* out, Py_ssize_t n) noexcept nogil:
    numpy_words(True, g, out, n)


cdef void numpy_dxsm_uint32s(void* g, uint32_t* out, Py_ssize_t n) noexcept nogil:
    split_words(numpy_dxsm_uint64s, g, &(<numpy_pcg_t*>g).half, out, n)


cdef void numpy_dxsm_doubles(void* g, double* out, Py_ssize_t n) noexcept nogil:
    top_53_of_words(numpy_dxsm_uint64s, g, out, n)


cdef bulk_t NUMPY_PCG_BULK = bulk_t(NULL, numpy_pcg_uint64s, numpy_pcg_uint32s, numpy_pcg_doubles, numpy_pcg_uint64s,
                                    DOUBLE_TOP_53)
cdef bulk_t NUMPY_DXSM_BULK = bulk_t(NULL, numpy_dxsm_uint64s, numpy_dxsm_uint32s, numpy_dxsm_doubles,
                                     numpy_dxsm_uint64s, DOUBLE_TOP_53)


cdef object pcg_in_place(family, bulk_t* bulk):
    global LOW_WORD_FIRST
    cdef BitGenerator ours = family(1), numpys = family(1)
    cdef numpy_pcg_t* g = <numpy_pcg_t*>ours._bitgen.state
    if not (lies_within(ours, g, sizeof(numpy_pcg_t)) and lies_within(ours, g.state, sizeof(pcg_state_t))):
        return None
    ours._bitgen.next_uint32(g)
    numpys._bitgen.next_uint32(numpys._bitgen.state)
    state = ours.state
    if state.get("state") not in (pcg_dict(g.state[0]), pcg_dict(swapped(g.state[0]))):
        return None
    if (state.get("has_uint32"), state.get("uinteger")) != (g.half.has_uint32, g.half.uinteger):
        return None
    LOW_WORD_FIRST = state["state"] != pcg_dict(g.state[0])
    return confirmed(ours, numpys, bulk)


def pcg64_in_place(family):
    return pcg_in_place(family, &NUMPY_PCG_BULK)


def pcg64dxsm_in_place(family):
    return pcg_in_place(family, &NUMPY_DXSM_BULK)

# Table shuffles: Bays and Durham's, where the last output picks the slot, and MacLaren and Marsaglia's, where a
# second generator does. The slot is floor(size * (y - offset) / span).
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.elementary cimport scalar_unit_53
from lcgrand._core.primitives.intrinsics cimport mul_add_64, mul_add_128, unlikely, wide_t
from lcgrand._core.primitives.modular cimport (POWER_128, from_wide, is_wide, modulus_t, prepare_modulus, scaled,
                                               subtract_modulo, to_wide)
from lcgrand._core.stepper cimport Stepper, region_t, stepper_t
from lcgrand._core.steppers.direct cimport lcg128_step
from lcgrand._core.steppers.jumps cimport has_stride, is_lcg_of, lcg_t
from lcgrand._core.steppers.outputs cimport attach, step_by_fill, use_own_outputs
from lcgrand._core.steppers.scaling cimport scale_block
from lcgrand._core.steppers.strides cimport STRIDE, mul_add_128_by_8, stride_t
from lcgrand._core.steppers.words cimport fill_top_53
from lcgrand._core.types cimport BLOCK, DOUBLE_TOP_53, bulk_t


cdef enum:
    RAN2_SLOT_BITS = 5  # its table has 32 slots


# In Bays and Durham's shuffle, the slot that a value will pick is worked out when it enters the table. The critical
# path is then one table load.
cdef struct entry_t:
    wide_t x
    entry_t* picks

ctypedef struct shuffle_t:
    stepper_t base
    stepper_t* source
    stepper_t* index       # NULL for Bays-Durham
    stepper_t* subtrahend  # L'Ecuyer's second generator, as in ran2; usually NULL
    stepper_t* parts[2]    # those that are not NULL
    modulus_t span
    uint64_t size, offset
    int size_bits
    entry_t* table
    entry_t last


cdef inline uint64_t slot_of(const shuffle_t* g, wide_t y) noexcept nogil:
    y.lo -= g.offset
    return min(scaled(&g.span, y, g.size), g.size - 1)


cdef inline bint spans_128(const shuffle_t* g) noexcept nogil:
    return g.span.kind == POWER_128 and g.span.shift == 0 and g.offset == 0


cdef inline uint64_t slot_of_128(uint64_t size, wide_t y) noexcept nogil:
    # The low word of y adds less than `size` to the product's middle word, so it hardly ever carries.
    cdef wide_t product = mul_add_64(size, y.hi, 0)
    if unlikely(product.lo > ~size):
        return product.hi + (mul_add_64(size, y.lo, 0).hi > ~product.lo)
    return product.hi


cdef void fill_slots(const shuffle_t* g, const uint64_t* lo, const uint64_t* hi, uint32_t* slots,
                     Py_ssize_t n) noexcept nogil:
    cdef shuffle_t copied = g[0]  # a local copy, so that the compiler knows the stores below leave it alone
    cdef uint64_t lowered[BLOCK]
    cdef Py_ssize_t i
    if spans_128(&copied):
        for i in range(n):
            slots[i] = slot_of_128(copied.size, wide_t(hi[i], lo[i]))
    elif is_wide(&copied.span):
        for i in range(n):
            slots[i] = slot_of(&copied, wide_t(hi[i], lo[i]))
    elif copied.offset:
        for i in range(n):
            lowered[i] = min(lo[i] - copied.offset, copied.span.top.lo)
        scale_block(&copied.span, copied.size, copied.size_bits, lowered, slots, n)
    else:
        scale_block(&copied.span, copied.size, copied.size_bits, lo, slots, n)


cdef inline void exchange(wide_t* entry, bint wide, uint64_t* lo, uint64_t* hi, Py_ssize_t i) noexcept nogil:
    entry.lo, lo[i] = lo[i], entry.lo
    if wide:
        entry.hi, hi[i] = hi[i], entry.hi


cdef inline wide_t pick(entry_t* last, wide_t entering, entry_t* picks) noexcept nogil:
    cdef entry_t* entry = last.picks
    cdef wide_t x = entry.x
    last.x = x
    last.picks = entry.picks
    entry.x, entry.picks = entering, picks
    return x


cdef void shuffle_by_output(stepper_t* base, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    cdef shuffle_t* g = <shuffle_t*>base
    cdef uint32_t slots[BLOCK]
    cdef entry_t* table = g.table
    cdef entry_t* entry
    cdef entry_t last = g.last
    cdef wide_t x
    cdef Py_ssize_t i
    g.source.fill(g.source, lo, hi, n)
    fill_slots(g, lo, hi, slots, n)
    if is_wide(&base.mod):
        for i in range(n):
            x = pick(&last, wide_t(hi[i], lo[i]), table + slots[i])
            lo[i], hi[i] = x.lo, x.hi
    else:
        for i in range(n):  # as `pick`, but for values of one word
            entry = last.picks
            last.x.lo, last.picks = entry.x.lo, entry.picks
            entry.x.lo, entry.picks, lo[i] = lo[i], table + slots[i], last.x.lo
    g.last = last


cdef wide_t step_by_output(stepper_t* base) noexcept nogil:
    cdef shuffle_t* g = <shuffle_t*>base
    cdef wide_t x = g.source.step(g.source)
    return pick(&g.last, x, g.table + slot_of(g, x))


# The default: Bays and Durham's shuffle of an LCG modulo 2^128.
cdef inline uint64_t shuffled_lcg128_uint64(void* state) noexcept nogil:
    cdef shuffle_t* g = <shuffle_t*>state
    cdef wide_t x = lcg128_step(<lcg_t*>g.source)
    return pick(&g.last, x, g.table + slot_of_128(g.size, x)).hi


cdef uint32_t shuffled_lcg128_uint32(void* g) noexcept nogil:
    return shuffled_lcg128_uint64(g) >> 32


cdef double shuffled_lcg128_double(void* g) noexcept nogil:
    return scalar_unit_53(shuffled_lcg128_uint64(g))


cdef void shuffle_stride(shuffle_t* g, uint64_t* out) noexcept nogil:
    # Makes STRIDE words. The source is stepped as in fill_by_strides, but only eight values at a time, so that its
    # vector multiplies overlap with the chain of table loads.
    cdef lcg_t* source = <lcg_t*>g.source
    cdef const stride_t* stride = source.stride
    cdef wide_t x = source.x, difference = mul_add_128(stride.a_less_1, x, source.jumps[0].c), entering
    cdef entry_t* table = g.table
    cdef entry_t last = g.last
    cdef uint64_t size = g.size
    cdef uint64_t lo[8]
    cdef uint64_t hi[8]
    cdef Py_ssize_t i, k
    source.x = mul_add_128(stride.last_sum, difference, x)
    for k in range(STRIDE >> 3):
        mul_add_128_by_8(stride.sums + k, difference, x, lo, hi)
        for i in range(8):
            entering = wide_t(hi[i], lo[i])
            out[8 * k + i] = pick(&last, entering, table + slot_of_128(size, entering)).hi
    g.last = last


cdef void shuffled_lcg128_uint64s(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    # The last step is taken separately, since only it must save the low word of its output in the state.
    cdef shuffle_t* g = <shuffle_t*>state
    cdef lcg_t* source = <lcg_t*>g.source
    while n >= STRIDE and has_stride(source, n):
        shuffle_stride(g, out)
        out += STRIDE
        n -= STRIDE
    cdef wide_t a = source.jumps[0].a, c = source.jumps[0].c, x = source.x
    cdef entry_t* table = g.table
    cdef entry_t last = g.last
    cdef uint64_t size = g.size
    cdef Py_ssize_t i
    for i in range(n - 1):
        x = mul_add_128(a, x, c)
        out[i] = pick(&last, x, table + slot_of_128(size, x)).hi
    source.x, g.last.picks = x, last.picks
    if n > 0:
        out[n - 1] = shuffled_lcg128_uint64(g)


cdef void shuffled_lcg128_uint32s(void* g, uint32_t* out, Py_ssize_t n) noexcept nogil:
    cdef uint64_t words[BLOCK]
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, BLOCK)
        shuffled_lcg128_uint64s(g, words, count)
        for i in range(count):
            out[i] = words[i] >> 32
        out += count
        n -= count


cdef void shuffle_by_index(stepper_t* base, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    cdef shuffle_t* g = <shuffle_t*>base
    cdef uint64_t index_lo[BLOCK]
    cdef uint64_t index_hi[BLOCK]
    cdef uint32_t slots[BLOCK]
    cdef entry_t* table = g.table
    cdef bint wide = is_wide(&base.mod)
    cdef Py_ssize_t i
    g.source.fill(g.source, lo, hi, n)
    g.index.fill(g.index, index_lo, index_hi, n)
    fill_slots(g, index_lo, index_hi, slots, n)
    for i in range(n):
        exchange(&table[slots[i]].x, wide, lo, hi, i)


cdef wide_t step_by_index(stepper_t* base) noexcept nogil:
    cdef shuffle_t* g = <shuffle_t*>base
    cdef wide_t x = g.source.step(g.source)
    exchange(&g.table[slot_of(g, g.index.step(g.index))].x, True, &x.lo, &x.hi, 0)
    return x


cdef void shuffle_and_subtract(stepper_t* base, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    # ran2. An output is a table entry less the subtrahend's value, reduced to [1, m), and it picks the next slot. Both
    # m and the span are just under 2^31, so the slot is the top bits of the difference modulo 2^31, unless that lies
    # within `margin` of a slot's edge. The critical path is then a table load, an addition and a shift.
    cdef shuffle_t* g = <shuffle_t*>base
    cdef uint64_t other[BLOCK]
    cdef uint32_t negated[BLOCK]
    cdef uint32_t compact[1 << RAN2_SLOT_BITS]  # a copy of the table, which an address can index with no multiply
    cdef entry_t* table = g.table
    cdef uint64_t top = base.mod.top.lo, slot = slot_of(g, g.last.x), x
    cdef uint32_t margin = 2 * ((<uint64_t>1 << 32) - top - g.span.top.lo), doubled
    cdef Py_ssize_t i
    g.source.fill(g.source, lo, NULL, n)
    g.subtrahend.fill(g.subtrahend, other, NULL, n)
    for i in range(n):
        negated[i] = -2 * other[i]
    for i in range(1 << RAN2_SLOT_BITS):
        compact[i] = 2 * table[i].x.lo
    for i in range(n):
        doubled, x = compact[slot] + negated[i], table[slot].x.lo
        compact[slot], table[slot].x.lo = 2 * lo[i], lo[i]
        lo[i], slot = x, doubled >> (32 - RAN2_SLOT_BITS)
        if unlikely(<uint32_t>(doubled + margin) << RAN2_SLOT_BITS < 2 * margin << RAN2_SLOT_BITS):
            slot = slot_of(g, wide_t(0, subtract_modulo(x, other[i] + 1, top) + 1))
    for i in range(n):
        x = lo[i] - other[i] - 1
        lo[i] = x + (top & -(x >> 63)) + 1
    g.last.x.lo = lo[n - 1]


cdef void choose_shuffle_functions(shuffle_t* g) noexcept:
    if g.subtrahend != NULL:
        g.base.fill, g.base.step = shuffle_and_subtract, step_by_fill
    elif g.index != NULL:
        g.base.fill, g.base.step = shuffle_by_index, step_by_index
    else:
        g.base.fill, g.base.step = shuffle_by_output, step_by_output
        if is_lcg_of(POWER_128, g.source) and g.source.mod.shift == 0 and spans_128(g):
            use_own_outputs(&g.base, shuffled_lcg128_uint64, shuffled_lcg128_uint32, shuffled_lcg128_double)
            g.base.source.bulk = bulk_t(g, shuffled_lcg128_uint64s, shuffled_lcg128_uint32s, fill_top_53,
                                        shuffled_lcg128_uint64s, DOUBLE_TOP_53)


cdef void link_table(stepper_t* base) noexcept nogil:
    # Sets every `picks` from the values, for Bays and Durham's shuffle.
    cdef shuffle_t* g = <shuffle_t*>base
    cdef uint64_t j
    if g.index == NULL:
        for j in range(g.size):
            g.table[j].picks = g.table + slot_of(g, g.table[j].x)
        g.last.picks = g.table + slot_of(g, g.last.x)


cdef class ShuffleStepper(Stepper):
    cdef shuffle_t g
    cdef dict parts

    def __cinit__(self, dict parts, m, size, span, offset):
        attach(self, &self.g.base, m)
        self.parts = parts
        self.g.source = (<Stepper?>parts["source"]).c
        if "index" in parts:
            self.g.index = (<Stepper?>parts["index"]).c
        if "subtrahend" in parts:
            self.g.subtrahend = (<Stepper?>parts["subtrahend"]).c
            if ("index" in parts or offset or size != 1 << RAN2_SLOT_BITS or self.g.subtrahend.mod.top.lo >= m - 1
                    or not 2 ** 31 - 2 ** 16 < m <= span <= 2 ** 31):
                raise ValueError("only a shuffle such as ran2's can have a subtrahend")
        if span + offset <= (self.g.source if self.g.index == NULL else self.g.index).mod.top.lo:
            raise ValueError("a shuffle's span must cover the values that pick its slots")
        self.g.parts[0], self.g.parts[1] = self.g.source, self.g.subtrahend if self.g.index == NULL else self.g.index
        self.c.parts, self.c.part_count, self.g.size_bits = self.g.parts, min(len(parts), 2), size.bit_length()
        self.g.span, self.g.size, self.g.offset = prepare_modulus(span), size, offset
        self.g.table = <entry_t*>PyMem_Malloc(self.g.size * sizeof(entry_t))
        if self.g.table == NULL:
            raise MemoryError
        self.c.state[0] = region_t(self.g.table, self.g.size * sizeof(entry_t))
        self.c.state[1] = region_t(&self.g.last, sizeof(entry_t))
        self.c.relink = link_table
        choose_shuffle_functions(&self.g)

    def __dealloc__(self):
        PyMem_Free(self.g.table)

    def load(self, state):
        cdef uint64_t j
        for name, part in self.parts.items():
            part.load(state[name])
        for j in range(self.g.size):
            self.g.table[j].x = to_wide(state["table"][j])
        self.g.last.x = to_wide(state.get("last", 0))
        link_table(self.c)

    def dump(self):
        state = {name: part.dump() for name, part in self.parts.items()}
        state["table"] = [from_wide(self.g.table[j].x) for j in range(self.g.size)]
        if self.g.index == NULL:
            state["last"] = from_wide(self.g.last.x)
        return state

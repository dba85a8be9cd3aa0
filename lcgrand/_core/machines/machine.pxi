# A machine is a recurrence with its state in C. It yields integers x in [0, m); this file turns them into the
# four outputs of a bit generator.

# Each machine's own struct begins with a node_t.
cdef struct node_t:
    ports_t ports
    # n <= BLOCK steps. `hi` is written only when the modulus is wide.
    void (*fill)(node_t* node, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil
    wide_t (*step)(node_t* node) noexcept nogil
    modulus_t mod
    output_t output
    bint has_half
    uint32_t half


cdef wide_t step_by_fill(node_t* node) noexcept nogil:
    cdef wide_t x = wide_t(0, 0)
    node.fill(node, &x.lo, &x.hi, 1)
    return x


cdef inline wide_t value_at(bint wide, const uint64_t* lo, const uint64_t* hi, Py_ssize_t i) noexcept nogil:
    return wide_t(hi[i] if wide else 0, lo[i])


cdef void fill_fractions(node_t* node, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef uint64_t other[BLOCK]
    cdef modulus_t mod = node.mod
    cdef Py_ssize_t i
    if mod.kind == POWER_128 and mod.shift == 0:
        node.fill(node, other, out, n)
        return
    node.fill(node, out, other, n)
    if mod.kind == POWER_64:
        for i in range(n):
            out[i] <<= mod.shift
    else:
        for i in range(n):
            out[i] = fraction_64(&mod, value_at(is_wide(&mod), out, other, i))


cdef inline uint64_t next_joined(node_t* node, int bits) noexcept nogil:
    # The good bits of successive steps, the first on top, left-aligned in a word.
    cdef int good = node.output.good_bits, have = 0
    cdef uint64_t word = 0, keep = <uint64_t>-1 << (64 - good)
    while have < bits:
        word |= (fraction_64(&node.mod, node.step(node)) & keep) >> have
        have += good
    return word


cdef void fill_joined(node_t* node, int bits, uint64_t* out, Py_ssize_t n) noexcept nogil:
    # next_joined in bulk, for n <= BLOCK.
    cdef uint64_t fractions[BLOCK]
    cdef int good = node.output.good_bits
    cdef Py_ssize_t steps = (bits + good - 1) // good, most = BLOCK // steps, count, i, j
    cdef uint64_t keep = <uint64_t>-1 << (64 - good)
    if steps == 1:
        fill_fractions(node, out, n)
        return
    while n > 0:
        count = min(n, most)
        fill_fractions(node, fractions, count * steps)
        for i in range(count):
            out[i] = fractions[i * steps] & keep
        for j in range(1, steps):
            for i in range(count):
                out[i] |= (fractions[i * steps + j] & keep) >> (j * good)
        out += count
        n -= count


cdef uint64_t machine_next_word(void* state) noexcept nogil:
    return next_joined(<node_t*>state, 64)


cdef uint32_t machine_next_half(void* state) noexcept nogil:
    return next_joined(<node_t*>state, 32) >> 32


cdef uint64_t machine_next_raw(void* state) noexcept nogil:
    cdef node_t* node = <node_t*>state
    cdef wide_t x = node.step(node)
    if is_wide(&node.mod):
        return wide_left(x, node.mod.shift).hi
    return x.lo >> node.output.raw_shift & node.output.raw_mask


cdef double machine_next_double(void* state) noexcept nogil:
    cdef node_t* node = <node_t*>state
    cdef wide_t x = node.step(node)
    if node.output.floats == TOP_53:
        return scalar_unit_53(fraction_64(&node.mod, x))
    if node.output.floats == RATIO:
        return ratio_float(&node.output, x.lo)
    if node.output.floats == FIELD:
        return field_float(&node.output, x.lo)
    if node.output.floats == NEAREST:
        return nearest_float(&node.output, x.lo)
    if node.output.floats == TWO_STEPS:
        return two_step_float(x.lo, node.step(node).lo)
    return three_part_float(x.lo)


cdef void machine_words(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    while n > 0:
        fill_joined(<node_t*>state, 64, out, min(n, BLOCK))
        out += min(n, BLOCK)
        n -= BLOCK


cdef void machine_halves(void* state, uint32_t* out, Py_ssize_t n) noexcept nogil:
    cdef uint64_t words[BLOCK]
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, BLOCK)
        fill_joined(<node_t*>state, 32, words, count)
        for i in range(count):
            out[i] = words[i] >> 32
        out += count
        n -= count


cdef void machine_raws(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef node_t* node = <node_t*>state
    cdef uint64_t hi[BLOCK]
    cdef output_t output = node.output
    cdef int shift = node.mod.shift
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, BLOCK)
        node.fill(node, out, hi, count)
        if is_wide(&node.mod):
            for i in range(count):
                out[i] = wide_left(wide_t(hi[i], out[i]), shift).hi
        elif output.raw_shift:
            for i in range(count):
                out[i] = out[i] >> output.raw_shift & output.raw_mask
        out += count
        n -= count


cdef void machine_doubles(void* state, double* out, Py_ssize_t n) noexcept nogil:
    cdef node_t* node = <node_t*>state
    cdef uint64_t x[BLOCK]
    cdef output_t output = node.output
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, BLOCK)
        if output.floats == TOP_53:
            fill_fractions(node, x, count)
            for i in range(count):
                out[i] = unit_53(x[i])
        elif output.floats == TWO_STEPS:
            count = min(n, PAIRS)
            node.fill(node, x, NULL, 2 * count)
            for i in range(count):
                out[i] = two_step_float(x[2 * i], x[2 * i + 1])
        else:
            node.fill(node, x, NULL, count)
            if output.floats == RATIO:
                for i in range(count):
                    out[i] = ratio_float(&output, x[i])
            elif output.floats == FIELD:
                for i in range(count):
                    out[i] = field_float(&output, x[i])
            elif output.floats == NEAREST:
                for i in range(count):
                    out[i] = nearest_float(&output, x[i])
            else:
                for i in range(count):
                    out[i] = three_part_float(x[i])
        out += count
        n -= count


cdef class Machine:
    """Owns one node. The node never moves, because NumPy copies pointers to it."""

    cdef node_t* node

    cdef int attach(self, node_t* node, m) except -1:
        self.node = node
        node.mod = prepare_modulus(m)
        node.step = step_by_fill
        node.ports.bitgen = bitgen_t(node, machine_next_word, machine_next_half, machine_next_double, machine_next_raw)
        node.ports.feed = feed_t(node, machine_words, machine_doubles, machine_halves, machine_raws,
                                 CUT_TOP53 if node.mod.bits == 128 else CUT_UNKNOWN)
        node.output.good_bits = max(1, node.mod.bits // 2)
        node.output.float_most = 1.0
        if node.mod.kind == POWER_64 and node.mod.bits <= 52:
            node.output.floats, node.output.float_scale = FIELD, 1 / m
        elif node.mod.bits <= 53:
            node.output.floats, node.output.float_scale = RATIO, m / 2 ** 53
        else:
            node.output.floats = TOP_53
        node.output.raw_mask = node.output.float_mask = <uint64_t>-1
        return 0

    def set_output(self, *, raw_shift=0, raw_bits=64, floats=None, float_shift=0, float_bits=52, float_set=0,
                   float_scale=None, float_least=0.0, float_most=1.0, good_bits=None):
        """Replace the plain outputs, x and x/m, by another system's. See output_t."""
        cdef output_t* output = &self.node.output
        output.raw_shift, output.raw_mask = raw_shift, 2 ** raw_bits - 1
        output.float_shift, output.float_mask, output.float_set = float_shift, 2 ** float_bits - 1, float_set
        output.float_least, output.float_most = float_least, float_most
        if floats is not None:
            output.floats = FLOAT_KINDS[floats]
        if float_scale is not None:
            output.float_scale = float_scale
        if good_bits is not None:
            output.good_bits = good_bits

    @property
    def ports(self):
        """The address of the machine's ports_t."""
        return <uintptr_t>&self.node.ports

    @property
    def half(self):
        """(has_uint32, uinteger): the unused half of a word."""
        return int(self.node.has_half), self.node.half

    @half.setter
    def half(self, value):
        self.node.has_half, self.node.half = value

    def steps(self, Py_ssize_t n):
        """The next n values of x."""
        return [from_wide(self.node.step(self.node)) for _ in range(n)]

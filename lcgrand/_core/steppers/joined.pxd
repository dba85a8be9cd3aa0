# A stepper's 32-bit and 64-bit words by the joined rule, which takes the top bits of x/m from successive steps.
# Each step gives its `good_bits`, the top half of its bits, and the first step gives the most significant.
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.intrinsics cimport wide_t
from lcgrand._core.primitives.modular cimport (MERSENNE_31, MERSENNE_63, POWER_64, POWER_128, is_wide, leading_bits,
                                               modulus_kind, modulus_t)
from lcgrand._core.stepper cimport stepper_t
from lcgrand._core.steppers.scaling cimport top_bits
from lcgrand._core.types cimport BLOCK

# Takes step k of those that make one word or double. It is called for k = 0, 1, ..., and need not store the state until
# `last` is set.
ctypedef wide_t (*run_step_t)(modulus_kind kind, stepper_t* g, Py_ssize_t k, bint last) noexcept nogil

# How a 64-bit word is put together from the 32-bit words that start at three of its steps.
ctypedef struct overlap_t:
    Py_ssize_t apart  # the whole steps in 32 bits
    int left, right   # the shifts of the second and the third


cdef inline wide_t called_step(modulus_kind kind, stepper_t* g, Py_ssize_t k, bint last) noexcept nogil:
    return g.step(g)


cdef inline wide_t value_at(bint wide, const uint64_t* lo, const uint64_t* hi, Py_ssize_t i) noexcept nogil:
    return wide_t(hi[i] if wide else 0, lo[i])


cdef inline int steps_in(const stepper_t* g, int bits) noexcept nogil:
    return (bits + g.good_bits - 1) // g.good_bits


cdef inline uint64_t joined_word(run_step_t step, modulus_kind kind, stepper_t* g, Py_ssize_t steps,
                                 int good) noexcept nogil:
    # Joins the good bits of that many steps, from the top of the result down. Any bits below them are arbitrary.
    cdef uint64_t word = 0, keep = <uint64_t>-1 << (64 - good)
    cdef Py_ssize_t k
    for k in range(steps - 1):
        word |= (leading_bits(kind, &g.mod, step(kind, g, k, False)) & keep) >> (k * good)
    return word | leading_bits(kind, &g.mod, step(kind, g, steps - 1, True)) >> ((steps - 1) * good)


cdef inline uint64_t next_joined_uint64(void* state) noexcept nogil:
    cdef stepper_t* g = <stepper_t*>state
    return joined_word(called_step, g.mod.kind, g, steps_in(g, 64), g.good_bits)


cdef inline uint32_t next_joined_uint32(void* state) noexcept nogil:
    cdef stepper_t* g = <stepper_t*>state
    return joined_word(called_step, g.mod.kind, g, steps_in(g, 32), g.good_bits) >> 32


cdef inline void words_at_each_step(const stepper_t* g, const uint64_t* x, uint32_t* words,
                                    Py_ssize_t n) noexcept nogil:
    # words[i] is the 32-bit word that starts at x[i], for m <= 2^64 and n <= BLOCK. Most go unused, but making them all
    # takes only vector shifts, and a reader may then start at any step. words[n] is written too.
    cdef uint32_t tops[BLOCK + 32]
    cdef int good = g.good_bits, rest = 32 - good
    cdef Py_ssize_t i, k
    cdef uint32_t* top = words if good == 32 else &tops[0]
    top_bits(&g.mod, good, x, top, n)
    words[n] = 0
    if good == 32:
        return
    for i in range(32):
        tops[n + i] = 0
    if good >= 16:
        for i in range(n):
            words[i] = tops[i] << rest | tops[i + 1] >> (good - rest)
    elif good >= 11:
        for i in range(n):
            words[i] = tops[i] << rest | tops[i + 1] << (rest - good) | tops[i + 2] >> (2 * good - rest)
    else:
        for i in range(n):
            words[i] = 0
            for k in range(steps_in(g, 32)):
                words[i] |= tops[i + k] << rest >> (k * good)


cdef inline overlap_t overlap_of(const stepper_t* g) noexcept nogil:
    cdef int apart = 32 // g.good_bits
    return overlap_t(apart, 32 - apart * g.good_bits, 2 * apart * g.good_bits - 32)


cdef inline uint64_t uint64_at(overlap_t o, const uint32_t* words) noexcept nogil:
    # Three 32-bit words cover the 64 bits. They agree where they overlap, so OR joins them.
    return <uint64_t>words[0] << 32 | <uint64_t>words[o.apart] << o.left | <uint64_t>words[2 * o.apart] >> o.right


cdef inline void fill_fractions(stepper_t* g, uint64_t* out, Py_ssize_t n) noexcept nogil:
    # Takes n <= BLOCK steps, and gives the leading bits of the fraction x/m for each.
    cdef uint64_t other[BLOCK]
    cdef modulus_t mod = g.mod
    cdef Py_ssize_t i
    if mod.kind == POWER_128 and mod.shift == 0:
        g.fill(g, other, out, n)
        return
    g.fill(g, out, other, n)
    if mod.kind == POWER_64 or mod.kind == MERSENNE_31 or mod.kind == MERSENNE_63:
        for i in range(n if mod.shift else 0):
            out[i] = leading_bits(POWER_64, &mod, wide_t(0, out[i]))
    elif mod.kind == POWER_128:
        for i in range(n):
            out[i] = leading_bits(POWER_128, &mod, wide_t(other[i], out[i]))
    else:
        for i in range(n):
            out[i] = leading_bits(mod.kind, &mod, value_at(is_wide(&mod), out, other, i))


cdef inline void fill_joined_uint64(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef stepper_t* g = <stepper_t*>state
    cdef uint64_t x[BLOCK]
    cdef uint32_t words[BLOCK + 1]
    cdef int good = g.good_bits
    cdef Py_ssize_t steps = steps_in(g, 64), most = BLOCK // steps, i, count
    cdef overlap_t overlap
    while n > 0:
        count = min(n, most)
        if steps == 1:
            fill_fractions(g, out, count)
        elif steps == 2:
            fill_fractions(g, x, 2 * count)
            for i in range(count):
                out[i] = x[2 * i] >> (64 - good) << (64 - good) | x[2 * i + 1] >> good
        else:
            g.fill(g, x, NULL, count * steps)
            words_at_each_step(g, x, words, count * steps)
            overlap = overlap_of(g)
            for i in range(count):
                out[i] = uint64_at(overlap, words + i * steps)
        out += count
        n -= count


cdef inline void every(Py_ssize_t stride, const uint32_t* words, uint32_t* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = words[i * stride]


cdef inline void fill_joined_uint32(void* state, uint32_t* out, Py_ssize_t n) noexcept nogil:
    cdef stepper_t* g = <stepper_t*>state
    cdef uint64_t x[BLOCK]
    cdef uint32_t words[BLOCK + 1]
    cdef Py_ssize_t steps = steps_in(g, 32), most = BLOCK // steps, i, count
    while n > 0:
        count = min(n, most)
        if steps == 1:
            fill_fractions(g, x, count)
            for i in range(count):
                out[i] = x[i] >> 32
        else:
            g.fill(g, x, NULL, count * steps)
            words_at_each_step(g, x, words, count * steps)
            if steps == 2:  # with a constant stride, the loop vectorises
                every(2, words, out, count)
            elif steps == 3:
                every(3, words, out, count)
            else:
                every(steps, words, out, count)
        out += count
        n -= count

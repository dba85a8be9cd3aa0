# A stepper's 32-bit and 64-bit words by the mixed rule, which takes one step for every 32 bits.
#
# A 32-bit word is a one-to-one function of t = floor(2^32 x / m), so it is exactly as uniform as x/m. Each bit of t is
# XORed with a hash of higher bits, so that it has their long period even if its own is short. The engines that use this
# rule are chosen in engines/_recurrences/flaws.py, and docs/algorithms.md has it in plain Python.
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.intrinsics cimport wide_t
from lcgrand._core.primitives.modular cimport fraction_64, is_wide
from lcgrand._core.stepper cimport mixing_t, stepper_t
from lcgrand._core.steppers.scaling cimport top_bits
from lcgrand._core.types cimport BLOCK, DOUBLE_UNKNOWN


cdef extern from *:
    const uint32_t GOLDEN "0x9e3779b9u"  # 2^32 over the golden ratio, the multiplier of Knuth's multiplicative hash


cdef inline uint32_t mixed_32(mixing_t mixing, uint32_t t) noexcept nogil:
    # The top 16, 8 and 4 bits are each hashed into all the bits below them. Only an even modulus gives bits short
    # periods, so for an odd one the last two terms are 0.
    return t ^ (t >> 16) * GOLDEN >> 16 ^ (t >> 24) * mixing.if_even >> 8 ^ (t >> 28) * mixing.if_even >> 4


cdef inline uint64_t mixed_64(mixing_t mixing, uint64_t x, uint32_t first, uint32_t second) noexcept nogil:
    # Two 32-bit words, the first of them made from x. If m > 2^32, many states share a first word, and a small
    # multiplier would give them all much the same second one. A hash of x spreads them out.
    return <uint64_t>first << 32 | second ^ <uint32_t>x * mixing.if_long


cdef inline uint32_t next_mixed_uint32(void* state) noexcept nogil:
    cdef stepper_t* g = <stepper_t*>state
    return mixed_32(g.mixing, fraction_64(&g.mod, g.step(g)) >> 32)


cdef inline uint64_t next_mixed_uint64(void* state) noexcept nogil:
    cdef stepper_t* g = <stepper_t*>state
    cdef wide_t x = g.step(g)
    return mixed_64(g.mixing, x.lo, mixed_32(g.mixing, fraction_64(&g.mod, x) >> 32), next_mixed_uint32(g))


cdef inline void mixed_words(const stepper_t* g, const uint64_t* x, uint32_t* words, Py_ssize_t n) noexcept nogil:
    # The 32-bit word of each x, for m <= 2^64.
    cdef mixing_t mixing = g.mixing
    cdef Py_ssize_t i
    top_bits(&g.mod, 32, x, words, n)
    if mixing.if_even:
        for i in range(n):
            words[i] = mixed_32(mixing, words[i])
    else:
        for i in range(n):  # with a constant 0, two multiplies compile away
            words[i] = mixed_32(mixing_t(0, 0), words[i])


cdef inline void step_and_mix(stepper_t* g, uint64_t* x, uint32_t* words, Py_ssize_t n) noexcept nogil:
    # Takes n <= BLOCK steps, and gives the low 64 bits of each x and its 32-bit word.
    cdef uint64_t hi[BLOCK]
    cdef Py_ssize_t i
    g.fill(g, x, hi, n)
    if not is_wide(&g.mod):
        mixed_words(g, x, words, n)
        return
    for i in range(n):
        words[i] = mixed_32(g.mixing, fraction_64(&g.mod, wide_t(hi[i], x[i])) >> 32)


cdef inline void fill_mixed_uint32(void* state, uint32_t* out, Py_ssize_t n) noexcept nogil:
    cdef uint64_t x[BLOCK]
    while n > 0:
        step_and_mix(<stepper_t*>state, x, out, min(n, BLOCK))
        out += BLOCK
        n -= BLOCK


cdef inline void pair_words(mixing_t mixing, const uint64_t* x, const uint32_t* words, uint64_t* out,
                            Py_ssize_t n) noexcept nogil:
    # n 64-bit words, from the values and the 32-bit words of 2n steps.
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = mixed_64(mixing, x[2 * i], words[2 * i], words[2 * i + 1])


cdef inline void fill_mixed_uint64(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef stepper_t* g = <stepper_t*>state
    cdef uint64_t x[BLOCK]
    cdef uint32_t words[BLOCK]
    cdef Py_ssize_t count
    while n > 0:
        count = min(n, BLOCK // 2)
        step_and_mix(g, x, words, 2 * count)
        pair_words(g.mixing, x, words, out, count)
        out += count
        n -= count


cdef inline void use_mixed_words(stepper_t* g) noexcept:
    g.mixes, g.good_bits = True, 32
    g.mixing = mixing_t(GOLDEN if g.mod.top.lo & 1 else 0, GOLDEN if g.mod.bits > 32 else 0)
    g.source.bitgen.next_uint32, g.source.bitgen.next_uint64 = next_mixed_uint32, next_mixed_uint64
    g.source.bulk.fill_uint32, g.source.bulk.fill_uint64 = fill_mixed_uint32, fill_mixed_uint64
    g.source.bulk.doubles = DOUBLE_UNKNOWN

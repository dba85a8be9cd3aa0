# Outputs of the generators whose every step is a good 64-bit word. As in NumPy's PCG64, a word gives two halves, the
# low one first, and the last high half stays in the state even after it is used.
from libc.stdint cimport uint32_t, uint64_t, uintptr_t

from lcgrand._core.primitives.elementary cimport unit_53
from lcgrand._core.primitives.intrinsics cimport PY_LITTLE_ENDIAN, wide_t
from lcgrand._core.primitives.modular cimport POWER_64, modulus_t
from lcgrand._core.stepper cimport Stepper, half_word_t, stepper_t
from lcgrand._core.steppers.outputs cimport attach_prepared
from lcgrand._core.types cimport BLOCK, DOUBLE_TOP_53, bitgen_t, bulk_t

ctypedef void (*fill_words_t)(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil


cdef inline uint32_t split_word(half_word_t* half, uint64_t word) noexcept nogil:
    half.has_uint32, half.uinteger = True, word >> 32
    return <uint32_t>word


cdef inline void split_words(fill_words_t fill, void* state, half_word_t* half, uint32_t* out,
                             Py_ssize_t n) noexcept nogil:
    cdef uint64_t words[BLOCK]
    cdef Py_ssize_t i, count
    if n > 0 and half.has_uint32:
        out[0], half.has_uint32 = half.uinteger, False
        out += 1
        n -= 1
    while n > 1:
        count = min(n // 2, BLOCK)
        if PY_LITTLE_ENDIAN and <uintptr_t>out % 8 == 0:
            fill(state, <uint64_t*>out, count)
        else:
            fill(state, words, count)
            for i in range(count):
                out[2 * i], out[2 * i + 1] = <uint32_t>words[i], words[i] >> 32
        half.uinteger = out[2 * count - 1]
        out += 2 * count
        n -= 2 * count
    if n == 1:
        fill(state, words, 1)
        out[0] = split_word(half, words[0])


cdef inline void top_53_of_words(fill_words_t fill, void* state, double* out, Py_ssize_t n) noexcept nogil:
    cdef uint64_t words[BLOCK]
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, BLOCK)
        fill(state, words, count)
        for i in range(count):
            out[i] = unit_53(words[i])
        out += count
        n -= count


cdef inline uint32_t next_half(void* state) noexcept nogil:
    cdef stepper_t* g = <stepper_t*>state
    if g.half.has_uint32:
        g.half.has_uint32 = False
        return g.half.uinteger
    return split_word(&g.half, g.source.bitgen.next_uint64(g))


cdef inline void fill_halves(void* state, uint32_t* out, Py_ssize_t n) noexcept nogil:
    split_words((<stepper_t*>state).source.bulk.fill_uint64, state, &(<stepper_t*>state).half, out, n)


cdef inline void fill_top_53(void* state, double* out, Py_ssize_t n) noexcept nogil:
    top_53_of_words((<stepper_t*>state).source.bulk.fill_uint64, state, out, n)


cdef inline void fill_by_words(stepper_t* g, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    g.source.bulk.fill_uint64(g, lo, n)


cdef inline wide_t step_by_word(stepper_t* g) noexcept nogil:
    return wide_t(0, g.source.bitgen.next_uint64(g))


cdef inline int attach_words(Stepper owner, stepper_t* g, uint64_t (*next_uint64)(void*) noexcept nogil,
                             double (*next_double)(void*) noexcept nogil, fill_words_t fill) except -1:
    cdef modulus_t word = modulus_t(kind=POWER_64, bits=64, shift=0, top=wide_t(0, <uint64_t>-1), normal=wide_t(0, 0),
                                    inverse=0, barrett=0)
    attach_prepared(owner, g, word, 2.0 ** (64 - 53))
    g.fill, g.step, g.has_own_outputs = fill_by_words, step_by_word, True
    g.source.bitgen = bitgen_t(g, next_uint64, next_half, next_double, next_uint64)
    g.source.bulk = bulk_t(g, fill, fill_halves, fill_top_53, fill, DOUBLE_TOP_53)
    return 0

# M. Matsumoto and T. Nishimura's Mersenne twister (ACM TOMACS 8, 1998), with its state laid out as in NumPy. The twist
# and the tempering are each a loop over the block, so both vectorise.
cimport numpy as cnp
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memcpy

from lcgrand._core.arrays cimport data_of
from lcgrand._core.bridge cimport BitGenerator
from lcgrand._core.stepper cimport Stepper, region_t, stepper_t
from lcgrand._core.steppers.in_place cimport MT_WORDS, confirmed, lies_within, mt19937_t
from lcgrand._core.steppers.outputs cimport attach
from lcgrand._core.types cimport BLOCK, DOUBLE_MT19937, bulk_t


cdef enum:
    MT_MIDDLE = 397

ctypedef struct twister_t:
    stepper_t base
    mt19937_t state


cdef inline uint32_t twisted(uint32_t own, uint32_t following, uint32_t middle) noexcept nogil:
    cdef uint32_t y = own & <uint32_t>0x80000000U | following & <uint32_t>0x7fffffffU
    return middle ^ y >> 1 ^ -(following & 1) & <uint32_t>0x9908b0dfU


cdef void twist(uint32_t* key) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(MT_WORDS - MT_MIDDLE):
        key[i] = twisted(key[i], key[i + 1], key[i + MT_MIDDLE])
    for i in range(MT_WORDS - MT_MIDDLE, MT_WORDS - 1):
        key[i] = twisted(key[i], key[i + 1], key[i + MT_MIDDLE - MT_WORDS])
    key[MT_WORDS - 1] = twisted(key[MT_WORDS - 1], key[0], key[MT_MIDDLE - 1])


cdef inline uint32_t tempered(uint32_t y) noexcept nogil:
    y ^= y >> 11
    y ^= y << 7 & <uint32_t>0x9d2c5680U
    y ^= y << 15 & <uint32_t>0xefc60000U
    return y ^ y >> 18


cdef void mt_uint32s(void* state, uint32_t* out, Py_ssize_t n) noexcept nogil:
    # As in NumPy, the twist waits until a word of the new block is wanted.
    cdef mt19937_t* g = <mt19937_t*>state
    cdef const uint32_t* key
    cdef Py_ssize_t i, count
    while n > 0:
        if not 0 <= g.pos < MT_WORDS:
            twist(g.key)
            g.pos = 0
        key, count = g.key + g.pos, min(n, MT_WORDS - g.pos)
        for i in range(count):
            out[i] = tempered(key[i])
        g.pos += count
        out += count
        n -= count


cdef void mt_uint64s(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef uint32_t halves[2 * BLOCK]
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, BLOCK)
        mt_uint32s(state, halves, 2 * count)
        for i in range(count):
            out[i] = <uint64_t>halves[2 * i] << 32 | halves[2 * i + 1]
        out += count
        n -= count


cdef void mt_doubles(void* state, double* out, Py_ssize_t n) noexcept nogil:
    cdef uint32_t halves[2 * BLOCK]
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, BLOCK)
        mt_uint32s(state, halves, 2 * count)
        for i in range(count):
            out[i] = <int32_t>(halves[2 * i] >> 5) * (1.0 / 134217728.0) + <int32_t>(halves[2 * i + 1] >> 6) * (
                1.0 / 9007199254740992.0)
        out += count
        n -= count


cdef void mt_raws(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef uint32_t halves[2 * BLOCK]
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, 2 * BLOCK)
        mt_uint32s(state, halves, count)
        for i in range(count):
            out[i] = halves[i]
        out += count
        n -= count


cdef void twister_fill(stepper_t* base, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    mt_raws(&(<twister_t*>base).state, lo, n)


cdef class TwisterStepper(Stepper):
    cdef twister_t g

    def __cinit__(self):
        attach(self, &self.g.base, 2 ** 32)
        self.c.fill, self.c.state[0] = twister_fill, region_t(&self.g.state, sizeof(self.g.state))

    def load(self, state):
        # Seeding gives the key as an array, since 624 Python integers cost more than all the rest of it.
        key, self.g.state.pos = state["key"], state["pos"]
        if cnp.PyArray_Check(key):
            memcpy(self.g.state.key, data_of(key, <int>cnp.NPY_UINT32, MT_WORDS, False), sizeof(self.g.state.key))
        else:
            self.g.state.key = key

    def dump(self):
        return {"key": self.g.state.key, "pos": self.g.state.pos}


cdef bulk_t NUMPY_MT_BULK = bulk_t(NULL, mt_uint64s, mt_uint32s, mt_doubles, mt_raws, DOUBLE_MT19937)


def mt19937_in_place(family):
    cdef BitGenerator ours = family(1), numpys = family(1)
    cdef mt19937_t* g = <mt19937_t*>ours._bitgen.state
    state = ours.state.get("state", {})
    if not lies_within(ours, g, sizeof(mt19937_t)) or (list(state.get("key", ())), state.get("pos")) != (g.key, g.pos):
        return None
    return confirmed(ours, numpys, &NUMPY_MT_BULK)

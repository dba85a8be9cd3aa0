# Marsaglia's multiply-with-carry, lag 3, base 2^64.
from libc.stdint cimport uint64_t

from lcgrand._core.primitives.elementary cimport scalar_unit_53, unit_53
from lcgrand._core.primitives.intrinsics cimport mul_add_64, mul_add_192, wide_t
from lcgrand._core.stepper cimport Stepper, region_t, stepper_t
from lcgrand._core.steppers.words cimport attach_words, fill_top_53

ctypedef struct mwc_t:
    stepper_t base
    uint64_t a, x, y, z, carry


cdef uint64_t mwc_next_uint64(void* state) noexcept nogil:
    cdef mwc_t* g = <mwc_t*>state
    cdef wide_t t = mul_add_64(g.a, g.x, g.carry)
    g.x, g.y, g.z, g.carry = g.y, g.z, t.lo, t.hi
    return t.lo


cdef double mwc_next_double(void* state) noexcept nogil:
    return scalar_unit_53(mwc_next_uint64(state))


cdef inline void mwc_words(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    # Three steps are one 192-bit multiply, whose products do not wait for one another.
    cdef mwc_t* g = <mwc_t*>state
    cdef uint64_t a = g.a, x = g.x, y = g.y, z = g.z, carry = g.carry
    cdef Py_ssize_t i
    while n >= 12:
        for i in range(4):
            carry = mul_add_192(a, &x, &y, &z, carry)
            out[3 * i], out[3 * i + 1], out[3 * i + 2] = x, y, z
        out += 12
        n -= 12
    g.x, g.y, g.z, g.carry = x, y, z, carry
    for i in range(n):
        out[i] = mwc_next_uint64(state)


cdef void mwc_doubles(void* state, double* out, Py_ssize_t n) noexcept nogil:
    # The vector units convert one short batch while the multiplier makes a later one. A vector load of words that have
    # only just been stored would stall.
    cdef uint64_t words[4][24]  # a ring of four batches, each converted two batches after it was made
    cdef mwc_t g = (<mwc_t*>state)[0]
    cdef Py_ssize_t batches = n // 24 if n >= 240 else 0, i, k
    for k in range(batches + 2 if batches else 0):
        if k < batches:
            mwc_words(&g, words[k & 3], 24)
        if k >= 2:
            for i in range(24):
                out[24 * (k - 2) + i] = unit_53(words[(k - 2) & 3][i])
    (<mwc_t*>state)[0] = g
    fill_top_53(state, out + 24 * batches, n - 24 * batches)


cdef class MwcStepper(Stepper):
    cdef mwc_t g

    def __cinit__(self, a):
        attach_words(self, &self.g.base, mwc_next_uint64, mwc_next_double, mwc_words)
        self.g.a, self.g.base.source.bulk.fill_double = a, mwc_doubles
        self.c.state[0] = region_t(&self.g.x, 4 * sizeof(uint64_t))

    def load(self, state):
        self.g.x, self.g.y, self.g.z, self.g.carry = state["x"], state["y"], state["z"], state["carry"]

    def dump(self):
        return {"x": self.g.x, "y": self.g.y, "z": self.g.z, "carry": self.g.carry}

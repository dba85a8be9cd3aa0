# glibc's additive generator. Its history is kept oldest first.
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

from lcgrand._core.stepper cimport Stepper, region_t, stepper_t
from lcgrand._core.steppers.outputs cimport attach


cdef enum:
    LONG_LAG = 31
    SHORT_LAG = 3

ctypedef struct additive_t:
    stepper_t base
    uint32_t ring[32]
    uint32_t now  # the next place in the ring


cdef void additive_fill(stepper_t* base, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    # glibc's random(): r[i] = r[i-3] + r[i-31] mod 2^32, without its lowest bit.
    cdef additive_t* g = <additive_t*>base
    # The last three values stay in registers, so that no step waits for a store.
    cdef uint32_t now = g.now
    cdef uint32_t back_3 = g.ring[(now - 3) & 31], back_2 = g.ring[(now - 2) & 31], last = g.ring[(now - 1) & 31]
    cdef Py_ssize_t i
    for i in range(n):
        back_3, back_2, last = back_2, last, back_3 + g.ring[(now - LONG_LAG) & 31]
        g.ring[now & 31], lo[i] = last, last >> 1
        now += 1
    g.now = now


cdef list additive_history(const additive_t* g):
    cdef int i
    return [g.ring[(g.now - LONG_LAG + i) & 31] for i in range(LONG_LAG)]


cdef class AdditiveStepper(Stepper):
    cdef additive_t g

    def __cinit__(self):
        attach(self, &self.g.base, 2 ** 31)
        self.c.fill, self.c.state[0] = additive_fill, region_t(&self.g.ring[0], sizeof(self.g) - sizeof(stepper_t))

    def load(self, state):
        cdef Py_ssize_t i
        for i, word in enumerate(state["r"]):
            self.g.ring[i] = word
        self.g.now = LONG_LAG

    def dump(self):
        return {"r": additive_history(&self.g)}


def glibc_history(uint32_t seed):
    """The history after srand(seed), which fills it from the minimal standard LCG and then discards 310 outputs."""
    cdef additive_t g
    cdef uint64_t discarded[310]
    cdef uint64_t x = <int32_t>seed + <int64_t>2 * 2147483647
    cdef int i
    g.ring[LONG_LAG - SHORT_LAG], g.now = seed, LONG_LAG
    for i in range(1, LONG_LAG):
        x = 16807 * x % 2147483647
        g.ring[(i + LONG_LAG - SHORT_LAG) % LONG_LAG] = x
    additive_fill(&g.base, discarded, NULL, 310)
    return additive_history(&g)

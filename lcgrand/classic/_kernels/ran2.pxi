# Numerical Recipes' ran2: L'Ecuyer's difference of two LCGs, with a Bays-Durham shuffle of the first. A step
#   1. picks one of 32 slots by the last output;
#   2. outputs that slot's value less the second LCG's, reduced to [1, m1); and
#   3. refills the slot from the first LCG.
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.intrinsics cimport unlikely, wide_t
from lcgrand._core.stepper cimport Stepper, region_t, stepper_t
from lcgrand._core.steppers.outputs cimport attach
from lcgrand._core.types cimport BLOCK


cdef enum:
    RAN2_M1 = 2147483563
    RAN2_SLOTS = 32
    RAN2_SLOT_WIDTH = 67108862  # the book's NDIV, 1 + (m1 - 1) / 32
    RAN2_MARGIN = 150           # (2^31 - 32 NDIV) + (2^31 - (m1 - 1)): see ran2_fill

ctypedef struct ran2_t:
    stepper_t base
    stepper_t* parts[2]
    uint32_t table[RAN2_SLOTS]
    uint32_t last


cdef inline uint32_t ran2_output(uint32_t entry, uint32_t subtrahend) noexcept nogil:
    return entry - subtrahend + (RAN2_M1 - 1 if entry <= subtrahend else 0)


cdef wide_t ran2_step(stepper_t* base) noexcept nogil:
    cdef ran2_t* g = <ran2_t*>base
    cdef uint32_t slot = g.last // RAN2_SLOT_WIDTH                       # 1
    g.last = ran2_output(g.table[slot], g.parts[1].step(g.parts[1]).lo)  # 2
    g.table[slot] = g.parts[0].step(g.parts[0]).lo                       # 3
    return wide_t(0, g.last)


cdef void ran2_fill(stepper_t* base, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    # Each slot waits for the one before, so that path is kept to a load, a subtraction and a shift. m1 - 1 is nearly
    # 2^31 and a slot's width nearly 2^26. So the next slot is bits 26 to 30 of the unreduced difference, unless that is
    # near a multiple of 2^26. The values are doubled, which makes those the top five bits.
    cdef ran2_t* g = <ran2_t*>base
    cdef uint64_t subtrahends[BLOCK]
    cdef uint32_t doubled[RAN2_SLOTS]
    cdef uint32_t entry, difference
    cdef Py_ssize_t slot = g.last // RAN2_SLOT_WIDTH, i
    g.parts[0].fill(g.parts[0], lo, NULL, n)
    g.parts[1].fill(g.parts[1], subtrahends, NULL, n)
    for i in range(RAN2_SLOTS):
        doubled[i] = 2 * g.table[i]
    for i in range(n):
        entry = doubled[slot]
        doubled[slot], lo[i] = 2 * lo[i], entry
        difference = entry - 2 * subtrahends[i]
        slot = difference >> 27
        if unlikely((difference + 2 * RAN2_MARGIN) % (1U << 27) <= 4 * RAN2_MARGIN):
            slot = ran2_output(entry // 2, subtrahends[i]) // RAN2_SLOT_WIDTH
    for i in range(RAN2_SLOTS):
        g.table[i] = doubled[i] // 2
    for i in range(n):
        lo[i] = ran2_output(lo[i] // 2, subtrahends[i])
    g.last = lo[n - 1]


cdef class Ran2Stepper(Stepper):
    cdef ran2_t g
    cdef Stepper source, subtrahend

    def __cinit__(self, Stepper source not None, Stepper subtrahend not None):
        attach(self, &self.g.base, RAN2_M1)
        self.source, self.subtrahend = source, subtrahend
        self.g.parts[0], self.g.parts[1] = source.c, subtrahend.c
        self.c.step, self.c.fill, self.c.parts, self.c.part_count = ran2_step, ran2_fill, self.g.parts, 2
        self.c.state[0] = region_t(&self.g.table[0], sizeof(self.g.table) + sizeof(self.g.last))

    def load(self, state):
        self.source.load(state["source"])
        self.subtrahend.load(state["subtrahend"])
        self.g.table, self.g.last = state["table"], state["last"]

    def dump(self):
        parts = {"source": self.source.dump(), "subtrahend": self.subtrahend.dump()}
        return parts | {"table": self.g.table, "last": self.g.last}

# The subtractive generator of .NET's System.Random, after Knuth's. Its history is kept oldest first.
from libc.stdint cimport int32_t, uint32_t, uint64_t

from lcgrand._core.stepper cimport Stepper, region_t, stepper_t
from lcgrand._core.steppers.outputs cimport attach


cdef enum:
    MINUEND_LAG = 55
    SUBTRAHEND_LAG = 34  # Knuth's is 24

ctypedef struct subtractive_t:
    stepper_t base
    uint32_t ring[64]
    uint32_t now  # the next place in the ring


cdef inline uint32_t minus(uint32_t x, uint32_t y) noexcept nogil:
    # x - y mod 2^31 - 1, by int32 arithmetic. The seeding overflows that for large seeds, and the stream depends on it.
    return x - y + (<uint32_t>(<int32_t>(x - y) >> 31) >> 1)


cdef void subtractive_fill(stepper_t* base, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    # The first 55 values read their history from the ring. Later ones read it from `lo`, in a loop that vectorises.
    cdef subtractive_t* g = <subtractive_t*>base
    cdef uint32_t now = g.now
    cdef Py_ssize_t i
    for i in range(min(n, MINUEND_LAG)):
        lo[i] = minus(g.ring[(now + i - MINUEND_LAG) & 63], g.ring[(now + i - SUBTRAHEND_LAG) & 63])
        g.ring[(now + i) & 63] = lo[i]
    for i in range(MINUEND_LAG, n):
        lo[i] = minus(lo[i - MINUEND_LAG], lo[i - SUBTRAHEND_LAG])
    for i in range(max(MINUEND_LAG, n - MINUEND_LAG), n):
        g.ring[(now + i) & 63] = lo[i]
    g.now += n


cdef class SubtractiveStepper(Stepper):
    cdef subtractive_t g

    def __cinit__(self):
        attach(self, &self.g.base, 2 ** 31 - 1)
        self.c.fill, self.c.state[0] = subtractive_fill, region_t(&self.g.ring[0], sizeof(self.g) - sizeof(stepper_t))

    def load(self, state):
        cdef list words = state["r"]
        cdef Py_ssize_t i
        for i in range(min(len(words), MINUEND_LAG)):
            self.g.ring[i] = words[i]
        self.g.now = MINUEND_LAG

    def dump(self):
        return {"r": [self.g.ring[(self.g.now - MINUEND_LAG + i) & 63] for i in range(MINUEND_LAG)]}


def dotnet_history(uint32_t magnitude):
    """The history for a seed with that absolute value: a run of differences, scattered, and then mixed four times.

    The constant is the first nine digits of the golden ratio, and it and the scattering by 21 are .NET's.
    """
    cdef uint32_t r[MINUEND_LAG]
    cdef uint32_t older = <uint32_t>161803398 - magnitude, newer = 1
    cdef int i, _
    r[MINUEND_LAG - 1] = older
    for i in range(1, MINUEND_LAG):
        r[21 * i % MINUEND_LAG - 1] = newer
        older, newer = newer, minus(older, newer)
    for _ in range(4):
        for i in range(MINUEND_LAG):
            r[i] = minus(r[i], r[i + 31 if i < 24 else i - 24])
    return r

# The state of a table shuffle, and the slot that a value picks.
from libc.stdint cimport uint64_t

from lcgrand._core.primitives.intrinsics cimport wide_t
from lcgrand._core.primitives.modular cimport modulus_t, scaled
from lcgrand._core.stepper cimport stepper_t


# In Bays and Durham's shuffle, the slot that a value will pick is worked out when it enters the table. The critical
# path is then one table load.
cdef struct entry_t:
    wide_t x
    entry_t* picks

ctypedef struct shuffle_t:
    stepper_t base
    stepper_t* source
    stepper_t* index     # NULL for Bays-Durham
    stepper_t* parts[2]  # those two again
    modulus_t span
    uint64_t size, offset
    int size_bits
    entry_t* table
    entry_t last


cdef inline uint64_t slot_of(const shuffle_t* g, wide_t y) noexcept nogil:
    # floor(size * (y - offset) / span)
    y.lo -= g.offset
    return min(scaled(&g.span, y, g.size), g.size - 1)


cdef inline wide_t pick(entry_t* last, wide_t entering, entry_t* picks) noexcept nogil:
    # Returns the value in the slot that the last output picks, which becomes the last output, and refills that slot.
    cdef entry_t* entry = last.picks
    cdef wide_t x = entry.x
    last.x = x
    last.picks = entry.picks
    entry.x, entry.picks = entering, picks
    return x

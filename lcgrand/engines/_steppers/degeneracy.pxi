# Watches a stepper for the signs of a degenerate stream.
from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memset

from lcgrand._core.primitives.intrinsics cimport wide_t
from lcgrand._core.primitives.modular cimport fraction_64, is_wide
from lcgrand._core.stepper cimport Stepper, stepper_t
from lcgrand._core.steppers.joined cimport fill_fractions
from lcgrand._core.types cimport BLOCK


cdef enum:
    GLANCE = 96  # steps, in which a good stream shows about 80 values of the top byte

# What has been seen of the fractions x/m. Every count only grows.
ctypedef struct watch_t:
    uint8_t seen[256]
    uint64_t flipped[4]  # flipped[k] has the bits that have changed more than k times
    uint64_t previous
    Py_ssize_t top_bytes, changes


cdef inline void begin_watch(watch_t* w, uint64_t fraction) noexcept nogil:
    memset(w, 0, sizeof(watch_t))
    w.previous = fraction


cdef inline void watch(watch_t* w, uint64_t fraction) noexcept nogil:
    cdef uint64_t changed = fraction ^ w.previous
    cdef int k
    w.top_bytes += not w.seen[fraction >> 56]
    w.seen[fraction >> 56] = 1
    w.changes += changed >> 60 != 0
    for k in range(3, 0, -1):
        w.flipped[k] |= w.flipped[k - 1] & changed
    w.flipped[0] |= changed
    w.previous = fraction


cdef inline bint has_stuck_bit(const watch_t* w, int bits) noexcept nogil:
    return ~w.flipped[3] >> (64 - bits) != 0


def survey(Stepper stepper not None, Py_ssize_t skip, Py_ssize_t n):
    """Step `skip` times, then watch n more steps.

    Returns the number of steps until the output first repeats the last skipped one (0 if it never does), how many
    different top bytes the fraction x/m took, how often its top four bits changed, and whether any of the bits that go
    into words changed fewer than four times.
    """
    cdef stepper_t* base = stepper.c
    cdef watch_t w
    cdef wide_t start = wide_t(0, 0), x
    cdef Py_ssize_t i, recurs = 0
    for i in range(skip):
        start = base.step(base)
    begin_watch(&w, fraction_64(&base.mod, start))
    for i in range(n):
        x = base.step(base)
        if not recurs and x.lo == start.lo and x.hi == start.hi:
            recurs = i + 1
        watch(&w, fraction_64(&base.mod, x))
    return recurs, w.top_bytes, w.changes, has_stuck_bit(&w, base.good_bits)


cdef Py_ssize_t count_long_steps(stepper_t* base, Py_ssize_t n) noexcept nogil:
    # Steps n times, and counts the neighbours that are over m/16 apart. Their top four bits must differ, and to see
    # that takes no division.
    cdef uint64_t lo[BLOCK]
    cdef uint64_t hi[BLOCK]
    cdef const uint64_t* x = &hi[0] if is_wide(&base.mod) else &lo[0]
    cdef uint64_t gap = ((base.mod.top.hi if is_wide(&base.mod) else base.mod.top.lo) >> 4) + 1
    cdef Py_ssize_t i, count = 0
    base.fill(base, lo, hi, n)
    for i in range(1, n):
        count += x[i] - x[i - 1] + gap > 2 * gap
    return count


def surely_moves(Stepper stepper not None, state, Py_ssize_t skip, Py_ssize_t n, Py_ssize_t top_bytes,
                 Py_ssize_t changes):
    """True only if a survey from `state` would find no stuck bit, and at least these counts. False says nothing.

    It looks at a part of the same steps, in blocks, and stops when it has seen enough. It holds the GIL from loading
    the state to the end, so threads may share the stepper.
    """
    cdef stepper_t* base = stepper.c
    cdef uint64_t fractions[BLOCK]
    cdef uint64_t unused[BLOCK]
    cdef watch_t w
    cdef Py_ssize_t i, count
    if not (0 < skip <= BLOCK and n >= GLANCE):
        return False
    stepper.load(state)
    base.fill(base, fractions, unused, skip)
    fill_fractions(base, fractions, GLANCE)
    begin_watch(&w, fractions[0])
    for i in range(1, GLANCE):
        watch(&w, fractions[i])
    n -= GLANCE
    while w.changes < changes and n > 0:
        count = min(n, BLOCK, (changes - w.changes) * 5 // 4 + 8)  # 7 in 8 of a good stream's steps count
        w.changes += count_long_steps(base, count)
        n -= count
    return w.changes >= changes and w.top_bytes >= top_bytes and not has_stuck_bit(&w, base.good_bits)

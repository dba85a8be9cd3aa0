# Keeps a block of a stepper's values made ahead, for callers that want one output at a time.
#
# NumPy's Generator makes an indirect call for each output. To step every part of an engine inside that call would take
# several more, whereas a block is stepped in vectors, and its outputs are then only read. So the stepper is ahead of
# the engine's true state. A copy of its memory is kept from some time before, with the number of steps since, and the
# true state is found by replaying those that have been read on a second stepper. Reading it so changes nothing, which
# matters because neither NumPy before 2.4, nor Numba, nor ctypes takes the lock for every use.
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy

from lcgrand._core.primitives.intrinsics cimport likely, unlikely, wide_t
from lcgrand._core.primitives.modular cimport is_wide
from lcgrand._core.stepper cimport Stepper, stepper_t
from lcgrand._core.steppers.joined cimport overlap_of, overlap_t, steps_in, uint64_at, words_at_each_step
from lcgrand._core.steppers.mixed cimport mixed_64, mixed_words, pair_words
from lcgrand._core.types cimport BLOCK


cdef enum:
    FIRST_BLOCK = 64        # steps. A new engine makes no block until it has taken this many one at a time
    BYTES_FOR_A_STEP = 16   # copying this many bytes takes about as long as one step
    DOUBLES_BEFORE_ALL = 3  # doubles are made singly up to this many in a block, as a normal seldom needs one

ctypedef struct block_ahead_t:
    uint64_t x[BLOCK]
    double doubles[BLOCK]
    uint32_t words[BLOCK + 1]  # see words_at_each_step


cdef struct ahead_t:
    stepper_t base
    stepper_t* inner
    block_ahead_t* block               # NULL until it is needed. The copy of the inner stepper's memory follows it
    Py_ssize_t pos, end                # the unread part of the block
    Py_ssize_t doubles_end, words_end  # `end` if those have been made, and otherwise 0
    Py_ssize_t steps_32, steps_64      # in a word
    overlap_t overlap
    int single_doubles                 # made from this block
    bint copied                        # whether there is a copy from after the last load
    int64_t since, interval            # steps since that copy or load, and the steps between copies
    # These are called through pointers so that they are not inlined, which would make the quick path save registers.
    uint32_t (*make_uint32)(ahead_t* g) noexcept nogil
    uint64_t (*make_uint64)(ahead_t* g) noexcept nogil


cdef Py_ssize_t copy_memory(stepper_t* g, char* copy, bint restore) noexcept nogil:
    # Copies the state of a stepper and its parts to `copy`, or back. Returns its size, which is all that NULL asks for.
    cdef Py_ssize_t size = 0, k
    for k in range(2):
        if copy != NULL and g.state[k].size and restore:
            memcpy(g.state[k].start, copy + size, g.state[k].size)
        elif copy != NULL and g.state[k].size:
            memcpy(copy + size, g.state[k].start, g.state[k].size)
        size += g.state[k].size
    if restore and g.relink != NULL:
        g.relink(g)
    for k in range(g.part_count):
        size += copy_memory(g.parts[k], copy + size if copy != NULL else NULL, restore)
    return size


cdef bint make_block(ahead_t* g) noexcept nogil:
    # Makes the next block, once the last has been read. Returns False for a new engine, or if there is no memory.
    if g.since >= g.interval:
        if g.block == NULL:
            g.block = <block_ahead_t*>malloc(sizeof(block_ahead_t) + copy_memory(g.inner, NULL, False))
        if g.block != NULL:
            copy_memory(g.inner, <char*>(g.block + 1), False)
            g.copied, g.since = True, 0
    if not g.copied:
        return False
    cdef Py_ssize_t length = min(max(2 * g.end, FIRST_BLOCK), BLOCK)
    g.inner.fill(g.inner, g.block.x, NULL, length)
    g.pos = g.doubles_end = g.words_end = g.single_doubles = 0
    g.end, g.since = length, g.since + length
    return True


cdef wide_t ahead_step(stepper_t* base) noexcept nogil:
    cdef ahead_t* g = <ahead_t*>base
    if unlikely(g.pos >= g.end) and not make_block(g):
        g.since += 1
        return g.inner.step(g.inner)
    cdef size_t pos = g.pos
    g.pos = pos + 1
    return wide_t(0, g.block.x[pos % BLOCK])  # within the block even if threads race


cdef void ahead_fill(stepper_t* base, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil:
    cdef ahead_t* g = <ahead_t*>base
    cdef Py_ssize_t pos = g.pos, ready = max(min(g.end - pos, n), 0)
    if ready:
        memcpy(lo, g.block.x + pos, ready * sizeof(uint64_t))
        g.pos = pos + ready
    if ready < n:
        g.inner.fill(g.inner, lo + ready, NULL, n - ready)
        g.since += n - ready


cdef double make_double(ahead_t* g) noexcept nogil:
    cdef Py_ssize_t pos = g.pos, end = g.end
    if g.base.convert != NULL and pos < end:
        g.single_doubles += 1
        if g.single_doubles > DOUBLES_BEFORE_ALL:
            g.base.convert(&g.base, g.block.x + pos, g.block.doubles + pos, end - pos)
            g.doubles_end = end
    return g.inner.source.bitgen.next_double(g)  # the inner stepper's own conversion, on this one's steps


cdef double ahead_double(void* state) noexcept nogil:
    cdef ahead_t* g = <ahead_t*>state
    cdef Py_ssize_t pos = g.pos
    if likely(pos < g.doubles_end):
        g.pos = pos + 1
        return g.block.doubles[pos]
    return make_double(g)


cdef inline void make_words(ahead_t* g) noexcept nogil:
    cdef Py_ssize_t pos = g.pos, end = g.end
    if pos < end and not g.words_end:
        if g.base.mixes:
            mixed_words(&g.base, g.block.x + pos, g.block.words + pos, end - pos)
        else:
            words_at_each_step(&g.base, g.block.x + pos, g.block.words + pos, end - pos)
        g.words_end = end


# A word that is not ready is made by the inner stepper's function, on this one's steps. That may begin a new block.
cdef uint32_t make_uint32(ahead_t* g) noexcept nogil:
    cdef uint32_t word = g.inner.source.bitgen.next_uint32(g)
    make_words(g)
    return word


cdef uint64_t make_uint64(ahead_t* g) noexcept nogil:
    cdef uint64_t word = g.inner.source.bitgen.next_uint64(g)
    make_words(g)
    return word


cdef uint32_t ahead_uint32(void* state) noexcept nogil:
    cdef ahead_t* g = <ahead_t*>state
    cdef Py_ssize_t pos = g.pos
    if likely(pos + g.steps_32 <= g.words_end):
        g.pos = pos + g.steps_32
        return g.block.words[pos]
    return g.make_uint32(g)


cdef uint64_t ahead_uint64(void* state) noexcept nogil:
    cdef ahead_t* g = <ahead_t*>state
    cdef Py_ssize_t pos = g.pos
    if likely(pos + g.steps_64 <= g.words_end):
        g.pos = pos + g.steps_64
        return uint64_at(g.overlap, g.block.words + pos)
    return g.make_uint64(g)


cdef uint64_t ahead_mixed_uint64(void* state) noexcept nogil:
    cdef ahead_t* g = <ahead_t*>state
    cdef Py_ssize_t pos = g.pos
    if likely(pos + 2 <= g.words_end):
        g.pos = pos + 2
        return mixed_64(g.base.mixing, g.block.x[pos], g.block.words[pos], g.block.words[pos + 1])
    return g.make_uint64(g)


cdef Py_ssize_t ahead_peek(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef ahead_t* g = <ahead_t*>state
    cdef overlap_t overlap = g.overlap
    cdef Py_ssize_t pos = g.pos, steps = g.steps_64, end = min(g.words_end, pos + n * steps), i = 0
    if g.base.mixes and pos < end:
        pair_words(g.base.mixing, g.block.x + pos, g.block.words + pos, out, (end - pos) // 2)
        return (end - pos) // 2
    while pos + steps <= end:
        out[i] = uint64_at(overlap, g.block.words + pos)
        pos += steps
        i += 1
    return i


cdef void ahead_skip(void* state, Py_ssize_t n) noexcept nogil:
    (<ahead_t*>state).pos += n * (<ahead_t*>state).steps_64


cdef class AheadStepper(Stepper):
    """Serves `inner` from a block. `make` gives another stepper of the same recurrence, on which to replay steps."""

    cdef ahead_t g
    cdef Stepper inner, replayer
    cdef object make

    def __cinit__(self, Stepper inner not None, make):
        self.inner, self.make, self.c = inner, make, &self.g.base
        self.g.inner, self.g.base = inner.c, inner.c[0]
        self.c.fill, self.c.step, self.c.is_lcg = ahead_fill, ahead_step, False
        self.c.source.bitgen.state = self.c.source.bulk.state = self.c
        self.c.source.bitgen.next_uint64 = ahead_mixed_uint64 if self.c.mixes else ahead_uint64
        self.c.source.bitgen.next_uint32, self.c.source.bitgen.next_double = ahead_uint32, ahead_double
        self.c.source.peek_words, self.c.source.skip_words = ahead_peek, ahead_skip
        self.g.steps_32, self.g.steps_64 = steps_in(self.c, 32), steps_in(self.c, 64)
        self.g.overlap, self.g.make_uint32, self.g.make_uint64 = overlap_of(self.c), make_uint32, make_uint64
        self.g.interval = max(FIRST_BLOCK, copy_memory(inner.c, NULL, False) // BYTES_FOR_A_STEP)

    def __dealloc__(self):
        free(self.g.block)

    def load(self, state):
        self.inner.load(state)
        self.g.pos = self.g.end = self.g.doubles_end = self.g.words_end = self.g.since = self.g.copied = 0

    def dump(self):
        cdef uint64_t unused[BLOCK]
        if self.g.pos < self.g.end and self.replayer is None:
            self.replayer = self.make()
        cdef int64_t unread = self.g.end - self.g.pos, read = min(self.g.since - unread, self.g.interval + BLOCK)
        if unread <= 0 or self.replayer is None:
            return self.inner.dump()
        copy_memory(self.replayer.c, <char*>(self.g.block + 1), True)
        while read > 0:
            self.replayer.c.fill(self.replayer.c, unused, NULL, min(read, BLOCK))
            read -= BLOCK
        return self.replayer.dump()


def looking_ahead(Stepper stepper not None, make):
    """Wraps the stepper in an AheadStepper, unless its modulus is over 2^64 or it has quicker outputs of its own."""
    return stepper if stepper.c.has_own_outputs or is_wide(&stepper.c.mod) else AheadStepper(stepper, make)

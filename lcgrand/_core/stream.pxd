# The stream that every kernel reads. It draws items (words, doubles or uint32s) from the source a block at a time.
#
# An item is drawn only if the kernel is certain to use it. So when a call ends the block is empty, and the bit
# generator is in the state that drawing one item at a time would have left. To allow this, a kernel keeps `s.needed` at
# a lower bound on the items that its later outputs will use. A refill draws at most the item that is wanted now, plus
# `needed`, plus the same count for any enclosing kernel.
from libc.stdint cimport int64_t, uint32_t, uint64_t

from lcgrand._core.primitives.elementary cimport mt19937_fraction, scalar_unit_53
from lcgrand._core.primitives.intrinsics cimport as_double, likely, unlikely
from lcgrand._core.types cimport (DOUBLE_MT19937, DOUBLES, PASS, UINT32S, UNBUFFERED, item_kind, plan_t, source_t,
                                  stream_t)


# Draws n items from the bit generator into `out`, bypassing the block.
cdef void draw(stream_t* s, item_kind kind, void* out, Py_ssize_t n) noexcept nogil
cdef void refill(stream_t* s) noexcept nogil
cdef int refuse_failed(const stream_t* s, bit_generator) except -1  # raises the error of a stream that is stuck


cdef inline void open_stream(stream_t* s, const source_t* source, item_kind kind, double work) noexcept nogil:
    # `work` is an upper estimate of the items that the draw will take. A draw that takes 16 times as many, and 65536
    # more, is treated as stuck: see stream.pyx. The cap of 1e18 keeps the budget within an int64.
    s.pos = s.end = s.needed = s.outer_needed = s.drawn = s.rescue = s.stuck = s.variant = 0
    s.kind, s.source, s.cached, s.fault = kind, source, NULL, NULL
    s.budget = 65536 + <int64_t>min(16.0 * work, 1e18)


cdef inline void fail(stream_t* s, int reason, const char* message) noexcept nogil:
    # Makes the draw raise an error. The kernel must still return normally, and its outputs are discarded.
    s.stuck, s.fault = reason, message


cdef inline void read_only(stream_t* s, item_kind kind) noexcept nogil:
    # Switches the stream to another kind of item. The block must be empty, as it is whenever `needed` has reached 0.
    s.kind, s.pos, s.end, s.needed = kind, 0, 0, 0


cdef inline Py_ssize_t available(stream_t* s, Py_ssize_t sure) noexcept nogil:
    # Returns how many items are ready at s.pos, from 1 to `sure`, and refills the block if it is empty. The caller must
    # be certain to use `sure` items.
    if s.pos == s.end:
        s.needed = sure - 1
        refill(s)
    return min(s.end - s.pos, sure)


cdef inline uint64_t take_word(stream_t* s) noexcept nogil:
    if unlikely(s.pos == s.end):
        refill(s)
    s.pos += 1
    return s.block.words[s.pos - 1]


cdef inline double take_double(stream_t* s) noexcept nogil:
    # A faster take_uniform, for a stream that is known to be reading DOUBLES.
    return as_double(take_word(s))


cdef inline double uniform_of(const stream_t* s, uint64_t word) noexcept nogil:
    return scalar_unit_53(mt19937_fraction(word) if unlikely(s.source.bulk.doubles == DOUBLE_MT19937) else word)


cdef inline double take_uniform(stream_t* s) noexcept nogil:
    cdef double u
    if unlikely(s.kind == UNBUFFERED):
        draw(s, DOUBLES, &u, 1)
        return u
    cdef uint64_t item = take_word(s)
    return as_double(item) if s.kind == DOUBLES else uniform_of(s, item)


cdef inline double take_open_uniform(stream_t* s) noexcept nogil:
    cdef double u = take_uniform(s)
    while unlikely(u == 0.0):
        u = take_uniform(s)
    return u


cdef inline uint32_t take_uint32(stream_t* s) noexcept nogil:
    cdef uint32_t item
    if likely(s.kind == UINT32S):
        if unlikely(s.pos == s.end):
            refill(s)
        s.pos += 1
        return s.block.uint32s[s.pos - 1]
    if s.kind == UNBUFFERED:
        draw(s, UINT32S, &item, 1)
        return item
    return take_word(s) >> 32


cdef inline void take_uniforms(stream_t* s, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    if s.kind == DOUBLES and s.pos == s.end and s.outer_needed == 0:
        draw(s, DOUBLES, out, n)
        return
    for i in range(n):
        s.needed = n - i - 1
        out[i] = take_uniform(s)


cdef inline void take_uint32s(stream_t* s, uint32_t* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    if s.kind == UINT32S and s.pos == s.end:
        draw(s, UINT32S, out, n)
        return
    for i in range(n):
        s.needed = n - i - 1
        out[i] = take_uint32(s)


cdef inline void apply_maps(const plan_t* plan, double* x, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(plan.map_count):
        plan.maps[k].apply(plan.maps[k].params, x, n)


cdef inline void execute(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # Writes n outputs of a plan. If it has maps, it works on PASS outputs at a time, so that they stay in the cache.
    cdef double* x = <double*>out
    cdef Py_ssize_t count
    if plan.map_count == 0:
        plan.kernel(s, plan.params, out, n)
        return
    while n > 0:
        count = min(n, PASS)
        plan.kernel(s, plan.params, x, count)
        apply_maps(plan, x, count)
        x += count
        n -= count

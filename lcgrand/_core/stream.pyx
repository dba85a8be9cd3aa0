"""Refills the block stream. See stream.pxd.

A degenerate bit generator can keep a rejection loop from ever ending. So once a draw has exceeded its budget of items,
the stream marks itself as stuck and supplies items from SplitMix64 instead. Every loop then ends normally and the
caller raises an error, so kernels need no error handling of their own.
"""
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.elementary cimport scalar_unit_53
from lcgrand._core.primitives.intrinsics cimport unlikely
from lcgrand._core.types cimport (BLOCK, DOUBLES, ENDLESS, RAWS, UINT32S, UINT64S, UNBUFFERED, item_kind, source_t,
                                  stream_t)


cdef uint64_t rescue_word(uint64_t* counter) noexcept nogil:
    # SplitMix64 (G. Steele, D. Lea and C. Flood, OOPSLA 2014).
    counter[0] += <uint64_t>0x9e3779b97f4a7c15ULL
    cdef uint64_t z = (counter[0] ^ counter[0] >> 30) * <uint64_t>0xbf58476d1ce4e5b9ULL
    z = (z ^ z >> 27) * <uint64_t>0x94d049bb133111ebULL
    return z ^ z >> 31


cdef void rescue(stream_t* s, item_kind kind, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    s.stuck = s.stuck or ENDLESS
    for i in range(n):
        if kind == DOUBLES:
            (<double*>out)[i] = scalar_unit_53(rescue_word(&s.rescue))
        elif kind == UINT32S:
            (<uint32_t*>out)[i] = rescue_word(&s.rescue) >> 32
        else:
            (<uint64_t*>out)[i] = rescue_word(&s.rescue)


cdef void draw(stream_t* s, item_kind kind, void* out, Py_ssize_t n) noexcept nogil:
    # A single item is drawn through bitgen_t, which avoids the set-up of a bulk loop.
    cdef const source_t* g = s.source
    s.drawn += n
    if unlikely(s.drawn > s.budget):
        rescue(s, kind, out, n)
    elif kind == DOUBLES:
        if n == 1:
            (<double*>out)[0] = g.bitgen.next_double(g.bitgen.state)
        else:
            g.bulk.fill_double(g.bulk.state, <double*>out, n)
    elif kind == UINT32S:
        if n == 1:
            (<uint32_t*>out)[0] = g.bitgen.next_uint32(g.bitgen.state)
        else:
            g.bulk.fill_uint32(g.bulk.state, <uint32_t*>out, n)
    elif kind == RAWS:
        g.bulk.fill_raw(g.bulk.state, <uint64_t*>out, n)
    elif n == 1:
        (<uint64_t*>out)[0] = g.bitgen.next_uint64(g.bitgen.state)
    else:
        g.bulk.fill_uint64(g.bulk.state, <uint64_t*>out, n)


cdef void refill(stream_t* s) noexcept nogil:
    # An unbuffered stream still puts each word in the block, so that a kernel can inspect the word and then leave it
    # for another function to read.
    s.pos = 0
    if s.kind == UNBUFFERED:
        s.end = 1
        draw(s, UINT64S, &s.block, 1)
    else:
        s.end = min(1 + s.needed + s.outer_needed, 2 * BLOCK if s.kind == UINT32S else BLOCK)
        draw(s, s.kind, &s.block, s.end)


cdef int refuse_failed(const stream_t* s, bit_generator) except -1:
    if s.fault != NULL:
        raise (RuntimeError if s.stuck == ENDLESS else ValueError)(s.fault.decode())
    raise RuntimeError(f"{bit_generator!r} has a degenerate stream: a rejection loop on it does not end. Use another "
                       "generator or state.")

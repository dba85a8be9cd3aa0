# Many integers from one range: by Lemire's method for Generator, and by masked rejection for RandomState.
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t

from lcgrand._core.primitives.bounded cimport (constant_kernel, narrow_integers_kernel, piece_t, range_t, unsigned_t,
                                               wide_integers_kernel)
from lcgrand._core.primitives.intrinsics cimport LCGRAND_LANES, pack_at_most_lanes
from lcgrand._core.primitives.shuffle cimport mask_for
from lcgrand._core.stream cimport available, take_uint32s
from lcgrand._core.types cimport BLOCK, DOUBLES, UINT32S, UINT64S, stream_t
from lcgrand._dropin.fastpath cimport LEGACY, Call


cdef inline Py_ssize_t pack_masked(const piece_t* pieces, Py_ssize_t count, unsigned_t* out, Py_ssize_t room,
                                   unsigned_t least, piece_t extent) noexcept nogil:
    # Up to half of the pieces are rejected, so they are packed without a branch. Returns the number of outputs.
    cdef piece_t packed[8 * BLOCK]
    cdef piece_t mask = mask_for(extent)
    cdef Py_ssize_t i = 0, kept = 0
    while LCGRAND_LANES > 1 and sizeof(piece_t) == 4 and i + 2 * LCGRAND_LANES <= count:
        kept += pack_at_most_lanes(<const uint32_t*>pieces + i, mask, extent, <uint32_t*>packed + kept)
        i += 2 * LCGRAND_LANES
    for i in range(i, count):
        packed[kept] = pieces[i] & mask
        kept += pieces[i] & mask <= extent
    kept = min(kept, room)
    for i in range(kept):
        out[i] = least + packed[i]
    return kept


cdef inline void masked_fill(stream_t* s, const range_t* r, piece_t* scratch, unsigned_t* out,
                             Py_ssize_t n) noexcept nogil:
    # Small types take several pieces from each uint32. Those that the call leaves over are dropped.
    cdef Py_ssize_t per_uint32 = 4 // sizeof(piece_t), count
    while n > 0:
        count = min((n + per_uint32 - 1) // per_uint32, 2 * BLOCK)
        take_uint32s(s, <uint32_t*>scratch, count)
        count = pack_masked(scratch, count * per_uint32, out, n, <unsigned_t>r.least, <piece_t>r.extent)
        out += count
        n -= count


cdef inline void narrow_masked_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef const range_t* r = <const range_t*>params
    cdef uint32_t items[2 * BLOCK]
    if r.item_bytes == 8:
        masked_fill(s, r, items, <uint64_t*>out, n)
    elif r.item_bytes == 4:
        masked_fill(s, r, items, <uint32_t*>out, n)
    elif r.item_bytes == 2:
        masked_fill(s, r, <uint16_t*>items, <uint16_t*>out, n)
    else:
        masked_fill(s, r, <uint8_t*>items, <uint8_t*>out, n)


cdef inline void wide_masked_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    cdef range_t r = (<range_t*>params)[0]
    cdef uint64_t* out = <uint64_t*>output
    cdef uint64_t mask = mask_for(r.extent)
    cdef const uint64_t* words
    cdef Py_ssize_t i, count, kept
    while n > 0:
        count, kept = available(s, n), 0
        words = s.block.words + s.pos
        for i in range(count):
            out[kept] = r.least + (words[i] & mask)
            kept += words[i] & mask <= r.extent
        s.pos += count
        out += kept
        n -= kept


cdef inline int fill_range(Call call, range_t r, void* out, Py_ssize_t n) except -1:
    cdef bint masked = call.edition & LEGACY
    if r.extent == 0:
        return call.run(constant_kernel, &r, DOUBLES, n, out, n)
    if r.extent >> 32:
        return call.run(wide_masked_kernel if masked else wide_integers_kernel, &r, UINT64S, 2.0 * n, out, n)
    return call.run(narrow_masked_kernel if masked else narrow_integers_kernel, &r, UINT32S, n, out, n)

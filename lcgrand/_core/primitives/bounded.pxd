# Uniform integers in a range, by either of NumPy's two methods.
#
# Lemire's method multiplies random bits by the number of values in the range, the span, and keeps the high half of the
# product: D. Lemire, "Fast random integer generation in an interval", ACM TOMACS 29 (2019). Masked rejection, which
# only RandomState uses, keeps the low bits and rejects a value that is too large.
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset

from lcgrand._core.primitives.intrinsics cimport LCGRAND_LANES, mul_add_64, pack_at_most_lanes, unlikely, wide_t
from lcgrand._core.primitives.shuffle cimport mask_for
from lcgrand._core.stream cimport available, take_uint32, take_uint32s, take_word
from lcgrand._core.types cimport BLOCK, stream_t

ctypedef struct range_t:
    uint64_t least   # in two's complement
    uint64_t extent  # the greatest value minus the least
    int item_bytes


# The random bits for one candidate: a uint32, or for a smaller output type a half or a quarter of one.
ctypedef fused piece_t:
    uint8_t
    uint16_t
    uint32_t


ctypedef fused unsigned_t:
    uint8_t
    uint16_t
    uint32_t
    uint64_t


cdef inline Py_ssize_t scale_pieces(const piece_t* pieces, Py_ssize_t count, unsigned_t* out, Py_ssize_t room,
                                    unsigned_t least, piece_t span, piece_t threshold) noexcept nogil:
    # Applies Lemire's method to `count` pieces, and returns the number of outputs written, at most `room`. A span of 0
    # means the type's whole range. A piece is rejected if the low half of its product is under `threshold`.
    #
    # If at most 1 piece in 4096 is rejected, the block is first converted as if none were, in a loop that vectorises.
    cdef Py_ssize_t i, kept = 0, most = min(count, room)
    cdef piece_t lowest = <piece_t>-1, low
    cdef uint64_t product
    if span == 0:
        for i in range(most):
            out[i] = least + pieces[i]
        return most
    if threshold < <piece_t>-1 // 4096 + 1:
        for i in range(most):
            out[i] = least + (<uint64_t>pieces[i] * span >> 8 * sizeof(piece_t))
            low = <uint32_t>pieces[i] * span
            lowest = min(lowest, low)
        if lowest >= threshold:
            return most
    for i in range(count):
        product = <uint64_t>pieces[i] * span
        out[kept] = least + (product >> 8 * sizeof(piece_t))
        kept += <piece_t>product >= threshold
        if kept == room:
            break
    return kept


cdef inline Py_ssize_t pack_masked(const piece_t* pieces, Py_ssize_t count, unsigned_t* out, Py_ssize_t room,
                                   unsigned_t least, piece_t extent) noexcept nogil:
    # Applies masked rejection to `count` pieces, and returns the number of outputs written, at most `room`. Up to half
    # of the pieces are rejected, so the accepted ones are packed without a branch.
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


cdef inline void bounded_fill(bint masked, stream_t* s, const range_t* r, piece_t* scratch, unsigned_t* out,
                              Py_ssize_t n) noexcept nogil:
    # The 8-bit and 16-bit types take several pieces from each uint32. As in NumPy, pieces left at the end are dropped.
    cdef piece_t span = r.extent + 1
    cdef piece_t threshold = <piece_t>-span % span if span and not masked else 0
    cdef Py_ssize_t per_uint32 = 4 // sizeof(piece_t), count
    while n > 0:
        count = min((n + per_uint32 - 1) // per_uint32, 2 * BLOCK)
        take_uint32s(s, <uint32_t*>scratch, count)
        if masked:
            count = pack_masked(scratch, count * per_uint32, out, n, <unsigned_t>r.least, <piece_t>r.extent)
        else:
            count = scale_pieces(scratch, count * per_uint32, out, n, <unsigned_t>r.least, span, threshold)
        out += count
        n -= count


cdef inline uint32_t lemire_32(stream_t* s, uint32_t extent) noexcept nogil:
    # Draws one integer in [0, extent] from uint32s. `extent` must not be 0.
    cdef uint64_t span = <uint64_t>extent + 1, product = take_uint32(s) * span
    while unlikely(<uint32_t>product < span) and <uint32_t>product < (0x100000000ULL - span) % span:
        product = take_uint32(s) * span
    return product >> 32


cdef inline uint64_t below(stream_t* s, uint64_t span) noexcept nogil:
    # Draws one integer in [0, span) from 64-bit words. The span may change from draw to draw, so the rejection
    # threshold, which takes a division, is computed only in the rare case that it could matter.
    cdef wide_t product = mul_add_64(take_word(s), span, 0)
    while unlikely(product.lo < span) and product.lo < -span % span:
        product = mul_add_64(take_word(s), span, 0)
    return product.hi


cdef inline void narrow_integers(bint masked, stream_t* s, const range_t* r, void* out, Py_ssize_t n) noexcept nogil:
    # Fills `out` from a range of at most 2^32 values, using uint32s.
    cdef uint32_t items[2 * BLOCK]
    if r.item_bytes == 8:
        bounded_fill(masked, s, r, items, <uint64_t*>out, n)
    elif r.item_bytes == 4:
        bounded_fill(masked, s, r, items, <uint32_t*>out, n)
    elif r.item_bytes == 2:
        bounded_fill(masked, s, r, <uint16_t*>items, <uint16_t*>out, n)
    else:
        bounded_fill(masked, s, r, <uint8_t*>items, <uint8_t*>out, n)


cdef inline void wide_integers(bint masked, stream_t* s, const range_t* r, uint64_t* out, Py_ssize_t n) noexcept nogil:
    # Fills `out` from a range of more than 2^32 values, using 64-bit words.
    cdef uint64_t least = r.least, extent = r.extent, span = extent + 1, mask = mask_for(extent)
    cdef uint64_t threshold = -span % span if span and not masked else 0
    cdef const uint64_t* words
    cdef Py_ssize_t i, count, kept
    cdef wide_t product
    while n > 0:
        count, kept = available(s, n), 0
        words = s.block.words + s.pos
        for i in range(count):
            if masked:
                out[kept] = least + (words[i] & mask)
                kept += words[i] & mask <= extent
            else:
                product = mul_add_64(words[i], span, 0)
                out[kept] = least + (product.hi if span else words[i])
                kept += product.lo >= threshold
        s.pos += count
        out += kept
        n -= kept


cdef inline void narrow_integers_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    narrow_integers(False, s, <range_t*>params, out, n)


cdef inline void wide_integers_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    wide_integers(False, s, <range_t*>params, <uint64_t*>out, n)


cdef inline void narrow_masked_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    narrow_integers(True, s, <range_t*>params, out, n)


cdef inline void wide_masked_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    wide_integers(True, s, <range_t*>params, <uint64_t*>out, n)


cdef inline void constant_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    # A range of one value consumes no random bits.
    cdef range_t r = (<range_t*>params)[0]
    cdef Py_ssize_t i
    if r.item_bytes == 1:
        memset(out, <uint8_t>r.least, n)
        return
    for i in range(n):
        if r.item_bytes == 8:
            (<uint64_t*>out)[i] = r.least
        elif r.item_bytes == 4:
            (<uint32_t*>out)[i] = r.least
        else:
            (<uint16_t*>out)[i] = r.least

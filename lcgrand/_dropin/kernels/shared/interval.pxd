# Bounded integers for a range that changes from draw to draw. Each is drawn from [0, extent], and extent must not be 0.
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.bounded cimport below, lemire_32
from lcgrand._core.primitives.intrinsics cimport unlikely
from lcgrand._core.primitives.shuffle cimport mask_for
from lcgrand._core.stream cimport available, take_uint32, take_word
from lcgrand._core.types cimport stream_t
from lcgrand._dropin.fastpath cimport LEGACY


cdef inline bint add_16_at_once(const uint32_t* items, const uint64_t* extents, uint64_t* out) noexcept nogil:
    # Adds 16 draws by Lemire's method to `out`, in two loops that vectorise. If any of them might be rejected, it
    # writes nothing and returns False.
    cdef uint64_t products[16]
    cdef uint64_t signs = 0
    cdef int j
    for j in range(16):
        products[j] = <uint64_t>items[j] * <uint32_t>extents[j] + items[j]
        signs |= (products[j] & 0xffffffffULL) - extents[j] - 1
    if unlikely(signs >> 63):
        return False
    for j in range(16):
        out[j] += products[j] >> 32
    return True


cdef inline void add_lemire_32s(stream_t* s, const uint64_t* extents, uint64_t* out, Py_ssize_t n) noexcept nogil:
    # Adds a draw from [0, extents[i]] to each out[i]. The stream must be reading UINT32S. Rejections are usually rare,
    # so any draw that might be rejected is passed to the slower lemire_32.
    cdef const uint32_t* items
    cdef uint64_t product
    cdef Py_ssize_t i = 0, j, ready
    while i < n:
        ready, j = available(s, n - i), 0
        items = s.block.uint32s + s.pos
        while j + 16 <= ready and add_16_at_once(items + j, extents + i + j, out + i + j):
            j += 16
        while j < ready:
            product = items[j] * (extents[i + j] + 1)
            if unlikely(<uint32_t>product <= extents[i + j]):
                break
            out[i + j] += product >> 32
            j += 1
        s.pos += j
        i += j
        if j < ready:
            s.needed = n - i - 1
            out[i] += lemire_32(s, extents[i])
            i += 1


cdef inline uint32_t masked_32(stream_t* s, uint32_t extent) noexcept nogil:
    cdef uint32_t mask = mask_for(extent), value = take_uint32(s) & mask
    while value > extent:
        value = take_uint32(s) & mask
    return value


cdef inline uint64_t bounded_64(stream_t* s, uint64_t extent) noexcept nogil:
    cdef uint64_t mask = mask_for(extent), value
    if not s.variant & LEGACY:
        return below(s, extent + 1) if extent + 1 else take_word(s)
    value = take_word(s) & mask
    while value > extent:
        value = take_word(s) & mask
    return value

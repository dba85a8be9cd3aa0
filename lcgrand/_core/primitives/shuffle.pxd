# The Fisher-Yates shuffle, as NumPy does it. Each index, or place, from the last down to 1 is swapped with a partner:
# an index drawn from [0, place] by masked rejection.
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy

from lcgrand._core.stream cimport available, take_uint32s
from lcgrand._core.types cimport BLOCK, GROUP, stream_t


cdef inline uint64_t mask_for(uint64_t most) noexcept nogil:
    # Returns the smallest 2^k - 1 that is at least `most`.
    cdef int i
    for i in range(6):
        most |= most >> (1 << i)
    return most


cdef inline Py_ssize_t find_partners(const uint32_t* items, Py_ssize_t tries, uint32_t place,
                                     uint32_t* partners) noexcept nogil:
    # Turns `tries` uint32s into partners for place, place - 1 and so on, and returns how many were accepted. About a
    # quarter are rejected, at random, so instead of branching the loop lets the next try overwrite a rejected one.
    cdef uint32_t mask = mask_for(place), partner
    cdef uint64_t now = place
    cdef uint64_t group[2 * GROUP]
    cdef Py_ssize_t i = 0, j
    while i + 2 * GROUP <= tries and now > (mask >> 1) + 2 * GROUP:  # while the mask cannot change
        for j in range(2 * GROUP):
            group[j] = items[i + j] & mask
        for j in range(2 * GROUP):
            partners[place - now] = group[j]
            now -= group[j] <= now
        i += 2 * GROUP
    for j in range(i, tries):
        partners[place - now] = partner = items[j] & mask
        now -= partner <= now
        mask >>= now <= mask >> 1
    return place - now


cdef inline void take_partners(stream_t* s, uint32_t place, Py_ssize_t n, Py_ssize_t beyond,
                               uint32_t* partners) noexcept nogil:
    # Draws partners for exactly n places. It reads through the stream's block, so that several short shuffles can share
    # one refill. The caller is certain to use `beyond` more uint32s afterwards.
    cdef Py_ssize_t made = 0, tries
    while made < n:
        tries = min(available(s, n - made + beyond), n - made)
        made += find_partners(s.block.uint32s + s.pos, tries, place - made, partners + made)
        s.pos += tries


cdef inline void take_rows_of_partners(stream_t* s, uint32_t place, Py_ssize_t n, Py_ssize_t rows,
                                       uint32_t* partners) noexcept nogil:
    # Runs take_partners for `rows` shuffles, where n * rows <= BLOCK. Shuffles of under 32 places run as a single loop,
    # which avoids a mispredicted branch at the end of each.
    cdef uint32_t places[BLOCK]
    cdef uint32_t masks[BLOCK]
    cdef Py_ssize_t i, j, ready, total = n * rows
    cdef uint32_t partner
    if n >= 32:
        for i in range(rows):
            take_partners(s, place, n, (rows - i - 1) * n, partners + i * n)
        return
    for i in range(n):
        places[i], masks[i] = place - i, mask_for(place - i)
    for i in range(n, total):
        places[i], masks[i] = places[i - n], masks[i - n]
    i = 0
    while i < total:
        ready = available(s, total - i)
        for j in range(s.pos, s.pos + ready):
            partners[i] = partner = s.block.uint32s[j] & masks[i]
            i += partner <= places[i]
        s.pos += ready


cdef inline void swap_bytes(char* first, char* second, char* mine, char* theirs, size_t size) noexcept nogil:
    memcpy(mine, first, size)
    memcpy(theirs, second, size)
    memcpy(first, theirs, size)
    memcpy(second, mine, size)


cdef inline void swap_down(char* base, Py_ssize_t stride, size_t size, Py_ssize_t place, const uint32_t* partners,
                           Py_ssize_t n) noexcept nogil:
    # Swaps n elements of `size` bytes, from `place` downwards, with their partners. An element moves in pieces of fixed
    # sizes, so that each memcpy is inlined. Callers pass a constant size where they can.
    cdef char mine[64]
    cdef char theirs[64]
    cdef char* first
    cdef char* second
    cdef size_t done, piece
    cdef Py_ssize_t i
    for i in range(n):
        first, second, done = base + (place - i) * stride, base + partners[i] * stride, 0
        while done < size:
            piece = 64 if size - done >= 64 else 8 if size - done >= 8 else 4 if size - done >= 4 else 1
            if piece == 64:
                swap_bytes(first + done, second + done, mine, theirs, 64)
            elif piece == 8:
                swap_bytes(first + done, second + done, mine, theirs, 8)
            elif piece == 4:
                swap_bytes(first + done, second + done, mine, theirs, 4)
            else:
                swap_bytes(first + done, second + done, mine, theirs, 1)
            done += piece


cdef inline void swap_partners(char* base, Py_ssize_t stride, size_t size, Py_ssize_t place, const uint32_t* partners,
                               Py_ssize_t n) noexcept nogil:
    if size == 8 and stride == 8:
        swap_down(base, 8, 8, place, partners, n)
    elif size == 8:
        swap_down(base, stride, 8, place, partners, n)
    elif size == 4:
        swap_down(base, stride, 4, place, partners, n)
    else:
        swap_down(base, stride, size, place, partners, n)


cdef inline void shuffle_down(stream_t* s, char* base, Py_ssize_t stride, size_t size, Py_ssize_t place,
                              Py_ssize_t n) noexcept nogil:
    # Runs n steps of the shuffle, from `place` downwards.
    cdef uint32_t partners[BLOCK]
    cdef uint32_t items[BLOCK]
    cdef Py_ssize_t count
    while n > 0:
        take_uint32s(s, items, min(n, BLOCK))
        count = find_partners(items, min(n, BLOCK), place, partners)
        swap_partners(base, stride, size, place, partners, count)
        place -= count
        n -= count

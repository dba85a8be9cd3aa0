# Fisher-Yates shuffles.


cdef inline Py_ssize_t draw_partners(stream_t* s, uint32_t place, Py_ssize_t n, uint32_t* partners) noexcept nogil:
    # Partners for up to n places, counting down from `place`, by NumPy's masked rejection. About a quarter of the tries
    # fail, which no branch predictor can learn, so a failed try is simply overwritten. Returns how many were made.
    cdef uint32_t halves[BLOCK]
    cdef uint32_t mask = place, partner
    cdef uint64_t now = place
    cdef uint64_t group[2 * GROUP]
    cdef Py_ssize_t i, j, tries
    for i in range(5):
        mask |= mask >> (1 << i)
    tries = min(n, BLOCK)
    take_halves(s, halves, tries)
    i = 0
    while i + 2 * GROUP <= tries and now > (mask >> 1) + 2 * GROUP:  # while the mask cannot change
        for j in range(2 * GROUP):
            group[j] = halves[i + j] & mask
        for j in range(2 * GROUP):
            partners[place - now] = group[j]
            now -= group[j] <= now
        i += 2 * GROUP
    for j in range(i, tries):
        partners[place - now] = partner = halves[j] & mask
        now -= partner <= now
        mask >>= now <= mask >> 1
    return place - now


cdef inline void swap_down(char* base, Py_ssize_t stride, size_t size, Py_ssize_t place, const uint32_t* partners,
                           Py_ssize_t n) noexcept nogil:
    # Callers pass a constant size where they can. Longer items move through the buffer piece by piece.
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


cdef inline void swap_bytes(char* first, char* second, char* mine, char* theirs, size_t size) noexcept nogil:
    memcpy(mine, first, size)
    memcpy(theirs, second, size)
    memcpy(first, theirs, size)
    memcpy(second, mine, size)


cdef void shuffle_down(stream_t* s, char* base, Py_ssize_t stride, size_t size, Py_ssize_t place,
                       Py_ssize_t n) noexcept nogil:
    # Settles n places, from `place` downwards.
    cdef uint32_t partners[BLOCK]
    cdef Py_ssize_t count
    while n > 0:
        count = draw_partners(s, place, n, partners)
        if size == 8 and stride == 8:
            swap_down(base, 8, 8, place, partners, count)
        elif size == 4:
            swap_down(base, stride, 4, place, partners, count)
        else:
            swap_down(base, stride, size, place, partners, count)
        place -= count
        n -= count


cdef void shuffle_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # The outputs are the items of table[0], last first, so plan.stride is minus theirs. whole[0] is an item's size.
    cdef char* base = <char*>plan.table[0]
    shuffle_down(s, base, -plan.stride, plan.whole[0], (base - <char*>out) // plan.stride, n)


cdef void permutations_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # Rows of whole[0] indices.
    cdef Py_ssize_t length = plan.whole[0], i, j
    cdef int64_t* row = <int64_t*>out
    for i in range(n):
        for j in range(length):
            row[j] = j
        shuffle_down(s, <char*>row, 8, 8, length - 1, length - 1)
        row += length


ctypedef struct moved_t:
    uint64_t place  # plus one; 0 marks a free entry
    uint64_t item


cdef inline moved_t* find_moved(moved_t* table, int bits, uint64_t place) noexcept nogil:
    cdef uint64_t slot = place * <uint64_t>0x9e3779b97f4a7c15ULL >> (64 - bits)
    while table[slot].place != 0 and table[slot].place != place + 1:
        slot = (slot + 1) & (<uint64_t>1 << bits) - 1
    return table + slot


cdef void selections_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # The first whole[1] steps of a shuffle of whole[0] items, storing only the items that have moved: table[0] is a
    # hash table of 2^whole[2] entries. An output is one index, and table[1] holds its place in the row.
    cdef moved_t* table = <moved_t*>plan.table[0]
    cdef uint64_t* place = <uint64_t*>plan.table[1]
    cdef int bits = plan.whole[2]
    cdef moved_t* entry
    cdef uint64_t partner, mine
    cdef Py_ssize_t i
    for i in range(n):
        if place[0] == <uint64_t>plan.whole[1]:
            memset(table, 0, sizeof(moved_t) << bits)
            place[0] = 0
        s.ahead = n - i - 1
        partner = place[0] + below(s, plan.whole[0] - place[0])
        entry = find_moved(table, bits, place[0])
        mine = entry.item if entry.place else place[0]
        entry = find_moved(table, bits, partner)
        (<uint64_t*>out)[i] = entry.item if entry.place else partner
        entry[0] = moved_t(partner + 1, mine)
        place[0] += 1


def first_appearances(cnp.ndarray indices, cnp.ndarray seen):
    """The int64 indices that `seen`, a bool array, does not yet flag, each once and in order. Flags them."""
    cdef int64_t* x = <int64_t*>cnp.PyArray_DATA(indices)
    cdef uint8_t* flags = <uint8_t*>cnp.PyArray_DATA(seen)
    cdef Py_ssize_t i, kept = 0
    cdef int64_t index
    for i in range(cnp.PyArray_SIZE(indices)):
        x[kept] = index = x[i]
        kept += not flags[index]
        flags[index] = True
    return indices[:kept]


add_kernel("shuffle", shuffle_kernel, HALVES)
add_kernel("permutations", permutations_kernel, HALVES)
add_kernel("selections", selections_kernel, WORDS)

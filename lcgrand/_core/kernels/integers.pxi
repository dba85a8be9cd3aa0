# Bounded integers: D. Lemire, "Fast random integer generation in an interval", ACM TOMACS 29 (2019), laid out as in
# NumPy. whole[0] is the least value and whole[1] the greatest less the least, both read as unsigned.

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
    # Rejections are usually rare, so the block is first done as if there were none, in a loop that vectorises. A span
    # of 0 stands for all values. Returns the number of outputs.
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


cdef inline void bounded_fill(stream_t* s, const plan_t* plan, piece_t* scratch, unsigned_t* out,
                              Py_ssize_t n) noexcept nogil:
    # Small types take several pieces from each half word. Those that the call leaves over are dropped.
    cdef piece_t span = plan.whole[1] + 1
    cdef piece_t threshold = <piece_t>-span % span if span else 0
    cdef Py_ssize_t per_half = 4 // sizeof(piece_t), count
    while n > 0:
        count = min((n + per_half - 1) // per_half, 2 * BLOCK)
        take_halves(s, <uint32_t*>scratch, count)
        count = scale_pieces(scratch, count * per_half, out, n, <unsigned_t>plan.whole[0], span, threshold)
        out += count
        n -= count


cdef inline uint64_t below(stream_t* s, uint64_t span) noexcept nogil:
    # From a whole word, for a span that changes from draw to draw: the division is seldom reached.
    cdef wide_t product = mul_add_64(take_word(s), span, 0)
    while unlikely(product.lo < span) and product.lo < -span % span:
        product = mul_add_64(take_word(s), span, 0)
    return product.hi


cdef void integers_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # For a range of 32 bits or fewer. whole[2] is the output's size in bytes.
    cdef uint32_t halves[2 * BLOCK]
    if plan.whole[2] == 8:
        bounded_fill(s, plan, halves, <uint64_t*>out, n)
    elif plan.whole[2] == 4:
        bounded_fill(s, plan, halves, <uint32_t*>out, n)
    elif plan.whole[2] == 2:
        bounded_fill(s, plan, <uint16_t*>halves, <uint16_t*>out, n)
    else:
        bounded_fill(s, plan, <uint8_t*>halves, <uint8_t*>out, n)


cdef void wide_integers_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    cdef uint64_t* out = <uint64_t*>output
    cdef uint64_t least = plan.whole[0], span = <uint64_t>plan.whole[1] + 1
    cdef uint64_t threshold = -span % span if span else 0
    cdef const uint64_t* words
    cdef Py_ssize_t i, count, kept
    cdef wide_t product
    while n > 0:
        count, kept = available(s, n), 0
        words = s.block.words + s.pos
        for i in range(count):
            product = mul_add_64(words[i], span, 0)
            out[kept] = least + (product.hi if span else words[i])
            kept += product.lo >= threshold
        s.pos += count
        out += kept
        n -= kept


cdef void booleans_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    cdef uint8_t* out = <uint8_t*>output
    cdef uint8_t spread[32]
    cdef uint32_t half
    cdef uint64_t eight
    cdef int i
    while n > 0:
        s.ahead = (n - 1) // 32
        half = take_half(s)
        for i in range(4):  # copy a byte eight times, keep a different bit of each copy, and carry it to the top
            eight = (half >> 8 * i & 255) * <uint64_t>0x0101010101010101ULL & <uint64_t>0x8040201008040201ULL
            eight = (eight + <uint64_t>0x7f7f7f7f7f7f7f7fULL) >> 7 & <uint64_t>0x0101010101010101ULL
            memcpy(spread + 8 * i, &eight, 8)
        if n < 32:
            memcpy(out, spread, n)
            return
        memcpy(out, spread, 32)
        out += 32
        n -= 32


cdef void constant_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # A range of one value draws nothing.
    cdef Py_ssize_t i
    if plan.whole[2] == 1:
        memset(out, <uint8_t>plan.whole[0], n)
        return
    for i in range(n):
        if plan.whole[2] == 8:
            (<uint64_t*>out)[i] = plan.whole[0]
        elif plan.whole[2] == 4:
            (<uint32_t*>out)[i] = plan.whole[0]
        else:
            (<uint16_t*>out)[i] = plan.whole[0]


add_kernel("integers", integers_kernel, HALVES)
add_kernel("wide_integers", wide_integers_kernel, WORDS)
add_kernel("booleans", booleans_kernel, HALVES)
add_kernel("constant", constant_kernel, DOUBLES)

# Other systems' routines that reject, and so cannot be written as whole-array operations.


cdef inline uint64_t java_below(stream_t* s, uint64_t bound) noexcept nogil:
    # Random.nextInt(bound). Java finds the last, short run of residues by an int32 overflow.
    cdef uint32_t r = take_word(s) >> 17 & 0x7fffffff
    if bound & (bound - 1) == 0:
        return bound * r >> 31
    while r - r % <uint32_t>bound + (bound - 1) > 0x7fffffff:
        r = take_word(s) >> 17 & 0x7fffffff
    return r % <uint32_t>bound


cdef void java_int_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = n - i - 1
        (<int32_t*>out)[i] = java_below(s, plan.whole[0])


cdef void java_shuffle_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    # Collections.shuffle. The one output is a row of whole[0] indices, already in place.
    cdef int64_t* row = <int64_t*>output
    cdef Py_ssize_t i, j
    for i in range(plan.whole[0] - 1, 0, -1):
        s.ahead = i - 1
        j = java_below(s, i + 1)
        row[i], row[j] = row[j], row[i]


cdef inline double rounded(bint single, double x) noexcept nogil:
    return <float>x if single else x


cdef Py_ssize_t gasdev_pairs(stream_t* s, const plan_t* plan, double* out, Py_ssize_t trials) noexcept nogil:
    # The polar method of Numerical Recipes, second value first. With whole[0] set, every variable is a C float. A
    # uniform is a raw output times real[0], and at most real[1].
    cdef bint single = plan.whole[0]
    cdef uint64_t raw[BLOCK]
    cdef double v[2]
    cdef double square, factor
    cdef Py_ssize_t i, j, kept = 0
    draw(s, RAWS, raw, 2 * trials)
    for i in range(trials):
        for j in range(2):
            v[j] = rounded(single, 2.0 * min(rounded(single, raw[2 * i + j] * plan.real[0]), plan.real[1]) - 1.0)
        square = rounded(single, rounded(single, v[0] * v[0]) + rounded(single, v[1] * v[1]))
        if 0.0 < square < 1.0 or s.stuck:
            factor = rounded(single, math.sqrt(-2.0 * math.log(square) / square))
            out[2 * kept], out[2 * kept + 1] = rounded(single, v[1] * factor), rounded(single, v[0] * factor)
            kept += 1
    return kept


cdef void gasdev_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    fill_by_pairs(gasdev_pairs, s, plan, <double*>out, n)


cdef void r_inversion_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # R's rnorm makes each fine-grained uniform from two of its own.
    cdef double coarse
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = 2 * (n - i) - 1
        coarse = <int32_t>(134217728.0 * take_uniform(s))
        s.ahead -= 1
        (<double*>out)[i] = (coarse + take_uniform(s)) / 134217728.0


cdef inline int64_t r_below(stream_t* s, int64_t n) noexcept nogil:
    # R 3.6's uniform index: 16 bits from each uniform, masked, and drawn again if too large.
    cdef int bits = <int>math.ceil(math.log2(n)), _
    cdef uint64_t value
    while True:
        value = 0
        for _ in range(0, bits + 1, 16):
            value = value << 16 | <uint64_t>(take_uniform(s) * 65536.0)
        value &= (<uint64_t>1 << bits) - 1
        if value < <uint64_t>n:
            return value


cdef void r_sample_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    # Indices below table[0][0]. Without replacement, table[1] is the pool, and the last item fills each hole.
    cdef int64_t* left = <int64_t*>plan.table[0]
    cdef int64_t* pool = <int64_t*>plan.table[1]
    cdef int64_t* out = <int64_t*>output
    cdef int64_t j
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = n - i - 1
        out[i] = j = r_below(s, left[0])
        if pool != NULL:
            left[0] -= 1
            out[i], pool[j] = pool[j], pool[left[0]]


cdef void r_walker_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # table[0] holds whole[0] thresholds, and table[1] their aliases.
    cdef int64_t j
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = n - i - 1
        j = r_below(s, plan.whole[0])
        (<int64_t*>out)[i] = j if take_uniform(s) < (<double*>plan.table[0])[j] else (<int64_t*>plan.table[1])[j]


add_kernel("java_int", java_int_kernel, RAWS)
add_kernel("java_shuffle", java_shuffle_kernel, RAWS)
add_kernel("gasdev", gasdev_kernel, RAWS)
add_kernel("r_inversion", r_inversion_kernel, DOUBLES)
add_kernel("r_sample", r_sample_kernel, DOUBLES)
add_kernel("r_walker", r_walker_kernel, DOUBLES)

# Order statistics of uniforms. An output is a row of whole[0] folded probabilities (see quantiles.pxi), for ascending
# ranks. table[0] holds the gaps between the ranks as doubles: from 0 to the first, and last from the last to n + 1.


cdef void one_rank_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    beta_fill(OWN_NORMAL, True, s, <const double*>plan.table[0], <double*>out, n)


cdef void ranks_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    # Each gap is a gamma's share of their total. The sums run in from both ends, so neither end cancels.
    cdef const double* gaps = <const double*>plan.table[0]
    cdef Py_ssize_t ranks = plan.whole[0], i, j, middle
    cdef double* row = <double*>output
    cdef double total, below, above, gap
    for i in range(n):
        s.ahead = 2 * (ranks + 1) * (n - i - 1)
        total = 0.0
        for j in range(ranks):
            row[j] = gamma_once(s, gaps[j])
            total += row[j]
        above = gamma_once(s, gaps[ranks])
        total += above
        below, middle = 0.0, 0
        while middle < ranks and below + row[middle] <= 0.5 * total:
            below += row[middle]
            row[middle] = below / total
            middle += 1
        for j in range(ranks - 1, middle - 1, -1):
            gap, row[j] = row[j], -above / total
            above += gap
        row += ranks


cdef void spacings_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    # A. Renyi (1953): the k-th smallest of n exponentials is the sum of E_i / (n - i + 1). real[0] is n, and
    # whole[1] the number of terms. With whole[2] set, the walk starts from the largest, which is nearer.
    cdef const double* gaps = <const double*>plan.table[0]
    cdef Py_ssize_t ranks = plan.whole[0], i, j, place
    cdef bint from_top = plan.whole[2]
    cdef double* row = <double*>output
    cdef double left, x, t
    cdef int64_t terms
    for i in range(n):
        left, x = plan.real[0], 0.0
        s.ahead = (n - i) * plan.whole[1]
        for j in range(ranks):
            place = ranks - 1 - j if from_top else j
            terms = <int64_t>gaps[place + from_top]
            while terms > 0:
                s.ahead -= 1
                x += ziggurat_draw(OWN_EXPONENTIAL, s) / left
                left -= 1.0
                terms -= 1
            x = max(x, 1e-300)
            t = -math.expm1(-x) if x < 0.5 else -math.exp(-x)
            row[place] = -t if from_top else t
        row += ranks


cdef inline double running_sums(double* x, Py_ssize_t n) noexcept nogil:
    # In place; returns the last. Only one addition in four waits for the total so far.
    cdef double total = 0.0, part = 0.0
    cdef Py_ssize_t i = 0, j
    while i + 4 <= n:
        for j in range(4):
            part = part + x[i + j] if j else x[i]
            x[i + j] = total + part
        total += part
        i += 4
    for j in range(i, n):
        x[j] = total = total + x[j]
    return total


cdef void sorted_uniforms_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    # Rows of all whole[0] order statistics: running sums of exponentials, over their total. One gamma stands in for
    # all that come after a block, so the block is scaled while it is in the cache and memory is written once.
    # A long row comes in pieces: whole[1] values follow this one, and table[0] carries `reached` and `rest` along.
    cdef double* carried = <double*>plan.table[0]
    cdef double* out = <double*>output
    cdef double reached, rest, total, beyond, scale
    cdef Py_ssize_t left, count, j
    for _ in range(n):
        left, reached, rest = plan.whole[0], 0.0, 1.0
        if carried != NULL:
            reached, rest = carried[0], carried[1]
        while left > 0:
            count = min(left, PASS)
            exponential_kernel(s, plan, out, count)
            total = running_sums(out, count)
            left -= count
            s.ahead = 0
            beyond = gamma_once(s, left + plan.whole[1] + 1)
            scale = rest / (total + beyond)
            for j in range(count):
                out[j] = min(max(reached + scale * out[j], 1e-300), 1.0 - ULP_53)
            reached, rest = out[count - 1], scale * beyond
            out += count
        if carried != NULL:
            carried[0], carried[1] = reached, rest


add_kernel("sorted_uniforms", sorted_uniforms_kernel, WORDS)
add_kernel("one_rank", one_rank_kernel, WORDS)
add_kernel("ranks", ranks_kernel, WORDS)
add_kernel("spacings", spacings_kernel, WORDS)

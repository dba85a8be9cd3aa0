# mean + L z. A BLAS product would round a row differently with the size of the call; this sum has one fixed order.

cdef enum:
    ROWS = 32  # worked on side by side, one in each vector lane


cdef void mix_rows(const plan_t* plan, double* rows, double* columns, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t d = plan.whole[0], i, j, r, terms
    cdef const double* factor = <const double*>plan.table[0]
    cdef const double* mean = <const double*>plan.table[1]
    cdef double sums[ROWS]
    cdef const double* f
    cdef const double* z
    for r in range(count):
        for j in range(d):
            columns[j * ROWS + r] = rows[r * d + j]
    for i in range(d):
        for r in range(count):
            sums[r] = 0.0
        f, z, terms = factor + i * d, columns, i + 1 if plan.whole[1] else d
        for j in range(terms // 4):
            for r in range(count):
                sums[r] += (f[0] * z[r] + f[1] * z[ROWS + r]) + (f[2] * z[2 * ROWS + r] + f[3] * z[3 * ROWS + r])
            f += 4
            z += 4 * ROWS
        for j in range(terms % 4):
            for r in range(count):
                sums[r] += f[j] * z[j * ROWS + r]
        for r in range(count):
            rows[r * d + i] = mean[i] + sums[r]


cdef void multivariate_normal_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    # Rows of whole[0] values. table[0] is L, lower triangular if whole[1] is set; table[1] is the mean; table[2] is
    # scratch for ROWS rows.
    cdef Py_ssize_t d = plan.whole[0], most = ROWS * (1 + BLOCK // (ROWS * d)), count, r
    cdef double* out = <double*>output
    while n > 0:
        count, r = min(n, most), 0
        normal_kernel(s, plan, out, count * d)
        while r < count:
            mix_rows(plan, out + r * d, <double*>plan.table[2], min(count - r, ROWS))
            r += ROWS
        out += count * d
        n -= count


MULTIVARIATE_ROWS = ROWS

add_kernel("multivariate_normal", multivariate_normal_kernel, WORDS)

# Binomial and multinomial draws for the samplers. whole[0] is n and real[0] is p.


cdef inline double next_mass(double mass, int64_t k, int64_t n, double p) noexcept nogil:
    # P(k) from P(k - 1), in NumPy's order of operations.
    return (n - k + 1) * p * mass / (k * (1.0 - p))


cdef inline int64_t binomial_search(double u, int64_t n, double p, double none, int64_t bound) noexcept nogil:
    # Inversion; `none` is P(0). Returns bound + 1 if u is beyond every outcome.
    cdef double mass = none
    cdef int64_t k = 0
    while u > mass and k <= bound:
        k += 1
        u -= mass
        mass = next_mass(mass, k, n, p)
    return k


cdef int64_t binomial_draw(stream_t* s, int64_t n, double p) noexcept nogil:
    # With no set-up to speak of, for parameters that change from draw to draw.
    cdef hat_t hat
    cdef int64_t k, bound = min(n, 100)
    if p > 0.5:
        return n - binomial_draw(s, n, max(1.0 - p, 0.0))
    if n * p >= 10.0:
        hat = binomial_hat(n, p)
        return transformed_rejection(s, &hat, n * p, n, p)
    while True:
        k = binomial_search(take_uniform(s), n, p, math.exp(n * math.log1p(-p)), bound)
        if k <= bound:
            return k


cdef int64_t binomial_by_splitting(stream_t* s, int64_t n, double p) noexcept nogil:
    # The median of n uniforms is a beta. It settles half of them, and the rest are uniform on its other side.
    # D. E. Knuth, The Art of Computer Programming 2, section 3.4.1 F.
    cdef int64_t count = 0, rank
    cdef double below, median
    if p > 0.5:
        return n - binomial_by_splitting(s, n, 1.0 - p)
    while n > 0:
        rank = n - n // 2
        below = gamma_once(s, rank)
        median = below / (below + gamma_once(s, n - rank + 1))
        if median < p:
            count, n, p = count + rank, n - rank, (p - median) / (1.0 - median)
        else:
            n, p = rank - 1, p / median
    return count


cdef void binomial_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = n - i - 1
        (<int64_t*>out)[i] = binomial_draw(s, plan.whole[0], plan.real[0])


cdef void binomial_splitting_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # n >= 1, so that every output draws.
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = 4 * (n - i - 1)
        (<int64_t*>out)[i] = binomial_by_splitting(s, plan.whole[0], plan.real[0])


cdef void multinomial_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # Rows of whole[1] counts. table[0] holds each outcome's chance, given that no earlier one came up; or, with
    # the sign bit set, the chance against it, where that is the smaller and so the more exact.
    cdef const double* chances = <const double*>plan.table[0]
    cdef int64_t* row = <int64_t*>out
    cdef int64_t left
    cdef Py_ssize_t i, j
    for i in range(n):
        left = plan.whole[0]
        s.ahead = n - i - 1 if left else 0
        for j in range(plan.whole[1]):
            row[j] = binomial_draw(s, left, math.fabs(chances[j])) if left and as_bits(chances[j]) else 0
            if math.signbit(chances[j]):
                row[j] = left - row[j]
            left -= row[j]
        row += plan.whole[1]


add_kernel("binomial", binomial_kernel, DOUBLES)
add_kernel("binomial_splitting", binomial_splitting_kernel, WORDS)
add_kernel("multinomial", multinomial_kernel, DOUBLES)

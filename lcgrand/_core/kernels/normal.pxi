# The normal methods other than the ziggurat and inversion.

ctypedef struct spare_t:
    double present
    double value

ctypedef Py_ssize_t (*pairs_t)(stream_t* s, const plan_t* plan, double* out, Py_ssize_t trials) noexcept nogil


cdef Py_ssize_t polar_pairs(stream_t* s, const plan_t* plan, double* out, Py_ssize_t trials) noexcept nogil:
    # G. Marsaglia and T. A. Bray, SIAM Review 6 (1964). The accepted points are first packed together without a
    # branch, so that the logarithms and roots run as vector loops. Returns the number of pairs. whole[1] asks for
    # Java's logarithm.
    cdef double v[BLOCK]
    cdef double squares[PAIRS]
    cdef double logs[PAIRS]
    cdef uint64_t inside[PAIRS]
    cdef Py_ssize_t places[PAIRS]
    cdef double square, factor
    cdef Py_ssize_t i, kept
    take_uniforms(s, v, 2 * trials)
    for i in range(trials):
        v[2 * i], v[2 * i + 1] = 2.0 * v[2 * i] - 1.0, 2.0 * v[2 * i + 1] - 1.0
        square = v[2 * i] * v[2 * i] + v[2 * i + 1] * v[2 * i + 1]
        inside[i] = (square > 0.0) & (square < 1.0)
    kept = list_flagged(inside, trials, places)
    for i in range(kept):
        memcpy(out + 2 * i, v + 2 * places[i], 2 * sizeof(double))
    for i in range(kept):
        squares[i] = out[2 * i] * out[2 * i] + out[2 * i + 1] * out[2 * i + 1]
    if plan.whole[1]:
        for i in range(kept):
            logs[i] = logarithm(squares[i], True)
    else:
        for i in range(kept):
            logs[i] = vector_log(squares[i])
    for i in range(kept):
        factor = math.sqrt(-2.0 * logs[i] / squares[i])
        out[2 * i] *= factor
        out[2 * i + 1] *= factor
    return kept


cdef Py_ssize_t box_muller_pairs(stream_t* s, const plan_t* plan, double* out, Py_ssize_t trials) noexcept nogil:
    cdef double radius[PAIRS]
    cdef double angle
    cdef Py_ssize_t i
    take_open_uniforms(s, out, 2 * trials)
    for i in range(trials):
        radius[i] = math.sqrt(-2.0 * vector_log(out[2 * i]))
    for i in range(trials):
        angle = 2.0 * math.M_PI * out[2 * i + 1]
        out[2 * i], out[2 * i + 1] = radius[i] * math.cos(angle), radius[i] * math.sin(angle)
    return trials


cdef void fill_by_pairs(pairs_t pairs, stream_t* s, const plan_t* plan, double* out, Py_ssize_t n) noexcept nogil:
    cdef spare_t* spare = <spare_t*>plan.table[0]
    cdef double last[2]
    cdef Py_ssize_t made
    if n > 0 and spare.present:
        out[0], spare[0] = spare.value, spare_t(0.0, 0.0)
        out += 1
        n -= 1
    while n > 1:
        made = 2 * pairs(s, plan, out, min(n // 2, PAIRS))
        out += made
        n -= made
    if n == 1:
        while not pairs(s, plan, last, 1):
            pass
        out[0], spare[0] = last[0], spare_t(1.0, last[1])


cdef void polar_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    fill_by_pairs(polar_pairs, s, plan, <double*>out, n)


cdef void box_muller_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    fill_by_pairs(box_muller_pairs, s, plan, <double*>out, n)


cdef void cauchy_rejection_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    # With the best bound, sqrt(2 pi / e), the test U * bound * g(y) <= f(y) becomes U <= (1 + y^2) e^((1 - y^2)/2) / 2.
    cdef double* out = <double*>output
    cdef double y
    cdef Py_ssize_t i = 0
    while i < n:
        s.ahead = 2 * (n - i) - 1
        y = math.tan(math.M_PI * (take_open_uniform(s) - 0.5))
        s.ahead -= 1
        out[i] = y
        i += take_open_uniform(s) <= 0.5 * (1.0 + y * y) * vector_exp(0.5 * (1.0 - y * y))


cdef void clt_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    cdef int64_t terms = plan.whole[0], j
    cdef double spread = math.sqrt(terms / 12.0), total
    cdef Py_ssize_t i
    for i in range(n):
        total = 0.0
        for j in range(terms):
            s.ahead = (n - i) * terms - j - 1
            total += take_uniform(s)
        (<double*>out)[i] = (total - 0.5 * terms) / spread


add_kernel("polar", polar_kernel, DOUBLES)
add_kernel("box_muller", box_muller_kernel, DOUBLES)
add_kernel("cauchy_rejection", cauchy_rejection_kernel, DOUBLES)
add_kernel("clt", clt_kernel, DOUBLES)

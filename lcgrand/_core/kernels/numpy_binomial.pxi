# NumPy's binomial. whole[0] is n, real[0] is the smaller of p and 1 - p, and whole[1] is the edition: NumPy has
# changed its arithmetic twice, and the first-use check finds which one is installed.

cdef enum:
    EDITION_LOG1P = 1     # from 2.4: P(0) is computed with log1p
    EDITION_STIRLING = 2  # from 2.5: BTPE's Stirling terms are corrected


cdef inline double chance_of_none(int64_t n, double p, int edition) noexcept nogil:
    return math.exp(n * (math.log1p(-p) if edition >= EDITION_LOG1P else math.log(1.0 - p)))


cdef inline int64_t inversion_bound(int64_t n, double p) noexcept nogil:
    return <int64_t>min(<double>n, n * p + 10.0 * math.sqrt(n * p * (1.0 - p) + 1.0))


cdef void numpy_binomial_inversion_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    cdef int64_t* out = <int64_t*>output
    cdef int64_t trials = plan.whole[0], bound = inversion_bound(trials, plan.real[0])
    cdef double none = chance_of_none(trials, plan.real[0], plan.whole[1])
    cdef Py_ssize_t i = 0
    while i < n:
        s.ahead = n - i - 1
        out[i] = binomial_search(take_uniform(s), trials, plan.real[0], none, bound)
        i += out[i] <= bound


cdef double largest_before(double result, double subtracted) noexcept nogil:
    # The largest double u for which u - subtracted rounds to `result` or less.
    cdef uint64_t bits = as_bits(result + subtracted)
    while as_double(bits) - subtracted <= result:
        bits += 1
    while as_double(bits) - subtracted > result:
        bits -= 1
    return as_double(bits)


def numpy_binomial_cdf(int64_t n, double p, int edition):
    """The exact uniforms at which NumPy's inversion moves to the next outcome. The last outcome means "draw again".

    Its search subtracts one mass after another from u. Rounding keeps that monotone in u, so each step can be undone.
    """
    cdef int64_t bound = inversion_bound(n, p), k, j
    masses, table = np.empty(bound + 1), np.empty(bound + 2)
    cdef double* mass = <double*>cnp.PyArray_DATA(<cnp.ndarray>masses)
    cdef double* cdf = <double*>cnp.PyArray_DATA(<cnp.ndarray>table)
    cdef double u
    for k in range(bound + 1):
        u = mass[k] = next_mass(mass[k - 1], k, n, p) if k else chance_of_none(n, p, edition)
        for j in range(k - 1, -1, -1):
            u = largest_before(u, mass[j])
        cdf[k] = as_double(as_bits(u) + 1)
    cdf[bound + 1] = math.INFINITY
    return table


# V. Kachitvichyanukul and B. W. Schmeiser, "Binomial random variate generation", CACM 31 (1988): algorithm BTPE,
# with the paper's names.
ctypedef struct btpe_t:
    int64_t n, m
    int edition
    double r, q, nrq, xm, xl, xr, c, laml, lamr, p1, p2, p3, p4
    double ratios[41]  # f(y) / f(m) within 20 of the mode, filled in as they are met


cdef void prepare_btpe(btpe_t* b, int64_t n, double r, int edition) noexcept nogil:
    cdef double fm = n * r + r, slope
    b.n, b.m, b.edition, b.r, b.q = n, <int64_t>fm, edition, r, 1.0 - r
    b.nrq = n * r * b.q
    b.p1 = math.floor(2.195 * math.sqrt(b.nrq) - 4.6 * b.q) + 0.5
    b.xm = b.m + 0.5
    b.xl, b.xr, b.c = b.xm - b.p1, b.xm + b.p1, 0.134 + 20.5 / (15.3 + b.m)
    slope = (fm - b.xl) / (fm - b.xl * r)
    b.laml = slope * (1.0 + slope / 2.0)
    slope = (b.xr - fm) / (b.xr * b.q)
    b.lamr = slope * (1.0 + slope / 2.0)
    b.p2 = b.p1 * (1.0 + 2.0 * b.c)
    b.p3 = b.p2 + b.c / b.laml
    b.p4 = b.p3 + b.c / b.lamr
    memset(b.ratios, 0, sizeof(b.ratios))


cdef double btpe_ratio(const btpe_t* b, int64_t y) noexcept nogil:
    cdef double odds = b.r / b.q, scaled_odds = odds * (b.n + 1), ratio = 1.0
    cdef int64_t i
    for i in range(b.m + 1, y + 1):
        ratio *= scaled_odds / i - odds
    for i in range(y + 1, b.m + 1):
        ratio /= scaled_odds / i - odds
    return ratio


cdef inline double btpe_stirling(double x, double lead) noexcept nogil:
    cdef double x2 = x * x
    return (lead - (462.0 - (132.0 - (99.0 - 140.0 / x2) / x2) / x2) / x2) / x / 166320.0


cdef bint btpe_accepts(btpe_t* b, int64_t y, double v) noexcept nogil:
    cdef int64_t k = y - b.m if y > b.m else b.m - y
    if k <= 20:
        if b.ratios[y - b.m + 20] == 0.0:
            b.ratios[y - b.m + 20] = btpe_ratio(b, y)
        return v <= b.ratios[y - b.m + 20]
    if k >= b.nrq / 2.0 - 1.0:
        return v <= btpe_ratio(b, y)
    cdef double rho = k / b.nrq * ((k * (k / 3.0 + 0.625) + 1.0 / 6.0) / b.nrq + 0.5)
    cdef double t = -k * k / (2.0 * b.nrq), log_v = math.log(v)
    if log_v < t - rho or log_v > t + rho:
        return log_v < t - rho
    cdef double x1 = y + 1, f1 = b.m + 1, z = b.n + 1 - b.m, w = b.n - y + 1
    cdef double lead = 13860.0 if b.edition >= EDITION_STIRLING else 13680.0
    cdef double sign = -1.0 if b.edition >= EDITION_STIRLING else 1.0
    return not log_v > (
        b.xm * math.log(f1 / x1) + (b.n - b.m + 0.5) * math.log(z / w) + (y - b.m) * math.log(w * b.r / (x1 * b.q))
        + btpe_stirling(f1, lead) + btpe_stirling(z, lead) + sign * btpe_stirling(x1, lead)
        + sign * btpe_stirling(w, lead))


cdef inline int64_t btpe_trial(btpe_t* b, double u, double v) noexcept nogil:
    # The outcome, or -1 for a rejection.
    cdef double x
    u *= b.p4
    if u <= b.p1:  # the triangle
        return <int64_t>(b.xm - b.p1 * v + u)
    if u <= b.p2:  # the parallelograms
        x = b.xl + (u - b.p1) / b.c
        v = v * b.c + 1.0 - math.fabs(b.m - x + 0.5) / b.p1
    elif u <= b.p3:  # the tails
        x = b.xl + math.log(v) / b.laml
        v = v * (u - b.p2) * b.laml
    else:
        x = b.xr - math.log(v) / b.lamr
        v = v * (u - b.p3) * b.lamr
    if (u <= b.p2 and v > 1.0) or not 0.0 <= x < b.n + 1.0:
        return -1
    return <int64_t>x if btpe_accepts(b, <int64_t>x, v) else -1


cdef void numpy_btpe_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    cdef int64_t* out = <int64_t*>output
    cdef btpe_t b
    cdef double u
    cdef Py_ssize_t i = 0
    prepare_btpe(&b, plan.whole[0], plan.real[0], plan.whole[1])
    while i < n:
        s.ahead = 2 * (n - i) - 1
        u = take_uniform(s)
        s.ahead -= 1
        out[i] = btpe_trial(&b, u, take_uniform(s))
        i += out[i] >= 0


cdef void failures_map(const double* arg, double* x, Py_ssize_t n) noexcept nogil:
    # For p above 1/2: int64 counts, taken from arg[0].
    cdef int64_t trials = <int64_t>arg[0]
    cdef Py_ssize_t i
    for i in range(n):
        (<int64_t*>x)[i] = trials - (<int64_t*>x)[i]


add_kernel("numpy_binomial_inversion", numpy_binomial_inversion_kernel, DOUBLES)
add_kernel("numpy_btpe", numpy_btpe_kernel, DOUBLES)
add_map("failures", failures_map)

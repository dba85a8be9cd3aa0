# Gamma draws and the laws made from them.
#
# G. Marsaglia and W. W. Tsang, "A simple method for generating gamma variables", ACM TOMS 26 (2000). With NumPy's
# normal table this is NumPy's gamma for a shape above 1.

ctypedef struct gamma_t:
    double d, c
    double quartic, ceiling  # of the squeeze
    double boost             # the shape if it is below 1, when d and c are for shape + 1; else 0


cdef inline gamma_t prepare_gamma(ziggurat_kind kind, double shape) noexcept nogil:
    cdef gamma_t g
    g.boost = shape if shape < 1.0 else 0.0
    g.d = (shape + 1.0 if shape < 1.0 else shape) - 1.0 / 3.0
    g.c = 1.0 / math.sqrt(9.0 * g.d)
    g.quartic = 0.75 * g.d
    # NumPy's own test is rounded. Keeping clear of that error leaves every close call to the same arithmetic.
    g.ceiling = 1.0 - 1e-13 * (g.d + 100.0) if kind == NUMPY_NORMAL else 1.0
    return g


cdef bint gamma_accepts(const gamma_t* g, double x, double cube, double u) noexcept nogil:
    return (u < 1.0 - 0.0331 * (x * x) * (x * x)
            or math.log(u) < 0.5 * x * x + g.d * (1.0 - cube + math.log(cube)))


cdef inline bint gamma_squeeze(const gamma_t* g, double t, double u) noexcept nogil:
    # With t = c*x, the log of the chance to accept is 3d (ln(1+t) - t + t^2/2 - t^3/3) >= -3d t^4 / (4 min(1, 1+t)).
    # That squeeze leaves little but the true rejections to the logarithms; the paper's leaves 8% at every shape.
    # The minimum is two tests that nearly always pass; a branch on the sign of t would be a coin toss.
    cdef double room = g.ceiling - u, needed = g.quartic * ((t * t) * (t * t))
    return likely(room > needed) and likely(room * (1.0 + t) > needed)


cdef inline double gamma_value(const gamma_t* g, double t) noexcept nogil:
    return g.d * ((1.0 + t) * (1.0 + t) * (1.0 + t))


cdef inline double marsaglia_tsang(ziggurat_kind kind, stream_t* s, const gamma_t* g) noexcept nogil:
    cdef double x, t, u
    while True:
        x = ziggurat_draw(kind, s)
        t = g.c * x
        if likely(1.0 + t > 0.0):
            u = cut_uniform(s, take_word(s))
            if likely(gamma_squeeze(g, t, u)) or gamma_accepts(g, x, (1.0 + t) * (1.0 + t) * (1.0 + t), u):
                return gamma_value(g, t)


cdef inline void fill_gammas(ziggurat_kind kind, stream_t* s, const gamma_t* even, const gamma_t* odd, double* out,
                             Py_ssize_t n, Py_ssize_t beyond) noexcept nogil:
    # n gammas whose shapes alternate, with `beyond` more to come. Nearly every draw is two words that pass the table
    # test and the squeeze, so those have a loop that keeps no books, and any other is drawn again in full.
    cdef const uint64_t* words
    cdef const gamma_t* g
    cdef Py_ssize_t i = 0, j, ready
    cdef double t
    while i < n:
        words = s.block.words + s.pos
        ready = 0 if s.feed.cut == CUT_TWISTER else min((s.end - s.pos) >> 1, n - i)
        j = 0
        while j < ready and likely(table_test(kind, words[2 * j], &t)):
            g = odd if (i + j) & 1 else even
            t *= g.c
            if unlikely(not gamma_squeeze(g, t, scalar_unit_53(words[2 * j + 1]))):
                break
            out[i + j] = gamma_value(g, t)
            j += 1
        s.pos += 2 * j
        i += j
        if i < n:
            s.ahead = 2 * (n + beyond - i - 1)
            out[i] = marsaglia_tsang(kind, s, odd if i & 1 else even)
            i += 1


cdef inline double gamma_draw(stream_t* s, const gamma_t* g) noexcept nogil:
    cdef double x = marsaglia_tsang(OWN_NORMAL, s, g)
    return x * vector_exp(-ziggurat_draw(OWN_EXPONENTIAL, s) / g.boost) if g.boost else x


cdef double gamma_once(stream_t* s, double shape) noexcept nogil:
    cdef gamma_t g = prepare_gamma(OWN_NORMAL, shape)
    return gamma_draw(s, &g)


cdef void gamma_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    cdef gamma_t g = prepare_gamma(OWN_NORMAL, plan.real[0])
    cdef Py_ssize_t i
    if not g.boost:
        fill_gammas(OWN_NORMAL, s, &g, &g, <double*>out, n, 0)
        return
    for i in range(n):
        s.ahead = 3 * (n - i - 1)
        (<double*>out)[i] = gamma_draw(s, &g)


cdef void numpy_gamma_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    cdef gamma_t g = prepare_gamma(NUMPY_NORMAL, plan.real[0])
    fill_gammas(NUMPY_NORMAL, s, &g, &g, <double*>out, n, 0)


cdef inline void beta_fill(ziggurat_kind kind, bint folded, stream_t* s, const double* shapes, double* out,
                           Py_ssize_t n) noexcept nogil:
    # Both shapes are 1 or more. For `folded`, see quantiles.pxi.
    cdef gamma_t first = prepare_gamma(kind, shapes[0]), second = prepare_gamma(kind, shapes[1])
    cdef double gammas[BLOCK]
    cdef double x, y
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, PAIRS)
        n -= count
        fill_gammas(kind, s, &first, &second, gammas, 2 * count, 2 * n)
        for i in range(count):
            x, y = gammas[2 * i], gammas[2 * i + 1]
            out[i] = choose(folded & (y < x), -y, x) / (x + y)
        out += count


cdef void beta_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    beta_fill(OWN_NORMAL, False, s, plan.real, <double*>out, n)


cdef void numpy_beta_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    beta_fill(NUMPY_NORMAL, False, s, plan.real, <double*>out, n)


cdef void log_gamma_ratio_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # ln(G1 / G2). For tiny shapes both gammas underflow, but their logarithms, in units of 1/least, do not.
    cdef gamma_t first = prepare_gamma(OWN_NORMAL, plan.real[0]), second = prepare_gamma(OWN_NORMAL, plan.real[1])
    cdef double least = min(plan.real[0], plan.real[1]), ratio, boosts
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = 4 * (n - i - 1)
        ratio = marsaglia_tsang(OWN_NORMAL, s, &first)
        ratio /= marsaglia_tsang(OWN_NORMAL, s, &second)
        boosts = 0.0
        if first.boost:
            boosts -= ziggurat_draw(OWN_EXPONENTIAL, s) * (least / first.boost)
        if second.boost:
            boosts += ziggurat_draw(OWN_EXPONENTIAL, s) * (least / second.boost)
        (<double*>out)[i] = math.log(ratio) + boosts / least


cdef inline void student_t_fill(ziggurat_kind kind, stream_t* s, double df, double* out, Py_ssize_t n) noexcept nogil:
    cdef gamma_t g = prepare_gamma(kind, df / 2.0)
    cdef double root = math.sqrt(df / 2.0), t
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = 3 * (n - i - 1)
        t = root * ziggurat_draw(kind, s)
        t /= math.sqrt(marsaglia_tsang(kind, s, &g))
        if g.boost and t != 0.0:  # the boost is applied under the root, where the gamma itself would underflow
            t *= vector_exp(ziggurat_draw(OWN_EXPONENTIAL, s) / df)
        out[i] = t


cdef void student_t_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    student_t_fill(OWN_NORMAL, s, plan.real[0], <double*>out, n)


cdef void numpy_student_t_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    student_t_fill(NUMPY_NORMAL, s, plan.real[0], <double*>out, n)


cdef void erlang_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # The sum of -ln U over whole[0] uniforms, with one logarithm for as long as their product stays in range.
    cdef int64_t terms = plan.whole[0], j
    cdef double total, product
    cdef Py_ssize_t i
    for i in range(n):
        total, product = 0.0, 1.0
        for j in range(terms):
            s.ahead = (n - i) * terms - j - 1
            product *= take_open_uniform(s)
            if unlikely(product < 1e-250):
                total, product = total - vector_log(product), 1.0
        (<double*>out)[i] = total - vector_log(product)


add_kernel("gamma", gamma_kernel, WORDS)
add_kernel("beta", beta_kernel, WORDS)
add_kernel("log_gamma_ratio", log_gamma_ratio_kernel, WORDS)
add_kernel("student_t", student_t_kernel, WORDS)
add_kernel("erlang", erlang_kernel, DOUBLES)
add_kernel("numpy_gamma", numpy_gamma_kernel, WORDS)
add_kernel("numpy_beta", numpy_beta_kernel, WORDS)
add_kernel("numpy_student_t", numpy_student_t_kernel, WORDS)

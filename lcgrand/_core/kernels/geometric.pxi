# Geometric draws, on 1, 2, ...


cdef void geometric_map(const double* arg, double* x, Py_ssize_t n) noexcept nogil:
    # Inversion of uniforms. arg[0] is -ln(1 - p), large enough for the result to fit an int64.
    cdef double rate = arg[0]
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = exponential_quantile(x[i]) / rate
    for i in range(n):
        (<int64_t*>x)[i] = 1 + <int64_t>x[i]


cdef void long_geometric_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # For a tiny p, one uniform has too few bits. A geometric's quotient and remainder by 2^26 are independent, so each
    # is inverted from its own.
    cdef double rate = plan.arg[0], block = 1 << 26, within = -math.expm1(-rate * block)
    cdef int64_t quotient
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = 2 * (n - i - 1)
        quotient = <int64_t>(exponential_quantile(take_uniform(s)) / (rate * block))
        (<int64_t*>out)[i] = 1 + (quotient << 26) + <int64_t>min(exponential_quantile(within * take_uniform(s)) / rate,
                                                                 block - 1.0)


cdef void numpy_geometric_map(const double* arg, double* x, Py_ssize_t n) noexcept nogil:
    # NumPy's, for p < 1/3: the ceiling of an exponential over arg[0].
    cdef double rate = arg[0]
    cdef int64_t whole
    cdef Py_ssize_t i
    for i in range(n):
        x[i] /= rate
    for i in range(n):
        if unlikely(x[i] >= 9223372036854775808.0):
            (<int64_t*>x)[i] = 0x7fffffffffffffffLL
        else:
            whole = <int64_t>x[i]
            (<int64_t*>x)[i] = whole + (whole < x[i])


cdef enum:
    GEOMETRIC_TERMS = 100  # (2/3)^100 is far below the last bit of the sum


cdef void numpy_geometric_search_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # NumPy's, for p >= 1/3.
    cdef double p = plan.real[0], u, mass, total
    cdef int64_t k
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = n - i - 1
        u, k, mass, total = take_uniform(s), 1, p, p
        while u > total and k < GEOMETRIC_TERMS:
            k, mass = k + 1, mass * (1.0 - p)
            total += mass
        (<int64_t*>out)[i] = k


def numpy_geometric_cdf(double p):
    """The uniforms at which that search moves to the next outcome."""
    table = np.empty(GEOMETRIC_TERMS)
    cdef double* cdf = <double*>cnp.PyArray_DATA(<cnp.ndarray>table)
    cdef double mass = p, total = p
    cdef int k
    for k in range(GEOMETRIC_TERMS):
        cdf[k] = as_double(as_bits(total) + 1)
        mass *= 1.0 - p
        total += mass
    cdf[GEOMETRIC_TERMS - 1] = math.INFINITY
    return table


add_kernel("long_geometric", long_geometric_kernel, DOUBLES)
add_kernel("numpy_geometric_search", numpy_geometric_search_kernel, DOUBLES)
add_map("geometric", geometric_map)
add_map("numpy_geometric", numpy_geometric_map)

# NumPy's Poisson for a mean, real[0], of 10 or more: PTRS (see transformed.pxi) with NumPy's rounding.
#
# A long call tabulates 1 / P(k) in table[0], for whole[1] values from k = whole[0]. The two ends hold NaN, and stand
# for everything beyond them.


cdef inline double numpy_log_poisson(double k, double lam, double log_lam) noexcept nogil:
    return -lam + k * log_lam - random_loggam(k + 1.0)


cdef inline int64_t numpy_poisson_trial(const hat_t* hat, double lam, double u, double v) noexcept nogil:
    # The outcome, or -1 for a rejection.
    cdef double us = 0.5 - math.fabs(u - 0.5)
    cdef double k = hat_offset(hat, u - 0.5, us) + lam + 0.43
    if us >= 0.07 and v <= hat.vr:
        return <int64_t>k
    if not 0.0 <= k < 9223372036854775808.0 or (us < 0.013 and v > us):
        return -1
    if (math.log(v) + math.log(hat.alpha) - math.log(hat.a / (us * us) + hat.b)
            <= numpy_log_poisson(<int64_t>k, lam, math.log(lam))):
        return <int64_t>k
    return -1


def numpy_poisson_table(double lam, Py_ssize_t draws):
    """Returns (table, its first k), or None if so few draws would not pay it back."""
    cdef double reach = 7.0 * math.sqrt(lam) + 10.0, log_lam = math.log(lam)
    if lam > 1e7 or 12.0 * reach > draws:
        return None
    cdef Py_ssize_t first = <Py_ssize_t>max(lam - reach, 0.0), count = <Py_ssize_t>(lam + reach) - first, i
    table = np.empty(count)
    cdef double* inverse = <double*>cnp.PyArray_DATA(<cnp.ndarray>table)
    for i in range(count):
        inverse[i] = math.exp(-numpy_log_poisson(first + i, lam, log_lam))
    inverse[0] = inverse[count - 1] = math.NAN
    return table, first


cdef void numpy_poisson_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    cdef double lam = plan.real[0]
    cdef hat_t hat = poisson_hat(lam)
    cdef int64_t* out = <int64_t*>output
    cdef double u[BLOCK]
    cdef Py_ssize_t i, trials, kept
    while n > 0:
        trials, kept = min(n, PAIRS), 0
        take_uniforms(s, u, 2 * trials)
        if plan.table[0] != NULL:
            kept = tabulated_poisson_trials(hat, plan, u, trials, out)
        else:
            for i in range(trials):
                out[kept] = numpy_poisson_trial(&hat, lam, u[2 * i], u[2 * i + 1])
                kept += out[kept] >= 0
        out += kept
        n -= kept


cdef inline Py_ssize_t tabulated_poisson_trials(hat_t hat, const plan_t* plan, const double* u, Py_ssize_t trials,
                                                int64_t* out) noexcept nogil:
    # Every trial becomes one comparison, of a height with P(k), so there is no branch to miss. Only those too close
    # to call, or off the table, repeat NumPy's logarithms.
    cdef const double* inverse = <const double*>plan.table[0] - plan.whole[0]
    cdef double lam = plan.real[0], first = plan.whole[0], last = plan.whole[0] + plan.whole[1] - 1
    cdef double heights[PAIRS]
    cdef int32_t outcomes[PAIRS]
    cdef uint64_t accepted[PAIRS]
    cdef Py_ssize_t places[PAIRS]
    cdef double us, v, k, gap
    cdef Py_ssize_t i, kept
    for i in range(trials):
        us, v = 0.5 - math.fabs(u[2 * i] - 0.5), u[2 * i + 1]
        k = hat_offset(&hat, u[2 * i] - 0.5, us) + lam + 0.43
        outcomes[i] = <int32_t>choose(k < first, first, choose(k > last, last, k))
        heights[i] = choose((us >= 0.07) & (v <= hat.vr), 0.0, choose(
            (us < 0.013) & (v > us), 1e100, v * hat.alpha * (us * us) / (hat.a + hat.b * (us * us))))
    for i in range(trials):
        gap = heights[i] * inverse[outcomes[i]] - 1.0
        accepted[i] = as_bits(gap) >> 63
        if unlikely(not math.fabs(gap) > 1e-9):
            outcomes[i] = <int32_t>numpy_poisson_trial(&hat, lam, u[2 * i], u[2 * i + 1])
            accepted[i] = outcomes[i] >= 0
    kept = list_flagged(accepted, trials, places)
    for i in range(kept):
        out[i] = outcomes[places[i]]
    return kept


add_kernel("numpy_poisson", numpy_poisson_kernel, DOUBLES)

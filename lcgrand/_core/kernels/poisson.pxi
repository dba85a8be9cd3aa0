# Poisson draws, and the negative binomial. real[0] is the mean.

cdef extern from *:
    const double STAGE "500.0"


cdef inline int64_t count_arrivals(stream_t* s, double lam, double threshold) noexcept nogil:
    # Gaps are -ln U, so arrivals come before time lam while the product of the uniforms stays above e^-lam. That
    # underflows, so time passes in stages; `threshold` is e^-min(lam, STAGE).
    cdef double product = 1.0
    cdef int64_t count = 0
    while True:
        product *= take_uniform(s)
        while product <= threshold:
            if lam <= STAGE:
                return count
            lam -= STAGE
            product, threshold = product / threshold, math.exp(-min(lam, STAGE))
        count += 1


cdef int64_t poisson_draw(stream_t* s, double lam) noexcept nogil:
    cdef hat_t hat
    if lam < 10.0:
        return count_arrivals(s, lam, vector_exp(-lam))
    hat = poisson_hat(lam)
    return transformed_rejection(s, &hat, lam, -1, 0.0)


cdef void poisson_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = n - i - 1
        (<int64_t*>out)[i] = poisson_draw(s, plan.real[0])


cdef void arrivals_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    cdef double lam = plan.real[0], threshold = math.exp(-min(lam, STAGE))
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = n - i - 1
        (<int64_t*>out)[i] = count_arrivals(s, lam, threshold)


cdef void poisson_sequential_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    cdef double lam = plan.real[0], none = math.exp(-lam), u, mass, total
    cdef int64_t k
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = n - i - 1
        u, k, mass, total = take_uniform(s), 0, none, none
        while u >= total:
            k += 1
            mass *= lam / k
            if total + mass == total:  # rounding has left the sum short of u
                break
            total += mass
        (<int64_t*>out)[i] = k


cdef void poisson_mode_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # Inversion with the outcomes in the order mode, mode + 1, mode - 1, mode + 2, ...
    cdef double lam = plan.real[0], u, above, below
    cdef int64_t mode = <int64_t>lam, high, low, k
    cdef double peak = math.exp(log_poisson(mode, lam, mode - lam))
    cdef Py_ssize_t i = 0
    while i < n:
        s.ahead = n - i - 1
        u = take_uniform(s) - peak
        k = high = low = mode
        above = below = peak
        while u >= 0.0 and above > 1e-30:
            k = high = high + 1
            above *= lam / high
            u -= above
            if u >= 0.0 and low > 0:
                below *= low / lam
                k = low = low - 1
                u -= below
        (<int64_t*>out)[i] = k
        i += u < 0.0  # otherwise rounding left u beyond every outcome


cdef int64_t poisson_by_splitting(stream_t* s, double lam) noexcept nogil:
    # The m-th arrival comes at a gamma time. J. H. Ahrens and U. Dieter, Computing 12 (1974).
    cdef int64_t count = 0, m
    cdef double time
    while lam > 4.0:
        m = <int64_t>(0.875 * lam)
        time = gamma_once(s, m)
        if time >= lam:
            return count + binomial_by_splitting(s, m - 1, lam / time)
        count, lam = count + m, lam - time
    return count + count_arrivals(s, lam, vector_exp(-lam))


cdef void poisson_splitting_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = n - i - 1
        (<int64_t*>out)[i] = poisson_by_splitting(s, plan.real[0])


cdef void negative_binomial_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # real[0] and real[1] are the shape and scale of the gamma mean.
    cdef gamma_t g = prepare_gamma(OWN_NORMAL, plan.real[0])
    cdef Py_ssize_t i
    for i in range(n):
        s.ahead = 3 * (n - i - 1)
        (<int64_t*>out)[i] = poisson_draw(s, min(plan.real[1] * gamma_draw(s, &g), 9e18))


add_kernel("poisson", poisson_kernel, DOUBLES)
add_kernel("arrivals", arrivals_kernel, DOUBLES)
add_kernel("poisson_sequential", poisson_sequential_kernel, DOUBLES)
add_kernel("poisson_mode", poisson_mode_kernel, DOUBLES)
add_kernel("poisson_splitting", poisson_splitting_kernel, WORDS)
add_kernel("negative_binomial", negative_binomial_kernel, WORDS)

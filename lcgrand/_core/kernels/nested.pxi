# Kernels that run other plans, whose addresses are in table[0], and the helpers of rejection sampling.


cdef void trials_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    # Pairs (Y, U): a proposal, then its uniform.
    cdef const plan_t* proposal = (<const plan_t**>plan.table[0])[0]
    cdef double* out = <double*>output
    cdef double y[BLOCK]
    cdef Py_ssize_t i, count
    if proposal.kernel != uniform_kernel and proposal.kernel != open_uniform_kernel:
        for i in range(n):
            s.later = n - i  # only the uniforms are certain: a proposal may use its spare
            execute(s, proposal, out + 2 * i, 1)
            s.ahead, s.later = 0, s.later - 1
            out[2 * i + 1] = take_uniform(s)
        return
    while n > 0:  # by inversion, a trial is two uniforms, and a block of them can be mapped at once
        count = min(n, BLOCK)
        proposal.kernel(s, proposal, out, 2 * count)
        for i in range(count):
            y[i] = out[2 * i]
        finish(proposal, y, count)
        for i in range(count):
            out[2 * i] = y[i]
        out += 2 * count
        n -= count


cdef void mixture_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    # The first plan picks a component from the rest. With whole[0] set, its number precedes each value, which
    # is whole[1] 8-byte items.
    cdef const plan_t** plans = <const plan_t**>plan.table[0]
    cdef int64_t* out = <int64_t*>output
    cdef Py_ssize_t i, later = s.later
    cdef int64_t chosen
    for i in range(n):
        s.later = later + n - i - 1
        execute(s, plans[0], &chosen, 1)
        out[0] = chosen
        out += plan.whole[0]
        execute(s, plans[1 + chosen], out, 1)
        out += plan.whole[1]
    s.later = later


def compact(cnp.ndarray values, cnp.ndarray keep):
    """Move the float64 values whose flag is set to the front, in order, and count them. Both are contiguous."""
    cdef double* x = <double*>cnp.PyArray_DATA(values)
    cdef const uint8_t* flags = <const uint8_t*>cnp.PyArray_DATA(keep)
    cdef Py_ssize_t i, kept = 0
    for i in range(cnp.PyArray_SIZE(keep)):
        x[kept] = x[i]
        kept += flags[i]
    return kept


def call_c_function(uintptr_t address, uintptr_t user_data, str signature, cnp.ndarray points):
    """A compiled density's values at contiguous float64 points. See samplers/_callables.py for the signatures."""
    values = np.empty_like(points)
    cdef double* x = <double*>cnp.PyArray_DATA(points)
    cdef double* f = <double*>cnp.PyArray_DATA(<cnp.ndarray>values)
    cdef Py_ssize_t i, n = cnp.PyArray_SIZE(points)
    cdef bint by_pointer = "int" in signature, with_data = "void" in signature
    cdef double point
    with nogil:
        for i in range(n):
            point = x[i]
            if by_pointer and with_data:
                f[i] = (<double (*)(int, double*, void*) noexcept nogil>address)(1, &point, <void*>user_data)
            elif by_pointer:
                f[i] = (<double (*)(int, double*) noexcept nogil>address)(1, &point)
            elif with_data:
                f[i] = (<double (*)(double, void*) noexcept nogil>address)(point, <void*>user_data)
            else:
                f[i] = (<double (*)(double) noexcept nogil>address)(point)
    return values


add_kernel("trials", trials_kernel, DOUBLES)
add_kernel("mixture", mixture_kernel, DOUBLES)

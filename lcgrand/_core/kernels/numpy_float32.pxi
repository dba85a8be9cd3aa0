# NumPy's single-precision draws, from half words. The common case is done here, and a draw that leaves it is handed
# whole to NumPy's function, which reads on from the block.


cdef inline bint float_table_test(bint normal, uint32_t half, float* x) noexcept nogil:
    cdef const float_layer_t* layer = &FLOAT_NORMAL[half & 511] if normal else &FLOAT_EXPONENTIAL[half >> 1 & 255]
    x[0] = <int32_t>(half >> 9) * layer.width
    return half >> 9 < layer.limit


cdef inline void float_ziggurat_fill(bint normal, stream_t* s, float* out, Py_ssize_t n) noexcept nogil:
    cdef const uint32_t* halves
    cdef Py_ssize_t ready, i
    while n > 0:
        ready, i = available(s, n), 0
        halves = s.block.halves + s.pos
        while i < ready and likely(float_table_test(normal, halves[i], out + i)):
            i += 1
        s.pos += i
        if i < ready:
            s.ahead = n - i - 1
            out[i] = random_standard_normal_f(&s.reader) if normal else random_standard_exponential_f(&s.reader)
            i += 1
        out += i
        n -= i


cdef void normal_float32_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    float_ziggurat_fill(True, s, <float*>out, n)


cdef void exponential_float32_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    float_ziggurat_fill(False, s, <float*>out, n)


cdef void gamma_float32_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    # For a shape above 1. The common case is Marsaglia and Tsang's squeeze, in NumPy's order of operations.
    cdef float shape = plan.real[0], one = 1.0, x, v
    cdef float d = shape - one / <float>3.0
    cdef float c = one / math.sqrtf(<float>9.0 * d)
    cdef const uint32_t* halves
    cdef Py_ssize_t i
    for i in range(n):
        halves = s.block.halves + s.pos
        if s.pos + 2 <= s.end and float_table_test(True, halves[0], &x):
            v = one + c * x
            if v > 0 and unit_24(halves[1]) < one - <float>0.0331 * (x * x) * (x * x):
                (<float*>out)[i] = d * (v * v * v)
                s.pos += 2
                continue
        s.ahead = 2 * (n - i - 1)
        (<float*>out)[i] = random_standard_gamma_f(&s.reader, shape)


add_kernel("numpy_normal_float32", normal_float32_kernel, HALVES)
add_kernel("numpy_exponential_float32", exponential_float32_kernel, HALVES)
add_kernel("numpy_gamma_float32", gamma_float32_kernel, HALVES)

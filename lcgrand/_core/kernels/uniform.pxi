# The engine's own outputs.


cdef void uniform_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    take_uniforms(s, <double*>out, n)


cdef void take_open_uniforms(stream_t* s, double* out, Py_ssize_t n) noexcept nogil:
    # Skips zeros. They are rare, so each block is first searched for one by a loop that vectorises.
    cdef Py_ssize_t i, count, kept
    cdef uint64_t lowered
    while n > 0:
        kept = count = min(n, BLOCK)
        take_uniforms(s, out, count)
        lowered = 0
        for i in range(count):
            lowered |= as_bits(out[i]) - 1
        if unlikely(lowered >> 63):
            kept = 0
            for i in range(count):
                out[kept] = out[i]
                kept += out[i] != 0.0
        out += kept
        n -= kept


cdef void open_uniform_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    take_open_uniforms(s, <double*>out, n)


cdef void uniform_float32_kernel(stream_t* s, const plan_t* plan, void* output, Py_ssize_t n) noexcept nogil:
    cdef float* out = <float*>output
    cdef uint32_t halves[2 * BLOCK]
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, 2 * BLOCK)
        take_halves(s, halves, count)
        for i in range(count):
            out[i] = unit_24(halves[i])
        out += count
        n -= count


cdef void own_items_kernel(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    draw(s, s.kind, out, n)


add_kernel("uniform", uniform_kernel, DOUBLES)
add_kernel("open_uniform", open_uniform_kernel, DOUBLES)
add_kernel("uniform_float32", uniform_float32_kernel, HALVES)
add_kernel("raw", own_items_kernel, RAWS)
add_kernel("words", own_items_kernel, WORDS)

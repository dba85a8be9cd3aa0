# Runs plans, and keeps the catalogue from which other modules pick kernels and maps by name.

KERNELS = {}
MAPS = {}

cdef enum:
    PASS = 2048  # outputs that a map or a change of scale reworks while they are still in the L1 cache


cdef int add_kernel(str name, kernel_t kernel, feed_kind kind) except -1:
    KERNELS[name] = (<uintptr_t>kernel, kind)
    return 0


cdef int add_map(str name, map_t function) except -1:
    MAPS[name] = <uintptr_t>function
    return 0


cdef void finish(const plan_t* plan, double* x, Py_ssize_t n) noexcept nogil:
    cdef double shift = plan.shift, scale = plan.scale
    cdef Py_ssize_t i
    if plan.map != NULL:
        plan.map(plan.arg, x, n)
    if plan.affine:
        for i in range(n):
            x[i] = shift + scale * x[i]


cdef void execute(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    cdef double* x = <double*>out
    cdef Py_ssize_t count
    if plan.map == NULL and not plan.affine:
        plan.kernel(s, plan, out, n)
        return
    while n > 0:
        count = min(n, PASS)
        plan.kernel(s, plan, x, count)
        finish(plan, x, count)
        x += count
        n -= count


cdef int64_t run(const ports_t* ports, bint trusted, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil:
    cdef stream_t s
    s.pos = s.end = s.ahead = s.later = s.drawn = s.rescue = s.stuck = 0
    s.kind, s.feed = plan.kind, ports.feed
    s.budget = 65536 + <int64_t>min(16.0 * plan.cost * n, 1e18)
    s.reader = bitgen_t(&s, reader_word, reader_half, reader_double, reader_word)
    s.unbuffered = <bitgen_t*>&ports.bitgen if trusted else &s.reader
    execute(&s, plan, out, n)
    return -1 if s.stuck else s.drawn


RUNNER = <uintptr_t>run
FINISHER = <uintptr_t>finish

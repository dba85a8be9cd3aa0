# The distributions of libstdc++, GCC's C++ library, for an engine whose outputs run from `least` to least + span.
from libc cimport math
from libc.stdint cimport UINT32_MAX, UINT64_MAX, int64_t, uint64_t

from lcgrand._core.arrays cimport doubles_of
from lcgrand._core.plan cimport CachedNormal, new_plan
from lcgrand._core.primitives.elementary cimport ULP_53
from lcgrand._core.primitives.intrinsics cimport mul_add_64, wide_t
from lcgrand._core.primitives.pairs cimport LEGACY_POLAR, fill_by_pairs, polar_pair
from lcgrand._core.stream cimport take_word
from lcgrand._core.types cimport RAWS, cached_t, stream_t

import numpy as np

ctypedef struct cxx_engine_t:
    uint64_t least, span


cdef inline uint64_t cxx_digit(stream_t* s, cxx_engine_t g) noexcept nogil:
    # Returns the next output minus `least`, in [0, span]. A larger value comes only from a stream that has been marked
    # as stuck. It is reduced into the range, so that the rejection loops still end.
    cdef uint64_t x = take_word(s) - g.least
    return x if x <= g.span else x % (g.span + 1)


ctypedef struct cxx_real_t:
    cxx_engine_t engine
    Py_ssize_t steps       # engine steps for each uniform
    const double* powers   # (span + 1)^k for k from 0 to `steps`
    cached_t* cached


cdef inline double cxx_canonical(stream_t* s, const cxx_real_t* p, Py_ssize_t more) noexcept nogil:
    # std::generate_canonical: a uniform in [0, 1) whose digits in base span + 1, least significant first, are the
    # engine's outputs. `more` is the number of further uniforms that the caller is sure to draw.
    cdef double total = 0.0
    cdef Py_ssize_t k
    for k in range(p.steps):
        s.needed = (more + 1) * p.steps - k - 1
        total += <double>cxx_digit(s, p.engine) * p.powers[k]
    return min(total / p.powers[p.steps], 1.0 - ULP_53)


cdef void cxx_uniform_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef cxx_real_t p = (<cxx_real_t*>params)[0]
    cdef Py_ssize_t i
    for i in range(n):
        (<double*>out)[i] = cxx_canonical(s, &p, n - i - 1)


cdef Py_ssize_t cxx_pairs(stream_t* s, const void* params, double* out, Py_ssize_t trials) noexcept nogil:
    # The polar method as in NumPy's RandomState, except that a point exactly on the unit circle is accepted.
    cdef cxx_real_t p = (<const cxx_real_t*>params)[0]
    cdef double square
    cdef double* pair = out
    cdef Py_ssize_t i
    for i in range(trials):
        pair[0] = 2.0 * cxx_canonical(s, &p, 2 * (trials - i) - 1) - 1.0
        pair[1] = 2.0 * cxx_canonical(s, &p, 2 * (trials - i) - 2) - 1.0
        square = pair[0] * pair[0] + pair[1] * pair[1]
        if 0.0 < square <= 1.0:
            polar_pair(LEGACY_POLAR, square, math.log(square), pair)
            pair += 2
    return (pair - out) // 2


cdef void cxx_normal_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    fill_by_pairs(cxx_pairs, s, params, (<cxx_real_t*>params).cached, <double*>out, n)


def cxx_uniform(uint64_t least, uint64_t span, powers):
    cdef cxx_real_t params = cxx_real_t(cxx_engine_t(least, span), len(powers) - 1, doubles_of(powers, 2, False), NULL)
    return new_plan(cxx_uniform_kernel, &params, sizeof(params), RAWS, np.float64, 2 * params.steps, 1, powers)


def cxx_normal(uint64_t least, uint64_t span, powers, CachedNormal cached not None):
    cdef cxx_real_t params = cxx_real_t(cxx_engine_t(least, span), len(powers) - 1, doubles_of(powers, 2, False),
                                        &cached.c)
    return new_plan(cxx_normal_kernel, &params, sizeof(params), RAWS, np.float64, 4 * params.steps, 1, (powers, cached))


cdef inline uint64_t cxx_narrowed(stream_t* s, cxx_engine_t g, uint64_t count) noexcept nogil:
    # Returns an integer in [0, count), for count <= span. An engine with full 32-bit or 64-bit outputs uses Lemire's
    # multiply-and-reject method. Any other divides its range into `count` equal buckets, and rejects the remainder.
    cdef uint64_t x, bucket
    cdef int spare_bits = 32 if g.span == UINT32_MAX else 0
    cdef wide_t product
    if g.span == UINT32_MAX or g.span == UINT64_MAX:
        while True:
            product = mul_add_64(cxx_digit(s, g) << spare_bits, count, 0)
            x = product.lo >> spare_bits
            if x >= count or x >= (g.span - count + 1) % count:
                return product.hi
    bucket = g.span // count
    while True:
        x = cxx_digit(s, g) // bucket
        if x < count:
            return x


cdef uint64_t cxx_up_to(stream_t* s, cxx_engine_t g, uint64_t most) noexcept nogil:
    # Returns an integer in [0, most]. If one step cannot cover that range, the higher digits in base span + 1 are drawn
    # recursively, one more step gives the lowest digit, and a total above `most` is rejected.
    cdef uint64_t upper, last
    if most < g.span:
        return cxx_narrowed(s, g, most + 1)
    if most == g.span:
        return cxx_digit(s, g)
    while True:
        upper = (g.span + 1) * cxx_up_to(s, g, most // (g.span + 1))
        last = cxx_digit(s, g)
        if last <= most - upper:
            return upper + last


ctypedef struct cxx_int_t:
    cxx_engine_t engine
    uint64_t first, most


cdef void cxx_int_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef cxx_int_t p = (<cxx_int_t*>params)[0]
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = n - i - 1
        (<uint64_t*>out)[i] = p.first + cxx_up_to(s, p.engine, p.most)


cdef double cxx_cost(span, most) except -1:
    # Estimates the steps that one integer in [0, most] takes, generously, for the plan's cost.
    if span < 1:
        raise ValueError("an engine must have two values or more")
    return 4 + 4 * (most.bit_length() // ((span + 1).bit_length() - 1))


def cxx_int(uint64_t least, uint64_t span, a, b):
    """Return a plan for integers in [a, b]. They are int64 if b fits in one, and otherwise uint64."""
    cdef cxx_int_t params = cxx_int_t(cxx_engine_t(least, span), a & UINT64_MAX, b - a)
    dtype = np.uint64 if b >> 63 > 0 else np.int64
    return new_plan(cxx_int_kernel, &params, sizeof(params), RAWS, dtype, cxx_cost(span, b - a))


cdef void cxx_order_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    # std::shuffle swaps each item in turn with a random one at or before it. If the engine's span is at least length^2,
    # one draw is split into the positions for two successive items.
    cdef cxx_int_t p = (<cxx_int_t*>params)[0]
    cdef uint64_t length = p.most + 1, i, j, both
    cdef bint by_twos = p.engine.span // length >= length
    cdef int64_t* row = <int64_t*>output
    for _ in range(n):
        for i in range(length):
            row[i] = i
        i = 1
        while i < length:
            s.needed = (length - i - 1) // 2
            if by_twos and i % 2 == length % 2:
                both = cxx_up_to(s, p.engine, (i + 1) * (i + 2) - 1)
                j = both // (i + 2)
                row[i], row[j] = row[j], row[i]
                i, j = i + 1, both % (i + 2)
            else:
                j = cxx_up_to(s, p.engine, i)
            row[i], row[j] = row[j], row[i]
            i += 1
        row += length


def cxx_order(uint64_t least, uint64_t span, Py_ssize_t length):
    """Return a plan whose every output is range(length), permuted as std::shuffle would permute it."""
    if length < 1:
        raise ValueError("length must be positive")
    cdef cxx_int_t params = cxx_int_t(cxx_engine_t(least, span), 0, length - 1)
    return new_plan(cxx_order_kernel, &params, sizeof(params), RAWS, np.int64, length * cxx_cost(span, length), length)

# java.util.Random's nextDouble, and those of its routines that use rejection.
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

from lcgrand._core.plan cimport CachedNormal, new_plan
from lcgrand._core.primitives.elementary cimport scalar_unit_53, unit_53
from lcgrand._core.primitives.modular cimport POWER_64
from lcgrand._core.primitives.pairs cimport JAVA_POLAR, fill_by_pairs, polar_pairs
from lcgrand._core.stepper cimport Stepper
from lcgrand.engines._steppers.lcg_jumps cimport narrow_run_step
from lcgrand._core.stream cimport take_word
from lcgrand._core.types cimport DOUBLES, RAWS, cached_t, stream_t
from lcgrand.classic._kernels.doubles cimport conversion_t, convert_doubles, converted, use_own_double

import numpy as np


cdef inline void java_doubles(const conversion_t* params, const uint64_t* x, double* out, Py_ssize_t n) noexcept nogil:
    # Joins the top 26 bits of one 48-bit state and the top 27 of the next, at the top of a 64-bit word.
    cdef uint64_t word
    cdef Py_ssize_t i
    for i in range(n):
        word = x[2 * i] >> 22 << 38 | x[2 * i + 1] >> 21 << 11
        out[i] = scalar_unit_53(word) if n == 1 else unit_53(word)


cdef double next_java_double(void* g) noexcept nogil:
    return converted(narrow_run_step, POWER_64, java_doubles, 2, g)


def use_java_doubles(Stepper stepper not None):
    cdef conversion_t params = conversion_t(java_doubles, 2)
    convert_doubles(stepper, &params, sizeof(params))
    use_own_double(stepper, next_java_double)


cdef inline uint64_t java_below(stream_t* s, uint64_t bound) noexcept nogil:
    # Random.nextInt(bound), from the top 31 bits of a step. It rejects r if r lies in the last, incomplete run of
    # `bound` values below 2^31. Java detects that by an int32 overflow, which the comparison here reproduces.
    cdef uint32_t r = take_word(s) >> 17 & 0x7fffffff
    if bound & (bound - 1) == 0:
        return bound * r >> 31
    while r - r % <uint32_t>bound + (bound - 1) > 0x7fffffff:
        r = take_word(s) >> 17 & 0x7fffffff
    return r % <uint32_t>bound


ctypedef struct java_bound_t:
    int32_t bound


cdef void java_int_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = n - i - 1
        (<int32_t*>out)[i] = java_below(s, (<java_bound_t*>params).bound)


def java_int(int32_t bound):
    cdef java_bound_t params = java_bound_t(bound)
    return new_plan(java_int_kernel, &params, sizeof(params), RAWS, np.int32, 4)


ctypedef struct java_range_t:
    int32_t origin
    uint32_t count


cdef inline uint32_t java_offset(stream_t* s, java_range_t p) noexcept nogil:
    # Returns nextInt(origin, bound) - origin. If the count is a power of two, Java takes the low bits of nextInt(),
    # whereas nextInt(bound) takes the high bits.
    cdef uint32_t offset
    if p.count & (p.count - 1) == 0:
        return take_word(s) >> 16 & (p.count - 1)
    if p.count <= 0x7fffffff:
        return java_below(s, p.count)
    while True:
        offset = <uint32_t>(take_word(s) >> 16) - <uint32_t>p.origin
        if offset < p.count:
            return offset


cdef void java_range_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef java_range_t p = (<java_range_t*>params)[0]
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = n - i - 1
        (<uint32_t*>out)[i] = <uint32_t>p.origin + java_offset(s, p)


def java_range(int32_t origin, int32_t bound):
    cdef java_range_t params = java_range_t(origin, <uint32_t>bound - <uint32_t>origin)
    return new_plan(java_range_kernel, &params, sizeof(params), RAWS, np.int32, 4)


cdef void java_order_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t length = (<java_bound_t*>params).bound, i, j
    cdef int64_t* row = <int64_t*>output
    for _ in range(n):
        for i in range(length):
            row[i] = i
        for i in range(length - 1, 0, -1):
            s.needed = i - 1
            j = java_below(s, i + 1)
            row[i], row[j] = row[j], row[i]
        row += length


def java_order(int32_t length):
    """Return a plan whose every output is range(length), permuted as Collections.shuffle would permute it."""
    cdef java_bound_t params = java_bound_t(length)
    return new_plan(java_order_kernel, &params, sizeof(params), RAWS, np.int64, 2.0 * length, length)


ctypedef struct gaussian_t:
    cached_t* cached


cdef Py_ssize_t java_pairs(stream_t* s, const void* params, double* out, Py_ssize_t trials) noexcept nogil:
    return polar_pairs(JAVA_POLAR, False, s, out, trials)


cdef void java_gaussian_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    fill_by_pairs(java_pairs, s, NULL, (<gaussian_t*>params).cached, <double*>out, n)


def java_gaussian(CachedNormal cached not None):
    cdef gaussian_t params = gaussian_t(&cached.c)
    return new_plan(java_gaussian_kernel, &params, sizeof(params), DOUBLES, np.float64, 4, 1, cached)

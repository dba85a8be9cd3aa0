# R's seeding, rnorm, rexp and sample.
cimport numpy as cnp
from libc cimport math
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

from lcgrand._core.arrays cimport doubles_of, int64s_of
from lcgrand._core.plan cimport new_map, new_plan
from lcgrand._core.primitives.quantile cimport normal_map
from lcgrand._core.stream cimport take_open_uniform, take_uniform
from lcgrand._core.types cimport DOUBLES, stream_t

import numpy as np


def r_scrambled(uint32_t seed, Py_ssize_t skip, cnp.npy_intp n):
    """Return n values of set.seed's LCG, x = 69069 x + 1 mod 2**32, after discarding the first `skip`."""
    cdef cnp.ndarray result = cnp.PyArray_EMPTY(1, &n, cnp.NPY_UINT32, 0)
    cdef uint32_t* words = <uint32_t*>cnp.PyArray_DATA(result)
    cdef Py_ssize_t i
    for i in range(-skip, n):
        seed = <uint32_t>69069 * seed + 1
        if i >= 0:
            words[i] = seed
    return result


cdef void r_inversion_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    # Draws the uniforms that rnorm inverts. One of R's uniforms is too coarse for the tails, so each is made from two:
    # the first gives the top 27 bits (134217728 is 2^27), and the second gives the rest.
    cdef double coarse
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = 2 * (n - i) - 1
        coarse = <int32_t>(134217728.0 * take_uniform(s))
        s.needed -= 1
        (<double*>out)[i] = (coarse + take_uniform(s)) / 134217728.0


R_NORMAL = new_plan(r_inversion_kernel, NULL, 0, DOUBLES, np.float64, 4).then(new_map(normal_map, NULL, 0))


ctypedef struct r_series_t:
    const double* sums  # partial sums of log(2)^k / k!, from k = 1; the last is exactly 1


cdef inline double r_exponential(stream_t* s, const double* sums) noexcept nogil:
    # Algorithm SA of J. H. Ahrens and U. Dieter (CACM 15, 1972). Each leading zero bit of a uniform adds log 2 to the
    # result. The bits after the first 1 form a new uniform u. If u <= log 2, it is the remainder of the result.
    # Otherwise u decides how many more uniforms to draw, and the remainder is log 2 times the smallest of them.
    cdef double u = 2.0 * take_open_uniform(s), whole = 0.0, least
    cdef int k = 0
    while u <= 1.0:
        u, whole = 2.0 * u, whole + sums[0]
    u -= 1.0
    if u <= sums[0]:
        return whole + u
    least = take_uniform(s)
    while u > sums[k]:
        least, k = min(least, take_uniform(s)), k + 1
    return whole + least * sums[0]


cdef void r_exponential_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = n - i - 1
        (<double*>out)[i] = r_exponential(s, (<r_series_t*>params).sums)


def r_exp(sums):
    cdef r_series_t params = r_series_t(doubles_of(sums, 1, False))
    if sums[len(sums) - 1] != 1.0:
        raise ValueError("the sums must end at 1")
    return new_plan(r_exponential_kernel, &params, sizeof(params), DOUBLES, np.float64, 4, 1, sums)


cdef inline int64_t r_rounded(stream_t* s, int64_t n) noexcept nogil:
    # Returns an index below n as R did before 3.6, by truncating n * u. For n above 2^31 - 1, u takes its top 25 bits
    # from one uniform (33554432 is 2^25) and the rest from a second.
    cdef double u = take_uniform(s)
    if n > 0x7fffffff:
        u = (math.floor(33554432.0 * u) + take_uniform(s)) / 33554432.0
    return min(<int64_t>(n * u), n - 1)


cdef inline int64_t r_below(stream_t* s, int64_t n) noexcept nogil:
    # Returns an index below n as R does from 3.6. It joins 16 bits from each of several uniforms, keeps the low
    # ceil(log2(n)) bits, and tries again if the result is n or more.
    cdef int bits = <int>math.ceil(math.log2(n)), _
    cdef uint64_t value
    while True:
        value = 0
        for _ in range(0, bits + 1, 16):
            value = value << 16 | <uint64_t>(take_uniform(s) * 65536.0)
        value &= (<uint64_t>1 << bits) - 1
        if value < <uint64_t>n:
            return value


ctypedef struct r_sample_t:
    int64_t left   # the number of items that can still be drawn
    int64_t* pool  # those items, or NULL with replacement; the last one moves into the place of each that is drawn
    bint rounding


cdef void r_sample_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    cdef r_sample_t* p = <r_sample_t*>params
    cdef int64_t* out = <int64_t*>output
    cdef int64_t j
    cdef Py_ssize_t i
    for i in range(min(n, p.left) if p.pool != NULL else n):
        s.needed = n - i - 1
        out[i] = j = r_rounded(s, p.left) if p.rounding else r_below(s, p.left)
        if p.pool != NULL:
            p.left -= 1
            out[i], p.pool[j] = p.pool[j], p.pool[p.left]


def r_sample(int64_t total, bint replace, bint rounding):
    """Return a plan for indices below `total`. Without replacement, it can give only `total` indices in all."""
    pool = None if replace else np.arange(total, dtype=np.int64)
    cdef r_sample_t params = r_sample_t(total, NULL, rounding)
    if not replace:
        params.pool = int64s_of(pool, total, True)
    return new_plan(r_sample_kernel, &params, sizeof(params), DOUBLES, np.int64, 8, 1, pool)


ctypedef struct r_walker_t:
    int64_t count
    const double* thresholds
    const int64_t* aliases
    bint rounding  # whether one uniform gives both the column and the height in it


cdef void r_walker_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef r_walker_t p = (<r_walker_t*>params)[0]
    cdef int64_t j
    cdef double height
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = n - i - 1
        if p.rounding:
            height = take_uniform(s) * p.count
            j = min(<int64_t>height, p.count - 1)
            height -= j
        else:
            j = r_below(s, p.count)
            height = take_uniform(s)
        (<int64_t*>out)[i] = j if height < p.thresholds[j] else p.aliases[j]


def r_walker(thresholds, aliases, bint rounding):
    cdef Py_ssize_t count = len(thresholds)
    cdef r_walker_t params = r_walker_t(count, doubles_of(thresholds, 1, False), int64s_of(aliases, count, False),
                                        rounding)
    return new_plan(r_walker_kernel, &params, sizeof(params), DOUBLES, np.int64, 8, 1, (thresholds, aliases))

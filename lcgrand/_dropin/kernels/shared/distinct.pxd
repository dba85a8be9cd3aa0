# Generator.choice without replacement or weights, for a population under 2^32.
cimport numpy as cnp
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from lcgrand._core.primitives.bounded cimport unsigned_t
from lcgrand._core.reading cimport empty_vector
from lcgrand._core.types cimport BLOCK, UINT32S, stream_t
from lcgrand._dropin.fastpath cimport Call
from lcgrand._dropin.kernels.shared.interval cimport add_lemire_32s

ctypedef struct distinct_t:
    Py_ssize_t population
    bint shuffled
    uint32_t* scratch
    int bits  # for Floyd's method: `scratch` is a hash table of 2^bits entries, or if 0, a flag for each index


cdef inline void draw_up_to(stream_t* s, Py_ssize_t first, int step, uint64_t* out, Py_ssize_t n) noexcept nogil:
    # Draws each out[i] from [0, first + i * step]. No upper bound may be 0, and n <= BLOCK.
    cdef uint64_t extents[BLOCK]
    cdef Py_ssize_t i
    for i in range(n):
        extents[i], out[i] = first + i * step, 0
    add_lemire_32s(s, extents, out, n)


cdef inline void shuffle_tail(stream_t* s, unsigned_t* items, Py_ssize_t n, Py_ssize_t first) noexcept nogil:
    # Runs a Fisher-Yates shuffle for the indices from n - 1 down to `first`, which must not be 0.
    cdef uint64_t partners[BLOCK]
    cdef Py_ssize_t i, count
    while n > first:
        count = min(n - first, BLOCK)
        draw_up_to(s, n - 1, -1, partners, count)
        for i in range(count):
            items[n - 1 - i], items[partners[i]] = items[partners[i]], items[n - 1 - i]
        n -= count


cdef inline void tail_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef distinct_t p = (<distinct_t*>params)[0]
    cdef Py_ssize_t i
    for i in range(p.population):
        p.scratch[i] = i
    shuffle_tail(s, p.scratch, p.population, max(p.population - n, 1))
    for i in range(n):
        (<int64_t*>out)[i] = p.scratch[p.population - n + i]


cdef inline uint32_t* place_of(const distinct_t* p, uint32_t index) noexcept nogil:
    # Returns the slot of the hash table that holds index + 1, or else the empty slot where that belongs. It uses linear
    # probing, and the multiplier is 2^64 divided by the golden ratio.
    cdef size_t slot = index * <uint64_t>0x9e3779b97f4a7c15ULL >> (64 - p.bits)
    while p.scratch[slot] and p.scratch[slot] != index + 1:
        slot = (slot + 1) & (<size_t>1 << p.bits) - 1
    return p.scratch + slot


cdef inline void floyd_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    # R. W. Floyd's method (CACM 30, 1987). Each draw is from a range one larger than the last. A value that has already
    # been chosen is replaced by the top of the range.
    cdef distinct_t p = (<distinct_t*>params)[0]
    cdef uint64_t* out = <uint64_t*>output
    cdef uint8_t* flags = <uint8_t*>p.scratch
    cdef uint32_t* place
    cdef Py_ssize_t newest = p.population - n, i = newest == 0
    out[0] = 0
    while i < n:
        draw_up_to(s, newest + i, 1, out + i, min(n - i, BLOCK))
        i += BLOCK
    for i in range(n):
        if p.bits:
            place = place_of(&p, out[i])
            if place[0]:
                out[i], place = newest + i, place_of(&p, newest + i)
            place[0] = out[i] + 1
        else:
            out[i] += (newest + i - out[i]) & -<uint64_t>flags[out[i]]
            flags[out[i]] = True
    if p.shuffled:
        shuffle_tail(s, out, n, 1)


cdef inline int choose_distinct(Call call, Py_ssize_t population, bint shuffled, int64_t* out, Py_ssize_t n) except -1:
    # NumPy shuffles the tail of the population if the sample is a large part of it, and otherwise uses Floyd's method.
    # The thresholds in `by_tail` are NumPy's. The next threshold affects only speed: where clearing a flag for every
    # index would cost too much, Floyd's method uses a hash table, which is at most a quarter full.
    cdef bint by_tail = population > 10000 and n > population // (50 if shuffled else 20)
    cdef distinct_t params = distinct_t(population, shuffled, NULL, 0)
    while not by_tail and population > 4096 + 64 * n and <Py_ssize_t>1 << params.bits < 4 * n:
        params.bits += 1
    cdef cnp.npy_intp length = <Py_ssize_t>1 << params.bits if params.bits else population // 4 + 1
    scratch = empty_vector(population if by_tail else length, cnp.NPY_UINT32)
    params.scratch = <uint32_t*>cnp.PyArray_DATA(scratch)
    memset(params.scratch, 0, 0 if by_tail else length * sizeof(uint32_t))
    return call.run(tail_kernel if by_tail else floyd_kernel, &params, UINT32S, 2.0 * n, out, n)

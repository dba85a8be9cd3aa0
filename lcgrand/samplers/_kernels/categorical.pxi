# Draws one outcome from each row of weights, by inversion. The outcome is the number of cumulative sums that are at
# most U times the row's total.
#
# Short rows are stored transposed, so that each vector lane works on a different row. Long rows use binary search. If
# the total is not subnormal, U times the total is strictly less than it, so a final weight of zero is never chosen.
from libc cimport math
from libc.stdint cimport int64_t, uint64_t

from lcgrand._core.arrays cimport doubles_of
from lcgrand._core.plan cimport new_plan
from lcgrand._core.primitives.elementary cimport ULP_53, choose, vector_exp
from lcgrand._core.primitives.intrinsics cimport as_bits
from lcgrand._core.stream cimport take_uniforms
from lcgrand._core.types cimport BLOCK, DOUBLES, stream_t

import numpy as np


cdef enum:
    TURNED = 128  # the number of rows that are transposed at a time, within the L1 cache


ctypedef struct categorical_t:
    const double* table  # the weights by columns, or the running sums by rows
    const double* totals
    Py_ssize_t rows, k


cdef inline void take_nudged_uniforms(stream_t* s, double* u, Py_ssize_t n) noexcept nogil:
    # Raises each uniform by a few ulps, but not to 1. A U = x/m that equals a step of the cdf in exact arithmetic then
    # reaches that step, whichever way the two were rounded.
    cdef Py_ssize_t i
    take_uniforms(s, u, n)
    for i in range(n):
        u[i] *= 1.0 + 8.0 * ULP_53
        u[i] = choose(u[i] < 1.0, u[i], 1.0 - ULP_53)


cdef inline void count_by_adding(const categorical_t* p, Py_ssize_t row, const double* u, int64_t* out,
                                 Py_ssize_t lanes) noexcept nogil:
    # Counts the sign bits of target - running sum, since a branch would be unpredictable.
    cdef const double* column = p.table + row
    cdef double running[BLOCK]
    cdef double target[BLOCK]
    cdef int64_t below[BLOCK]
    cdef Py_ssize_t _j, i
    for i in range(lanes):
        running[i], target[i], below[i] = 0.0, u[i] * p.totals[row + i], p.k - 1
    for _j in range(p.k - 1):
        for i in range(lanes):
            running[i] += column[i]
            below[i] -= as_bits(target[i] - running[i]) >> 63
        column += p.rows
    for i in range(lanes):
        out[i] = below[i]


cdef void by_columns_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    cdef categorical_t p = (<categorical_t*>params)[0]
    cdef int64_t* out = <int64_t*>output
    cdef double u[BLOCK]
    cdef Py_ssize_t left = n * p.rows, row = 0, count, i, lanes
    while left > 0:
        count, i = min(left, BLOCK), 0
        take_nudged_uniforms(s, u, count)
        while i < count:
            lanes = min(count - i, p.rows - row)
            count_by_adding(&p, row, u + i, out + i, lanes)
            i += lanes
            row = row + lanes if row + lanes < p.rows else 0
        out += count
        left -= count


def categorical_by_columns(columns, totals):
    """A plan for short rows, from the transposed weights and the totals that as_columns returns."""
    cdef Py_ssize_t k = columns.shape[0], rows = columns.shape[1]
    cdef categorical_t params = categorical_t(doubles_of(columns, rows * k, False), doubles_of(totals, rows, False),
                                              rows, k)
    return new_plan(by_columns_kernel, &params, sizeof(params), DOUBLES, np.int64, 1 + rows * (2 + k / 4.0), rows,
                    (columns, totals))


cdef void by_halving_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    cdef categorical_t p = (<categorical_t*>params)[0]
    cdef int64_t* out = <int64_t*>output
    cdef Py_ssize_t i, row = 0, first, k
    cdef const double* sums
    cdef double u[BLOCK]
    cdef double target
    for i in range(n * p.rows):
        if i % BLOCK == 0:
            take_nudged_uniforms(s, u, min(n * p.rows - i, BLOCK))
        sums, first, k = p.table + row * p.k, 0, p.k
        target = u[i % BLOCK] * sums[k - 1]
        while k > 1:
            first += (k >> 1) * (sums[first + (k >> 1) - 1] <= target)
            k -= k >> 1
        out[i], row = first, row + 1 if row + 1 < p.rows else 0


def categorical_by_halving(sums):
    """A plan for long rows, by binary search of each row's cumulative sums."""
    cdef Py_ssize_t rows = sums.shape[0], k = sums.shape[1]
    cdef categorical_t params = categorical_t(doubles_of(sums, rows * k, False), NULL, rows, k)
    return new_plan(by_halving_kernel, &params, sizeof(params), DOUBLES, np.int64, 1 + 20.0 * rows, rows, sums)


cdef inline void exponentiate(double* columns, double* sums, Py_ssize_t rows, Py_ssize_t k,
                              Py_ssize_t count) noexcept nogil:
    # Replaces each logit by exp(logit - the row's maximum), which cannot overflow, and sums each row.
    cdef double top[TURNED]
    cdef Py_ssize_t i, j
    for i in range(count):
        top[i], sums[i] = -math.INFINITY, 0.0
    for j in range(k):
        for i in range(count):
            top[i] = choose(columns[j * rows + i] > top[i], columns[j * rows + i], top[i])
    for j in range(k):
        for i in range(count):
            columns[j * rows + i] = vector_exp(columns[j * rows + i] - top[i])
            sums[i] += columns[j * rows + i]


def as_columns(matrix, bint logits):
    """Return the transposed weights, the rows' totals, and whether any weight has its sign bit set, in one pass."""
    cdef Py_ssize_t rows = matrix.shape[0], k = matrix.shape[1], first = 0, count, i, j
    columns, totals = np.empty((k, rows)), np.empty(rows)
    cdef const double* given = doubles_of(matrix, rows * k, False)
    cdef double* kept = doubles_of(columns, rows * k, True)
    cdef double* all_sums = doubles_of(totals, rows, True)
    cdef double sums[TURNED]
    cdef double weight
    cdef uint64_t signs = 0
    with nogil:
        while first < rows:
            count = min(TURNED, rows - first)
            for i in range(count):
                sums[i] = 0.0
            for j in range(k):
                for i in range(count):
                    weight = given[i * k + j]
                    kept[j * rows + i] = weight
                    sums[i] += weight
                    signs |= as_bits(weight)
            if logits:
                exponentiate(kept, sums, rows, k, count)
            for i in range(count):
                all_sums[first + i] = sums[i]
            first += count
            given += count * k
            kept += count
    return columns, totals, signs >> 63 != 0 and not logits

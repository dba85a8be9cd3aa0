# Order statistics of uniforms. An output is a row of folded probabilities (see primitives/quantile.pxd), for ascending
# ranks.
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.arrays cimport doubles_of
from lcgrand._core.plan cimport new_plan
from lcgrand._core.primitives.elementary cimport ULP_53
from lcgrand._core.primitives.ziggurat cimport OWN_EXPONENTIAL, ziggurat_draw, ziggurat_fill
from lcgrand._core.types cimport PASS, UINT64S, stream_t
from lcgrand.samplers._kernels.draws cimport beta_fill, gamma_once

import numpy as np

ctypedef struct ranks_t:
    Py_ssize_t count
    const double* gaps  # the count + 1 differences of 0, the ranks in order, and n + 1


cdef ranks_t ranks_of(gaps) except *:
    return ranks_t(len(gaps) - 1, doubles_of(gaps, 2, False))


cdef void one_rank_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef const double* gaps = (<ranks_t*>params).gaps
    beta_fill(True, s, gaps[0], gaps[1], <double*>out, n)


cdef void ranks_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    # The spacings between the order statistics are gammas, with shapes `gaps`, divided by their total. Ranks in the
    # lower half are summed from 0 and those in the upper half from 1, so neither end loses precision.
    cdef const double* gaps = (<ranks_t*>params).gaps
    cdef Py_ssize_t ranks = (<ranks_t*>params).count, i, j, middle
    cdef double* row = <double*>output
    cdef double total, below, above, gap
    for i in range(n):
        s.needed = 2 * (ranks + 1) * (n - i - 1)
        total = 0.0
        for j in range(ranks):
            row[j] = gamma_once(s, gaps[j])
            total += row[j]
        above = gamma_once(s, gaps[ranks])
        total += above
        below, middle = 0.0, 0
        while middle < ranks and below + row[middle] <= 0.5 * total:
            below += row[middle]
            row[middle] = below / total
            middle += 1
        for j in range(ranks - 1, middle - 1, -1):
            gap, row[j] = row[j], -above / total
            above += gap
        row += ranks


def ranks_by_beta(gaps):
    cdef ranks_t params = ranks_of(gaps)
    return new_plan(one_rank_kernel if params.count == 1 else ranks_kernel, &params, sizeof(params), UINT64S,
                    np.float64,
                    4 * len(gaps), params.count, gaps)


ctypedef struct spacings_t:
    ranks_t ranks
    double n
    int64_t terms  # the number of exponentials in one output
    bint from_top  # whether to sum from the largest rank down, which is done if that takes fewer terms


cdef void spacings_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    # The k-th smallest of n exponentials is the sum of E_i / (n - i + 1) for i up to k (A. Renyi, 1953). The
    # exponential cdf turns that into a uniform order statistic.
    cdef spacings_t p = (<spacings_t*>params)[0]
    cdef const double* gaps = p.ranks.gaps
    cdef Py_ssize_t ranks = p.ranks.count, i, j, place
    cdef bint from_top = p.from_top
    cdef double* row = <double*>output
    cdef double left, x, t
    cdef int64_t terms
    for i in range(n):
        left, x = p.n, 0.0
        s.needed = (n - i) * p.terms
        for j in range(ranks):
            place = ranks - 1 - j if from_top else j
            terms = <int64_t>gaps[place + from_top]
            while terms > 0:
                s.needed -= 1
                x += ziggurat_draw(OWN_EXPONENTIAL, s) / left
                left -= 1.0
                terms -= 1
            x = max(x, 1e-300)  # a probability of 0 could give an infinite quantile
            t = -math.expm1(-x) if x < 0.5 else -math.exp(-x)
            row[place] = -t if from_top else t
        row += ranks


def ranks_by_spacings(gaps, double n, int64_t terms, bint from_top):
    cdef spacings_t params = spacings_t(ranks_of(gaps), n, terms, from_top)
    return new_plan(spacings_kernel, &params, sizeof(params), UINT64S, np.float64, 2 * terms, len(gaps) - 1, gaps)


ctypedef struct progress_t:
    double reached, rest  # the last value so far, and what is left of the interval


ctypedef struct sorted_t:
    Py_ssize_t length
    int64_t following     # the number of values that later pieces of this row will hold
    progress_t* progress  # NULL unless the row comes in pieces


cdef inline double running_sums(double* x, Py_ssize_t n) noexcept nogil:
    # Replaces x by its cumulative sums, and returns the last. Each group of four is summed on its own, so that only one
    # addition in four has to wait for the running total.
    cdef double total = 0.0, part = 0.0
    cdef Py_ssize_t i = 0, j
    while i + 4 <= n:
        for j in range(4):
            part = part + x[i + j] if j else x[i]
            x[i + j] = total + part
        total += part
        i += 4
    for j in range(i, n):
        x[j] = total = total + x[j]
    return total


cdef void sorted_uniforms_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    # Draws rows of sorted uniforms, as cumulative sums of exponentials divided by their total. One gamma stands in for
    # the sum of all the exponentials after a block. So the block can be scaled while it is still in the cache, and
    # memory is written only once.
    cdef sorted_t p = (<sorted_t*>params)[0]
    cdef double* out = <double*>output
    cdef double reached, rest, total, beyond, scale
    cdef Py_ssize_t left, count, j
    for _ in range(n):
        left, reached, rest = p.length, 0.0, 1.0
        if p.progress != NULL:
            reached, rest = p.progress.reached, p.progress.rest
        while left > 0:
            count = min(left, PASS)
            ziggurat_fill(OWN_EXPONENTIAL, s, out, count)
            total = running_sums(out, count)
            left -= count
            s.needed = 0
            beyond = gamma_once(s, left + p.following + 1)
            scale = rest / (total + beyond)
            for j in range(count):
                out[j] = min(max(reached + scale * out[j], 1e-300), 1.0 - ULP_53)
            reached, rest = out[count - 1], scale * beyond
            out += count
        if p.progress != NULL:
            p.progress.reached, p.progress.rest = reached, rest


def sorted_uniforms(Py_ssize_t length, int64_t following=0, progress=None):
    """A plan for rows of `length` sorted uniforms.

    For one piece of a longer row, `following` is the number of values after it. `progress` is then an array that starts
    as [0, 1] and carries the state from piece to piece.
    """
    cdef sorted_t params = sorted_t(length, following, NULL)
    if progress is not None:
        params.progress = <progress_t*>doubles_of(progress, 2, True)
    return new_plan(sorted_uniforms_kernel, &params, sizeof(params), UINT64S, np.float64, 2 * length + 4, length,
                    progress)

# Binomial and multinomial draws.
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.arrays cimport doubles_of
from lcgrand._core.plan cimport new_plan
from lcgrand._core.primitives.counts cimport binomial_search, hat_t
from lcgrand._core.primitives.intrinsics cimport as_bits
from lcgrand._core.stream cimport take_uniform
from lcgrand._core.types cimport DOUBLES, UINT64S, stream_t
from lcgrand.samplers._kernels.draws cimport binomial_by_splitting
from lcgrand.samplers._kernels.transformed cimport binomial_hat, transformed_rejection

import numpy as np

ctypedef struct binomial_t:
    int64_t n
    double p


cdef int64_t binomial_draw(stream_t* s, int64_t n, double p) noexcept nogil:
    # Needs no table, so it suits parameters that change from draw to draw. A mean of 10 or more uses transformed
    # rejection, and a smaller one uses inversion. Then the mass above 100 is negligible, so a search that passes
    # `bound` has done so by rounding, and is repeated.
    cdef hat_t hat
    cdef int64_t k, bound = min(n, 100)
    if p > 0.5:
        return n - binomial_draw(s, n, max(1.0 - p, 0.0))
    if n * p >= 10.0:
        hat = binomial_hat(n, p)
        return transformed_rejection(s, &hat, n * p, n, p)
    while True:
        k = binomial_search(take_uniform(s), n, p, math.exp(n * math.log1p(-p)), bound)
        if k <= bound:
            return k


cdef void binomial_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef binomial_t p = (<binomial_t*>params)[0]
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = n - i - 1
        (<int64_t*>out)[i] = binomial_draw(s, p.n, p.p)


def binomial(int64_t n, double p):
    cdef binomial_t params = binomial_t(n, p)
    return new_plan(binomial_kernel, &params, sizeof(params), DOUBLES, np.int64, 4)


cdef void binomial_splitting_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef binomial_t p = (<binomial_t*>params)[0]
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = 4 * (n - i - 1)
        (<int64_t*>out)[i] = binomial_by_splitting(s, p.n, p.p)


def binomial_splitting(n, double p):
    """Needs n >= 1, because the kernel counts on every output reading from the stream."""
    cdef binomial_t params = binomial_t(n, p)
    return new_plan(binomial_splitting_kernel, &params, sizeof(params), UINT64S, np.int64, 5 * n.bit_length())


ctypedef struct multinomial_t:
    int64_t n
    Py_ssize_t k
    # Each outcome's probability, given that no earlier one occurred. If the sign bit is set, the value is the
    # complement instead, which is then the smaller and so the more accurate.
    const double* chances


cdef void multinomial_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef multinomial_t p = (<multinomial_t*>params)[0]
    cdef const double* chances = p.chances
    cdef int64_t* row = <int64_t*>out
    cdef int64_t left
    cdef Py_ssize_t i, j
    for i in range(n):
        left = p.n
        s.needed = n - i - 1 if left else 0
        for j in range(p.k):
            row[j] = binomial_draw(s, left, math.fabs(chances[j])) if left and as_bits(chances[j]) else 0
            if math.signbit(chances[j]):
                row[j] = left - row[j]
            left -= row[j]
        row += p.k


def multinomial(int64_t n, chances):
    cdef Py_ssize_t k = len(chances)
    cdef multinomial_t params = multinomial_t(n, k, doubles_of(chances, k, False))
    return new_plan(multinomial_kernel, &params, sizeof(params), DOUBLES, np.int64, 8 * k, k, chances)

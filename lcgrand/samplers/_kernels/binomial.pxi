# Binomial and multinomial draws.
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.arrays cimport doubles_of, int64s_of
from lcgrand._core.operands cimport integer, integers_t, of_integer_and_real, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.plan cimport new_plan
from lcgrand._core.primitives.counts cimport binomial_search, hat_t
from lcgrand._core.primitives.elementary cimport vector_exps
from lcgrand._core.primitives.intrinsics cimport as_bits
from lcgrand._core.primitives.quantile cimport exponential_map
from lcgrand._core.stream cimport take_uniform
from lcgrand._core.types cimport DOUBLES, PAIRS, UINT64S, stream_t
from lcgrand.samplers._form cimport Form
from lcgrand.samplers._kernels.draws cimport binomial_by_splitting
from lcgrand.samplers._kernels.search cimport SEARCHED_MEAN, search_upward
from lcgrand.samplers._kernels.transformed cimport binomial_hat, transformed_rejection

import numpy as np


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


cdef void binomial(stream_t* s, integers_t trials, reals_t p, void* out, Py_ssize_t n) noexcept nogil:
    # As binomial_draw, but with a quicker search for a small mean, which counts the rarer result.
    cdef double rarer[PAIRS]
    cdef double nones[PAIRS]
    cdef Py_ssize_t step = trials.step | p.step, count = n if step else 1, i
    cdef double odds
    cdef int64_t total, k
    for i in range(count):
        rarer[i] = nones[i] = min(real(p, i), 1.0 - real(p, i))
    exponential_map(NULL, nones, count)
    for i in range(count):
        nones[i] = -min(integer(trials, i) * nones[i], 700.0)
    vector_exps(nones, count)
    for i in range(n):
        total, s.needed = integer(trials, i), n - i - 1
        if total * rarer[i * step] < SEARCHED_MEAN:
            odds = rarer[i * step] / (1.0 - rarer[i * step])
            k = search_upward(s, nones[i * step], -odds, (total + 1.0) * odds, total)
            (<int64_t*>out)[i] = total - k if real(p, i) > 0.5 else k
        else:
            (<int64_t*>out)[i] = binomial_draw(s, total, real(p, i))


cdef void binomial_splitting(stream_t* s, integers_t trials, reals_t p, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = 0 if trials.step else 4 * (n - i - 1)  # a draw of no trials reads nothing
        (<int64_t*>out)[i] = binomial_by_splitting(s, integer(trials, i), real(p, i))


cdef list TRIALS = [Parameter("n", 0, 1000000000000000000), Parameter("p", 0.0, 1.0)]

BINOMIAL = Form(of_integer_and_real(binomial), TRIALS, reads=DOUBLES, dtype=np.int64)
BINOMIAL_BY_BETAS = Form(of_integer_and_real(binomial_splitting), TRIALS, reads=UINT64S, cost=300, dtype=np.int64)


ctypedef struct multinomial_t:
    const int64_t* trials  # for each of the `count` distributions that make up one output
    Py_ssize_t count, k
    # Each outcome's probability, given that no earlier one occurred. If the sign bit is set, the value is the
    # complement instead, which is then the smaller and so the more accurate.
    const double* chances


cdef void multinomial_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef multinomial_t p = (<multinomial_t*>params)[0]
    cdef const double* chances
    cdef int64_t* row = <int64_t*>out
    cdef int64_t left
    cdef Py_ssize_t j, place = 0, drawing = 0
    for j in range(p.count):
        drawing += n * (p.trials[j] != 0)
    for _ in range(n * p.count):
        left, chances = p.trials[place], p.chances + place * p.k
        place = place + 1 if place + 1 < p.count else 0
        s.needed = drawing = drawing - (left != 0)
        for j in range(p.k):
            row[j] = binomial_draw(s, left, math.fabs(chances[j])) if left and as_bits(chances[j]) else 0
            if math.signbit(chances[j]):
                row[j] = left - row[j]
            left -= row[j]
        row += p.k


def multinomial(trials, chances):
    """A plan whose output has a row of counts for each entry of `trials`, and so the shape of the matrix `chances`."""
    cdef Py_ssize_t count = len(trials), k = chances.shape[1]
    cdef multinomial_t params = multinomial_t(int64s_of(trials, count, False), count, k,
                                              doubles_of(chances, count * k, False))
    return new_plan(multinomial_kernel, &params, sizeof(params), DOUBLES, np.int64, 8 * k * max(count, 1), count * k,
                    (trials, chances))

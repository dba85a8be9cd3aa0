# Binomial draws.
from libc.stdint cimport int64_t

from lcgrand._core.operands cimport integer, integers_t, of_integer_and_real, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.elementary cimport vector_exps
from lcgrand._core.primitives.quantile cimport exponential_map
from lcgrand._core.types cimport DOUBLES, PAIRS, UINT64S, stream_t
from lcgrand.samplers._form cimport Form
from lcgrand.samplers._kernels.draws cimport binomial_by_splitting
from lcgrand.samplers._kernels.search cimport SEARCHED_MEAN, search_upward
from lcgrand.samplers._kernels.transformed cimport binomial_draw

import numpy as np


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

# Multinomial draws, as a binomial for each outcome in turn.
cimport numpy as cnp
from cpython.dict cimport PyDict_Size
from libc cimport math
from libc.float cimport DBL_MAX
from libc.stdint cimport int64_t

from lcgrand._core.arrays cimport doubles_of, int64s_of
from lcgrand._core.plan cimport new_plan
from lcgrand._core.primitives.intrinsics cimport as_bits
from lcgrand._core.reading cimport empty_vector, numeric_array, read_integer
from lcgrand._core.source cimport Source
from lcgrand._core.types cimport DOUBLES, plan_t, stream_t
from lcgrand.samplers._kernels.transformed cimport binomial_draw

import numpy as np

cnp.import_array()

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


cdef double pairwise_sum(const double* x, Py_ssize_t n) noexcept nogil:
    # Adds in the order of NumPy's sum. Seeded streams depend on the result's last bit.
    cdef double[8] r = [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]
    cdef Py_ssize_t half = n // 16 * 8, i
    if n > 128:
        return pairwise_sum(x, half) + pairwise_sum(x + half, n - half)
    for i in range(n - n % 8):
        r[i % 8] += x[i]
    cdef double total = ((r[0] + r[1]) + (r[2] + r[3])) + ((r[4] + r[5]) + (r[6] + r[7]))
    for i in range(n - n % 8, n):
        total += x[i]
    return total


cdef bint find_chances(const double* weights, double* chances, Py_ssize_t k) noexcept nogil:
    # Writes multinomial_t's chances. Returns False unless the weights are finite, not negative, and not all zero.
    cdef double most = 0.0, later = 0.0, share
    cdef int exponent
    cdef Py_ssize_t j
    for j in range(k):
        if not 0.0 <= weights[j] <= DBL_MAX:
            return False
        most = max(most, weights[j])
    math.frexp(most, &exponent)
    for j in range(k):
        chances[j] = math.ldexp(weights[j], -exponent)  # so that the sum cannot overflow
    cdef double total = pairwise_sum(chances, k)
    for j in range(k - 1, -1, -1):
        share = chances[j] / total
        chances[j] = (-later if share > later else share) / (share + later) if share > 0.0 else 0.0
        later += share
    return most > 0.0


def multinomial(trials, weights):
    """A plan whose output has a row of counts for each entry of `trials`, and so the shape of the matrix `weights`."""
    cdef Py_ssize_t count = len(trials), k = weights.shape[1], i
    table = np.empty(count * k)
    cdef double* chances = doubles_of(table, 0, True)
    cdef const double* given = doubles_of(weights, count * k, False)
    for i in range(count):
        find_chances(given + i * k, chances + i * k, k)
    cdef multinomial_t params = multinomial_t(int64s_of(trials, count, False), count, k, chances)
    return new_plan(multinomial_kernel, &params, sizeof(params), DOUBLES, np.int64, 8 * k * max(count, 1), count * k,
                    (trials, table))


def one_multinomial(dict own, Source source not None, dict overrides):
    """Draw one vector of counts with `overrides` in place of the sampler's `own` parameters, or decline."""
    cdef int64_t trials
    cdef cnp.ndarray weights = numeric_array(overrides.get("p", own["p"]), False)
    if PyDict_Size(overrides) != ("n" in overrides) + ("p" in overrides) or weights is None or weights.ndim != 1:
        return NotImplemented
    if not (read_integer(overrides.get("n", own["n"]), &trials) and 0 <= trials <= 1000000000000000000):
        return NotImplemented
    cdef Py_ssize_t k = cnp.PyArray_SIZE(weights)
    cdef cnp.ndarray chances = empty_vector(k, cnp.NPY_DOUBLE), counts = empty_vector(k, cnp.NPY_INT64)
    cdef multinomial_t params = multinomial_t(&trials, 1, k, <double*>cnp.PyArray_DATA(chances))
    if not find_chances(<double*>cnp.PyArray_DATA(weights), <double*>params.chances, k):
        return NotImplemented
    cdef plan_t plan = plan_t(multinomial_kernel, &params, DOUBLES, NULL, 0, k * sizeof(int64_t), 8 * k, False)
    source.run(&plan, cnp.PyArray_DATA(counts), 1, False)
    return counts

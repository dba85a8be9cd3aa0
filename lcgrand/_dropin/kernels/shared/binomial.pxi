# binomial.
from libc cimport math
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memset

from lcgrand._core.operands cimport integer, integers_t, of_integer_and_real, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.counts cimport next_mass
from lcgrand._core.primitives.elementary cimport vector_exp, vector_log
from lcgrand._core.primitives.intrinsics cimport as_bits, as_double, unlikely
from lcgrand._core.stream cimport available, take_double
from lcgrand._core.types cimport DOUBLES, PAIRS, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.fastpath cimport FUSED, LEGACY
from lcgrand._dropin.kernels.shared.binomial cimport (MOST_INVERTED_MEAN, chance_of_none, draws_nothing,
                                                      exact_inversion, inversion_bound, inversion_draw, most_trials,
                                                      rarer)
from lcgrand._dropin.kernels.shared.btpe cimport BINOMIAL_REVISIONS, NEAR_MODE, btpe_draw, btpe_t, prepare_btpe
from lcgrand._dropin.kernels.shared.tables cimport WORTH_A_TABLE, fill_by_small_table

import numpy as np

from lcgrand._core.parameter import Parameter, probability
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import GENERATOR, RANDOM_STATE
from lcgrand._dropin.probes import cycled


cdef enum:
    MOST_OUTCOMES = 90  # room for the outcomes up to inversion_bound, at most 30 + 10 sqrt(31), and "draw again"


cdef double largest_before(double result, double subtracted) noexcept nogil:
    # Returns the largest double u for which u - subtracted rounds to `result` or less.
    cdef uint64_t bits = as_bits(result + subtracted)
    while as_double(bits) - subtracted <= result:
        bits += 1
    while as_double(bits) - subtracted > result:
        bits -= 1
    return as_double(bits)


cdef void tabulated_inversion_fill(stream_t* s, int64_t trials, double r, int64_t* out, Py_ssize_t n) noexcept nogil:
    # Builds a table of the exact uniforms at which NumPy's search moves on to the next outcome, and draws from it. That
    # search subtracts one probability after another from u. Each rounded subtraction is monotone in u, so the
    # thresholds are found by undoing them in reverse order.
    cdef int64_t bound = inversion_bound(s.variant, trials, r), k, j
    cdef double mass[MOST_OUTCOMES]
    cdef double cdf[MOST_OUTCOMES]
    cdef double u
    for k in range(bound + 1):
        u = mass[k] = next_mass(mass[k - 1], k, trials, r) if k else chance_of_none(s.variant, trials, r)
        for j in range(k - 1, -1, -1):
            u = largest_before(u, mass[j])
        cdf[k] = as_double(as_bits(u) + 1)
    cdf[bound + 1] = math.INFINITY
    fill_by_small_table(s, cdf, bound + 2, 0, bound + 1, out, n)


cdef void binomial_fill(stream_t* s, int64_t trials, double p, int64_t* out, Py_ssize_t n) noexcept nogil:
    cdef double r = rarer(p), none
    cdef double ratios[2 * NEAR_MODE + 1]
    cdef btpe_t b
    cdef Py_ssize_t i
    if draws_nothing(s.variant, trials, p):
        memset(out, 0, n * sizeof(int64_t))
    elif r * trials > MOST_INVERTED_MEAN:
        prepare_btpe(s.variant & FUSED, &b, trials, r)
        memset(ratios, 0, sizeof(ratios))
        for i in range(n):
            s.needed = 2 * (n - i - 1)
            out[i] = btpe_draw(s, &b, ratios)
    elif n >= WORTH_A_TABLE:
        tabulated_inversion_fill(s, trials, r, out, n)
    else:
        none = math.exp(trials * math.log(1.0 - r))
        for i in range(n):
            s.needed = n - i - 1
            out[i] = inversion_draw(s, trials, r, r / (1.0 - r), none)
    for i in range(n if p > 0.5 else 0):
        out[i] = trials - out[i]


cdef void bernoulli_fill(stream_t* s, const double* p, int64_t* out, Py_ssize_t n) noexcept nogil:
    # The binomial with one trial and an array of p. NumPy's P(0) is exp(log(1 - r)), which equals 1 - r except for
    # rounding. So it is computed only for a uniform within 1e-12 of 1 - r or of 1, and nothing else needs a branch.
    cdef const double* u
    cdef double gap
    cdef bint always = s.variant & LEGACY, takes
    cdef Py_ssize_t i = 0, j, ready, sure = 0
    for j in range(n):
        sure += always | (p[j] != 0.0)
    while sure:
        ready, j = available(s, sure), 0
        u = s.block.doubles + s.pos
        while j < ready:
            gap, takes = u[j] - (1.0 - rarer(p[i])), always | (p[i] != 0.0)
            if unlikely((math.fabs(gap) < 1e-12) | (u[j] > 1.0 - 1e-12)) and takes:
                break
            out[i] = (gap > 0.0) ^ (p[i] > 0.5)
            i += 1
            j += takes
        s.pos += j
        sure -= j
        if j < ready:
            s.needed = sure = sure - 1
            out[i] = exact_inversion(s, 1, rarer(p[i]), take_double(s)) ^ (p[i] > 0.5)
            i += 1
    memset(out + i, 0, (n - i) * sizeof(int64_t))


cdef void varying_binomial_fill(stream_t* s, integers_t trials, reals_t p, int64_t* out, Py_ssize_t n) noexcept nogil:
    # The binomial with array parameters. The set-up is done first, in separate loops that vectorise or pipeline well.
    cdef double r[PAIRS]
    cdef double counts[PAIRS]
    cdef double odds[PAIRS]
    cdef double none[PAIRS]
    cdef btpe_t large[PAIRS]
    cdef Py_ssize_t i, sure = 0, larges = 0
    cdef int64_t k
    for i in range(n):
        r[i], counts[i] = rarer(real(p, i)), integer(trials, i)
        sure += not draws_nothing(s.variant, integer(trials, i), real(p, i))
        larges += r[i] * counts[i] > MOST_INVERTED_MEAN
    for i in range(n if larges < n else 0):
        odds[i], none[i] = r[i] / (1.0 - r[i]), vector_exp(counts[i] * vector_log(1.0 - r[i]))
    for i in range(n if larges else 0):
        if r[i] * counts[i] > MOST_INVERTED_MEAN:
            prepare_btpe(s.variant & FUSED, &large[i], integer(trials, i), r[i])
    s.needed = sure + larges
    for i in range(n):
        if r[i] * counts[i] > MOST_INVERTED_MEAN:
            s.needed -= 2
            k = btpe_draw(s, &large[i], NULL)
        elif draws_nothing(s.variant, integer(trials, i), real(p, i)):
            k = 0
        else:
            s.needed -= 1
            k = inversion_draw(s, integer(trials, i), r[i], odds[i], none[i])
        out[i] = k + ((integer(trials, i) - 2 * k) & -<int64_t>(real(p, i) > 0.5))


cdef void binomial_kernel(stream_t* s, integers_t trials, reals_t p, void* output, Py_ssize_t n) noexcept nogil:
    cdef int64_t* out = <int64_t*>output
    if trials.step == 0 and p.step == 0:
        binomial_fill(s, integer(trials, 0), real(p, 0), out, n)
    elif trials.step == 0 and integer(trials, 0) == 1:
        bernoulli_fill(s, p.data, out, n)
    else:
        varying_binomial_fill(s, trials, p, out, n)


cdef declare_binomial(interface, most):
    dist = Distribution(of_integer_and_real(binomial_kernel), DOUBLES, [Parameter("n", 0, most), probability("p")],
                        dtype=np.int64, cost=8, run=0)
    # The first revision probe reaches BTPE's Stirling corrections. In the second, the uniform lies between the values
    # of P(0) that log and log1p give.
    DistributionMethod(interface, "binomial", dist, revisions=BINOMIAL_REVISIONS,
                       revision_probes=[(77392, (1000, 0.1)), (0, (10 ** 7, 6.69779081605e-08))],
                       probes=[(25, 0.2), (12, 0.9), (400, 0.7), (0, 0.5), (most, 0.3), cycled(1, [0.0, 0.3, 0.8, 1.0]),
                               cycled([0, 7, 50, 1000, 3], [0.0, 0.1, 0.5, 0.8, 1.0, 0.3])])


declare_binomial(GENERATOR, most_trials(0))
declare_binomial(RANDOM_STATE, most_trials(LEGACY))

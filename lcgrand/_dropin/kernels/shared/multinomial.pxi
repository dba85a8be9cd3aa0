# multinomial, for one n and one row of probabilities: a chain of binomials.
cimport numpy as cnp
from libc cimport math
from libc.stdint cimport int64_t
from libc.string cimport memset

from lcgrand._core.primitives.intrinsics cimport likely
from lcgrand._core.reading cimport as_long, empty, empty_vector, numeric_array, read_integer, read_rows, shape_t
from lcgrand._core.stream cimport take_double
from lcgrand._core.types cimport DOUBLES, stream_t
from lcgrand._dropin.fastpath cimport FUSED, LEGACY, Call, revision
from lcgrand._dropin.kernels.shared.binomial cimport (MOST_INVERTED_MEAN, draws_nothing, exact_inversion,
                                                      inversion_draw, most_trials, rarer)
from lcgrand._dropin.kernels.shared.btpe cimport BINOMIAL_REVISIONS, btpe_draw, btpe_t, prepare_btpe

from lcgrand._dropin.fastpath import GENERATOR, RANDOM_STATE, Method


# In older NumPy releases, RandomState's multinomial calls Generator's binomial, and so shares its revisions. In the
# latest revision it calls RandomState's own binomial.
cdef enum:
    WITH_LEGACY_BINOMIAL = BINOMIAL_REVISIONS

# One binomial of the chain. Only its n changes from row to row.
ctypedef struct link_t:
    double p, r         # the chance of this outcome among those that remain, and min(p, 1 - p)
    double odds, log_q  # r / (1 - r) and ln(1 - r). `odds` is negative until they have been worked out

# A link's set-up for one n. It is kept, since the same few values of n recur in a long call.
ctypedef struct prepared_t:
    btpe_t btpe  # whose n is set for the inversion too
    double none  # P(0)

ctypedef struct multinomial_t:
    int64_t n
    const double* chances
    Py_ssize_t outcomes
    link_t* links          # worked out as far as a row has needed them
    prepared_t* prepared   # for each link, a place for each n & mask
    Py_ssize_t apart       # 0 if there is one row, and then every link has the same place; otherwise 1
    int64_t mask
    bint draws             # whether every row takes at least one uniform


cdef inline int binomial_variant(int variant) noexcept nogil:
    # The variant of the binomial that this variant of the multinomial calls.
    return variant & (LEGACY | FUSED) if revision(variant) == WITH_LEGACY_BINOMIAL else variant & ~LEGACY


cdef inline int64_t bernoulli_draw(stream_t* s, double r) noexcept nogil:
    # A binomial of one trial. NumPy works out P(0) = 1 - r by exp and log, whose rounding matters only for a uniform
    # that is very near that value, or very near 1.
    cdef double u = take_double(s), rest = u - (1.0 - r)
    if likely(rest < -1e-9):
        return 0
    return 1 if rest > 1e-9 and u < 1.0 - 1e-8 else exact_inversion(s, 1, r, u)


cdef inline int64_t link_draw(stream_t* s, link_t* link, prepared_t* b, int64_t left) noexcept nogil:
    cdef int64_t k
    if left == 1:
        k = bernoulli_draw(s, link.r)
    elif link.r * left > MOST_INVERTED_MEAN:
        if b.btpe.n != left:
            prepare_btpe(s.variant & FUSED, &b.btpe, left, link.r)
        k = btpe_draw(s, &b.btpe, NULL)
    else:
        if b.btpe.n != left:
            if link.odds < 0.0:
                link.odds, link.log_q = link.r / (1.0 - link.r), math.log1p(-link.r)
            b.btpe.n, b.none = left, math.exp(left * link.log_q)
        k = inversion_draw(s, left, link.r, link.odds, b.none)
    return left - k if link.p > 0.5 else k


cdef void multinomial_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef multinomial_t p = (<multinomial_t*>params)[0]
    cdef int64_t* row = <int64_t*>out
    cdef link_t* link
    cdef prepared_t* prepared
    cdef double remaining = 1.0
    cdef int64_t left
    cdef Py_ssize_t i, j, k, known = 0
    s.variant = binomial_variant(s.variant)
    memset(row, 0, n * p.outcomes * sizeof(int64_t))
    for i in range(n):
        left, s.needed = p.n, (n - i - 1) * p.draws
        for j in range(p.outcomes - 1):
            link, prepared = p.links + j * p.apart, p.prepared + j * p.apart * (p.mask + 1)
            if j == known:
                link.p, remaining, known = min(p.chances[j] / remaining, 1.0), remaining - p.chances[j], j + 1
                link.r, link.odds = rarer(link.p), -1.0
                for k in range(p.mask + 1):
                    prepared[k].btpe.n = -1
            if not draws_nothing(s.variant, left, link.p):
                row[j] = link_draw(s, link, prepared + (left & p.mask), left)
                left -= row[j]
            if not left:
                break
        row[p.outcomes - 1] += left
        row += p.outcomes


cdef double checked_sum(const double* chances, Py_ssize_t n) noexcept nogil:
    # The sum of all but the last probability, or NaN if any is outside [0, 1]. Four partial sums overlap in time.
    cdef double[4] sums = [0.0, 0.0, 0.0, 0.0]
    cdef int64_t outside = 0
    cdef Py_ssize_t j, k, whole = (n - 1) & ~3
    for j in range(n):
        outside += not (chances[j] >= 0.0) & (chances[j] <= 1.0)
    for j in range(0, whole, 4):
        for k in range(4):
            sums[k] += chances[j + k]
    for j in range(whole, n - 1):
        sums[0] += chances[j]
    return math.NAN if outside else (sums[0] + sums[1]) + (sums[2] + sums[3])


cdef void one_trial_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    # The same chain for n = 1, a categorical draw, which needs none of the set-up.
    cdef multinomial_t p = (<multinomial_t*>params)[0]
    cdef int64_t* row = <int64_t*>out
    cdef double remaining, chance
    cdef Py_ssize_t i, j
    memset(row, 0, n * p.outcomes * sizeof(int64_t))
    s.variant = binomial_variant(s.variant)
    for i in range(n):
        j, remaining, s.needed = 0, 1.0, (n - i - 1) * p.draws
        while j < p.outcomes - 1:
            chance = min(p.chances[j] / remaining, 1.0)
            if not draws_nothing(s.variant, 1, chance) and bernoulli_draw(s, rarer(chance)) != (chance > 0.5):
                break
            remaining -= p.chances[j]
            j += 1
        row[j] = 1
        row += p.outcomes


def multinomial(Call call not None, n, pvals, size=None):
    cdef multinomial_t p
    cdef shape_t shape
    cdef link_t link
    cdef prepared_t prepared
    pvals = numeric_array(pvals, False)
    if (pvals is None or cnp.PyArray_NDIM(pvals) != 1 or not read_integer(n, &p.n)
            or not 0 <= p.n <= most_trials(call.variant) or not read_rows(size, cnp.PyArray_SIZE(pvals), &shape)):
        return NotImplemented
    p.chances, p.outcomes = <const double*>cnp.PyArray_DATA(pvals), cnp.PyArray_SIZE(pvals)
    cdef double total = checked_sum(p.chances, p.outcomes)
    # NumPy allows 1 + 1e-12 in a compensated sum. Each of our additions may err by 2^-53, so close calls go to NumPy.
    if not total <= 1.0 + 1e-12 - p.outcomes * 1.2e-16:
        return NotImplemented
    p.links, p.prepared, p.apart, p.draws = &link, &prepared, shape.count > p.outcomes, total > 0.0 and p.n > 0
    # For many rows of few outcomes, each binomial keeps its set-up for 64 values of n.
    p.mask = 63 if p.outcomes <= 33 and shape.count >= 256 * p.outcomes else 0
    if p.apart and p.n != 1:
        links = empty_vector(p.outcomes * sizeof(link_t) // sizeof(double), cnp.NPY_DOUBLE)
        kept = empty_vector(p.outcomes * (p.mask + 1) * sizeof(prepared_t) // sizeof(double), cnp.NPY_DOUBLE)
        p.links, p.prepared = <link_t*>cnp.PyArray_DATA(links), <prepared_t*>cnp.PyArray_DATA(kept)
    out = empty(&shape, cnp.NPY_INT64)
    call.run(one_trial_kernel if p.n == 1 else multinomial_kernel, &p, DOUBLES, min(p.n, 8.0) * shape.count,
             cnp.PyArray_DATA(out), shape.count // p.outcomes)
    return as_long(out) if call.variant & LEGACY else out


MULTINOMIAL_PROBES = [(20, [0.1, 0, 0.6, 0.3]), (1000, [0.5, 0.25, 0.25, 0, 0]), (0, [0.5, 0.5]), (3, [1.0]),
                      (1, [0.3, 0.6, 0.1])]
MULTINOMIAL_REVISION_PROBES = [(77392, (1000, [0.1, 0.9])), (0, (10 ** 7, [6.69779081605e-08, 1]))]  # as for binomial
Method(GENERATOR, "multinomial", multinomial, revisions=BINOMIAL_REVISIONS, probes=MULTINOMIAL_PROBES,
       revision_probes=MULTINOMIAL_REVISION_PROBES)
Method(RANDOM_STATE, "multinomial", multinomial, revisions=WITH_LEGACY_BINOMIAL + 1, probes=MULTINOMIAL_PROBES,
       revision_probes=MULTINOMIAL_REVISION_PROBES)

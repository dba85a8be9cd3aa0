# multinomial, for one n and one row of probabilities: a chain of binomials.
cimport numpy as cnp
from libc cimport math
from libc.stdint cimport int64_t
from libc.string cimport memset

from lcgrand._core.types cimport DOUBLES, stream_t
from lcgrand._dropin.arguments cimport empty, empty_vector, numeric_array, read_integer, read_rows, shape_t
from lcgrand._dropin.fastpath cimport FUSED, Call
from lcgrand._dropin.kernels.shared.binomial cimport inversion_draw, rarer
from lcgrand._dropin.kernels.shared.btpe cimport BINOMIAL_REVISIONS, btpe_draw, btpe_t, prepare_btpe

from lcgrand._dropin.fastpath import GENERATOR, Method

# One binomial of the chain. Only its n changes from row to row.
ctypedef struct link_t:
    double p, r, odds, log_q

# A link's set-up for one n, which is kept, since a long call meets few.
ctypedef struct prepared_t:
    btpe_t btpe  # whose n is set for the inversion too
    double none

ctypedef struct multinomial_t:
    int64_t n
    const link_t* links
    Py_ssize_t count, outcomes  # of the links, and of the row
    prepared_t* prepared        # for each link, a place for each n & mask
    int64_t mask
    bint draws                  # whether every row does


cdef void multinomial_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef multinomial_t p = (<multinomial_t*>params)[0]
    cdef int64_t* row = <int64_t*>out
    cdef const link_t* link
    cdef prepared_t* b
    cdef int64_t left, k
    cdef Py_ssize_t i, j
    memset(row, 0, n * p.outcomes * sizeof(int64_t))
    for i in range(n):
        left, j, s.needed = p.n, 0, (n - i - 1) * p.draws
        while left and j < p.count:
            link = p.links + j
            if link.p:
                b = p.prepared + j * (p.mask + 1) + (left & p.mask)
                if link.r * left > 30.0:
                    if b.btpe.n != left:
                        prepare_btpe(s.edition & FUSED, &b.btpe, left, link.r)
                    k = btpe_draw(s, &b.btpe, NULL)
                else:
                    if b.btpe.n != left:
                        b.btpe.n, b.none = left, math.exp(left * link.log_q)
                    k = inversion_draw(s, left, link.r, link.odds, b.none)
                row[j] = left - k if link.p > 0.5 else k
                left -= row[j]
            j += 1
        row[p.outcomes - 1] += left
        row += p.outcomes


def multinomial(Call call not None, n, pvals, size=None):
    cdef multinomial_t p
    cdef shape_t shape
    pvals = numeric_array(pvals, False)
    if (pvals is None or cnp.PyArray_NDIM(pvals) != 1 or not read_integer(n, &p.n) or not 0 <= p.n <= 1LL << 50
            or not read_rows(size, len(pvals), &shape)):
        return NotImplemented
    table = empty_vector(len(pvals) * sizeof(link_t) // sizeof(double), cnp.NPY_DOUBLE)
    cdef link_t* links = <link_t*>cnp.PyArray_DATA(table)
    cdef const double* chances = <const double*>cnp.PyArray_DATA(pvals)
    cdef double remaining = 1.0, chance = 0.0
    cdef Py_ssize_t j
    p.links, p.count, p.outcomes, p.draws = links, 0, len(pvals), False
    for j in range(p.outcomes):
        if not 0.0 <= chances[j] <= 1.0:
            return NotImplemented
        if j < p.outcomes - 1:
            if chance < 1.0:  # after a certain one, no trial is left
                chance = min(chances[j] / remaining, 1.0)
                links[j] = link_t(chance, rarer(chance), rarer(chance) / (1.0 - rarer(chance)),
                                  math.log1p(-rarer(chance)))
                p.count, p.draws = j + 1, p.draws or (chance > 0.0 and p.n > 0)
            remaining -= chances[j]
    if remaining < p.outcomes * 1.2e-16 - 1e-12:  # NumPy's check uses a compensated sum
        return NotImplemented
    p.mask = 63 if p.count <= 32 and shape.count >= 256 * p.outcomes else 0
    kept = empty_vector(p.count * (p.mask + 1) * sizeof(prepared_t) // sizeof(double), cnp.NPY_DOUBLE)
    p.prepared = <prepared_t*>cnp.PyArray_DATA(kept)
    memset(p.prepared, 0, cnp.PyArray_NBYTES(kept))
    out = empty(&shape, cnp.NPY_INT64)
    call.run(multinomial_kernel, &p, DOUBLES, 8.0 * shape.count, cnp.PyArray_DATA(out), shape.count // p.outcomes)
    return out


Method(GENERATOR, "multinomial", multinomial, revisions=BINOMIAL_REVISIONS,
       probes=[(20, [0.1, 0, 0.6, 0.3]), (1000, [0.5, 0.25, 0.25, 0, 0]), (0, [0.5, 0.5]), (3, [1.0])],
       witnesses=[(77392, (1000, [0.1, 0.9])), (0, (10 ** 15, [1e-14 / 3, 1], 40))])

# Multivariate normals, as mean + L z. BLAS is not used, because its rounding of a row would depend on the number of
# rows in the call. These sums always have the same order.
from lcgrand._core.arrays cimport doubles_of
from lcgrand._core.plan cimport new_plan
from lcgrand._core.primitives.ziggurat cimport OWN_NORMAL, ziggurat_fill
from lcgrand._core.types cimport BLOCK, UINT64S, stream_t

import numpy as np


cdef enum:
    ROWS = 32  # the number of draws that are transformed together, one in each vector lane


ctypedef struct multivariate_t:
    Py_ssize_t d
    const double* mean
    const double* factor
    bint triangular
    double* scratch  # for ROWS rows


cdef void mix_rows(const multivariate_t* p, double* rows, Py_ssize_t count) noexcept nogil:
    # Replaces each of up to ROWS rows z by mean + L z. The rows are transposed first, so that the loops over r
    # vectorise.
    cdef Py_ssize_t d = p.d, i, j, r, terms
    cdef const double* factor = p.factor
    cdef const double* mean = p.mean
    cdef double* columns = p.scratch
    cdef double sums[ROWS]
    cdef const double* f
    cdef const double* z
    for r in range(count):
        for j in range(d):
            columns[j * ROWS + r] = rows[r * d + j]
    for i in range(d):
        for r in range(count):
            sums[r] = 0.0
        f, z, terms = factor + i * d, columns, i + 1 if p.triangular else d
        for j in range(terms // 4):
            for r in range(count):
                sums[r] += (f[0] * z[r] + f[1] * z[ROWS + r]) + (f[2] * z[2 * ROWS + r] + f[3] * z[3 * ROWS + r])
            f += 4
            z += 4 * ROWS
        for j in range(terms % 4):
            for r in range(count):
                sums[r] += f[j] * z[j * ROWS + r]
        for r in range(count):
            rows[r * d + i] = mean[i] + sums[r]


cdef void multivariate_normal_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    cdef multivariate_t p = (<multivariate_t*>params)[0]
    cdef Py_ssize_t d = p.d, most = ROWS * (1 + BLOCK // (ROWS * d)), count, r
    cdef double* out = <double*>output
    while n > 0:
        count, r = min(n, most), 0
        ziggurat_fill(OWN_NORMAL, s, out, count * d)
        while r < count:
            mix_rows(&p, out + r * d, min(count - r, ROWS))
            r += ROWS
        out += count * d
        n -= count


def multivariate_normal(mean, factor):
    cdef Py_ssize_t d = len(mean)
    scratch = np.empty(d * ROWS)
    cdef multivariate_t params = multivariate_t(d, doubles_of(mean, 1, False), doubles_of(factor, d * d, False),
                                                not np.triu(factor, 1).any(), doubles_of(scratch, d * ROWS, True))
    return new_plan(multivariate_normal_kernel, &params, sizeof(params), UINT64S, np.float64, d * (2 + d / 16.0), d,
                    (mean, factor, scratch))

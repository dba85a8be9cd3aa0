# The indices for choice with probabilities p.
cimport numpy as cnp
from cpython.mem cimport PyMem_RawFree, PyMem_RawMalloc
from libc cimport math
from libc.stdint cimport int32_t, int64_t

from lcgrand._core.primitives.guide cimport build_guide, guide_bits, guide_fill, guide_t
from lcgrand._core.reading cimport empty_vector, numeric_array
from lcgrand._core.stream cimport take_uniforms
from lcgrand._core.types cimport DOUBLES, stream_t
from lcgrand._dropin.fastpath cimport Call


cdef extern from "numpy/arrayobject.h":
    Py_ssize_t PyArray_CountNonzero(cnp.ndarray array) except -1


cdef inline bint accumulate(const double* p, double* cdf, Py_ssize_t k, double tolerance) noexcept nogil:
    # Computes the normalised cdf as NumPy does. Returns False unless p is certain to pass NumPy's checks. Those use a
    # compensated sum, which can differ from this plain one by k rounding errors of under 1.2e-16 each.
    cdef double total = 0.0
    cdef bint negative = False
    cdef Py_ssize_t i
    for i in range(k):
        total += p[i]
        cdf[i] = total
        negative |= p[i] < 0.0
    if negative or not math.fabs(total - 1.0) + k * 1.2e-16 < tolerance:
        return False
    for i in range(k if total != 1.0 else 0):
        cdf[i] /= total
    return True


ctypedef struct weights_t:
    const double* cdf
    Py_ssize_t k


cdef inline Py_ssize_t bisect(const double* cdf, Py_ssize_t k, double u) noexcept nogil:
    # Returns the first i with u < cdf[i], by a binary search with no unpredictable branch.
    cdef Py_ssize_t start = 0, half
    while k > 1:
        half = k >> 1
        start += half & -<Py_ssize_t>(cdf[start + half - 1] <= u)
        k -= half
    return start


cdef inline void weighted_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    cdef weights_t p = (<weights_t*>params)[0]
    cdef int64_t* out = <int64_t*>output
    cdef int bits = guide_bits(p.k, n)
    cdef int32_t* cells = NULL
    cdef guide_t table
    cdef Py_ssize_t i
    if n > 32 + p.k // 16:  # enough draws to repay building a guide table
        cells = <int32_t*>PyMem_RawMalloc(sizeof(int32_t) * ((<size_t>1 << bits) + 1))
    if cells == NULL:
        take_uniforms(s, <double*>out, n)
        for i in range(n):
            out[i] = bisect(p.cdf, p.k, (<double*>out)[i])
    else:
        table = build_guide(p.cdf, p.k, cells, bits, 0, -1)
        guide_fill(s, &table, out, n)
        PyMem_RawFree(cells)


cdef inline int fill_weighted(Call call, cdf, int64_t* out, Py_ssize_t n) except -1:
    cdef weights_t params = weights_t(<const double*>cnp.PyArray_DATA(cdf), cnp.PyArray_SIZE(cdf))
    return call.run(weighted_kernel, &params, DOUBLES, 2.0 * n, out, n)


cdef inline int fill_weighted_distinct(Call call, p, cdf, int64_t* out, Py_ssize_t n) except -1:
    # Draws without replacement as NumPy does. Each round draws as many indices as are still needed, keeps the first
    # appearance of each, and removes those from the cdf. At least n of the probabilities must be positive.
    remaining = cnp.PyArray_NewCopy(p, cnp.NPY_CORDER)
    cdef double* weights = <double*>cnp.PyArray_DATA(remaining)
    cdef Py_ssize_t i, found = 0
    cdef int64_t index
    while True:
        fill_weighted(call, cdf, out + found, n - found)
        for i in range(found, n):
            out[found] = index = out[i]
            found += weights[index] != 0.0
            weights[index] = 0.0
        if found == n:
            return 0
        accumulate(weights, <double*>cnp.PyArray_DATA(cdf), cnp.PyArray_SIZE(cdf), math.INFINITY)


cdef inline bint choose_weighted(Call call, p, int64_t population, bint replace, int64_t* out, Py_ssize_t n) except -1:
    # If NumPy might reject p, this draws nothing and returns False. The tolerance on the sum is NumPy's, rounded down:
    # the square root of the machine epsilon of float32 or float64. A guide table has at most 2^30 cells.
    cdef double tolerance = 3.45e-4 if type(p) is cnp.ndarray and cnp.PyArray_TYPE(p) == cnp.NPY_FLOAT else 1.49e-8
    p = numeric_array(p, False)
    if p is None or cnp.PyArray_NDIM(p) != 1 or cnp.PyArray_SIZE(p) != population or population >= 1 << 30:
        return False
    cdf = empty_vector(population, cnp.NPY_DOUBLE)
    if not accumulate(<const double*>cnp.PyArray_DATA(p), <double*>cnp.PyArray_DATA(cdf), population, tolerance):
        return False
    if replace:
        fill_weighted(call, cdf, out, n)
    elif PyArray_CountNonzero(p) >= n:
        fill_weighted_distinct(call, p, cdf, out, n)
    else:
        return False
    return True

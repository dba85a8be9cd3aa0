# multivariate_hypergeometric, by NumPy's methods "marginals" and "count".
cimport numpy as cnp
from libc.stdint cimport int64_t, uint32_t
from libc.string cimport memset

from lcgrand._core.primitives.shuffle cimport take_rows_of_partners
from lcgrand._core.reading cimport empty, numeric_array, read_integer, read_rows, shape_t
from lcgrand._core.types cimport BLOCK, UINT32S, stream_t
from lcgrand._dropin.fastpath cimport Call
from lcgrand._dropin.kernels.generator.hypergeometric cimport (LEAST_HRUA_SAMPLE, draw_item_by_item,
                                                               hypergeometric_draw, least_picks)

import numpy as np

from lcgrand._dropin.fastpath import GENERATOR, Method

ctypedef struct urn_t:
    const int64_t* colors
    Py_ssize_t kinds
    int64_t total, sample  # `sample` is the size of the sample or of its complement, whichever is smaller
    bint by_rest  # whether it is the complement
    uint32_t* items        # the colour of each item, for the method "count"; otherwise NULL


cdef inline void pick_items(uint32_t* items, const uint32_t* partners, Py_ssize_t n, int64_t* row) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        items[i], items[i + partners[i]] = items[i + partners[i]], items[i]
    for i in range(n):
        row[items[i]] += 1


cdef void count_rows(stream_t* s, const urn_t* p, int64_t* out, Py_ssize_t n) noexcept nogil:
    # The method "count". Each row takes the first steps of a shuffle, starting from the order that the last row left.
    cdef uint32_t partners[BLOCK]
    cdef Py_ssize_t i, rows, done, count
    while n > 0 and p.sample:
        rows, done = min(max(BLOCK // p.sample, 1), n), 0
        while done < p.sample:  # once, unless there is only one row
            count = min(p.sample - done, BLOCK)
            take_rows_of_partners(s, p.total - done - 1, count, rows, partners)
            for i in range(rows):
                pick_items(p.items + done, partners + i * count, count, out + i * p.kinds)
            done += count
        out += rows * p.kinds
        n -= rows


cdef void marginals_row(stream_t* s, const urn_t* p, int64_t* row, Py_ssize_t rows_left) noexcept nogil:
    # One row by the method "marginals", which draws a hypergeometric variate for each colour. A small sample reads only
    # uint32s, so its rows can share a block.
    cdef int64_t left = p.sample, others = p.total
    cdef Py_ssize_t j = 0, beyond = rows_left * least_picks(p.colors[0], p.total - p.colors[0], p.sample)
    while left and j + 1 < p.kinds:
        others -= p.colors[j]
        if p.sample < LEAST_HRUA_SAMPLE:
            row[j] = draw_item_by_item(s, p.colors[j], others, left, beyond)
        else:
            row[j] = hypergeometric_draw(s, p.colors[j], others, left)
        left -= row[j]
        j += 1
    row[p.kinds - 1] += left


cdef void urn_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef const urn_t* p = <const urn_t*>params
    cdef int64_t* row = <int64_t*>out
    cdef Py_ssize_t i, j
    memset(row, 0, n * p.kinds * sizeof(int64_t))
    if p.items != NULL:
        count_rows(s, p, row, n)
    for i in range(n):
        if p.items == NULL:
            marginals_row(s, p, row, n - i - 1)
        for j in range(p.kinds if p.by_rest else 0):
            row[j] = p.colors[j] - row[j]
        row += p.kinds


def multivariate_hypergeometric(Call call not None, colors, nsample, size=None, method="marginals"):
    cdef urn_t p
    cdef shape_t shape
    cdef Py_ssize_t j
    colors = numeric_array(colors, True)
    if (colors is None or colors.ndim != 1 or type(method) is not str or method not in ("count", "marginals")
            or not read_integer(nsample, &p.sample) or not read_rows(size, len(colors), &shape)):
        return NotImplemented
    p.colors, p.kinds, p.total, p.items = <const int64_t*>cnp.PyArray_DATA(colors), len(colors), 0, NULL
    for j in range(p.kinds):
        if not 0 <= p.colors[j] < 10 ** 9 - p.total:  # the limit of NumPy's method "marginals"
            return NotImplemented
        p.total += p.colors[j]
    if not 0 < p.sample <= p.total:
        return NotImplemented
    p.by_rest = p.sample > p.total // 2
    p.sample = p.total - p.sample if p.by_rest else p.sample
    if method == "count":
        items = np.arange(p.kinds, dtype=np.uint32).repeat(np.asarray(colors, np.intp))
        p.items = <uint32_t*>cnp.PyArray_DATA(items)
    out = empty(&shape, cnp.NPY_INT64)
    call.run(urn_kernel, &p, UINT32S, 20.0 * shape.count + 2.0 * p.sample * shape.count * (p.items != NULL),
             cnp.PyArray_DATA(out), shape.count // p.kinds)
    return out


Method(GENERATOR, "multivariate_hypergeometric", multivariate_hypergeometric,
       probes=[{"colors": [16, 0, 8, 40], "nsample": nsample, "method": method}
               for nsample in (6, 25, 50, 64) for method in ("marginals", "count")])

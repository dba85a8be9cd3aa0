# dirichlet, as gamma variates divided by their sum. If every shape is under 0.1, NumPy uses beta variates instead, and
# the call is left to it.
cimport numpy as cnp

from lcgrand._core.operands cimport reals_t
from lcgrand._core.primitives.gamma cimport gamma_t, prepare_gamma
from lcgrand._core.reading cimport empty, empty_vector, shape_t
from lcgrand._core.types cimport PASS, UNBUFFERED, stream_t
from lcgrand._dropin.fastpath cimport Call
from lcgrand._dropin.kernels.generator.gammas cimport least_words, numpy_gammas, standard_gamma_kernel
from lcgrand._dropin.kernels.shared.compounds cimport dirichlet_shapes, divide_by_sum

from lcgrand._dropin.fastpath import GENERATOR, Method

ctypedef struct dirichlet_t:
    const gamma_t* setups  # one for each shape, repeated `rows` times so that narrow rows still make long runs
    Py_ssize_t width, rows, least  # `least` is the fewest words that any of the gammas takes
    bint symmetric  # whether all the shapes are equal


cdef void dirichlet_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef dirichlet_t p = (<dirichlet_t*>params)[0]
    cdef double* row = <double*>out
    cdef Py_ssize_t count
    while n > 0:
        count = min(n, 1 + PASS // p.width if p.symmetric else p.rows)
        n -= count
        if p.symmetric:
            standard_gamma_kernel(s, reals_t(&p.setups.shape, 0), row, count * p.width)
        else:
            numpy_gammas(s, p.setups, -1, p.least, row, count * p.width, n * p.width * p.least)
        for _ in range(count):
            divide_by_sum(row, p.width)
            row += p.width


def dirichlet(Call call not None, alpha, size=None):
    cdef shape_t shape
    alpha = dirichlet_shapes(alpha, size, &shape)
    if alpha is None:
        return NotImplemented
    cdef Py_ssize_t width = len(alpha), rows = min(shape.count // width, 1 + 64 // width), j
    table = empty_vector(rows * width * sizeof(gamma_t) // sizeof(double), cnp.NPY_DOUBLE)
    cdef gamma_t* setups = <gamma_t*>cnp.PyArray_DATA(table)
    cdef const double* shapes = <const double*>cnp.PyArray_DATA(alpha)
    cdef dirichlet_t p = dirichlet_t(setups, width, rows, 2, True)
    cdef double largest = 0.0
    for j in range(width):
        setups[j] = prepare_gamma(shapes[j], True)
        p.symmetric &= shapes[j] == shapes[0]
        p.least, largest = min(p.least, least_words(shapes[j])), max(largest, shapes[j])
    if largest < 0.1 or not call.mixes_well(shape.count):
        return NotImplemented
    for j in range(width, rows * width):
        setups[j] = setups[j - width]
    out = empty(&shape, cnp.NPY_DOUBLE)
    call.run(dirichlet_kernel, &p, UNBUFFERED, 4.0 * shape.count, cnp.PyArray_DATA(out), shape.count // width)
    return out


Method(GENERATOR, "dirichlet", dirichlet, probes=[([2.5, 1.5],), ([1, 1],), ([0.5, 0.5, 0.5],), ([0.05, 3],)])

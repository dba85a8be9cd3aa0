# standard_cauchy, standard_t, negative_binomial, noncentral_chisquare and dirichlet.
cimport numpy as cnp
from libc.stdint cimport int64_t

from lcgrand._core.operands cimport of_2_reals, of_nothing, of_real, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.gamma cimport gamma_t, prepare_gamma
from lcgrand._core.reading cimport LONG_IS_SHORT, empty, shape_t
from lcgrand._core.types cimport BLOCK, DOUBLES, PASS, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.fastpath cimport Call
from lcgrand._dropin.kernels.legacy.draws cimport legacy_gamma_draw, legacy_normal_draw, legacy_normal_kernel
from lcgrand._dropin.kernels.shared.compounds cimport (cauchys, dirichlet_shapes, divide_by_sum, negative_binomials,
                                                       noncentral_chisquares, student_ratios)

import numpy as np

from lcgrand._core.parameter import Parameter, positive
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import RANDOM_STATE, Method
from lcgrand._dropin.probes import cycled


cdef void legacy_cauchy_kernel(stream_t* s, void* out, Py_ssize_t n) noexcept nogil:
    cauchys(legacy_normal_kernel, s, <double*>out, n)


DistributionMethod(RANDOM_STATE, "standard_cauchy",
                   Distribution(of_nothing(legacy_cauchy_kernel), DOUBLES, cost=6, run=BLOCK, uses_cached=True),
                   probes=[()])


cdef void legacy_t_kernel(stream_t* s, reals_t df, void* out, Py_ssize_t n) noexcept nogil:
    cdef double gammas[PASS]
    cdef gamma_t g = prepare_gamma(real(df, 0) / 2.0, True)
    cdef Py_ssize_t i, least = 3 if g.shape > 1.0 and not df.step else 1  # the fewest uniforms that a value takes
    for i in range(n):
        g = prepare_gamma(real(df, i) / 2.0, True) if df.step else g
        s.needed = least * (n - i - 1)
        (<double*>out)[i] = legacy_normal_draw(s)
        gammas[i] = legacy_gamma_draw(s, &g)
    student_ratios(df, gammas, <double*>out, n)


DistributionMethod(RANDOM_STATE, "standard_t",
                   Distribution(of_real(legacy_t_kernel), DOUBLES, [positive("df")], cost=8, uses_cached=True),
                   probes=[(1,), (2.3,), cycled([1, 2, 2.3, 50])])


cdef void legacy_negative_binomial_kernel(stream_t* s, reals_t successes, reals_t p, void* out,
                                          Py_ssize_t n) noexcept nogil:
    negative_binomials(legacy_gamma_draw, s, successes, p, <int64_t*>out, n)


# Within these bounds no count comes near the end of a C long.
MOST_SUCCESSES = 1e4 if LONG_IS_SHORT else 1e9
DistributionMethod(RANDOM_STATE, "negative_binomial",
                   Distribution(of_2_reals(legacy_negative_binomial_kernel), DOUBLES,
                                [Parameter("n", 1e-300, MOST_SUCCESSES), Parameter("p", 1 / MOST_SUCCESSES, 1.0)],
                                dtype=np.int64, cost=16, uses_cached=True),
                   probes=[(5, 0.4), (50, 0.1), cycled([0.5, 1, MOST_SUCCESSES], [1 / MOST_SUCCESSES, 0.3, 0.9, 1.0])])


cdef void legacy_noncentral_kernel(stream_t* s, reals_t df, reals_t nonc, void* out, Py_ssize_t n) noexcept nogil:
    noncentral_chisquares(legacy_normal_draw, legacy_gamma_draw, s, df, nonc, <double*>out, n)


DistributionMethod(RANDOM_STATE, "noncentral_chisquare",
                   Distribution(of_2_reals(legacy_noncentral_kernel), DOUBLES,
                                [positive("df"), Parameter("nonc", 0.0, 1e9 if LONG_IS_SHORT else 1e18)], cost=16,
                                uses_cached=True),
                   probes=[(5, 2.5), (0.5, 3), cycled([0.5, 1, 2, 3, 7.7], [0, 0.4, 50])])

ctypedef struct shapes_t:
    const double* data
    Py_ssize_t width


cdef void legacy_dirichlet_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef shapes_t shapes = (<shapes_t*>params)[0]
    cdef double* row = <double*>out
    cdef gamma_t g
    cdef Py_ssize_t i, j
    for i in range(n):
        for j in range(shapes.width):
            g, s.needed = prepare_gamma(shapes.data[j], True), (n - i) * shapes.width - j - 1
            row[j] = legacy_gamma_draw(s, &g)
        divide_by_sum(row, shapes.width)
        row += shapes.width


def dirichlet(Call call not None, alpha, size=None):
    cdef shape_t shape
    alpha = dirichlet_shapes(alpha, size, &shape)
    if alpha is None or call.cached == NULL:
        return NotImplemented
    cdef shapes_t shapes = shapes_t(<const double*>cnp.PyArray_DATA(alpha), cnp.PyArray_SIZE(alpha))
    out = empty(&shape, cnp.NPY_DOUBLE)
    call.run(legacy_dirichlet_kernel, &shapes, DOUBLES, 4.0 * shape.count, cnp.PyArray_DATA(out),
             shape.count // shapes.width)
    return out


Method(RANDOM_STATE, "dirichlet", dirichlet, probes=[([2.5, 1.5],), ([1, 0.5, 0.05],)])

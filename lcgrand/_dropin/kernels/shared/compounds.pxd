# Distributions that Generator and RandomState build in the same way, each from its own normal and gamma variates.
cimport numpy as cnp
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.operands cimport of_nothing_t, real, reals_t
from lcgrand._core.primitives.elementary cimport mul_add
from lcgrand._core.primitives.gamma cimport gamma_draw_t, gamma_t, prepare_gamma
from lcgrand._core.reading cimport numeric_array, read_rows, shape_t
from lcgrand._core.types cimport BLOCK, stream_t
from lcgrand._dropin.fastpath cimport FUSED
from lcgrand._dropin.kernels.shared.poisson cimport numpy_poisson_draw

ctypedef double (*normal_draw_t)(stream_t* s) noexcept nogil


cdef inline void cauchys(of_nothing_t normal_kernel, stream_t* s, double* out, Py_ssize_t n) noexcept nogil:
    # Draws n <= BLOCK Cauchy variates, each the ratio of two normals.
    cdef double pairs[2 * BLOCK]
    cdef Py_ssize_t i
    normal_kernel(s, pairs, 2 * n)
    for i in range(n):
        out[i] = pairs[2 * i] / pairs[2 * i + 1]


cdef inline void student_ratios(reals_t df, const double* gammas, double* normals, Py_ssize_t n) noexcept nogil:
    # Turns the normals into Student's t variates in place, given gamma variates of shape df / 2.
    cdef double root = math.sqrt(real(df, 0) / 2.0)
    cdef Py_ssize_t i
    for i in range(n):
        normals[i] = (math.sqrt(real(df, i) / 2.0) if df.step else root) * normals[i] / math.sqrt(gammas[i])


cdef inline void negative_binomials(gamma_draw_t gamma_draw, stream_t* s, reals_t successes, reals_t p, int64_t* out,
                                    Py_ssize_t n) noexcept nogil:
    cdef gamma_t g = prepare_gamma(real(successes, 0), True)
    cdef Py_ssize_t i
    for i in range(n):
        g = prepare_gamma(real(successes, i), True) if successes.step else g
        s.needed = n - i - 1
        out[i] = numpy_poisson_draw(s, (1.0 - real(p, i)) / real(p, i) * gamma_draw(s, &g))


ctypedef struct noncentral_t:
    double df, nonc, root
    gamma_t central  # for the central chi-square part: df - 1 degrees of freedom, or df if nonc is 0


cdef inline noncentral_t prepare_noncentral(double df, double nonc) noexcept nogil:
    return noncentral_t(df, nonc, math.sqrt(nonc), prepare_gamma((df - 1.0 if nonc else df) / 2.0, True))


cdef inline double noncentral_draw(normal_draw_t normal_draw, gamma_draw_t gamma_draw, stream_t* s,
                                   const noncentral_t* p) noexcept nogil:
    cdef double central, x
    cdef gamma_t g
    if p.nonc and p.df <= 1.0:
        g = prepare_gamma((p.df + 2 * numpy_poisson_draw(s, p.nonc / 2.0)) / 2.0, True)
        return 2.0 * gamma_draw(s, &g)
    central = 2.0 * gamma_draw(s, &p.central)
    if not p.nonc:
        return central
    x = normal_draw(s) + p.root
    return mul_add(s.variant & FUSED, x, x, central)


cdef inline void noncentral_chisquares(normal_draw_t normal_draw, gamma_draw_t gamma_draw, stream_t* s, reals_t df,
                                       reals_t nonc, double* out, Py_ssize_t n) noexcept nogil:
    cdef noncentral_t p = prepare_noncentral(real(df, 0), real(nonc, 0))
    cdef Py_ssize_t i
    for i in range(n):
        if df.step or nonc.step:
            p = prepare_noncentral(real(df, i), real(nonc, i))
        s.needed = n - i - 1
        out[i] = noncentral_draw(normal_draw, gamma_draw, s, &p)


cdef inline object dirichlet_shapes(alpha, size, shape_t* shape):
    # Returns alpha as a float64 array and sets `shape` to the output's shape, or returns None to decline the call.
    alpha = numeric_array(alpha, False)
    if alpha is None or cnp.PyArray_NDIM(alpha) != 1 or not read_rows(size, cnp.PyArray_SIZE(alpha), shape):
        return None
    cdef Py_ssize_t j
    for j in range(cnp.PyArray_SIZE(alpha)):
        if not 1e-300 <= (<const double*>cnp.PyArray_DATA(alpha))[j] <= 1e300:
            return None
    return alpha


cdef inline void divide_by_sum(double* row, Py_ssize_t width) noexcept nogil:
    cdef double total = 0.0
    cdef Py_ssize_t j
    for j in range(width):
        total += row[j]
    total = 1.0 / total
    for j in range(width):
        row[j] *= total

# noncentral_chisquare and noncentral_f.
from lcgrand._core.operands cimport of_2_reals, of_3_reals, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.gamma cimport gamma_t, prepare_gamma
from lcgrand._core.primitives.ziggurat cimport NUMPY_NORMAL, ziggurat_draw
from lcgrand._core.types cimport UNBUFFERED, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.kernels.generator.gammas cimport numpy_gamma_draw
from lcgrand._dropin.kernels.shared.compounds cimport (noncentral_chisquares, noncentral_draw, noncentral_t,
                                                       prepare_noncentral)

from lcgrand._core.parameter import Parameter, positive
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import GENERATOR
from lcgrand._dropin.probes import cycled


cdef inline double numpy_normal_draw(stream_t* s) noexcept nogil:
    return ziggurat_draw(NUMPY_NORMAL, s)


cdef void noncentral_chisquare_kernel(stream_t* s, reals_t df, reals_t nonc, void* out, Py_ssize_t n) noexcept nogil:
    noncentral_chisquares(numpy_normal_draw, numpy_gamma_draw, s, df, nonc, <double*>out, n)


NONC = Parameter("nonc", 0.0, 1e18)
DistributionMethod(GENERATOR, "noncentral_chisquare",
                   Distribution(of_2_reals(noncentral_chisquare_kernel), UNBUFFERED, [positive("df"), NONC], cost=12),
                   probes=[(5, 2.5), (0.5, 3), cycled([0.5, 1, 2, 3, 7.7], [0, 0.4, 50])])


cdef void noncentral_f_kernel(stream_t* s, reals_t dfnum, reals_t dfden, reals_t nonc, void* out,
                              Py_ssize_t n) noexcept nogil:
    cdef noncentral_t p = prepare_noncentral(real(dfnum, 0), real(nonc, 0))
    cdef gamma_t g = prepare_gamma(real(dfden, 0) / 2.0, True)
    cdef double above
    cdef Py_ssize_t i
    for i in range(n):
        if dfnum.step or dfden.step or nonc.step:
            p, g = prepare_noncentral(real(dfnum, i), real(nonc, i)), prepare_gamma(real(dfden, i) / 2.0, True)
        s.needed = 2 * (n - i - 1)
        above = noncentral_draw(numpy_normal_draw, numpy_gamma_draw, s, &p) * real(dfden, i)
        (<double*>out)[i] = above / (2.0 * numpy_gamma_draw(s, &g) * p.df)


DistributionMethod(GENERATOR, "noncentral_f",
                   Distribution(of_3_reals(noncentral_f_kernel), UNBUFFERED,
                                [positive("dfnum"), positive("dfden"), NONC], cost=16),
                   probes=[(5, 12, 2.5), cycled([0.5, 1, 2, 3, 7.7], [1, 2, 9, 4], [0, 0.4, 50])])

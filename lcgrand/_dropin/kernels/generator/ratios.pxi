# standard_cauchy, standard_t and f.
from libc.stdint cimport uint64_t

from lcgrand._core.operands cimport of_2_reals, of_nothing, of_real, real, reals_t
from lcgrand._core.primitives.gamma cimport gamma_t, prepare_gamma, quick_gamma
from lcgrand._core.primitives.intrinsics cimport likely
from lcgrand._core.primitives.ziggurat cimport NUMPY_NORMAL, table_test, ziggurat_draw
from lcgrand._core.types cimport BLOCK, PAIRS, UNBUFFERED, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.fastpath cimport FUSED
from lcgrand._dropin.kernels.generator.gammas cimport gamma_pairs, numpy_gamma_draw
from lcgrand._dropin.kernels.generator.standard cimport standard_normal_kernel
from lcgrand._dropin.kernels.shared.compounds cimport cauchys, student_ratios

from lcgrand._core.parameter import positive
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import GENERATOR
from lcgrand._dropin.probes import cycled


cdef void standard_cauchy_kernel(stream_t* s, void* out, Py_ssize_t n) noexcept nogil:
    cauchys(standard_normal_kernel, s, <double*>out, n)


DistributionMethod(GENERATOR, "standard_cauchy",
                   Distribution(of_nothing(standard_cauchy_kernel), UNBUFFERED, run=BLOCK), probes=[()])


cdef void standard_t_kernel(stream_t* s, reals_t df, void* output, Py_ssize_t n) noexcept nogil:
    # A draw usually takes three words: one for the normal and two for the gamma. The inner loop reads such draws
    # straight from the block, and any other draw is then made in full.
    cdef double* out = <double*>output
    cdef double gammas[PAIRS]
    cdef gamma_t g = prepare_gamma(real(df, 0) / 2.0, True)
    cdef bint fused = s.variant & FUSED
    cdef const uint64_t* words
    cdef Py_ssize_t i = 0, start, ready
    while i < n:
        words, start = s.block.words + s.pos, i
        ready = 0 if df.step or g.shape <= 1.0 else min((s.end - s.pos) // 3, n - i)
        while (i < start + ready and likely(table_test(NUMPY_NORMAL, words[0], out + i))
               and likely(quick_gamma(NUMPY_NORMAL, fused, &g, words + 1, gammas + i))):
            words += 3
            i += 1
        s.pos += 3 * (i - start)
        if i < n:
            g = prepare_gamma(real(df, i) / 2.0, True) if df.step else g
            s.needed = (2 + (g.shape != 1.0 and not df.step)) * (n - i - 1)
            out[i] = ziggurat_draw(NUMPY_NORMAL, s)
            gammas[i] = numpy_gamma_draw(s, &g)
            i += 1
    student_ratios(df, gammas, out, n)


DistributionMethod(GENERATOR, "standard_t",
                   Distribution(of_real(standard_t_kernel), UNBUFFERED, [positive("df")], cost=6, run=PAIRS),
                   probes=[(1,), (2.3,), cycled([1, 2, 2.3, 50])])


cdef void f_kernel(stream_t* s, reals_t dfnum, reals_t dfden, void* out, Py_ssize_t n) noexcept nogil:
    cdef double pairs[BLOCK]
    cdef Py_ssize_t i
    gamma_pairs(s, dfnum, dfden, 0.5, pairs, n)
    for i in range(n):
        (<double*>out)[i] = 2.0 * pairs[2 * i] * real(dfden, i) / (2.0 * pairs[2 * i + 1] * real(dfnum, i))


DistributionMethod(GENERATOR, "f",
                   Distribution(of_2_reals(f_kernel), UNBUFFERED, [positive("dfnum"), positive("dfden")], cost=8,
                                run=PAIRS),
                   probes=[(5, 12), (1, 2), cycled([1, 2, 7.5], [3, 0.5])])

# standard_gamma, gamma and chisquare.
from libc cimport math
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.operands cimport of_2_reals, of_real, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.elementary cimport unit_24
from lcgrand._core.primitives.intrinsics cimport unlikely
from lcgrand._core.primitives.packing cimport list_flagged
from lcgrand._core.stream cimport take_uint32
from lcgrand._core.types cimport PAIRS, UINT32S, UNBUFFERED, bitgen_t, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.fastpath cimport FUSED
from lcgrand._dropin.kernels.generator.gammas cimport least_words, standard_gamma_kernel
from lcgrand._dropin.kernels.generator.standard cimport float_table_test, float_ziggurat_fill
from lcgrand._dropin.kernels.shared.npyrandom cimport random_standard_exponential_f, random_standard_gamma_f, reader_of
from lcgrand._dropin.kernels.shared.scaling cimport chisquares, scale_kernel

import numpy as np

from lcgrand._core.parameter import Parameter, non_negative, positive
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import GENERATOR
from lcgrand._dropin.probes import cycled


cdef void small_float32_gammas(stream_t* s, float shape, float* out, Py_ssize_t n) noexcept nogil:
    # The float32 version of small_gammas in gammas.pxd, for a shape under 1.
    cdef bitgen_t reader = reader_of(s)
    cdef float u[PAIRS]
    cdef float e[PAIRS]
    cdef uint64_t flags[PAIRS]
    cdef Py_ssize_t places[PAIRS]
    cdef float one = 1.0, excess
    cdef Py_ssize_t i, trials, count
    while n > 0:
        trials = min(n, PAIRS)
        for i in range(trials):
            s.needed = 2 * (n - i - 1)
            u[i] = unit_24(take_uint32(s))
            if unlikely(not float_table_test(False, take_uint32(s), e + i)):
                s.pos -= 1
                e[i] = random_standard_exponential_f(&reader)
            flags[i] = u[i] > one - shape
        for i in range(list_flagged(flags, trials, places)):
            excess = -math.logf((one - u[places[i]]) / shape)
            u[places[i]] = math.fmaf(shape, excess, one - shape) if s.variant & FUSED else one - shape + shape * excess
            e[places[i]] += excess
        for i in range(trials):
            u[i] = math.powf(u[i], one / shape)
            flags[i] = u[i] <= e[i]
        count = list_flagged(flags, trials, places)
        for i in range(count):
            out[i] = u[places[i]]
        out += count
        n -= count


cdef void gamma_float32_kernel(stream_t* s, reals_t shapes, void* out, Py_ssize_t n) noexcept nogil:
    # The loop handles the common case inline: a shape above 1, and a trial that passes Marsaglia and Tsang's squeeze
    # (0.0331 is their constant). It keeps NumPy's order of operations. Any other draw is redone by NumPy's function.
    cdef bint fused = s.variant & FUSED
    cdef float shape = -1.0, one = 1.0, d = 0.0, c = 0.0, x, v, u, factor
    cdef bitgen_t reader = reader_of(s)
    cdef const uint32_t* items
    cdef Py_ssize_t i, least = 2
    if shapes.step == 0 and 0.0 < <float>real(shapes, 0) < 1.0:
        small_float32_gammas(s, real(shapes, 0), <float*>out, n)
        return
    if shapes.step == 0 and <float>real(shapes, 0) == 1.0:
        float_ziggurat_fill(False, s, <float*>out, n)
        return
    for i in range(n if shapes.step else 1):
        least = min(least, least_words(<float>real(shapes, i)))
    for i in range(n):
        if <float>real(shapes, i) != shape:
            shape = real(shapes, i)
            d = shape - one / <float>3.0
            c = one / math.sqrtf(<float>9.0 * d)
        items = s.block.uint32s + s.pos
        if shape > 1 and s.pos + 2 <= s.end and float_table_test(True, items[0], &x):
            u, factor = unit_24(items[1]), <float>-0.0331 * (x * x)
            v = math.fmaf(c, x, one) if fused else one + c * x
            if v > 0 and u < (math.fmaf(factor, x * x, one) if fused else one + factor * (x * x)):
                (<float*>out)[i] = d * (v * v * v)
                s.pos += 2
                continue
        s.needed = least * (n - i - 1)
        (<float*>out)[i] = random_standard_gamma_f(&reader, shape)


SHAPES = [0.0, 0.4, 1.0, 1.1, 30.3]

# The bound of 1e15 keeps a shape within float32's range. It also excludes integers from 2^53 up, which would be rounded
# twice on the way to a float32.
DistributionMethod(GENERATOR, "standard_gamma",
                   Distribution(of_real(standard_gamma_kernel), UNBUFFERED, [non_negative("shape")]),
                   float32=Distribution(of_real(gamma_float32_kernel), UINT32S, [Parameter("shape", 0.0, 1e15)],
                                        dtype=np.float32),
                   probes=[(2.5,), *[{"shape": shape, "dtype": np.float32} for shape in SHAPES],
                           cycled(SHAPES, dtype=np.float32)])


cdef void gamma_kernel(stream_t* s, reals_t shape, reals_t scale, void* out, Py_ssize_t n) noexcept nogil:
    standard_gamma_kernel(s, shape, out, n)
    scale_kernel(s, scale, out, n)


DistributionMethod(GENERATOR, "gamma",
                   Distribution(of_2_reals(gamma_kernel), UNBUFFERED,
                                [non_negative("shape"), non_negative("scale", 1.0)]),
                   probes=[*[(shape, 1.7) for shape in SHAPES], cycled(SHAPES, [1.7, 0.3]), cycled([2.5, 1.1, 30.3])])


cdef void chisquare_kernel(stream_t* s, reals_t df, void* out, Py_ssize_t n) noexcept nogil:
    chisquares(gamma_kernel, s, df, <double*>out, n)


DistributionMethod(GENERATOR, "chisquare", Distribution(of_real(chisquare_kernel), UNBUFFERED, [positive("df")]),
                   probes=[(1,), (2,), (2.3,), cycled([1, 2, 2.3, 50])])

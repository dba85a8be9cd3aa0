# beta, as X / (X + Y) for two gamma variates, or by Johnk's method if both shapes are at most 1.
from lcgrand._core.operands cimport of_2_reals, real, reals_from, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.stream cimport read_only
from lcgrand._core.types cimport BLOCK, DOUBLES, PAIRS, UNBUFFERED, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.kernels.generator.gammas cimport gamma_pairs
from lcgrand._dropin.kernels.shared.johnk cimport johnk_draw, johnk_fill, least_johnk_shape

from lcgrand._core.parameter import Parameter
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import GENERATOR
from lcgrand._dropin.probes import cycled


cdef void beta_kernel(stream_t* s, reals_t a, reals_t b, void* output, Py_ssize_t n) noexcept nogil:
    cdef double* out = <double*>output
    cdef double pairs[BLOCK]
    cdef Py_ssize_t i = 0, j, count
    if a.step == 0 and b.step == 0 and max(real(a, 0), real(b, 0)) <= 1.0:
        read_only(s, DOUBLES)
        johnk_fill(s, real(a, 0), real(b, 0), out, n)
        return
    while i < n:
        count = 0
        while count < min(n - i, PAIRS) and max(real(a, i + count), real(b, i + count)) > 1.0:
            count = count + 1 if a.step or b.step else min(n - i, PAIRS)
        if count:
            gamma_pairs(s, reals_from(a, i), reals_from(b, i), 1.0, pairs, count)
            for j in range(count):
                out[i + j] = pairs[2 * j] / (pairs[2 * j] + pairs[2 * j + 1])
        else:
            count, s.needed = 1, 2 * (n - i - 1)
            out[i] = johnk_draw(s, real(a, i), real(b, i))
        i += count


DistributionMethod(GENERATOR, "beta",
                   Distribution(of_2_reals(beta_kernel), UNBUFFERED,
                                [Parameter(name, least_johnk_shape(), 1e300) for name in "ab"], cost=8),
                   probes=[(0.06, 0.5), (0.5, 2), (1.1, 6.3), cycled([0.5, 1.0, 2.7], [1.0, 6.3, 0.3, 2.0])])

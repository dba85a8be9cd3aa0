# wald, by the method of J. R. Michael, W. R. Schucany and R. W. Haas (The American Statistician 30, 1976).
from libc cimport math

from lcgrand._core.operands cimport of_2_reals, real, reals_t
from lcgrand._core.primitives.elementary cimport choose, mul_add
from lcgrand._core.primitives.ziggurat cimport NUMPY_NORMAL, ziggurat_draw
from lcgrand._core.stream cimport take_uniform
from lcgrand._core.types cimport PAIRS, UNBUFFERED, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.fastpath cimport FUSED, revision

from lcgrand._core.parameter import positive
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import GENERATOR
from lcgrand._dropin.probes import cycled


cdef inline double wald_value(bint revised, bint fused, double mean, double scale, double z, double u) noexcept nogil:
    # `revised` selects NumPy's later formula for the smaller root, which avoids cancellation.
    cdef double y = mean * z * z, root
    if revised:
        root = mean * (1.0 - 2.0 / (1.0 + math.sqrt(1.0 + 4.0 * scale / y)))
    else:
        root = mul_add(fused, mean / (2.0 * scale), y - math.sqrt(mul_add(fused, 4.0 * scale, y, y * y)), mean)
    return choose(u <= mean / (mean + root), root, mean * mean / root)


cdef void wald_kernel(stream_t* s, reals_t mean, reals_t scale, void* output, Py_ssize_t n) noexcept nogil:
    cdef double* out = <double*>output
    cdef double u[PAIRS]
    cdef double means[PAIRS]
    cdef double scales[PAIRS]
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = 2 * (n - i - 1)
        out[i] = ziggurat_draw(NUMPY_NORMAL, s)
        u[i], means[i], scales[i] = take_uniform(s), real(mean, i), real(scale, i)
    if revision(s.variant):
        for i in range(n):
            out[i] = wald_value(True, False, means[i], scales[i], out[i], u[i])
    else:
        for i in range(n):
            out[i] = wald_value(False, s.variant & FUSED, means[i], scales[i], out[i], u[i])


DistributionMethod(GENERATOR, "wald",
                   Distribution(of_2_reals(wald_kernel), UNBUFFERED, [positive("mean"), positive("scale")], run=PAIRS),
                   probes=[(1.3, 2.7), cycled([0.1, 3.0], [1.0, 1e-3, 40.0])], revisions=2)

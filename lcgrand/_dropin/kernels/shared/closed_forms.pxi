# laplace, gumbel, logistic and triangular: each inverts one uniform.
from libc cimport math

from lcgrand._core.operands cimport of_2_reals, of_3_reals, of_nothing, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.elementary cimport choose
from lcgrand._core.primitives.intrinsics cimport unlikely
from lcgrand._core.primitives.libm cimport libm_logs
from lcgrand._core.primitives.uniform cimport shift_and_scale, take_open_uniforms
from lcgrand._core.stream cimport take_uniforms
from lcgrand._core.types cimport DOUBLES, PAIRS, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.kernels.shared.scaling cimport locate_kernel, standard_uniform_kernel

from lcgrand._core.parameter import Parameter, finite, non_negative
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import GENERATOR, RANDOM_STATE
from lcgrand._dropin.probes import cycled


cdef void open_uniforms_kernel(stream_t* s, void* out, Py_ssize_t n) noexcept nogil:
    take_open_uniforms(s, <double*>out, n)


cdef void laplace_kernel(stream_t* s, reals_t loc, reals_t scale, void* out, Py_ssize_t n) noexcept nogil:
    cdef double* x = <double*>out
    cdef double logs[PAIRS]
    cdef Py_ssize_t i
    for i in range(n):
        logs[i] = choose(x[i] >= 0.5, 2.0 - x[i] - x[i], x[i] + x[i])
    libm_logs(logs, n)
    for i in range(n):
        x[i] = choose(x[i] >= 0.5, -logs[i], logs[i])
    locate_kernel(s, loc, scale, x, n)


cdef void complements_kernel(stream_t* s, void* out, Py_ssize_t n) noexcept nogil:
    # Draws 1 - U, and skips any result that equals 1, as NumPy's gumbel does.
    cdef double* x = <double*>out
    cdef Py_ssize_t i, kept
    while n > 0:
        take_uniforms(s, x, n)
        kept = 0
        for i in range(n):
            x[i] = 1.0 - x[i]
            kept += x[i] < 1.0
        if unlikely(kept < n):
            kept = 0
            for i in range(n):
                x[kept] = x[i]
                kept += x[i] < 1.0
        x += kept
        n -= kept


cdef void gumbel_kernel(stream_t* s, reals_t loc, reals_t scale, void* out, Py_ssize_t n) noexcept nogil:
    # Applies -ln twice, to give -ln(-ln(1 - U)).
    for _ in range(2):
        libm_logs(<double*>out, n)
        shift_and_scale(False, -0.0, -1.0, <double*>out, n)
    locate_kernel(s, loc, scale, out, n)


cdef void logistic_kernel(stream_t* s, reals_t loc, reals_t scale, void* out, Py_ssize_t n) noexcept nogil:
    cdef double* x = <double*>out
    cdef Py_ssize_t i
    for i in range(n):
        x[i] /= 1.0 - x[i]
    libm_logs(x, n)
    locate_kernel(s, loc, scale, x, n)


cdef inline double triangular_quantile(double left, double mode, double right, double u) noexcept nogil:
    cdef bint rising = u <= (mode - left) / (right - left)
    cdef double root = math.sqrt(choose(rising, u * ((mode - left) * (right - left)),
                                        (1.0 - u) * ((right - mode) * (right - left))))
    return choose(rising, left + root, right - root)


cdef void triangular_kernel(stream_t* s, reals_t left, reals_t mode, reals_t right, void* out,
                            Py_ssize_t n) noexcept nogil:
    cdef double* x = <double*>out
    cdef double a = real(left, 0), b = real(mode, 0), c = real(right, 0)
    cdef Py_ssize_t i
    if left.step or mode.step or right.step:
        for i in range(n):
            x[i] = triangular_quantile(real(left, i), real(mode, i), real(right, i), x[i])
    else:
        for i in range(n):
            x[i] = triangular_quantile(a, b, c, x[i])


cdef void triangular_condition(stream_t* s, reals_t left, reals_t mode, reals_t right, void* holds,
                               Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        if not (real(left, i) <= real(mode, i) <= real(right, i) and real(left, i) < real(right, i)):
            (<bint*>holds)[0] = False


LOCATED = [finite("loc", 0.0), non_negative("scale", 1.0)]
LOCATED_PROBES = [(0.3, 1.7), cycled([0.1, -0.0], [3.3, 0.0, 1.0])]
for interface in (GENERATOR, RANDOM_STATE):
    DistributionMethod(interface, "laplace", probes=LOCATED_PROBES,
                       dist=Distribution(of_2_reals(laplace_kernel), DOUBLES, LOCATED,
                                         first=of_nothing(open_uniforms_kernel), run=PAIRS))
    DistributionMethod(interface, "gumbel", probes=LOCATED_PROBES,
                       dist=Distribution(of_2_reals(gumbel_kernel), DOUBLES, LOCATED,
                                         first=of_nothing(complements_kernel)))
    DistributionMethod(interface, "logistic", probes=LOCATED_PROBES,
                       dist=Distribution(of_2_reals(logistic_kernel), DOUBLES, LOCATED,
                                         first=of_nothing(open_uniforms_kernel)))
    DistributionMethod(interface, "triangular",
                       probes=[(-1, 0.3, 2), (1, 1, 2), cycled([0.1, 0.5], 0.5, [0.7, 3.3, 1.0])],
                       dist=Distribution(of_3_reals(triangular_kernel), DOUBLES,
                                         [Parameter(name, -1e150, 1e150) for name in ("left", "mode", "right")],
                                         first=of_nothing(standard_uniform_kernel),
                                         condition=of_3_reals(triangular_condition)))

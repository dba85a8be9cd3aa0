# pareto, weibull, power and rayleigh: each is a function of one exponential.
from libc cimport math

from lcgrand._core.operands cimport Kernel, of_nothing, of_real, real, reals_t
from lcgrand._core.primitives.uniform cimport shift_and_scale
from lcgrand._core.types cimport UNBUFFERED, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.kernels.generator.standard cimport standard_exponential_kernel
from lcgrand._dropin.kernels.shared.libm cimport libm_expm1s, libm_roots, weibull_kernel
from lcgrand._dropin.kernels.shared.scaling cimport scale_kernel

from lcgrand._core.parameter import non_negative, positive
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import GENERATOR
from lcgrand._dropin.probes import cycled


cdef void pareto_kernel(stream_t* s, reals_t a, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        (<double*>out)[i] /= real(a, i)
    libm_expm1s(<double*>out, n)


cdef void power_kernel(stream_t* s, reals_t a, void* out, Py_ssize_t n) noexcept nogil:
    # Computes (1 - e^-x)^(1/a). Each shift_and_scale negates the array.
    shift_and_scale(False, -0.0, -1.0, <double*>out, n)
    libm_expm1s(<double*>out, n)
    shift_and_scale(False, -0.0, -1.0, <double*>out, n)
    libm_roots(<double*>out, a, n)


cdef void rayleigh_kernel(stream_t* s, reals_t scale, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        (<double*>out)[i] = math.sqrt(2.0 * (<double*>out)[i])
    scale_kernel(s, scale, out, n)


cdef declare_from_exponential(name, Kernel kernel, parameter):
    dist = Distribution(kernel, UNBUFFERED, [parameter], first=of_nothing(standard_exponential_kernel))
    DistributionMethod(GENERATOR, name, dist, probes=[(2.5,), (0.3,), cycled([0.001, 1.0, 2.0, 700.0])])


declare_from_exponential("pareto", of_real(pareto_kernel), positive("a"))
declare_from_exponential("weibull", of_real(weibull_kernel), positive("a"))
declare_from_exponential("power", of_real(power_kernel), positive("a"))
declare_from_exponential("rayleigh", of_real(rayleigh_kernel), non_negative("scale", 1.0))

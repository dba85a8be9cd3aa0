# uniform. RandomState allows high < low, and Generator does not.
from libc cimport math
from libc.stdint cimport uint64_t

from lcgrand._core.operands cimport of_2_reals, of_nothing, real, reals_t
from lcgrand._core.primitives.elementary cimport mul_add
from lcgrand._core.primitives.intrinsics cimport as_bits
from lcgrand._core.primitives.uniform cimport shift_and_scale
from lcgrand._core.types cimport DOUBLES, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.fastpath cimport FUSED, LEGACY
from lcgrand._dropin.kernels.shared.scaling cimport standard_uniform_kernel

from lcgrand._core.parameter import finite
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import GENERATOR, RANDOM_STATE
from lcgrand._dropin.probes import cycled


cdef void uniform_kernel(stream_t* s, reals_t low, reals_t high, void* out, Py_ssize_t n) noexcept nogil:
    cdef double* x = <double*>out
    cdef bint fused = s.variant & FUSED
    cdef Py_ssize_t i
    if low.step == 0 and high.step == 0:
        shift_and_scale(fused, real(low, 0), real(high, 0) - real(low, 0), x, n)
    else:
        for i in range(n):
            x[i] = mul_add(fused, real(high, i) - real(low, i), x[i], real(low, i))


cdef void uniform_condition(stream_t* s, reals_t low, reals_t high, void* holds, Py_ssize_t n) noexcept nogil:
    # Requires high - low to be finite, and for Generator non-negative. As an unsigned integer, the bits of a negative
    # double or a NaN are above those of infinity, so one comparison tests both. For RandomState the sign is masked off.
    cdef uint64_t ignored = <uint64_t>((s.variant & LEGACY) != 0) << 63, highest = 0
    cdef Py_ssize_t i
    for i in range(n):
        highest = max(highest, as_bits(real(high, i) - real(low, i)) & ~ignored)
    (<bint*>holds)[0] &= highest < as_bits(math.INFINITY)


UNIFORM_DISTRIBUTION = Distribution(of_2_reals(uniform_kernel), DOUBLES, [finite("low", 0.0), finite("high", 1.0)],
                                    first=of_nothing(standard_uniform_kernel), condition=of_2_reals(uniform_condition),
                                    cost=1, divisible=True)
DistributionMethod(GENERATOR, "uniform", UNIFORM_DISTRIBUTION, probes=[(-0.3, 1.7), cycled([0.1, 0.2, -3.0], 3.3)])
DistributionMethod(RANDOM_STATE, "uniform", UNIFORM_DISTRIBUTION,
                   probes=[(-0.3, 1.7), (2, 1), cycled([0.1, 4.2, -3.0], 3.3)])

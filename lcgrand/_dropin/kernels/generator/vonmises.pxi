# vonmises, by the method of D. J. Best and N. I. Fisher (Applied Statistics 28, 1979).
from libc cimport math

from lcgrand._core.operands cimport of_2_reals, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.elementary cimport choose, mul_add, vector_exp
from lcgrand._core.primitives.intrinsics cimport likely
from lcgrand._core.stream cimport take_double
from lcgrand._core.types cimport BLOCK, DOUBLES, PAIRS, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.fastpath cimport FUSED

from lcgrand._core.parameter import Parameter
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import GENERATOR
from lcgrand._dropin.probes import cycled


cdef inline double envelope_parameter(bint fused, double kappa) noexcept nogil:
    cdef double r = 1.0 + math.sqrt(mul_add(fused, 4.0 * kappa, kappa, 1.0))
    cdef double rho = (r - math.sqrt(2.0 * r)) / (2.0 * kappa)
    return mul_add(fused, rho, rho, 1.0) / (2.0 * rho)


cdef inline double wrapped_cauchy_cosine(bint fused, double spread, double z) noexcept nogil:
    return mul_add(fused, spread, z, 1.0) / (spread + z)


cdef inline double rough_cosine(double u) noexcept nogil:
    # Returns cos(pi u) to within 1e-9, from the Taylor series of sin(pi (1/2 - u)).
    cdef double x = math.M_PI * (0.5 - u), x2 = x * x, x4 = x2 * x2
    return x * ((1.0 - x2 * (1.0 / 6)) + x4 * (1.0 / 120 - x2 * (1.0 / 5040)) + x4 * x4 * (
        (1.0 / 362880 - x2 * (1.0 / 39916800)) + x4 * (1.0 / 6227020800.0)))


cdef inline bint vonmises_accepts(bint fused, double kappa, double spread, double u, double v) noexcept nogil:
    cdef double y = kappa * (spread - wrapped_cauchy_cosine(fused, spread, math.cos(math.M_PI * u)))
    return mul_add(fused, y, 2.0 - y, -v) >= 0.0 or math.log(y / v) + 1.0 - y >= 0.0


cdef inline Py_ssize_t settle_block(stream_t* s, double kappa, double spread, double* chosen, double* sides,
                                    Py_ssize_t n) noexcept nogil:
    # Runs trials from the block until one is too close to call, and returns how many were accepted. For each of those,
    # `chosen` gets the uniform of the angle, and `sides` gets a number with the angle's sign.
    #
    # The paper's first test is a squeeze, so its two tests amount to v <= y e^(1 - y). A loop that vectorises estimates
    # that for a trial starting at every position, so that stepping from trial to trial needs no unpredictable branch.
    # For kappa in [0.01, 1000], the error of the estimate is well under the margin of 1e-4.
    cdef const double* u = s.block.doubles + s.pos
    cdef double gaps[BLOCK]
    cdef double y, lift = kappa * (spread * spread - 1.0)
    cdef Py_ssize_t places = s.end - s.pos - 2, j, made = 0
    for j in range(places):
        y = lift / (spread + rough_cosine(u[j]))
        gaps[j] = y * vector_exp(1.0 - y) - u[j + 1]
    j = 0
    while j < places and made < n and likely(math.fabs(gaps[j]) > 1e-4):
        chosen[made], sides[made] = u[j], u[j + 2] - 0.5
        made += gaps[j] > 0.0
        j += 2 + (gaps[j] > 0.0)
    s.pos += j
    return made


cdef inline double wrapped(double angle) noexcept nogil:
    # Reduces an angle to [-pi, pi], with NumPy's rounding.
    cdef double turned = math.fabs(angle) + math.M_PI
    turned = (turned if turned < 2.0 * math.M_PI else math.fmod(turned, 2.0 * math.M_PI)) - math.M_PI
    return choose(angle < 0.0, -turned, turned)


cdef void vonmises_kernel(stream_t* s, reals_t mu, reals_t kappa, void* output, Py_ssize_t n) noexcept nogil:
    # All the accepted uniforms are found first, so that cos and acos can each run in a loop of their own.
    cdef double* out = <double*>output
    cdef bint fused = s.variant & FUSED
    cdef double spreads[PAIRS]
    cdef double sides[PAIRS]
    cdef Py_ssize_t i
    for i in range(n):
        spreads[i] = envelope_parameter(fused, real(kappa, i)) if kappa.step or i == 0 else spreads[0]
    i = 0
    while i < n:
        s.needed = 3 * (n - i - 1)
        out[i] = take_double(s)
        while not vonmises_accepts(fused, real(kappa, i), spreads[i], out[i], take_double(s)):
            out[i] = take_double(s)
        sides[i] = take_double(s) - 0.5
        i += 1
        if kappa.step == 0 and 0.01 <= real(kappa, 0) <= 1000.0:
            i += settle_block(s, real(kappa, 0), spreads[0], out + i, sides + i, n - i)
    for i in range(n):
        out[i] = wrapped_cauchy_cosine(fused, spreads[i], math.cos(math.M_PI * out[i]))
    for i in range(n):
        out[i] = math.copysign(math.acos(out[i]), sides[i])
    for i in range(n):
        out[i] = wrapped(out[i] + real(mu, i))


# For kappa outside these bounds NumPy uses limiting approximations, so those calls are left to it.
DistributionMethod(GENERATOR, "vonmises",
                   Distribution(of_2_reals(vonmises_kernel), DOUBLES,
                                [Parameter("mu", -1e300, 1e300), Parameter("kappa", 1e-5, 1e6)], cost=5, run=PAIRS),
                   probes=[(0.3, 1.7), (0, 1000.0), cycled([0.0, -3.0, 40.0], [1e-5, 0.01, 4.0, 1000.0, 1e6])])

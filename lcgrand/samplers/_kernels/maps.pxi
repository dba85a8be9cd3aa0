# Quantile functions of folded probabilities (see primitives/quantile.pxd), and other maps.
from libc cimport math

from lcgrand._core.plan cimport new_map
from lcgrand._core.primitives.elementary cimport choose, vector_exps, vector_log
from lcgrand._core.primitives.quantile cimport centred, exponential_map, normal_map, tail_mass
from lcgrand._core.primitives.uniform cimport affine_map, affine_t
from lcgrand._core.types cimport BLOCK


cdef void hastings_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    # The approximate normal quantile of C. Hastings, Approximations for Digital Computers (1955). The formula gives the
    # upper quantile for a tail mass up to 1/2, and symmetry gives the rest.
    cdef double t
    cdef Py_ssize_t i
    for i in range(n):
        t = math.sqrt(-2.0 * vector_log(choose(x[i] < 0.5, x[i], 1.0 - x[i])))
        t -= (2.30753 + 0.27061 * t) / (1.0 + 0.99229 * t + 0.04481 * t * t)
        x[i] = choose(x[i] < 0.5, -t, t)


cdef void cauchy_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    # Computes tan(pi (u - 1/2)). In the tails it uses the cotangent of pi times the tail's mass, which loses no
    # precision. The calls of tan have a loop of their own, so that the other loops vectorise.
    cdef double tangents[BLOCK]
    cdef Py_ssize_t i, count
    while n > 0:
        count = min(n, BLOCK)
        for i in range(count):
            tangents[i] = math.M_PI * min(tail_mass(x[i]), math.fabs(centred(x[i])))
        for i in range(count):
            tangents[i] = math.tan(tangents[i])
        for i in range(count):
            x[i] = math.copysign(choose(tail_mass(x[i]) < 0.25, 1.0 / tangents[i], tangents[i]), centred(x[i]))
        x += count
        n -= count


NORMAL_QUANTILE = new_map(normal_map, NULL, 0)
HASTINGS_QUANTILE = new_map(hastings_map, NULL, 0)
EXPONENTIAL_QUANTILE = new_map(exponential_map, NULL, 0)
CAUCHY_QUANTILE = new_map(cauchy_map, NULL, 0)


cdef void exp_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    affine_map(params, x, n)
    vector_exps(x, n)


def exp(double shift, double scale):
    """exp(shift + scale * x)"""
    cdef affine_t params = affine_t(shift, scale)
    return new_map(exp_map, &params, sizeof(params))

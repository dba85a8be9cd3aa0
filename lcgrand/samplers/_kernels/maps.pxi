# Quantile functions of folded probabilities (see primitives/quantile.pxd), and other maps.
from libc cimport math

from lcgrand._core.plan cimport new_map
from lcgrand._core.primitives.elementary cimport choose, vector_exp, vector_exps, vector_log
from lcgrand._core.primitives.quantile cimport centred, exponential_map, lower_mass, normal_map, tail_mass, upper_mass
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


cdef void logistic_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef double small
    cdef Py_ssize_t i
    for i in range(n):
        small = vector_exp(-math.fabs(x[i]))
        x[i] = choose(x[i] < 0.0, small / (1.0 + small), 1.0 - small / (1.0 + small))


NORMAL_QUANTILE = new_map(normal_map, NULL, 0)
HASTINGS_QUANTILE = new_map(hastings_map, NULL, 0)
EXPONENTIAL_QUANTILE = new_map(exponential_map, NULL, 0)
CAUCHY_QUANTILE = new_map(cauchy_map, NULL, 0)
LOGISTIC = new_map(logistic_map, NULL, 0)


ctypedef struct pareto_t:
    double alpha


cdef void pareto_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef double alpha = (<const pareto_t*>params).alpha
    cdef Py_ssize_t i
    exponential_map(NULL, x, n)
    for i in range(n):
        x[i] /= alpha
    vector_exps(x, n)


def pareto_quantile(double alpha):
    cdef pareto_t params = pareto_t(alpha)
    return new_map(pareto_map, &params, sizeof(params))


ctypedef struct triangular_t:
    double left, mode, right


cdef void triangular_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef const triangular_t* p = <const triangular_t*>params
    cdef double left = p.left, right = p.right, width = right - left
    cdef double below = (p.mode - left) / width, above = (right - p.mode) / width, root
    cdef bint rising
    cdef Py_ssize_t i
    for i in range(n):
        rising = choose(x[i] < 0.0, -x[i] - above, below - x[i]) > 0.0
        root = math.sqrt(choose(rising, lower_mass(x[i]) * below, upper_mass(x[i]) * above))
        root = choose(rising, left + width * root, right - width * root)
        x[i] = choose(root < left, left, choose(root > right, right, root))


def triangular_quantile(double left, double mode, double right):
    cdef triangular_t params = triangular_t(left, mode, right)
    return new_map(triangular_map, &params, sizeof(params))


cdef void exp_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    affine_map(params, x, n)
    vector_exps(x, n)


def exp(double shift, double scale):
    """exp(shift + scale * x)"""
    cdef affine_t params = affine_t(shift, scale)
    return new_map(exp_map, &params, sizeof(params))

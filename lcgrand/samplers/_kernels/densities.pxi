# The densities of the named distributions, for Rejection's proposals. Each is valid only within its support.
#
# Do not reorder the arithmetic. Where a far tail is subnormal, its rounding can determine the bound that Rejection
# finds, and so the stream.
from libc cimport math

from lcgrand._core.plan cimport Map, new_map
from lcgrand._core.primitives.elementary cimport choose
from lcgrand._core.primitives.libm cimport libm_exps, libm_powers
from lcgrand._core.types cimport map_t

ctypedef struct located_t:
    map_t standard
    double loc, scale


cdef void located_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef located_t p = (<const located_t*>params)[0]
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = (x[i] - p.loc) / p.scale
    p.standard.apply(p.standard.params, x, n)
    for i in range(n):
        x[i] /= p.scale


def located_density(Map standard not None, double loc, double scale):
    """The density of loc + scale * X, given the density of X."""
    cdef located_t params = located_t(standard.c, loc, scale)
    return standard if loc == 0.0 and scale == 1.0 else new_map(located_map, &params, sizeof(params), standard)


cdef void uniform_density_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = 1.0


cdef void cauchy_density_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = 1.0 / (math.M_PI * (1.0 + x[i] * x[i]))


UNIFORM_DENSITY = new_map(uniform_density_map, NULL, 0)
CAUCHY_DENSITY = new_map(cauchy_density_map, NULL, 0)


ctypedef struct triangle_t:
    double left, mode, right


cdef void triangular_density_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef triangle_t p = (<const triangle_t*>params)[0]
    cdef Py_ssize_t i
    for i in range(n):  # fmin ignores the NaN (0/0) from a side of zero width
        x[i] = 2.0 / (p.right - p.left) * math.fmin((x[i] - p.left) / (p.mode - p.left),
                                                    (p.right - x[i]) / (p.right - p.mode))


def triangular_density(double left, double mode, double right):
    cdef triangle_t params = triangle_t(left, mode, right)
    return new_map(triangular_density_map, &params, sizeof(params))


ctypedef struct bell_t:
    double factor, divisor


cdef void normal_density_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef bell_t p = (<const bell_t*>params)[0]
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = -0.5 * x[i] * x[i]
    libm_exps(x, n)
    for i in range(n):
        x[i] = x[i] * p.factor / p.divisor


def normal_density(double factor, double divisor):
    """e^(-x^2/2) * factor / divisor"""
    cdef bell_t params = bell_t(factor, divisor)
    return new_map(normal_density_map, &params, sizeof(params))


ctypedef struct lognormal_t:
    double mean, sigma


cdef void lognormal_density_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef lognormal_t p = (<const lognormal_t*>params)[0]
    cdef double z
    cdef Py_ssize_t i
    for i in range(n):
        z = (math.log(x[i]) - p.mean) / p.sigma
        x[i] = choose(x[i] > 0.0, math.exp(-0.5 * z * z) / math.sqrt(2.0 * math.M_PI) / (p.sigma * x[i]), 0.0)


def lognormal_density(double mean, double sigma):
    cdef lognormal_t params = lognormal_t(mean, sigma)
    return new_map(lognormal_density_map, &params, sizeof(params))


ctypedef struct pareto_density_t:
    double alpha


cdef void pareto_density_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef double alpha = (<const pareto_density_t*>params).alpha
    cdef Py_ssize_t i
    libm_powers(x, -alpha - 1.0, n)
    for i in range(n):
        x[i] *= alpha


def pareto_density(double alpha):
    cdef pareto_density_t params = pareto_density_t(alpha)
    return new_map(pareto_density_map, &params, sizeof(params))


ctypedef struct powers_t:
    double power, decay, slope, other_power, log_divisor


cdef void powers_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    # A factor whose exponent is zero is skipped, since 0 times an infinite logarithm would be NaN.
    cdef powers_t p = (<const powers_t*>params)[0]
    cdef double size = math.fabs(p.slope)
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = size * math.exp((p.power * math.log(size * x[i]) if p.power else 0.0)
                               + (p.other_power * math.log1p(p.slope * x[i]) if p.other_power else 0.0)
                               - (p.decay * x[i] if p.decay else 0.0) - p.log_divisor)


def powers_density(*, double power=0.0, double decay=0.0, double slope=1.0, double other_power=0.0,
                   double log_divisor=0.0):
    """|slope| (|slope| x)^power (1 + slope x)^other_power e^(-decay x - log_divisor): a gamma, a beta or an F."""
    cdef powers_t params = powers_t(power, decay, slope, other_power, log_divisor)
    return new_map(powers_map, &params, sizeof(params))


ctypedef struct student_density_t:
    double df, log_beta


cdef void student_density_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef student_density_t p = (<const student_density_t*>params)[0]
    cdef double root = math.pow(p.df, 0.5)
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = math.exp(-(p.df + 1.0) / 2.0 * math.log1p(x[i] * x[i] / p.df) - p.log_beta) / root


def student_density(double df, double log_beta):
    """The density of Student's t. `log_beta` is ln B(1/2, df/2)."""
    cdef student_density_t params = student_density_t(df, log_beta)
    return new_map(student_density_map, &params, sizeof(params))

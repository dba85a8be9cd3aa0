# The mass in one tail of a named distribution. No formula here subtracts from 1, so a small mass keeps its precision.
# The last two formulas are quantile functions, in the form that scipy.stats gives them.
from libc cimport math

from lcgrand._core.plan cimport Map, new_map
from lcgrand._core.types cimport map_t

ctypedef struct tail_t:
    map_t inside
    double origin, unit, low, high
    bint upper


cdef void tail_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef const tail_t* p = <const tail_t*>params
    cdef Py_ssize_t i
    for i in range(n):
        if x[i] <= p.low or x[i] >= p.high:
            x[i] = (x[i] <= p.low) == p.upper
        else:
            x[i] = (x[i] - p.origin) / p.unit
            p.inside.apply(p.inside.params, x + i, 1)


def tail(Map inside not None, double origin, double unit, double low, double high, bint upper):
    """The mass of a tail: inside((x - origin) / unit) between `low` and `high`, and 0 or 1 elsewhere."""
    cdef tail_t params = tail_t(inside.c, origin, unit, low, high, upper)
    return new_map(tail_map, &params, sizeof(params), inside)


ctypedef double (*formula_t)(double z, double shape) noexcept nogil

ctypedef struct tail_formula_t:
    formula_t formula
    double shape


cdef void tail_formula_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef const tail_formula_t* p = <const tail_formula_t*>params
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = p.formula(x[i], p.shape)


cdef Map new_formula(formula_t formula, double shape):
    cdef tail_formula_t params = tail_formula_t(formula, shape)
    return new_map(tail_formula_map, &params, sizeof(params))


cdef double normal_below(double z, double shape) noexcept nogil:
    return 0.5 * math.erfc(-z * math.M_SQRT1_2)


cdef double cauchy_below(double z, double shape) noexcept nogil:
    return math.atan2(1.0, -z) / math.M_PI


cdef double exponential_below(double z, double shape) noexcept nogil:
    return -math.expm1(-z)


cdef double exponential_above(double z, double shape) noexcept nogil:
    return math.exp(-z)


cdef double scaled_log(double z, double divisor) noexcept nogil:
    return math.log(z) / divisor


cdef double scaled_log1p(double z, double factor) noexcept nogil:
    return math.log1p(z) * factor


cdef double triangle_below(double z, double mode) noexcept nogil:
    return z * z / mode if z <= mode else mode + (z - mode) * (2.0 - z - mode) / (1.0 - mode)


cdef double mills_ratio(double z) noexcept nogil:
    # The normal's upper tail divided by its density, for z >= 0. From 6 on it is Laplace's continued fraction.
    cdef double fraction = z
    cdef int k
    if z < 6.0:
        return math.sqrt(math.M_PI_2) * math.erfc(z * math.M_SQRT1_2) * math.exp(0.5 * z * z)
    for k in range(24, 0, -1):
        fraction = z + k / fraction
    return 1.0 / fraction


cdef double normal_slice(double start, double width) noexcept nogil:
    # The normal's mass in [start, start + width], divided by its density at `start`, which must not be negative.
    cdef double fall = width * (start + 0.5 * width), middle = start + 0.5 * width, square = width * width
    if width * (1.0 + start) < 0.01:  # the difference below would cancel, so expand about the middle
        return width * math.exp(-0.5 * width * (start + 0.25 * width)) * (
            1.0 + square * (middle * middle - 1.0) / 24.0
            + ((width * middle) ** 4 - 6.0 * square * (width * middle) ** 2 + 3.0 * square * square) / 1920.0)
    return mills_ratio(start) - math.exp(-fall) * mills_ratio(start + width)


cdef double normal_between(double start, double stop, double width, double peak) noexcept nogil:
    # The normal's mass in [start, stop], divided by its density at `peak`. `width` is stop - start, unrounded.
    cdef double near = max(start, -stop)
    if near < 0.0:
        return normal_slice(0.0, -start) + normal_slice(0.0, stop)
    return normal_slice(near, width) * math.exp(-0.5 * (near - peak) * (near + peak))


ctypedef struct cut_normal_t:
    double low, high, loc, scale


cdef void cut_normal_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef cut_normal_t p = (<const cut_normal_t*>params)[0]
    cdef double start = (p.low - p.loc) / p.scale, stop = (p.high - p.loc) / p.scale, peak = max(start, -stop, 0.0)
    cdef double whole = normal_between(start, stop, (p.high - p.low) / p.scale, peak)
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = min(normal_between(start, (x[i] - p.loc) / p.scale, (x[i] - p.low) / p.scale, peak) / whole, 1.0)


def cut_normal_cdf(double low, double high, double loc, double scale):
    """The cdf of a truncated normal, for x between its ends."""
    cdef cut_normal_t params = cut_normal_t(low, high, loc, scale)
    return new_map(cut_normal_map, &params, sizeof(params))


NORMAL_CDF = new_formula(normal_below, 0)
CAUCHY_CDF = new_formula(cauchy_below, 0)
EXPONENTIAL_CDF = new_formula(exponential_below, 0)
EXPONENTIAL_SF = new_formula(exponential_above, 0)


def triangular_cdf(double mode):
    """The cdf of the triangular distribution on (0, 1)."""
    return new_formula(triangle_below, mode)


def log_over(double divisor):
    """ln(x) / divisor"""
    return new_formula(scaled_log, divisor)


def log1p_times(double factor):
    """ln(1 + x) * factor"""
    return new_formula(scaled_log1p, factor)


cdef double cauchy_by_cotangent(double u, double shape) noexcept nogil:
    return 0.0 if u == 0.5 else -1.0 / math.tan(math.M_PI * (u - 1.0 if u > 0.5 else u))


CAUCHY_BY_COTANGENT = new_formula(cauchy_by_cotangent, 0)


cdef double unit_triangle_quantile(double u, double mode) noexcept nogil:
    return math.sqrt(mode * u) if u < mode else 1.0 - math.sqrt((1.0 - mode) * (1.0 - u))


def unit_triangular_quantile(double mode):
    return new_formula(unit_triangle_quantile, mode)

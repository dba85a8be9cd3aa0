# Distributions that are a standard variate, moved or transformed by their parameters. Each kernel works in place.
from libc cimport math
from libc.float cimport DBL_MAX
from libc.stdint cimport uint64_t

from lcgrand._core.broadcast cimport value_t
from lcgrand._core.operands cimport of_2_reals, of_3_reals, of_real, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.elementary cimport choose, vector_exps
from lcgrand._core.primitives.quantile cimport exponential_map, lower_mass, upper_mass
from lcgrand._core.primitives.ziggurat cimport OWN_EXPONENTIAL, OWN_NORMAL, table_test
from lcgrand._core.types cimport PAIRS, bitgen_t, stream_t
from lcgrand.samplers._form cimport Form
from lcgrand.samplers._kernels.runs cimport require, scale_by, spread

from lcgrand._core.parameter import finite, non_negative


cdef void locate(stream_t* s, reals_t loc, reals_t scale, void* out, Py_ssize_t n) noexcept nogil:
    cdef double room[2][PAIRS]
    cdef double* x = <double*>out
    cdef double shift = loc.data[0], factor = scale.data[0]
    cdef const double* shifts
    cdef const double* factors
    cdef Py_ssize_t i
    if loc.step or scale.step:
        shifts, factors = spread(loc, room[0], n), spread(scale, room[1], n)
        for i in range(n):
            x[i] = shifts[i] + factors[i] * x[i]
    elif shift != 0.0 or factor != 1.0:
        for i in range(n):
            x[i] = shift + factor * x[i]


cdef void stretch(stream_t* s, reals_t scale, void* out, Py_ssize_t n) noexcept nogil:
    scale_by(scale, <double*>out, n)


cdef void lognormal(stream_t* s, reals_t mean, reals_t sigma, void* out, Py_ssize_t n) noexcept nogil:
    locate(s, mean, sigma, out, n)
    vector_exps(<double*>out, n)


LOCATED = Form(of_2_reals(locate), [finite("loc"), non_negative("scale")])
SCALED = Form(of_real(stretch), [non_negative("scale")])
LOGNORMAL = Form(of_2_reals(lognormal), [finite("mean"), non_negative("sigma")])


cdef int try_normal(const bitgen_t* g, const value_t* parameters, uint64_t* words, double* out) noexcept nogil:
    cdef double x
    words[0] = g.next_uint64(g.state)
    cdef bint passed = table_test(OWN_NORMAL, words[0], &x)
    out[0] = parameters[0].real + parameters[1].real * x
    return not passed


cdef int try_exponential(const bitgen_t* g, const value_t* parameters, uint64_t* words, double* out) noexcept nogil:
    cdef double x
    words[0] = g.next_uint64(g.state)
    cdef bint passed = table_test(OWN_EXPONENTIAL, words[0], &x)
    out[0] = parameters[0].real * x
    return not passed


# These two are only for use after the ziggurat's plans, NORMAL and EXPONENTIAL.
LOCATED_ZIGGURAT = (<Form>LOCATED).with_first_try(try_normal)
SCALED_ZIGGURAT = (<Form>SCALED).with_first_try(try_exponential)


cdef void between(stream_t* s, reals_t low, reals_t high, void* out, Py_ssize_t n) noexcept nogil:
    cdef double widths[PAIRS]
    cdef Py_ssize_t step = low.step | high.step, i
    for i in range(n if step else 1):
        widths[i] = real(high, i) - real(low, i)
    locate(s, low, reals_t(&widths[0], step), out, n)


cdef void has_width(stream_t* s, reals_t low, reals_t high, void* flag, Py_ssize_t n) noexcept nogil:
    cdef bint sound = True
    cdef Py_ssize_t i
    for i in range(n):
        sound &= (real(low, i) <= real(high, i)) & (real(high, i) - real(low, i) <= DBL_MAX)
    require(flag, sound)


BETWEEN = Form(of_2_reals(between), [finite("low"), finite("high")],
               [(of_2_reals(has_width), "high - low must be finite and must not be negative")])


cdef void pareto(stream_t* s, reals_t alpha, reals_t minimum, void* out, Py_ssize_t n) noexcept nogil:
    # minimum * (1 - U)^(-1 / alpha), from a folded probability.
    cdef double* x = <double*>out
    cdef double index = alpha.data[0]
    cdef Py_ssize_t i
    exponential_map(NULL, x, n)
    for i in range(n):
        x[i] /= alpha.data[i] if alpha.step else index
    vector_exps(x, n)
    scale_by(minimum, x, n)


PARETO = Form(of_2_reals(pareto), [Parameter("alpha", 5e-324, DBL_MAX), Parameter("minimum", 5e-324, DBL_MAX)])


cdef inline double triangular_quantile(double t, double left, double mode, double right) noexcept nogil:
    cdef double width = right - left, below = (mode - left) / width, above = (right - mode) / width
    cdef bint rising = choose(t < 0.0, -t - above, below - t) > 0.0
    cdef double root = math.sqrt(choose(rising, lower_mass(t) * below, upper_mass(t) * above))
    root = choose(rising, left + width * root, right - width * root)
    return choose(root < left, left, choose(root > right, right, root))


cdef void triangular(stream_t* s, reals_t left, reals_t mode, reals_t right, void* out, Py_ssize_t n) noexcept nogil:
    cdef double room[3][PAIRS]
    cdef double* x = <double*>out
    cdef double a = left.data[0], b = mode.data[0], c = right.data[0]
    cdef Py_ssize_t i
    if not (left.step or mode.step or right.step):
        for i in range(n):
            x[i] = triangular_quantile(x[i], a, b, c)
        return
    cdef const double* lefts = spread(left, room[0], n)
    cdef const double* modes = spread(mode, room[1], n)
    cdef const double* rights = spread(right, room[2], n)
    for i in range(n):
        x[i] = triangular_quantile(x[i], lefts[i], modes[i], rights[i])


cdef void has_base(stream_t* s, reals_t left, reals_t mode, reals_t right, void* flag, Py_ssize_t n) noexcept nogil:
    cdef bint sound = True
    cdef Py_ssize_t i
    for i in range(n):
        sound &= (real(left, i) < real(right, i)) & (real(right, i) - real(left, i) <= DBL_MAX)
    require(flag, sound)


cdef void has_peak(stream_t* s, reals_t left, reals_t mode, reals_t right, void* flag, Py_ssize_t n) noexcept nogil:
    cdef bint sound = True
    cdef Py_ssize_t i
    for i in range(n):
        sound &= (real(left, i) <= real(mode, i)) & (real(mode, i) <= real(right, i))
    require(flag, sound)


TRIANGULAR = Form(of_3_reals(triangular), [finite("left"), finite("mode"), finite("right")],
                  [(of_3_reals(has_base), "right - left must be positive and finite"),
                   (of_3_reals(has_peak), "mode must lie between left and right")])

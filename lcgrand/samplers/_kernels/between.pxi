# A distribution between two ends that may change at every draw, by inversion. It needs compiled tails and quantiles.
from libc cimport math

from lcgrand._core.operands cimport of_2_reals, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.plan cimport Map
from lcgrand._core.primitives.uniform cimport take_open_uniforms
from lcgrand._core.types cimport DOUBLES, map_t, stream_t
from lcgrand.samplers._form cimport Form
from lcgrand.samplers._kernels.runs cimport require

ctypedef struct parent_t:
    map_t below, above, quantile

# An interval's probability, and those of all that lies below it and above it.
ctypedef struct slice_t:
    double below, mass, above


cdef inline double applied(map_t function, double x) noexcept nogil:
    function.apply(function.params, &x, 1)
    return x


cdef slice_t slice_of(const parent_t* parent, double low, double high) noexcept nogil:
    # The mass is a difference of the smaller tails, which are the more accurate.
    cdef double below = applied(parent.below, low), above = applied(parent.above, high)
    if below > 0.5:
        return slice_t(below, applied(parent.above, low) - above, above)
    if above > 0.5:
        return slice_t(below, applied(parent.below, high) - below, above)
    return slice_t(below, (0.5 - below) + (0.5 - above), above)


cdef inline double folded_share(slice_t part, double u) noexcept nogil:
    cdef double lower = part.below + u * part.mass, upper = part.above + (1.0 - u) * part.mass
    return lower if lower <= upper else -upper


cdef void between_ends(stream_t* s, reals_t low, reals_t high, void* out, Py_ssize_t n) noexcept nogil:
    cdef const parent_t* parent = <const parent_t*>s.context
    cdef double* x = <double*>out
    cdef slice_t part = slice_t(0.0, 0.0, 0.0)
    cdef Py_ssize_t i
    take_open_uniforms(s, x, n)
    for i in range(n):
        if i == 0 or low.step or high.step:
            part = slice_of(parent, real(low, i), real(high, i))
        x[i] = folded_share(part, x[i])
    parent.quantile.apply(parent.quantile.params, x, n)
    for i in range(n):
        x[i] = min(max(x[i], real(low, i)), real(high, i))


cdef void in_order(stream_t* s, reals_t low, reals_t high, void* flag, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        require(flag, real(low, i) <= real(high, i))


cdef bint inverts(const parent_t* parent, slice_t part, double u) noexcept nogil:
    # Whether the quantile at that share of the interval agrees with the tails.
    cdef double t = folded_share(part, u), x = applied(parent.quantile, t)
    return math.fabs(applied(parent.below if t > 0.0 else parent.above, x) - math.fabs(t)) <= 1e-5 * part.mass


cdef void is_resolved(stream_t* s, reals_t low, reals_t high, void* flag, Py_ssize_t n) noexcept nogil:
    # The mass must be far from underflow, and the subtraction that gave it must leave about eight digits. Some of
    # SciPy's quantile functions fail very far out, so there they are checked as well.
    cdef slice_t part
    cdef Py_ssize_t i
    for i in range(n if low.step or high.step else 1):
        part = slice_of(<const parent_t*>s.context, real(low, i), real(high, i))
        require(flag, part.mass > max(1e-280, 1e-7 * min(part.below, part.above)))
        if part.mass < 1e-15:
            require(flag, inverts(<const parent_t*>s.context, part, 1e-3)
                    and inverts(<const parent_t*>s.context, part, 1.0 - 1e-3))


UNRESOLVED = ("dist has no mass between low and high, or too little for its cdf to resolve. A Truncated whose "
              "constructor is given two numbers works from the density instead")
cdef list BOTH_ENDS = [Parameter(name, -math.INFINITY, math.INFINITY) for name in ("low", "high")]
cdef tuple IN_ORDER = (of_2_reals(in_order), "low must be at most high")

# This one only checks the ends, for a distribution that is not compiled.
ENDS = Form(of_2_reals(in_order), BOTH_ENDS, [IN_ORDER])
cdef Form BETWEEN_ENDS = Form(of_2_reals(between_ends), BOTH_ENDS, [IN_ORDER, (of_2_reals(is_resolved), UNRESOLVED)],
                              reads=DOUBLES, cost=200)


def between_form(Map below not None, Map above not None, Map quantile not None):
    """The form for a distribution with those maps of P(X <= x), of P(X > x) and from folded probabilities."""
    cdef parent_t parent = parent_t(below.c, above.c, quantile.c)
    copy = bytearray((<const char*>&parent)[:sizeof(parent)])
    return BETWEEN_ENDS.with_context(<char*>copy, (copy, below, above, quantile))

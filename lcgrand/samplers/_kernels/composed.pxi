# Maps that are made from other maps, or from functions that SciPy and NumPy have compiled.
cimport numpy as cnp
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.math cimport INFINITY, copysign
from libc.stdint cimport int64_t
from libc.stdlib cimport llabs

from lcgrand._core.plan cimport Map, Plan, new_map
from lcgrand._core.primitives.intrinsics cimport as_bits, as_double
from lcgrand._core.stream cimport apply_maps
from lcgrand._core.types cimport BLOCK, map_t, plan_t

ctypedef struct two_maps_t:
    map_t first, second


cdef void chained_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef const two_maps_t* p = <const two_maps_t*>params
    p.first.apply(p.first.params, x, n)
    p.second.apply(p.second.params, x, n)


def chained(*maps):
    """The map that applies each of `maps` in turn. Any that is None is left out."""
    cdef Map result = None, each
    cdef two_maps_t params
    for each in maps:
        if result is None:
            result = each
        elif each is not None:
            params = two_maps_t(result.c, each.c)
            result = new_map(chained_map, &params, sizeof(params), (result, each))
    return result or new_map(identity_map, NULL, 0)


cdef void identity_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    pass


cdef void by_tail_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    # Each run of values on the same side is one call, so ordinary uniforms are a single run.
    cdef const two_maps_t* p = <const two_maps_t*>params
    cdef const map_t* side
    cdef Py_ssize_t start = 0, stop
    cdef bint upper
    while start < n:
        upper, stop = x[start] < 0.0, start
        while stop < n and (x[stop] < 0.0) == upper:
            x[stop] = abs(x[stop])
            stop += 1
        side = &p.second if upper else &p.first
        side.apply(side.params, x + start, stop - start)
        start = stop


def by_tail(Map lower not None, Map upper not None):
    """A quantile function of folded probabilities, from functions of the lower and of the upper tail's mass."""
    cdef two_maps_t params = two_maps_t(lower.c, upper.c)
    return new_map(by_tail_map, &params, sizeof(params), (lower, upper))


cdef void plans_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    apply_maps(<const plan_t*>params, x, n)


def maps_of(Plan plan not None):
    """All the maps of a plan, as one."""
    return new_map(plans_map, &plan.c, sizeof(plan_t), plan)


def inverted(Plan uniforms not None, Map quantile not None):
    """A plan that applies a quantile function, which may take microseconds, to each output of `uniforms`."""
    cdef Plan plan = uniforms.then(quantile)
    plan.c.cost += 200  # the cost also sets how often a long draw pauses for Ctrl-C
    return plan


ctypedef double (*of_one_t)(double, int) noexcept nogil
ctypedef double (*of_two_t)(double, double, int) noexcept nogil
ctypedef double (*of_three_t)(double, double, double, int) noexcept nogil

ctypedef struct special_t:
    void* function
    int shapes
    double a, b


cdef void special_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef special_t p = (<const special_t*>params)[0]
    cdef Py_ssize_t i
    for i in range(n):
        if p.shapes == 0:
            x[i] = (<of_one_t>p.function)(x[i], 0)
        elif p.shapes == 1:
            x[i] = (<of_two_t>p.function)(p.a, x[i], 0)
        else:
            x[i] = (<of_three_t>p.function)(p.a, p.b, x[i], 0)


def special(capsule, tuple shapes):
    """The map f(*shapes, x), for a capsule of scipy.special.cython_special and up to two shapes.

    It raises ValueError if the capsule's function has another signature.
    """
    signature = f"double ({'double, ' * (len(shapes) + 1)}int __pyx_skip_dispatch)".encode()
    a, b = (shapes + (0.0, 0.0))[:2]
    cdef special_t params = special_t(PyCapsule_GetPointer(capsule, signature), len(shapes), a, b)
    return new_map(special_map, &params, sizeof(params), capsule)


cdef extern from "numpy/ufuncobject.h":
    ctypedef struct PyUFuncObject:
        void** functions
        void** data

ctypedef void (*ufunc_loop_t)(char**, cnp.npy_intp*, cnp.npy_intp*, void*) noexcept nogil

ctypedef struct looped_t:
    ufunc_loop_t loop
    void* data
    bint binary
    double second


cdef void looped_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    # The second operand is an array, as it is in SciPy, because NumPy has other formulas for some scalar exponents.
    cdef looped_t p = (<const looped_t*>params)[0]
    cdef double seconds[BLOCK]
    cdef char* operands[3]
    cdef cnp.npy_intp[3] steps = [sizeof(double), sizeof(double), sizeof(double)]
    cdef cnp.npy_intp count, i
    for i in range(min(n, BLOCK)):
        seconds[i] = p.second
    while n > 0:
        count = min(n, BLOCK)
        operands[0], operands[1], operands[2] = <char*>x, <char*>(&seconds[0] if p.binary else x), <char*>x
        p.loop(operands, &count, steps, p.data)
        x += count
        n -= count


def looped(cnp.ufunc function not None, second=None):
    """The map function(x) or function(x, second), by the ufunc's own loop, whose last bit may not be libm's."""
    cdef Py_ssize_t place = (<object>function).types.index("d->d" if second is None else "dd->d")
    cdef PyUFuncObject* loops = <PyUFuncObject*><void*>function
    cdef looped_t params
    params.loop = <ufunc_loop_t>loops.functions[place]
    params.data = loops.data[place] if loops.data != NULL else NULL
    params.binary, params.second = second is not None, second or 0.0
    return new_map(looped_map, &params, sizeof(params), function)


ctypedef struct mended_t:
    map_t quantile, below, above


cdef double solved(const mended_t* p, double t) noexcept nogil:
    # Bisects a tail's mass for the quantile of t. The order of the floats is that of their signed magnitudes.
    cdef const map_t* mass = &p.above if t < 0.0 else &p.below
    cdef int64_t yes = as_bits(INFINITY), no = -yes, middle
    cdef double y
    while no + 1 < yes:
        middle = (no >> 1) + (yes >> 1) + (no & yes & 1)
        y = copysign(as_double(llabs(middle)), middle)
        mass.apply(mass.params, &y, 1)
        if (y <= -t if t < 0.0 else y >= t):
            yes = middle
        else:
            no = middle
    return copysign(as_double(llabs(yes)), yes)


cdef void mended_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef const mended_t* p = <const mended_t*>params
    cdef double t
    cdef Py_ssize_t i
    for i in range(n):
        t = x[i]
        p.quantile.apply(p.quantile.params, x + i, 1)
        if x[i] != x[i]:
            x[i] = solved(p, t)


def mended(Map quantile not None, Map below not None, Map above not None):
    """A quantile function that is `quantile` unless that gives NaN, and then inverts P(X <= x) or P(X > x)."""
    cdef mended_t params = mended_t(quantile.c, below.c, above.c)
    return new_map(mended_map, &params, sizeof(params), (quantile, below, above))


cdef void reciprocal_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        x[i] = 1.0 / x[i]


RECIPROCAL = new_map(reciprocal_map, NULL, 0)

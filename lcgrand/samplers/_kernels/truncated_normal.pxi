# The truncated normal, by rejection from one of four proposals.
# C. P. Robert, "Simulation of truncated normal variables", Statistics and Computing 5 (1995).
from libc cimport math
from libc.float cimport DBL_MAX

from lcgrand._core.arrays cimport doubles_of
from lcgrand._core.operands cimport of_4_reals, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.plan cimport new_plan
from lcgrand._core.primitives.ziggurat cimport OWN_EXPONENTIAL, OWN_NORMAL, ziggurat_draw
from lcgrand._core.stream cimport take_word, uniform_of
from lcgrand._core.types cimport PAIRS, UINT64S, stream_t
from lcgrand.samplers._form cimport Form
from lcgrand.samplers._kernels.runs cimport require

import numpy as np

from lcgrand._core.parameter import finite


cdef enum proposal_kind:
    FROM_NORMAL
    FROM_HALF_NORMAL
    FROM_UNIFORM
    FROM_EXPONENTIAL

# An interval that lies mostly left of the mean is mirrored to the right. The uniform and exponential proposals draw a
# distance from the near bound, so a narrow interval far from the mean loses no precision.
ctypedef struct interval_t:
    proposal_kind proposal
    double near, width    # in standard deviations: the near bound's distance from the mean, and the width
    double mean, excess   # of the exponential proposal: 1 / rate, and rate - near
    double origin, step   # in data units: the near bound, and one standard deviation directed into the interval
    double low, high, loc


cdef inline void prepare_interval(interval_t* t, double low, double high, double loc, double scale) noexcept nogil:
    # Chooses the proposal. The thresholds 1.5, 1.3 and 0.4 trade each proposal's rejection rate against its cost for
    # one trial. The exponential has Robert's optimal rate, (near + sqrt(near^2 + 4)) / 2.
    t.low, t.high, t.loc = low, high, loc
    t.origin, t.step = (t.high, -scale) if t.loc - t.low > t.high - t.loc else (t.low, scale)
    t.near, t.width = (t.origin - t.loc) / t.step, (t.high - t.low) / scale
    if t.near < 0.0:
        t.proposal = FROM_UNIFORM if t.width < 1.5 else FROM_NORMAL
        return
    if t.near < 0.4 and t.width >= 1.4:  # the mean below is at most 1
        t.proposal = FROM_HALF_NORMAL
        return
    t.excess = 2.0 / (math.hypot(t.near, 2.0) + t.near)
    t.mean = 1.0 / (t.near + t.excess)
    if t.width < 1.3 * t.mean:
        t.proposal = FROM_UNIFORM
    else:
        t.proposal = FROM_HALF_NORMAL if t.near < 0.4 else FROM_EXPONENTIAL


cdef inline double truncated_draw(stream_t* s, const interval_t* t) noexcept nogil:
    # The test U <= e^-y is made as E >= y, for an exponential E, which costs half as much.
    cdef double x, z
    while True:
        if t.proposal == FROM_EXPONENTIAL:
            z = ziggurat_draw(OWN_EXPONENTIAL, s) * t.mean
            if (2.0 * ziggurat_draw(OWN_EXPONENTIAL, s) >= (z - t.excess) * (z - t.excess)) & (z <= t.width):
                break
        elif t.proposal == FROM_UNIFORM:
            z = uniform_of(s, take_word(s)) * t.width
            x = z * (z + 2.0 * t.near) if t.near >= 0.0 else (z + t.near) * (z + t.near)
            if 2.0 * ziggurat_draw(OWN_EXPONENTIAL, s) >= x:
                break
        else:
            z = ziggurat_draw(OWN_NORMAL, s)
            x = t.loc + t.step * (math.fabs(z) if t.proposal == FROM_HALF_NORMAL else z)
            if (x >= t.low) & (x <= t.high):
                return x
    return min(max(t.origin + t.step * z, t.low), t.high)


cdef void truncated_normal(stream_t* s, reals_t low, reals_t high, reals_t loc, reals_t scale, void* out,
                           Py_ssize_t n) noexcept nogil:
    # The intervals are prepared in a loop of their own, where their divisions and square roots overlap.
    cdef interval_t intervals[PAIRS]
    cdef interval_t only
    cdef Py_ssize_t i
    if not (low.step or high.step or loc.step or scale.step):
        only.mean = only.excess = 0.0
        prepare_interval(&only, low.data[0], high.data[0], loc.data[0], scale.data[0])
        for i in range(n):
            s.needed = n - i - 1
            (<double*>out)[i] = truncated_draw(s, &only)
        return
    for i in range(n):
        prepare_interval(intervals + i, real(low, i), real(high, i), real(loc, i), real(scale, i))
    for i in range(n):
        s.needed = n - i - 1
        (<double*>out)[i] = truncated_draw(s, intervals + i)


ctypedef struct intervals_t:
    const interval_t* intervals
    Py_ssize_t count


cdef void intervals_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef intervals_t p = (<intervals_t*>params)[0]
    cdef Py_ssize_t i, j
    for i in range(n):
        for j in range(p.count):
            s.needed = (n - i) * p.count - j - 1
            (<double*>out)[i * p.count + j] = truncated_draw(s, p.intervals + j)


def truncated_normals(lows, highs, locs, scales):
    """A plan whose output has a draw for each entry of four equal arrays, with their intervals prepared once."""
    cdef Py_ssize_t i, count = lows.size
    cdef const double* low = doubles_of(lows, count, False)
    cdef const double* high = doubles_of(highs, count, False)
    cdef const double* loc = doubles_of(locs, count, False)
    cdef const double* scale = doubles_of(scales, count, False)
    table = np.zeros(count * sizeof(interval_t) // sizeof(double))
    cdef interval_t* intervals = <interval_t*>doubles_of(table, 0, True)
    for i in range(count):
        prepare_interval(intervals + i, low[i], high[i], loc[i], scale[i])
    cdef intervals_t params = intervals_t(intervals, count)
    return new_plan(intervals_kernel, &params, sizeof(params), UINT64S, np.float64, 6 * count, count, table)


cdef void is_interval(stream_t* s, reals_t low, reals_t high, reals_t loc, reals_t scale, void* flag,
                      Py_ssize_t n) noexcept nogil:
    cdef bint sound = True
    cdef Py_ssize_t i
    for i in range(n if low.step or high.step else 1):
        sound &= real(low, i) < real(high, i)
    require(flag, sound)


TRUNCATED_NORMAL = Form(
    of_4_reals(truncated_normal),
    [Parameter("low", -math.INFINITY, math.INFINITY), Parameter("high", -math.INFINITY, math.INFINITY), finite("loc"),
     Parameter("scale", 5e-324, DBL_MAX)],
    [(of_4_reals(is_interval), "low must be less than high")], reads=UINT64S, cost=6)

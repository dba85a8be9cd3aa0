# The truncated normal, by rejection from one of four proposals.
# C. P. Robert, "Simulation of truncated normal variables", Statistics and Computing 5 (1995).
from libc cimport math

from lcgrand._core.arrays cimport doubles_of
from lcgrand._core.plan cimport new_plan
from lcgrand._core.primitives.ziggurat cimport OWN_EXPONENTIAL, OWN_NORMAL, ziggurat_draw
from lcgrand._core.stream cimport take_word, uniform_of
from lcgrand._core.types cimport UINT64S, stream_t

import numpy as np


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

ctypedef struct intervals_t:
    const interval_t* intervals
    Py_ssize_t count


cdef void prepare_interval(interval_t* t, double low, double high, double loc, double scale) noexcept nogil:
    # Chooses the proposal. The thresholds 1.5, 1.3 and 0.4 trade each proposal's rejection rate against its cost for
    # one trial. The exponential has Robert's optimal rate, (near + sqrt(near^2 + 4)) / 2.
    t.low, t.high, t.loc = low, high, loc
    t.origin, t.step = (t.high, -scale) if t.loc - t.low > t.high - t.loc else (t.low, scale)
    t.near, t.width = (t.origin - t.loc) / t.step, (t.high - t.low) / scale
    t.excess = 2.0 / (math.hypot(t.near, 2.0) + math.fabs(t.near))
    t.mean = 1.0 / (math.fabs(t.near) + t.excess)
    if t.near < 0.0:
        t.proposal = FROM_UNIFORM if t.width < 1.5 else FROM_NORMAL
    elif t.width < 1.3 * t.mean:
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


cdef void truncated_normal_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    cdef const interval_t* intervals = (<intervals_t*>params).intervals
    cdef interval_t only = intervals[0]
    cdef Py_ssize_t count = (<intervals_t*>params).count, i, j
    cdef double* out = <double*>output
    if count == 1:
        for i in range(n):
            s.needed = n - i - 1
            out[i] = truncated_draw(s, &only)
        return
    for i in range(n):
        for j in range(count):
            s.needed = (n - i) * count - j - 1
            out[i * count + j] = truncated_draw(s, intervals + j)


def truncated_normal(lows, highs, locs, scales):
    """A plan whose output is a row, with one draw for each entry of the four arrays, which have equal sizes."""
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
    return new_plan(truncated_normal_kernel, &params, sizeof(params), UINT64S, np.float64, 6 * count, count, table)

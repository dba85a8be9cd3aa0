# Rejection trials for Density, under the step-function envelope that samplers/_density.py builds.
#
# In each strip the density lies between a constant floor and ceiling. A point under the floor is always accepted. The
# area between the floor and the ceiling is the strip's cap.
#
# Nearly all the area under the floors is divided into equal tiles, each 2^-TILE_BITS of the envelope's area. A single
# word picks both a tile and a point in it. "The rest" is the caps, and what is left under each floor after its whole
# tiles. If the word falls in the rest, a second word picks a region from an alias table, and a third picks the point. A
# point in a cap takes a fourth word for its height, and is listed for the caller to test against the density.
cimport numpy as cnp
from libc cimport math
from libc.stdint cimport int64_t, uint16_t, uint64_t
from libc.string cimport memmove

from lcgrand._core.arrays cimport data_of, doubles_of
from lcgrand._core.plan cimport Plan, new_plan
from lcgrand._core.primitives.intrinsics cimport likely, unlikely
from lcgrand._core.source cimport Source
from lcgrand._core.stream cimport available, take_uniform, take_word
from lcgrand._core.types cimport UINT64S, stream_t
from lcgrand.samplers._kernels.accepting cimport trial_t
from lcgrand.samplers._kernels.alias cimport alias_of, alias_outcome, alias_t

import numpy as np


cdef enum:
    TILE_BITS = 14

ctypedef struct strip_t:
    uint64_t start  # the least word that falls in one of the strip's tiles
    double left, width
    double slope    # the change in x for each step of (word - start) >> 11, across all the strip's tiles

ctypedef struct cap_point_t:
    int64_t place, strip
    double x, height

ctypedef struct strips_t:
    const strip_t* strips
    int64_t count
    const uint16_t* owners  # the strip of each tile
    uint64_t tiles
    alias_t rest            # its outcomes are each strip's untiled area, and then each strip's cap
    cap_point_t* listed     # with room for every trial
    Py_ssize_t listed_count

TILES = 1 << TILE_BITS
STRIP = np.dtype([("start", np.uint64), ("left", np.float64), ("width", np.float64), ("slope", np.float64)])
CAP_POINT = np.dtype([("place", np.int64), ("strip", np.int64), ("x", np.float64), ("height", np.float64)])


cdef double draw_from_the_rest(stream_t* s, strips_t* p, Py_ssize_t place) noexcept nogil:
    cdef int64_t region = alias_outcome(p.rest, take_word(s))
    cdef const strip_t* strip = p.strips + region - (p.count if region >= p.count else 0)
    cdef double x = strip.left + strip.width * take_uniform(s)
    if unlikely(region >= p.count):
        p.listed[p.listed_count] = cap_point_t(place, region - p.count, x, take_uniform(s))
        p.listed_count += 1
    return x


cdef void strips_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    cdef strips_t* p = <strips_t*>params
    cdef const strip_t* strips = p.strips
    cdef const uint16_t* owners = p.owners
    cdef const strip_t* strip
    cdef const uint64_t* words
    cdef double* out = <double*>output
    cdef uint64_t tiled = p.tiles << (64 - TILE_BITS)
    cdef Py_ssize_t made = 0, ready, i
    while made < n:
        ready, i = available(s, n - made), 0
        words = s.block.words + s.pos
        while i < ready and likely(words[i] < tiled):
            strip = strips + owners[words[i] >> (64 - TILE_BITS)]
            out[made + i] = strip.left + strip.slope * <int64_t>((words[i] - strip.start) >> 11)
            i += 1
        s.pos += i
        made += i
        if i < ready:
            s.pos, s.needed = s.pos + 1, n - made - 1
            out[made] = draw_from_the_rest(s, p, made)
            made += 1


cdef strips_t strips_of(strips, owners, columns) except *:
    return strips_t(<const strip_t*>data_of(strips, STRIP, 1, False), len(strips),
                    <const uint16_t*>data_of(owners, <int>cnp.NPY_UINT16, 0, False), len(owners), alias_of(columns),
                    NULL, 0)


ctypedef struct strip_trial_t:
    strips_t strips
    const double* floors
    const double* ceilings
    double slack


cdef void strip_trial_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef const strip_trial_t* p = <const strip_trial_t*>params
    cdef strips_t strips = p.strips
    cdef cap_point_t point
    cdef double x, floor, ceiling
    cdef Py_ssize_t i
    for i in range(n):
        strips.listed, strips.listed_count = &point, 0
        strips_kernel(s, &strips, &x, 1)
        (<trial_t*>out)[i] = trial_t(x, -1.0, 0.0, 0.0)
        if strips.listed_count:  # a point that is level with the density is rejected, as in judge_cap_points
            floor, ceiling = p.floors[point.strip], p.ceilings[point.strip]
            (<trial_t*>out)[i] = trial_t(x, math.nextafter(floor + point.height * (ceiling - floor), math.INFINITY),
                                         floor - p.slack * ceiling, ceiling + p.slack * ceiling)


def strip_trial(strips, owners, columns, floors, ceilings, double slack):
    """A plan for trial_t. The density may lie outside a strip's bounds by `slack` times its ceiling."""
    cdef strip_trial_t params = strip_trial_t(strips_of(strips, owners, columns),
                                              doubles_of(floors, len(strips), False),
                                              doubles_of(ceilings, len(strips), False), slack)
    return new_plan(strip_trial_kernel, &params, sizeof(params), UINT64S, np.float64, 4, 4,
                    (strips, owners, columns, floors, ceilings))


def try_strips(Source source not None, strips, owners, columns, candidates):
    """Fill `candidates` with trials, and return those that fell in a cap, as an array of CAP_POINT."""
    cdef Py_ssize_t n = len(candidates)
    listed = np.empty(n, CAP_POINT)
    cdef strips_t params = strips_of(strips, owners, columns)
    params.listed = <cap_point_t*>data_of(listed, CAP_POINT, n, True)
    cdef Plan plan = new_plan(strips_kernel, &params, sizeof(params), UINT64S, np.float64, 4)
    source.run(&plan.c, doubles_of(candidates, n, True), n, False)
    return listed[:(<strips_t*>plan.c.params).listed_count]


def judge_cap_points(values, listed, densities, floors, ceilings):
    """Remove from `values` the listed points that lie above the density, and return the number of values left.

    If densities[i] is outside its strip's floor and ceiling, return ~i and remove nothing.
    """
    cdef Py_ssize_t i, count = len(listed), n = len(values), strips = len(floors), removed = 0, start = 0
    cdef double* x = doubles_of(values, n, True)
    cdef const cap_point_t* points = <const cap_point_t*>data_of(listed, CAP_POINT, count, False)
    cdef const double* f = doubles_of(densities, count, False)
    cdef const double* floor = doubles_of(floors, strips, False)
    cdef const double* ceiling = doubles_of(ceilings, strips, False)
    cdef cap_point_t point
    for i in range(count):
        point = points[i]
        if not (0 <= point.strip < strips and (points[i - 1].place if i else -1) < point.place < n):
            raise IndexError(i)
        if not floor[point.strip] - 1e-9 * ceiling[point.strip] <= f[i] <= ceiling[point.strip]:
            return ~i
    for i in range(count):
        point = points[i]
        if floor[point.strip] + point.height * (ceiling[point.strip] - floor[point.strip]) >= f[i]:
            memmove(x + start - removed, x + start, sizeof(double) * (point.place - start))
            start, removed = point.place + 1, removed + 1
    memmove(x + start - removed, x + start, sizeof(double) * (n - start))
    return n - removed

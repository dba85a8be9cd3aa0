"""Evaluates a log density, and finds points whose hull is tight enough to draw from. It uses no random numbers.

The search splits the loosest gap until the squeeze has a fair share of the envelope's area. Its choice of points
affects only the speed, since the hull of any points is a true bound.
"""
cimport numpy as cnp
from libc.float cimport DBL_MIN
from libc.math cimport INFINITY, NAN, copysign, isfinite, isnan, sqrt

from lcgrand.samplers._adaptive.hull cimport Hull, point_t, too_large

import numpy as np

cnp.import_array()

cdef extern from "numpy/arrayobject.h":
    object PyArray_Scalar(void* data, void* dtype, void* base)

cdef double FAR = 4e307  # stands for an infinite end, so that every distance is finite
cdef double FAIR_SHARE = 0.25
cdef double NEGLIGIBLE = 1e-10  # the share of the mass that may lie where logpdf cannot be computed
cdef object FLOAT64 = np.dtype(np.float64)

cdef enum:
    MOST_POINTS = 400  # in a search
    MOST_STEPS = 5000  # enough to halve the way to both walls across the whole range of floats
    MOST_HALVINGS = 128  # of the way to a NaN
    PROBE_LEVELS = 12


def probes(double centre, double low, double high):
    """Yield ever closer points: evenly spaced, and at geometric distances from the centre, the origin and the ends."""
    origins = [x for x in dict.fromkeys([centre, 0.0, low, high]) if abs(x) < FAR]
    for level in range(1, PROBE_LEVELS + 1):
        for odd in range(1, 1 << level, 2):
            share = odd / 2.0 ** level
            if -FAR < low and high < FAR:
                yield low + share * (high - low)
            distance = 2.0 ** min(4 * (2 * share - 1) / min(share, 1 - share), 1020.0)
            for origin in origins:
                yield origin + distance
                yield origin - distance


cdef double by_parabola(Hull hull) noexcept:
    # Fits a normal density to the highest point and its neighbours. Returns its mode if that is far from the point, and
    # otherwise a place on its flank, towards the loosest gap. Returns NaN or an infinity if no normal fits.
    if hull.n < 3:
        return NAN
    cdef point_t* p = hull.points + min(max(hull.best - 1, 0), hull.n - 3)
    cdef double left = p[1].x - p[0].x, right = p[2].x - p[1].x, best = hull.points[hull.best].x
    cdef double rise = (p[1].y - p[0].y) / left, fall = (p[1].y - p[2].y) / right
    cdef double deviation = sqrt((left + right) / 2) / sqrt(rise + fall)
    cdef double mode = p[1].x + (rise * right - fall * left) / (rise + fall) / 2
    if abs(mode - best) > deviation:
        return mode
    return mode + (1.5 if hull.loosest > hull.best else -1.5) * deviation


cdef double by_envelope(Hull hull) noexcept:
    # The median of the higher piece in the loosest gap, which finds a corner or a mode at an end.
    cdef Py_ssize_t k = 2 * hull.loosest
    return hull.within(k + (hull.pieces[k + 1].height > hull.pieces[k].height), 0.5)


cdef double by_halving(Hull hull) noexcept:
    # The middle of the loosest gap. If the gap is long beside its distance from the highest point, that is geometric.
    cdef double a = hull.edge(hull.loosest - 1), b = hull.edge(hull.loosest), best = hull.points[hull.best].x
    cdef double near = min(abs(a - best), abs(b - best)), far = max(abs(a - best), abs(b - best))
    return best + copysign(sqrt(near) * sqrt(far), a - best) if far > 8 * near > 0 else a + (b - a) / 2


cdef double by_magnitude(double a, double b) noexcept:
    # Halves the range of exponents between a and b, which finds a peak that is very near the origin.
    return 0.0 if a < 0 < b else copysign(sqrt(max(abs(a), DBL_MIN)) * sqrt(max(abs(b), DBL_MIN)), a + b)


cdef double inner_point(Hull hull, int turn, bint missed) noexcept:
    # Chooses the next point, or returns NaN if the loosest gap holds no float. The rules take turns: the parabola and
    # the envelope are quick where they suit, and halving always gains ground. Parabolas come first, since most peaks
    # are nearly normal. If the last point `missed` the support, it has shown nothing new about the shape.
    cdef double a = hull.edge(hull.loosest - 1), b = hull.edge(hull.loosest), x = NAN
    if hull.n > 2 and not missed and (turn <= 3 or turn % 3 != 2):
        if turn <= 3 or turn % 3 == 0:
            x = by_parabola(hull)
            if hull.edge(hull.best - 1) < x < hull.edge(hull.best + 1) and x != hull.edge(hull.best):
                return x
        if not a < x < b:
            x = by_envelope(hull)
    if not a < x < b and turn > 12 and turn % 2 == 0:
        x = by_magnitude(a, b)
    if not a < x < b:
        x = by_halving(hull)
    return x if a < x < b else NAN


cdef class Search:
    """A `Vectorised` log density on a domain. Its methods must be called with floating-point errors ignored."""

    def __init__(self, function, double low, double high):
        self.function, self.compiled = function._at, function.compiled
        self.domain[0], self.domain[1] = low, high
        self.reach = max(low, -FAR), min(high, FAR)

    cpdef double value(self, double x) except? -1:
        """Return logpdf(x), or NaN if that is +inf or the math module refuses it."""
        cdef double y = x
        if self.compiled is not None:
            self.compiled.c.apply(self.compiled.c.params, &y, 1)
        else:
            # A NumPy float overflows and divides by zero without raising, as it does for the other samplers.
            result = self.function(PyArray_Scalar(&x, <void*>FLOAT64, NULL))
            if not isinstance(result, float):
                array = np.asarray(result)
                if array.size != 1 or array.dtype.kind not in "biuf":
                    raise TypeError(f"logpdf must return one real number, not {result!r}")
                result = array.item()
            y = result
        return NAN if y == INFINITY else y

    cdef double checked_value(self, double x) except? -1:
        # Like `value`, but -inf becomes NaN if an overflow made it, since the density need not be zero there.
        cdef double y = self.value(x)
        if y == -INFINITY and self.compiled is None:
            try:
                with np.errstate(over="raise"):
                    self.value(x)
            except FloatingPointError:
                return NAN
        return y

    def first_hull(self, starts):
        """Search from these points of the domain, which may be none, and return a hull to draw from."""
        cdef double low = self.reach[0], high = self.reach[1], x
        cdef double guess = starts[0] if starts else min(max(0.0, low), high)
        cdef double step = min(max(1.0, abs(guess) * 2.0 ** -40), (high - low) / 2)
        cdef Hull hull = self.first_point(guess if starts and low < guess < high else
                                          min(max(guess, low + step), high - step))
        step = max(step, abs(hull.edge(0) - guess) / 2)
        for x in starts[1:]:
            if low < x < high and isfinite(y := self.value(x)):
                hull = hull.including(x, y)
        return self.tightened(hull, step)

    cdef Hull first_point(self, double x):
        # Returns a hull of one point at which logpdf is finite: x if possible.
        cdef double low = self.reach[0], high = self.reach[1], y
        if low < x < high and isfinite(y := self.value(x)):
            return Hull([(x, y)], low, high)
        for x in probes(x, low, high):
            if low < x < high and isfinite(y := self.value(x)):
                return Hull([(x, y)], low, high)
        raise ValueError(f"logpdf is not finite at any point tried in ({self.domain[0]}, {self.domain[1]}). Narrow the "
                         "domain, or give a start at which it is finite")

    cdef Hull tightened(self, Hull hull, double step):
        # Adds points until the hull is tight, or raises ValueError with the reason why it cannot be.
        cdef bint doubtful[2]  # whether each wall stands where logpdf is NaN
        cdef double growth = 1.0, a, b, x, y
        cdef bint missed = False
        cdef int turn = 0, side
        cdef Py_ssize_t gap
        doubtful[0] = doubtful[1] = False
        for _ in range(MOST_STEPS):
            if FAIR_SHARE * hull.outer <= hull.inner > 0:
                break
            if hull.n >= MOST_POINTS:
                raise ValueError(f"the peak of logpdf was not found with {hull.n} points. Give a start that is near it")
            if too_large(hull.top) and hull.peak < 16 * hull.error(hull.top):
                break
            # In a tail, step outwards by a factor that itself doubles, which passes any peak within 46 steps.
            gap = 2 * hull.best if hull.n == 2 else hull.loosest  # two points bound nothing, so go uphill
            a, b, x = hull.edge(gap - 1), hull.edge(gap), NAN
            if gap == 0 or gap == hull.n:
                y = growth * (hull.edge(hull.n - 1) - hull.edge(0) if hull.n > 1 else step)
                x = a + y if gap else b - y
                if 3 <= hull.n <= 4:  # a peak that is close by need not be overshot
                    y = by_parabola(hull)
                    x = y if (a < y < x if gap else x < y < b) else x
            if a < x < b:
                growth *= 2 if hull.n > 1 else 1
            else:
                turn += 1
                x = inner_point(hull, turn, missed)
                if isnan(x):
                    break
            y = self.checked_value(x)
            hull = hull.including(x, y)
            missed = not isfinite(y)
            if missed:
                doubtful[x > hull.edge(0)] = isnan(y)
        for side in range(2):
            if doubtful[side]:
                hull = self.cleared(hull, side)
            elif abs(hull.walls[side]) == FAR and not hull.beyond(side, self.domain[side]) <= NEGLIGIBLE * hull.inner:
                if abs(hull.edge(side * (hull.n - 1))) > FAR * NEGLIGIBLE:
                    raise ValueError(f"logpdf must fall towards {self.domain[side]}: the density has no finite "
                                     "integral within the range of floats")
        if too_large(hull.top):
            raise ValueError(f"logpdf is {hull.top:.3g} near its peak at x = {hull.mode:.6g}, so its rounding errors "
                             "would show in the draws. Cancel its large terms by algebra")
        if not FAIR_SHARE / 2 * hull.outer <= hull.inner > 0:
            raise ValueError(f"logpdf has a peak at x = {hull.mode!r} that is too narrow for the floats there. Centre "
                             "x on it")
        return hull

    cdef Hull cleared(self, Hull hull, int side):
        # Takes a hull with a NaN at one wall. Closes in on the wall until concavity shows that the mass beyond it is
        # negligible, or a true -inf replaces it. Otherwise the draws would be cut short there, so it raises ValueError.
        cdef double x, y
        for _ in range(MOST_HALVINGS):
            if hull.beyond(side, self.domain[side]) <= NEGLIGIBLE * hull.inner:
                return hull
            x = (hull.edge(side * (hull.n - 1)) + hull.walls[side]) / 2
            y = self.checked_value(x)
            hull = hull.including(x, y)
            if y == -INFINITY:
                return hull
        raise ValueError(f"logpdf is NaN, +inf or overflows at x = {hull.walls[side]!r}, before the density has died "
                         "away. If the density ends there, narrow the domain or return -inf. Otherwise check that it "
                         "has a finite integral")

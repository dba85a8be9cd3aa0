"""Draws by rejection under a hull, which each call of logpdf may tighten.

A trial reads two doubles. They are read before logpdf is called, so the bit generator's lock is free during that call.
"""
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport exp, isfinite, isnan

from lcgrand._core.arrays cimport doubles_of
from lcgrand._core.plan cimport Plan
from lcgrand._core.source cimport Source
from lcgrand.samplers._adaptive.hull cimport Hull, trial_t
from lcgrand.samplers._adaptive.search cimport Search

from lcgrand._core import plan
from lcgrand.samplers._adaptive.quiet import briefly_quiet

cnp.import_array()

LEAST_SURE_SHARE = 0.01  # of any hull that is drawn from; set-up leaves over ten times as much

cdef Plan UNIFORM = plan.UNIFORM

cdef enum:
    BLOCK = 2048  # trials whose uniforms are read together
    MOST_POINTS = 512  # in a hull
    MOST_REJECTIONS = 16384  # in a row
    WORTH_KEEPING = 16  # a point is kept if the bounds there are this many times its error apart


def evaluate(Draws draws, double x, double envelope, double squeeze):
    """Return logpdf(x), and add it to the hull unless it lies between bounds that are already close."""
    cdef double top = draws.hull.top, y = draws.search.checked_value(x)
    cdef Hull hull = draws.hull  # read after the call, during which another thread may have replaced it
    if not (isfinite(y) and squeeze <= y - top <= envelope and envelope - squeeze <= WORTH_KEEPING * hull.error(y)):
        hull = hull.including(x, y)
        if isnan(y):
            hull = draws.search.cleared(hull, x > hull.edge(0))
        if hull.n <= MOST_POINTS and hull.inner >= LEAST_SURE_SHARE * hull.outer:
            draws.hull = hull
    return y


cdef object evaluate_quietly = briefly_quiet(evaluate)


cdef class Draws:
    """The hull as it now stands, and the loop that draws from it. Unless `learns`, it is reset after each draw."""

    cdef public Hull hull
    cdef Search search
    cdef bint learns

    def __init__(self, Search search not None, Hull hull not None, bint learns):
        self.search, self.hull, self.learns = search, hull, learns

    def one(self, Source source not None):
        """Draw one value."""
        cdef double x
        self.run(source, &x, 1)
        return x

    def fill(self, Source source not None, out):
        """Fill a C-contiguous array of float64."""
        cdef double* data = doubles_of(out, 0, True)
        self.run(source, data, cnp.PyArray_SIZE(out))

    cdef int run(self, Source source, double* out, Py_ssize_t n) except -1:
        # A block never has more trials than the number of values still wanted, so no uniform is left over.
        cdef double u[2 * BLOCK]
        cdef Py_ssize_t made = 0, fruitless = 0, count, i
        cdef Hull first = self.hull
        cdef Draws draws = self if self.learns else Draws(self.search, first, True)
        while made < n:
            count = min(n - made, BLOCK)
            source.run(&UNIFORM.c, u, 2 * count, False)
            for i in range(count):
                fruitless += 1
                if draws.accepts(u[2 * i], u[2 * i + 1], out + made):
                    made, fruitless = made + 1, 0
                    if not self.learns:
                        draws.hull = first
            if fruitless >= MOST_REJECTIONS:
                raise RuntimeError(f"{fruitless:,} trials in a row were rejected: the stream is degenerate, or logpdf "
                                   "has changed since set-up")
            PyErr_CheckSignals()
        return 0

    cdef bint accepts(self, double u, double v, double* out) except -1:
        cdef trial_t t = self.hull.trial(u)
        cdef double top = self.hull.top, y
        if not self.hull.walls[0] < t.x < self.hull.walls[1]:
            return False
        # Since 1 + d <= exp(d), the first test accepts most trials with no exp.
        if not (v < 1 + (t.squeeze - t.envelope) or v < exp(t.squeeze - t.envelope)):
            y = (evaluate_quietly if self.search.compiled is None else evaluate)(self, t.x, t.envelope, t.squeeze)
            if not v < exp(y - top - t.envelope):
                return False
        out[0] = t.x
        return True

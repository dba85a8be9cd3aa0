# Rejection one trial at a time: for single draws, and as a plan for mixtures and compiled code. Long calls test their
# trials in batches instead, as strips.pxi and rejection.pxi do, with the same results.
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t

from lcgrand._core.arrays cimport int64s_of
from lcgrand._core.plan cimport Map, Plan, new_plan
from lcgrand._core.source cimport Source
from lcgrand._core.stream cimport execute, fail
from lcgrand._core.types cimport BAD_VALUE, ENDLESS, map_t, plan_t, stream_t
from lcgrand.samplers._kernels.accepting cimport trial_t

import numpy as np


cdef enum:
    LONGEST_WAIT = 262144  # rejections in a row, before sampling gives up

cdef const char* HOPELESS = (b"262,144 trials in a row were rejected: pdf is zero where the proposals fall, or bound "
                             b"is far too high, or the stream is degenerate")
MOST_REJECTIONS, NEVER_ACCEPTS = LONGEST_WAIT, HOPELESS.decode()

ctypedef struct accepting_t:
    const plan_t* trial
    map_t f
    int64_t* tally  # counts the trials


cdef void accepting_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef const accepting_t* p = <const accepting_t*>params
    cdef trial_t t
    cdef double f
    cdef Py_ssize_t i = 0, rejected = 0
    while i < n and not s.stuck:
        s.needed, s.budget = 0, s.budget + <int64_t>p.trial.cost
        execute(s, p.trial, &t, 1)
        p.tally[0] += 1
        (<double*>out)[i] = f = t.x
        if t.level >= 0.0:
            p.f.apply(p.f.params, &f, 1)
            if not t.least <= f <= t.most:
                fail(s, BAD_VALUE, b"pdf is negative, not finite, or outside the envelope that was built for it")
        if t.level < 0.0 or t.level <= f:
            i, rejected = i + 1, 0
        else:
            rejected += 1
            if rejected == LONGEST_WAIT:
                fail(s, ENDLESS, HOPELESS)


cdef class Trials:
    """Draws single values by rejection.

    Parameters
    ----------
    trial : Plan
        Writes one trial_t.
    compiled : Map or None
        The density, if it is compiled.
    quick : callable or None
        Takes a float and usually returns the density there. If it raises or returns anything else, `careful` is asked.
    careful : callable
        Takes a float and returns the density there.
    refuse : callable
        Takes x, the density and the two bounds that it broke, and raises.
    tally : array of one int64
        Counts the trials.
    """

    cdef accepting_t c
    cdef Plan trial
    cdef Map compiled
    cdef object quick, careful, refuse, tally

    def __init__(self, Plan trial not None, Map compiled, quick, careful, refuse, tally):
        if trial.c.output_bytes != sizeof(trial_t):
            raise ValueError("a trial must be four numbers")
        self.trial, self.compiled, self.quick, self.careful, self.refuse = trial, compiled, quick, careful, refuse
        self.c.trial, self.c.tally, self.tally = &trial.c, int64s_of(tally, 1, True), tally
        if compiled is not None:
            self.c.f = compiled.c

    cdef double density(self, double x) except? -1.0:
        if self.compiled is not None:
            self.c.f.apply(self.c.f.params, &x, 1)
            return x
        if self.quick is not None:
            try:
                value = self.quick(x)
                if isinstance(value, (float, int)):
                    return value
                self.quick = None
            except (TypeError, AttributeError, IndexError):  # it takes only arrays
                self.quick = None
            except Exception:  # as where a float overflows, which in an array is no error
                pass
        return self.careful(x)

    def one(self, Source source not None):
        cdef trial_t t
        cdef double f
        for _ in range(LONGEST_WAIT):
            source.run(self.c.trial, &t, 1, False)
            self.c.tally[0] += 1
            if t.level < 0.0:
                return t.x
            f = self.density(t.x)
            if not t.least <= f <= t.most:
                self.refuse(t.x, f, t.least, t.most)
            if t.level <= f:
                return t.x
            PyErr_CheckSignals()
        raise RuntimeError(NEVER_ACCEPTS)

    def plan(self):
        """A plan for the same values, or None if the density is not compiled."""
        if self.compiled is None:
            return None
        return new_plan(accepting_kernel, &self.c, sizeof(self.c), self.trial.c.reads, np.float64,
                        4 * self.trial.c.cost, 1, self)

"""A generator's source, and the gate that the first-use check opens for each fast path."""
cimport numpy as cnp
from libc.stdint cimport int64_t

from lcgrand._core.plan cimport Plan, prepare
from lcgrand._core.source cimport Source
from lcgrand._core.types cimport plan_t
from lcgrand.generator._arguments cimport count_of

import numpy as np

from lcgrand._core.cpu import backend
from lcgrand.generator import _checks, _parallel

cnp.import_array()

cdef enum:
    UNCHECKED = -2

cdef Py_ssize_t WORTH_A_THREAD = _parallel.LEAST_PER_THREAD

cdef plan_t GUIDE
prepare(&GUIDE, "guide", 8, 2)

FAST_PATHS = {}


cdef class Context(Source):
    """trial_edition is -1, except in the generator that a first-use check is trying out."""

    def __init__(self, bit_generator, threads):
        Source.__init__(self, bit_generator, True)
        self.threads, self.trial_edition = threads, -1

    cdef object draw(self, const plan_t* plan, int type_num, size, out, bint divisible=False):
        # `size` and `out` have passed count_of and fits. A divisible plan is one that _parallel can split.
        cdef double real
        cdef float single
        cdef int64_t whole
        cdef cnp.npy_intp n
        cdef Plan shared
        if out is None:
            if size is None:
                if type_num == cnp.NPY_DOUBLE:
                    self.fill(plan, &real, 1)
                    return real
                if type_num == cnp.NPY_FLOAT:
                    self.fill(plan, &single, 1)
                    return single
                self.fill(plan, &whole, 1)
                return whole
            if type(size) is int:
                n = size
                out = cnp.PyArray_EMPTY(1, &n, type_num, 0)
            else:
                out = np.empty(size, cnp.PyArray_DescrFromType(type_num))
        n = cnp.PyArray_SIZE(<cnp.ndarray>out)
        if divisible and self.threads > 1 and n >= 2 * WORTH_A_THREAD:
            shared = Plan.__new__(Plan)
            shared.c = plan[0]
            if _parallel.fill(self.bit_generator, shared, out.reshape(-1), self.threads):
                return out
        self.fill(plan, cnp.PyArray_DATA(<cnp.ndarray>out), n)
        return out

    cdef object draw_by_table(self, cnp.ndarray cdf, Py_ssize_t first, Py_ssize_t redraw, const plan_t* finish, size):
        # Inversion: see kernels/guide.pxi. `finish` lends its map, if it is not NULL.
        cdef plan_t plan = GUIDE
        guide, wholes = backend.guide_table(cdf, count_of(size), first, redraw)
        plan.whole[0], plan.whole[1], plan.whole[2], plan.whole[3] = wholes
        plan.table[0], plan.table[1] = cnp.PyArray_DATA(cdf), cnp.PyArray_DATA(<cnp.ndarray>guide)
        if finish != NULL:
            plan.map, plan.arg[0] = finish.map, finish.arg[0]
        return self.draw(&plan, cnp.NPY_INT64, size, None)


cdef class FastPath:
    """One method's fast path. It is compared with the installed NumPy when it is first wanted."""

    def __init__(self, name):
        self.name, self.edition = name, UNCHECKED
        FAST_PATHS[name] = self

    cdef int edition_for(self, Context context) except -2:
        # The edition of NumPy's algorithm to follow, or -1 to step aside.
        if context.trial_edition >= 0:
            return context.trial_edition
        if self.edition == UNCHECKED:
            self.check()
        return self.edition

    def check(self):
        """Whether the path is in use."""
        if self.edition == UNCHECKED:
            self.edition = _checks.matching_edition(self.name)
        return self.edition >= 0

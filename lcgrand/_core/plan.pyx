"""A kernel with its parameters, as a Python object."""
cimport numpy as cnp
from libc.stdint cimport int64_t, uintptr_t
from libc.string cimport memset

from lcgrand._core.source cimport Source
from lcgrand._core.types cimport DOUBLES, WORDS, kernel_t, map_t, plan_t

import numpy as np

from lcgrand._core.cpu import backend

cnp.import_array()

ctypedef void (*finisher_t)(const plan_t* plan, double* x, Py_ssize_t n) noexcept nogil

cdef finisher_t finish = <finisher_t><uintptr_t>backend.FINISHER


cdef int prepare(plan_t* plan, str kernel, Py_ssize_t stride, double cost) except -1:
    memset(plan, 0, sizeof(plan_t))
    address, plan.kind = backend.KERNELS[kernel]
    plan.kernel, plan.stride, plan.cost = <kernel_t><uintptr_t>address, stride, cost
    return 0


cdef int set_map(plan_t* plan, str name) except -1:
    plan.map = <map_t><uintptr_t>backend.MAPS[name]
    return 0


cdef class Plan:
    """See plan_t. The caller answers for the parameters: kernels check nothing.

    `width` is the number of array elements in one output. `inner` lists the plans that a nesting kernel runs; their
    addresses become the first table.
    """

    def __init__(self, str kernel, *, dtype=np.float64, reals=(), wholes=(), tables=(), inner=(), map=None,
                 args=(), double shift=0.0, double scale=1.0, Py_ssize_t width=1, double cost=4.0):
        cdef Plan part
        self.dtype = np.dtype(dtype)
        prepare(&self.c, kernel, width * self.dtype.itemsize, cost)
        if inner:
            tables = (np.array([<uintptr_t>&part.c for part in inner], np.uintp), *tables)
            for part in inner:
                self.c.cost = max(self.c.cost, part.c.cost + cost)
                if part.c.kind != DOUBLES:
                    self.c.kind = WORDS
        self.keep = tables, inner
        for i, value in enumerate(reals):
            self.c.real[i] = value
        for i, value in enumerate(wholes):
            self.c.whole[i] = value
        for i, table in enumerate(tables):
            self.c.table[i] = cnp.PyArray_DATA(<cnp.ndarray?>table)
        for i, value in enumerate(args):
            self.c.arg[i] = value
        if map is not None:
            set_map(&self.c, map)
        self.c.affine, self.c.shift, self.c.scale = shift != 0.0 or scale != 1.0, shift, scale

    def fill(self, Source source not None, cnp.ndarray out not None):
        """Fill a C-contiguous array with whole outputs. Returns the number of items drawn."""
        return source.fill(&self.c, cnp.PyArray_DATA(out), cnp.PyArray_NBYTES(out) // self.c.stride)

    def one(self, Source source not None):
        """One float64 or int64 output, as a Python number."""
        cdef double real
        cdef int64_t whole
        if (<cnp.dtype>self.dtype).type_num == cnp.NPY_DOUBLE:
            source.fill(&self.c, &real, 1)
            return real
        source.fill(&self.c, &whole, 1)
        return whole

    def mapped(self, values):
        """A new array: the plan's map, shift and scale applied to values."""
        cdef cnp.ndarray x = np.array(values, dtype=np.float64, order="C")
        finish(&self.c, <double*>cnp.PyArray_DATA(x), cnp.PyArray_SIZE(x))
        return x

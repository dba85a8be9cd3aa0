"""A plan is a kernel with its parameters, as a Python object. Each kernel has a typed constructor that returns one."""
cimport numpy as cnp
from libc.stdint cimport int64_t

from lcgrand._core.arrays cimport data_of
from lcgrand._core.source cimport WORK_WORTH_THE_GIL, Source
from lcgrand._core.stream cimport draw, take_uniforms
from lcgrand._core.types cimport DOUBLES, RAWS, UINT64S, item_kind, kernel_t, map_t, cached_t, stream_t

import numpy as np

cnp.import_array()

cdef object FLOAT64 = np.dtype(np.float64)


cdef bytearray copied(const void* params, size_t size):
    # The copy has at least one byte, so that it owns its memory and has malloc's alignment.
    return bytearray((<const char*>params)[:size] if size else 1)


cdef Map new_map(void (*apply)(const void*, double*, Py_ssize_t) noexcept nogil, const void* params, size_t size,
                 keep=None):
    cdef Map result = Map.__new__(Map)
    result.params, result.keep, result.takes = copied(params, size), keep, FLOAT64
    result.c = map_t(apply, <char*>result.params)
    return result


cdef Plan new_plan(kernel_t kernel, const void* params, size_t size, item_kind reads, dtype, double cost,
                   Py_ssize_t width=1, keep=None):
    cdef Plan plan = Plan.__new__(Plan)
    plan.dtype, plan.params, plan.maps, plan.keep = np.dtype(dtype), copied(params, size), (), keep
    plan.c.kernel, plan.c.params, plan.c.reads, plan.c.cost = kernel, <char*>plan.params, reads, cost
    plan.c.output_bytes = width * plan.dtype.itemsize
    return plan


cdef class Map:
    """An elementwise function of doubles, which Plan.then applies to a kernel's outputs."""

    def __init__(self):
        raise TypeError("a Map comes from its constructor")

    def __call__(self, values):
        """Return a new array with the function applied to each value."""
        cdef cnp.ndarray x = np.array(values, dtype=np.float64, order="C")
        cdef double* data = <double*>cnp.PyArray_DATA(x)
        cdef Py_ssize_t n = cnp.PyArray_SIZE(x)
        if n < WORK_WORTH_THE_GIL:
            self.c.apply(self.c.params, data, n)
        else:
            with nogil:
                self.c.apply(self.c.params, data, n)
        return x


cdef class Plan:
    """A kernel, its parameters, and the maps to apply to its outputs. The C fields are those of plan_t in types.pxd."""

    def __init__(self):
        raise TypeError("a Plan comes from its kernel's constructor")

    def then(self, Map function, dtype=np.float64):
        """Return a plan that also applies a map, whose results are of `dtype`. If the map is None, return self."""
        if function is None:
            return self
        cdef Plan plan = Plan.__new__(Plan)
        plan.c, plan.dtype, plan.maps, plan.keep = self.c, np.dtype(dtype), (*self.maps, function), self
        if self.dtype != function.takes or not self.c.output_bytes == plan.dtype.itemsize == sizeof(double):
            raise TypeError(f"this map takes single items of {function.takes}, and leaves items of the same size")
        plan.map_table = bytearray(len(plan.maps) * sizeof(map_t))
        cdef map_t* table = <map_t*><char*>plan.map_table
        for k, function in enumerate(plan.maps):
            table[<Py_ssize_t>k] = function.c
        plan.c.maps, plan.c.map_count = table, len(plan.maps)
        return plan

    def fill(self, Source source not None, out, bint interruptible=True):
        """Fill a C-contiguous array with outputs. Returns the number of items drawn from the source."""
        cdef void* data = data_of(out, self.dtype, 0, True)
        cdef Py_ssize_t size = cnp.PyArray_NBYTES(out)
        if size == 0:
            return 0
        if self.c.output_bytes == 0 or size % self.c.output_bytes:
            raise ValueError("out must hold a whole number of outputs")
        return source.run(&self.c, data, size // self.c.output_bytes, interruptible)

    def one(self, Source source not None):
        """Draw one float64 or int64 output, and return it as a Python number."""
        cdef double real
        cdef int64_t integer
        if self.c.output_bytes != sizeof(double):
            raise TypeError("this plan's output is not one number")
        if (<cnp.dtype>self.dtype).type_num == cnp.NPY_DOUBLE:
            source.run(&self.c, &real, 1, False)
            return real
        source.run(&self.c, &integer, 1, False)
        return integer


cdef class CachedNormal:
    """Holds the second normal of a pair between calls, for a method that makes two at a time."""

    @property
    def value(self):
        """The cached normal, or None if there is none."""
        return self.c.value if self.c.present else None

    @value.setter
    def value(self, value):
        self.c = cached_t(False, 0.0) if value is None else cached_t(True, value)

    def follow(self, Source source not None):
        """Drop the value if the source has been reseeded, or its state assigned, since the value was cached."""
        drop_if_restarted(&self.c, &self.restarts, source.c.source.restarts[0])


cdef void uniform_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    take_uniforms(s, <double*>out, n)


cdef void items_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    draw(s, s.kind, out, n)


# Plans that return the bit generator's next_double, next_raw and next_uint64 unchanged.
UNIFORM = new_plan(uniform_kernel, NULL, 0, DOUBLES, np.float64, 4)
(<Plan>UNIFORM).c.one_uniform_each = True
RAW = new_plan(items_kernel, NULL, 0, RAWS, np.uint64, 1)
WORDS = new_plan(items_kernel, NULL, 0, UINT64S, np.uint64, 1)

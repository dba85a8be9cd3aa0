"""The compiled front of `Sampler.sample`, which serves the usual calls without running any Python.

Like a fast path, it declines whatever it is not sure of, having drawn nothing. The Python method then does the work or
raises the error.
"""
cimport cython
cimport numpy as cnp
from cpython.dict cimport PyDict_GetItem, PyDict_Size
from cpython.object cimport PyObject

from lcgrand._core.broadcast cimport lay_out, value_t
from lcgrand._core.parameter cimport Parameter, read_argument
from lcgrand._core.plan cimport Plan
from lcgrand._core.reading cimport empty, read_size, shape_t
from lcgrand._core.source cimport Source
from lcgrand._core.types cimport plan_t
from lcgrand.samplers._form cimport Form, bound_t, broken_rule, plan_of_call, prepare

import sys
from functools import update_wrapper

cnp.import_array()

# A sampler's own arrays of this size are drawn by its plan, which does not check them again, and not by its form.
LONG_ARRAY = 500


cdef inline object one_of(Source source, const plan_t* plan, cnp.dtype dtype):
    cdef value_t value
    source.run(plan, &value, 1, False)
    if dtype.type_num == cnp.NPY_DOUBLE:
        return value.real
    return value.integer


cdef inline object array_of(Source source, const plan_t* plan, cnp.dtype dtype, const shape_t* shape):
    cdef cnp.ndarray out = empty(shape, dtype.type_num)
    source.run(plan, cnp.PyArray_DATA(out), shape.count, True)
    return out


@cython.final
cdef class Caller:
    """What one sampler's compiled calls need. Any but the source may be None.

    Parameters
    ----------
    source : Source
        The sampler's.
    plan : Plan
        Draws single float64s or int64s: the sampler's values, or with `labels` their indices.
    one : callable
        Takes the source and returns one value, for a sampler that has no such plan.
    labels : sequence
        The values that the plan's outputs stand for.
    form : Form
        The sampler's method, and `values` are its own parameters for that.
    """

    def __init__(self, Source source not None, Plan plan, one, labels, Form form, tuple values):
        if plan is not None and plan.c.output_bytes != sizeof(value_t):
            raise TypeError("this plan's output is not one number")
        self.source, self.plan, self.one, self.labels, self.form, self.values = source, plan, one, labels, form, values
        if form is not None:
            self.names = tuple([sys.intern(parameter.name) for parameter in form.parameters])
            sizes = [value.size for value in values if cnp.PyArray_Check(value)]
            self.has_short_arrays = sizes and max(sizes) < LONG_ARRAY

    cdef object draw(self, size):
        cdef shape_t shape
        if self.has_short_arrays:
            return self.draw_with(size, {})
        if self.plan is None:
            return NotImplemented if self.one is None or size is not None else self.one(self.source)
        if size is None:
            value = one_of(self.source, &self.plan.c, <cnp.dtype>self.plan.dtype)
            return value if self.labels is None else self.labels[value]
        if self.labels is not None or not read_size(size, &shape):
            return NotImplemented
        return array_of(self.source, &self.plan.c, <cnp.dtype>self.plan.dtype, &shape)

    cdef object draw_with(self, size, dict overrides):
        cdef Form form = self.form
        cdef bound_t bound
        cdef list arrays = None
        cdef PyObject* given
        cdef Py_ssize_t k, unused = PyDict_Size(overrides)
        if form is None:
            return self.one_with(self.source, overrides) if self.one_with and size is None else NotImplemented
        prepare(&form.c, &bound)
        for k in range(form.c.kernel.operands):
            given = PyDict_GetItem(overrides, self.names[k]) if unused else NULL
            unused -= given != NULL
            array = read_argument(<Parameter>form.parameters[k], self.values[k] if given == NULL else <object>given,
                                  &bound.b.arguments[k])
            if array is NotImplemented:
                return array
            if array is not None:
                arrays = arrays or []
                arrays.append((k, array))
        cdef bint single = size is None and arrays is None
        if unused or not (single or (lay_out(&bound.b, arrays, size) and bound.b.shape.count)):
            return NotImplemented
        if broken_rule(&form.c, &bound) >= 0:
            return NotImplemented
        cdef plan_t plan = plan_of_call(&form.c, &bound)
        if single:
            return one_of(self.source, &plan, <cnp.dtype>form.dtype)
        return array_of(self.source, &plan, <cnp.dtype>form.dtype, &bound.b.shape)


cdef class Changeable:
    """The base of a table whose weights compiled code may set, through `change`. See _kernels/tree.pxi."""


def compiled(general):
    """Decorate the Python method `sample`, so that it runs only for the calls that a Caller declines.

    The Caller is an ordinary attribute, as a compiled base class would limit what a user's subclass can inherit from.
    """

    def sample(self, size=None, out=None, **parameters):
        cdef Caller caller = self._caller
        if out is None:
            if caller is None:
                caller = self._caller = self._new_caller()
            result = caller.draw_with(size, parameters) if parameters else caller.draw(size)
            if result is not NotImplemented:
                return result
        return general(self, size, out, **parameters)

    return update_wrapper(sample, general)

"""A form is a sampling method with its parameters left open. Each is declared once, beside its kernel.

That one declaration gives a sampler its checks, its plan, its arrays of parameters, its parameters for a single call,
and its entry for compiled code. The operands and the broadcast driver are those of the fast paths.
"""
cimport cython
cimport numpy as cnp
from libc.string cimport memmove

from lcgrand._core.broadcast cimport broadcast_from, has_arrays, holds, lay_out, scalar_kernel, value_t
from lcgrand._core.operands cimport Kernel
from lcgrand._core.parameter cimport Parameter, matched, read_argument
from lcgrand._core.plan cimport Plan, new_map, new_plan
from lcgrand._core.reading cimport MOST_DIMENSIONS
from lcgrand._core.stream cimport execute
from lcgrand._core.types cimport DOUBLES, PAIRS, PASS, UNBUFFERED, item_kind, kernel_t, plan_t, stream_t

import numpy as np

cnp.import_array()


cdef void standard_kernel(stream_t* s, void* out, Py_ssize_t n) noexcept nogil:
    execute(s, <const plan_t*>s.context, out, n)


cdef void prepare(const form_t* form, bound_t* bound) noexcept nogil:
    bound.b.first, bound.b.kernel, bound.context, bound.done = form.first, form.kernel, form.context, 0
    bound.b.item_bytes, bound.b.run, bound.b.variant = sizeof(value_t), PASS, 0


cdef int broken_rule(const form_t* form, bound_t* bound) noexcept nogil:
    cdef int k
    for k in range(MOST_RULES):
        if not holds(form.rules[k], &bound.b, form.context):
            return k
    return -1


cdef double cost_of(const form_t* form, const bound_t* bound) noexcept nogil:
    cdef const value_t* values = bound.b.arguments[0].array
    cdef Py_ssize_t axis, size = 1, i
    cdef double most = 0.0
    if form.cost_per_unit and values == NULL:
        most = bound.b.arguments[0].scalar.real
    elif form.cost_per_unit and bound.b.shape.count:
        for axis in range(bound.b.shape.ndim):
            size *= bound.b.shape.dims[axis] if bound.b.arguments[0].strides[axis] else 1
        for i in range(size):
            most = max(most, values[i].real)
    return form.cost + form.cost_per_unit * most


cdef void scalars_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef bound_t* bound = <bound_t*>params
    s.context = bound.context
    if n <= PAIRS:
        scalar_kernel(s, &bound.b, out, n)
    else:
        broadcast_from(s, &bound.b, 0, out, n)


cdef void pieces_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef bound_t* bound = <bound_t*>params
    s.context = bound.context
    broadcast_from(s, &bound.b, bound.done, out, n)
    bound.done += n


cdef void rows_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    # One output is an array of the parameters' shape, so n of them are a call with one more axis.
    cdef bound_t bound = (<bound_t*>params)[0]
    cdef size_t size = bound.b.shape.ndim * sizeof(Py_ssize_t)
    cdef int k
    memmove(bound.b.shape.dims + 1, bound.b.shape.dims, size)
    bound.b.shape.dims[0], bound.b.shape.ndim = n, bound.b.shape.ndim + 1
    for k in range(bound.b.kernel.operands):
        memmove(bound.b.arguments[k].strides + 1, bound.b.arguments[k].strides, size)
        bound.b.arguments[k].strides[0], bound.b.arguments[k].stretched = 0, n > 1 or bound.b.arguments[k].stretched
    pieces_kernel(s, &bound, out, n * bound.b.shape.count)


cdef void transform_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef stream_t unread
    scalar_kernel(&unread, &(<bound_t*>params).b, x, n)


cdef plan_t plan_of_call(const form_t* form, bound_t* bound) noexcept nogil:
    cdef kernel_t kernel = pieces_kernel if has_arrays(&bound.b) else scalars_kernel
    return plan_t(kernel, bound, form.reads, NULL, 0, sizeof(value_t), cost_of(form, bound), False)


@cython.final
cdef class Form:
    """A kernel that takes one operand for each parameter, and what is needed to check its arguments and run it.

    Parameters
    ----------
    kernel : Kernel
        Writes float64s or int64s. If the form is used through `after`, it only transforms standard variates in place.
    parameters : list of Parameter
        With the intervals that they must lie in.
    rules : list of (Kernel, str)
        Up to two constraints between the parameters. Each is a condition, as `holds` takes it, and the sentence that
        states it.
    reads : item_kind
        The kind of item that the kernel reads.
    cost, cost_per_unit : float
        The cost, as in plan_t, is at most `cost` plus `cost_per_unit` times the first parameter.
    dtype : dtype
        float64 or int64.
    """

    def __init__(self, Kernel kernel not None, parameters, rules=(), *, item_kind reads=UNBUFFERED, double cost=4,
                 double cost_per_unit=0, dtype=np.float64):
        self.parameters, self.rules, self.dtype = tuple(parameters), tuple([text for _, text in rules]), np.dtype(dtype)
        self.c.kernel, self.c.reads = matched(kernel, self.parameters), reads
        self.c.cost, self.c.cost_per_unit = cost, cost_per_unit
        for k in range(self.c.kernel.operands):
            self.c.intervals[k] = (<Parameter>self.parameters[k]).bits
        for k in range(min(len(rules), MOST_RULES)):
            self.c.rules[k] = matched(rules[k][0], self.parameters)

    cdef Form copy(self):
        cdef Form form = Form.__new__(Form)
        form.c, form.parameters, form.rules, form.dtype = self.c, self.parameters, self.rules, self.dtype
        return form

    cdef Form with_context(self, const void* context, keep):
        # A copy whose kernel and rules find `context` in their stream. `keep` owns that memory.
        cdef Form form = self.copy()
        form.c.context, form.keep = context, keep
        return form

    cdef Form with_first_try(self, first_try_t first_try):
        cdef Form form = self.copy()
        form.c.first_try = first_try
        return form

    def after(self, Plan standard not None):
        """The form that draws standard variates by that plan, and transforms them with this one's kernel."""
        cdef Form form = self.with_context(&standard.c, standard)
        form.standard, form.c.first.function = standard, <void*>standard_kernel
        form.c.reads, form.c.cost = standard.c.reads, standard.c.cost
        return form

    cdef list bind(self, bound_t* bound, tuple values, size):
        # Sets `bound` for a call, but does not test the rules. Returns a list that must be kept while `bound` is in
        # use, or None if a value is of an unusual type or outside its interval, or if the shapes do not broadcast.
        cdef list arrays = []
        cdef int k
        prepare(&self.c, bound)
        for k in range(self.c.kernel.operands):
            array = read_argument(<Parameter>self.parameters[k], values[k], &bound.b.arguments[k])
            if array is NotImplemented:
                return None
            if array is not None:
                arrays.append((k, array))
        return arrays if lay_out(&bound.b, arrays, size) else None

    def broken(self, tuple values):
        """The first rule that these valid values break, or None."""
        cdef bound_t bound
        arrays = self.bind(&bound, values, None)
        if arrays is None:
            raise ValueError("the parameters' shape is too large")
        cdef int k = broken_rule(&self.c, &bound)
        return None if k < 0 else self.rules[k]

    def plan(self, tuple values, bint reads_nothing=False):
        """A plan for these checked values. With arrays, one output has their broadcast shape."""
        cdef bound_t bound
        arrays = self.bind(&bound, values, None)
        if arrays is None or bound.b.shape.ndim == MOST_DIMENSIONS:
            raise ValueError("the parameters' shape is too large")
        cdef double cost = cost_of(&self.c, &bound) * max(bound.b.shape.count, 1)
        if self.standard is not None and not arrays:  # as a map, so that the sampler can use it for its quantiles
            bound.b.first.function = NULL
            return self.standard.then(new_map(transform_map, &bound, sizeof(bound)), self.dtype)
        cdef item_kind reads = DOUBLES if reads_nothing else self.c.reads
        return new_plan(rows_kernel if arrays else scalars_kernel, &bound, sizeof(bound), reads, self.dtype, cost,
                        bound.b.shape.count, (self, arrays))

cimport cython
from libc.stdint cimport uint64_t

from lcgrand._core.broadcast cimport broadcast_t, value_t
from lcgrand._core.operands cimport MOST_OPERANDS, signed_kernel_t
from lcgrand._core.parameter cimport interval_bits_t
from lcgrand._core.plan cimport Plan
from lcgrand._core.types cimport bitgen_t, item_kind, plan_t


cdef enum:
    MOST_RULES = 2
    MOST_TRIED = 3

# A form's kernels with the arguments of one call.
ctypedef struct bound_t:
    broadcast_t b
    const void* context
    Py_ssize_t done  # the outputs written so far, if the call is made in pieces

# Draws the words that one output is sure to need, at most MOST_TRIED, and tries the kernel's quick test on them.
# Returns 0 if that gave the output, or else the number of words, from which the kernel must start again.
ctypedef int (*first_try_t)(const bitgen_t* g, const value_t* parameters, uint64_t* words, double* out) noexcept nogil

ctypedef struct form_t:
    signed_kernel_t first, kernel
    interval_bits_t intervals[MOST_OPERANDS]
    signed_kernel_t rules[MOST_RULES]
    const void* context
    item_kind reads
    double cost, cost_per_unit
    first_try_t first_try  # may be NULL. It spares a compiled loop the opening of a stream


@cython.final
cdef class Form:
    cdef form_t c
    cdef readonly tuple parameters, rules
    cdef readonly object dtype
    cdef Plan standard
    cdef object keep

    cdef Form copy(self)
    cdef Form with_context(self, const void* context, keep)
    cdef Form with_first_try(self, first_try_t first_try)
    cdef list bind(self, bound_t* bound, tuple values, size)


# Sets all but the arguments and the shape.
cdef void prepare(const form_t* form, bound_t* bound) noexcept nogil
# Returns the index of the first rule that the arguments break, or -1.
cdef int broken_rule(const form_t* form, bound_t* bound) noexcept nogil
# A plan that writes the outputs in order, one piece after another. It points to `bound`.
cdef plan_t plan_of_call(const form_t* form, bound_t* bound) noexcept nogil

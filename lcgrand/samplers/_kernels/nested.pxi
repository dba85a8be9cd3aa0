# Kernels that run other plans.
from libc.stdint cimport int64_t, uintptr_t

from lcgrand._core.arrays cimport data_of
from lcgrand._core.plan cimport Plan, new_plan
from lcgrand._core.stream cimport apply_maps, execute, read_only, take_uniform
from lcgrand._core.types cimport BLOCK, DOUBLES, UINT64S, item_kind, kernel_t, plan_t, stream_t

import numpy as np


cdef Plan nesting(kernel_t kernel, const void* params, size_t size, parts, dtype, double cost, Py_ssize_t width, keep):
    # Makes a plan whose kernel runs the plans in `parts`. They share one block of the stream. It holds doubles if they
    # all read doubles, and otherwise 64-bit words.
    cdef Plan part
    cdef item_kind reads = DOUBLES
    cdef double dearest = 0.0
    for part in parts:
        dearest = max(dearest, part.c.cost)
        reads = reads if part.c.reads == DOUBLES else UINT64S
    return new_plan(kernel, params, size, reads, dtype, cost + dearest, width, (parts, keep))


ctypedef struct trials_t:
    const plan_t* proposal


cdef void trials_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    cdef const plan_t* proposal = (<trials_t*>params).proposal
    cdef double* out = <double*>output
    cdef double y[BLOCK]
    cdef Py_ssize_t i, count
    if not proposal.one_uniform_each:
        for i in range(n):
            # Only the uniforms are certain to be read, since a proposal may come from its cached normal.
            s.outer_needed = n - i
            execute(s, proposal, out + 2 * i, 1)
            s.needed, s.outer_needed = 0, s.outer_needed - 1
            out[2 * i + 1] = take_uniform(s)
        return
    # With an inversion proposal, a trial is exactly two uniforms, so a whole block can be drawn and mapped at once.
    while n > 0:
        count = min(n, BLOCK)
        proposal.kernel(s, proposal.params, out, 2 * count)
        for i in range(count):
            y[i] = out[2 * i]
        apply_maps(proposal, y, count)
        for i in range(count):
            out[2 * i] = y[i]
        out += 2 * count
        n -= count


def trials(Plan proposal not None):
    """A plan for the trials of rejection sampling: pairs (Y, U) of a proposal and then a uniform."""
    if proposal.c.output_bytes != sizeof(double):
        raise ValueError("a proposal must be one number")
    cdef trials_t params = trials_t(&proposal.c)
    return nesting(trials_kernel, &params, sizeof(params), (proposal,), np.float64, 2, 2, None)


ctypedef struct mixture_t:
    const plan_t* chooser
    const plan_t** components
    bint labelled     # whether each value is preceded by the index of its component
    Py_ssize_t width  # of a value, in 8-byte items


cdef void mixture_kernel(stream_t* s, void* params, void* output, Py_ssize_t n) noexcept nogil:
    cdef mixture_t p = (<mixture_t*>params)[0]
    cdef int64_t* out = <int64_t*>output
    cdef Py_ssize_t i, outer = s.outer_needed
    cdef int64_t chosen
    for i in range(n):
        s.outer_needed = outer + n - i - 1
        execute(s, p.chooser, &chosen, 1)
        out[0] = chosen
        out += p.labelled
        execute(s, p.components[chosen], out, 1)
        out += p.width
    s.outer_needed = outer


cdef void separate_mixture_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef mixture_t p = (<mixture_t*>params)[0]
    cdef Py_ssize_t i
    cdef int64_t chosen
    for i in range(n):
        read_only(s, p.chooser.reads)
        execute(s, p.chooser, &chosen, 1)
        read_only(s, p.components[chosen].reads)
        execute(s, p.components[chosen], <int64_t*>out + i * p.width, 1)


def mixture(Plan chooser not None, components, dtype, bint labelled, bint separate=False):
    """A plan that draws an index from `chooser`, and then one value from that component.

    With `separate`, each plan reads its own kind of item, as it would in a call of its own, and nothing is labelled.
    """
    cdef Plan part
    cdef Py_ssize_t size = (<Plan?>components[0]).c.output_bytes
    if chooser.c.output_bytes != 8 or size % 8 or any([part.c.output_bytes != size for part in components]):
        raise ValueError("the components' outputs must be the same number of 8-byte items")
    table = np.array([<uintptr_t>&part.c for part in components], np.uintp)
    cdef mixture_t params = mixture_t(&chooser.c, <const plan_t**>data_of(table, np.uintp, 1, False), labelled,
                                      size // 8)
    return nesting(separate_mixture_kernel if separate else mixture_kernel, &params, sizeof(params),
                   (chooser, *components), dtype, 4, labelled + size // 8, table)

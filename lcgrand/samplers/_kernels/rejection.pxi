# The compiled steps of rejection sampling with a user's density. A trial is a proposal and a uniform, and its envelope
# is the bound times the proposal's density.
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uintptr_t

from lcgrand._core.arrays cimport doubles_of
from lcgrand._core.plan cimport Map, Plan, new_map, new_plan
from lcgrand._core.source cimport WORK_WORTH_THE_GIL, Source
from lcgrand._core.stream cimport execute
from lcgrand._core.types cimport map_t, plan_t, stream_t
from lcgrand.samplers._kernels.accepting cimport trial_t

import numpy as np


cdef enum:
    LONGEST_ROUND = 2048  # the most trials that are drawn and evaluated together
    MOST_TRIALS = 65536   # run_trials returns after this many, so that the caller can check that some are accepted

ctypedef struct c_function_t:
    uintptr_t address
    void* user_data
    bint by_pointer, with_data


cdef void c_function_map(const void* params, double* x, Py_ssize_t n) noexcept nogil:
    cdef c_function_t f = (<const c_function_t*>params)[0]
    cdef Py_ssize_t i
    for i in range(n):
        if f.by_pointer and f.with_data:
            x[i] = (<double (*)(int, double*, void*) noexcept nogil>f.address)(1, x + i, f.user_data)
        elif f.by_pointer:
            x[i] = (<double (*)(int, double*) noexcept nogil>f.address)(1, x + i)
        elif f.with_data:
            x[i] = (<double (*)(double, void*) noexcept nogil>f.address)(x[i], f.user_data)
        else:
            x[i] = (<double (*)(double) noexcept nogil>f.address)(x[i])


def c_function(owner, uintptr_t address, uintptr_t user_data, str signature):
    """Wrap a user's compiled function as a Map. See samplers/_callables.py for the signatures."""
    cdef c_function_t params = c_function_t(address, <void*>user_data, "int" in signature, "void" in signature)
    return new_map(c_function_map, &params, sizeof(params), owner)


cdef bint none_over(const double* f, const double* envelope, double slack, Py_ssize_t n) noexcept nogil:
    cdef int64_t sound = 0
    cdef Py_ssize_t i
    for i in range(n):
        sound += (f[i] >= 0.0) & (f[i] <= envelope[i] * (1.0 + slack))
    return sound == n


cdef Py_ssize_t pack_accepted(const double* pairs, const double* f, const double* envelope, double* out,
                              Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i, kept = 0
    for i in range(n):
        out[kept] = pairs[2 * i]
        kept += (pairs[2 * i + 1] * envelope[i] <= f[i]) & (f[i] > 0.0)
    return kept


def under_envelope(f, envelope, double slack):
    """Whether every f lies between 0 and envelope * (1 + slack)."""
    return none_over(doubles_of(f, 0, False), doubles_of(envelope, f.size, False), slack, f.size)


def keep_accepted(pairs, f, envelope, out):
    """Put the proposals of the accepted trials at the front of `out`, in order, and count them."""
    cdef Py_ssize_t n = f.size
    return pack_accepted(doubles_of(pairs, 2 * n, False), doubles_of(f, n, False), doubles_of(envelope, n, False),
                         doubles_of(out, n, True), n)


ctypedef struct proposal_trial_t:
    const plan_t* pairs
    map_t density
    double bound, slack, noise


cdef void proposal_trial_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef const proposal_trial_t* p = <const proposal_trial_t*>params
    cdef double pair[2]
    cdef double top
    cdef Py_ssize_t i
    for i in range(n):
        execute(s, p.pairs, pair, 1)
        top = pair[0]
        p.density.apply(p.density.params, &top, 1)
        top *= p.bound
        (<trial_t*>out)[i] = trial_t(pair[0], max(pair[1] * top, 5e-324), -p.noise * top, top * (1.0 + p.slack))


def proposal_trial(Plan pairs not None, Map density not None, double bound, double slack, double noise):
    """A plan for trial_t. As a share of the envelope, pdf may be above it by `slack`, or below 0 by `noise`."""
    if pairs.c.output_bytes != 2 * sizeof(double):
        raise ValueError("a trial must be a pair of numbers")
    cdef proposal_trial_t params = proposal_trial_t(&pairs.c, density.c, bound, slack, noise)
    return new_plan(proposal_trial_kernel, &params, sizeof(params), pairs.c.reads, np.float64, pairs.c.cost, 4,
                    (pairs, density))


cdef void evaluate(map_t pdf, map_t density, double bound, const double* pairs, double* f, double* envelope,
                   Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        f[i] = envelope[i] = pairs[2 * i]
    pdf.apply(pdf.params, f, n)
    density.apply(density.params, envelope, n)
    for i in range(n):
        envelope[i] *= bound


def run_trials(Source source not None, Plan trials not None, Map pdf not None, Map density not None, double bound,
               double slack, output, list used not None):
    """Run rounds of trials until `output` is full or MOST_TRIALS have been made. Return (values made, doubtful).

    `doubtful` is normally None. If a round fails under_envelope, the loop stops and `doubtful` is that round's pairs,
    neither tested nor counted. The size of every other round is appended to `used`, so that the caller has the count
    even if a signal handler raises an exception.
    """
    cdef Py_ssize_t wanted = len(output), room = min(wanted, LONGEST_ROUND), made = 0, tried = 0, n
    cdef double* out = doubles_of(output, wanted, True)
    if trials.c.output_bytes != 2 * sizeof(double):
        raise ValueError("a trial must be a pair of numbers")
    work = np.empty(4 * room)
    cdef double* pairs = doubles_of(work, 0, True)
    cdef double* f = pairs + 2 * room
    cdef double* envelope = f + room
    while made < wanted and tried < MOST_TRIALS:
        n = min(wanted - made, room)
        source.run(&trials.c, pairs, n, False)
        if n < WORK_WORTH_THE_GIL:
            evaluate(pdf.c, density.c, bound, pairs, f, envelope, n)
        else:
            with nogil:
                evaluate(pdf.c, density.c, bound, pairs, f, envelope, n)
        if not none_over(f, envelope, slack, n):
            return made, work[:2 * n].reshape(n, 2)
        made += pack_accepted(pairs, f, envelope, out + made, n)
        tried += n
        used.append(n)
        PyErr_CheckSignals()
    return made, None

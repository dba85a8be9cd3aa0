# Poisson draws, and the negative binomial.
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.plan cimport new_plan
from lcgrand._core.primitives.counts cimport ARRIVALS_STAGE, count_arrivals, hat_t, poisson_hat
from lcgrand._core.primitives.elementary cimport vector_exp
from lcgrand._core.stream cimport take_uniform
from lcgrand._core.types cimport DOUBLES, UINT64S, stream_t
from lcgrand.samplers._kernels.draws cimport (binomial_by_splitting, boosted_gamma, boosted_gamma_t, gamma_draw,
                                              gamma_once)
from lcgrand.samplers._kernels.transformed cimport log_poisson, transformed_rejection

import numpy as np

ctypedef struct poisson_t:
    double lam


cdef int64_t poisson_draw(stream_t* s, double lam) noexcept nogil:
    # Transformed rejection needs a mean of 10 or more. Below that, count the arrivals of a Poisson process.
    cdef hat_t hat
    if lam < 10.0:
        return count_arrivals(s, lam, vector_exp(-lam))
    hat = poisson_hat(False, lam)
    return transformed_rejection(s, &hat, lam, -1, 0.0)


cdef void poisson_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = n - i - 1
        (<int64_t*>out)[i] = poisson_draw(s, (<poisson_t*>params).lam)


def poisson(double lam):
    cdef poisson_t params = poisson_t(lam)
    return new_plan(poisson_kernel, &params, sizeof(params), DOUBLES, np.int64, 4)


cdef void arrivals_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef double lam = (<poisson_t*>params).lam, threshold = math.exp(-min(lam, ARRIVALS_STAGE))
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = n - i - 1
        (<int64_t*>out)[i] = count_arrivals(s, lam, threshold)


def poisson_arrivals(double lam):
    cdef poisson_t params = poisson_t(lam)
    return new_plan(arrivals_kernel, &params, sizeof(params), DOUBLES, np.int64, 2 + lam)


cdef void poisson_sequential_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef double lam = (<poisson_t*>params).lam, none = math.exp(-lam), u, mass, total
    cdef int64_t k
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = n - i - 1
        u, k, mass, total = take_uniform(s), 0, none, none
        while u >= total:
            k += 1
            mass *= lam / k
            if total + mass == total:  # rounding has left the sum short of u
                break
            total += mass
        (<int64_t*>out)[i] = k


def poisson_sequential(double lam):
    cdef poisson_t params = poisson_t(lam)
    return new_plan(poisson_sequential_kernel, &params, sizeof(params), DOUBLES, np.int64, 2 + lam)


cdef void poisson_mode_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    # Inversion with the outcomes in the order mode, mode + 1, mode - 1, mode + 2, ...
    cdef double lam = (<poisson_t*>params).lam, u, above, below
    cdef int64_t mode = <int64_t>lam, high, low, k
    cdef double peak = math.exp(log_poisson(mode, lam, mode - lam))
    cdef Py_ssize_t i = 0
    while i < n:
        s.needed = n - i - 1
        u = take_uniform(s) - peak
        k = high = low = mode
        above = below = peak
        while u >= 0.0 and above > 1e-30:  # the mass beyond such a term is far too small for a uniform to select
            k = high = high + 1
            above *= lam / high
            u -= above
            if u >= 0.0 and low > 0:
                below *= low / lam
                k = low = low - 1
                u -= below
        (<int64_t*>out)[i] = k
        i += u < 0.0  # otherwise rounding left u beyond every outcome, so draw again


def poisson_from_mode(double lam):
    cdef poisson_t params = poisson_t(lam)
    return new_plan(poisson_mode_kernel, &params, sizeof(params), DOUBLES, np.int64, 2 + 2 * math.sqrt(lam))


cdef int64_t poisson_by_splitting(stream_t* s, double lam) noexcept nogil:
    # Counts the arrivals of a Poisson process before time lam (J. H. Ahrens and U. Dieter, Computing 12, 1974). The
    # time of the m-th arrival is a gamma. With m = 7/8 of lam, it usually comes before lam, and about an eighth of the
    # interval is left. If it comes later, each of the m - 1 earlier arrivals is uniform before it, and the count is
    # binomial.
    cdef int64_t count = 0, m
    cdef double time
    while lam > 4.0:
        m = <int64_t>(0.875 * lam)
        time = gamma_once(s, m)
        if time >= lam:
            return count + binomial_by_splitting(s, m - 1, lam / time)
        count, lam = count + m, lam - time
    return count + count_arrivals(s, lam, vector_exp(-lam))


cdef void poisson_splitting_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = n - i - 1
        (<int64_t*>out)[i] = poisson_by_splitting(s, (<poisson_t*>params).lam)


def poisson_splitting(double lam):
    cdef poisson_t params = poisson_t(lam)
    return new_plan(poisson_splitting_kernel, &params, sizeof(params), UINT64S, np.int64, 300)


ctypedef struct negative_binomial_t:
    boosted_gamma_t gamma
    double scale


cdef void negative_binomial_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef negative_binomial_t p = (<negative_binomial_t*>params)[0]
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = 3 * (n - i - 1)
        # The mean is capped just under 2^63, so that the count fits an int64.
        (<int64_t*>out)[i] = poisson_draw(s, min(p.scale * gamma_draw(s, &p.gamma), 9e18))


def negative_binomial(double shape, double scale):
    """A Poisson whose mean is a gamma of that shape and scale."""
    cdef negative_binomial_t params = negative_binomial_t(boosted_gamma(shape), scale)
    return new_plan(negative_binomial_kernel, &params, sizeof(params), UINT64S, np.int64, 16)

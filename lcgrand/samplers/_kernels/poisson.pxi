# Poisson draws, and the negative binomial.
from libc cimport math
from libc.float cimport DBL_MAX
from libc.stdint cimport int64_t

from lcgrand._core.operands cimport of_2_reals, of_real, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.counts cimport ARRIVALS_STAGE, count_arrivals, hat_t, poisson_hat
from lcgrand._core.primitives.elementary cimport vector_exp, vector_exps, vector_log
from lcgrand._core.stream cimport take_uniform
from lcgrand._core.types cimport DOUBLES, PAIRS, UINT64S, stream_t
from lcgrand.samplers._form cimport Form
from lcgrand.samplers._kernels.draws cimport (binomial_by_splitting, boosted_gamma, boosted_gamma_t, gamma_draw,
                                              gamma_once)
from lcgrand.samplers._kernels.runs cimport require
from lcgrand.samplers._kernels.search cimport SEARCHED_MEAN, search_upward
from lcgrand.samplers._kernels.transformed cimport log_poisson, transformed_rejection

import numpy as np


cdef int64_t poisson_draw(stream_t* s, double lam) noexcept nogil:
    # Transformed rejection needs a mean of 10 or more. Below that, count the arrivals of a Poisson process.
    cdef hat_t hat
    if lam < 10.0:
        return count_arrivals(s, lam, vector_exp(-lam))
    hat = poisson_hat(False, lam)
    return transformed_rejection(s, &hat, lam, -1, 0.0)


cdef void poisson(stream_t* s, reals_t lam, void* out, Py_ssize_t n) noexcept nogil:
    cdef double nones[PAIRS]
    cdef hat_t hats[PAIRS]
    cdef Py_ssize_t count = n if lam.step else 1, searched = 0, i
    for i in range(count):
        nones[i] = -min(lam.data[i], <double>SEARCHED_MEAN)
        searched += lam.data[i] < SEARCHED_MEAN
    vector_exps(nones, count if searched else 0)
    for i in range(count if searched < count else 0):
        hats[i] = poisson_hat(False, lam.data[i])
    for i in range(n):
        s.needed = n - i - 1
        if real(lam, i) < SEARCHED_MEAN:
            (<int64_t*>out)[i] = search_upward(s, nones[i * lam.step], 0.0, real(lam, i), DBL_MAX)
        else:
            (<int64_t*>out)[i] = transformed_rejection(s, hats + i * lam.step, real(lam, i), -1, 0.0)


cdef void poisson_arrivals(stream_t* s, reals_t lam, void* out, Py_ssize_t n) noexcept nogil:
    cdef double threshold = 0.0
    cdef Py_ssize_t i
    for i in range(n):
        if i == 0 or lam.step:
            threshold = math.exp(-min(lam.data[i], ARRIVALS_STAGE))
        s.needed = n - i - 1
        (<int64_t*>out)[i] = count_arrivals(s, real(lam, i), threshold)


cdef void poisson_sequential(stream_t* s, reals_t means, void* out, Py_ssize_t n) noexcept nogil:
    cdef double lam = 0.0, none = 0.0, u, mass, total
    cdef int64_t k
    cdef Py_ssize_t i
    for i in range(n):
        if i == 0 or means.step:
            lam, none = means.data[i], math.exp(-means.data[i])
        s.needed = n - i - 1
        u, k, mass, total = take_uniform(s), 0, none, none
        while u >= total:
            k += 1
            mass *= lam / k
            if total + mass == total:  # rounding has left the sum short of u
                break
            total += mass
        (<int64_t*>out)[i] = k


cdef void poisson_from_mode(stream_t* s, reals_t means, void* out, Py_ssize_t n) noexcept nogil:
    # Inversion with the outcomes in the order mode, mode + 1, mode - 1, mode + 2, ...
    cdef double lam = 0.0, peak = 0.0, u, above, below
    cdef int64_t mode = 0, high, low, k
    cdef Py_ssize_t i = 0
    while i < n:
        if i == 0 or means.step:
            lam, mode = means.data[i], <int64_t>means.data[i]
            peak = math.exp(log_poisson(mode, lam, mode - lam))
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


cdef void poisson_splitting(stream_t* s, reals_t lam, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        s.needed = n - i - 1
        (<int64_t*>out)[i] = poisson_by_splitting(s, real(lam, i))


cdef list mean_up_to(double most):
    return [Parameter("lam", 0.0, most, remedy="use method='auto'" if most < 1e18 else "")]


# A mean up to 10^18 keeps every count within an int64. "sequential" starts from exp(-lam), which underflows soon after
# 700. The limits of "mode" and "exponential" bound the time of one draw, which is O(sqrt(lam)) and O(lam).
POISSON = {
    "auto": Form(of_real(poisson), mean_up_to(1e18), reads=DOUBLES, dtype=np.int64),
    "sequential": Form(of_real(poisson_sequential), mean_up_to(700), reads=DOUBLES, cost_per_unit=1, dtype=np.int64),
    "mode": Form(of_real(poisson_from_mode), mean_up_to(1e10), reads=DOUBLES, cost=100, cost_per_unit=0.01,
                 dtype=np.int64),
    "exponential": Form(of_real(poisson_arrivals), mean_up_to(1e7), reads=DOUBLES, cost_per_unit=1, dtype=np.int64),
    "gamma": Form(of_real(poisson_splitting), mean_up_to(1e18), reads=UINT64S, cost=300, dtype=np.int64),
}


cdef inline int64_t poisson_of_gamma(stream_t* s, const boosted_gamma_t* g, double p) noexcept nogil:
    # The mean is capped just under 2^63, so that the count fits an int64.
    return poisson_draw(s, min((1.0 - p) / p * gamma_draw(s, g), 9e18))


cdef void negative_binomial(stream_t* s, reals_t size, reals_t p, void* out, Py_ssize_t n) noexcept nogil:
    # A Poisson whose mean is a gamma. With arrays of parameters, a small mean is found by a search, which is quicker.
    cdef double nones[PAIRS]
    cdef double successes, chance
    cdef boosted_gamma_t g = boosted_gamma(size.data[0])
    cdef Py_ssize_t i
    if not (size.step or p.step):
        for i in range(n):
            s.needed = 3 * (n - i - 1)
            (<int64_t*>out)[i] = poisson_of_gamma(s, &g, p.data[0])
        return
    for i in range(n):
        nones[i] = real(size, i) * vector_log(max(real(p, i), 0.01))
    vector_exps(nones, n)
    for i in range(n):
        successes, chance, s.needed = real(size, i), real(p, i), n - i - 1
        if chance > 0.01 and successes * (1.0 - chance) < 2 * SEARCHED_MEAN * chance and nones[i] > 1e-19:
            (<int64_t*>out)[i] = search_upward(s, nones[i], 1.0 - chance, (successes - 1.0) * (1.0 - chance), DBL_MAX)
        else:
            g = boosted_gamma(successes)
            (<int64_t*>out)[i] = poisson_of_gamma(s, &g, chance)


cdef void counts_fit(stream_t* s, reals_t size, reals_t p, void* flag, Py_ssize_t n) noexcept nogil:
    # A generous bound on the gamma draw is ten standard deviations above its mean, plus 50 for a small shape.
    cdef bint sound = True
    cdef Py_ssize_t i
    for i in range(n):
        sound &= (real(size, i) + 10.0 * math.sqrt(real(size, i)) + 50.0) * ((1.0 - real(p, i)) / real(p, i)) <= 1e18
    require(flag, sound)


NEGATIVE_BINOMIAL = Form(
    of_2_reals(negative_binomial), [Parameter("n", 5e-324, DBL_MAX), Parameter("p", 5e-324, 1.0)],
    [(of_2_reals(counts_fit), "n must not be so large, nor p so small, that the counts would not fit an int64")],
    reads=UINT64S, cost=16, dtype=np.int64)

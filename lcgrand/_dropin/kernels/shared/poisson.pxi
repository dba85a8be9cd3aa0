# poisson.
from cpython.mem cimport PyMem_RawFree, PyMem_RawMalloc
from libc cimport math
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memset

from lcgrand._core.operands cimport of_real, real, reals_t
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.counts cimport count_arrivals, hat_t, poisson_hat
from lcgrand._core.primitives.elementary cimport choose, vector_log
from lcgrand._core.primitives.intrinsics cimport above_or_one, as_bits, likely, unlikely
from lcgrand._core.primitives.packing cimport list_flagged
from lcgrand._core.reading cimport LONG_IS_SHORT
from lcgrand._core.stream cimport available, take_uniforms
from lcgrand._core.types cimport BLOCK, DOUBLES, PAIRS, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.fastpath cimport FUSED
from lcgrand._dropin.kernels.shared.poisson cimport (LEAST_PTRS_MEAN, numpy_log_poisson, ptrs_candidate, ptrs_draw,
                                                     ptrs_trial, quick_ptrs_trial)

import numpy as np

from lcgrand._core.parameter import Parameter
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import GENERATOR, RANDOM_STATE
from lcgrand._dropin.probes import cycled

# A table of 1 / P(k) for k near the mean, for long calls. The entries at both ends are NaN, and stand for every k
# beyond them.
ctypedef struct poisson_table_t:
    double* inverses
    Py_ssize_t first, count


cdef poisson_table_t poisson_table(bint fused, double lam, Py_ssize_t draws) noexcept nogil:
    # Builds the table out to 7 standard deviations and 10 more on each side. The caller frees `inverses`. That is NULL
    # for a mean above 1e7, or if there are under about six draws for each entry, which would not repay the set-up.
    cdef double reach = 7.0 * math.sqrt(lam) + 10.0, log_lam
    cdef poisson_table_t table = poisson_table_t(NULL, 0, 0)
    cdef Py_ssize_t i
    if lam > 1e7 or 12.0 * reach > draws:
        return table
    log_lam, table.first = math.log(lam), <Py_ssize_t>max(lam - reach, 0.0)
    table.count = <Py_ssize_t>(lam + reach) - table.first
    table.inverses = <double*>PyMem_RawMalloc(table.count * sizeof(double))
    if table.inverses != NULL:
        for i in range(table.count):
            table.inverses[i] = math.exp(-numpy_log_poisson(fused, table.first + i, lam, log_lam))
        table.inverses[0] = table.inverses[table.count - 1] = math.NAN
    return table


cdef inline Py_ssize_t tabulated_poisson_trials(bint fused, hat_t hat, double lam, poisson_table_t table,
                                                const double* u, Py_ssize_t trials, int64_t* out) noexcept nogil:
    # Runs the trials, writes the accepted outcomes, and returns their count. Each trial is reduced to comparing a
    # height with P(k), which needs no unpredictable branch. The height is 0 where the squeeze accepts, and 1e100 where
    # the quick test rejects. A trial within 1e-9 of the boundary, or off the table, goes to ptrs_trial.
    cdef const double* inverse = table.inverses - table.first
    cdef double first = table.first, last = table.first + table.count - 1
    cdef double heights[PAIRS]
    cdef int32_t outcomes[PAIRS]
    cdef uint64_t accepted[PAIRS]
    cdef Py_ssize_t places[PAIRS]
    cdef double us, v, k, gap
    cdef Py_ssize_t i, kept
    for i in range(trials):
        us, v = 0.5 - math.fabs(u[2 * i] - 0.5), u[2 * i + 1]
        k = ptrs_candidate(fused, &hat, lam, u[2 * i], us)
        outcomes[i] = <int32_t>choose(k < first, first, choose(k > last, last, k))
        heights[i] = choose((us >= 0.07) & (v <= hat.vr), 0.0, choose(
            (us < 0.013) & (v > us), 1e100, v * hat.alpha * (us * us) / (hat.a + hat.b * (us * us))))
    for i in range(trials):
        gap = heights[i] * inverse[outcomes[i]] - 1.0
        accepted[i] = as_bits(gap) >> 63
        if unlikely(not math.fabs(gap) > 1e-9):
            outcomes[i] = <int32_t>ptrs_trial(fused, &hat, lam, u[2 * i], u[2 * i + 1])
            accepted[i] = outcomes[i] >= 0
    kept = list_flagged(accepted, trials, places)
    for i in range(kept):
        out[i] = outcomes[places[i]]
    return kept


cdef void ptrs_fill(stream_t* s, double lam, int64_t* out, Py_ssize_t n) noexcept nogil:
    cdef bint fused = s.variant & FUSED
    cdef hat_t hat = poisson_hat(fused, lam)
    cdef poisson_table_t table = poisson_table(fused, lam, n)
    cdef double u[BLOCK]
    cdef double log_lam = math.log(lam)
    cdef Py_ssize_t i, trials, kept
    while n > 0:
        trials, kept = min(n, PAIRS), 0
        take_uniforms(s, u, 2 * trials)
        if table.inverses == NULL:
            for i in range(trials):
                out[kept] = quick_ptrs_trial(fused, &hat, lam, log_lam, u[2 * i], u[2 * i + 1])
                kept += out[kept] >= 0
        elif fused:
            kept = tabulated_poisson_trials(True, hat, lam, table, u, trials, out)
        else:
            kept = tabulated_poisson_trials(False, hat, lam, table, u, trials, out)
        out += kept
        n -= kept
    PyMem_RawFree(table.inverses)


cdef void arrivals_fill(stream_t* s, double threshold, int64_t* out, Py_ssize_t n) noexcept nogil:
    # Makes n draws by counting the uniforms whose running product stays above threshold = e^-lam. The end of a draw is
    # unpredictable, so the loop does not branch on it. Every uniform writes the current count, and the one that ends a
    # draw also advances the output index.
    cdef const double* u
    cdef double product = 1.0
    cdef uint64_t going
    cdef int64_t count = 0
    cdef Py_ssize_t i = 0, j, ready
    while i < n:
        ready = available(s, n - i)
        u = s.block.doubles + s.pos
        s.pos += ready
        for j in range(ready):
            product *= u[j]
            going = -<uint64_t>(product > threshold)
            out[i] = count
            count = (count + 1) & going
            product = above_or_one(product, threshold)
            i += 1 + <int64_t>going


cdef Py_ssize_t mixed_run(stream_t* s, const double* lam, const double* prepared, const hat_t* hats, int64_t* out,
                          Py_ssize_t n) noexcept nogil:
    # Makes draws for an array of means straight from the block, without refilling it or updating s.needed. Returns how
    # many draws were completed before the block ran out.
    cdef const double* u = s.block.doubles
    cdef bint fused = s.variant & FUSED
    cdef double product
    cdef Py_ssize_t i = 0, pos = s.pos, end = s.end, j
    while i < n and pos + 2 <= end:
        if lam[i] >= LEAST_PTRS_MEAN:
            out[i] = quick_ptrs_trial(fused, hats + i, lam[i], prepared[i], u[pos], u[pos + 1])
            pos += 2
            if likely(out[i] >= 0):  # a branch, so that the next trial need not wait for this one
                i += 1
            continue
        product, j = u[pos], pos + 1
        while product > prepared[i] and j < end:
            product *= u[j]
            j += 1
        if unlikely(product > prepared[i]):
            break
        out[i], pos = j - pos - 1, j if lam[i] else pos
        i += 1
    s.pos = pos
    return i


cdef void varying_poisson_fill(stream_t* s, const double* lam, int64_t* out, Py_ssize_t n) noexcept nogil:
    # The Poisson with an array of means. The set-up is done first, in separate loops that vectorise or pipeline well.
    cdef double prepared[PAIRS]  # e^-lam for a small mean, and ln(lam) for a large one
    cdef hat_t hats[PAIRS]
    cdef uint64_t flags[PAIRS]
    cdef Py_ssize_t places[PAIRS]
    cdef Py_ssize_t i, small = 0, large = n, done
    for i in range(n):
        flags[i] = lam[i] < LEAST_PTRS_MEAN
        small += (lam[i] > 0.0) & (lam[i] < LEAST_PTRS_MEAN)
        large -= flags[i]
    for i in range(n if large else 0):
        prepared[i] = vector_log(lam[i])
    if s.variant & FUSED:
        for i in range(n if large else 0):
            hats[i] = poisson_hat(True, lam[i])
    else:
        for i in range(n if large else 0):
            hats[i] = poisson_hat(False, lam[i])
    for i in range(list_flagged(flags, n, places)):
        prepared[places[i]] = math.exp(-lam[places[i]])
    s.needed, i = small + 2 * large, 0
    while i < n:
        done = i + mixed_run(s, lam + i, prepared + i, hats + i, out + i, n - i)
        for i in range(i, min(done + 1, n)):
            s.needed -= (lam[i] > 0.0) + (lam[i] >= LEAST_PTRS_MEAN)
        if done < n and lam[done] >= LEAST_PTRS_MEAN:
            out[done] = ptrs_draw(s, hats + done, lam[done], prepared[done])
        elif done < n:
            out[done] = count_arrivals(s, 0.0, prepared[done]) if lam[done] else 0
        i = done + 1


cdef void poisson_kernel(stream_t* s, reals_t lam, void* output, Py_ssize_t n) noexcept nogil:
    cdef int64_t* out = <int64_t*>output
    if lam.step:
        varying_poisson_fill(s, lam.data, out, n)
    elif real(lam, 0) >= LEAST_PTRS_MEAN:
        ptrs_fill(s, real(lam, 0), out, n)
    elif real(lam, 0):
        arrivals_fill(s, math.exp(-real(lam, 0)), out, n)
    else:
        memset(out, 0, n * sizeof(int64_t))


# NumPy's limit on the mean is just under the largest value of its integer type, which for RandomState is a C long.
for interface, most in [(GENERATOR, 9e18), (RANDOM_STATE, 1e9 if LONG_IS_SHORT else 9e18)]:
    DistributionMethod(interface, "poisson",
                       Distribution(of_real(poisson_kernel), DOUBLES, [Parameter("lam", 0.0, most, 1.0)],
                                    dtype=np.int64, cost=11, run=0),
                       probes=[(0.0,), (3.3,), (12.3,), (min(most, 1e15),), cycled([0.0, 0.4, 7.7, 10.0, 345.6])])

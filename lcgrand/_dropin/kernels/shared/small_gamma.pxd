# NumPy's gamma method for a shape under 1. It is rejection from an envelope that is a power of x with an exponential
# tail. Each trial takes a uniform u and an exponential e.
from libc cimport math
from libc.stdint cimport uint64_t

from lcgrand._core.operands cimport reals_t
from lcgrand._core.primitives.elementary cimport mul_add
from lcgrand._core.primitives.libm cimport libm_logs
from lcgrand._core.primitives.packing cimport list_flagged
from lcgrand._core.types cimport PAIRS
from lcgrand._dropin.kernels.shared.libm cimport libm_roots


cdef inline bint small_gamma_trial(bint fused, double shape, double u, double e, double* value) noexcept nogil:
    cdef double excess = 0.0
    if u > 1.0 - shape:
        excess = -math.log((1.0 - u) / shape)
        u = mul_add(fused, shape, excess, 1.0 - shape)
    value[0] = math.pow(u, 1.0 / shape)
    return value[0] <= e + excess


cdef inline Py_ssize_t small_gamma_trials(bint fused, double shape, double* u, const double* e, Py_ssize_t trials,
                                          double* out) noexcept nogil:
    # Runs small_gamma_trial for up to PAIRS trials, in separate loops with no unpredictable branch. It overwrites u,
    # writes the accepted values to `out`, and returns their count.
    cdef double excess[PAIRS]
    cdef double logs[PAIRS]
    cdef uint64_t flags[PAIRS]
    cdef Py_ssize_t places[PAIRS]
    cdef Py_ssize_t i, count
    for i in range(trials):
        flags[i], excess[i] = u[i] > 1.0 - shape, 0.0
    count = list_flagged(flags, trials, places)
    for i in range(count):
        logs[i] = (1.0 - u[places[i]]) / shape
    libm_logs(logs, count)
    for i in range(count):
        excess[places[i]], u[places[i]] = -logs[i], mul_add(fused, shape, -logs[i], 1.0 - shape)
    libm_roots(u, reals_t(&shape, 0), trials)
    for i in range(trials):
        flags[i] = u[i] <= e[i] + excess[i]
    count = list_flagged(flags, trials, places)
    for i in range(count):
        out[i] = u[places[i]]
    return count

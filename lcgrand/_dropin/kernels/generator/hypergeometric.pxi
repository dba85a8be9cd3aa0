# hypergeometric.
from libc cimport math
from libc.stdint cimport int32_t, int64_t, uint64_t

from lcgrand._core.operands cimport integer, integers_t, of_3_integers
from lcgrand._core.parameter cimport Parameter
from lcgrand._core.primitives.elementary cimport choose
from lcgrand._core.primitives.intrinsics cimport unlikely
from lcgrand._core.primitives.packing cimport list_flagged
from lcgrand._core.stream cimport read_only, take_uniforms
from lcgrand._core.types cimport BLOCK, DOUBLES, PAIRS, UINT32S, stream_t
from lcgrand._dropin.distribution cimport Distribution
from lcgrand._dropin.fastpath cimport FUSED
from lcgrand._dropin.kernels.generator.hypergeometric cimport (draw_item_by_item, good_from_rare, hrua_accepts,
                                                               hrua_draw, hrua_t, hypergeometric_draw, is_large,
                                                               least_picks, log_arrangements, prepare_hrua)

import numpy as np

from lcgrand._core.parameter import Parameter
from lcgrand._dropin.distribution import DistributionMethod
from lcgrand._dropin.fastpath import GENERATOR
from lcgrand._dropin.probes import cycled


cdef enum:
    KEPT_RATIOS = 512  # the most outcomes for which hrua_fill tabulates the acceptance limit


cdef void hrua_fill(stream_t* s, const hrua_t* p, int64_t* out, Py_ssize_t n) noexcept nogil:
    # Runs HRUA for a long call with few possible outcomes. Its tests amount to u <= e^(t/2), so that limit is tabulated
    # for each outcome. The only branch is for a u within 1e-7 of the limit, which gets NumPy's exact test. The table's
    # last entry rejects candidates that are out of range.
    cdef double limits[KEPT_RATIOS + 1]
    cdef double u[BLOCK]
    cdef int32_t outcomes[PAIRS]
    cdef uint64_t accepted[PAIRS]
    cdef Py_ssize_t places[PAIRS]
    cdef double x, gap, a = p.a, h = p.h, b = p.b
    cdef Py_ssize_t i, count
    for i in range(<Py_ssize_t>b):
        limits[i] = math.exp(0.5 * (p.g - log_arrangements(p, i)))
    limits[<Py_ssize_t>b] = -1.0
    while n > 0:
        count = min(n, PAIRS)
        take_uniforms(s, u, 2 * count)
        for i in range(count):
            x = a + h * (u[2 * i + 1] - 0.5) / u[2 * i]
            outcomes[i] = <int32_t>choose((x >= 0.0) & (x < b), x, b)
        for i in range(count):
            gap = u[2 * i] - limits[outcomes[i]]
            accepted[i] = gap < 0.0
            if unlikely(math.fabs(gap) < 1e-7):
                accepted[i] = hrua_accepts(s.variant & FUSED, u[2 * i], p.g - log_arrangements(p, outcomes[i]))
        count = list_flagged(accepted, count, places)
        for i in range(count):
            out[i] = outcomes[places[i]]
        out += count
        n -= count


cdef void hypergeometric_fill(stream_t* s, int64_t good, int64_t bad, int64_t sample, int64_t* out,
                              Py_ssize_t n) noexcept nogil:
    cdef hrua_t p
    cdef Py_ssize_t i
    if not is_large(good, bad, sample):
        read_only(s, UINT32S)
        for i in range(n):
            out[i] = draw_item_by_item(s, good, bad, sample, least_picks(good, bad, sample) * (n - i - 1))
        return
    p = prepare_hrua(s.variant & FUSED, good, bad, sample)
    if p.b <= min(KEPT_RATIOS, n):
        hrua_fill(s, &p, out, n)
    else:
        for i in range(n):
            s.needed = 2 * (n - i - 1)
            out[i] = hrua_draw(s, &p)
    for i in range(n):
        out[i] = good_from_rare(out[i], good, bad, sample)


cdef void hypergeometric_kernel(stream_t* s, integers_t good, integers_t bad, integers_t sample, void* out,
                                Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    if good.step or bad.step or sample.step:
        for i in range(n):
            (<int64_t*>out)[i] = hypergeometric_draw(s, integer(good, i), integer(bad, i), integer(sample, i))
    else:
        hypergeometric_fill(s, integer(good, 0), integer(bad, 0), integer(sample, 0), <int64_t*>out, n)


cdef void hypergeometric_condition(stream_t* s, integers_t good, integers_t bad, integers_t sample, void* holds,
                                   Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        (<bint*>holds)[0] &= integer(sample, i) <= integer(good, i) + integer(bad, i)


# NumPy requires ngood and nbad to be under 10^9.
DistributionMethod(GENERATOR, "hypergeometric",
                   Distribution(of_3_integers(hypergeometric_kernel), DOUBLES,
                                [Parameter(name, 0, 10 ** 9 - 1) for name in ("ngood", "nbad", "nsample")],
                                condition=of_3_integers(hypergeometric_condition), dtype=np.int64, cost=20, run=0),
                   probes=[(30, 20, 15), (3, 20, 7), (9 * 10 ** 8, 10 ** 8, 9 * 10 ** 8), (0, 0, 0),
                           cycled([0, 5, 40, 10 ** 6], [30, 300, 33], [0, 1, 9, 10, 25, 30])])

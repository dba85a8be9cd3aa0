# V. Kachitvichyanukul and B. W. Schmeiser, "Binomial random variate generation", CACM 31 (1988): algorithm BTPE,
# with the paper's names and NumPy's rounding.
from libc cimport math
from libc.stdint cimport int64_t

from lcgrand._core.primitives.elementary cimport mul_add
from lcgrand._core.stream cimport take_double
from lcgrand._core.types cimport stream_t
from lcgrand._dropin.fastpath cimport FUSED, revision


# NumPy has changed its binomial's arithmetic twice.
cdef enum:
    WITH_LOG1P = 1           # from 2.4, for P(0) in the inversion
    WITH_STIRLING_FIXED = 2  # from 2.5, which corrects a coefficient and two signs in BTPE's Stirling terms
    BINOMIAL_REVISIONS = 3

cdef enum:
    NEAR_MODE = 20  # within this distance of the mode, BTPE computes f(y) / f(m) by recursion

ctypedef struct btpe_t:
    int64_t n, m
    double r, q, nrq, xm, xl, xr, c, laml, lamr, p1, p2, p3, p4


cdef inline void prepare_btpe(bint fused, btpe_t* b, int64_t n, double r) noexcept nogil:
    # The paper's set-up step, with its constants.
    cdef double fm = mul_add(fused, n, r, r), slope
    b.n, b.m, b.r, b.q = n, <int64_t>fm, r, 1.0 - r
    b.nrq = n * r * b.q
    b.p1 = <int64_t>mul_add(fused, 2.195, math.sqrt(b.nrq), -4.6 * b.q) + 0.5
    b.xm = b.m + 0.5
    b.xl, b.xr, b.c = b.xm - b.p1, b.xm + b.p1, 0.134 + 20.5 / (15.3 + b.m)
    slope = (fm - b.xl) / mul_add(fused, -b.xl, r, fm)
    b.laml = slope * (1.0 + slope / 2.0)
    slope = (b.xr - fm) / (b.xr * b.q)
    b.lamr = slope * (1.0 + slope / 2.0)
    b.p2 = b.p1 * (1.0 + 2.0 * b.c)
    b.p3 = b.p2 + b.c / b.laml
    b.p4 = b.p3 + b.c / b.lamr


cdef inline double btpe_ratio(const btpe_t* b, int64_t y) noexcept nogil:
    # Returns f(y) / f(m), the probability of y relative to that of the mode.
    cdef double odds = b.r / b.q, scaled_odds = odds * (b.n + 1), ratio = 1.0
    cdef int64_t i
    for i in range(b.m + 1, y + 1):
        ratio *= scaled_odds / i - odds
    for i in range(y + 1, b.m + 1):
        ratio /= scaled_odds / i - odds
    return ratio


cdef inline double btpe_stirling(double x, double lead) noexcept nogil:
    # Stirling's correction to a log factorial. `lead` should be 166320 / 12 = 13860, but older NumPy has 13680.
    cdef double x2 = x * x
    return (lead - (462.0 - (132.0 - (99.0 - 140.0 / x2) / x2) / x2) / x2) / x / 166320.0


cdef inline bint btpe_accepts(int variant, const btpe_t* b, double* ratios, int64_t y, double v) noexcept nogil:
    # The paper's acceptance test. Unless it is NULL, `ratios` caches f(y) / f(m) near the mode, with 0 for unknown.
    cdef bint fused = variant & FUSED, fixed = revision(variant) >= WITH_STIRLING_FIXED
    cdef int64_t k = y - b.m if y > b.m else b.m - y
    if k <= NEAR_MODE and ratios != NULL:
        if ratios[y - b.m + NEAR_MODE] == 0.0:
            ratios[y - b.m + NEAR_MODE] = btpe_ratio(b, y)
        return v <= ratios[y - b.m + NEAR_MODE]
    if k <= NEAR_MODE or k >= b.nrq / 2.0 - 1.0:
        return v <= btpe_ratio(b, y)
    cdef double rho = k / b.nrq * (mul_add(fused, k, k / 3.0 + 0.625, 1.0 / 6.0) / b.nrq + 0.5)
    cdef double t = -k * k / (2.0 * b.nrq), log_v = math.log(v)
    if log_v < t - rho or log_v > t + rho:
        return log_v < t - rho
    cdef double x1 = y + 1, f1 = b.m + 1, z = b.n + 1 - b.m, w = b.n - y + 1
    cdef double lead = 13860.0 if fixed else 13680.0, sign = -1.0 if fixed else 1.0
    cdef double logs = mul_add(fused, b.xm, math.log(f1 / x1), (b.n - b.m + 0.5) * math.log(z / w))
    return not log_v > (
        mul_add(fused, y - b.m, math.log(w * b.r / (x1 * b.q)), logs) + btpe_stirling(f1, lead) + btpe_stirling(z, lead)
        + sign * btpe_stirling(x1, lead) + sign * btpe_stirling(w, lead))


cdef inline int64_t btpe_trial(int variant, const btpe_t* b, double* ratios, double u, double v) noexcept nogil:
    # Runs one trial on the uniforms u and v. Returns the outcome, or -1 for a rejection.
    cdef double x
    u *= b.p4
    if u <= b.p1:  # the triangle
        return <int64_t>(mul_add(variant & FUSED, -b.p1, v, b.xm) + u)
    if u <= b.p2:  # the parallelograms
        x = b.xl + (u - b.p1) / b.c
        v = mul_add(variant & FUSED, v, b.c, 1.0) - math.fabs(b.m - x + 0.5) / b.p1
    elif u <= b.p3:  # the tails
        x = b.xl + math.log(v) / b.laml
        v = v * (u - b.p2) * b.laml
    else:
        x = b.xr - math.log(v) / b.lamr
        v = v * (u - b.p3) * b.lamr
    if (u <= b.p2 and v > 1.0) or not 0.0 <= x < b.n + 1.0:
        return -1
    return <int64_t>x if btpe_accepts(variant, b, ratios, <int64_t>x, v) else -1


cdef inline int64_t btpe_draw(stream_t* s, const btpe_t* b, double* ratios) noexcept nogil:
    cdef int64_t k = -1
    cdef double u
    while k < 0:
        u = take_double(s)
        k = btpe_trial(s.variant, b, ratios, u, take_double(s))
    return k

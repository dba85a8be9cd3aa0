# Applies log, exp or pow to an array with exactly the C library's results, but computes most of them in vectors.
#
# From release 2.29, glibc takes these functions from Arm's Optimized Routines, whose sources state their worst-case
# errors. This file computes each result as the sum of two doubles, and rounds that to y with a residue e. If |e| is
# less than 1/2 ulp by more than our own error plus the library's excess over 1/2 ulp, the library must return y too.
# The library is called for every other value, and for any argument or result that is not a normal number.
#
#            The library's error   Ours, derived below   Accepted if |e| is at most
#     log    0.540 ulp             0.002 ulp             0.5 / 1.10 = 0.454 ulp
#     exp    0.511                 0.008                 0.5 / 1.05 = 0.476
#     pow    0.550                 0.010                 0.5 / 1.15 = 0.434
#
# The library's figure for log is from the general formula in its source: 0.5 + 4.13/128 plus the polynomial's error.
# Its figure for pow is rounded up. The divisors in the last column are the `widening` arguments below.
from libc cimport math
from libc.stdint cimport uint64_t

from lcgrand._core.libm_tables cimport EXP_ROWS, LIBM_IS_BOUNDED, LOG_ROWS
from lcgrand._core.primitives.elementary cimport LN2_HI, LN2_LO, TWO_52, choose, exact_52
from lcgrand._core.primitives.intrinsics cimport (LCGRAND_LANES, as_bits, as_double, lanes_t, look_up_lanes, lowest_bit,
                                                  not_above_lanes)


cdef enum:
    RUN = 256    # values processed at a time; must be a multiple of 64
    FEWEST = 16  # for fewer values, calling the library is faster

cdef enum:
    LOG, EXP, POW

ctypedef struct run_t:
    double given[RUN]
    double high[RUN]
    double low[RUN]
    double reduced[RUN]
    double exponent[RUN]
    double sure[RUN]  # positive if the result is accepted
    uint64_t rows[RUN]


cdef inline void look_up_rows(const double* table, run_t* r, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i = 0
    while i < n:
        look_up_lanes(table, r.rows + i, r.high + i, r.low + i)
        i += LCGRAND_LANES


cdef inline void unrounded_logs(run_t* r, const double* x, Py_ssize_t n) noexcept nogil:
    # Computes ln(x) as high + low, to within 2^-70. That is a relative error of at most 2^-62, except for row 128 with
    # k = 0, where x is near 1. There the table adds nothing, and the relative error is under 2^-66.
    #
    # x = 2^k z with z within a factor sqrt(2) of 1, and j is the integer nearest 128/z. Then t = z j/128 - 1 is a
    # multiple of 2^-60 under 2^-7.5, and so is exact, and ln x = k ln 2 - ln(j/128) + ln(1 + t). The first parts of the
    # first two terms add exactly, and t and -t^2/2 are added with their rounding errors kept. The series stops before
    # t^9/9 < 2^-70.6. All else is under 2^-22, so its five roundings add under 2^-73.
    cdef uint64_t offset
    cdef double z, j, t, whole, first, second, series
    cdef Py_ssize_t i
    for i in range(n):
        z = r.given[i] = x[i]
        offset = as_bits(z) + (as_bits(1.0) - as_bits(math.M_SQRT1_2))
        z = as_double(as_bits(z) - (offset >> 52 << 52) + as_bits(1.0))
        j = 128.0 / z + TWO_52
        r.rows[i], r.exponent[i] = (as_bits(j) & 255) * 2, exact_52(offset >> 52) - 1023.0
        r.reduced[i] = math.fma(z, math.fma(j, 1.0 / 128, -TWO_52 / 128), -1.0)
    look_up_rows(LOG_ROWS, r, n)
    for i in range(n):
        t, whole = r.reduced[i], math.fma(r.exponent[i], LN2_HI, r.high[i])
        first = whole + t
        r.high[i] = second = math.fma(-0.5 * t, t, first)
        series = math.fma(math.fma(math.fma(-1.0 / 8, t, 1.0 / 7), t, -1.0 / 6), t, 1.0 / 5)
        series = math.fma(math.fma(series, t, -1.0 / 4), t, 1.0 / 3)
        r.low[i] = math.fma(t * t * t, series, (((whole - first) + t) + math.fma(-0.5 * t, t, first - second))
                            + math.fma(r.exponent[i], LN2_LO, r.low[i]))


cdef inline void reduce_for_exp(run_t* r, Py_ssize_t i, double high, double low) noexcept nogil:
    # Splits high + low into (128 k + j) ln(2)/128 + t, for |high| < 700. The product count * LN2_HI / 128 is exact, and
    # so is its difference from `high`.
    cdef double shifted = math.fma(high, 128 / math.M_LN2, 1.5 * TWO_52), count = shifted - 1.5 * TWO_52
    r.rows[i], r.exponent[i] = (as_bits(shifted) & 127) * 2, as_double(as_bits(shifted) >> 7 << 52)
    r.reduced[i] = math.fma(count, -LN2_HI / 128, high) + math.fma(count, -LN2_LO / 128, low)


cdef inline double rounded(double high, double low, double widening, double* sure) noexcept nogil:
    # Rounds high + low to y, and clears `sure` unless y + widening * residue still rounds to y. Testing by an addition
    # allows for a power of two, where the gap to the next double is half as wide on one side.
    cdef double y = high + low
    sure[0] = choose(math.fma((high - y) + low, widening, y) == y, sure[0], 0.0)
    return y


cdef inline void finish_exps(run_t* r, double widening, double* out, Py_ssize_t n) noexcept nogil:
    # Computes 2^k 2^(j/128) e^t, where |t| < 2^-8.5. Rounding t and e^t - 1 costs 2^-62 each, which the table's factor
    # may double. Rounding the last product costs 2^-61, and leaving the row's low part out of it costs 2^-61.5. The
    # series stops before t^7/7! < 2^-71. These errors add up to under 2^-59.1, or 0.008 ulp. A result under 1 has a
    # smaller ulp, but its error is only 3 * 2^-62.
    cdef double t, series
    cdef Py_ssize_t i
    look_up_rows(EXP_ROWS, r, n)
    for i in range(n):
        t = r.reduced[i]
        series = math.fma(math.fma(math.fma(math.fma(1.0 / 720, t, 1.0 / 120), t, 1.0 / 24), t, 1.0 / 6), t, 0.5)
        t = rounded(r.high[i], math.fma(r.high[i], math.fma(t * t, series, t), r.low[i]), widening, r.sure + i)
        out[i] = as_double(as_bits(t) + as_bits(r.exponent[i]))


cdef inline double if_normal_and_positive(double x, double value) noexcept nogil:
    return choose((x > 1e-300) & (x < 1e300), value, 0.0)


cdef inline void in_vectors(int function, run_t* r, double power, double* x, Py_ssize_t n) noexcept nogil:
    # Overwrites x with the results, and sets r.sure for each. For |y| < 700, e^y is a normal number.
    cdef double log, product
    cdef Py_ssize_t i
    if function == EXP:
        for i in range(n):
            product = x[i]
            r.given[i], r.sure[i] = product, 700.0 - math.fabs(product)
            reduce_for_exp(r, i, product, -0.0)
        finish_exps(r, 1.05, x, n)
        return
    unrounded_logs(r, x, n)
    if function == LOG:
        for i in range(n):
            r.sure[i] = if_normal_and_positive(r.given[i], 1.0)
            x[i] = rounded(r.high[i], r.low[i], 1.10, r.sure + i)
        return
    for i in range(n):  # with |power| <= 128, the logarithm's error moves the result by under 2^-63 of itself
        log = r.high[i] + r.low[i]
        product = power * log
        r.sure[i] = if_normal_and_positive(r.given[i], 700.0 - math.fabs(product))
        reduce_for_exp(r, i, product, math.fma(power, (r.high[i] - log) + r.low[i], math.fma(power, log, -product)))
    finish_exps(r, 1.15, x, n)


cdef inline double by_library(int function, double x, double power) noexcept nogil:
    return math.log(x) if function == LOG else math.exp(x) if function == EXP else math.pow(x, power)


cdef inline void apply_libm(int function, double* x, double power, Py_ssize_t n) noexcept nogil:
    # Applies the function to x in place: first in vectors, and then by the library wherever a result is in doubt.
    cdef run_t r
    cdef Py_ssize_t i, start, count
    cdef uint64_t doubtful
    cdef lanes_t zeros
    while LCGRAND_LANES > 1 and LIBM_IS_BOUNDED and n >= FEWEST and math.fabs(power) <= 128.0:
        count = min(n - n % LCGRAND_LANES, RUN)
        for i in range(count, (count + 63) & ~63):
            r.sure[i] = 1.0
        for i in range(LCGRAND_LANES):
            (<double*>&zeros)[i] = 0.0
        in_vectors(function, &r, power, x, count)
        for start in range(0, count, 64):
            doubtful = 0
            for i in range(64 // LCGRAND_LANES):
                doubtful |= <uint64_t>not_above_lanes((<lanes_t*>(r.sure + start))[i], zeros) << i * LCGRAND_LANES
            while doubtful:
                i = start + lowest_bit(doubtful)
                x[i] = by_library(function, r.given[i], power)
                doubtful &= doubtful - 1
        x += count
        n -= count
    for i in range(n):
        x[i] = by_library(function, x[i], power)


cdef inline void libm_logs(double* x, Py_ssize_t n) noexcept nogil:
    apply_libm(LOG, x, 0.0, n)


cdef inline void libm_exps(double* x, Py_ssize_t n) noexcept nogil:
    apply_libm(EXP, x, 0.0, n)


cdef inline void libm_powers(double* x, double power, Py_ssize_t n) noexcept nogil:
    apply_libm(POW, x, power, n)

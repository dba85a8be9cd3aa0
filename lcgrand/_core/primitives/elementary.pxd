# Elementary functions without branches or library calls, so that loops vectorise and every CPU gives the same bits.
#
# The logarithm's coefficients and the two parts of ln 2 are fdlibm's, which asks that this be kept:
#   Copyright (C) 1993 by Sun Microsystems, Inc. All rights reserved.
#   Developed at SunSoft, a Sun Microsystems, Inc. business.
#   Permission to use, copy, modify, and distribute this software is freely granted, provided that this notice is
#   preserved.
from libc cimport math
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t

from lcgrand._core.primitives.intrinsics cimport as_bits, as_double
from lcgrand._core.types cimport BLOCK


cdef extern from *:
    const double TWO_52 "4503599627370496.0"  # 2^52, from which up a double has no fraction bits
    const double ULP_53 "1.1102230246251565e-16"  # 2^-53
    const double LN2_HI "6.93147180369123816490e-01"  # ln 2 in two parts; this one has 32 bits, so k * LN2_HI is exact
    const double LN2_LO "1.90821492927058770002e-10"


cdef inline double choose(bint condition, double yes, double no) noexcept nogil:
    # A conditional expression that vectorises: both values are computed first, so the compiler can blend them.
    return yes if condition else no


cdef inline double mul_add(bint fused, double a, double b, double c) noexcept nogil:
    # Returns a*b + c, rounded once if `fused` and otherwise twice. The fast paths fuse to match a NumPy whose
    # compiler did so. Frozen kernels fuse only where the result is the same either way.
    return math.fma(a, b, c) if fused else a * b + c


cdef inline double exact_52(uint64_t x) noexcept nogil:
    # Converts x < 2^52 to a double with bit operations. Before AVX-512, x86 has no vector conversion from int64.
    return as_double(x | as_bits(TWO_52)) - TWO_52


cdef inline double unit_53(uint64_t word) noexcept nogil:
    # Returns (word >> 11) / 2^53 in a form that vectorises. The top 32 bits become the mantissa of 2^20, the next 21
    # become the mantissa of 0.5, and both constants are subtracted out.
    cdef double high = as_double(word >> 32 | as_bits(1048576.0)) - 1048576.5
    return high + as_double((word << 32) >> 43 | as_bits(0.5))


cdef inline double scalar_unit_53(uint64_t word) noexcept nogil:
    return <double><int64_t>(word >> 11) * ULP_53


cdef inline uint64_t mt19937_fraction(uint64_t word) noexcept nogil:
    # MT19937 makes a double from the top 27 bits of a word's high half and the top 26 of its low half. This moves those
    # bits into the word's top 53.
    return word >> 37 << 37 | (word << 32) >> 38 << 11


cdef inline float unit_24(uint32_t bits) noexcept nogil:
    # Returns (bits >> 8) / 2^24, which is NumPy's float32 uniform.
    return <float><int32_t>(bits >> 8) * <float>(1.0 / 16777216.0)


cdef inline double logarithm(double x, bint as_java) noexcept nogil:
    # Returns ln x to under 1 ulp, for a positive x that is not subnormal. The method and coefficients are those of
    # Sun's fdlibm, which writes x as 2^k (1 + f) with 1 + f between sqrt(1/2) and sqrt(2). Adding 0x95f64 to the top 20
    # bits of the mantissa, `lead`, carries into the exponent when the mantissa reaches sqrt(2).
    #
    # fdlibm picks one of three final formulas by `lead`. They differ only in the last bit, so that choice is made only
    # with `as_java`, to reproduce Java's logarithm.
    cdef uint64_t offset = as_bits(x) + (<uint64_t>0x95f64 << 32)
    cdef double k = exact_52(offset >> 52) - 1023.0
    cdef double f = as_double(as_bits(x) - (offset >> 52 << 52) + as_bits(1.0)) - 1.0
    cdef double lead = exact_52((as_bits(x) >> 32) & 0xfffff)
    cdef double s = f / (2.0 + f), z = s * s, w = z * z
    cdef double even = w * (3.999999999940941908e-01 + w * (2.222219843214978396e-01 + w * 1.531383769920937332e-01))
    cdef double odd = z * (6.666666666666735130e-01 + w * (2.857142874366239149e-01 + w * (
        1.818357216161805012e-01 + w * 1.479819860511658591e-01)))
    cdef double r = odd + even, half_square = 0.5 * f * f
    cdef bint near_root2 = not as_java or math.fabs(lead - 419429.5) < 20972.0  # 0x6147a to 0x6b851
    cdef bint near_one = as_java and math.fabs(lead - 524287.0) > 524286.5  # 0, or from 0xffffe up
    cdef double main = choose(near_root2, half_square, s * (f - r))
    cdef double rest = choose(near_root2, s * (half_square + r), 0.0)
    main = choose(near_one, f * f * (0.5 - 0.33333333333333333 * f), main)
    return k * LN2_HI - ((main - (rest + k * LN2_LO)) - f)


cdef inline double vector_log(double x) noexcept nogil:
    return logarithm(x, False)


# The exponential is computed as e^x = 2^k e^r, for an integer k and |r| <= ln(2)/2.
cdef inline double exp_shifted(double x) noexcept nogil:
    # Adding 1.5 * 2^52 rounds x / ln 2 to the integer k, and leaves k in the low bits of the result.
    return x * 1.4426950408889634 + 1.5 * TWO_52


cdef inline double exp_remainder(double x) noexcept nogil:
    cdef double k = exp_shifted(x) - 1.5 * TWO_52
    return (x - k * LN2_HI) - k * LN2_LO


cdef inline double exp_series(double r) noexcept nogil:
    # Returns e^r to under 2 ulp, from its Taylor series.
    cdef double r2 = r * r, r4 = r2 * r2
    cdef double low = (1.0 / 2 + r * (1.0 / 6)) + r2 * (1.0 / 24 + r * (1.0 / 120))
    cdef double middle = (1.0 / 720 + r * (1.0 / 5040)) + r2 * (1.0 / 40320 + r * (1.0 / 362880))
    cdef double high = (1.0 / 3628800 + r * (1.0 / 39916800)) + r2 * (1.0 / 479001600 + r * (1.0 / 6227020800.0))
    return 1.0 + (r + r2 * (low + r4 * (middle + r4 * high)))


cdef inline double vector_exp(double x) noexcept nogil:
    # e^x overflows before x = 710 and is zero at x = -746, so x is clamped to those. 2^k is applied in two factors,
    # 2^(k - 64) and 2^64, with the 64s negated for negative x, so that only the last multiply can overflow or
    # underflow. 959 is the exponent bias, 1023, minus 64.
    x = choose(x > 710.0, 710.0, choose(x < -746.0, -746.0, x))
    cdef uint64_t bias = 959 + (as_bits(x) >> 63 << 7)
    return (exp_series(exp_remainder(x)) * as_double((as_bits(exp_shifted(x)) + bias) << 52)
            * as_double((2046 - bias) << 52))


cdef inline void vector_exps(double* x, Py_ssize_t n) noexcept nogil:
    # Applies vector_exp in place, with the same bits in two thirds of the time. Two short loops pipeline better than
    # one long one. And if every |x| is at most 700 nothing overflows or underflows, so k is just added to the exponent.
    cdef double r[BLOCK]
    cdef uint64_t far
    cdef Py_ssize_t i, count
    while n > 0:
        count, far = min(n, BLOCK), 0
        for i in range(count):
            r[i] = exp_remainder(x[i])
            far |= as_bits(700.0) - as_bits(math.fabs(x[i]))
        if far >> 63:
            for i in range(count):
                x[i] = vector_exp(x[i])
        else:
            for i in range(count):
                x[i] = as_double(as_bits(exp_series(r[i])) + (as_bits(exp_shifted(x[i])) << 52))
        x += count
        n -= count

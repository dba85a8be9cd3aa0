# Arithmetic modulo any m up to 2^128, with no integer division. General moduli use a precomputed reciprocal:
# N. Moller and T. Granlund, "Improved division by invariant integers", IEEE Trans. Computers 60 (2011).
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.intrinsics cimport mul_add_64, mul_add_128, unlikely, wide_t


cdef extern from "wide.h" nogil:
    uint64_t subtract_modulo(uint64_t x, uint64_t y, uint64_t m)


cdef enum modulus_kind:
    POWER_64      # 2^k <= 2^64
    MERSENNE_31   # 2^k - 1 < 2^31; products fit in one word, so loops vectorise
    MERSENNE_63  # 2^k - 1 < 2^63
    GENERAL_32  # any other m < 2^32
    ODD_64        # odd m < 2^64, which allows Montgomery multiplication
    GENERAL_64
    POWER_128     # from this kind on, values take two words
    MERSENNE_127
    GENERAL_128

ctypedef struct modulus_t:
    modulus_kind kind
    int bits          # the bit length of m - 1
    int shift         # the left shift that moves bit `bits - 1` to the top of one word, or of two
    wide_t top        # m - 1
    wide_t normal     # m << shift
    uint64_t inverse  # Moller and Granlund's reciprocal of `normal`
    uint64_t barrett  # floor(2^64 / m)


cdef inline wide_t to_wide(value) except *:
    return wide_t(value >> 64, value & 0xffffffffffffffff)


cdef inline object from_wide(wide_t x):
    return <object>x.hi << 64 | <object>x.lo


cdef inline modulus_t prepare_modulus(m) except *:
    cdef modulus_t mod
    cdef object bits = (m - 1).bit_length()
    cdef object size = 128 if bits > 64 else 64
    mod.bits, mod.shift, mod.top = bits, size - bits, to_wide(m - 1)
    if m & (m - 1) == 0:
        mod.kind = POWER_128 if bits > 64 else POWER_64
        mod.normal, mod.inverse, mod.barrett = to_wide(0), 0, 0
        return mod
    if m & (m + 1) == 0 and bits < size:
        mod.kind = MERSENNE_127 if bits > 64 else MERSENNE_63 if bits > 31 else MERSENNE_31
    elif 32 < mod.bits <= 64 and mod.top.lo & 1 == 0:
        mod.kind = ODD_64
    else:
        mod.kind = GENERAL_128 if bits > 64 else GENERAL_64 if bits > 32 else GENERAL_32
    normal = m << (size - bits)
    mod.normal = to_wide(normal)
    mod.inverse = (2 ** (size + 64) - 1) // normal - 2 ** 64
    mod.barrett = 2 ** 64 // m
    return mod


cdef inline bint is_wide(const modulus_t* mod) noexcept nogil:
    return mod.kind >= POWER_128


cdef inline bint wide_less(wide_t x, wide_t y) noexcept nogil:
    return (x.hi < y.hi) | ((x.hi == y.hi) & (x.lo < y.lo))


cdef inline wide_t wide_add(wide_t x, wide_t y) noexcept nogil:
    cdef uint64_t lo = x.lo + y.lo
    return wide_t(x.hi + y.hi + (lo < x.lo), lo)


cdef inline wide_t wide_sub(wide_t x, wide_t y) noexcept nogil:
    return wide_t(x.hi - y.hi - (x.lo < y.lo), x.lo - y.lo)


cdef inline wide_t wide_if(bint condition, wide_t x) noexcept nogil:
    cdef uint64_t mask = -<uint64_t>condition
    return wide_t(x.hi & mask, x.lo & mask)


cdef inline wide_t wide_left(wide_t x, int shift) noexcept nogil:
    # 0 <= shift < 64, here and in wide_right.
    return wide_t(x.hi << shift | x.lo >> 1 >> (63 - shift), x.lo << shift)


cdef inline wide_t wide_right(wide_t x, int shift) noexcept nogil:
    return wide_t(x.hi >> shift, x.lo >> shift | x.hi << 1 << (63 - shift))


cdef inline wide_t mul_add_256(wide_t a, wide_t x, wide_t c, wide_t* low) noexcept nogil:
    # Computes a*x + c to 256 bits. Returns the high half, and writes the low half to `low`.
    cdef wide_t p0 = mul_add_64(a.lo, x.lo, c.lo)
    cdef wide_t p1 = wide_add(mul_add_64(a.lo, x.hi, p0.hi), wide_t(0, c.hi))
    cdef wide_t p2 = mul_add_64(a.hi, x.lo, p1.lo)
    low[0] = wide_t(p2.lo, p0.lo)
    return wide_add(mul_add_64(a.hi, x.hi, p1.hi), wide_t(0, p2.hi))


cdef inline uint64_t divide_2_by_1(const modulus_t* mod, wide_t u, uint64_t* remainder) noexcept nogil:
    # Returns u / mod.normal and writes the remainder. Requires u.hi < mod.normal.
    cdef uint64_t d = mod.normal.lo
    cdef wide_t q = wide_add(mul_add_64(mod.inverse, u.hi, 0), u)
    cdef uint64_t quotient = q.hi + 1, r = u.lo - quotient * d
    cdef uint64_t over = -<uint64_t>(r > q.lo)
    quotient += over
    r += d & over
    if unlikely(r >= d):
        quotient += 1
        r -= d
    remainder[0] = r
    return quotient


cdef inline uint64_t divide_3_by_2(const modulus_t* mod, wide_t u, uint64_t u0, wide_t* remainder) noexcept nogil:
    # Returns (u * 2^64 + u0) / mod.normal and writes the remainder. Requires u < mod.normal.
    cdef wide_t d = mod.normal
    cdef wide_t q = wide_add(mul_add_64(mod.inverse, u.hi, 0), u)
    cdef wide_t r = wide_sub(wide_sub(wide_t(u.lo - q.hi * d.hi, u0), mul_add_64(d.lo, q.hi, 0)), d)
    cdef bint over = r.hi >= q.lo
    cdef uint64_t quotient = q.hi + 1 - over
    r = wide_add(r, wide_if(over, d))
    if unlikely(not wide_less(r, d)):
        quotient += 1
        r = wide_sub(r, d)
    remainder[0] = r
    return quotient


cdef inline uint64_t affine_narrow(modulus_kind kind, const modulus_t* mod, uint64_t a, uint64_t x,
                                   uint64_t c) noexcept nogil:
    # Returns (a*x + c) mod m, for m <= 2^64. Hot loops pass `kind` as a constant, so that the tests on it compile away.
    cdef uint64_t m = mod.top.lo + 1, r
    cdef uint32_t folded, lowered
    cdef wide_t product
    if kind == POWER_64:
        return (a * x + c) & mod.top.lo
    if kind == MERSENNE_31:
        r = <uint64_t><uint32_t>a * <uint32_t>x + c
        folded = (r & m) + (r >> mod.bits)
        lowered = folded - <uint32_t>m
        return min(folded, lowered)
    if kind == MERSENNE_63:
        product = mul_add_64(a << mod.shift, x, c << mod.shift)  # shifted, so that it splits between its two words
        r = product.hi + (product.lo >> mod.shift)
    elif kind == GENERAL_32:
        r = a * x + c
        r -= mul_add_64(r, mod.barrett, 0).hi * m
    else:
        divide_2_by_1(mod, mul_add_64(a << mod.shift, x, c << mod.shift), &r)
        return r >> mod.shift
    return min(r, r - m)


cdef inline uint64_t word_inverse(uint64_t m) noexcept nogil:
    # Returns 1/m mod 2^64, for odd m. m is its own inverse to three bits, and each Newton step doubles that.
    cdef uint64_t inverse = m
    for _ in range(5):
        inverse *= 2 - m * inverse
    return inverse


cdef inline uint64_t montgomery_form(const modulus_t* mod, uint64_t a) noexcept nogil:
    # a * 2^64 mod m
    cdef uint64_t remainder
    divide_2_by_1(mod, wide_t(a << mod.shift, 0), &remainder)
    return remainder >> mod.shift


cdef inline uint64_t montgomery(const modulus_t* mod, uint64_t a, uint64_t a_over_m, uint64_t x) noexcept nogil:
    # a*x / 2^64 mod m, for odd m (P. L. Montgomery, Math. Comp. 44, 1985). a_over_m is a/m mod 2^64.
    cdef uint64_t m = mod.top.lo + 1
    return subtract_modulo(mul_add_64(a, x, 0).hi, mul_add_64(a_over_m * x, m, 0).hi, m)


cdef inline uint64_t add_narrow(const modulus_t* mod, uint64_t x, uint64_t y) noexcept nogil:
    return x + y - ((mod.top.lo + 1) & -<uint64_t>(mod.top.lo - x < y))


cdef inline wide_t affine_wide(modulus_kind kind, const modulus_t* mod, wide_t a, wide_t x, wide_t c) noexcept nogil:
    cdef wide_t low, high, r
    if kind == POWER_128:
        r = mul_add_128(a, x, c)
        r.hi &= mod.top.hi
        return r
    high = mul_add_256(wide_left(a, mod.shift), x, wide_left(c, mod.shift), &low)
    if kind == MERSENNE_127:
        return add_wide(mod, high, wide_right(low, mod.shift))
    divide_3_by_2(mod, high, low.hi, &r)
    divide_3_by_2(mod, r, low.lo, &r)
    return wide_right(r, mod.shift)


cdef inline wide_t affine(const modulus_t* mod, wide_t a, wide_t x, wide_t c) noexcept nogil:
    # Returns (a*x + c) mod m, for any m.
    if is_wide(mod):
        return affine_wide(mod.kind, mod, a, x, c)
    return wide_t(0, affine_narrow(mod.kind, mod, a.lo, x.lo, c.lo))


cdef inline wide_t add_wide(const modulus_t* mod, wide_t x, wide_t y) noexcept nogil:
    # Returns (x + y) mod m, for x < m and y <= m. It compares y with m - 1 - x, because x + y could overflow.
    cdef bint wraps = wide_less(wide_sub(mod.top, x), y)
    return wide_sub(wide_add(x, y), wide_if(wraps, wide_add(mod.top, wide_t(0, 1))))


cdef inline uint64_t fraction_64(const modulus_t* mod, wide_t x) noexcept nogil:
    # floor(2^64 * x / m)
    cdef wide_t rest
    if mod.kind == POWER_64:
        return x.lo << mod.shift
    if not is_wide(mod):
        return divide_2_by_1(mod, wide_t(x.lo << mod.shift, 0), &rest.lo)
    x = wide_left(x, mod.shift)
    return x.hi if mod.kind == POWER_128 else divide_3_by_2(mod, x, 0, &rest)


cdef inline uint64_t leading_bits(modulus_kind kind, const modulus_t* mod, wide_t x) noexcept nogil:
    # A faster fraction_64 that is correct only in its top mod.bits bits. For m = 2^k - 1 a shift is enough, because the
    # binary expansion of x / m repeats the k bits of x.
    if kind == POWER_64 or kind == MERSENNE_31 or kind == MERSENNE_63:
        return x.lo << mod.shift
    if kind == POWER_128 or kind == MERSENNE_127:
        return wide_left(x, mod.shift).hi
    return fraction_64(mod, x)


cdef inline uint64_t scaled(const modulus_t* mod, wide_t x, uint64_t n) noexcept nogil:
    # floor(n * x / m)
    cdef wide_t low, high
    if not is_wide(mod):
        high = mul_add_64(n, x.lo << mod.shift, 0)
        return high.hi if mod.kind == POWER_64 else divide_2_by_1(mod, high, &low.lo)
    x = wide_left(x, mod.shift)
    low = mul_add_64(n, x.lo, 0)
    high = mul_add_64(n, x.hi, low.hi)
    return high.hi if mod.kind == POWER_128 else divide_3_by_2(mod, high, low.lo, &low)

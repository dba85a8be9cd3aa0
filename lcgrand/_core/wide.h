/* Multiplications whose product is wider than 64 bits, and a modular subtraction for reducing such products. */
#ifndef LCGRAND_WIDE_H
#define LCGRAND_WIDE_H

#include <stdint.h>

typedef struct { uint64_t hi, lo; } wide_t;

#if defined(__SIZEOF_INT128__) && !defined(LCGRAND_NO_INT128)
#define LCGRAND_INT128 1

/* Returns a*b + c, which always fits in 128 bits. */
static inline wide_t mul_add_64(uint64_t a, uint64_t b, uint64_t c) {
    __uint128_t product = (__uint128_t)a * b + c;
    wide_t result = {(uint64_t)(product >> 64), (uint64_t)product};
    return result;
}
#elif defined(_MSC_VER) && (defined(_M_X64) || defined(_M_ARM64)) && !defined(LCGRAND_NO_INT128)
#define LCGRAND_INT128 1
#include <intrin.h>

static inline wide_t mul_add_64(uint64_t a, uint64_t b, uint64_t c) {
    wide_t result;
#ifdef _M_X64
    result.lo = _umul128(a, b, &result.hi) + c;
#else
    result.lo = a * b + c, result.hi = __umulh(a, b);
#endif
    result.hi += result.lo < c;
    return result;
}
#else
#define LCGRAND_INT128 0

static inline wide_t mul_add_64(uint64_t a, uint64_t b, uint64_t c) {
    const uint64_t half = 0xffffffffu;
    uint64_t low = (a & half) * (b & half) + (c & half);
    uint64_t cross1 = (a >> 32) * (b & half) + (low >> 32) + (c >> 32);
    uint64_t cross2 = (a & half) * (b >> 32) + (cross1 & half);
    wide_t result = {(a >> 32) * (b >> 32) + (cross1 >> 32) + (cross2 >> 32), cross2 << 32 | (low & half)};
    return result;
}
#endif

/* mul_add_128 returns a*x + c mod 2^128. mul_add_192 replaces the limbs (x, y, z) by those of a*(x, y, z) + carry, and
   returns the fourth limb. With BMI2 both are written in assembly, because GCC's code moves registers around at every
   carry and runs at half the speed. */
#if LCGRAND_INT128 && defined(__BMI2__) && defined(__x86_64__)
#ifdef __clang__
#define ANYWHERE "r" /* if memory is allowed, clang always spills to it */
#else
#define ANYWHERE "rm"
#endif

static inline wide_t mul_add_128(wide_t a, wide_t x, wide_t c) {
    uint64_t lo, carried;
    __asm__("mulx %[xl], %[lo], %[carried]\n\t"
            "imul %%rdx, %[xh]\n\t"
            "imul %[ah], %[xl]\n\t"
            "add %[ch], %[xl]\n\t"
            "add %[xl], %[carried]\n\t"
            "add %[cl], %[lo]\n\t"
            "adc %[carried], %[xh]"
            : [xl] "+&r"(x.lo), [xh] "+&r"(x.hi), [lo] "=&r"(lo), [carried] "=&r"(carried)
            : "d"(a.lo), [ah] ANYWHERE(a.hi), [cl] ANYWHERE(c.lo), [ch] ANYWHERE(c.hi)
            : "cc");
    x.lo = lo;
    return x;
}

static inline uint64_t mul_add_192(uint64_t a, uint64_t *x, uint64_t *y, uint64_t *z, uint64_t carry) {
    uint64_t xh, yh, zh;
    __asm__("mulx %[x], %[x], %[xh]\n\t"
            "mulx %[y], %[y], %[yh]\n\t"
            "mulx %[z], %[z], %[zh]\n\t"
            "add %[carry], %[x]\n\t"
            "adc %[xh], %[y]\n\t"
            "adc %[yh], %[z]\n\t"
            "adc $0, %[zh]"
            : [x] "+&r"(*x), [y] "+&r"(*y), [z] "+&r"(*z), [xh] "=&r"(xh), [yh] "=&r"(yh), [zh] "=&r"(zh)
            : "d"(a), [carry] "r"(carry)
            : "cc");
    return zh;
}
#else
static inline wide_t mul_add_128(wide_t a, wide_t x, wide_t c) {
    wide_t result = mul_add_64(a.lo, x.lo, c.lo);
    result.hi += a.lo * x.hi + a.hi * x.lo + c.hi;
    return result;
}

static inline uint64_t mul_add_192(uint64_t a, uint64_t *x, uint64_t *y, uint64_t *z, uint64_t carry) {
    wide_t first = mul_add_64(a, *x, carry);
    wide_t second = mul_add_64(a, *y, first.hi);
    wide_t third = mul_add_64(a, *z, second.hi);
    *x = first.lo, *y = second.lo, *z = third.lo;
    return third.hi;
}
#endif

/* Returns x - y, plus m if x < y. From C, GCC would emit either an unpredictable branch, or an instruction with a false
   dependency on its register's old value, which makes independent steps wait for each other. */
#if defined(__GNUC__) && defined(__x86_64__)
static inline uint64_t subtract_modulo(uint64_t x, uint64_t y, uint64_t m) {
    uint64_t wrapped = x + m;
    __asm__("sub %[y], %[wrapped]\n\t"
            "sub %[y], %[x]\n\t"
            "cmovb %[wrapped], %[x]"
            : [x] "+&r"(x), [wrapped] "+&r"(wrapped)
            : [y] "r"(y)
            : "cc");
    return x;
}
#else
static inline uint64_t subtract_modulo(uint64_t x, uint64_t y, uint64_t m) { return x - y + (m & -(uint64_t)(x < y)); }
#endif

/* Eight 128-bit numbers as 32-bit limbs, lowest limb first. Within a row of limbs, numbers 0 to 3 are at the even
   indices and 4 to 7 at the odd ones. */
typedef struct { uint32_t limbs[4][8]; } eight_wide_t;

#ifdef __AVX2__
#include <immintrin.h>

/* mul_add_128 for eight values of a. Carries out of the top limb are dropped, so its terms take only 32-bit multiplies,
   which are done for all eight numbers at once. */
static inline void mul_add_128_by_8(const eight_wide_t *a, wide_t x, wide_t c, uint64_t *lo, uint64_t *hi) {
#define LIMB(k, odd) _mm256_loadu_si256((const __m256i *)((const uint32_t *)a + 8 * k + odd))
#define HIGH(v) _mm256_srli_epi64(v, 32)
    const __m256i x0 = _mm256_set1_epi32(x.lo), x1 = _mm256_set1_epi32(x.lo >> 32);
    const __m256i x2 = _mm256_set1_epi32(x.hi), x3 = _mm256_set1_epi32(x.hi >> 32);
    const __m256i c0 = _mm256_set1_epi64x((uint32_t)c.lo), c1 = _mm256_set1_epi64x(c.lo >> 32);
    const __m256i zero = _mm256_setzero_si256();
    __m256i top = _mm256_add_epi32(
        _mm256_add_epi32(_mm256_mullo_epi32(LIMB(0, 0), x3), _mm256_mullo_epi32(LIMB(1, 0), x2)),
        _mm256_add_epi32(_mm256_mullo_epi32(LIMB(2, 0), x1), _mm256_mullo_epi32(LIMB(3, 0), x0)));
    for (int odd = 0; odd < 2; odd++) {
        __m256i a0 = LIMB(0, odd), a1 = LIMB(1, odd), a2 = LIMB(2, odd);
        __m256i low = _mm256_add_epi64(_mm256_mul_epu32(a0, x0), c0);
        __m256i cross1 = _mm256_add_epi64(_mm256_add_epi64(_mm256_mul_epu32(a1, x0), c1), HIGH(low));
        __m256i cross2 = _mm256_add_epi64(_mm256_mul_epu32(a0, x1), _mm256_blend_epi32(cross1, zero, 0xaa));
        __m256i high = odd ? _mm256_blend_epi32(zero, top, 0xaa) : _mm256_slli_epi64(top, 32);
        high = _mm256_add_epi64(high, _mm256_add_epi64(_mm256_mul_epu32(a0, x2), _mm256_set1_epi64x(c.hi)));
        high = _mm256_add_epi64(high, _mm256_add_epi64(_mm256_mul_epu32(a1, x1), _mm256_mul_epu32(a2, x0)));
        high = _mm256_add_epi64(high, _mm256_add_epi64(HIGH(cross1), HIGH(cross2)));
        _mm256_storeu_si256((__m256i *)lo + odd, _mm256_blend_epi32(low, _mm256_slli_epi64(cross2, 32), 0xaa));
        _mm256_storeu_si256((__m256i *)hi + odd, high);
    }
#undef LIMB
#undef HIGH
}
#else
/* A stub, so that the code under `if LCGRAND_LANES > 1` compiles. It never runs on this target. */
#define mul_add_128_by_8(...) ((void)0)
#endif

#endif

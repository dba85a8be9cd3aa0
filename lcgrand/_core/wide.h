/* Multiplies whose product is wider than 64 bits. */
#ifndef LCGRAND_WIDE_H
#define LCGRAND_WIDE_H

#include <stdint.h>

typedef struct { uint64_t hi, lo; } wide_t;

#if defined(__SIZEOF_INT128__) && !defined(LCGRAND_NO_INT128)
#define LCGRAND_INT128 1

/* a*b + c, which always fits. */
static inline wide_t mul_add_64(uint64_t a, uint64_t b, uint64_t c) {
    __uint128_t product = (__uint128_t)a * b + c;
    wide_t result = {(uint64_t)(product >> 64), (uint64_t)product};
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

/* mul_add_128 is a*x + c mod 2^128. mul_add_192 turns the limbs (x, y, z) into a*(x, y, z) + carry and returns the
   fourth limb. Both are spelt out for BMI2, because GCC shuffles registers around every carry and runs at half speed. */
#if LCGRAND_INT128 && defined(__BMI2__) && defined(__x86_64__)
static inline wide_t mul_add_128(wide_t a, wide_t x, wide_t c) {
    uint64_t lo, carried;
    __asm__("mulx %[xl], %[lo], %[carried]\n\t"
            "imul %%rdx, %[xh]\n\t"
            "imul %[ah], %[xl]\n\t"
            "add %[xl], %[xh]\n\t"
            "add %[ch], %[carried]\n\t"
            "add %[cl], %[lo]\n\t"
            "adc %[carried], %[xh]"
            : [xl] "+&r"(x.lo), [xh] "+&r"(x.hi), [lo] "=&r"(lo), [carried] "=&r"(carried)
            : "d"(a.lo), [ah] "r"(a.hi), [cl] "r"(c.lo), [ch] "r"(c.hi)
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

#endif

/* Intrinsics: bit casts, CPU detection, and the vector steps that no compiler finds by itself. */
#ifndef LCGRAND_SIMD_H
#define LCGRAND_SIMD_H

#include <stdint.h>
#include <string.h>

static inline double as_double(uint64_t bits) { double x; memcpy(&x, &bits, 8); return x; }
static inline uint64_t as_bits(double x) { uint64_t bits; memcpy(&bits, &x, 8); return bits; }

#if defined(__GNUC__) && defined(__x86_64__)
static inline int cpu_has_avx2(void) { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"); }
#else
static inline int cpu_has_avx2(void) { return 0; }
#endif

#if defined(__GNUC__) && defined(__AVX2__)
#include <immintrin.h>
#define LCGRAND_AVX2 1

/* The ziggurat's table test on four words; kernels/ziggurat.pxi defines it for one. Writes the four candidates and
   returns a bit for each that fails. `layers` holds (width, limit) pairs, fetched by plain loads: gathers are four
   times slower on Intel CPUs with current microcode. */
static inline int table_test_4(const uint64_t *words, const double *layers, double *out,
                               int index_shift, uint64_t index_mask, int value_shift, int value_bits) {
    /* volatile: otherwise the compiler extracts the indices from the vector below, which costs more than loads. */
    const volatile uint64_t *w = words;
#define LAYER(k) _mm_loadu_pd((const double *)((const char *)layers + (w[k] & index_mask << index_shift) * (16 >> index_shift)))
    __m256d even = _mm256_set_m128d(LAYER(2), LAYER(0)), odd = _mm256_set_m128d(LAYER(3), LAYER(1));
#undef LAYER
    const __m256d two52 = _mm256_set1_pd(0x1p52);
    const __m256i low52 = _mm256_set1_epi64x(0xfffffffffffff);
    __m256i block = _mm256_loadu_si256((const __m256i *)words), bits = _mm256_srli_epi64(block, value_shift);
    if (value_shift < 12) bits &= low52;
    /* 2^52 | bits is the double 2^52 + bits; a 53rd bit, the word's sign, says to keep the 2^52. */
    __m256d excess = value_bits == 53 ? _mm256_blendv_pd(two52, _mm256_setzero_pd(), (__m256d)block) : two52;
    __m256d value = (__m256d)(bits | (__m256i)two52) - excess;
    _mm256_storeu_pd(out, value * _mm256_unpacklo_pd(even, odd));
    return _mm256_movemask_pd(_mm256_cmp_pd(value, _mm256_unpackhi_pd(even, odd), _CMP_GE_OQ));
}

static inline int lowest_bit(int mask) { return __builtin_ctz(mask); }
#else
#define LCGRAND_AVX2 0
/* Named only in branches that LCGRAND_AVX2 switches off. */
#define table_test_4(...) 0
#define lowest_bit(mask) 0
#endif

#endif

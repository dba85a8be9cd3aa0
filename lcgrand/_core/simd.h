/* Bit casts, and vector operations that compilers do not generate by themselves. LCGRAND_LANES is the number of doubles
   in a vector, and comes from targets.py. */
#ifndef LCGRAND_SIMD_H
#define LCGRAND_SIMD_H

#include <stdint.h>
#include <string.h>

static inline double as_double(uint64_t bits) { double x; memcpy(&x, &bits, 8); return x; }
static inline uint64_t as_bits(double x) { uint64_t bits; memcpy(&bits, &x, 8); return bits; }
static inline float as_float(int32_t bits) { float x; memcpy(&x, &bits, 4); return x; }
static inline int32_t float_bits(float x) { int32_t bits; memcpy(&bits, &x, 4); return bits; }

/* The arm64 slice of a universal macOS build gets every target's macros, but cannot use their intrinsics. */
#if !defined(LCGRAND_LANES) || !defined(__x86_64__)
#undef LCGRAND_LANES
#define LCGRAND_LANES 1
#endif

/* Whether fma() is one instruction. */
#if defined(__FMA__) || defined(__aarch64__)
#define LCGRAND_FMA 1
#else
#define LCGRAND_FMA 0
#endif

#if LCGRAND_LANES == 4
#include <immintrin.h>

/* A vector of doubles. Cython declares it as a plain double, and the C compiler applies the arithmetic to each lane. */
typedef double lanes_t __attribute__((vector_size(32), aligned(8)));

static inline lanes_t fma_lanes(lanes_t a, lanes_t b, double c) { return _mm256_fmadd_pd(a, b, _mm256_set1_pd(c)); }

/* Returns a mask with a bit set for each lane in which a > b is false. */
static inline int not_above_lanes(lanes_t a, lanes_t b) { return _mm256_movemask_pd(_mm256_cmp_pd(a, b, _CMP_NGT_UQ)); }

/* Loads four pairs of words, and returns the first word of each, or with `second` the second. */
static inline __m256i paired_words(const uint64_t *words, int second) {
    const __m128i *pairs = (const __m128i *)words;
    __m256i even = _mm256_set_m128i(_mm_loadu_si128(pairs + 2), _mm_loadu_si128(pairs));
    __m256i odd = _mm256_set_m128i(_mm_loadu_si128(pairs + 3), _mm_loadu_si128(pairs + 1));
    return second ? _mm256_unpackhi_epi64(even, odd) : _mm256_unpacklo_epi64(even, odd);
}

/* The top 52 bits of each pair's second word, as a number in [1, 2). */
static inline lanes_t second_fraction_lanes(const uint64_t *words) {
    return (lanes_t)(_mm256_srli_epi64(paired_words(words, 1), 12) | (__m256i)_mm256_set1_pd(1.0));
}

/* The vector form of table_test in primitives/ziggurat.pxd. It reads every word if `apart` is 1, and every other word
   if it is 2. It writes the candidates, and returns a mask with a bit set for each miss. `layers` holds (width, limit)
   pairs. Plain loads fetch them, because gathers are four times slower on Intel CPUs with current microcode. */
static inline int table_test_lanes(const uint64_t *words, int apart, const double *layers, double *out,
                                   int index_shift, uint64_t index_mask, int value_shift, int value_bits) {
    /* volatile: otherwise the compiler extracts the indices from the vector below, which costs more than loads. */
    const volatile uint64_t *w = words;
#define LAYER(k) \
    _mm_loadu_pd((const double *)((const char *)layers \
                                  + (w[k * apart] & index_mask << index_shift) * (16 >> index_shift)))
    __m256d even = _mm256_set_m128d(LAYER(2), LAYER(0)), odd = _mm256_set_m128d(LAYER(3), LAYER(1));
#undef LAYER
    const __m256d two52 = _mm256_set1_pd(0x1p52);
    const __m256i low52 = _mm256_set1_epi64x(0xfffffffffffff);
    __m256i block = apart == 1 ? _mm256_loadu_si256((const __m256i *)words) : paired_words(words, 0);
    __m256i bits = _mm256_srli_epi64(block, value_shift);
    if (value_shift < 12) bits &= low52;
    /* ORing `bits` into the double 2^52 gives 2^52 + bits, and 2^52 is then subtracted. If the value has a 53rd bit,
       the word's top one, and that is set, the 2^52 stays. */
    __m256d excess = value_bits == 53 ? _mm256_blendv_pd(two52, _mm256_setzero_pd(), (__m256d)block) : two52;
    __m256d value = (__m256d)(bits | (__m256i)two52) - excess;
    _mm256_storeu_pd(out, value * _mm256_unpacklo_pd(even, odd));
    return _mm256_movemask_pd(_mm256_cmp_pd(value, _mm256_unpackhi_pd(even, odd), _CMP_GE_OQ));
}

/* Masks eight uint32s, packs those that are then at most `most` into the front of `out`, and returns their count. All
   eight elements of `out` are overwritten. */
static inline int pack_at_most_lanes(const uint32_t *items, uint32_t mask, uint32_t most, uint32_t *out) {
    /* Byte k of PLACES(m) is the index of the k-th set bit of m. */
#define BITS(m) ((m & 1) + (m >> 1 & 1) + (m >> 2 & 1) + (m >> 3 & 1) + (m >> 4 & 1) + (m >> 5 & 1) + (m >> 6 & 1))
#define PLACE(m, k) ((uint64_t)(k * (m >> k & 1)) << 8 * BITS((m & ((1 << k) - 1))))
#define PLACES(m) (PLACE(m, 1) | PLACE(m, 2) | PLACE(m, 3) | PLACE(m, 4) | PLACE(m, 5) | PLACE(m, 6) | PLACE(m, 7)),
#define PLACES_4(m) PLACES((m)) PLACES((m + 1)) PLACES((m + 2)) PLACES((m + 3))
#define PLACES_16(m) PLACES_4(m) PLACES_4(m + 4) PLACES_4(m + 8) PLACES_4(m + 12)
#define PLACES_64(m) PLACES_16(m) PLACES_16(m + 16) PLACES_16(m + 32) PLACES_16(m + 48)
    static const uint64_t places[256] = {PLACES_64(0) PLACES_64(64) PLACES_64(128) PLACES_64(192)};
    __m256i x = _mm256_loadu_si256((const __m256i *)items) & _mm256_set1_epi32(mask);
    int kept = _mm256_movemask_ps((__m256)_mm256_cmpeq_epi32(_mm256_min_epu32(x, _mm256_set1_epi32(most)), x));
    __m256i order = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)(places + kept)));
    _mm256_storeu_si256((__m256i *)out, _mm256_permutevar8x32_epi32(x, order));
    return __builtin_popcount(kept);
}

/* Computes (a*x + c) mod m in each lane, for m < 2^31, by V. Shoup's method as in NTL. a_scaled is floor(2^32 a / m)
   and c_scaled is floor(2^32 c / m), which give the quotient or one less. Without intrinsics, GCC would use three
   multiplies for each product. */
static inline void affine_31_lanes(const uint64_t *x, uint64_t *out, uint64_t a, uint64_t a_scaled, uint64_t c,
                                   uint64_t c_scaled, uint64_t m) {
#define ALL(k) _mm256_set1_epi64x(k)
    __m256i values = _mm256_loadu_si256((const __m256i *)x);
    __m256i quotient = _mm256_srli_epi64(_mm256_mul_epu32(values, ALL(a_scaled)) + ALL(c_scaled), 32);
    __m256i rest = _mm256_mul_epu32(values, ALL(a)) + ALL(c) - _mm256_mul_epu32(quotient, ALL(m));
    _mm256_storeu_si256((__m256i *)out, _mm256_min_epu32(rest, _mm256_sub_epi32(rest, ALL(m))));
#undef ALL
}

/* For each lane's index i in `places`, writes table[i] to `first` and table[i + 1] to `second`. */
static inline void look_up_lanes(const double *table, const uint64_t *places, double *first, double *second) {
    __m256d even = _mm256_set_m128d(_mm_loadu_pd(table + places[2]), _mm_loadu_pd(table + places[0]));
    __m256d odd = _mm256_set_m128d(_mm_loadu_pd(table + places[3]), _mm_loadu_pd(table + places[1]));
    _mm256_storeu_pd(first, _mm256_unpacklo_pd(even, odd));
    _mm256_storeu_pd(second, _mm256_unpackhi_pd(even, odd));
}

/* Returns x if it is above the threshold, and otherwise 1, without the branch that a compiler would use. */
static inline double above_or_one(double x, double threshold) {
    __m128d value = _mm_set1_pd(x);
    return _mm_cvtsd_f64(_mm_blendv_pd(_mm_set1_pd(1.0), value, _mm_cmpgt_sd(value, _mm_set1_pd(threshold))));
}

static inline int lowest_bit(uint64_t mask) { return __builtin_ctzll(mask); }
#else
static inline double above_or_one(double x, double threshold) { return x > threshold ? x : 1.0; }

/* Stubs, so that the code under `if LCGRAND_LANES > 1` compiles. It never runs on this target. */
typedef double lanes_t;
#define fma_lanes(...) 0
#define not_above_lanes(...) 0
#define second_fraction_lanes(...) 0
#define table_test_lanes(...) 0
#define pack_at_most_lanes(...) 0
#define affine_31_lanes(...) ((void)0)
#define look_up_lanes(...) ((void)0)
#define lowest_bit(mask) 0
#endif

#endif

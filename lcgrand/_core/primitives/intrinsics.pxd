# Cython declarations of the functions in wide.h and simd.h, which are documented there.
from libc.stdint cimport int32_t, uint32_t, uint64_t


cdef extern from "wide.h" nogil:
    ctypedef struct wide_t:
        uint64_t hi
        uint64_t lo

    const bint LCGRAND_INT128
    wide_t mul_add_64(uint64_t a, uint64_t b, uint64_t c)
    wide_t mul_add_128(wide_t a, wide_t x, wide_t c)
    uint64_t mul_add_192(uint64_t a, uint64_t* x, uint64_t* y, uint64_t* z, uint64_t carry)


cdef extern from "simd.h" nogil:
    ctypedef double lanes_t
    const int LCGRAND_LANES
    const bint LCGRAND_FMA
    double as_double(uint64_t bits)
    uint64_t as_bits(double x)
    float as_float(int32_t bits)
    int32_t float_bits(float x)
    lanes_t fma_lanes(lanes_t a, lanes_t b, double c)
    int not_above_lanes(lanes_t a, lanes_t b)
    lanes_t second_fraction_lanes(const uint64_t* words)
    int table_test_lanes(const uint64_t* words, int apart, const double* layers, double* out,
                         int index_shift, uint64_t index_mask, int value_shift, int value_bits)
    void affine_31_lanes(const uint64_t* x, uint64_t* out, uint64_t a, uint64_t a_scaled, uint64_t c,
                         uint64_t c_scaled, uint64_t m)
    double above_or_one(double x, double threshold)
    void look_up_lanes(const double* table, const uint64_t* places, double* first, double* second)
    int lowest_bit(uint64_t mask)
    int pack_at_most_lanes(const uint32_t* items, uint32_t mask, uint32_t most, uint32_t* out)


cdef extern from * nogil:
    bint likely(bint condition)
    bint unlikely(bint condition)
    const bint PY_LITTLE_ENDIAN

# A stepper is a recurrence with its state in C. It yields integers x in [0, m), and carries the functions that turn
# them into the four outputs of a bit generator. steppers/outputs.pxd has the plain ones.
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.intrinsics cimport wide_t
from lcgrand._core.primitives.modular cimport modulus_t
from lcgrand._core.types cimport source_t


# The unused half of a word, as NumPy's PCG64 keeps it.
ctypedef struct half_word_t:
    int has_uint32
    uint32_t uinteger

ctypedef struct region_t:
    void* start
    size_t size

# Each stepper's own struct begins with this.
cdef struct stepper_t:
    source_t source
    # n <= BLOCK steps. `hi` is written only when the modulus is wide.
    void (*fill)(stepper_t* g, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil
    wide_t (*step)(stepper_t* g) noexcept nogil
    modulus_t mod
    bint is_lcg                # whether this begins an lcg_t, which others may step without a call
    int good_bits              # taken from each step for next_uint32 and next_uint64
    double double_scale        # for the plain doubles
    const void* double_params  # these two are for output functions that replace the plain ones
    const void* raw_params
    # Makes a double of each of n values, if m <= 2^64 and a double takes one step. Otherwise it is NULL.
    void (*convert)(const stepper_t* g, const uint64_t* x, double* out, Py_ssize_t n) noexcept nogil
    bint has_own_outputs       # whether the functions that give one output step it directly, and not by `step`
    region_t state[2]          # its memory that changes, which must hold no pointer
    stepper_t** parts
    Py_ssize_t part_count
    half_word_t half


cdef class Stepper:
    cdef stepper_t* c
    cdef tuple copies

    cdef const void* kept(self, const void* params, size_t size) except NULL

# A stepper is a recurrence with its state in C. Each step yields an integer x in [0, m). The stepper also holds the
# functions that turn steps into a bit generator's four outputs. The default ones are in steppers/outputs.pxd.
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.primitives.intrinsics cimport wide_t
from lcgrand._core.primitives.modular cimport modulus_t
from lcgrand._core.types cimport source_t


# The half of a word that next_uint32 has not yet returned, with the field names of NumPy's PCG64.
ctypedef struct half_word_t:
    int has_uint32
    uint32_t uinteger

# Two multipliers of the mixed rule for words, each of which may be 0. See steppers/mixed.pxd.
ctypedef struct mixing_t:
    uint32_t if_even, if_long

ctypedef struct region_t:
    void* start
    size_t size

# The first member of every stepper's own struct.
cdef struct stepper_t:
    source_t source
    # Takes n <= BLOCK steps, and writes the low and high words of each x. `hi` is written only if m > 2^64.
    void (*fill)(stepper_t* g, uint64_t* lo, uint64_t* hi, Py_ssize_t n) noexcept nogil
    wide_t (*step)(stepper_t* g) noexcept nogil
    modulus_t mod
    bint is_lcg                # whether this is the start of an lcg_t, which other steppers may step inline
    int good_bits              # the bits that next_uint32 and next_uint64 take from each step
    bint mixes                 # whether they follow steppers/mixed.pxd, and not steppers/joined.pxd
    mixing_t mixing
    double double_scale        # the scale factor of the default next_double
    const void* double_params  # these two are the parameters of output functions that replace the defaults
    const void* raw_params
    # Converts n values of x to doubles. It is NULL unless m <= 2^64 and a double takes one step.
    void (*convert)(const stepper_t* g, const uint64_t* x, double* out, Py_ssize_t n) noexcept nogil
    bint has_own_outputs       # whether the single-output functions step the state inline instead of calling `step`
    region_t state[2]          # the memory that stepping changes
    # Sets any pointers in that memory, after it has been copied from another stepper. It is NULL if there are none.
    void (*relink)(stepper_t* g) noexcept nogil
    stepper_t** parts  # the steppers that this one is built from, if any
    Py_ssize_t part_count
    half_word_t half


cdef class Stepper:
    cdef stepper_t* c
    cdef tuple copies

    cdef const void* kept(self, const void* params, size_t size) except NULL

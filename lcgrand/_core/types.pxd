# The structs that pass between a backend and the modules that drive it.
from libc.stdint cimport int64_t, uint32_t, uint64_t


cdef extern from "numpy/random/bitgen.h":
    ctypedef struct bitgen_t:
        void* state
        uint64_t (*next_uint64)(void* state) noexcept nogil
        uint32_t (*next_uint32)(void* state) noexcept nogil
        double (*next_double)(void* state) noexcept nogil
        uint64_t (*next_raw)(void* state) noexcept nogil


cdef enum:
    BLOCK = 512  # 4 KiB of words: small enough to share the L1 cache with a kernel's tables
    PAIRS = 256  # in a block
    # A loop that packs accepted values learns each store's address late. On hosts that disable speculative store
    # bypass, every load after it waits too. So such loops load a GROUP of items before they store any.
    GROUP = 4

# Which of a bit generator's four outputs a kernel reads. A WORDS kernel cuts any uniforms it needs from its words.
cdef enum feed_kind:
    WORDS
    DOUBLES
    HALVES
    RAWS
    UNBUFFERED  # any mixture of the four, one call at a time

# How next_double follows from next_uint64, if it does.
cdef enum cut_kind:
    CUT_UNKNOWN
    CUT_TOP53
    CUT_TWISTER


cdef inline uint64_t twister_fraction(uint64_t word) noexcept nogil:
    # MT19937 makes a double from the top 27 bits of one half and the top 26 of the other.
    return word >> 37 << 37 | (word << 32) >> 38 << 11


# Bulk versions of a bit generator's four functions.
ctypedef struct feed_t:
    void* state
    void (*words)(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil
    void (*doubles)(void* state, double* out, Py_ssize_t n) noexcept nogil
    void (*halves)(void* state, uint32_t* out, Py_ssize_t n) noexcept nogil
    void (*raws)(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil
    cut_kind cut

# What an engine offers: NumPy's interface and the bulk one.
ctypedef struct ports_t:
    bitgen_t bitgen
    feed_t feed

ctypedef union block_t:
    uint64_t words[BLOCK]
    double doubles[BLOCK]
    uint32_t halves[2 * BLOCK]

ctypedef struct stream_t:
    block_t block
    Py_ssize_t pos, end   # the unread part of the block
    Py_ssize_t ahead      # items that the running kernel is sure to use after its present output
    Py_ssize_t later      # the same for the kernel that called it
    feed_kind kind
    feed_t feed
    int64_t drawn, budget
    bint stuck
    uint64_t rescue
    bitgen_t reader       # reads on from the block, for NumPy's C functions
    bitgen_t* unbuffered  # what those functions get when nothing is buffered

cdef struct plan_t

ctypedef void (*kernel_t)(stream_t* s, const plan_t* plan, void* out, Py_ssize_t n) noexcept nogil
ctypedef void (*map_t)(const double* arg, double* x, Py_ssize_t n) noexcept nogil

# One prepared draw: output = shift + scale * map(kernel). Each kernel says what its parameters mean.
cdef struct plan_t:
    kernel_t kernel
    feed_kind kind
    double real[4]
    int64_t whole[4]
    void* table[4]
    map_t map             # may be NULL
    double arg[3]
    bint affine
    double shift, scale
    Py_ssize_t stride     # bytes in one output
    double cost           # items that one output takes on average, or more

# Runs a plan for n outputs. Returns the number of items drawn, or -1 if the stream is degenerate.
ctypedef int64_t (*runner_t)(const ports_t* ports, bint trusted, const plan_t* plan, void* out,
                             Py_ssize_t n) noexcept nogil

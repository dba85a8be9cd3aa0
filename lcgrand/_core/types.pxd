# The structs that pass between bit generators, kernels and the code that runs them.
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
    PASS = 2048  # outputs that a second loop reworks while they are still in the L1 cache
    # A loop that packs accepted values learns each store's address late. On hosts that disable speculative store
    # bypass, every load after it waits too. So such loops load a GROUP of items before they store any.
    GROUP = 4

# Which of a bit generator's four outputs a kernel reads.
cdef enum item_kind:
    UINT64S     # any uniform that the kernel wants is made from one of these words
    DOUBLES
    UINT32S
    RAWS
    UNBUFFERED  # any mixture of the four, one call at a time

# How next_double follows from next_uint64, if it does.
cdef enum double_kind:
    DOUBLE_UNKNOWN
    DOUBLE_TOP_53
    DOUBLE_MT19937

# bitgen_t's four functions, for n items at a time.
ctypedef struct bulk_t:
    void* state
    void (*fill_uint64)(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil
    void (*fill_uint32)(void* state, uint32_t* out, Py_ssize_t n) noexcept nogil
    void (*fill_double)(void* state, double* out, Py_ssize_t n) noexcept nogil
    void (*fill_raw)(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil
    double_kind doubles

# A bit generator, as kernels see it.
ctypedef struct source_t:
    bitgen_t bitgen
    bulk_t bulk
    # These two may be NULL. The first shows up to n of the next words, perhaps none, without drawing them, and says how
    # many. The second draws n that have been shown. They take bulk.state.
    Py_ssize_t (*peek_words)(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil
    void (*skip_words)(void* state, Py_ssize_t n) noexcept nogil
    bint low_bits_repeat  # whether a word's low bits have a far shorter period than the stream

# The second value of a pair of normals, laid out as in NumPy's RandomState.
ctypedef struct cached_t:
    int present
    double value

ctypedef union block_t:
    uint64_t words[BLOCK]
    double doubles[BLOCK]
    uint32_t uint32s[2 * BLOCK]

# See stream.pxd.
ctypedef struct stream_t:
    block_t block
    Py_ssize_t pos, end      # the unread part of the block
    Py_ssize_t needed        # items that the running kernel is sure to use after its present output
    Py_ssize_t outer_needed  # the same for the kernel that called it
    item_kind kind
    const source_t* source
    int64_t drawn, budget
    bint stuck
    uint64_t rescue
    int variant              # for the drop-in's kernels: which of NumPy's arithmetics to follow
    cached_t* cached           # for RandomState's kernels

# Each kernel and map has its own struct of parameters, and a constructor that fills it.
ctypedef void (*kernel_t)(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil

# Reworks n doubles in place.
ctypedef struct map_t:
    void (*apply)(const void* params, double* x, Py_ssize_t n) noexcept nogil
    const void* params

# One prepared draw: a kernel, and then any maps.
ctypedef struct plan_t:
    kernel_t kernel
    void* params
    item_kind reads
    const map_t* maps
    Py_ssize_t map_count
    Py_ssize_t output_bytes  # 0 for a kernel that works in place
    double cost              # items that one output takes on average, or more
    bint one_uniform_each    # whether the kernel's outputs are simply the uniforms, so that the maps invert them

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
    BLOCK = 512  # words drawn at a time: 4 KiB, small enough to share the L1 cache with a kernel's tables
    PAIRS = 256  # pairs of words in a block
    PASS = 2048  # outputs made at a time when a second loop transforms them, so that they stay in the L1 cache
    # In a loop that packs accepted values, the address of each store depends on the previous test. On hosts that
    # disable speculative store bypass, every later load waits for that address. So such loops load items in groups,
    # sized in multiples of GROUP, before they store any.
    GROUP = 4

# Which of a bit generator's four outputs a kernel reads. One such output is called an item.
cdef enum item_kind:
    UINT64S     # words; the kernel makes any uniform that it needs from a word
    DOUBLES
    UINT32S
    RAWS
    UNBUFFERED  # any mixture of the four, one call at a time

# How the result of next_double can be computed from that of next_uint64.
cdef enum double_kind:
    DOUBLE_UNKNOWN  # it cannot, as far as is known
    DOUBLE_TOP_53  # from the word's top 53 bits
    DOUBLE_MT19937  # as in mt19937_fraction

# Bulk versions of bitgen_t's four functions, which write n items at a time.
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
    # peek_words writes up to n of the next words, possibly none, without consuming them, and returns how many it wrote.
    # skip_words consumes n words that have been peeked at. Both take bulk.state. They may be NULL.
    Py_ssize_t (*peek_words)(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil
    void (*skip_words)(void* state, Py_ssize_t n) noexcept nogil
    const uint64_t* restarts  # for the samplers: counts the times that the state has been assigned or reseeded

# The cached normal, which is the unused second value of a pair. The layout is that of NumPy's RandomState.
ctypedef struct cached_t:
    int present
    double value

ctypedef union block_t:
    uint64_t words[BLOCK]
    double doubles[BLOCK]
    uint32_t uint32s[2 * BLOCK]

# Why a draw has failed. These become RuntimeError and ValueError.
cdef enum:
    ENDLESS = 1
    BAD_VALUE = 2

# See stream.pxd.
ctypedef struct stream_t:
    block_t block
    Py_ssize_t pos, end      # the unread part of the block
    Py_ssize_t needed        # items that the running kernel is certain to use after its current output
    Py_ssize_t outer_needed  # the same count for the kernel that called this one, if any
    item_kind kind
    const source_t* source
    int64_t drawn, budget    # the items drawn so far, and the count above which the stream is stuck
    int stuck                # 0, or why the draw has failed
    const char* fault        # the error's message; NULL if the budget ran out
    uint64_t rescue          # the state of the generator that feeds a stuck stream
    int variant              # for the fast paths: which variant of NumPy's arithmetic to follow
    cached_t* cached         # for RandomState's fast paths: its cached normal
    const void* context      # for a sampler's kernel that takes operands: anything else that it needs

# A kernel writes n outputs. Each kernel and map has its own struct of parameters, and a constructor that fills it.
ctypedef void (*kernel_t)(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil

# A map transforms n doubles in place.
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
    double cost              # an upper estimate of the mean number of items per output
    bint one_uniform_each    # whether the kernel just returns the uniforms, so that the maps are an inverse cdf

"""Computes the words of numpy.random.SeedSequence.generate_state, without the cost of NumPy arrays.

The hash is M. E. O'Neill's seed_seq_fe. Its constants are those of numpy/random/bit_generator.pyx, whose names for them
are given in the comments. seed_words.py checks that the installed NumPy agrees.
"""
from libc.stdint cimport uint32_t, uint64_t

ctypedef struct hasher_t:
    uint32_t key, multiplier


cdef inline uint32_t hashed(hasher_t* h, uint32_t x) noexcept:
    x ^= h.key
    h.key *= h.multiplier
    x *= h.key
    return x ^ x >> 16


cdef list expanded(const uint32_t* pool, Py_ssize_t n):
    cdef hasher_t h = hasher_t(0x8b51f9ddU, 0x58f38dedU)  # INIT_B, MULT_B
    cdef uint64_t low, high
    cdef Py_ssize_t i
    words = []
    for i in range(n):
        low = hashed(&h, pool[2 * i % 4])
        high = hashed(&h, pool[2 * i % 4 + 1])
        words.append(high << 32 | low)
    return words


def words_of_pool(list pool not None, Py_ssize_t n):
    """Return the first n 64-bit words of a SeedSequence whose pool has these four entries."""
    cdef uint32_t entries[4]
    entries[0], entries[1], entries[2], entries[3] = pool
    return expanded(entries, n)


def words_of_entropy(entropy, Py_ssize_t n):
    """Return the first n 64-bit words of SeedSequence(entropy), for an int in [0, 2**128)."""
    cdef uint64_t low = entropy & 0xffffffffffffffff, high = entropy >> 64
    cdef hasher_t h = hasher_t(0x43b0d7e5U, 0x931e8875U)  # INIT_A, MULT_A
    cdef uint32_t pool[4]
    cdef uint32_t x
    cdef int source, target
    for target in range(4):
        pool[target] = hashed(&h, <uint32_t>((low if target < 2 else high) >> 32 * (target % 2)))
    for source in range(4):
        for target in range(4):
            if target != source:
                x = 0xca01f9ddU * pool[target] - 0x4973f715U * hashed(&h, pool[source])  # MIX_MULT_L, MIX_MULT_R
                pool[target] = x ^ x >> 16
    return expanded(pool, n)

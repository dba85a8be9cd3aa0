# Orderings and selections.
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memset

from lcgrand._core.arrays cimport flags_of, int64s_of, uint64s_of
from lcgrand._core.plan cimport Plan, new_plan
from lcgrand._core.primitives.bounded cimport below
from lcgrand._core.primitives.shuffle cimport shuffle_down
from lcgrand._core.source cimport Source
from lcgrand._core.types cimport UINT32S, UINT64S, stream_t

import numpy as np

ctypedef struct permutations_t:
    Py_ssize_t length


cdef void permutations_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t length = (<permutations_t*>params).length, i, j
    cdef int64_t* row = <int64_t*>out
    for i in range(n):
        for j in range(length):
            row[j] = j
        shuffle_down(s, <char*>row, 8, 8, length - 1, length - 1)
        row += length


def permutations(Py_ssize_t length):
    """A plan for random permutations of 0, 1, ..., length - 1."""
    cdef permutations_t params = permutations_t(length)
    return new_plan(permutations_kernel, &params, sizeof(params), UINT32S, np.int64, 2 * length + 1, length)


ctypedef struct long_row_t:
    int64_t* row
    Py_ssize_t place  # the next index to fill, counting down


cdef void long_row_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    cdef long_row_t* p = <long_row_t*>params
    shuffle_down(s, <char*>p.row, 8, 8, p.place, n)
    p.place -= n


def shuffle_long_row(Source source not None, row):
    """Shuffle up to 2**32 int64s in place. It works in pieces, so that Ctrl-C can interrupt it."""
    cdef long_row_t params = long_row_t(int64s_of(row, len(row), True), len(row) - 1)
    cdef Plan plan = new_plan(long_row_kernel, &params, sizeof(params), UINT32S, np.int64, 2, 0)
    source.run(&plan.c, NULL, params.place, True)


ctypedef struct moved_t:
    uint64_t place  # the item's index plus one; 0 marks a free entry
    uint64_t item


ctypedef struct selections_t:
    uint64_t population, k
    moved_t* table   # a hash table of 2^bits entries
    int bits
    uint64_t place   # the number of items drawn so far in the current row


cdef inline moved_t* find_moved(moved_t* table, int bits, uint64_t place) noexcept nogil:
    # Returns the entry for `place`, or the free one where it belongs. This is Fibonacci hashing, whose multiplier is
    # 2^64 divided by the golden ratio, with linear probing.
    cdef uint64_t slot = place * <uint64_t>0x9e3779b97f4a7c15ULL >> (64 - bits)
    while table[slot].place != 0 and table[slot].place != place + 1:
        slot = (slot + 1) & (<uint64_t>1 << bits) - 1
    return table + slot


cdef void selections_kernel(stream_t* s, void* params, void* out, Py_ssize_t n) noexcept nogil:
    # The first k steps of a shuffle, storing only the items that have moved.
    cdef selections_t* p = <selections_t*>params
    cdef moved_t* table = p.table
    cdef int bits = p.bits
    cdef moved_t* entry
    cdef uint64_t partner, mine
    cdef Py_ssize_t i
    for i in range(n):
        if p.place == p.k:
            memset(table, 0, sizeof(moved_t) << bits)
            p.place = 0
        s.needed = n - i - 1
        partner = p.place + below(s, p.population - p.place)
        entry = find_moved(table, bits, p.place)
        mine = entry.item if entry.place else p.place
        entry = find_moved(table, bits, partner)
        (<uint64_t*>out)[i] = entry.item if entry.place else partner
        entry[0] = moved_t(partner + 1, mine)
        p.place += 1


def selections(uint64_t population, k):
    """A plan for k of 0, 1, ..., population - 1, without replacement.

    Each output is one index, and k outputs make a row. The plan records its position in the row, so make a new one for
    each call.
    """
    cdef int bits = (2 * k - 1).bit_length()
    table = np.zeros(<Py_ssize_t>2 << bits, np.uint64)
    cdef selections_t params = selections_t(population, k, <moved_t*>uint64s_of(table, 0, True), bits, 0)
    return new_plan(selections_kernel, &params, sizeof(params), UINT64S, np.int64, 16, 1, table)


def first_appearances(indices, seen):
    """Return the int64 `indices` that the bool array `seen` does not yet flag, each once and in order.

    It flags them in `seen`, and overwrites `indices`.
    """
    cdef int64_t* x = int64s_of(indices, len(indices), True)
    cdef uint8_t* flags = flags_of(seen, len(seen), True)
    cdef Py_ssize_t i, kept = 0, outcomes = len(seen)
    cdef int64_t index
    for i in range(len(indices)):
        x[kept] = index = x[i]
        if not 0 <= index < outcomes:
            raise IndexError(index)
        kept += not flags[index]
        flags[index] = True
    return indices[:kept]

# Draws from an alias table (A. J. Walker, ACM TOMS 3, 1977).
#
# The outcomes are padded with zero weights to 2^bits columns. The top bits of a word pick a column. The other bits are
# compared with the column's threshold, to choose between its own outcome and its alias. A column is stored in one word,
# with the threshold in the high bits and the alias in the low bits.
#
# A draw reads a word and not a uniform. A small-modulus engine's uniform has no bits left over after it has picked the
# column, so the probability of every rare outcome would be rounded up.
from libc.stdint cimport uint64_t

from lcgrand._core.arrays cimport uint64s_of

ctypedef struct alias_t:
    const uint64_t* columns
    int bits


cdef inline alias_t alias_of(columns) except *:
    cdef int bits = max(1, (len(columns) - 1).bit_length())
    return alias_t(uint64s_of(columns, <Py_ssize_t>1 << bits, False), bits)


cdef inline uint64_t alias_outcome(alias_t table, uint64_t word) noexcept nogil:
    # Selects with a mask, because compilers would otherwise use a branch, which would be unpredictable.
    cdef int bits = table.bits
    cdef uint64_t low = (<uint64_t>1 << bits) - 1, own = word >> (64 - bits), column = table.columns[own]
    return own ^ (own ^ column) & low & -<uint64_t>((word << bits | low) >= column)

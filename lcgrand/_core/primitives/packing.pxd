# Finds the accepted items of a block without a branch. See GROUP in types.pxd for why they are loaded in groups.
from libc.stdint cimport uint64_t

from lcgrand._core.types cimport GROUP


cdef inline Py_ssize_t list_flagged(const uint64_t* flags, Py_ssize_t n, Py_ssize_t* places) noexcept nogil:
    # Writes the indices at which the flag is 1 to `places`, and returns how many there are. Each flag is 0 or 1.
    cdef uint64_t group[2 * GROUP]
    cdef Py_ssize_t i = 0, j, listed = 0
    while i + 2 * GROUP <= n:
        for j in range(2 * GROUP):
            group[j] = flags[i + j]
        for j in range(2 * GROUP):
            places[listed] = i + j
            listed += group[j]
        i += 2 * GROUP
    for j in range(i, n):
        places[listed] = j
        listed += flags[j]
    return listed

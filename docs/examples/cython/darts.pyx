"""Reads lcgrand's word stream from Cython, without the GIL."""
from libc.stdint cimport uint32_t, uint64_t

from lcgrand.stream cimport WordStream


def hits(bit_generator, Py_ssize_t darts):
    """How many darts thrown at the unit square land in the quarter circle."""
    cdef WordStream stream = WordStream(bit_generator)
    cdef double u[512]
    cdef Py_ssize_t i, count, inside = 0
    with stream.lock, nogil:
        while darts > 0:
            count = min(darts, 256)
            stream.fill_double(u, 2 * count)
            for i in range(count):
                inside += u[2 * i] ** 2 + u[2 * i + 1] ** 2 < 1
            darts -= count
    return inside


def words(bit_generator):
    """Four 64-bit words, then four 32-bit ones."""
    cdef WordStream stream = WordStream(bit_generator)
    cdef uint64_t whole[4]
    cdef uint32_t halves[4]
    with stream.lock, nogil:
        stream.fill_uint64(whole, 4)
        stream.fill_uint32(halves, 4)
    return whole, halves

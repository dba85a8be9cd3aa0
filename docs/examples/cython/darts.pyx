"""Draws from bit generators and samplers in Cython, without the GIL."""
from libc.stdint cimport int64_t, uint32_t, uint64_t

from lcgrand.stream cimport SamplerStream, WordStream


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


def walk(sampler, Py_ssize_t steps):
    """Where a random walk from 0 ends, if each step is `sampler.sample(loc=x)`."""
    cdef SamplerStream stream = SamplerStream(sampler, "loc")
    cdef double x = 0
    with stream.lock, nogil:
        for _ in range(steps):
            x = stream.next_double(&x)
    return x


def fill(sampler, double[::1] out):
    """Fill a buffer that is not empty. NULL stands for the sampler's own parameters."""
    cdef SamplerStream stream = SamplerStream(sampler)
    with stream.lock, nogil:
        stream.fill_double(&out[0], out.shape[0], NULL)


def fill_binomials(sampler, int64_t[::1] out, double n, double p):
    """Fill a buffer that is not empty, as `sampler.sample(out=out, n=n, p=p)` does."""
    cdef SamplerStream stream = SamplerStream(sampler, "n", "p")
    cdef double[2] parameters = [n, p]
    with stream.lock, nogil:
        stream.fill_int64(&out[0], out.shape[0], parameters)


def knock_out(tree, Py_ssize_t hits):
    """The weight that a Discrete with method="tree" has left, after each outcome that is drawn has lost its own."""
    cdef SamplerStream stream = SamplerStream(tree)
    cdef double left
    with stream.lock, nogil:
        for _ in range(hits):
            stream.update(stream.next_int64(NULL), 0)
        left = stream.total()
    return left

from libc.stdint cimport int64_t

from lcgrand._core.locks cimport is_free
from lcgrand._core.types cimport plan_t, source_t


# The kinds of bit generator, by how they are read.
cdef enum source_kind:
    WORD_ENGINE      # an lcgrand engine whose doubles are the top 53 bits of its words
    OTHER_ENGINE     # an lcgrand engine that makes its doubles in another way
    NUMPY_MT19937    # for these three, lcgrand's bulk functions step NumPy's own state in place
    NUMPY_PCG64
    NUMPY_PCG64DXSM
    WORD_CAPSULE     # NumPy's SFC64 and Philox, called through their bitgen_t once for each item
    OTHER_CAPSULE    # any other class, called in the same way; its functions may run Python code
    SOURCE_KINDS

ctypedef struct connection_t:
    source_t source  # may point to itself, so a connection must not be moved
    source_kind kind
    bint allow_degenerate

cdef enum:
    WORK_WORTH_THE_GIL = 512  # a draw of fewer items keeps the GIL, since releasing it would cost more than it gains


# Fills in `connection` for a bit generator, and returns the bit generator's lock.
cdef object connect(bit_generator, connection_t* connection)
cdef int run_locked(lock, double work, void (*job)(void*) noexcept nogil, void* argument) except -1


cdef inline int run_alone(lock, source_kind kind, double work, void (*job)(void*) noexcept nogil,
                          void* argument) except -1:
    # Runs job(argument) with exclusive use of the bit generator. A long job releases the GIL. A short one keeps it, and
    # skips the lock if that is free and the source cannot run Python code. See locks.pyx.
    if work < WORK_WORTH_THE_GIL and kind <= WORD_CAPSULE and is_free(lock):
        job(argument)
        return 0
    return run_locked(lock, work, job, argument)


cdef class Source:
    cdef connection_t c
    cdef object lock
    cdef readonly object bit_generator

    cdef int64_t run(self, const plan_t* plan, void* out, Py_ssize_t n, bint interruptible) except -1

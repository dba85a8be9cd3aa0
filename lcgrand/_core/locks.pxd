# True only if the lock is known to be held by no thread. See locks.pyx.
cdef bint is_free(lock) noexcept

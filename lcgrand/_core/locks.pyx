"""Tests whether a lock is free, without acquiring it.

Acquiring and releasing a bit generator's lock costs more than a short draw. A draw that holds the GIL throughout can
skip that if the lock is free: no other thread is drawing, and none can start without the GIL.

Python has no fast way to ask whether a lock is free, and a lock's layout is private. So on import this module acquires
a lock of its own and notes which machine words of the object change. Those must be zero while the lock is free. If they
are not, or if Python has no GIL, every lock is reported as held.
"""
from cpython.object cimport Py_TYPE, PyTypeObject

from lcgrand._core.numpys import SFC64


cdef extern from *:
    """
    #ifdef Py_GIL_DISABLED
    #define HAS_GIL 0
    #else
    #define HAS_GIL 1
    #endif
    """
    const bint HAS_GIL

cdef enum:
    MOST_WORDS = 4

cdef PyTypeObject* LOCK_TYPE = NULL
cdef Py_ssize_t WORDS[MOST_WORDS]  # indices of the words that change; the last is repeated to fill the array


cdef list words_of(lock):
    cdef const size_t* words = <const size_t*><void*>lock
    return [words[k] for k in range(Py_TYPE(lock).tp_basicsize // sizeof(size_t))]


cdef observe(lock):
    global LOCK_TYPE
    before = words_of(lock)
    lock.acquire()
    during = words_of(lock)
    lock.release()
    changed = [k for k in range(len(before)) if before[k] != during[k]]
    if 0 < len(changed) <= MOST_WORDS and words_of(lock) == before and not any([before[k] for k in changed]):
        for k in range(MOST_WORDS):
            WORDS[k] = changed[min(k, len(changed) - 1)]
        LOCK_TYPE = Py_TYPE(lock)


cdef bint is_free(lock) noexcept:
    cdef const size_t* words = <const size_t*><void*>lock
    return Py_TYPE(lock) == LOCK_TYPE and not words[WORDS[0]] | words[WORDS[1]] | words[WORDS[2]] | words[WORDS[3]]


if HAS_GIL:
    observe(SFC64(0).lock)

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint64_t

from lcgrand._core.broadcast cimport value_t
from lcgrand._core.operands cimport MOST_OPERANDS
from lcgrand._core.types cimport plan_t, source_t
from lcgrand.samplers._form cimport first_try_t, form_t


# Both functions return 0, or -1 with a Python exception set. Neither needs the GIL or takes the bit generator's lock.
# Numba's cached code finds them and `total` as the first three words of this struct, so those must not change.
cdef struct entry_t:
    # Writes n float64s or int64s. If bit k of `mask` is set, given[k] takes the place of the form's k-th parameter.
    int (*draw)(const entry_t* entry, uint64_t mask, const value_t* given, void* out, int64_t n) except -1 nogil
    int (*update)(const entry_t* entry, int64_t index, double weight) except -1 nogil
    const double* total  # of a tree's weights; NULL if there is no tree, as are the next two
    int (*change)(void* table, int64_t index, double weight) noexcept nogil
    void* table
    const source_t* source
    const plan_t* plan
    const form_t* form
    first_try_t first_try  # the form's, or NULL
    value_t own[MOST_OPERANDS]
    PyObject* owner


@cython.final
cdef class Entry:
    cdef entry_t c
    cdef readonly object source, plan, form, tree

cimport cython
from cpython.object cimport PyObject


cdef extern from "Python.h":
    ctypedef struct PyMethodDef:
        const char* ml_name
        void* ml_meth
        int ml_flags

    Py_ssize_t PyVectorcall_NARGS(size_t flagged_count)
    object PyObject_Vectorcall(function, PyObject** args, size_t flagged_count, PyObject* keywords)
    PyObject** PySequence_Fast_ITEMS(sequence)


# A call is passed on in bare pointers, so that Cython adds no frame to the traceback of NumPy's error. As in Python's
# vectorcall protocol, `keywords` is NULL or a tuple of names, whose values follow the `count` positional arguments.
ctypedef PyObject* (*attempt_t)(PyObject* path, PyObject* rng, PyObject** given, Py_ssize_t count,
                                PyObject* keywords) noexcept


@cython.final
cdef class Entry:
    cdef readonly type owner
    cdef readonly str name
    cdef readonly object function, original
    cdef int number
    cdef str home
    cdef object size_position
    cdef PyMethodDef* live  # NumPy's definition, or NULL if that was not as expected
    cdef PyMethodDef saved
    cdef PyMethodDef own    # for the method of lcgrand's class
    cdef void** vectorcall  # the empty place for one in a Cython function that takes a tuple, or NULL
    cdef void* initialiser  # for __init__: what the class's tp_init was
    cdef void* constructor  # and its tp_vectorcall, which would pass that by
    cdef object path
    cdef attempt_t attempt  # serves a call, or returns NotImplemented; NULL while there is no fast path
    cdef bint on            # whether the switch has stopped waiting
    cdef double spent       # seconds in NumPy's method while it waits


# For an instance of the entry's owner. With `waits`, the fast path is not used until that will be repaid.
cdef PyObject* enter(Entry entry, PyObject* rng, PyObject** given, Py_ssize_t count, PyObject* keywords,
                     bint waits) noexcept
# The same for the arguments of a vectorcall, of which the first should be such an instance.
cdef PyObject* enter_unbound(Entry entry, PyObject** args, size_t flagged_count, PyObject* keywords,
                             bint waits) noexcept

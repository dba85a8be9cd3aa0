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


# Calls are forwarded as raw pointers, so that Cython adds no frame to the traceback of an error from NumPy. As in
# Python's vectorcall protocol, `keywords` is NULL or a tuple of names, whose values follow the `count` positional
# arguments.
ctypedef PyObject* (*attempt_t)(PyObject* path, PyObject* rng, PyObject** given, Py_ssize_t count,
                                PyObject* keywords) noexcept


@cython.final
cdef class Entry:
    cdef readonly type owner
    cdef readonly str name
    cdef readonly object function, original
    cdef int number
    cdef str home           # the module, under lcgrand._dropin, that declares the fast path
    cdef object size_position
    cdef PyMethodDef* live  # the definition that NumPy's method calls through, or NULL if it was not as expected
    cdef PyMethodDef saved  # a copy of that definition from before any redirection
    cdef PyMethodDef own    # the definition for the method of lcgrand's own class
    cdef void** vectorcall  # the unused vectorcall slot of a Cython function that takes a tuple, or NULL
    cdef void* initialiser  # for __init__ only: the class's original tp_init
    cdef void* constructor  # and its original tp_vectorcall, which would bypass tp_init
    cdef object path
    cdef attempt_t attempt  # serves a call or returns NotImplemented; NULL until the fast path is declared
    cdef bint on            # whether the switch has started to use the fast path
    cdef double spent       # seconds spent in NumPy's method until then


# Calls the method on `rng`, which must be an instance of the entry's owner. With `waits`, NumPy serves the calls until
# they have taken long enough to repay loading the fast path.
cdef PyObject* enter(Entry entry, PyObject* rng, PyObject** given, Py_ssize_t count, PyObject* keywords,
                     bint waits) noexcept
# The same for an unbound vectorcall, whose first argument should be the instance. If it is not, NumPy gets the call.
cdef PyObject* enter_unbound(Entry entry, PyObject** args, size_t flagged_count, PyObject* keywords,
                             bint waits) noexcept

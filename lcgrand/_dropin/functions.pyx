"""The methods of lcgrand's own classes, and the functions of lcgrand.random. They are fast without the switch."""
cimport cython
from cpython.object cimport Py_TYPE, PyObject, PyTypeObject

from lcgrand._dropin.entries cimport Entry, PyMethod_New, PyVectorcall_NARGS, enter, enter_unbound

from functools import update_wrapper


cdef extern from *:
    """
    static void enable_vectorcall(PyTypeObject *type, Py_ssize_t offset, int as_method) {
        type->tp_vectorcall_offset = offset;
        type->tp_call = PyVectorcall_Call;
        type->tp_flags |= Py_TPFLAGS_HAVE_VECTORCALL | (as_method ? Py_TPFLAGS_METHOD_DESCRIPTOR : 0);
    }
    """
    void enable_vectorcall(PyTypeObject* family, Py_ssize_t offset, bint as_method)  # which Cython cannot declare
    object PyVectorcall_Call(function, tuple args, dict keywords)


cdef class Function:
    """Calls an entry, and has the name, docstring and signature of the function of NumPy's that it stands for."""

    cdef void* vectorcall
    cdef Entry entry
    cdef dict __dict__
    cdef object __weakref__

    cdef int begin(self, Entry entry, numpys, void* vectorcall, bint as_method) except -1:
        self.entry, self.vectorcall = entry, vectorcall
        enable_vectorcall(Py_TYPE(self), <char*>&self.vectorcall - <char*><void*>self, as_method)
        update_wrapper(self, numpys, updated=())
        return 0

    def __call__(self, *given, **keywords):
        # Calls go by vectorcall. This is for those who look for the attribute, as unittest.mock does.
        return PyVectorcall_Call(self, given, keywords)

    def __repr__(self):
        return f"<fast {self.entry.owner.__name__}.{self.entry.name}>"


cdef PyObject* call_method(PyObject* method, PyObject** args, size_t flagged_count, PyObject* keywords) noexcept:
    return enter_unbound((<Function>method).entry, args, flagged_count, keywords, False)


@cython.final
cdef class FastMethod(Function):
    def __cinit__(self, Entry entry not None):
        self.begin(entry, entry.function, <void*>call_method, True)

    def __get__(self, rng, family):
        return self if rng is None else PyMethod_New(self, rng)

    def __reduce__(self):
        return getattr, (self.entry.owner, self.entry.name)


cdef PyObject* call_global(PyObject* function, PyObject** args, size_t flagged_count, PyObject* keywords) noexcept:
    return enter((<Function>function).entry, <PyObject*>(<FastFunction>function).rng, args,
                 PyVectorcall_NARGS(flagged_count), keywords, False)


@cython.final
cdef class FastFunction(Function):
    """A method of NumPy's global RandomState. It equals NumPy's function, which is how Numba recognises it."""

    cdef object rng

    def __cinit__(self, Entry entry not None, rng):
        if not isinstance(rng, entry.owner):
            raise TypeError(f"rng must be a {entry.owner.__name__}")
        self.rng = (<object>self).__self__ = rng
        self.begin(entry, getattr(rng, entry.name), <void*>call_global, False)

    def __eq__(self, other):
        return self.__wrapped__ == (other.__wrapped__ if type(other) is FastFunction else other)

    def __hash__(self):
        return hash(self.__wrapped__)

    def __reduce__(self):
        return getattr, (self.rng, self.entry.name)

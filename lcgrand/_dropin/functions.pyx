"""The methods of lcgrand's own classes, and the functions of lcgrand.random. They are fast without the switch."""
cimport cython
from cpython.object cimport Py_TYPE, PyObject, PyTypeObject

from lcgrand._dropin.entries cimport Entry, PyMethodDef, PyVectorcall_NARGS, enter, enter_unbound

from functools import update_wrapper


cdef extern from *:
    """
    static void enable_vectorcall(PyTypeObject *type, Py_ssize_t offset) {
        type->tp_vectorcall_offset = offset;
        type->tp_call = PyVectorcall_Call;
        type->tp_flags |= Py_TPFLAGS_HAVE_VECTORCALL;
    }
    #define definition_in(function) (&((PyCFunctionObject *)(function))->m_ml)
    """
    void enable_vectorcall(PyTypeObject* family, Py_ssize_t offset)  # Cython has no way to declare vectorcall
    PyMethodDef** definition_in(PyObject* function)
    object PyVectorcall_Call(function, tuple args, dict keywords)
    enum:
        METH_FASTCALL
        METH_KEYWORDS

cdef Py_ssize_t OWN_OFFSET  # the byte offset of `own` within an Entry


cdef PyObject* call_method(PyObject* method, PyObject** args, Py_ssize_t count, PyObject* keywords) noexcept:
    # The method's PyMethodDef is the field `own` of its entry, so the entry is found by subtracting that offset.
    return enter_unbound(<Entry><PyObject*>(<char*>definition_in(method)[0] - OWN_OFFSET), args, count, keywords, False)


def fast_method(Entry entry not None):
    """Return a method that calls the entry, and has the name, docstring and signature of NumPy's.

    It is a Cython function, as NumPy's are, because libraries such as PyTorch bind only the function types they know.
    """
    global OWN_OFFSET

    def method(rng, size=None):  # never runs; these parameters give it the calling convention of call_method
        return entry

    entry.own, OWN_OFFSET = definition_in(<PyObject*>method)[0][0], <char*>&entry.own - <char*><void*>entry
    if entry.own.ml_flags != METH_FASTCALL | METH_KEYWORDS:
        raise ImportError("lcgrand was built without Cython's fast calling convention")
    entry.own.ml_meth, definition_in(<PyObject*>method)[0] = <void*>call_method, &entry.own
    update_wrapper(method, entry.function, assigned=("__name__", "__qualname__", "__doc__"), updated=())
    method.__module__ = "lcgrand"
    return method


cdef PyObject* call_function(PyObject* function, PyObject** args, size_t flagged_count, PyObject* keywords) noexcept:
    return enter((<FastFunction>function).entry, <PyObject*>(<FastFunction>function).rng, args,
                 PyVectorcall_NARGS(flagged_count), keywords, False)


@cython.final
cdef class FastFunction:
    """A method of NumPy's global RandomState. It compares equal to NumPy's function, so that Numba recognises it."""

    cdef void* vectorcall
    cdef Entry entry
    cdef object rng, __weakref__
    cdef dict __dict__

    def __cinit__(self, Entry entry not None, rng):
        if not isinstance(rng, entry.owner):
            raise TypeError(f"rng must be a {entry.owner.__name__}")
        self.entry, self.rng, self.vectorcall = entry, rng, <void*>call_function
        enable_vectorcall(Py_TYPE(self), <char*>&self.vectorcall - <char*><void*>self)
        update_wrapper(self, getattr(rng, entry.name), updated=()).__self__ = rng

    def __call__(self, *given, **keywords):
        # Normal calls use vectorcall. This is for code that looks up `__call__`, as unittest.mock does.
        return PyVectorcall_Call(self, given, keywords)

    def __eq__(self, other):
        return self.__wrapped__ == (other.__wrapped__ if type(other) is FastFunction else other)

    def __hash__(self):
        return hash(self.__wrapped__)

    def __repr__(self):
        return f"<function lcgrand.random.{self.entry.name}>"

    def __reduce__(self):
        return getattr, (self.rng, self.entry.name)

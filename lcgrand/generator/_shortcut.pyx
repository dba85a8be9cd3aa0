"""Makes Generator(bit_generator) without running its Python __init__.

That __init__ takes six times as long as NumPy's whole constructor, and default_rng and spawn would pay for it too.
"""
from cpython.object cimport PyObject

from lcgrand._core.bridge cimport BitGenerator

from lcgrand._core import numpys


cdef extern from *:
    """
    #define set_constructor(family, function) (((PyTypeObject *)(family))->tp_vectorcall = (vectorcallfunc)(function))
    #define call_as_usual(family, args, keywords) PyType_Type.tp_call(family, args, keywords)
    #define allocate(family, args) ((PyTypeObject *)(family))->tp_new((PyTypeObject *)(family), args, NULL)
    #define initialise(family, instance, args) ((PyTypeObject *)(family))->tp_init(instance, args, NULL)
    #define set_by_descriptor(slot, instance, value) Py_TYPE(slot)->tp_descr_set(slot, instance, value)
    """
    void set_constructor(family, object (*function)(object, PyObject**, size_t, PyObject*))
    object call_as_usual(family, tuple args, dict keywords)
    object allocate(family, tuple args)
    int initialise(family, instance, tuple args) except -1
    int set_by_descriptor(slot, instance, value) except -1
    Py_ssize_t PyVectorcall_NARGS(size_t flagged_count)

cdef object NUMPYS = numpys.Generator, THREADS_SLOT


cdef inline bint can_draw(given) noexcept:
    return isinstance(given, BitGenerator) and (<BitGenerator>given)._bitgen.next_uint64 != NULL


cdef object construct(family, PyObject** given, size_t flagged_count, PyObject* names):
    cdef Py_ssize_t count = PyVectorcall_NARGS(flagged_count), i
    if count != 1 or names != NULL or not can_draw(<object>given[0]):
        keywords = {name: <object>given[count + i] for i, name in enumerate(<tuple>names if names != NULL else ())}
        return call_as_usual(family, tuple([<object>given[i] for i in range(count)]), keywords)
    args = (<object>given[0],)
    rng = allocate(family, args)
    initialise(NUMPYS, rng, args)
    set_by_descriptor(THREADS_SLOT, rng, 1)
    return rng


def constructed_quickly(type family not None):
    """Decorates Generator. Python does not pass the shortcut on to subclasses, which run __init__."""
    global THREADS_SLOT
    THREADS_SLOT = family._lcgrand_threads
    set_constructor(family, construct)
    return family

"""Entries, which route calls from each of NumPy's methods to its fast path.

A method, bound or not, calls through the function pointer in one PyMethodDef. The switch points that at the method's
entry, and the entry keeps the old pointer to fall back on. No Python object is replaced, so identities, docstrings,
pickles and other libraries' registries stay as they were.

Loading and checking a fast path takes time, which a short program would not win back. Both give the same numbers, so
NumPy serves a method until its calls have taken about that long. Until then the kernels are not imported, and this
module must stay small so that the switch starts quickly.
"""
cimport cython
from cpython.buffer cimport PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer
from cpython.object cimport PyObject, PyObject_TypeCheck, PyTypeObject
from cpython.ref cimport Py_XDECREF

from importlib import import_module

from numpy import dtype, ndarray, typecodes

from lcgrand._core import numpys
from lcgrand._dropin.methods import EVERY_ARGUMENT, HOMES, METHODS
from lcgrand._dropin.shield import shielded


cdef extern from "entries.h":
    enum:
        MOST_ENTRIES
        METH_FASTCALL
        METH_KEYWORDS
        METH_VARARGS

    void* NUMBERED[MOST_ENTRIES][2]
    void* enter_by_number
    void* enter_by_number_with_tuple
    bint inside_timed_call  # thread-local
    PyMethodDef* definition_of(method)
    void** vectorcall_of(method)
    void* HASH_OF_BUILT_INS
    Py_hash_t hash_with(void* hash, PyObject* method, PyMethodDef* definition)
    PyMethodDef* definition_of_bound(PyObject* method)
    void** initialiser_of(family)
    void** constructor_of(family)
    double seconds_now()
    bint Py_IsFinalizing()

    PyObject* Py_NotImplemented
    PyObject* PyDict_GetItemString(PyObject* entries, const char* key)
    object PyDescr_NewMethod(PyTypeObject* owner, PyMethodDef* definition)
    PyObject* bind "PyMethod_New" (PyObject* function, PyObject* instance)
    PyObject* call_unchecked "PyObject_Vectorcall" (PyObject* function, PyObject** args, size_t flagged_count,
                                                    PyObject* keywords)

ctypedef PyObject* (*with_array_t)(PyObject*, PyObject**, Py_ssize_t, PyObject*) noexcept
ctypedef PyObject* (*with_tuple_t)(PyObject*, PyObject*, PyObject*) noexcept
ctypedef int (*initialiser_t)(PyObject*, PyObject*, PyObject*) noexcept

# Rough times in seconds to import a module of kernels, to check one fast path, and for NumPy to draw one value. They
# decide only when a fast path takes over, which does not affect any result.
cdef double LOADING = 0.015, CHECKING = 0.008, ONE_VALUE = 1e-8

cdef frozenset INTEGERS = frozenset([int, *[dtype(code).type for code in typecodes["AllInteger"]]])

ctypedef struct tally_t:
    double calls, served, seconds

cdef list entries = []  # indexed by Entry.number
cdef list with_vectorcall = []
cdef set loaded = set()  # the values of Entry.home that have been imported
cdef bint eager = False, loading = False
cdef double spent_by_all = 0.0
cdef tally_t* tallies = NULL
cdef Py_buffer tallies_view


@cython.final
cdef class Entry:
    """The entry for one of NumPy's methods.

    Attributes
    ----------
    function
        NumPy's own method object. It runs the fast path while the switch is on.
    original
        A method that always runs NumPy's code.
    """

    def __init__(self, str group, str name, size_position):
        self.name, self.home, self.size_position, self.number = name, HOMES[group], size_position, len(entries)
        if name == "default_rng":  # a Cython function is called with itself as `self`
            self.owner, self.function = object, numpys.default_rng
        elif name == "RandomState":
            self.owner, self.function = numpys.RandomState, numpys.RandomState.__init__
            if type(self.function) is type(object.__init__):
                self.initialiser, self.constructor = initialiser_of(self.owner)[0], constructor_of(self.owner)[0]
        else:
            self.owner, self.function = getattr(numpys, group), getattr(getattr(numpys, group), name)
        self.original = self.function
        cdef PyMethodDef* found = definition_of(self.function)
        if (found != NULL and self.number < MOST_ENTRIES and <bytes>found.ml_name == name.encode()
                and found.ml_flags in (METH_FASTCALL | METH_KEYWORDS, METH_VARARGS | METH_KEYWORDS)):
            self.live, self.saved = found, found[0]
            self.original = PyDescr_NewMethod(<PyTypeObject*>self.owner, &self.saved)
            if found.ml_flags & METH_VARARGS and vectorcall_of(self.function) and not vectorcall_of(self.function)[0]:
                self.vectorcall = vectorcall_of(self.function)
                with_vectorcall.append(self)
        entries.append(self)

    @property
    def is_redirectable(self):
        """Whether NumPy's method is laid out as the switch needs. None is if NumPy was built for the Limited API."""
        return self.live != NULL or self.initialiser != NULL

    def serve_with(self, function):
        """Set the fast path to a plain function of the method's arguments, which returns NotImplemented to decline."""
        self.path, self.attempt = function, call_bound


ENTRIES = {
    group: {name: Entry(group, name, position) for name, position in positions.items()}
    for group, positions in METHODS.items()
}
cdef Entry INITIALISE = ENTRIES["numpy.random"]["RandomState"]


cdef void* USUAL_HASH = HASH_OF_BUILT_INS
cdef bint BINDS_AS_BUILT_IN = type(numpys.RandomState.rand) is type(str.join)


cdef Py_hash_t steady_hash(PyObject* method) noexcept:
    # Replaces the hash of built-in methods with one that the switch does not change. Before NumPy 2, a function such as
    # np.random.rand is a built-in, whose hash depends on the pointer that the switch redirects. Numba and PyTorch use
    # those functions as dictionary keys, and must still find them.
    cdef PyObject** entry = PySequence_Fast_ITEMS(entries)
    cdef Py_ssize_t k
    for k in range(len(entries)):
        if (<Entry>entry[k]).live == definition_of_bound(method):
            return hash_with(USUAL_HASH, method, &(<Entry>entry[k]).saved)
    return hash_with(USUAL_HASH, method, definition_of_bound(method))


def redirect(bint on, bint at_once=False):
    """Turn the switch on or off. With `at_once`, every fast path is used from its first call."""
    global eager, HASH_OF_BUILT_INS
    cdef Entry entry
    eager = at_once
    if BINDS_AS_BUILT_IN:
        HASH_OF_BUILT_INS = <void*>steady_hash if on else USUAL_HASH
    for entry in entries:
        if entry.live != NULL:
            entry.live.ml_meth = (NUMBERED[entry.number][entry.saved.ml_flags & METH_VARARGS != 0] if on
                                  else entry.saved.ml_meth)
        if entry.vectorcall != NULL:
            entry.vectorcall[0] = <void*>enter_without_tuple if on else NULL
        if entry.initialiser != NULL:
            initialiser_of(entry.owner)[0] = <void*>enter_initialiser if on else entry.initialiser
            constructor_of(entry.owner)[0] = NULL if on else entry.constructor


def set_time_spent(double seconds):
    """Make every method wait again, as if NumPy had spent this long on it. Tests use this to control a change-over."""
    global spent_by_all
    cdef Entry entry
    spent_by_all = seconds
    for entry in entries:
        entry.on, entry.spent = False, seconds


def count_into(buffer):
    """Record each method's calls, fast calls and seconds in a writeable buffer of doubles. None stops the recording."""
    global tallies
    tallies = NULL
    PyBuffer_Release(&tallies_view)
    if buffer is not None:
        PyObject_GetBuffer(buffer, &tallies_view, PyBUF_WRITABLE)
        if tallies_view.len < len(entries) * <Py_ssize_t>sizeof(tally_t):
            raise ValueError("the buffer is too short")
        tallies = <tally_t*>tallies_view.buf


cdef double count_of(size) except -1:
    # Returns the number of values that a size asks for. Anything but a non-negative integer counts as a length of 1.
    cdef double count = 1.0
    for length in size if type(size) is tuple or type(size) is list else (size,):
        if type(length) in INTEGERS and 0 <= int(length) < 2 ** 63:
            count = min(count * <double>int(length), 1e18)
    return count


cdef double values_wanted(Entry entry, PyObject** given, Py_ssize_t count, PyObject* keywords) except -1:
    # Estimates how many values a call will draw, from its size and the lengths of its array arguments.
    cdef Py_ssize_t i
    cdef double most = 1.0
    if entry.size_position == EVERY_ARGUMENT:
        return count_of([<object>given[i] for i in range(count)])
    for i in range(count + (len(<tuple>keywords) if keywords != NULL else 0)):
        argument = <object>given[i]
        if type(argument) is ndarray:
            most = max(most, argument.size)
        elif type(argument) is list and len(argument) > 64:  # too long for a shape
            most = max(most, len(argument))
        elif entry.name == "permutation" and type(argument) not in INTEGERS:  # a tuple here is data, not a shape
            most = max(most, len(argument) if type(argument) is tuple else 1)
        elif i == entry.size_position if i < count else (<tuple>keywords)[i - count] == "size":
            most = max(most, count_of(argument))
    return most


cdef int turn_on_if_due(Entry entry, PyObject** given, Py_ssize_t count, PyObject* keywords) except -1:
    # Loads and enables the fast path once the time spent in NumPy, with an estimate for this call, exceeds the cost.
    global loading, spent_by_all
    cdef double ahead = 0.0 if eager else ONE_VALUE * values_wanted(entry, given, count, keywords)
    if not eager and entry.spent + ahead < CHECKING:
        return 0
    if entry.home not in loaded:
        # A call made during the import goes to NumPy, whether by another thread or in a child forked meanwhile.
        if loading or (not eager and spent_by_all + ahead < LOADING + CHECKING):
            return 0
        loading = True
        try:
            module = shielded(import_module, f"lcgrand._dropin.{entry.home}")
        finally:
            loading = False
        if module is None:
            entry.spent = spent_by_all = 0.0
            return 0
        if getattr(module.__spec__, "_initializing", False):
            return 0  # this thread is still in the middle of importing the module
        loaded.add(entry.home)
    entry.on = True
    return 0


# Calling turn_on_if_due through this type keeps Cython from handling its exception, which the caller passes on.
ctypedef int (*unchecked_turn_on_t)(Entry, PyObject**, Py_ssize_t, PyObject*) noexcept


cdef PyObject* call_bound(PyObject* function, PyObject* rng, PyObject** given, Py_ssize_t count,
                          PyObject* keywords) noexcept:
    cdef PyObject* method = bind(function, rng)
    cdef PyObject* result = call_unchecked(method, given, count, keywords) if method != NULL else NULL
    Py_XDECREF(method)
    return result


cdef PyObject* call_numpy(Entry entry, PyObject* rng, PyObject** given, Py_ssize_t count,
                          PyObject* keywords) noexcept:
    if entry.saved.ml_flags & METH_FASTCALL:
        return (<with_array_t>entry.saved.ml_meth)(rng, given, count, keywords)
    return call_bound(<PyObject*>entry.original, rng, given, count, keywords)


cdef PyObject* call_numpy_and_time(Entry entry, PyObject* rng, PyObject** given, Py_ssize_t count,
                                   PyObject* keywords) noexcept:
    global spent_by_all
    cdef double seconds = seconds_now()
    cdef PyObject* result = call_numpy(entry, rng, given, count, keywords)
    seconds = seconds_now() - seconds
    entry.spent += seconds
    spent_by_all += seconds
    return result


cdef inline PyObject* serve(Entry entry, PyObject* rng, PyObject** given, Py_ssize_t count, PyObject* keywords,
                            bint waits, bint* served) noexcept:
    cdef PyObject* result
    if waits and not entry.on:
        if (<unchecked_turn_on_t><void*>turn_on_if_due)(entry, given, count, keywords) < 0:
            return NULL
        if not entry.on:
            return call_numpy_and_time(entry, rng, given, count, keywords)
    if entry.attempt != NULL:
        result = entry.attempt(<PyObject*>entry.path, rng, given, count, keywords)
        if result != Py_NotImplemented:
            served[0] = True
            return result
        Py_XDECREF(result)
    return call_numpy(entry, rng, given, count, keywords)


cdef PyObject* serve_and_count(Entry entry, PyObject* rng, PyObject** given, Py_ssize_t count, PyObject* keywords,
                               bint waits) noexcept:
    # Serves a call and records it for the profile. Some of NumPy's methods call others; only the outermost is counted.
    global inside_timed_call
    cdef bint served = False
    cdef double start = seconds_now()
    inside_timed_call = True
    cdef PyObject* result = serve(entry, rng, given, count, keywords, waits, &served)
    inside_timed_call = False
    if tallies != NULL:
        tallies[entry.number].calls += 1
        tallies[entry.number].served += served
        tallies[entry.number].seconds += seconds_now() - start
    return result


cdef PyObject* enter(Entry entry, PyObject* rng, PyObject** given, Py_ssize_t count, PyObject* keywords,
                     bint waits) noexcept:
    # NumPy serves all calls during interpreter shutdown, when Python clears the modules that a fast path needs.
    cdef bint served
    if Py_IsFinalizing():
        return call_numpy(entry, rng, given, count, keywords)
    if tallies != NULL and not inside_timed_call:
        return serve_and_count(entry, rng, given, count, keywords, waits)
    return serve(entry, rng, given, count, keywords, waits, &served)


cdef inline bint is_owned(Entry entry, PyObject* rng) noexcept:
    return PyObject_TypeCheck(<object>rng, <PyTypeObject*>entry.owner)


cdef PyObject* enter_unbound(Entry entry, PyObject** args, size_t flagged_count, PyObject* keywords,
                             bint waits) noexcept:
    cdef Py_ssize_t count = PyVectorcall_NARGS(flagged_count)
    if not count or not is_owned(entry, args[0]):
        return call_unchecked(<PyObject*>entry.original, args, flagged_count, keywords)
    return enter(entry, args[0], args + 1, count - 1, keywords, waits)


cdef PyObject* enter_with_array(int number, PyObject* rng, PyObject** given, Py_ssize_t count,
                                PyObject* keywords) noexcept:
    cdef PyObject* entry = PySequence_Fast_ITEMS(entries)[number]
    if not is_owned(<Entry>entry, rng):
        return call_numpy(<Entry>entry, rng, given, count, keywords)
    return enter(<Entry>entry, rng, given, count, keywords, True)


cdef PyObject* enter_with_tuple(int number, PyObject* rng, PyObject* given, PyObject* keywords) noexcept:
    cdef Entry entry = <Entry>PySequence_Fast_ITEMS(entries)[number]
    if not is_owned(entry, rng) or (keywords != NULL and len(<dict>keywords)):
        return (<with_tuple_t>entry.saved.ml_meth)(rng, given, keywords)
    return enter(entry, rng, PySequence_Fast_ITEMS(<object>given), len(<tuple>given), NULL, True)


cdef PyObject* enter_without_tuple(PyObject* function, PyObject** args, size_t flagged_count,
                                   PyObject* keywords) noexcept:
    # A vectorcall function for rand and randn. It avoids Cython's two argument tuples, which take a third of a call.
    cdef PyObject** entry = PySequence_Fast_ITEMS(with_vectorcall)
    while <PyObject*>(<Entry>entry[0]).function != function:
        entry += 1
    return enter_unbound(<Entry>entry[0], args, flagged_count, keywords, True)


cdef int enter_initialiser(PyObject* rng, PyObject* given, PyObject* keywords) noexcept:
    cdef Py_ssize_t count = len(<tuple>given)
    cdef PyObject* seed = PyDict_GetItemString(keywords, "seed") if keywords != NULL and not count else NULL
    if keywords != NULL and len(<dict>keywords) != (seed != NULL):
        return (<initialiser_t>INITIALISE.initialiser)(rng, given, keywords)
    cdef PyObject* result = enter(INITIALISE, rng, &seed if seed != NULL else PySequence_Fast_ITEMS(<object>given),
                                  count + (seed != NULL), NULL, True)
    Py_XDECREF(result)
    return 0 if result != NULL else -1


enter_by_number, enter_by_number_with_tuple = <void*>enter_with_array, <void*>enter_with_tuple

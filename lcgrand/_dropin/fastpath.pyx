"""A fast path is a faster version of one of NumPy's methods. It declines any call that it might not match exactly.

NumPy's own method then serves that call. A fast path stores nothing of its own in the generator, so it works in the
same way on lcgrand's classes and on NumPy's.
"""
cimport cython
from cpython.object cimport Py_TYPE, PyObject

from lcgrand._core.source cimport SOURCE_KINDS, connect, run_alone
from lcgrand._core.stream cimport open_stream, refuse_failed
from lcgrand._core.types cimport DOUBLE_UNKNOWN, UINT64S, UNBUFFERED, item_kind, kernel_t, cached_t, stream_t
from lcgrand._dropin.entries cimport Entry, PyObject_Vectorcall, PySequence_Fast_ITEMS, attempt_t

from lcgrand._core import numpys
from lcgrand._dropin import checks
from lcgrand._dropin.entries import ENTRIES
from lcgrand._dropin.shield import shielded


cdef extern from *:
    """
    #define has_instance_dict(instance) (Py_TYPE(instance)->tp_dictoffset != 0)
    """
    bint has_instance_dict(instance)
    Py_ssize_t Py_REFCNT(PyObject* instance)


cdef enum:
    OFF = -1
    UNCHECKED = -2

from lcgrand._core.parameter import REQUIRED

cdef PyObject* NO_DEFAULT = <PyObject*>REQUIRED


cdef Py_ssize_t locate_cached(family, dict entries) except -1:
    # Returns the byte offset of the cached normal in a RandomState, or 0 if it is not found. NumPy has no C interface
    # to it. So this sets an arbitrary value and searches the object for it, then confirms the offset by writing there.
    rng = family(numpys.SFC64(0))
    get_state, set_state, normal = [entries[name].original for name in ("get_state", "set_state", "standard_normal")]
    set_state(rng, get_state(rng, False) | {"has_gauss": 1, "gauss": 0.123456789})
    cdef cached_t* cached
    cdef Py_ssize_t offset
    for offset in range(sizeof(PyObject), Py_TYPE(rng).tp_basicsize - sizeof(cached_t) + 1, sizeof(void*)):
        cached = <cached_t*>(<char*><void*>rng + offset)
        if cached.present == 1 and cached.value == 0.123456789:
            cached.value = 2.5
            return offset if normal(rng) == 2.5 and not cached.present else 0
    return 0


cdef Py_ssize_t locate_bit_generator(family) except -1:
    # Returns the byte offset of the attribute _bit_generator, or 0 if it is not found. This assigns a new object to the
    # attribute and searches for that object's address.
    first, second = numpys.SFC64(0), numpys.SFC64(0)
    rng = family(first)
    rng._bit_generator = second
    cdef Py_ssize_t offset
    for offset in range(sizeof(PyObject), Py_TYPE(rng).tp_basicsize - sizeof(void*) + 1, sizeof(void*)):
        if (<void**>(<char*><void*>rng + offset))[0] == <void*>second:
            return offset
    return 0


cdef class Interface:
    """NumPy's Generator or RandomState class, with the fast paths that have been declared for it."""

    def __init__(self, str name):
        self.numpys, self.legacy, self.entries = getattr(numpys, name), name == "RandomState", ENTRIES[name]
        self.paths, self.methods = {}, {}
        self.bit_generator_offset = locate_bit_generator(self.numpys)
        self.cached_offset = locate_cached(self.numpys, self.entries) if self.legacy else 0

    def equip(self, family):
        """A class decorator, which gives a subclass the fast paths as its own methods."""
        from lcgrand._dropin.functions import fast_method  # imported late, since the switch does not need it

        for name in self.paths:
            setattr(family, name, self.methods.setdefault(name, fast_method(self.entries[name])))
        return family

    def functions_of(self, rng):
        """Return the fast paths by name, as functions that draw from `rng`."""
        from lcgrand._dropin.functions import FastFunction

        return {name: FastFunction(self.entries[name], rng) for name in self.paths}


GENERATOR, RANDOM_STATE = Interface("Generator"), Interface("RandomState")


ctypedef struct job_t:
    stream_t* stream
    kernel_t kernel
    void* params
    void* out
    Py_ssize_t n


cdef void run_kernel(void* argument) noexcept nogil:
    cdef job_t* job = <job_t*>argument
    job.kernel(job.stream, job.params, job.out, job.n)


@cython.final
@cython.no_gc
cdef class Call:
    """One call in progress: the generator, its bit generator, and the variant to follow."""

    cdef bint mixes_well(self, Py_ssize_t n) noexcept:
        # If the source's doubles cannot be made from its words, each item takes a call, and NumPy's own loop is faster
        # for more than about 16 values. But that loop would never return on a degenerate stream, so an engine that
        # allows such streams is always served.
        return self.c.source.bulk.doubles != DOUBLE_UNKNOWN or n <= 16 or self.c.allow_degenerate

    cdef int run(self, kernel_t kernel, void* params, item_kind reads, double work, void* out, Py_ssize_t n) except -1:
        # As in NumPy, no signal handler runs until the draw is over. A kernel that reads both words and doubles asks
        # for UNBUFFERED, but still gets a block of words if the source's doubles can be made from them.
        cdef stream_t s
        cdef job_t job = job_t(&s, kernel, params, out, n)
        if reads == UNBUFFERED and self.c.source.bulk.doubles != DOUBLE_UNKNOWN:
            reads = UINT64S
        open_stream(&s, &self.c.source, reads, work)
        s.variant, s.cached = self.variant, self.cached
        run_alone(self.lock, self.c.kind, 0.0 if self.keeps_gil else work, run_kernel, &job)
        return refuse_failed(&s, self.bit_generator) if s.stuck else 0


cdef Call KEPT_CALL = Call.__new__(Call)


cdef inline bint bind(FastPath path, PyObject** given, Py_ssize_t count, PyObject* keywords,
                      PyObject** args) except -1:
    # Fills `args` in the signature's order. Returns False if the arguments do not match the signature.
    cdef Py_ssize_t total = len(path.names), i, k
    if count > path.positional:
        return False
    for i in range(total):
        args[i] = given[i] if i < count else <PyObject*>path.defaults[i]
    for k in range(len(<tuple>keywords) if keywords != NULL else 0):
        i = count
        while i < total and path.names[i] is not (<tuple>keywords)[k]:
            i += 1
        if i == total:  # the keyword may not be interned, so compare by value
            i = path.names.index((<tuple>keywords)[k]) if (<tuple>keywords)[k] in path.names else -1
        if i < count:
            return False
        args[i] = given[count + k]
    for i in range(count, total):
        if args[i] == NO_DEFAULT:
            return False
    return True


cdef inline bint is_overridden(FastPath path, rng) except -1:
    # Returns whether a subclass or an instance may have replaced one of the methods that NumPy's own version calls.
    if type(rng) is path.interface.numpys:
        return False
    for name in path.calls:
        method = getattr(type(rng), name)
        if has_instance_dict(rng) or (method is not path.interface.methods.get(name)
                                      and method is not (<Entry>path.interface.entries[name]).function):
            return True
    return False


cdef inline object enter(FastPath path, rng, PyObject** given, Py_ssize_t count, PyObject* keywords, int variant):
    cdef PyObject* args[MOST_ARGUMENTS]
    cdef Py_ssize_t i
    if not path.takes_dimensions:
        if not bind(path, given, count, keywords, args):
            return NotImplemented
    elif keywords != NULL and len(<tuple>keywords):
        return NotImplemented
    elif count > 1 or (count == 1 and type(<object>given[0]) is not int):
        size = tuple([<object>given[i] for i in range(count)])
        args[0] = <PyObject*>size
    else:
        args[0] = given[0] if count else <PyObject*>None
    if len(path.calls) and is_overridden(path, rng):
        return NotImplemented
    # Allocating a Call would take a tenth of a short draw's time, so one is reused whenever nothing else holds it.
    cdef Call call = KEPT_CALL if Py_REFCNT(<PyObject*>KEPT_CALL) == 1 else Call.__new__(Call)
    try:
        return start(path, call, rng, args, variant)
    finally:
        call.bit_generator = call.lock = None


cdef inline object start(FastPath path, Call call, rng, PyObject** args, int variant):
    if not path.interface.bit_generator_offset:
        return NotImplemented
    call.rng, call.keeps_gil, call.cached = <PyObject*>rng, False, NULL
    call.bit_generator = <object>(<PyObject**>(<char*><void*>rng + path.interface.bit_generator_offset))[0]
    call.lock = connect(call.bit_generator, &call.c)
    call.variant = path.variants[<int>call.c.kind] if variant == UNCHECKED else variant
    if call.variant == UNCHECKED:
        checked = shielded(path.variant, call.c.kind)
        call.variant = OFF if checked is None else checked  # after a failure, the next call tries again
    if call.variant == OFF:
        return NotImplemented
    if path.interface.cached_offset:
        call.cached = <cached_t*>(<char*><void*>rng + path.interface.cached_offset)
    return path.serve(call, args)


cdef object enter_and_count(FastPath path, rng, PyObject** given, Py_ssize_t count, PyObject* keywords):
    result = enter(path, rng, given, count, keywords, UNCHECKED)
    if result is not NotImplemented:
        path.served += 1
    return result


cdef class FastPath:
    """The base of the two kinds of declaration, `Method` below and `DistributionMethod` in distribution.pyx.

    Parameters
    ----------
    interface : Interface
        The NumPy class that has the method.
    name : str
        The method's name.
    signature : dict
        The method's arguments and their defaults. A lone "*size" is for ``rand(d0, d1, ...)``.
    probes : list
        The calls that the first-use check and the tests compare with NumPy's. They should reach every branch. Each is
        either a tuple or dict of arguments, to which a size is added, or a function of (method, size).
    revisions : int
        How many versions of the method's arithmetic NumPy has released. The variant tells the kernel which to use.
    revision_probes : list
        Extra calls that distinguish revisions on which the probes agree. Each is a pair: the number of steps to advance
        PCG64(1) by, and the arguments.
    calls : tuple
        The names of other methods that NumPy's version calls. If a subclass overrides any, NumPy serves the call.
    positional : int
        How many arguments may be given by position. The default is all of them.
    only_on : source_kind
        The only kind of source that the path serves. The default is every kind.
    """

    def __init__(self, Interface interface not None, str name, dict signature, probes, int revisions=1,
                 revision_probes=(), calls=(), positional=None, only_on=None):
        if len(signature) > MOST_ARGUMENTS or not probes:
            raise ValueError(f"{name} must be declared with probes, and with at most {MOST_ARGUMENTS} arguments")
        cdef Entry entry = interface.entries[name]
        self.interface, self.name, self.original = interface, name, entry.original
        self.names, self.defaults = tuple(signature), tuple(signature.values())
        self.positional = len(signature) if positional is None else positional
        self.takes_dimensions, self.only_on = "*size" in signature, only_on
        self.probes, self.calls = tuple(probes), calls
        self.revisions, self.revision_probes = revisions, tuple(revision_probes)
        for kind in range(<int>SOURCE_KINDS):
            self.variants[kind] = UNCHECKED if only_on in (None, kind) else OFF
        interface.paths[name] = self
        entry.path, entry.attempt = self, <attempt_t><void*>enter_and_count

    def __repr__(self):
        return f"<fast path for {self.interface.numpys.__name__}.{self.name}>"

    def variant(self, int kind):
        """Return the variant used on that kind of source, or -1 if the path is off. The first call runs the check."""
        if not 0 <= kind < SOURCE_KINDS:
            raise IndexError(kind)
        if self.variants[kind] == UNCHECKED:
            self.variants[kind] = checks.matching_variant(self, kind)
        return self.variants[kind]

    def try_out(self, int variant, rng, *given, **keywords):
        """Run the path with that variant, ignoring the first-use check. Returns NotImplemented if it declines."""
        if not isinstance(rng, self.interface.numpys):
            raise TypeError(f"rng must be a {self.interface.numpys.__name__}")
        values, names = (*given, *keywords.values()), tuple(keywords)
        return enter(self, rng, PySequence_Fast_ITEMS(values), len(given), <PyObject*>names, variant)

    cdef object serve(self, Call call, PyObject** args):
        raise NotImplementedError


cdef class Method(FastPath):
    """A fast path that is a function of a Call and NumPy's arguments. It returns NotImplemented to decline."""

    cdef object function

    def __init__(self, interface, name, function, **options):
        code, defaults = function.__code__, function.__defaults__ or ()
        names = code.co_varnames[1:code.co_argcount]
        self.function = function
        super().__init__(interface, name, dict(zip(names, (REQUIRED,) * (len(names) - len(defaults)) + defaults)),
                         **options)

    cdef object serve(self, Call call, PyObject** args):
        cdef PyObject* with_call[1 + MOST_ARGUMENTS]
        cdef Py_ssize_t i
        with_call[0] = <PyObject*>call
        for i in range(len(self.names)):
            with_call[1 + i] = args[i]
        return PyObject_Vectorcall(self.function, with_call, 1 + len(self.names), NULL)

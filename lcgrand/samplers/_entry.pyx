"""The C functions through which Numba and a user's Cython draw from a sampler."""
cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint64_t, uintptr_t

from lcgrand._core.broadcast cimport value_t
from lcgrand._core.operands cimport MOST_OPERANDS
from lcgrand._core.parameter cimport Parameter, admits
from lcgrand._core.plan cimport Plan
from lcgrand._core.primitives.intrinsics cimport likely
from lcgrand._core.source cimport Source
from lcgrand._core.stream cimport execute, open_stream, refuse_failed
from lcgrand._core.types cimport plan_t, stream_t
from lcgrand.samplers._calls cimport Changeable
from lcgrand.samplers._form cimport MOST_TRIED, Form, bound_t, broken_rule, plan_of_call, prepare

from lcgrand.samplers._parameters import checked


cdef extern from "Python.h":
    void* PyGILState_GetThisThreadState() nogil
    int Py_AddPendingCall(int (*function)(void*) except -1, void* argument)

cdef list DEFERRED = []  # at most one error, from a thread that Python does not know


cdef int raise_deferred(void* unused) except -1:
    raise DEFERRED.pop()


cdef int deliver(error, bint foreign) except -1:
    # An error on one of Numba's worker threads is lost with that thread's state, and the loop would seem to succeed. So
    # the main thread is made to raise it too, as it would a signal's.
    if foreign and not DEFERRED:
        DEFERRED.append(error)
        Py_AddPendingCall(raise_deferred, NULL)
    raise error


cdef int refuse_draw(const entry_t* entry, const stream_t* s, const bound_t* bound) except -1 nogil:
    # Raises the error of a stream that failed, or if that is NULL, of the parameters.
    cdef bint foreign = PyGILState_GetThisThreadState() == NULL
    with gil:
        owner = <Entry>entry.owner
        try:
            if s != NULL:
                refuse_failed(s, owner.source.bit_generator)
            given = {}
            for k, parameter in enumerate(owner.form.parameters):
                if parameter.is_integer:
                    given[parameter.name] = bound.b.arguments[<int>k].scalar.integer
                else:
                    given[parameter.name] = bound.b.arguments[<int>k].scalar.real
            checked(owner.form, **given)
            raise SystemError("the parameters were refused for no reason")
        except Exception as error:
            deliver(error, foreign)


cdef int run(const entry_t* entry, const plan_t* plan, const uint64_t* words, int tried, void* out,
             int64_t n) except -1 nogil:
    # The stream begins with the words that a first try has drawn.
    cdef stream_t s
    cdef int k
    open_stream(&s, entry.source, plan.reads, plan.cost * n)
    for k in range(tried):
        s.block.words[k], s.end = words[k], k + 1
    if n > 0:
        execute(&s, plan, out, n)
    return refuse_draw(entry, &s, NULL) if s.stuck else 0


cdef inline int try_and_run(const entry_t* entry, const plan_t* plan, const value_t* parameters, void* out,
                            int64_t n) except -1 nogil:
    cdef uint64_t words[MOST_TRIED]
    cdef int tried = 0
    if n == 1 and entry.first_try != NULL:
        tried = entry.first_try(&entry.source.bitgen, parameters, words, <double*>out)
        if likely(tried == 0):
            return 0
    return run(entry, plan, words, tried, out, n)


cdef int draw_with(const entry_t* entry, uint64_t mask, const value_t* given, void* out, int64_t n) except -1 nogil:
    cdef bound_t bound
    cdef value_t values[MOST_OPERANDS]
    cdef bint sound = True
    cdef int k
    prepare(entry.form, &bound)
    for k in range(entry.form.kernel.operands):
        values[k] = given[k] if mask >> k & 1 else entry.own[k]
        if k >= entry.form.kernel.integer_operands:
            values[k].real += 0.0  # which turns -0.0 into 0.0
        bound.b.arguments[k].scalar, bound.b.arguments[k].array = values[k], NULL
        sound &= admits(entry.form.intervals + k, values + k, 1)
    if not sound or broken_rule(entry.form, &bound) >= 0:
        return refuse_draw(entry, NULL, &bound)
    cdef plan_t plan = plan_of_call(entry.form, &bound)
    return try_and_run(entry, &plan, values, out, n)


cdef int draw(const entry_t* entry, uint64_t mask, const value_t* given, void* out, int64_t n) except -1 nogil:
    if mask:
        return draw_with(entry, mask, given, out, n)
    return try_and_run(entry, entry.plan, entry.own, out, n)


cdef int update(const entry_t* entry, int64_t index, double weight) except -1 nogil:
    cdef int status = entry.change(entry.table, index, weight) if entry.change != NULL else -1
    if status == 0:
        return 0
    cdef bint foreign = PyGILState_GetThisThreadState() == NULL
    with gil:
        if status < 0:
            deliver(ValueError("update needs a Discrete with method='tree'"), foreign)
        if status == 1:
            deliver(IndexError(f"index must be less than the number of weights, not {index}"), foreign)
        deliver(ValueError(f"weight must not be negative, nor make the total overflow, not {weight}"), foreign)


@cython.final
cdef class Entry:
    """Owns the entry_t for a source, a plan of single numbers, and perhaps a form with its values or a tree."""

    def __init__(self, Source source not None, Plan plan not None, Form form, tuple values, Changeable tree):
        self.source, self.plan, self.form, self.tree = source, plan, form, tree
        self.c.draw, self.c.update, self.c.owner = draw, update, <PyObject*>self
        self.c.source, self.c.plan = &source.c.source, &plan.c
        if tree is not None:
            self.c.change, self.c.table, self.c.total = tree.change, tree.params, tree.sum
        if form is not None:
            self.c.form, self.c.first_try = &form.c, form.c.first_try
            for k, value in enumerate(values):
                if (<Parameter>form.parameters[k]).is_integer:
                    self.c.own[<int>k].integer = value
                else:
                    self.c.own[<int>k].real = value

    @property
    def address(self):
        return <uintptr_t>&self.c

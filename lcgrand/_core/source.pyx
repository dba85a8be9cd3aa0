"""Connects to any BitGenerator, and runs plans on it."""
from cpython.exc cimport PyErr_CheckSignals
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.stdint cimport int64_t, uint32_t, uint64_t

from lcgrand._core.bridge cimport BitGenerator, Bridge
from lcgrand._core.primitives.elementary cimport scalar_unit_53
from lcgrand._core.stream cimport execute, open_stream, refuse_failed
from lcgrand._core.types cimport DOUBLE_MT19937, DOUBLE_TOP_53, DOUBLE_UNKNOWN, bitgen_t, bulk_t, plan_t, stream_t

from lcgrand._core import numpys, steppers

cdef double WORK_BETWEEN_SIGNALS = 2.0 ** 23  # items drawn between checks for signals: tens of milliseconds
cdef uint64_t NEVER = 0  # the count of restarts for a bit generator that does not keep one


cdef void capsule_uint64s(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef bitgen_t bitgen = (<bitgen_t*>state)[0]
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = bitgen.next_uint64(bitgen.state)


cdef void capsule_uint32s(void* state, uint32_t* out, Py_ssize_t n) noexcept nogil:
    cdef bitgen_t bitgen = (<bitgen_t*>state)[0]
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = bitgen.next_uint32(bitgen.state)


cdef void capsule_doubles(void* state, double* out, Py_ssize_t n) noexcept nogil:
    cdef bitgen_t bitgen = (<bitgen_t*>state)[0]
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = bitgen.next_double(bitgen.state)


cdef void capsule_raws(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef bitgen_t bitgen = (<bitgen_t*>state)[0]
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = bitgen.next_raw(bitgen.state)


cdef bulk_t BY_CAPSULE = bulk_t(NULL, capsule_uint64s, capsule_uint32s, capsule_doubles, capsule_raws, DOUBLE_UNKNOWN)


cdef bint doubles_are_top_53(family) except -1:
    cdef BitGenerator words = family(0), doubles = family(0)
    return all([scalar_unit_53(words._bitgen.next_uint64(words._bitgen.state))
                == doubles._bitgen.next_double(doubles._bitgen.state) for _ in range(4)])


cdef class NumpyFamily:
    """One of NumPy's bit generator classes. Our assumptions about it are checked at first use, on private instances.

    `in_place` is a function of the class. It returns a capsule of bulk functions that step the class's private state,
    or None if that state is not laid out as expected.
    """

    cdef object family, in_place
    cdef source_kind kind
    cdef bulk_t bulk
    cdef bint confirmed

    def __init__(self, family, source_kind kind, in_place=None):
        self.family, self.kind, self.in_place = family, kind, in_place

    cdef bint confirm(self) except -1:
        # Chooses how to read the class. Returns False if the check cannot run now, as near the recursion limit.
        try:
            functions = self.in_place and self.in_place(self.family)
            top_53 = not functions and doubles_are_top_53(self.family)
        except (ImportError, RecursionError):
            return False
        if functions:
            self.bulk = (<bulk_t*>PyCapsule_GetPointer(functions, "bulk_t"))[0]
        elif top_53:
            self.kind, self.bulk, self.bulk.doubles = WORD_CAPSULE, BY_CAPSULE, DOUBLE_TOP_53
        else:
            self.kind, self.bulk = OTHER_CAPSULE, BY_CAPSULE
        self.confirmed = True
        return True


cdef NumpyFamily MT19937 = NumpyFamily(numpys.MT19937, NUMPY_MT19937, steppers.mt19937_in_place)

# These are matched by exact type, because a subclass may provide a different capsule.
cdef dict NUMPY_FAMILIES = {
    (<NumpyFamily>each).family: each for each in [
        MT19937,
        NumpyFamily(numpys.PCG64, NUMPY_PCG64, steppers.pcg64_in_place),
        NumpyFamily(numpys.PCG64DXSM, NUMPY_PCG64DXSM, steppers.pcg64dxsm_in_place),
        NumpyFamily(numpys.SFC64, WORD_CAPSULE),
        NumpyFamily(numpys.Philox, WORD_CAPSULE),
    ]
}


cdef object connect(bit_generator, connection_t* c):
    cdef NumpyFamily known = None
    if type(bit_generator) is MT19937.family:
        known = MT19937
    elif isinstance(bit_generator, Bridge) and (<Bridge>bit_generator)._stepper is not None:
        c.source = (<Bridge>bit_generator)._stepper.c.source
        c.kind = WORD_ENGINE if c.source.bulk.doubles == DOUBLE_TOP_53 else OTHER_ENGINE
        c.allow_degenerate = (<Bridge>bit_generator)._allow_degenerate
        return (<BitGenerator>bit_generator).lock
    else:
        known = NUMPY_FAMILIES.get(type(bit_generator))
    if known is None or not (known.confirmed or known.confirm()):
        c.source.bitgen = (<bitgen_t*>PyCapsule_GetPointer(bit_generator.capsule, "BitGenerator"))[0]
        c.kind, c.source.bulk, lock = OTHER_CAPSULE, BY_CAPSULE, bit_generator.lock
    else:
        c.source.bitgen = (<BitGenerator>bit_generator)._bitgen
        c.kind, c.source.bulk, lock = known.kind, known.bulk, (<BitGenerator>bit_generator).lock
    if not (c.source.bitgen.next_uint64 and c.source.bitgen.next_uint32 and c.source.bitgen.next_double):
        raise TypeError(f"the bit generator, a {type(bit_generator).__name__}, has no C functions to draw with. A "
                        "subclass of BitGenerator must be compiled, or derive from one that is")
    c.source.bulk.state = &c.source.bitgen if c.kind >= WORD_CAPSULE else c.source.bitgen.state
    c.source.peek_words = NULL
    c.allow_degenerate = (c.kind == OTHER_CAPSULE and isinstance(bit_generator, Bridge)  # as a Supplied is
                          and (<Bridge>bit_generator)._allow_degenerate)
    return lock


cdef int run_locked(lock, double work, void (*job)(void*) noexcept nogil, void* argument) except -1:
    lock.acquire()
    if work < WORK_WORTH_THE_GIL:
        job(argument)
    else:
        with nogil:
            job(argument)
    lock.release()
    return 0


ctypedef struct job_t:
    stream_t* stream
    const plan_t* plan
    void* out
    Py_ssize_t n


cdef void run_plan(void* argument) noexcept nogil:
    cdef job_t* job = <job_t*>argument
    execute(job.stream, job.plan, job.out, job.n)


cdef class Source:
    """A BitGenerator that is connected and ready to run plans.

    A plan's kernel that makes a uniform from a word always uses the top 53 bits, even on MT19937.
    """

    def __cinit__(self, bit_generator):
        self.bit_generator, self.lock = bit_generator, connect(bit_generator, &self.c)
        if self.c.source.bulk.doubles == DOUBLE_MT19937:
            self.c.source.bulk.doubles = DOUBLE_UNKNOWN
        self.c.source.restarts = &(<Bridge>bit_generator)._restarts if isinstance(bit_generator, Bridge) else &NEVER

    @property
    def kind(self):
        """The source's source_kind, as an int."""
        return self.c.kind

    cdef int64_t run(self, const plan_t* plan, void* out, Py_ssize_t n, bint interruptible) except -1:
        # Writes n outputs of the plan, and returns the number of items drawn. A long, interruptible draw runs in
        # chunks. Signal handlers run between chunks, when the lock is free and the bit generator's state matches the
        # values written so far.
        cdef stream_t s
        cdef job_t job = job_t(&s, plan, out, n)
        cdef int64_t drawn = 0
        while n > 0:
            job.n = min(n, 1 + <Py_ssize_t>(WORK_BETWEEN_SIGNALS / plan.cost)) if interruptible else n
            open_stream(&s, &self.c.source, plan.reads, plan.cost * job.n)
            run_alone(self.lock, self.c.kind, plan.cost * job.n, run_plan, &job)
            if s.stuck:
                refuse_failed(&s, self.bit_generator)
            drawn += s.drawn
            job.out = <char*>job.out + job.n * plan.output_bytes
            n -= job.n
            if n:
                PyErr_CheckSignals()
        return drawn

"""Runs plans on any BitGenerator, with its lock held and the GIL released."""
from cpython.exc cimport PyErr_CheckSignals
from cpython.pycapsule cimport PyCapsule_GetPointer
from libc.stdint cimport int64_t, uint32_t, uint64_t, uintptr_t

from lcgrand._core.types cimport (CUT_TOP53, CUT_TWISTER, CUT_UNKNOWN, bitgen_t, feed_t, plan_t, ports_t, runner_t,
                                  twister_fraction)

import numpy as np

from lcgrand._core.cpu import backend

cdef runner_t run = <runner_t><uintptr_t>backend.RUNNER

# Only these exact types: a subclass or a stranger may make its doubles in any way.
cdef dict CUTS = dict.fromkeys([np.random.PCG64, np.random.PCG64DXSM, np.random.SFC64, np.random.Philox,
                                np.random.MT19937])

cdef double WORK_BETWEEN_SIGNALS = 2.0 ** 23  # items: tens of milliseconds
cdef double WORK_WORTH_THE_GIL = 512


cdef void capsule_words(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef bitgen_t bitgen = (<bitgen_t*>state)[0]
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = bitgen.next_uint64(bitgen.state)


cdef void capsule_doubles(void* state, double* out, Py_ssize_t n) noexcept nogil:
    cdef bitgen_t bitgen = (<bitgen_t*>state)[0]
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = bitgen.next_double(bitgen.state)


cdef void capsule_halves(void* state, uint32_t* out, Py_ssize_t n) noexcept nogil:
    cdef bitgen_t bitgen = (<bitgen_t*>state)[0]
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = bitgen.next_uint32(bitgen.state)


cdef void capsule_raws(void* state, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef bitgen_t bitgen = (<bitgen_t*>state)[0]
    cdef Py_ssize_t i
    for i in range(n):
        out[i] = bitgen.next_raw(bitgen.state)


cdef bitgen_t bitgen_of(bit_generator) except *:
    return (<bitgen_t*>PyCapsule_GetPointer(bit_generator.capsule, "BitGenerator"))[0]


cdef object observed_cut(family):
    # Seen once, on two private instances, in case a NumPy release changes it.
    twins = family(0), family(0)
    cdef bitgen_t words = bitgen_of(twins[0]), doubles = bitgen_of(twins[1])
    cdef bint top = True, twister = True
    cdef uint64_t word, bits
    for _ in range(4):
        word, bits = words.next_uint64(words.state), <uint64_t>(doubles.next_double(doubles.state) * 2.0 ** 53)
        top &= word >> 11 == bits
        twister &= twister_fraction(word) >> 11 == bits
    return CUT_TOP53 if top else CUT_TWISTER if twister else CUT_UNKNOWN


cdef class Source:
    """A BitGenerator, ready to feed kernels.

    With follow_numpy, uniforms cut from words are made as the bit generator makes them. Otherwise they are always
    a word's top 53 bits.
    """

    def __init__(self, bit_generator, bint follow_numpy=False):
        machine = getattr(bit_generator, "_machine", None)
        self.bit_generator = bit_generator
        self.acquire, self.release = bit_generator.lock.acquire, bit_generator.lock.release
        if isinstance(machine, backend.Machine):
            self.ports = (<ports_t*><uintptr_t>machine.ports)[0]
            self.trusted = not bit_generator._allow_degenerate
            return
        self.ports.bitgen = bitgen_of(bit_generator)
        cut = CUTS.get(type(bit_generator), CUT_UNKNOWN)
        if cut is None:
            cut = CUTS[type(bit_generator)] = observed_cut(type(bit_generator))
        self.ports.feed = feed_t(&self.ports.bitgen, capsule_words, capsule_doubles, capsule_halves, capsule_raws,
                                 cut if follow_numpy or cut != CUT_TWISTER else CUT_UNKNOWN)
        self.trusted = True

    cdef int64_t fill(self, const plan_t* plan, void* out, Py_ssize_t n) except -1:
        self.acquire()
        try:
            return self.fill_locked(plan, out, n)
        finally:
            self.release()

    cdef int64_t fill_locked(self, const plan_t* plan, void* out, Py_ssize_t n) except -1:
        # Returns the number of items drawn. Long draws go in chunks, so that Ctrl-C is seen; a plan whose outputs
        # cannot be cut apart has stride 0.
        cdef Py_ssize_t count
        cdef int64_t drawn, total = 0
        while n > 0:
            count = n
            if n * plan.cost < WORK_WORTH_THE_GIL:
                drawn = run(&self.ports, self.trusted, plan, out, n)
            else:
                if plan.stride:
                    count = min(n, 1 + <Py_ssize_t>(WORK_BETWEEN_SIGNALS / plan.cost))
                with nogil:
                    drawn = run(&self.ports, self.trusted, plan, out, count)
            if drawn < 0:
                raise RuntimeError(f"{self.bit_generator!r} has a degenerate stream: a rejection loop on it does "
                                   "not end. Use another generator or state.")
            total += drawn
            out = <char*>out + count * plan.stride
            n -= count
            if n:
                PyErr_CheckSignals()
        return total

"""Feeds a bit generator's C functions from a Python function, and carries its errors to whoever is drawing.

Those C functions cannot raise. But NumPy and lcgrand draw only while they hold the bit generator's lock, so a `Feed` is
that lock as well. It keeps an error, supplies filler from another generator so that the caller's loop ends, and raises
the error when it is released.

Some compiled code draws without the lock. `report_unlocked` does what can be done for it.
"""
from cpython.exc cimport PyErr_CheckSignals, PyErr_Occurred, PyErr_SetObject, PyErr_WriteUnraisable
from libc.math cimport floor, nextafter, rint
from libc.stdint cimport uint32_t, uint64_t

from lcgrand._core.bridge cimport BitGenerator, Bridge
from lcgrand._core.stepper cimport mixing_t
from lcgrand._core.steppers.mixed cimport GOLDEN, mixed_32, mixed_64
from lcgrand._core.types cimport bitgen_t

from threading import RLock

from numpy.random.bit_generator import SeedlessSeedSequence

from lcgrand._core import arguments, numpys

cdef enum:
    SIMPLE_DENOMINATOR = 10000  # the largest that a simple fraction has, which covers numbers of four digits

# One value, in the forms from which the outputs are made.
ctypedef struct value_t:
    double u
    uint32_t top  # floor(2^32 u)
    uint64_t low  # the low 64 bits of x, or 0 if there is no modulus
    uint64_t raw


cpdef checked(value, m, index):
    """Return the value as a float in [0, 1), or as an int in [0, m). Errors call it values[index]."""
    if (type(value) is float and 0 < value < 1) if m is None else (type(value) is int and 0 <= value < m):
        return value
    if m is not None:
        return arguments.count(f"values[{index}]", value, 0, m - 1)
    u = arguments.real(f"values[{index}]", value)
    if not 0 <= u < 1:
        raise ValueError(f"values[{index}] must lie in [0, 1), not at {value}. For integers, give their modulus as m")
    return abs(u)


cpdef double uniform(value, m) except -1:
    """The double of a checked value. Above m = 2**53 the quotient could round to 1, which it must not be."""
    return value if m is None else min(<double>(value / m), nextafter(1, 0))


cdef class Feed:
    """The source of a bit generator's values, and its lock.

    `read` is a function that returns the next value, or raises StopIteration. If it is None, the values are those of
    the tuple `listed` from index `used` on.
    """

    cdef readonly tuple listed
    cdef readonly object m
    cdef public unsigned long long used
    cdef object read, mutex, error
    cdef BitGenerator filler
    cdef mixing_t mixing
    cdef int raw_shift
    cdef int holds     # how many times the lock is held
    cdef bint reading  # whether `read` is running
    cdef bint failed   # whether `error` is set
    cdef bint filled   # whether filler has been given out since the error was last raised
    cdef bint prints   # whether a caller without the lock has its error printed

    def __init__(self, Bridge owner not None, read, tuple listed, m):
        self.read, self.listed, self.m, self.mutex, self.filler = read, listed, m, RLock(), numpys.SFC64(0)
        bits = 0 if m is None else (m - 1).bit_length()
        self.mixing, self.raw_shift = mixing_t(0, GOLDEN if bits > 32 else 0), max(bits - 64, 0)
        BitGenerator.__init__(owner, SeedlessSeedSequence())
        owner.lock, owner._allow_degenerate = self, True
        owner._bitgen = bitgen_t(<void*>self, next_uint64, next_uint32, next_double, next_raw)

    def acquire(self, blocking=True, timeout=-1):
        # A failure is final, because the failed draw may have left a normal made of filler in a RandomState's or a
        # sampler's cache. A later call would return that normal without asking for a value.
        if not self.mutex.acquire(blocking, timeout):
            return False
        if self.failed or self.reading:
            self.mutex.release()
            if self.failed:
                raise RuntimeError(f"this Supplied cannot be used again, since a draw from it failed with "
                                   f"{self.error!r}. Make a new one") from self.error
            raise RuntimeError("the function or iterator that gives a Supplied its values must not draw from it")
        self.holds += 1
        return True

    def release(self):
        cdef bint filled = self.filled
        self.mutex.release()
        self.holds -= 1
        self.filled = False
        if filled:
            raise self.error

    def __enter__(self):
        return self.acquire()

    def __exit__(self, *exception):
        self.release()

    cdef object next_value(self):
        if self.read is None:
            if self.used < <size_t>len(self.listed):
                return self.listed[self.used]
        else:
            self.reading = True
            try:
                PyErr_CheckSignals()  # or Ctrl-C could not stop a rejection loop on a compiled iterator
                return checked(self.read(), self.m, self.used)
            except StopIteration:
                pass
            finally:
                self.reading = False
        raise RuntimeError(f"the supplied values ran out: the draw needs more than the {self.used:,} that were given")

    cdef void take(self, value_t* v) noexcept:
        # Sets either `v` or `failed`.
        try:
            x = self.next_value()
            v.u = uniform(x, self.m)
            if self.m is None:
                v.raw, v.low = <uint64_t>(v.u * 2.0 ** 64), 0
                v.top = v.raw >> 32
            else:
                v.top, v.low, v.raw = (x << 32) // self.m, x & 0xFFFFFFFFFFFFFFFF, x >> self.raw_shift
            self.used += 1
        except BaseException as error:
            self.error, self.failed = error, True

    def expect_numba(self):
        """Have errors printed for callers without the lock, once more if there has been one already."""
        self.prints, self.filled = True, self.filled and self.holds

    cdef void report_unlocked(self) noexcept:
        # The error is left set in the thread. A compiled caller then passes it on, or else Python discards the caller's
        # result and raises SystemError from the error. But Numba can crash if it returns while an error is set, and
        # also if it is refused `.ctypes`. So for it the error can only be printed.
        if PyErr_Occurred() or (self.prints and self.filled):
            return
        PyErr_SetObject(type(self.error), self.error)
        if self.prints:
            PyErr_WriteUnraisable("a draw from a Supplied, whose results are not valid")


cdef value_t take_value(void* feed) noexcept nogil:
    cdef value_t v
    cdef bitgen_t* filler
    if not (<Feed>feed).failed:
        with gil:
            (<Feed>feed).take(&v)
    if (<Feed>feed).failed:
        if not (<Feed>feed).holds:
            with gil:
                (<Feed>feed).report_unlocked()
        (<Feed>feed).filled, filler = True, &(<Feed>feed).filler._bitgen
        v.u, v.raw = filler.next_double(filler.state), filler.next_uint64(filler.state)
        v.top, v.low = v.raw >> 32, 0
    return v


cdef bint is_simple_fraction(double u) noexcept nogil:
    # Tries the denominator of each convergent of u's continued fraction.
    cdef double rest = u, before = 0, denominator = 1
    while denominator <= SIMPLE_DENOMINATOR:
        if rint(u * denominator) / denominator == u:
            return True
        rest = 1 / (rest - floor(rest))
        before, denominator = denominator, floor(rest) * denominator + before
    return False


cdef uint32_t word_of(value_t v) noexcept nogil:
    # The mixed rule moves a word up or down by less than 2^16. A simple fraction such as 0.3 lies on the edge between
    # two results of integers(10), so its word must not move down. It must also clear the edge by 1, or Lemire's method
    # might reject it. Adding 2^16 does both and keeps the hashed bits. It cannot overflow, as u is at most 0.9999.
    cdef uint32_t word = mixed_32(mixing_t(0, 0), v.top)
    return word + 0x10000 if word < <uint64_t>v.top + 2 and is_simple_fraction(v.u) else word


cdef uint32_t next_uint32(void* feed) noexcept nogil:
    return word_of(take_value(feed))


cdef uint64_t next_uint64(void* feed) noexcept nogil:
    cdef value_t first = take_value(feed)
    return mixed_64((<Feed>feed).mixing, first.low, word_of(first), next_uint32(feed))


cdef double next_double(void* feed) noexcept nogil:
    return take_value(feed).u


cdef uint64_t next_raw(void* feed) noexcept nogil:
    return take_value(feed).raw

"""The base class of the steppers."""
from lcgrand._core.primitives.modular cimport from_wide


cdef class Stepper:
    """Owns one stepper_t, whose address never changes because NumPy keeps pointers to it."""

    cdef const void* kept(self, const void* params, size_t size) except NULL:
        # Returns a copy of the parameters that lives as long as the stepper.
        copy = bytearray((<const char*>params)[:size])
        self.copies = (copy, self.copies)
        return <char*>copy

    @property
    def half(self):
        """The tuple (has_uint32, uinteger), which holds the half of a word that next_uint32 has not yet returned."""
        return self.c.half.has_uint32, self.c.half.uinteger

    @half.setter
    def half(self, value):
        self.c.half.has_uint32, self.c.half.uinteger = value

    def steps(self, Py_ssize_t n):
        """Take n steps, and return the values of x."""
        return [from_wide(self.c.step(self.c)) for _ in range(n)]

"""Connects a machine to the C side of numpy.random.BitGenerator."""
from libc.stdint cimport uintptr_t
from libc.string cimport memcpy
from numpy.random cimport BitGenerator

from lcgrand._core.types cimport ports_t


cdef class Bridge(BitGenerator):
    cdef readonly object _machine

    def _connect(self, machine, seed_seq):
        if self._machine is not None:
            # Generators hold pointers into the first machine.
            raise TypeError(f"this {type(self).__name__} is already initialised; assign to .state instead")
        BitGenerator.__init__(self, seed_seq)
        self._machine = machine
        memcpy(&self._bitgen, &(<ports_t*><uintptr_t>machine.ports).bitgen, sizeof(self._bitgen))

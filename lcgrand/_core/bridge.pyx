"""Connects a stepper to the C side of numpy.random.BitGenerator."""
from lcgrand._core.stepper cimport Stepper


cdef class Bridge(BitGenerator):
    def _connect(self, Stepper stepper not None, seed_seq, bint allow_degenerate):
        if self._stepper is not None:
            # The stepper cannot be replaced, because existing Generators hold pointers into it.
            raise TypeError(f"this {type(self).__name__} is already initialised; assign to .state instead")
        BitGenerator.__init__(self, seed_seq)
        self._stepper, self._allow_degenerate = stepper, allow_degenerate
        self._bitgen = stepper.c.source.bitgen


def replace_seed_seq(BitGenerator bit_generator not None, seed_seq):
    bit_generator._seed_seq = seed_seq

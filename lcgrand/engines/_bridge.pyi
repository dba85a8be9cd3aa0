from numpy.random import BitGenerator
from numpy.random.bit_generator import ISeedSequence

from lcgrand._core.baseline import Machine

class Bridge(BitGenerator):
    _machine: Machine
    def _connect(self, machine: Machine, seed_seq: ISeedSequence) -> None: ...

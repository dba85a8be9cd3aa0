from numpy.random import BitGenerator
from numpy.random.bit_generator import ISeedSequence

from lcgrand._core.stepper import Stepper

class Bridge(BitGenerator):  # type: ignore[misc, unused-ignore]  # NumPy 1 has `state` as abstract
    _stepper: Stepper
    _allow_degenerate: bool
    _restarts: int
    def _connect(self, stepper: Stepper, seed_seq: ISeedSequence, allow_degenerate: bool) -> None: ...

def replace_seed_seq(bit_generator: BitGenerator, seed_seq: ISeedSequence) -> None: ...

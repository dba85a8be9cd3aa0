"""The base class of the systems that seed the Mersenne twister as its reference implementation does."""

from lcgrand._core.stepper import Stepper
from lcgrand.classic import _kernels as kernels
from lcgrand.classic._classic import Classic
from lcgrand.engines._recurrences import Recurrence, State, TwisterRecurrence


class ReferenceTwister(Classic):
    _default_recurrence = TwisterRecurrence()
    _period = "2**19937 - 1"
    _verdict = "Sound for simulation, though it fails tests of linear complexity."
    _steps_per_double = 2

    def _native_state(self, seed: int, recurrence: Recurrence) -> State:
        return {"key": kernels.twister_key(seed % 2**32), "pos": 624}

    def _shape_output(self, recurrence: Recurrence, stepper: Stepper) -> None:
        kernels.use_twister_doubles(stepper)
        kernels.use_good_bits(stepper, 32)

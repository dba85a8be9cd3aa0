from threading import Lock

from numpy.random import BitGenerator, Generator

from lcgrand.samplers import Sampler

__all__ = ["SamplerStream", "WordStream"]

class WordStream:
    def __init__(self, bit_generator: BitGenerator | Generator) -> None: ...
    @property
    def bit_generator(self) -> BitGenerator: ...
    @property
    def lock(self) -> Lock: ...

class SamplerStream:
    def __init__(self, sampler: Sampler, *names: str) -> None: ...
    @property
    def sampler(self) -> Sampler: ...
    @property
    def lock(self) -> Lock: ...

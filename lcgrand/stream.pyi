from threading import Lock

from numpy.random import BitGenerator, Generator

__all__ = ["WordStream"]

class WordStream:
    def __init__(self, bit_generator: BitGenerator | Generator) -> None: ...
    @property
    def bit_generator(self) -> BitGenerator: ...
    @property
    def lock(self) -> Lock: ...

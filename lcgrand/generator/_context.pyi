from numpy.random import BitGenerator

from lcgrand._core.source import Source

class Context(Source):
    trial_edition: int
    def __init__(self, bit_generator: BitGenerator, threads: int) -> None: ...
    @property
    def threads(self) -> int: ...

class FastPath:
    def __init__(self, name: str) -> None: ...
    @property
    def name(self) -> str: ...
    def check(self) -> bool: ...

FAST_PATHS: dict[str, FastPath]

"""BitGenerators for numpy.random.Generator, lcgrand.Generator and the samplers. None is for cryptography."""

from lcgrand._core.naming import publish
from lcgrand.engines._combined import Composite, Shuffled
from lcgrand.engines._engine import Engine
from lcgrand.engines._lcg import LCG
from lcgrand.engines._supplied import Supplied
from lcgrand.engines._words import MWC256, PCG64, PCG64DXSM

__all__ = ["LCG", "MWC256", "PCG64", "PCG64DXSM", "Composite", "Engine", "Shuffled", "Supplied"]

publish(__name__)

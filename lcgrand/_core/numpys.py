"""NumPy's classes, imported from their defining modules because a mock or a library may rebind numpy.random's names."""

from numpy.random._generator import Generator, default_rng
from numpy.random._mt19937 import MT19937
from numpy.random._pcg64 import PCG64, PCG64DXSM
from numpy.random._philox import Philox
from numpy.random._sfc64 import SFC64
from numpy.random.mtrand import RandomState

__all__ = ["MT19937", "PCG64", "PCG64DXSM", "SFC64", "Generator", "Philox", "RandomState", "default_rng"]

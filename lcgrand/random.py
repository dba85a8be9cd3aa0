"""A faster replacement for numpy.random. It has all the same public names, and draws from NumPy's global generator.

>>> import numpy as np
>>> from lcgrand import random
>>> np.random.seed(0)
>>> random.rand(), np.random.rand()
(0.5488135039273248, 0.7151893663724195)
"""

import typing as _typing

import numpy.random as _numpys

from lcgrand._dropin.fastpath import RANDOM_STATE as _RANDOM_STATE
from lcgrand._legacy.state import RandomState
from lcgrand.engines import PCG64, PCG64DXSM
from lcgrand.generator import Generator, default_rng

__all__ = ["PCG64", "PCG64DXSM", "Generator", "RandomState", "default_rng"]

# A type checker sees NumPy's signatures. It keeps the first definition of a name, so the classes above stay lcgrand's.
if _typing.TYPE_CHECKING:
    from numpy.random import MT19937 as MT19937
    from numpy.random import SFC64 as SFC64
    from numpy.random import BitGenerator as BitGenerator
    from numpy.random import Philox as Philox
    from numpy.random import SeedSequence as SeedSequence
    from numpy.random.mtrand import *  # type: ignore[assignment, unused-ignore]  # noqa: F403
else:
    # Copy NumPy's public names, including those that it leaves out of __all__, such as mtrand and set_bit_generator.
    globals().update({name: value for name, value in vars(_numpys).items() if name[0] != "_"} | globals())
    globals().update(_RANDOM_STATE.functions_of(_numpys.mtrand._rand))
    ranf = sample = globals()["random_sample"]
    __all__ = list(_numpys.__all__)

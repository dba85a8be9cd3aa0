"""numpy.random's functions, on NumPy's own global RandomState."""

from numpy.random import mtrand

from lcgrand._dropin.fastpath import RANDOM_STATE
from lcgrand._dropin.kernels import legacy  # noqa: F401 (it declares the fast paths)
from lcgrand._dropin.patching import GlobalFunction

FAST_FUNCTIONS = {
    name: GlobalFunction(path, mtrand._rand, getattr(mtrand, name)) for name, path in RANDOM_STATE.paths.items()
}

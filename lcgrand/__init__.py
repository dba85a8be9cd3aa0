"""NumPy's random numbers several times faster, congruential BitGenerators, and textbook samplers.

Nothing here is suitable for cryptography.
"""

import importlib as _importlib
import importlib.util as _util
import typing as _typing

__version__ = "0.3.0"

if _util.find_spec("lcgrand._core.features") is None:
    raise ImportError(
        f"Python found lcgrand's source folder, {__path__[0]}, which has not been compiled for this Python. It hides "
        "any installed copy. Start Python in another folder, or build here with: pip install -e ."
    )

from lcgrand._core import cpu as _cpu  # noqa: F401 (it reads LCGRAND_CPU)

__all__ = [
    "LCG",
    "MWC256",
    "PCG64",
    "PCG64DXSM",
    "Composite",
    "Generator",
    "RandomState",
    "Shuffled",
    "Supplied",
    "default_rng",
    "install",
    "random",
    "show_config",
    "uninstall",
]

_ON_DEMAND = ("analysis", "classic", "samplers")

# The names are loaded when one is first used. `lcgrand run` must not import NumPy before the script has had its chance
# to set variables such as OMP_NUM_THREADS.
if _typing.TYPE_CHECKING:
    from lcgrand import analysis as analysis
    from lcgrand import classic as classic
    from lcgrand import random
    from lcgrand import samplers as samplers
    from lcgrand._dropin.switch import install, uninstall
    from lcgrand._legacy.state import RandomState
    from lcgrand.engines import LCG, MWC256, PCG64, PCG64DXSM, Composite, Shuffled, Supplied
    from lcgrand.generator import Generator, default_rng, show_config
else:

    def __getattr__(name: str) -> object:
        if name in (*_ON_DEMAND, "engines", "generator"):
            return _importlib.import_module(f"lcgrand.{name}")
        if name in ("arange", "array"):  # Dask looks for these in the package that defines a BitGenerator
            return getattr(_importlib.import_module("numpy"), name)
        if name not in __all__:
            raise AttributeError(f"module 'lcgrand' has no attribute {name!r}")
        if name in ("install", "uninstall"):  # these do not need the engines or the fast paths to be loaded
            return getattr(_importlib.import_module("lcgrand._dropin.switch"), name)
        for home in ("random", "engines", "generator"):  # all at once, while NumPy's names are its own
            module = vars(_importlib.import_module(f"lcgrand.{home}"))
            globals().update({each: module[each] for each in __all__ if each in module and each != "random"})
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__, *_ON_DEMAND})


def load_ipython_extension(ipython: object) -> None:
    """IPython calls this for ``%load_ext lcgrand``, which is the same as `install`."""
    _importlib.import_module("lcgrand._dropin.switch").install()


def unload_ipython_extension(ipython: object) -> None:
    """IPython calls this for ``%unload_ext lcgrand``, which is the same as `uninstall`."""
    _importlib.import_module("lcgrand._dropin.switch").uninstall()

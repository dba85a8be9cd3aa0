"""The switch that makes numpy.random itself fast. entries.pyx says how."""

import os

from lcgrand._dropin import entries


def install() -> None:
    """Make numpy.random faster for this process, with every number unchanged.

    NumPy's own ``RandomState`` and ``Generator`` and the module's functions all gain, whichever library holds them
    and whenever they were made or imported. No object is replaced. Calling it twice is harmless.

    A method changes over once it has drawn enough to repay loading and checking its fast path. If the environment
    variable ``LCGRAND_EAGER`` is 1 when this is called, each changes over at its first call.

    Examples
    --------
    >>> import lcgrand, numpy as np
    >>> lcgrand.install()
    >>> np.random.seed(0)
    >>> np.random.rand()
    0.5488135039273248
    >>> lcgrand.uninstall()
    """
    entries.redirect(True, os.environ.get("LCGRAND_EAGER", "") not in ("", "0"))


def uninstall() -> None:
    """Undo `install`. Streams go on from where they are."""
    entries.redirect(False)


install.__module__ = uninstall.__module__ = "lcgrand"

"""The switch, which makes numpy.random itself use the fast paths. See entries.pyx for how it works."""

import os

from lcgrand._dropin import entries


def install() -> None:
    """Make numpy.random faster for this process, with every number unchanged.

    This speeds up NumPy's own ``RandomState`` and ``Generator`` classes and the functions of ``numpy.random``. It
    applies to generators and functions that already exist, including those held by other libraries. No object is
    replaced, and calling it twice is harmless.

    Each method starts to use its fast path once it has drawn enough to repay the time to load and check that path. If
    the environment variable ``LCGRAND_EAGER`` is 1 when `install` is called, each does so from its first call.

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
    """Undo `install`, so that numpy.random runs NumPy's own code again.

    Every generator continues from its current state. Calling it without `install` is harmless.

    Examples
    --------
    >>> import lcgrand, numpy as np
    >>> lcgrand.install()
    >>> np.random.seed(0)
    >>> lcgrand.uninstall()
    >>> np.random.rand()
    0.5488135039273248
    """
    entries.redirect(False)


install.__module__ = uninstall.__module__ = "lcgrand"

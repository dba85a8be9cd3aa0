"""Gives public objects their public names."""

import sys


def publish(module: str) -> None:
    """Make the module the home of all that it exports, so that pickles and messages name no private file."""
    namespace = vars(sys.modules[module])
    for name in namespace["__all__"]:
        namespace[name].__module__ = module

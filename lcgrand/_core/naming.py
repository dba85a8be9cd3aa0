"""Gives public objects their public names."""

import inspect
import sys


def publish(module: str) -> None:
    """Make the module the home of all that it exports, so that pickles and messages name no private file."""
    namespace = vars(sys.modules[module])
    for name in namespace["__all__"]:
        member = namespace[name]
        if isinstance(member, type) and (annotations := inspect.get_annotations(member, eval_str=True)):
            member.__annotations__ = annotations  # as text, they would be looked up in the new home
        member.__module__ = module

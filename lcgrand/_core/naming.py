"""Gives public objects their public names."""

import inspect
import sys


def publish(module: str) -> None:
    """Set `__module__` on all that the module exports, so that pickles and messages do not name private modules."""
    namespace = vars(sys.modules[module])
    for name in namespace["__all__"]:
        member = namespace[name]
        if isinstance(member, type) and (annotations := inspect.get_annotations(member, eval_str=True)):
            member.__annotations__ = annotations  # string annotations would be resolved in the new module
        member.__module__ = module

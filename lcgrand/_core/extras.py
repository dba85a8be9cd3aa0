"""Imports optional dependencies when they are first used."""

from importlib import import_module
from typing import Any


def require(module: str, extra: str) -> Any:
    package = module.partition(".")[0]
    try:
        return import_module(module)
    except ImportError as error:
        raise ImportError(
            f"this needs {package}, which comes with lcgrand's '{extra}' extra: "
            f"run pip install '.[{extra}]' in the lcgrand checkout, or pip install {package}"
        ) from error

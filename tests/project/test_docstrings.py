"""Every public function, class and method has a complete numpydoc docstring, which the reference is built from."""

import inspect

import numpy as np
import pytest
from numpydoc.docscrape import NumpyDocString

import lcgrand
from lcgrand import analysis, classic, engines, samplers, stream

NUMPYS = (np.random.Generator, np.random.RandomState)  # whose methods keep NumPy's docstrings


def public_members():
    top = [getattr(lcgrand, name) for name in lcgrand.__all__ if name != "random"] + [stream.WordStream]
    top += [getattr(module, name) for module in (analysis, classic, engines, samplers) for name in module.__all__]
    members = {each: each.__name__ for each in top}
    for family in [each for each in top if inspect.isclass(each) and not issubclass(each, NUMPYS)]:
        for base in [base for base in family.__mro__ if base.__module__.startswith("lcgrand")]:
            for name, value in vars(base).items():
                function = getattr(value, "__func__", value)
                if name[0] != "_" and (inspect.isfunction(function) or isinstance(function, property)):
                    members[function] = f"{base.__name__}.{name}"
    return members


def faults(member):
    """What the docstring lacks, as a list of phrases."""
    doc, is_class = NumpyDocString(member.__doc__ or ""), inspect.isclass(member)
    found = [] if doc["Summary"] else ["a summary"]
    if isinstance(member, property) or (is_class and issubclass(member, Exception | stream.WordStream)):
        return found  # these have no signature
    signature = inspect.signature(member)
    wanted = [name for name in signature.parameters if name not in ("self", "cls")]
    is_record = is_class and bool(doc["Attributes"]) and not doc["Parameters"]  # a result, which users do not make
    entries = doc["Attributes" if is_record else "Parameters"]
    named = [name.strip(" *") for entry in entries for name in entry.name.split(",")]
    if is_record:
        wanted = [name for name in wanted if name[0] != "_"]
        named = [name for name in named if name in wanted]
    if named != wanted:
        found.append(f"the parameters {wanted}, not {named}")
    found += [f"a type and a description of {entry.name}" for entry in entries if not (entry.type and entry.desc)]
    if not is_class and signature.return_annotation not in (None, "None") and not (doc["Returns"] or doc["Yields"]):
        found.append("Returns")
    # A class that inherits its constructor leaves the errors to its base class.
    if wanted and not is_record and not doc["Raises"] and (not is_class or "__init__" in vars(member)):
        found.append("Raises")
    return found


MEMBERS = public_members()


@pytest.mark.parametrize("member", MEMBERS, ids=MEMBERS.get)
def test_the_docstring_is_complete(member):
    assert faults(member) == []


def test_an_incomplete_docstring_is_caught():
    def draw(size: int, scale: float) -> float:
        """Draws.

        Parameters
        ----------
        size : int
        """

    assert faults(draw) == [
        "the parameters ['size', 'scale'], not ['size']",
        "a type and a description of size",
        "Returns",
        "Raises",
    ]

"""Finds and lists the classic generators."""

import difflib
import re
from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from lcgrand.classic._basic import VisualBasic
from lcgrand.classic._c import MSVC, AnsiC, Drand48, GlibcRand, GlibcRandR
from lcgrand.classic._classic import Classic
from lcgrand.classic._cpp import KnuthB, MinStd, MinStd0, StdMT19937
from lcgrand.classic._dotnet import DotNet
from lcgrand.classic._java import Java
from lcgrand.classic._languages import MMIX, RANDU, Delphi, SasRanuni
from lcgrand.classic._matlab import MatlabTwister, MatlabV4
from lcgrand.classic._r import R
from lcgrand.classic._recipes import Ran0, Ran1, Ran2
from lcgrand.classic._simulation import MCNP, LawKelton, MRG32k3a, WichmannHill

T = TypeVar("T", bound=type)

GENERATORS: tuple[type[Classic], ...] = (
    MinStd0,
    MinStd,
    KnuthB,
    StdMT19937,
    RANDU,
    AnsiC,
    MSVC,
    GlibcRand,
    GlibcRandR,
    Drand48,
    Java,
    DotNet,
    Ran0,
    Ran1,
    Ran2,
    MatlabTwister,
    MatlabV4,
    SasRanuni,
    Delphi,
    VisualBasic,
    LawKelton,
    WichmannHill,
    MRG32k3a,
    MCNP,
    MMIX,
    R,
)


class Entry(NamedTuple):
    """The description of one generator, as `listing` returns it.

    Attributes
    ----------
    name : str
        The name of the class.
    system : str
        The system that it reproduces.
    parameters : str
        Its recurrence and constants.
    period : str
        Its period, as a formula or in words.
    verdict : str
        A short assessment of its quality.
    """

    name: str
    system: str
    parameters: str
    period: str
    verdict: str


def _key(name: str) -> str:
    return re.sub(r"[\s_.-]", "", name).casefold()


def find(name: str, families: Iterable[T]) -> T:
    """Return the class in `families` with this name or alias. The error for an unknown name suggests close ones."""
    if not isinstance(name, str):
        raise TypeError(f"name must be a string, not {type(name).__name__}")
    known = {
        _key(alias): family for family in families for alias in (family.__name__, *getattr(family, "_aliases", ()))
    }
    if _key(name) in known:
        return known[_key(name)]
    near = dict.fromkeys(known[key].__name__ for key in difflib.get_close_matches(_key(name), known, 4))
    every = ", ".join(dict.fromkeys(family.__name__ for family in known.values()))
    advice = f"Did you mean {' or '.join(near)}?" if near else f"The names are {every}."
    raise ValueError(f"no generator has the name {name!r}. {advice}")


def get(name: str) -> type[Classic]:
    """Look up a classic generator by name.

    **"matlab" is `MatlabV4`**, the generator of the 1990s. Today's MATLAB is "MatlabTwister", or "twister".

    Parameters
    ----------
    name : str
        A class name, or an alias such as "glibc" or "minstd_rand". Letter case, spaces, underscores, dots and hyphens
        are ignored.

    Returns
    -------
    type
        The generator's class, a subclass of `Classic`.

    Raises
    ------
    TypeError
        If `name` is not a string.
    ValueError
        If no generator has that name.

    Examples
    --------
    >>> from lcgrand import classic
    >>> classic.get("minstd")(1).random_raw()
    48271
    """
    return find(name, GENERATORS)


def listing() -> list[Entry]:
    """List every classic generator, with its parameters, its period and an assessment of its quality.

    Returns
    -------
    list of Entry
        One entry for each generator.

    Examples
    --------
    >>> from lcgrand import classic
    >>> first = classic.listing()[0]
    >>> first.name, first.period
    ('MinStd0', '2**31 - 2')
    """
    return [Entry(g.__name__, g._system, str(g._default_recurrence), g._period, g._verdict) for g in GENERATORS]

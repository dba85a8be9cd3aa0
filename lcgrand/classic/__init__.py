"""Other systems' streams, to the last bit. Here alone, an integer seed means what it means in the original."""

from lcgrand._core.naming import publish
from lcgrand.classic._c import MSVC, AnsiC, Drand48, GlibcRand, KnuthB, MinStd, MinStd0
from lcgrand.classic._catalogue import Entry, get, listing
from lcgrand.classic._classic import Classic
from lcgrand.classic._java import Java
from lcgrand.classic._languages import MMIX, RANDU, Delphi, MatlabV4, SasRanuni, VisualBasic
from lcgrand.classic._r import R
from lcgrand.classic._recipes import Ran0, Ran1, Ran2
from lcgrand.classic._simulation import MCNP, LawKelton, MRG32k3a, WichmannHill

__all__ = [
    "MCNP",
    "MMIX",
    "MSVC",
    "RANDU",
    "AnsiC",
    "Classic",
    "Delphi",
    "Drand48",
    "Entry",
    "GlibcRand",
    "Java",
    "KnuthB",
    "LawKelton",
    "MRG32k3a",
    "MatlabV4",
    "MinStd",
    "MinStd0",
    "R",
    "Ran0",
    "Ran1",
    "Ran2",
    "SasRanuni",
    "VisualBasic",
    "WichmannHill",
    "get",
    "listing",
]

publish(__name__)

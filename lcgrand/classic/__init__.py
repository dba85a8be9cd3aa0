"""The generators of other languages and libraries, reproduced bit for bit.

In this module an integer seed means what it means in the original system. Elsewhere in lcgrand a seed goes through
``SeedSequence``.
"""

from lcgrand._core.naming import publish
from lcgrand.classic._basic import VisualBasic
from lcgrand.classic._c import MSVC, AnsiC, Drand48, GlibcRand, GlibcRandR
from lcgrand.classic._catalogue import Entry, get, listing
from lcgrand.classic._classic import Classic
from lcgrand.classic._cpp import KnuthB, MinStd, MinStd0, StdMT19937
from lcgrand.classic._dotnet import DotNet
from lcgrand.classic._java import Java
from lcgrand.classic._languages import MMIX, RANDU, Delphi, SasRanuni
from lcgrand.classic._libstdcxx import LibStdCxx
from lcgrand.classic._matlab import MatlabTwister, MatlabV4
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
    "DotNet",
    "Drand48",
    "Entry",
    "GlibcRand",
    "GlibcRandR",
    "Java",
    "KnuthB",
    "LawKelton",
    "LibStdCxx",
    "MRG32k3a",
    "MatlabTwister",
    "MatlabV4",
    "MinStd",
    "MinStd0",
    "R",
    "Ran0",
    "Ran1",
    "Ran2",
    "SasRanuni",
    "StdMT19937",
    "VisualBasic",
    "WichmannHill",
    "get",
    "listing",
]

publish(__name__)

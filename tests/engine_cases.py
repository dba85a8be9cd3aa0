"""Every engine, as a function from a seed. A new engine is one row here."""

from functools import partial
from unittest import mock

from lcgrand import LCG, MWC256, PCG64, PCG64DXSM, Composite, Shuffled, classic
from lcgrand.engines._recurrences import Recurrence

P = 2**31 - 1
minstd = partial(LCG, a=48271, m=P)
lcg32 = partial(LCG, a=69069, c=1, m=2**32)
lcg48 = partial(LCG, a=0x5DEECE66D, c=11, m=2**48)


def lecuyer(seed):
    return Composite(seed, parts=[LCG(a=40014, m=2147483563), LCG(a=40692, m=2147483399)], combine="difference")


OWN = {
    "LCG": LCG,
    "LCG-2^31-1": minstd,
    "LCG-2^32": lcg32,
    "LCG-2^48": lcg48,
    "LCG-2^61-1": partial(LCG, a=2137866620694229420, m=2**61 - 1),
    "LCG-2^127-1": partial(LCG, a=0x5851F42D4C957F2D14057B7EF767814F, c=7, m=2**127 - 1),
    "LCG-10^30": partial(LCG, a=314159265358979323846264338321, c=7, m=10**30),
    "Composite": Composite,
    "Composite-mixed": lambda seed: Composite(seed, parts=[minstd(), LCG(), classic.MMIX()]),
    "Composite-difference": lecuyer,
    "Shuffled": Shuffled,
    "Shuffled-minstd": lambda seed: Shuffled(seed, source=minstd(), table_size=37),
    "Shuffled-indexed": lambda seed: Shuffled(seed, source=Composite(), index=lcg32()),
    "PCG64": PCG64,
    "PCG64DXSM": PCG64DXSM,
    "MWC256": MWC256,
}
CLASSIC = {entry.name: classic.get(entry.name) for entry in classic.listing()} | {
    "MCNP-63": partial(classic.MCNP, bits=63),
    "R-Wichmann": partial(classic.R, kind="Wichmann-Hill"),
    "R-CMRG": partial(classic.R, kind="L'Ecuyer-CMRG"),
}
ENGINES = OWN | CLASSIC
CANNOT_JUMP = {"Shuffled", "Shuffled-minstd", "Shuffled-indexed", "KnuthB", "Ran1", "Ran2", "R"}
CANNOT_JUMP |= {"StdMT19937", "MatlabTwister"}

# Those above that had joined words up to release 0.3.0, and now have mixed ones.
CORRECTED = {"LCG-2^31-1", "LCG-2^32", "LCG-2^48", "MinStd0", "MinStd", "Ran0", "MatlabV4", "RANDU", "AnsiC", "MSVC"}
CORRECTED |= {"GlibcRandR", "Drand48", "Java", "Delphi", "VisualBasic", "MCNP", "MCNP-63"}


def joined_words():
    """A context in which every new engine has joined words, as it had up to release 0.3.0."""
    return mock.patch.object(Recurrence, "mixes_words", property(lambda _: False))

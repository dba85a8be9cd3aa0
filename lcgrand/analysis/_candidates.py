"""The routines of the classic generators that `identify` tries, each as the first call after seeding."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from lcgrand import classic as c

# The largest n for which R's sample(n) and MATLAB's randperm(n) are tried. Both take time in proportion to n for every
# seed, however few values are compared.
_LONGEST_POOL, _LONGEST_SORT = 10_000, 100


class Candidate(NamedTuple):
    """One way to call a routine of a classic generator."""

    family: type[c.Classic]
    method: str
    bounds: tuple[int, ...] = ()  # the routine's positional arguments
    keywords: tuple[tuple[str, Any], ...] = ()  # its keyword arguments, other than the size
    options: tuple[tuple[str, Any], ...] = ()  # keyword arguments for the generator's constructor
    size: str | None = "size"  # the name of its size argument; None if it has none, as for randperm
    modulo: int | None = None  # each value is reduced modulo this, as in rand() % 6
    plus: int = 0  # and then this is added

    @property
    def _in_libstdcxx(self) -> bool:
        return not hasattr(self.family, self.method)

    @property
    def generator(self) -> str:
        return self.family.__name__

    def start(self, count: int) -> Callable[[int], list[Any]]:
        """Return a function that takes a seed and gives the first `count` values."""
        engine = self.family(1, **dict(self.options))
        holder = c.LibStdCxx(engine) if self._in_libstdcxx else engine
        call = partial(getattr(holder, self.method), *self.bounds, **dict(self._keywords(count)))

        def draw(seed: int) -> list[Any]:
            engine.reseed(seed)
            if isinstance(holder, c.LibStdCxx):
                holder.reset()
            values = call()[:count] if self.modulo is None else call() % self.modulo
            return (values + self.plus if self.plus else values).tolist()

        return draw

    def _keywords(self, count: int | None) -> tuple[tuple[str, Any], ...]:
        return self.keywords if count is None or self.size is None else (*self.keywords, (self.size, count))

    def routine(self, count: int | None = None) -> str:
        """Return the method call as source text."""
        call = f"{self.method}({_listed(self.bounds, self._keywords(count))})"
        call = call if self.modulo is None else f"{call} % {self.modulo}"
        return f"{call} {'+' if self.plus > 0 else '-'} {abs(self.plus)}" if self.plus else call

    def code(self, seed: int, count: int) -> str:
        """Return a Python expression that gives the first `count` values for this seed."""
        holder = f"classic.{self.generator}({_listed((seed,), self.options)})"
        holder = f"classic.LibStdCxx({holder})" if self._in_libstdcxx else holder
        return f"{holder}.{self.routine(count)}" + f"[:{count}]" * (self.size is None)


def _listed(values: tuple[int, ...], keywords: tuple[tuple[str, Any], ...]) -> str:
    return ", ".join([*map(str, values), *(f"{name}={value!r}" for name, value in keywords)])


_CPP = (c.StdMT19937, c.MinStd0, c.MinStd)
_RAND = (c.GlibcRand, c.MSVC, c.AnsiC)
_RECIPES = (c.Ran0, c.Ran1, c.Ran2)
_R_KINDS = ((), (("kind", "Wichmann-Hill"),), (("kind", "L'Ecuyer-CMRG"),))
_R_SAMPLE_KINDS = ((), (("sample_kind", "Rounding"),))


def uniforms() -> Iterator[Candidate]:
    yield from (Candidate(c.R, "runif", options=kind, size="n") for kind in _R_KINDS)
    yield from (Candidate(family, "rand") for family in (c.MatlabTwister, c.MatlabV4))
    yield from (Candidate(family, "next_double") for family in (c.Java, c.DotNet))
    yield from (Candidate(family, "uniform_real") for family in _CPP)
    yield from (Candidate(family, "ran") for family in _RECIPES)
    yield Candidate(c.Java, "next_float")
    yield Candidate(c.Drand48, "drand48")
    yield Candidate(c.SasRanuni, "ranuni")
    yield Candidate(c.Delphi, "random")
    yield Candidate(c.VisualBasic, "rnd")
    yield Candidate(c.LawKelton, "lcgrand")
    yield Candidate(c.WichmannHill, "random")
    yield Candidate(c.MRG32k3a, "rand_u01")
    yield from (Candidate(c.MCNP, "rang", options=bits) for bits in ((), (("bits", 63),)))


def other_reals() -> Iterator[Candidate]:
    yield from (Candidate(c.R, "rnorm", options=kind, size="n") for kind in _R_KINDS)
    yield Candidate(c.R, "rexp", size="n")
    yield Candidate(c.MatlabTwister, "randn")
    yield Candidate(c.Java, "next_gaussian")
    yield from (Candidate(family, "normal") for family in _CPP)
    yield from (Candidate(family, "gasdev") for family in _RECIPES)


def whole_integers() -> Iterator[Candidate]:
    """Routines that return integers over their full range, with no bound."""
    yield from (Candidate(family, "rand") for family in _RAND)
    yield from (Candidate(family, "random_raw") for family in (*_CPP, c.KnuthB, c.RANDU, c.MMIX))
    yield from (Candidate(c.Java, method) for method in ("next_int", "next_long"))
    yield from (Candidate(c.Drand48, method) for method in ("lrand48", "mrand48"))
    yield Candidate(c.GlibcRandR, "rand_r")
    yield Candidate(c.DotNet, "next")


def from_zero(n: int) -> Iterator[Candidate]:
    """Routines for integers in [0, n)."""
    yield from (Candidate(family, "rand", modulo=n) for family in _RAND)
    yield Candidate(c.Java, "next_int", (n,))
    yield Candidate(c.DotNet, "next", (n,))
    yield Candidate(c.Delphi, "random", (n,))
    yield Candidate(c.StdMT19937, "uniform_int", (0, n - 1))
    yield from (Candidate(c.R, "sample", (n,), (("replace", True),), kind, plus=-1) for kind in _R_SAMPLE_KINDS)


def from_one(n: int, distinct: bool) -> Iterator[Candidate]:
    """Routines for integers in [1, n]. If the values are distinct, permutations are included."""
    yield from (Candidate(family, "rand", modulo=n, plus=1) for family in _RAND)
    yield Candidate(c.MatlabTwister, "randi", (n,))
    yield Candidate(c.Java, "next_int", (n + 1,), (("origin", 1),))
    yield Candidate(c.DotNet, "next", (1, n + 1))
    yield Candidate(c.StdMT19937, "uniform_int", (1, n))
    for kind in _R_SAMPLE_KINDS:
        yield Candidate(c.R, "sample", (n,), (("replace", True),), kind)
        if distinct and n <= _LONGEST_POOL:
            yield Candidate(c.R, "sample", (n,), options=kind)
    if distinct and n <= _LONGEST_SORT:
        yield Candidate(c.MatlabTwister, "randperm", (n,), size=None)

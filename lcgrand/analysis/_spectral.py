"""The spectral test."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from lcgrand._core import arguments
from lcgrand.analysis._lattice import Vector, shortest_vectors
from lcgrand.analysis._subject import congruence
from lcgrand.engines import Engine

MOST_DIMENSIONS = 8

# Hermite's constants, to the power t: no lattice of density m has nu^2 above (gamma^t m^2)^(1/t).
_HERMITE = {2: 4 / 3, 3: 2, 4: 4, 5: 8, 6: 64 / 3, 7: 64, 8: 256}


@dataclass(frozen=True)
class Spectrum:
    """The result of `spectral_test`. Each dict is keyed by the dimension t.

    Attributes
    ----------
    a, m : int
        The multiplier and modulus that were judged.
    nu_squared : dict of int
        Successive t-tuples lie on parallel hyperplanes that are as much as 1/nu apart.
    score : dict of float
        nu over the greatest that any lattice could have, so 1 is perfect.
    normal : dict of tuples
        A normal of those hyperplanes, whose squared length is nu_squared.
    """

    a: int
    m: int
    nu_squared: dict[int, int]
    score: dict[int, float]
    normal: dict[int, tuple[int, ...]]

    @property
    def lowest_score(self) -> float:
        """The score in the worst dimension."""
        return min(self.score.values())


def judged_modulus(a: int, c: int, m: int, x: int | None = None) -> int:
    """A stream whose steps are all multiples of d stays in one residue class, where it is an LCG modulo m/d.

    With no state x, the longest cycles are meant.
    """
    modulus = m // (math.gcd(m, a - 1, c) if x is None else math.gcd(m, (a - 1) * x + c))
    if c == 0 and m & (m - 1) == 0 and a % 4 == 3:  # it visits half of its class, and by custom is judged on that
        modulus //= 2
    return modulus if modulus > 1 else m


def scores(a: int, m: int, dimensions: int) -> Iterator[tuple[Vector, int, float]]:
    """(normal, nu squared, score) for t = 2, 3, ..., worked out as they are asked for."""
    for t, vector in enumerate(shortest_vectors(a, m, dimensions), 2):
        nu_squared = sum(entry * entry for entry in vector)
        yield vector, nu_squared, math.exp((math.log(nu_squared) - (math.log(_HERMITE[t]) + 2 * math.log(m)) / t) / 2)


def spectral_test(
    a: int | Engine, *rest: int, c: int | None = None, m: int | None = None, dimensions: int = MOST_DIMENSIONS
) -> Spectrum:
    """The exact spectral test in 2 to `dimensions` dimensions, for ``(a, m)``, ``(a, c, m)`` or an engine.

    ``(a, m)`` is judged as it stands. Otherwise the modulus is m / gcd(m, x1 - x0), since a stream may stay in one
    residue class: for the engine's own stream, or for the longest cycles of ``(a, c, m)``. For a multiplicative
    generator of the longest period on a power of two, that is m/4.

    For a PCG or `MWC256` it judges the LCG beneath, whose state is not their output, so it says little of them.

    References
    ----------
    R. R. Coveyou and R. D. MacPherson, J. ACM 14 (1967); D. E. Knuth, The Art of Computer Programming 2, section 3.3.4.

    Examples
    --------
    >>> from lcgrand import analysis, classic
    >>> analysis.spectral_test(16807, 2**31 - 1).nu_squared[3]
    408197
    >>> analysis.spectral_test(classic.RANDU(1)).normal[3]
    (9, -6, 1)
    """
    dimensions = arguments.integer("dimensions", dimensions, 2, MOST_DIMENSIONS)
    given = [*rest, *(value for value in (c, m) if value is not None)]
    if len(given) > 2 or (c is not None and m is None):
        raise TypeError("give (a, m), (a, c, m) or an engine")
    if len(given) == 1:
        given.insert(0, 1)  # any increment but 0 leaves the modulus as it stands
    lcg = congruence(a, *given) if given else congruence(a, None, None)
    modulus = judged_modulus(*lcg)
    results = dict(enumerate(scores(lcg.a % modulus, modulus, dimensions), 2))
    return Spectrum(
        lcg.a % modulus,
        modulus,
        {t: result[1] for t, result in results.items()},
        {t: result[2] for t, result in results.items()},
        {t: tuple(result[0]) for t, result in results.items()},
    )

"""The spectral test."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from lcgrand._core import arguments
from lcgrand.analysis._lattice import Vector, shortest_vectors
from lcgrand.analysis._subject import congruence
from lcgrand.engines import Engine

MOST_DIMENSIONS = 8

# gamma^t for each dimension t, where gamma is Hermite's constant. No lattice with m points in the unit cube has nu^2
# above (gamma^t m^2)^(1/t).
_HERMITE = {2: 4 / 3, 3: 2, 4: 4, 5: 8, 6: 64 / 3, 7: 64, 8: 256}


@dataclass(frozen=True)
class Spectrum:
    """The result of `spectral_test`. Each dict is keyed by the dimension t.

    Attributes
    ----------
    a, m : int
        The multiplier and modulus that were tested. They may be reduced from those given: see `spectral_test`.
    nu_squared : dict of int
        The square of nu, where 1/nu is the widest spacing of parallel hyperplanes that cover all successive t-tuples.
    score : dict of float
        nu divided by the greatest nu that any lattice of this density could have, so 1 is the best possible.
    normal : dict of tuples
        An integer vector normal to those hyperplanes. Its squared length is `nu_squared`.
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
    """Return the modulus on which to run the spectral test.

    If successive states always differ by a multiple of d, a divisor of m, the stream stays in one residue class modulo
    d. There it behaves as an LCG modulo m/d. With no state x, the result is that for the longest cycles.
    """
    modulus = m // (math.gcd(m, a - 1, c) if x is None else math.gcd(m, (a - 1) * x + c))
    # A multiplicative stream modulo a power of two, with a = 3 mod 4, visits only half of its residue class. By
    # convention the modulus is then halved again.
    if c == 0 and m & (m - 1) == 0 and a % 4 == 3:
        modulus //= 2
    return modulus if modulus > 1 else m


def scores(a: int, m: int, dimensions: int) -> Iterator[tuple[Vector, int, float]]:
    """Yield (normal, nu squared, score) for t = 2, 3, ..., computing each only when it is asked for."""
    for t, vector in enumerate(shortest_vectors(a, m, dimensions), 2):
        nu_squared = sum(entry * entry for entry in vector)
        yield vector, nu_squared, math.exp((math.log(nu_squared) - (math.log(_HERMITE[t]) + 2 * math.log(m)) / t) / 2)


def spectral_test(
    a: int | Engine, *rest: int, c: int | None = None, m: int | None = None, dimensions: int = MOST_DIMENSIONS
) -> Spectrum:
    """Run the exact spectral test on ``(a, m)``, ``(a, c, m)`` or an engine.

    An LCG's successive t-tuples lie on parallel hyperplanes. The test finds their widest spacing in each dimension.

    For ``(a, m)`` the modulus is used as given. Otherwise it is reduced to m / gcd(m, x1 - x0), where x0 and x1 are
    successive states, since a stream may stay in one residue class. Those states are the engine's own, or for
    ``(a, c, m)`` are on a longest cycle. For a multiplicative generator of the longest period modulo a power of two,
    the modulus tested is m/4.

    Parameters
    ----------
    a : int or Engine
        The multiplier; or, alone, an `LCG` or a classic LCG. For a PCG or `MWC256` the underlying LCG is tested. Their
        output is not that LCG's state, so the result says little about them.
    *rest : int
        After a multiplier, either `m`, or `c` and `m`.
    c, m : int, optional
        The increment and the modulus, as keywords. `m` is from 2 to 2**1024.
    dimensions : int
        The highest dimension to test, from 2 to 8.

    Returns
    -------
    Spectrum
        The results in each dimension from 2 to `dimensions`.

    Raises
    ------
    TypeError
        If the arguments are none of the three forms, or the engine is not one of lcgrand's linear congruential engines.
    ValueError
        If `m` or `dimensions` is out of range.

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

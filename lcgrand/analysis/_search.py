"""A random search for multipliers with good spectral scores."""

import math
import random
import sys
from collections.abc import Callable, Iterator
from typing import NamedTuple

from lcgrand._core import arguments
from lcgrand._core.extras import require
from lcgrand.analysis import _factors, _progress
from lcgrand.analysis._spectral import MOST_DIMENSIONS, judged_modulus, scores
from lcgrand.analysis._subject import LARGEST_MODULUS

MOST_TRIES = 10**7


class Multiplier(NamedTuple):
    """One result of `search_multipliers`.

    Attributes
    ----------
    a : int
        The multiplier.
    score : float
        Its lowest spectral score over the dimensions tested. 1 is the best possible.
    """

    a: int
    score: float


def _shuffled(count: int, rng: random.Random) -> Iterator[int]:
    """Yield range(count) in random order, by a lazy Fisher-Yates shuffle whose memory does not depend on `count`."""
    moved: dict[int, int] = {}
    for place in range(count):
        partner = rng.randrange(place, count)
        yield moved.get(partner, partner)
        moved[partner] = moved.get(place, place)


def _candidates(m: int, multiplicative: bool, rng: random.Random) -> tuple[Iterator[int], int]:
    """Return the multipliers with the longest period for m, in random order, and an upper bound on their number."""
    if multiplicative and m >= 8 and m & (m - 1) == 0:
        # Multipliers of 3 mod 8 have the same period, but are left out: their points form two lattices, not one.
        return (5 + 8 * k for k in _shuffled(m // 8, rng)), m // 8
    if multiplicative:
        primes = _factors.greatest_order(m)
        longest = math.prod(primes.elements())
        units = (a for a in _shuffled(m, rng) if math.gcd(a, m) == 1)
        return (a for a in units if all(pow(a, longest // prime, m) != 1 for prime in primes)), m
    step = math.prod(_factors.factors(m)) * (2 if m % 4 == 0 else 1)
    # By Hull and Dobell's theorem, a full period needs a - 1 to be a multiple of `step`. Knuth's potency is greatest
    # when a - 1 has no further factor in common with m / step, so only those multipliers are tried.
    return (1 + step * k for k in _shuffled(m // step, rng) if k and math.gcd(k, m // step) == 1), m // step


def _print_progress(done: int, total: int, best: float) -> None:
    if done == total or done % max(total // 50, 1) == 0:
        end = "\n" if done == total else ""
        print(f"\r{done:,} of {total:,} tried; best score {best:.4f}", end=end, file=sys.stderr, flush=True)


def search_multipliers(
    m: int,
    *,
    multiplicative: bool | None = None,
    tries: int = 2000,
    keep: int = 5,
    dimensions: int = MOST_DIMENSIONS,
    seed: int | None = None,
    progress: bool | Callable[[int, int, float], None] = False,
) -> list[Multiplier]:
    """Search at random for multipliers that do well in the spectral test.

    Only multipliers with the longest period for the modulus are tried. Each is ranked by its lowest score over the
    dimensions tested.

    Two families are narrowed further. For c = 0 and a power of two, only multipliers of 5 mod 8 are tried. For full
    period, only multipliers of the greatest potency are tried, which for a power of two again means 5 mod 8.

    Parameters
    ----------
    m : int
        The modulus, from 3 to 2**1024.
    multiplicative : bool, optional
        If true, the multipliers have the longest period for c = 0. If false, they have full period for any c coprime to
        m. The default is true if m is prime.
    tries, keep : int
        How many multipliers to test, and how many to return. `tries` may exceed 10**7 only if m is so small that the
        multipliers run out first.
    dimensions : int
        The highest dimension to test, from 2 to 8.
    seed : int, optional
        Makes the search repeatable.
    progress : bool or callable
        True prints progress to stderr. A callable is called with (tried, total, best score) after each try.

    Returns
    -------
    list of Multiplier
        At most `keep` multipliers, best first.

    Raises
    ------
    TypeError
        If an integer argument has another type.
    ValueError
        If an argument is out of range, or m has no multiplier of the kind asked for.
    EffortError
        If m, or p - 1 for a prime factor p of m, is too hard to factor.

    Examples
    --------
    >>> from lcgrand.analysis import search_multipliers
    >>> search_multipliers(2**31 - 1, tries=300, seed=1)[0].score > 0.6
    True
    """
    m = arguments.integer("m", m, 3, LARGEST_MODULUS)
    tries, keep = arguments.integer("tries", tries, 1), arguments.integer("keep", keep, 1)
    dimensions = arguments.integer("dimensions", dimensions, 2, MOST_DIMENSIONS)
    rng = random.Random(None if seed is None else arguments.integer("seed", seed))
    if multiplicative is None:
        multiplicative = require("sympy.ntheory", "analysis").isprime(m)
    report = progress if callable(progress) else _print_progress if progress else None
    tried = 0
    best: list[Multiplier] = []
    candidates, most = _candidates(m, multiplicative, rng)
    if most > MOST_TRIES:
        arguments.integer("tries", tries, high=MOST_TRIES)
    for tried, a in zip(range(1, tries + 1), candidates):
        modulus = judged_modulus(a, 0 if multiplicative else 1, m)
        to_beat, lowest = best[-1].score if len(best) == keep else 0.0, math.inf
        for *_, score in scores(a % modulus, modulus, dimensions):
            lowest = min(lowest, score)
            if lowest <= to_beat:
                break
        else:
            best = sorted([*best, Multiplier(a, lowest)], key=lambda found: -found.score)[:keep]
        _progress.report(f"best score {best[0].score:.4f}", tried, min(tries, most))
        if report:
            report(tried, tries, best[0].score)
    if not best:
        raise ValueError(f"m = {m} has no full-period multiplier but 1; search with multiplicative=True")
    if report and tried < tries:
        report(tried, tried, best[0].score)  # there were no more to try
    return best

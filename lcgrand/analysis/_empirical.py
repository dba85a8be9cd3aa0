"""Quick empirical tests, of the kinds in D. E. Knuth, The Art of Computer Programming 2, section 3.3.2."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand._core.extras import require
from lcgrand.analysis._resolution import filled_in
from lcgrand.analysis._short import SHORT_TESTS, runs_up_and_down
from lcgrand.analysis._subject import Floats, is_unit, own_numbers, private_generator
from lcgrand.samplers._quiet import quietly

_DRAWS = 3 * 2**18  # exactly three birthday-spacings samples of 2**17 pairs, or two of 2**17 triples
_FEWEST = 20  # the shortest array accepted, which gives the chi-square test four cells
_LONG = 1000  # from this length on, the statistics of all seven tests are near their limiting distributions


@dataclass(frozen=True)
class QuickCheck:
    """The result of `quick_check`. As a boolean, it is true if no test failed.

    Attributes
    ----------
    p_values : dict of str to float
        The p-value of each test, by name. They are two-sided, since a fit can also be too good.
    level : float
        The significance level of the whole check. A test fails if its p-value is below `level` divided by the number of
        tests.
    left_out : tuple of str
        The names of the tests that were not run, because the array was too short for them.
    """

    p_values: dict[str, float]
    level: float
    left_out: tuple[str, ...] = ()

    @property
    def failed(self) -> list[str]:
        """The names of the tests that failed."""
        return [name for name, p in self.p_values.items() if p < self.level / len(self.p_values)]

    @property
    def passed(self) -> bool:
        """Whether no test failed."""
        return not self.failed

    def __bool__(self) -> bool:
        return self.passed


def _cells(u: Floats, t: int, bits: int) -> NDArray[np.int64]:
    """Return the grid cell of each non-overlapping t-tuple, on a grid with 2^bits cells along each axis."""
    digits = np.minimum((u[: len(u) // t * t] * 2**bits).astype(np.int64), 2**bits - 1).reshape(-1, t)
    return sum((digits[:, i] << bits * (t - 1 - i) for i in range(1, t)), digits[:, 0] << bits * (t - 1))


def _lagged_products(u: Floats, lags: int) -> Floats:
    """Return the autocorrelations at lags 1 to `lags`, using the uniform's exact mean 1/2 and variance 1/12."""
    centred = u - 0.5
    return np.array([12 * np.mean(centred[:-lag] * centred[lag:]) for lag in range(1, lags + 1)])


def _serial(stats: Any, u: Floats, t: int, bits: int) -> tuple[Any, float]:
    bits = min(bits, int(math.log2(len(u) // t / 5)) // t)  # so that each cell has an expected count of 5 or more
    counts = np.bincount(_cells(u, t, bits), minlength=2 ** (t * bits))
    return stats.chi2(len(counts) - 1), stats.chisquare(counts).statistic


def _autocorrelation(stats: Any, u: Floats, lags: int = 16) -> tuple[Any, float]:
    return stats.chi2(lags), float(np.sum((len(u) - np.arange(1, lags + 1)) * _lagged_products(u, lags) ** 2))


def _runs(stats: Any, u: Floats) -> tuple[Any, float]:
    dist = stats.norm((2 * len(u) - 1) / 3, math.sqrt((16 * len(u) - 29) / 90))
    return dist, runs_up_and_down(u)


def _birthday_spacings(stats: Any, u: Floats, t: int) -> tuple[Any, float]:
    # Among n birthdays in a year of k days, the number of repeated spacings is nearly Poisson with mean n^3 / (4 k).
    # That is 2 for n = 2^17 and k = 2^48. A shorter sample gets a shorter year, to keep the mean about the same.
    size = min(17, int(math.log2(len(u) // t)))
    bits = (3 * size - 3) // t
    days = _cells(u, t, bits)
    years = np.sort(days[: len(days) >> size << size].reshape(-1, 2**size))
    spacings = np.sort(np.diff(years))
    mean = len(years) * 2.0 ** (3 * size - 2 - bits * t)
    return stats.poisson(mean), int(np.count_nonzero(np.diff(spacings) == 0))


# Each test takes scipy.stats and the uniforms, and returns its statistic's null distribution and observed value.
_TESTS: dict[str, Callable[[Any, Floats], tuple[Any, float]]] = {
    "equidistribution": lambda stats, u: _serial(stats, u, 1, 12),
    "serial pairs": lambda stats, u: _serial(stats, u, 2, 6),
    "serial triples": lambda stats, u: _serial(stats, u, 3, 4),
    "autocorrelation": _autocorrelation,
    "runs up and down": _runs,
    "birthday spacings 2-D": lambda stats, u: _birthday_spacings(stats, u, 2),
    "birthday spacings 3-D": lambda stats, u: _birthday_spacings(stats, u, 3),
}


def _tails(dist: Any, statistic: float) -> tuple[float, float]:
    """Return the chances of a statistic at most as large as this one, and at least as large."""
    return dist.cdf(statistic), dist.sf(statistic - 1 if hasattr(dist.dist, "pmf") else statistic)


@quietly
def quick_check(a: Any, c: int | None = None, m: int | None = None, *, level: float = 0.001) -> QuickCheck:
    """Run up to seven quick statistical tests on a generator's floats, or on an array.

    The tests are equidistribution, serial pairs and triples, autocorrelation, runs up and down, and birthday spacings
    in two and three dimensions. A failure is strong evidence against a generator. A pass says only that it is not
    plainly bad.

    An array of fewer than 1,000 numbers gets three tests: Kolmogorov-Smirnov, equidistribution (chi-square, in up to 10
    cells), and runs up and down.

    Parameters
    ----------
    a : BitGenerator, Generator, int, (a, c, m) or array_like
        What to test. A generator's next 786,432 floats are drawn from a copy, so it is not advanced. An integer is the
        multiplier of an `LCG`, which is given seed 1. An array must hold 20 or more numbers in [0, 1]; all are used,
        and the tests' cells are sized to suit. Numbers that were rounded, or are integers divided by a small modulus,
        are judged at the resolution that they have. A `Supplied` with a sequence is the array of its remaining values.
    c, m : int, optional
        The increment and the modulus. Both are required if `a` is a multiplier.
    level : float
        An upper bound, in (0, 1], on the probability that a perfect generator fails any of the tests.

    Returns
    -------
    QuickCheck
        The p-values, which tests failed, and which were left out.

    Raises
    ------
    TypeError
        If the arguments are none of the forms above.
    ValueError
        If the array is too short, is not one-dimensional or has values outside [0, 1]; if `m` is not from 2 to 2**128;
        or if `level` is out of range.

    Warns
    -----
    UserWarning
        If the array's resolution is coarser than the tests could otherwise see, or if the generator cannot be copied
        and so is advanced.

    References
    ----------
    D. E. Knuth, The Art of Computer Programming 2, section 3.3.2.

    Examples
    --------
    >>> from lcgrand import MWC256, analysis, classic
    >>> analysis.quick_check(MWC256(1)).passed
    True
    >>> analysis.quick_check(classic.MinStd(1)).failed
    ['birthday spacings 2-D', 'birthday spacings 3-D']
    """
    level = arguments.probability("level", arguments.positive("level", level))
    stats, u = require("scipy.stats", "analysis"), own_numbers(a) if c is None and m is None else None
    if u is None:
        u = private_generator(a, c, m).random(_DRAWS)
    elif len(u) < _FEWEST:
        raise ValueError(f"the array must have at least {_FEWEST:,} numbers, not {len(u)}")
    elif not is_unit(u):
        raise ValueError(
            f"the array must lie in [0, 1], not [{u.min():g}, {u.max():g}]. Divide integers by their modulus, or put "
            "other values through their cdf"
        )
    else:
        u = filled_in(u, finest=len(u) ** (1 if len(u) < _LONG else 1.5))
    if len(u) < _LONG:
        tails = {name: test(stats, u) for name, test in SHORT_TESTS.items()}
    else:
        tails = {name: _tails(*test(stats, u)) for name, test in _TESTS.items()}
    p_values = {name: float(min(1.0, 2 * min(both))) for name, both in tails.items()}
    return QuickCheck(p_values, level, tuple(name for name in _TESTS if name not in tails))

"""Tests of uniformity and independence for samples that are too short for limiting distributions."""

from collections.abc import Callable
from typing import Any

import numpy as np

from lcgrand.analysis._subject import Floats

_MOST_CELLS = 10


def runs_up_and_down(u: Floats) -> int:
    rising = u[1:] > u[:-1]
    return 1 + int(np.count_nonzero(rising[1:] != rising[:-1]))


def _kolmogorov_smirnov(stats: Any, u: Floats) -> tuple[float, float]:
    above = np.sort(u) - np.arange(len(u)) / len(u)
    distance = max(above.max(), 1 / len(u) - above.min())
    return stats.kstwo.cdf(distance, len(u)), stats.kstwo.sf(distance, len(u))


def _chi_square(stats: Any, u: Floats) -> tuple[float, float]:
    # Each cell expects at least 5 numbers. The statistic moves in steps of 2 / expected, so each tail is widened by
    # half a step. Otherwise equal counts, which 20 good numbers have once in 94 tries, would get a p-value of 0.
    cells = min(len(u) // 5, _MOST_CELLS)
    expected = len(u) / cells
    statistic = np.sum((np.histogram(u, cells, (0, 1))[0] - expected) ** 2) / expected
    return stats.chi2.cdf(statistic + 1 / expected, cells - 1), stats.chi2.sf(statistic - 1 / expected, cells - 1)


def _runs(stats: Any, u: Floats) -> tuple[float, float]:
    # p[k] is the exact chance of k runs. Of the n places where a new largest number can go among n - 1 numbers with k
    # runs, k add no run, 2 add one, and the rest add two.
    k, runs = np.arange(len(u) + 1), runs_up_and_down(u)
    p = 1.0 * (k == 1)
    for n in range(3, len(u) + 1):
        p = (k * p + 2 * np.roll(p, 1) + (n - k) * np.roll(p, 2)) / n
    return p[: runs + 1].sum(), p[runs:].sum()


# Each test takes scipy.stats and the uniforms. It returns the chances that good numbers give a statistic at most as
# large as the observed one, and at least as large.
SHORT_TESTS: dict[str, Callable[[Any, Floats], tuple[float, float]]] = {
    "Kolmogorov-Smirnov": _kolmogorov_smirnov,
    "equidistribution": _chi_square,
    "runs up and down": _runs,
}

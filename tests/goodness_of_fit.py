"""A chi-square test of a sampler's distribution, with cells far into both tails.

LCGRAND_FIT_DRAWS sets the number of draws, for a long run.
"""

import os

import numpy as np
from scipy import stats

DRAWS = int(float(os.environ.get("LCGRAND_FIT_DRAWS", "1e6")))
LEVEL = 1e-5  # several hundred tests use it, with seeds that were fixed beforehand


def p_value(draw, target, n=DRAWS):
    """draw(k) gives k values. `distribution` has ppf and cdf, and may be discrete."""
    tails = 10.0 ** -np.arange(2.5, 9, 0.5)
    tails = tails[tails * n >= 20]
    cells = int(min(200, n // 100))
    edges = np.unique(target.ppf(np.concatenate([tails, np.arange(1, cells) / cells, 1 - tails])))
    edges = edges[np.isfinite(edges)]
    counts = np.zeros(len(edges) + 1)
    for start in range(0, n, 2**20):
        x = np.sort(draw(min(2**20, n - start)))
        assert not np.isnan(x[-1])
        counts += np.diff(np.searchsorted(x, edges, "right"), prepend=0, append=len(x))
    cdf = target.cdf(edges)
    exact = np.diff(cdf, prepend=0, append=1)
    # A fault in the tails would be lost among hundreds of cells, so they are also tested alone.
    starts = np.flatnonzero(np.r_[True, (cdf < 0.004) | (cdf > 0.996)])
    in_tails = np.add.reduceat(counts, starts), np.add.reduceat(exact, starts)
    if np.count_nonzero(in_tails[1] * n >= 5) < 2:
        return counts_p_value(counts, exact)
    return 2 * min(counts_p_value(counts, exact), counts_p_value(*in_tails))


def counts_p_value(counts, probabilities):
    counts, expected = np.ravel(counts), np.ravel(probabilities) * np.sum(counts)
    small = expected < 5
    if counts[small].sum() > stats.poisson.isf(1e-9, max(expected[small].sum(), 1e-12)):
        return 0.0
    assert np.count_nonzero(~small) > 1, "one cell tests nothing"
    return stats.chi2.sf(np.sum((counts - expected)[~small] ** 2 / expected[~small]), np.count_nonzero(~small) - 1)


def assert_follows(draw, target, n=DRAWS):
    assert p_value(draw, target, n) > LEVEL


def assert_equally_likely(cells, count):
    assert counts_p_value(np.bincount(np.ravel(cells), minlength=count), np.full(count, 1 / count)) > LEVEL


class FromCdf:
    """A distribution from its cdf. The quantiles only place the cells, so a grid will do."""

    def __init__(self, cdf, grid):
        self.cdf, self.grid = cdf, np.asarray(grid)

    def ppf(self, p):
        return self.grid[np.minimum(np.searchsorted(self.cdf(self.grid), p), len(self.grid) - 1)]


def mixture(parts, weights):
    grid = np.unique([target.ppf(np.linspace(1e-7, 1 - 1e-7, 3000)) for target in parts])
    return FromCdf(lambda x: sum(w * target.cdf(x) for target, w in zip(parts, weights)) / sum(weights), grid)


def finite(values, weights):
    order = np.argsort(values)
    values, cdf = np.asarray(values)[order], np.cumsum([0, *np.asarray(weights)[order]]) / np.sum(weights)
    return FromCdf(lambda x: cdf[np.searchsorted(values, x, "right")], values)

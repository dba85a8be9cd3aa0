"""Setting up for a log-concave density and drawing one value, as each step of a Gibbs sampler does."""

import math
from collections.abc import Iterator

import numpy as np

from lcgrand import samplers

import peers
from rows import Row
from timing import Call


class _Conditional:
    """The logarithm of a Poisson rate, given a count of 7 and a standard normal prior."""

    def logpdf(self, x: float) -> float:
        return 7 * x - math.exp(x) - x * x / 2

    def pdf(self, x: float) -> float:
        return math.exp(self.logpdf(x)) if x < 700 else 0.0

    def dpdf(self, x: float) -> float:
        return (7 - math.exp(x) - x) * self.pdf(x) if x < 700 else 0.0


def _ours() -> Call:
    logpdf, rng = _Conditional().logpdf, np.random.default_rng(1)
    return lambda: samplers.AdaptiveRejection(logpdf, (-math.inf, math.inf), rng=rng).sample()


def _scipys() -> tuple[str, Call]:
    method = peers.module("scipy.stats.sampling").TransformedDensityRejection
    density, rng = _Conditional(), np.random.default_rng(1)
    return "SciPy TransformedDensityRejection", lambda: method(density, random_state=rng).rvs()


def adaptive_rows() -> Iterator[Row]:
    yield Row("simulation/one value of a new log-concave density", 1, _ours, [_scipys])

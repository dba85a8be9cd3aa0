"""Generated densities of the kind that people model: sums and products of lines, decays, steps, backgrounds and KDEs.

Each part lists the points between which it is smooth and slow, so the reference needs no search.

python tests/samplers/spectra.py 600    counts how many of that many are right, refused and wrong
"""

import sys
from collections import Counter
from typing import NamedTuple

import numpy as np
from scipy import special, stats

from lcgrand.samplers import Density

DOMAINS = [(0, 1), (0, 10), (0, 1000), (380, 780), (0, 8760), (-50, 50), (0, 2e-6), (1e3, 1e6), (1.7e9, 1.7e9 + 86400)]
SIGMAS = np.linspace(-12, 12, 25)


def log_uniform(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


# A part is a function of the position in the domain, from 0 to 1, and its break points.
def gaussian_line(rng):
    at, width, height = rng.uniform(-0.05, 1.05), log_uniform(rng, 1e-4, 0.1), log_uniform(rng, 0.1, 1000)
    return lambda t: height * np.exp(-(((t - at) / width) ** 2) / 2), at + width * SIGMAS


def lorentzian_line(rng):
    at, width, height = rng.uniform(), log_uniform(rng, 1e-4, 0.05), log_uniform(rng, 0.1, 1000)
    return lambda t: height / (1 + ((t - at) / width) ** 2), at + width * np.sinh(SIGMAS)


def decay(rng):
    start, life, height = rng.choice([0, rng.uniform()]), log_uniform(rng, 2e-4, 1), log_uniform(rng, 1, 1000)
    return lambda t: height * np.exp(-abs(t - start) / life) * (t >= start), start + life * np.arange(50)


def steps(rng):
    edges = np.sort(rng.uniform(size=rng.integers(1, 12)))
    levels = rng.uniform(0.1, 5, len(edges) + 1) if rng.random() < 0.5 else rng.integers(1, 6, len(edges) + 1)
    return lambda t: levels[np.searchsorted(edges, t)], edges


def pulses(rng):
    count, duty, height = rng.choice([7, 24, 52, 365]), rng.uniform(0.04, 0.5), rng.uniform(2, 10)
    starts = np.arange(count) / count
    return lambda t: np.where(t * count % 1 < duty, height, 1.0), np.r_[starts, starts + duty / count]


def flat(rng):
    level = rng.choice([1.0, log_uniform(rng, 0.01, 10)])
    return lambda t: level + 0 * t, []


def slope(rng):
    rise = rng.uniform(-0.9, 3)
    return lambda t: 1 + rise * t, []


def power(rng):
    index, core = rng.uniform(0.5, 3), log_uniform(rng, 1e-3, 0.3)
    return lambda t: (1 + t / core) ** -index, core * 2.0 ** np.arange(-2, 11)


def ripple(rng):
    cycles, depth = log_uniform(rng, 1, 100), rng.uniform(0.05, 1)
    return lambda t: 1 + depth * np.cos(2 * np.pi * cycles * t), []


def kde(rng):
    data = rng.normal(rng.uniform(0.2, 0.8), log_uniform(rng, 0.005, 0.2), 30)
    return stats.gaussian_kde(data), []


def window(rng):
    start, stop = rng.uniform(0, 0.4), rng.uniform(0.6, 1)
    return lambda t: (t > start) & (t < stop), [start, stop]


def threshold(rng):
    at, width = rng.uniform(0, 0.5), log_uniform(rng, 1e-3, 0.1)
    return lambda t: special.ndtr((t - at) / width), at + width * SIGMAS


def absorption(rng):
    at, width, depth = rng.uniform(), log_uniform(rng, 1e-4, 0.02), rng.uniform(0.1, 1)
    return lambda t: 1 - depth * np.exp(-(((t - at) / width) ** 2) / 2), at + width * SIGMAS


BACKGROUNDS = [flat, flat, slope, power, steps, pulses, kde, decay]
FEATURES = [gaussian_line, gaussian_line, gaussian_line, lorentzian_line, decay, kde]
FACTORS = [window, threshold, absorption, ripple, steps, slope]


class Spectrum(NamedTuple):
    pdf: object
    domain: tuple
    x: np.ndarray
    cdf: np.ndarray  # at x
    integral: float


def spectrum(seed):
    rng = np.random.default_rng(seed)
    low, high = DOMAINS[rng.integers(len(DOMAINS))]
    terms = [rng.choice(BACKGROUNDS)(rng)] + [rng.choice(FEATURES)(rng) for _ in range(rng.integers(5))]
    factors = [rng.choice(FACTORS)(rng) for _ in range(rng.integers(3))]

    def shape(t):
        return sum(term(t) for term, _ in terms) * np.prod([factor(t) for factor, _ in factors], axis=0)

    t = np.unique(np.concatenate([np.linspace(0, 1, 1001), *(breaks for _, breaks in terms + factors)]).clip(0, 1))
    nodes, weights = np.polynomial.legendre.leggauss(12)
    masses = sum(w * shape(t[:-1] + np.diff(t) * (1 + node) / 2) for node, w in zip(nodes, weights)) * np.diff(t) / 2
    return Spectrum(
        lambda x: shape((x - low) / (high - low)),
        (low, high),
        low + (high - low) * t,
        np.r_[0, np.cumsum(masses)] / masses.sum(),
        masses.sum() * (high - low),
    )


def verdict(case, draws=200_000):
    """Wrong if the integral is out by 1 in 10,000, a draw raises, or the draws fail a Kolmogorov test."""
    try:
        sampler = Density(case.pdf, case.domain, rng=1)
    except (ValueError, TypeError):
        return "refused"
    try:
        x = np.sort(sampler.sample(draws))
    except ValueError:
        return "wrong"
    distance = abs(np.searchsorted(x, case.x) / draws - case.cdf).max()
    return "right" if abs(sampler.integral / case.integral - 1) < 1e-4 and distance < 2.7 / draws**0.5 else "wrong"


if __name__ == "__main__":
    print(dict(Counter(verdict(spectrum(seed)) for seed in range(int(sys.argv[1])))))

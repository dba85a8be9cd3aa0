"""Three small simulations, each written with the samplers and as a NumPy user would write it."""

from collections.abc import Callable
from typing import Any

import numpy as np

from lcgrand import MWC256
from lcgrand.samplers import Discrete, Exponential, Gamma, Normal, TruncatedNormal

import peers

STEPS = 2000
_X = np.linspace(-2, 2, 200)
_Y = np.random.default_rng(0).normal(0.8 * _X) > 0
_SPECIES = 100


def queue() -> float:
    """The mean wait at one server, by Lindley's recursion."""
    rng = MWC256(1)
    gap, service = Exponential(1.0, rng=rng), Gamma(2.5, 0.32, rng=rng)
    wait = total = 0.0
    for _ in range(STEPS):
        wait = max(0.0, wait + service.sample() - gap.sample())
        total += wait
    return total / STEPS


def queue_by_numpy() -> float:
    g = np.random.default_rng(1)
    wait = total = 0.0
    for _ in range(STEPS):
        wait = max(0.0, wait + g.gamma(2.5, 0.32) - g.exponential(1.0))
        total += wait
    return total / STEPS


def probit() -> float:
    """The slope of a probit regression on 200 points, by Albert and Chib's Gibbs sampler."""
    rng, precision = MWC256(1), float(_X @ _X)
    latent = TruncatedNormal(np.where(_Y, 0, -np.inf), np.where(_Y, np.inf, 0), rng=rng)
    posterior = Normal(scale=precision**-0.5, rng=rng)
    slope = total = 0.0
    for _ in range(STEPS):
        slope = posterior.sample(loc=_X @ latent.sample(loc=slope * _X) / precision)
        total += slope
    return total / STEPS


def probit_by_numpy() -> float:
    g, precision, special = np.random.default_rng(1), float(_X @ _X), peers.module("scipy.special")
    sign = np.where(_Y, 1.0, -1.0)
    slope = total = 0.0
    for _ in range(STEPS):
        mean = slope * _X
        latent = mean - sign * special.ndtri(g.random(len(_X)) * special.ndtr(sign * mean))
        slope = g.normal(_X @ latent / precision, precision**-0.5)
        total += slope
    return total / STEPS


def gillespie() -> float:
    """The time that passes as molecules change, each at rate 1, from one species to the next round a ring."""
    rng, counts = MWC256(1), [10] * _SPECIES
    reaction, delay = Discrete(counts, method="tree", rng=rng), Exponential(rng=rng)
    time = 0.0
    for _ in range(STEPS):
        time += delay.sample() / reaction.total
        old = reaction.sample()
        for species, change in ((old, -1), ((old + 1) % _SPECIES, 1)):
            counts[species] += change
            reaction.update(species, counts[species])
    return time


def gillespie_by_numpy() -> float:
    g, counts = np.random.default_rng(1), np.full(_SPECIES, 10.0)
    time = 0.0
    for _ in range(STEPS):
        sums = counts.cumsum()
        time += g.exponential() / sums[-1]
        old = sums.searchsorted(g.random() * sums[-1], "right")
        counts[old] -= 1
        counts[(old + 1) % _SPECIES] += 1
    return time


PROGRAMS: dict[str, tuple[Callable[[], Any], Callable[[], Any]]] = {
    "a customer of a queue": (queue, queue_by_numpy),
    "a sweep of a probit Gibbs sampler": (probit, probit_by_numpy),
    "an event of a Gillespie model": (gillespie, gillespie_by_numpy),
}

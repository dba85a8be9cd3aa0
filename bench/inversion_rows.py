"""Inversion, exact and by a table, beside SciPy's."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from lcgrand import samplers as s

import peers
from rows import N, Row, numpy_peer
from timing import Call, Statement

DISTRIBUTIONS = {
    "norm": (),
    "gamma": (2.5,),
    "beta": (2.7, 6.3),
    "t": (5,),
    "lognorm": (1,),
    "weibull_min": (1.5,),
    "chi2": (3,),
    "f": (5, 12),
    "logistic": (),
    "cauchy": (),
}


def _frozen(name: str) -> Any:
    return getattr(peers.module("scipy.stats"), name)(*DISTRIBUTIONS[name])


def _our_set_up(name: str) -> Call:
    return partial(s.Inversion, _frozen(name), "table", rng=1)


def _our_draws(name: str) -> Call:
    sampler: Any = _our_set_up(name)()
    return partial(sampler.sample, N)


def _scipys_set_up(name: str) -> tuple[str, Call]:
    method = peers.module("scipy.stats.sampling").NumericalInversePolynomial
    return "SciPy NumericalInversePolynomial", partial(method, _frozen(name), random_state=np.random.default_rng(1))


def _scipys_draws(name: str) -> tuple[str, Call]:
    label, set_up = _scipys_set_up(name)
    sampler: Any = set_up()
    return label, partial(sampler.rvs, N)


def _one_gamma() -> Call:
    peers.module("scipy.special")
    return Statement("sampler.sample()", {"sampler": s.Inversion(s.Gamma(2.5), rng=1)})


def _one_gamma_by_hand() -> tuple[str, Call]:
    names = {"gammaincinv": peers.module("scipy.special").gammaincinv, "g": np.random.Generator(np.random.PCG64(1))}
    return "SciPy gammaincinv", Statement("gammaincinv(2.5, g.random())", names)


def _sorted_density() -> Call:
    return s.SortedSample(N, s.Density(lambda x: x**1.7 * (1 - x) ** 5.3, (0, 1)), rng=1).sample


def inversion_rows() -> Iterator[Row]:
    for work, values, ours, theirs in (("", N, _our_draws, _scipys_draws), (" set-up", 1, _our_set_up, _scipys_set_up)):
        for name, shapes in DISTRIBUTIONS.items():
            label = f"inversion/table{work}, {name}({', '.join(map(str, shapes))})"
            yield Row(label, values, partial(ours, name), [partial(theirs, name)])
    yield Row("inversion/exact, Gamma(2.5), one value", 1, _one_gamma, [_one_gamma_by_hand])
    sort = numpy_peer(lambda g: np.sort(g.random(N)), note="sort(random)")
    yield Row("inversion/SortedSample(65,536) of a Density", N, _sorted_density, [sort])

"""The same line of code on lcgrand and on NumPy. `g` is a Generator, `r` the module of functions, and `n` is 65,536."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import partial
from types import SimpleNamespace
from typing import Any
from unittest import mock

import numpy as np

import lcgrand

from rows import WEIGHTS, N, Row
from timing import Call, Setting, Statement

_UNIT = np.random.default_rng(0).random(N)
DATA = {
    "n": N,
    "np": np,
    "weights": WEIGHTS,
    "items": np.arange(100.0),
    "shares": WEIGHTS[:100] / WEIGHTS[:100].sum(),
    "cov": np.eye(8) + 0.5,
    "five": _UNIT[:5],
    "ints": list(range(300)),
    "floats": tuple(_UNIT[:300].tolist()),
    "strings": [f"item {k}" for k in range(300)],
    "objects": [SimpleNamespace(number=k) for k in range(300)],
    "state": np.random.RandomState(1).get_state(),
    "chances": _UNIT,
    "shapes": 1 + 9 * _UNIT,
    "means": 100 * _UNIT,
    "counts": np.random.default_rng(1).integers(1, 1000, N),
}

_TYPICAL = ["g.random(n)", "g.integers(0, 1000, n)", "g.permutation(n)"]  # which typical.py times at 65,536
_COMMON = [
    "g.normal(size=n)",
    "g.exponential(size=n)",
    "g.gamma(2.5, size=n)",
    "g.beta(2.7, 6.3, n)",
    "g.poisson(100, n)",
    "g.binomial(25, 0.2, n)",
    "g.geometric(0.4, n)",
    "g.choice(1000, n, p=weights)",
]
MAIN = [*_TYPICAL, *_COMMON]
GENERATOR = [
    *_COMMON,
    "g.random(n, np.float32)",
    "g.standard_normal(n, np.float32)",
    "g.standard_exponential(n, method='inv')",
    "g.standard_gamma(2.5, n, np.float32)",
    "g.standard_gamma(0.5, n, np.float32)",
    "g.integers(0, 100, n, np.uint8)",
    "g.integers(0, 2**40, n)",
    "g.lognormal(size=n)",
    "g.gamma(0.5, size=n)",
    "g.gamma(1, size=n)",
    "g.beta(0.5, 0.5, n)",
    "g.beta(0.3, 0.8, n)",
    "g.beta(0.5, 2, n)",
    "g.chisquare(1, n)",
    "g.chisquare(5, n)",
    "g.standard_t(1, n)",
    "g.standard_t(5, n)",
    "g.f(5, 12, n)",
    "g.noncentral_chisquare(5, 2, n)",
    "g.noncentral_chisquare(0.5, 2, n)",
    "g.noncentral_f(5, 12, 2, n)",
    "g.standard_cauchy(n)",
    "g.vonmises(0, 2, n)",
    "g.pareto(3, n)",
    "g.weibull(1.5, n)",
    "g.power(3, n)",
    "g.laplace(size=n)",
    "g.gumbel(size=n)",
    "g.logistic(size=n)",
    "g.rayleigh(size=n)",
    "g.wald(1, 2, n)",
    "g.triangular(0, 1, 3, n)",
    "g.binomial(1000, 0.3, n)",
    "g.geometric(0.05, n)",
    "g.negative_binomial(5, 0.4, n)",
    "g.zipf(2, n)",
    "g.logseries(0.6, n)",
    "g.hypergeometric(30, 20, 5, n)",
    "g.hypergeometric(30, 20, 15, n)",
    "g.multinomial(20, [0.1, 0.2, 0.3, 0.4], n // 4)",
    "g.multinomial(1000, [0.1, 0.2, 0.3, 0.4], n // 4)",
    "g.dirichlet([2, 3, 4, 5], n // 4)",
    "g.dirichlet([0.3, 0.5, 1, 2], n // 4)",
    "g.multivariate_normal(cov[0], cov, n // 8)",
    "g.multivariate_hypergeometric([16, 8, 4, 30], 6, n // 4)",
    "g.multivariate_hypergeometric([16, 8, 4, 30], 6, n // 4, 'count')",
    "g.permuted(x)",
    "g.permuted(square, axis=0)",
    "g.permuted(square, axis=1)",
    "g.shuffle(square, axis=1)",
    "g.permutation(square, axis=1)",
    "g.bytes(n)",
]
ARRAYS = [
    "g.normal(means, 2)",
    "g.integers(0, counts)",
    "g.gamma(shapes)",
    "g.gamma(chances)",
    "g.beta(shapes, shapes)",
    "g.poisson(shapes)",
    "g.poisson(means)",
    "g.binomial(1, chances)",
    "g.binomial(20, chances)",
    "g.binomial(counts, chances)",
    "g.zipf(shapes + 1)",
    "r.normal(means, 2)",
    "r.poisson(means)",
    "r.binomial(1, chances)",
]
LEGACY = [
    "r.lognormal(size=n)",
    "r.beta(2.7, 6.3, n)",
    "r.gamma(0.5, size=n)",
    "r.chisquare(5, n)",
    "r.poisson(100, n)",
    "r.randint(0, 100, n, np.uint8)",
    "r.laplace(size=n)",
    "r.triangular(0, 1, 3, n)",
    "r.multivariate_normal(cov[0], cov, n // 8)",
    "r.standard_t(5, n)",
    "r.standard_t(1.5, n)",
    "r.standard_cauchy(n)",
    "r.geometric(0.4, n)",
    "r.geometric(0.01, n)",
    "r.negative_binomial(5, 0.4, n)",
    "r.negative_binomial(40, 0.1, n)",
    "r.weibull(1.5, n)",
    "r.weibull(0.4, n)",
    "r.pareto(3, n)",
    "r.rayleigh(2, n)",
    "r.noncentral_chisquare(5, 2, n)",
    "r.noncentral_chisquare(0.5, 20, n)",
    "r.gumbel(size=n)",
    "r.logistic(size=n)",
    "r.multinomial(20, [0.1, 0.2, 0.3, 0.4], n // 4)",
    "r.dirichlet([2, 3, 4, 5], n // 4)",
]
SHORT = [
    "g.normal(five, 2)",
    "g.poisson(five)",
    "g.beta(2.7, 6.3)",
    "g.laplace()",
    "g.dirichlet(five)",
    "g.multivariate_normal(cov[0], cov)",
    "r.multivariate_normal(cov[0], cov)",
    "r.standard_t(5)",
    "r.choice(range(1000))",
    "g.choice(range(5, 90, 3), 10)",
    "r.choice(ints)",
    "g.choice(floats)",
    "r.choice(strings)",
    "g.choice(strings, 10)",
    "r.choice(objects)",
    "g.multinomial(1, shares)",
    "r.multinomial(1, shares)",
    "g.multinomial(1, [0.2, 0.3, 0.5])",
    "r.multinomial(1, [0.2, 0.3, 0.5])",
    "r.dirichlet(five)",
    "r.dirichlet(50 * shares)",
]
SEEDING = ["r.seed(1)", "r.RandomState(1)", "r.get_state()", "r.set_state(state)"]  # these give no values to compare
SWITCHED = ["r.RandomState(1)", "r.default_rng(1)"]


@contextmanager
def _switched_on() -> Iterator[None]:
    """As it is once a method has changed over."""
    with mock.patch.dict(os.environ, LCGRAND_EAGER="1"):
        lcgrand.install()
    try:
        yield
    finally:
        lcgrand.uninstall()


def _statement(code: str, module: Any, engine: str | None, size: int, setting: Setting = nullcontext) -> Statement:
    names = DATA | {"r": module, "g": module.default_rng(getattr(np.random, engine)(1) if engine else 1), "n": size}
    if re.search(r"\b(x|square)\b", code):  # which may be shuffled, so each side has its own
        x = np.arange(float(size))
        names |= {"x": x, "square": x.reshape(256, -1) if size == N else None}
    return Statement(code, names, setting)


def dropin_row(
    group: str, code: str, size: int = N, engine: str | None = None, same_values: bool = True, switch: bool = False
) -> Row:
    """Our side is lcgrand.random, or with `switch` numpy.random after install()."""

    def numpys() -> tuple[str, Call]:
        return "NumPy", _statement(code, np.random, engine, size)

    module, setting = (np.random, _switched_on) if switch else (lcgrand.random, nullcontext)
    return Row(f"{group}/{code}", size, partial(_statement, code, module, engine, size, setting), [numpys], same_values)


def dropin_rows() -> Iterator[Row]:
    for group, codes in (("generator", GENERATOR), ("arrays", ARRAYS), ("legacy", LEGACY)):
        yield from (dropin_row(group, code) for code in codes)
    yield from (dropin_row("one call", code, 1, same_values=code in SHORT) for code in [*SHORT, *SEEDING])
    yield from (dropin_row("switch, one call", code, 1, same_values=False, switch=True) for code in SWITCHED)
    yield from (dropin_row("n = 10^7", code, 10**7) for code in [*MAIN, "r.rand(n)", "r.randn(n)"])
    for engine in ("SFC64", "MT19937"):
        yield from (dropin_row(f"on {engine}", code, engine=engine) for code in MAIN)

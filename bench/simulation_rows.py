"""Samplers inside a simulation: one value at a time, parameters that change, and Numba's loops."""

import math
import random
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
import simulations

from lcgrand import samplers as s

import peers
from rows import WEIGHTS, N, Peer, Row
from timing import Call, Statement

_SINGLES = [
    "Uniform(1, 2)",
    "Normal(1, 2)",
    "Normal(1, 2, 'polar')",
    "LogNormal(1, 2)",
    "Exponential(2)",
    "Gamma(0.5)",
    "Gamma(2.5)",
    "Beta(2.7, 6.3)",
    "ChiSquare(5)",
    "StudentT(5)",
    "F(5, 12)",
    "Cauchy()",
    "Pareto(3)",
    "Triangular(0, 1, 3)",
    "TruncatedNormal(2, 5)",
    "DiscreteUniform(1, 7)",
    "Poisson(5)",
    "Binomial(25, 0.2)",
    "Geometric(0.4)",
    "NegativeBinomial(5, 0.4)",
    "Discrete(WEIGHTS)",
    "Discrete({'sun': 5, 'rain': 2})",
    "Categorical([1, 2, 3])",
    "Density(lambda x: x * x * (1 - x), (0, 1))",
    "Density.from_table([0, 1, 3], [0, 2, 1])",
    "Truncated(Exponential(), 1, 3)",
    "Truncated(Gamma(3), 1, 5)",
    "Truncated(Poisson(5), 1)",
    "Mixture([Normal(), Exponential()], [1, 2])",
    "Inversion(Gamma(2.5), 'table')",
    "OrderStatistic(20, 5)",
    "OrderStatistic(20, 5, Normal())",
    "BootstrapOrderStatistic(WEIGHTS, 950)",
]

# A sampler, NumPy's method, and for each parameter the range of its values. Single calls use the middle of the range.
_NAMED: list[tuple[str, str, dict[str, tuple[float, float]]]] = [
    ("Uniform", "uniform", {"low": (0.0, 1.0), "high": (2.0, 3.0)}),
    ("Normal", "normal", {"loc": (0.0, 2.0), "scale": (1.0, 3.0)}),
    ("LogNormal", "lognormal", {"mean": (0.0, 2.0), "sigma": (0.1, 1.0)}),
    ("Exponential", "exponential", {"scale": (1.0, 3.0)}),
    ("Gamma", "gamma", {"shape": (0.2, 10.0), "scale": (1.0, 3.0)}),
    ("Beta", "beta", {"a": (0.5, 5.0), "b": (1.0, 10.0)}),
    ("ChiSquare", "chisquare", {"df": (1.0, 20.0)}),
    ("StudentT", "standard_t", {"df": (1.0, 20.0)}),
    ("F", "f", {"dfnum": (1.0, 10.0), "dfden": (2.0, 30.0)}),
    ("Cauchy", "{loc} + {scale} * g.standard_cauchy({size})", {"loc": (0.0, 2.0), "scale": (1.0, 3.0)}),
    ("Pareto", "pareto", {"alpha": (1.0, 5.0)}),
    ("Triangular", "triangular", {"left": (0.0, 1.0), "mode": (1.0, 2.0), "right": (2.0, 5.0)}),
    ("DiscreteUniform", "integers", {"low": (0, 10), "high": (20, 1000)}),
    ("Poisson", "poisson", {"lam": (0.0, 10.0)}),
    ("Poisson", "poisson", {"lam": (0.0, 200.0)}),
    ("Binomial", "binomial", {"n": (1, 40), "p": (0.0, 0.6)}),
    ("Binomial", "binomial", {"n": (1, 1000), "p": (0.0, 1.0)}),
    ("Geometric", "geometric", {"p": (0.01, 0.8)}),
    ("NegativeBinomial", "negative_binomial", {"n": (1.0, 10.0), "p": (0.1, 0.7)}),
]


def _statement(code: str, setting: str = "None", **names: Any) -> Call:
    """The statement, in which `s` is the sampler that `setting` makes, and `g` is a Generator of NumPy's."""
    names |= vars(s) | {"WEIGHTS": WEIGHTS, "g": np.random.Generator(np.random.PCG64(1)), "np": np}
    if "special." in code:
        names["special"] = peers.module("scipy.special")
    return Statement(code, names | {"s": eval(setting, names)})


def _peer(label: str, code: str, **names: Any) -> Peer:
    return lambda: (label, _statement(code, **names))


def _single_rows() -> Iterator[Row]:
    normal = _peer("NumPy normal(1., 2.)", "g.normal(1., 2.)")
    for setting in _SINGLES:
        name = setting.replace("lambda x: x * x * (1 - x)", "pdf").replace("WEIGHTS", "thousand")
        yield Row(f"one value/{name}", 1, partial(_statement, "s.sample()", setting), [normal])


def _named_rows(family: str, method: str, ranges: dict[str, tuple[Any, Any]]) -> Iterator[Row]:
    g = np.random.default_rng(0)
    middles = {name: type(low)(round((low + high) / 2, 2)) for name, (low, high) in ranges.items()}
    arrays = {name: g.uniform(*ends, N).astype(type(ends[0])) for name, ends in ranges.items()}
    setting = f"{family}({', '.join(map(str, middles.values()))})"
    ours = f"s.sample({', '.join(f'{name}={name}' for name in ranges)})"
    spans = f"{family}({', '.join(f'{low:g} to {high:g}' for low, high in ranges.values())})"
    for label, size, given in ((f"for one call/{setting}", None, middles), (f"parameter arrays/{spans}", N, arrays)):
        theirs = method if "{" in method else f"g.{method}({', '.join(ranges)})"
        theirs = theirs.format(size=size, **{name: name for name in ranges})
        yield Row(label, size or 1, partial(_statement, ours, setting, **given), [_peer("NumPy", theirs, **given)])


class _Conditional:
    """The logarithm of a Poisson rate, given a count of 7 and a standard normal prior."""

    def logpdf(self, x: float) -> float:
        return 7 * x - math.exp(x) - x * x / 2

    def pdf(self, x: float) -> float:
        return math.exp(self.logpdf(x)) if x < 700 else 0.0

    def dpdf(self, x: float) -> float:
        return (7 - math.exp(x) - x) * self.pdf(x) if x < 700 else 0.0


def _scipys_hull() -> tuple[str, Call]:
    method = peers.module("scipy.stats.sampling").TransformedDensityRejection
    code = "method(density, random_state=g).rvs()"
    return "SciPy TransformedDensityRejection", _statement(code, method=method, density=_Conditional())


def _hump(x: float) -> float:
    return float(x**1.7 * (1 - x) ** 5.3)


def _its_calls() -> tuple[str, Call]:
    trials = round(100 / s.Rejection(_hump, s.Uniform()).acceptance_rate)
    return "its calls of pdf", _statement("[pdf(x) for x in points]", pdf=_hump, points=WEIGHTS[:trials].tolist())


def _changing_rows() -> Iterator[Row]:
    for size in (1, 200, 5000):
        m = np.linspace(-2, 2, size) if size > 1 else 0.7
        by_hand = f"m - special.ndtri(g.random({size if size > 1 else ''}) * special.ndtr(m))"
        ours = partial(_statement, "s.sample(loc=m)", "TruncatedNormal(0, np.inf)", m=m)
        peer = _peer("ndtri and ndtr", by_hand, m=m)
        yield Row(f"changing/TruncatedNormal, new means, n = {size:,}", size, ours, [peer])
    for end in (0.5, 2.0, 8.0):
        ours = partial(_statement, f"s.sample(high={end})", "Truncated(Gamma(3))")
        peer = _peer("gammaincinv", f"special.gammaincinv(3., g.random() * special.gammainc(3., {end}))")
        yield Row(f"changing/Truncated(Gamma(3)), a new end of {end:g}", 1, ours, [peer])
    code = "AdaptiveRejection(logpdf, (-np.inf, np.inf), rng=g).sample()"
    ours = partial(_statement, code, logpdf=_Conditional().logpdf)
    yield Row("changing/one value of a new log-concave density", 1, ours, [_scipys_hull])
    ours = partial(_statement, "[s.sample() for _ in range(100)]", "Rejection(pdf, Uniform())", pdf=_hump)
    yield Row("changing/one value of Rejection with a Python pdf", 100, ours, [_its_calls])
    few, many = [1.0, 2.0, 3.0, 4.0], np.resize(WEIGHTS, 10**5)
    choices = _peer("random.choices", "w.__setitem__(2, 0.5), choices(range(4), w)[0]", w=few, choices=random.choices)
    choice = _peer("NumPy choice", "w.__setitem__(2, 0.5), g.choice(len(w), p=w / w.sum())", w=many)
    for weights, peer in ((few, choices), (many, choice)):
        ours = partial(_statement, "s.update(2, 0.5), s.sample()", "Discrete(w, method='tree')", w=weights)
        yield Row(f"changing/an update and a draw, {len(weights):,} weights", 1, ours, [peer])


def _compiled_loop(expression: str, *given: Any) -> Call:
    """Sum N values of an expression of `s` and `cdf` in Numba."""
    names: dict[str, Any] = {"np": np}
    exec(f"def loop(s, cdf):\n    t = 0.0\n    for _ in range({N}):\n        t += {expression}\n    return t", names)
    return partial(peers.module("numba").njit(names["loop"]), *given, np.cumsum(WEIGHTS))


def _numba_rows() -> Iterator[Row]:
    def ours(make: Callable[..., s.Sampler]) -> Call:
        return _compiled_loop("s.sample()", make(rng=1))

    def theirs(label: str, expression: str) -> tuple[str, Call]:
        return label, _compiled_loop(expression, np.random.Generator(np.random.PCG64(1)))

    own = "Numba's Generator"
    for name, make, label, expression in (
        ("one of 1,000 weights", partial(s.Discrete, WEIGHTS), "searchsorted", "np.searchsorted(cdf, s.random())"),
        ("Normal(1, 2)", partial(s.Normal, 1, 2), own, "s.normal(1., 2.)"),
        ("Exponential(2)", partial(s.Exponential, 2), own, "s.exponential(2.)"),
        ("Gamma(2.5)", partial(s.Gamma, 2.5), own, "s.gamma(2.5, 1.)"),
        ("Gamma(0.5)", partial(s.Gamma, 0.5), own, "s.gamma(0.5, 1.)"),
    ):
        yield Row(f"changing/in Numba, {name}", N, partial(ours, make), [partial(theirs, label, expression)])


def _program_rows() -> Iterator[Row]:
    def by_numpy(program: Call) -> tuple[str, Call]:
        peers.module("scipy.special")
        return "NumPy", program

    for name, (ours, theirs) in simulations.PROGRAMS.items():
        yield Row(f"changing/{name}", simulations.STEPS, partial(partial, ours), [partial(by_numpy, theirs)])


def _vector_rows() -> Iterator[Row]:
    given = {"p": np.arange(1, 5) / 10, "m": np.ones(4), "c": np.eye(4) + 0.5}
    for setting, ours, theirs in (
        ("Multinomial(20, p)", "n=20, p=p", "multinomial(20, p)"),
        ("MultivariateNormal(m, c)", "mean=m, cov=c", "multivariate_normal(m, c, method='cholesky')"),
    ):
        call, peer = partial(_statement, f"s.sample({ours})", setting, **given), _peer("NumPy", f"g.{theirs}", **given)
        yield Row(f"for one call/{setting}", 1, call, [peer])


def simulation_rows() -> Iterator[Row]:
    yield from _single_rows()
    for named in _NAMED:
        yield from _named_rows(*named)
    yield from _vector_rows()
    yield from _changing_rows()
    yield from _numba_rows()
    yield from _program_rows()

"""The samplers, on their default engine, beside the fastest libraries and the usual NumPy idioms."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from lcgrand import MWC256
from lcgrand import samplers as s

import peers
from rows import WEIGHTS, N, Peer, Row, numpy_peer
from timing import Call


def row(name: str, make: Callable[..., s.Sampler], *against: Peer, size: int | None = N, values: int = N) -> Row:
    return Row(f"sampler/{name}", values, lambda: partial(make(rng=1).sample, size), list(against))


def mkl(method: str, *args: Any, variants: tuple[str, ...] = (), size: int = N) -> Peer:
    return partial(peers.fastest_mkl, method, *args, size, variants=variants)


def pack(method: str, **options: Any) -> Peer:
    return partial(peers.fastest_randompack, method, **{"size": N} | options)


def _named_dist_rows() -> Iterator[Row]:
    normals, quarters = ("ICDF", "BoxMuller", "BoxMuller2"), [0.1, 0.2, 0.3, 0.4]
    yield row("Uniform", s.Uniform, mkl("random_sample"), pack("unif"))
    integers = mkl("randint", 0, 1000), pack("int", a=0, b=999)
    yield row("DiscreteUniform(0, 999)", partial(s.DiscreteUniform, 0, 999), *integers)
    yield row("Normal", s.Normal, mkl("standard_normal", variants=normals), pack("normal"))
    yield row("LogNormal", s.LogNormal, mkl("lognormal", 0, 1, variants=normals[:2]), pack("lognormal"))
    yield row("Exponential", s.Exponential, mkl("standard_exponential"), pack("exp"))
    for shape in (0.5, 2.5):
        yield row(f"Gamma({shape})", partial(s.Gamma, shape), mkl("standard_gamma", shape), pack("gamma", shape=shape))
    yield row("Beta(2.7, 6.3)", partial(s.Beta, 2.7, 6.3), mkl("beta", 2.7, 6.3), pack("beta", a=2.7, b=6.3))
    yield row("ChiSquare(5)", partial(s.ChiSquare, 5), mkl("chisquare", 5), pack("chi2", nu=5))
    yield row("StudentT(5)", partial(s.StudentT, 5), mkl("standard_t", 5), pack("t", nu=5))
    yield row("F(5, 12)", partial(s.F, 5, 12), mkl("f", 5, 12), pack("f", nu1=5, nu2=12))
    yield row("Cauchy", s.Cauchy, mkl("standard_cauchy"))
    yield row("Cauchy, ratio", partial(s.Cauchy, method="ratio"), mkl("standard_cauchy"))
    yield row("Pareto(3)", partial(s.Pareto, 3), mkl("pareto", 3), pack("pareto", xm=1, alpha=3))
    yield row("Triangular(0, 1, 3)", partial(s.Triangular, 0, 1, 3), mkl("triangular", 0, 1, 3))
    yield row("Poisson(100)", partial(s.Poisson, 100), mkl("poisson", 100, variants=("POISNORM", "PTPE")))
    yield row("Binomial(25, 0.2)", partial(s.Binomial, 25, 0.2), mkl("binomial", 25, 0.2))
    yield row("Geometric(0.4)", partial(s.Geometric, 0.4), mkl("geometric", 0.4))
    failures = mkl("negative_binomial", 5, 0.4)
    yield row("NegativeBinomial(5, 0.4)", partial(s.NegativeBinomial, 5, 0.4), failures)
    yield row("NegativeBinomial(5, 0.4), table", partial(s.NegativeBinomial, 5, 0.4, "table"), failures)
    multinomial = mkl("multinomial", 20, quarters, size=N // 4)
    yield row("Multinomial(20), 4 outcomes", partial(s.Multinomial, 20, quarters), multinomial, size=N // 4)
    orderings = mkl("permutation"), partial(peers.fastest_randompack, "perm", N)
    yield row("Permutation", partial(s.Permutation, N), *orderings, size=None)


def _hump(x: Any) -> Any:
    return x**1.7 * (1 - x) ** 5.3


def _hump_alone() -> tuple[str, Call]:
    """At as many points as Rejection tries."""
    trials = int(N / s.Rejection(_hump, s.Uniform()).acceptance_rate)
    batches = np.array_split(np.random.default_rng(1).random(trials), 20)
    return "its pdf alone", lambda: [_hump(x).size for x in batches]


def _compiled_rejection(rng: int) -> s.Sampler:
    return s.Rejection(peers.module("numba").cfunc("float64(float64)")(_hump), s.Uniform(), rng=rng)


def _unuran(name: str, dist: Callable[[], Any]) -> tuple[str, Call]:
    sampler = getattr(peers.module("scipy.stats.sampling"), name)(dist(), random_state=np.random.default_rng(1))
    return f"SciPy {name}", partial(sampler.rvs, N)


def _truncnorm(low: Any) -> tuple[str, Call]:
    rvs = peers.module("scipy.stats").truncnorm.rvs
    return "SciPy truncnorm", partial(rvs, low, 5, size=N, random_state=np.random.default_rng(1))


def _method_rows() -> Iterator[Row]:
    ziggurat = numpy_peer(lambda g: g.standard_normal(N), note="ziggurat")
    yield row("Normal polar", partial(s.Normal, method="polar"), ziggurat)
    alias = partial(_unuran, "DiscreteAliasUrn", WEIGHTS.copy)
    yield row("Discrete, 1,000 weights", partial(s.Discrete, WEIGHTS), alias)
    beta = partial(_unuran, "NumericalInversePolynomial", lambda: peers.module("scipy.stats").beta(2.7, 6.3))
    yield row("Density, Beta(2.7, 6.3)", partial(s.Density, _hump, (0, 1)), beta)
    yield Row("sampler/Density set-up", 1, lambda: partial(s.Density, _hump, (0, 1)), [])
    yield row("Rejection, Beta(2.7, 6.3)", partial(s.Rejection, _hump, s.Uniform()), _hump_alone)
    yield row("Rejection, compiled pdf", _compiled_rejection)
    yield row("Rejection, compiled pdf, one value", _compiled_rejection, size=None, values=1)
    for name, low in (("(2, 5)", 2), (", array bounds", np.linspace(2, 3, N))):
        yield row(f"TruncatedNormal{name}", partial(s.TruncatedNormal, low, 5), partial(_truncnorm, low))
    sort = numpy_peer(lambda g: g.random(10**6).sort(), note="sort(random)")
    yield row("SortedSample(10^6)", partial(s.SortedSample, 10**6), sort, size=None, values=10**6)

    data = np.sort(WEIGHTS)
    one_liner = numpy_peer(lambda g: data[np.ceil(1000 * g.beta(950, 51, N)).astype(int) - 1], note="beta one-liner")
    resample = numpy_peer(
        lambda g: [np.partition(data[g.integers(0, 1000, (64, 1000))], 949)[:, 949].copy() for _ in range(N // 64)],
        note="resample and partition",
    )
    yield row("Bootstrap, k = 950 of 1,000", partial(s.BootstrapOrderStatistic, data, 950), one_liner, resample)
    for d in (8, 256):
        mean, cov = np.zeros(d), np.eye(d) + 0.5
        peer = numpy_peer(partial(_multivariate, mean, cov), note="Cholesky method")
        others = (
            mkl("multinormal_cholesky", mean, np.linalg.cholesky(cov), size=N // d),
            pack("mvn", size=N // d, Sigma=cov),
        )
        yield row(f"MultivariateNormal, d = {d}", partial(s.MultivariateNormal, mean, cov), peer, *others, size=N // d)
    for k, total in ((100, 1000), (900, 1000), (N, 10**6)):
        p = np.resize(WEIGHTS, total) * (1000 / total)
        peer = numpy_peer(partial(_choose, p, k), note="choice")
        yield Row(f"sampler/{k:,} of {total:,} without replacement", k, partial(_without_replacement, p, k), [peer])


def _multivariate(mean: Any, cov: Any, g: Any) -> object:
    return g.multivariate_normal(mean, cov, N // len(mean), method="cholesky")


def _choose(p: Any, k: int, g: Any) -> object:
    return g.choice(len(p), k, replace=False, p=p)


def _without_replacement(p: Any, k: int) -> Call:
    return partial(s.Discrete(p, rng=1).sample_without_replacement, k)


def _categorical(name: str, table: Any, engine: MWC256) -> object:
    return s.Categorical(**{name: table}, rng=engine).sample()


def _cumsum_and_compare(p: Any, g: Any) -> object:
    return (p.cumsum(axis=1) > g.random((len(p), 1))).argmax(axis=1)


def _gumbel_max(logits: Any, g: Any) -> object:
    return (logits + g.gumbel(size=logits.shape)).argmax(axis=1)


def _categorical_rows() -> Iterator[Row]:
    p = np.random.default_rng(0).dirichlet(np.ones(10), 50_000)
    for name, table, peer in (
        ("p", p, numpy_peer(partial(_cumsum_and_compare, p), note="cumsum and compare")),
        ("logits", np.log(p), numpy_peer(partial(_gumbel_max, np.log(p)), note="Gumbel-max")),
    ):
        ours = partial(partial, _categorical, name, table, MWC256(1))
        yield Row(f"sampler/Categorical({name}), 50,000 rows of 10, with set-up", len(p), ours, [peer])


def sampler_rows() -> list[Row]:
    return [*_named_dist_rows(), *_method_rows(), *_categorical_rows()]

"""What is measured. Every call makes its own output array, ours and the peers' alike."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import lcgrand
from lcgrand import classic
from lcgrand import samplers as s

import peers
from timing import Call

N = 65_536
WEIGHTS = np.random.default_rng(0).random(1000)
WEIGHTS /= WEIGHTS.sum()


class Peer(NamedTuple):
    make: Callable[[], tuple[str, Call]]  # gives its name and its call
    target: float | None = None  # the least ratio of its time to ours that we aim for


class Row(NamedTuple):
    name: str
    values: int  # in one call
    ours: Callable[[], Call]
    peers: list[Peer]
    same_values: bool = False  # as the first peer's, which is checked


def numpy_peer(
    call: Callable[[Any], object], target: float | None = None, engine: str = "PCG64", note: str = ""
) -> Peer:
    def make() -> tuple[str, Call]:
        return f"NumPy {note or engine}", partial(call, np.random.Generator(getattr(np.random, engine)(1)))

    return Peer(make, target)


# name: (call, target at 65,536 values)
CALLS: dict[str, tuple[Callable[[Any, Any], object], float | None]] = {
    "random": (lambda g, n: g.random(n), 1.7),
    "integers(0, 1000)": (lambda g, n: g.integers(0, 1000, n), 2.5),
    "normal": (lambda g, n: g.normal(size=n), 3.3),
    "exponential": (lambda g, n: g.exponential(size=n), 2),
    "gamma(2.5)": (lambda g, n: g.gamma(2.5, size=n), 2),
    "beta(2.7, 6.3)": (lambda g, n: g.beta(2.7, 6.3, n), 2),
    "poisson(100)": (lambda g, n: g.poisson(100, n), 2),
    "binomial(25, 0.2)": (lambda g, n: g.binomial(25, 0.2, n), 6),
    "geometric(0.4)": (lambda g, n: g.geometric(0.4, n), 4),
    "choice, 1,000 weights": (lambda g, n: g.choice(1000, n, p=WEIGHTS), 20),
    "permutation": (lambda g, n: g.permutation(n or 1), 2),
}
LOCATIONS, COVARIANCE = np.linspace(0, 1, N), np.eye(8) + 0.5
MORE_CALLS: dict[str, tuple[Callable[[Any, Any], object], float | None]] = {
    "standard_normal": (lambda g, n: g.standard_normal(n), 3),
    "standard_normal float32": (lambda g, n: g.standard_normal(n, np.float32), 1),
    "random float32": (lambda g, n: g.random(n, np.float32), 1),
    "standard_gamma(2.5) float32": (lambda g, n: g.standard_gamma(2.5, n, np.float32), 1),
    "uniform(-1, 1)": (lambda g, n: g.uniform(-1, 1, n), 1),
    "normal, array loc": (lambda g, n: g.normal(LOCATIONS, 2), 1),
    "lognormal": (lambda g, n: g.lognormal(size=n), 1),
    "gamma(0.5)": (lambda g, n: g.gamma(0.5, size=n), 1),
    "chisquare(5)": (lambda g, n: g.chisquare(5, n), 1),
    "standard_t(5)": (lambda g, n: g.standard_t(5, n), 1),
    "poisson(3)": (lambda g, n: g.poisson(3, n), 1),
    "binomial(1000, 0.3)": (lambda g, n: g.binomial(1000, 0.3, n), 1),
    "geometric(0.05)": (lambda g, n: g.geometric(0.05, n), 1),
    "integers(0, 100) uint8": (lambda g, n: g.integers(0, 100, n, np.uint8), 1),
    "integers(0, 2**40)": (lambda g, n: g.integers(0, 2**40, n), 1),
    "multivariate_normal, d = 8": (lambda g, n: g.multivariate_normal(COVARIANCE[0], COVARIANCE, n // 8), 1),
}


def generator_row(name: str, call: Any, size: int | None, target: float | None, engine: str | None = None) -> Row:
    def ours() -> Call:
        return partial(call, lcgrand.default_rng(1 if engine is None else getattr(np.random, engine)(1)), size)

    def theirs() -> tuple[str, Call]:
        return f"NumPy {engine or 'PCG64'}", partial(
            call, np.random.Generator(getattr(np.random, engine or "PCG64")(1)), size
        )

    return Row(name, size or 1, ours, [Peer(theirs, target)], same_values=True)


def generator_rows() -> Iterator[Row]:
    for group, calls in (("headline", CALLS), ("generator", MORE_CALLS)):
        for name, (call, target) in calls.items():
            yield generator_row(f"{group}/{name}", call, N, target)
    many = np.full(10**6, 1e-6)
    yield generator_row("generator/choice, 10^6 weights, one draw", lambda g, n: g.choice(10**6, p=many), None, 1)
    for size in (None, 1, 10, 1000, 10**7):
        for name, (call, _) in CALLS.items():
            yield generator_row(f"size {size}/{name}", call, size, 1)
    for engine in ("SFC64", "MT19937"):
        for name, (call, _) in CALLS.items():
            yield generator_row(f"on {engine}/{name}", call, N, 1, engine)


def thread_rows() -> Iterator[Row]:
    for name, target in (("random", 1.6), ("uniform", 1.6), ("normal", None)):

        def call(threads: int, name: str = name) -> Call:
            return partial(getattr(lcgrand.Generator(lcgrand.PCG64(1), threads=threads), name), size=10**7)

        one = Peer(lambda call=call: ("one thread", call(1)), target)  # type: ignore[misc]
        yield Row(f"two threads/{name}", 10**7, partial(call, 2), [one], same_values=True)


def engine_rows() -> Iterator[Row]:
    def uniforms(wrapper: type, engine: Any) -> Call:
        return partial(wrapper(engine(1)).random, N)

    def randomgen() -> tuple[str, Call]:
        return "randomgen Xoshiro256", uniforms(np.random.Generator, peers.module("randomgen").Xoshiro256)

    def random(g: Any) -> object:
        return g.random(N)

    others = [numpy_peer(random, engine="SFC64"), Peer(randomgen)]
    inside = partial(uniforms, np.random.Generator, lcgrand.MWC256)
    yield Row("engine/MWC256 in NumPy's Generator", N, inside, [numpy_peer(random, 1.2), *others])
    mkl = Peer(partial(peers.fastest_mkl, "random_sample", N))
    yield Row("engine/MWC256", N, partial(uniforms, lcgrand.Generator, lcgrand.MWC256), [numpy_peer(random), mkl])
    for engine in (lcgrand.PCG64DXSM, lcgrand.LCG, lcgrand.Composite, lcgrand.Shuffled):
        yield Row(f"engine/{engine.__name__}", N, partial(uniforms, lcgrand.Generator, engine), [numpy_peer(random)])
    minstd = Peer(lambda: ("C++ std::minstd_rand", peers.c_loop("fill_minstd", np.uint64, N)), 1)
    yield Row("classic/MinStd", N, lambda: partial(classic.MinStd(1).random_raw, N), [minstd])
    drand48 = Peer(lambda: ("C drand48()", peers.c_loop("fill_drand48", np.float64, N)), 1)
    yield Row("classic/Drand48", N, lambda: partial(classic.Drand48(1).drand48, N), [drand48])


def hump(x: Any) -> Any:
    return x**1.7 * (1 - x) ** 5.3


def sampler_rows() -> Iterator[Row]:
    def row(name: str, make: Callable[..., s.Sampler], *against: Peer, size: int | None = N, values: int = N) -> Row:
        return Row(f"sampler/{name}", values, lambda: partial(make(rng=1).sample, size), list(against))

    def mkl(target: float, method: str, *args: Any, variants: tuple[str, ...] = ()) -> Peer:
        return Peer(partial(peers.fastest_mkl, method, *args, N, variants=variants), target)

    def unuran(name: str, law: Callable[[], Any], target: float) -> Peer:
        def make() -> tuple[str, Call]:
            sampler = getattr(peers.module("scipy.stats.sampling"), name)(law(), random_state=np.random.default_rng(1))
            return f"SciPy {name}", partial(sampler.rvs, N)

        return Peer(make, target)

    def truncnorm() -> tuple[str, Call]:
        return "SciPy truncnorm", partial(
            peers.module("scipy.stats").truncnorm.rvs, 2, 5, size=N, random_state=np.random.default_rng(1)
        )

    yield row("Normal", s.Normal, mkl(1, "standard_normal", variants=("ICDF", "BoxMuller", "BoxMuller2")))
    yield row(
        "Normal polar",
        partial(s.Normal, method="polar"),
        numpy_peer(lambda g: g.standard_normal(N), 2.5, note="ziggurat"),
    )
    yield row("Exponential", s.Exponential, mkl(1.2, "standard_exponential"))
    yield row("Gamma(2.5)", partial(s.Gamma, 2.5), mkl(1.3, "standard_gamma", 2.5))
    yield row("Poisson(100)", partial(s.Poisson, 100), mkl(1, "poisson", 100, variants=("POISNORM", "PTPE")))
    yield row("Binomial(25, 0.2)", partial(s.Binomial, 25, 0.2), mkl(5, "binomial", 25, 0.2))
    yield row("Discrete, 1,000 weights", partial(s.Discrete, WEIGHTS), unuran("DiscreteAliasUrn", WEIGHTS.copy, 7))
    beta = unuran("NumericalInversePolynomial", lambda: peers.module("scipy.stats").beta(2.7, 6.3), 5)
    yield row("Density, Beta(2.7, 6.3)", partial(s.Density, hump, (0, 1)), beta)
    yield Row("sampler/Density set-up", 1, lambda: partial(s.Density, hump, (0, 1)), [])
    yield row("Rejection, Beta(2.7, 6.3)", partial(s.Rejection, hump, s.Uniform()))
    yield row("TruncatedNormal(2, 5)", partial(s.TruncatedNormal, 2, 5), Peer(truncnorm, 20))
    yield row("TruncatedNormal, array bounds", partial(s.TruncatedNormal, 2 + LOCATIONS, 5))
    sort = numpy_peer(lambda g: g.random(10**6).sort(), 4, note="sort(random)")
    yield row("SortedSample(10^6)", partial(s.SortedSample, 10**6), sort, size=None, values=10**6)

    data = np.sort(WEIGHTS)
    one_liner = numpy_peer(lambda g: data[np.ceil(1000 * g.beta(950, 51, N)).astype(int) - 1], 2, note="beta one-liner")
    resample = numpy_peer(
        lambda g: [np.partition(data[g.integers(0, 1000, (64, 1000))], 949)[:, 949].copy() for _ in range(N // 64)],
        500,
        note="resample and partition",
    )
    yield row("Bootstrap, k = 950 of 1,000", partial(s.BootstrapOrderStatistic, data, 950), one_liner, resample)
    for d in (8, 256):
        mean, cov = np.zeros(d), np.eye(d) + 0.5
        peer = numpy_peer(partial(_multivariate, mean, cov), 1, note="Cholesky method")
        yield row(f"MultivariateNormal, d = {d}", partial(s.MultivariateNormal, mean, cov), peer, size=N // d)
    for k, total in ((100, 1000), (900, 1000), (N, 10**6)):
        p = np.resize(WEIGHTS, total) * (1000 / total)
        peer = numpy_peer(partial(_choose, p, k), 1, note="choice")
        yield Row(f"sampler/{k:,} of {total:,} without replacement", k, partial(_without_replacement, p, k), [peer])


def _multivariate(mean: Any, cov: Any, g: Any) -> object:
    return g.multivariate_normal(mean, cov, N // len(mean), method="cholesky")


def _choose(p: Any, k: int, g: Any) -> object:
    return g.choice(len(p), k, replace=False, p=p)


def _without_replacement(p: Any, k: int) -> Call:
    return partial(s.Discrete(p, rng=1).sample_without_replacement, k)


def all_rows() -> list[Row]:
    return [*generator_rows(), *thread_rows(), *engine_rows(), *sampler_rows()]

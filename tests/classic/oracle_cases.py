"""Calls to other systems, each beside the same call to lcgrand. record_oracles.py runs the former."""

import hashlib
from typing import NamedTuple

import numpy as np

from lcgrand import LCG
from lcgrand import classic as c

P = 2**31 - 1
LONG, SHORT = 10**6, 2000


class Case(NamedTuple):
    program: str
    arguments: tuple
    ours: object  # no arguments; gives an array

    @property
    def name(self):
        return " ".join([self.program, *map(str, self.arguments)])


def summary(values):
    values = values.astype("<f8" if values.dtype.kind == "f" else "<i8")
    return f"{values[:2].tolist()} {hashlib.sha256(values.tobytes()).hexdigest()[:24]}"


def runs(program, routine, seeds, ours, *more, long=LONG):
    """The first seed gets a long run."""
    return [
        Case(program, (routine, seed, n, *more), lambda seed=seed, n=n: ours(seed, n))
        for seed, n in zip(seeds, [long] + [SHORT] * len(seeds))
    ]


def raw(family):
    return lambda seed, n: family(seed).random_raw(n)


def java_shuffle(seed, n):
    deck = list(range(n))
    c.Java(seed).shuffle(deck)
    return np.array(deck)


def java_mixed(seed, n):
    java = c.Java(seed)
    return np.array([java.next_double() if i % 2 else java.next_gaussian() for i in range(n)])


ANY = [42, 0, 1, -1, -12345, P, P + 1, 2**32, 2**40 + 7, -(2**63)]
POSITIVE = [42, 1, 123456789, P - 1]
R_SEEDS = [123, 0, -1, P, -P]
TIES, RAMP = np.arange(1, 51) % 7, np.arange(1, 1001)

CASES = [
    *runs("c", "rand", ANY, lambda seed, n: c.GlibcRand(seed).rand(n)),
    *(
        case
        for f in ("drand48", "lrand48", "mrand48")
        for case in runs("c", f, ANY, lambda s, n, f=f: getattr(c.Drand48(s), f)(n))
    ),
    *runs("c", "minstd_rand0", ANY, raw(c.MinStd0)),
    *runs("c", "minstd_rand", ANY, raw(c.MinStd)),
    *runs("c", "knuth_b", ANY, raw(c.KnuthB)),
    *runs("c", "mmix", ANY, raw(c.MMIX)),
    *runs("c", "gsl_rand", [*POSITIVE, 0, P, 2**40 + 7], raw(c.AnsiC)),
    *runs("c", "gsl_randu", [1, 42, P], raw(c.RANDU)),
    *runs("c", "gsl_ran0", [*POSITIVE, 0, P], raw(c.Ran0)),
    *runs("c", "gsl_ran1", [*POSITIVE, 0], raw(c.Ran1)),
    *runs("c", "gsl_ran2", [*POSITIVE, 0, P], raw(c.Ran2)),
    *(
        case
        for name in ("Int", "Long", "Boolean", "Float", "Double", "Gaussian")
        for case in runs(
            "java", f"next{name}", ANY, lambda s, n, name=name: getattr(c.Java(s), f"next_{name.lower()}")(size=n)
        )
    ),
    *(
        case
        for bound in (1, 6, 1024, 14453, 2**30 + 1, P)
        for case in runs("java", f"nextInt:{bound}", [42, -1], lambda s, n, bound=bound: c.Java(s).next_int(bound, n))
    ),
    *runs("java", "shuffle", [42, -1], java_shuffle),
    *runs("java", "mixed", [42], java_mixed, long=SHORT),
]
R_CALLS = {
    "runif(n)": lambda r, n: r.runif(n),
    "rnorm(n)": lambda r, n: r.rnorm(n),
    "sample(n)": lambda r, n: r.sample(n),
}
R_SHORT_CALLS = {
    "c(runif(n,-1,2.5),runif(2,3,3),rnorm(n,0.3,7),rnorm(2,1,0),runif(1))": lambda r, n: np.r_[
        r.runif(n, -1, 2.5), r.runif(2, 3, 3), r.rnorm(n, 0.3, 7), r.rnorm(2, 1, 0), r.runif()
    ],
    "c(sample(1),sample(6,n,TRUE),sample(65536,n,TRUE),sample(2^50+1,n,TRUE))": lambda r, n: np.r_[
        r.sample(1), r.sample(6, n, True), r.sample(65536, n, True), r.sample(2**50 + 1, n, True)
    ],
    "c(sample(1e7,5*n),sample(1e7+1,20*n),sample(4e15,n))": lambda r, n: np.r_[
        r.sample(10**7, 5 * n), r.sample(10**7 + 1, 20 * n), r.sample(4 * 10**15, n)
    ],
    "sample(c(2.5,7,9))": lambda r, n: r.sample([2.5, 7, 9]),
    "sample(50,n,TRUE,(1:50)%%7)": lambda r, n: r.sample(50, n, True, TIES),
    "sample(50,40,FALSE,(1:50)%%7)": lambda r, n: r.sample(50, 40, False, TIES),
    "sample(1000,900,FALSE,1:1000)": lambda r, n: r.sample(1000, 900, False, RAMP),
    "sample(1000,n,TRUE,(1:1000)%%7)": lambda r, n: r.sample(1000, n, True, RAMP % 7),
    "sample(1000,n,TRUE,rep(0.1,1000))": lambda r, n: r.sample(1000, n, True, np.full(1000, 0.1)),
    "replicate(50,sample(1000,1,FALSE,1:1000))": lambda r, n: np.concatenate(
        [r.sample(1000, 1, False, RAMP) for _ in range(50)]
    ),
}
for kind in ("Mersenne-Twister", "Wichmann-Hill", "L'Ecuyer-CMRG"):
    for calls, seeds, long in ((R_CALLS, R_SEEDS, LONG), (R_SHORT_CALLS, [123], SHORT)):
        for expression, call in calls.items():
            CASES += runs(
                "r", expression, seeds, lambda s, n, f=call, k=kind: f(c.R(s, k), n).astype(float), kind, long=long
            )
CASES.append(
    Case(
        "r",
        (
            "{s=c(10407L,rep(12345L,6));s=parallel::nextRNGStream(parallel::nextRNGStream(s));"
            ".Random.seed<<-parallel::nextRNGSubStream(s);runif(n)}",
            1,
            SHORT,
            "L'Ecuyer-CMRG",
        ),
        lambda: c.MRG32k3a(stream=2, substream=1).rand_u01(SHORT),
    )
)
CASES.append(
    Case(
        "r",
        ("{.Random.seed[2:4]=c(1L,2L,3L);runif(n)}", 1, SHORT, "Wichmann-Hill"),
        lambda: c.WichmannHill((1, 2, 3)).random(SHORT),
    )
)


def java_bytes(seed, n):
    java = c.Java(seed)
    return np.concatenate([java.next_bytes(7) for _ in range(0, n, 7)])[:n]


def java_reseeded(seed, n):
    java, values = c.Java(seed), []
    for i in range(n):
        values.append(java.next_gaussian())
        java.set_seed(i - 1000)
    return np.array(values)


CASES += [
    *runs("c", "mt19937", ANY, raw(c.StdMT19937)),
    *runs("c", "rand_r", [33, *ANY], lambda seed, n: c.GlibcRandR(seed).rand_r(n)),
    *runs("java", "nextBytes", [42, -1], java_bytes, long=SHORT),
    *runs("java", "setSeed", [42], java_reseeded, long=SHORT),
]
for a, b in [(1, 7), (5, 6), (-8, 8), (-3, 2**30), (0, P), (-P - 1, 0), (-P - 1, 1), (-(2**30), P), (-P - 1, P)]:
    CASES += runs("java", f"range:{a}:{b}", [42], lambda s, n, a=a, b=b: c.Java(s).next_int(b, n, origin=a))

# Seeds above 161803398 overflow an int32 as they are stirred.
DOTNET_SEEDS = [42, 0, 1, -42, 161803398, 161803399, 10**9, 2 * 10**9, P - 1, P, -P - 1]
CASES += [
    *runs("dotnet", "Next", DOTNET_SEEDS, lambda s, n: c.DotNet(s).next(size=n)),
    *runs("dotnet", "NextDouble", [42, P], lambda s, n: c.DotNet(s).next_double(size=n)),
    *runs("dotnet", "NextBytes", [42], lambda s, n: c.DotNet(s).next_bytes(n)),
    *runs(
        "dotnet",
        "seeds",
        [0],
        lambda s, n: np.array([c.DotNet(i * 1_000_003).next(size=55).sum() for i in range(n)]),
        long=SHORT,
    ),
]
for ends in [(0,), (6,), (P,), (5, 5), (1, 7), (-9, -2), (-1, P - 1), (-1, P), (-P - 1, P)]:
    CASES += runs(
        "dotnet", ":".join(map(str, ["Next", *ends])), [42], lambda s, n, e=ends: c.DotNet(s).next(*e, size=n)
    )


def lcg(a, increment, m):
    return lambda seed: LCG(a=a, c=increment, m=m, x0=seed, allow_degenerate=True)


def cxx_shuffles(gcc, n):
    """Decks of every length up to 20, and then either side of the length at which pairs stop, and then n."""
    decks = [np.arange(length) for length in (*range(21), 46340, 46341, 65535, 65536, n)]
    for deck in decks:
        gcc.shuffle(deck)
    return np.concatenate(decks)


def cxx_mixed(gcc, n):
    values = []
    for i in range(n):
        values += [gcc.normal(i, 2), gcc.uniform_int(0, i), gcc.uniform_real()]
        if i % 5 == 0:
            gcc.reset()
    return np.array(values)


CXX_ENGINES = {
    "mt19937": c.StdMT19937,
    "minstd_rand0": c.MinStd0,
    "minstd_rand": c.MinStd,
    "knuth_b": c.KnuthB,
    "mmix": c.MMIX,
    "randu": c.RANDU,
    "lcg32": lcg(69069, 1, 2**32),
    "lcg48": lcg(0x5DEECE66D, 11, 2**48),
    "mersenne61": lcg(2137866620694229420, 0, 2**61 - 1),
    "hill": lcg(16555425264690, 0, 27817185604309),
    "small": lcg(1366, 150889, 714025),
}
CXX_CALLS = {
    "real:0:1": lambda g, n: g.uniform_real(size=n),
    "real:-1.3:2.5": lambda g, n: g.uniform_real(-1.3, 2.5, n),
    "normal:0.3:7": lambda g, n: g.normal(0.3, 7, n),
    "shuffle": cxx_shuffles,
}
for a, b in [(1, 6), (4, 4), (0, 2**31 - 3), (-5, 2**31), (0, 2**32 - 1), (-7, 2**40), (-(2**63), 2**62)]:
    CXX_CALLS[f"int:{a}:{b}"] = lambda g, n, a=a, b=b: g.uniform_int(a, b, n)
CXX_CALLS["unsigned"] = lambda g, n: g.uniform_int(0, 2**64 - 1, n)
for engine, make in CXX_ENGINES.items():
    length = LONG if engine in ("mt19937", "minstd_rand") else SHORT
    for routine, call in CXX_CALLS.items():
        CASES += runs("cxx", routine, [1235], lambda s, n, f=call, e=make: f(c.LibStdCxx(e(s)), n), engine, long=length)
    CASES += runs("cxx", "mixed", [1235], lambda s, n, e=make: cxx_mixed(c.LibStdCxx(e(s)), n), engine, long=200)

R_VECTOR_CALLS = {
    "c(rexp(n,3),rexp(n,c(0.1,Inf,7)),rexp(2,Inf),rexp(1))": lambda r, n: np.r_[
        r.rexp(n, 3), r.rexp(n, [0.1, np.inf, 7]), r.rexp(2, np.inf), r.rexp()
    ],
    "c(runif(n,1:3,c(3,4.5)),runif(n,0.1,1:7),runif(2,1:5,9))": lambda r, n: np.r_[
        r.runif(n, [1, 2, 3], [3, 4.5]), r.runif(n, 0.1, range(1, 8)), r.runif(2, np.arange(1, 6), 9)
    ],
    "c(rnorm(n,c(0.3,10,100),c(7,0)),rnorm(n,1:n),rnorm(3,1:2,0),rnorm(0,1:2),rnorm(1))": lambda r, n: np.r_[
        r.rnorm(n, [0.3, 10, 100], [7, 0]),
        r.rnorm(n, np.arange(1, n + 1)),
        r.rnorm(3, [1, 2], 0),
        r.rnorm(0, [1, 2]),
        r.rnorm(),
    ],
}
R_SAMPLES = {text: call for text, call in (R_CALLS | R_SHORT_CALLS).items() if "sample" in text}
R_SAMPLES["c(sample(2^31-1,n,TRUE),sample(2^31,n,TRUE))"] = lambda r, n: np.r_[
    r.sample(P, n, True), r.sample(P + 1, n, True)
]
for kind in ("Mersenne-Twister", "Wichmann-Hill", "L'Ecuyer-CMRG"):
    CASES += runs("r", "rexp(n)", [123, -1], lambda s, n, k=kind: c.R(s, k).rexp(n), kind)
    for expression, call in R_VECTOR_CALLS.items():
        CASES += runs("r", expression, [123], lambda s, n, f=call, k=kind: f(c.R(s, k), n), kind, long=SHORT)
for kind, expression in [*(("Mersenne-Twister", text) for text in R_SAMPLES), ("L'Ecuyer-CMRG", "sample(n)")]:
    CASES += runs(
        "r",
        expression,
        [1],
        lambda s, n, f=R_SAMPLES[expression], k=kind: f(c.R(s, k, sample_kind="Rounding"), n).astype(float),
        kind,
        "Rounding",
        long=LONG if expression == "sample(n)" else SHORT,
    )
# One of this seed's first six words is too large for the CMRG, and is passed over.
CASES += runs("r", "runif(n)", [2071], lambda s, n: c.R(s, "L'Ecuyer-CMRG").runif(n), "L'Ecuyer-CMRG", long=SHORT)

"""Calls to other systems, each beside the same call to lcgrand. record_oracles.py runs the former."""

import hashlib
from typing import NamedTuple

import numpy as np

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

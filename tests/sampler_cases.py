"""Every sampler and method, with its exact distribution. A new sampler is one row here.

A row is (a function from rng to the sampler, its exact distribution). That is None where a draw is not one number, or
the method is approximate; test_sampler_distributions.py treats those one by one.
"""

import math
from functools import partial

import numpy as np
from scipy import special, stats

from lcgrand.samplers import (
    AdaptiveRejection,
    Beta,
    Binomial,
    BootstrapOrderStatistic,
    Categorical,
    Cauchy,
    ChiSquare,
    Density,
    Discrete,
    DiscreteUniform,
    Exponential,
    F,
    Gamma,
    Geometric,
    Inversion,
    LogNormal,
    Mixture,
    Multinomial,
    MultivariateNormal,
    NegativeBinomial,
    Normal,
    OrderStatistic,
    Pareto,
    Permutation,
    Poisson,
    Rejection,
    SortedSample,
    StudentT,
    Triangular,
    Truncated,
    TruncatedNormal,
    Uniform,
)

import goodness_of_fit as fit

INF = math.inf
ODD = np.arange(1, 100, 2)
DATA = np.arange(1, 1001) ** 2
HISTOGRAM = np.array([3, 0, 1, 7]), np.array([-1, 0, 0.5, 4, 4.25])


def hump(x):
    return x**1.7 * (1 - x) ** 5.3


def arch(x):
    """Beta(3, 2). Plain arithmetic rounds alike everywhere, so a Density built on it has one stream."""
    return x * x * (1 - x)


def witch(x):
    return 1 / (1 + x * x)


def bell(x):
    return np.exp(-x * x / 2)


def log_arch(x):
    return 2 * np.log(x) + np.log1p(-x) - 5000


def log_bell(x):
    return -((x - 30) ** 2) / 8


def cube(x):
    return x * x * x


def falling_exponential(u):
    return -np.log(u)


def bootstrap_law(n, k):
    j = np.arange(n + 1)
    return fit.finite(DATA[:n], np.diff(stats.binom.sf(k - 1, n, j / n)))


def order_distribution(n, k, target):
    uniform = stats.beta(k, n - k + 1)
    return fit.FromCdf(lambda x: uniform.cdf(target.cdf(x)), target.ppf(uniform.ppf(np.linspace(1e-6, 1 - 1e-6, 4000))))


def cut_counts(target, low, high):
    k = np.arange(low, high + 1)
    return fit.finite(k, special.softmax(target.logpmf(k)))


def row(family, target, *args, **kwargs):
    return partial(family, *args, **kwargs), target


SAMPLERS = {
    **{
        f"Normal-{method}": row(Normal, stats.norm(1, 2), 1, 2, method)
        for method in ("ziggurat", "polar", "box_muller", "inversion", "rejection")
    },
    "Normal-clt": row(Normal, None, method="clt"),
    "Normal-hastings": row(Normal, None, method="hastings"),
    "Uniform": row(Uniform, stats.uniform(-1, 4), -1, 3),
    "Uniform-open": row(Uniform, stats.uniform, open=True),
    **{f"Exponential-{method}": row(Exponential, stats.expon(0, 3), 3, method) for method in ("ziggurat", "inversion")},
    "Triangular": row(Triangular, stats.triang(0.25, 1, 4), 1, 2, 5),
    "Cauchy": row(Cauchy, stats.cauchy(1, 2), 1, 2),
    "Cauchy-ratio": row(Cauchy, stats.cauchy(1, 2), 1, 2, "ratio"),
    "Pareto": row(Pareto, stats.pareto(2.5, 0, 3), 2.5, 3),
    "Gamma": row(Gamma, stats.gamma(2.5, 0, 2), 2.5, 2),
    "Gamma-small": row(Gamma, stats.gamma(0.3), 0.3),
    "Gamma-sum": row(Gamma, stats.gamma(4, 0, 2), 4, 2, "sum"),
    "LogNormal": row(LogNormal, stats.lognorm(0.5, 0, math.e), 1, 0.5),
    "ChiSquare": row(ChiSquare, stats.chi2(3), 3),
    "Beta": row(Beta, stats.beta(2.7, 6.3), 2.7, 6.3),
    "Beta-small": row(Beta, stats.beta(0.2, 0.7), 0.2, 0.7),
    "StudentT": row(StudentT, stats.t(4.5), 4.5),
    "StudentT-small": row(StudentT, stats.t(0.7), 0.7),
    "F": row(F, stats.f(1.5, 7), 1.5, 7),
    **{
        f"TruncatedNormal-{proposal}": row(TruncatedNormal, stats.truncnorm(a, b, 1, 2), 1 + 2 * a, 1 + 2 * b, 1, 2)
        for proposal, (a, b) in {
            "normal": (-1, 2),
            "half": (0.25, INF),
            "uniform": (-0.5, 0.75),
            "tail": (2, 5),
        }.items()
    },
    "MultivariateNormal": row(MultivariateNormal, None, [1, 2, 3], [[4, 1, 0], [1, 2, -1], [0, -1, 3]]),
    "Inversion": row(Inversion, stats.powerlaw(1 / 3), cube),
    "Inversion-scipy": row(Inversion, stats.logistic(1, 2), stats.logistic(1, 2)),
    "Inversion-from_cdf": row(Inversion.from_cdf, stats.logistic, special.expit, (-INF, INF)),
    "Inversion-gamma": row(Inversion, stats.gamma(2.5, 0, 2), Gamma(2.5, 2)),
    "Inversion-table": row(Inversion, stats.beta(3, 2), Density(arch, (0, 1)), "table"),
    "Inversion-table-scipy": row(Inversion, stats.t(2.5), stats.t(2.5), "table"),
    "OrderStatistic-dice": row(
        OrderStatistic,
        fit.finite(np.arange(1, 21), np.diff(np.linspace(0, 1, 21) ** 20)),
        20,
        20,
        DiscreteUniform(1, 21),
    ),
    "Mixture": row(
        Mixture,
        fit.mixture([stats.norm(), stats.gamma(3, 0, 2), stats.uniform(-5, 1)], [2, 3, 1]),
        [Normal(method="polar"), Gamma(3, 2), Uniform(-5, -4)],
        [2, 3, 1],
    ),
    "Mixture-unlike": row(
        Mixture,
        fit.mixture([stats.poisson(4), stats.powerlaw(1 / 3), stats.randint(-3, 0)], [1, 1, 1]),
        [Poisson(4), Inversion(cube), DiscreteUniform(-3, 0)],
        [1, 1, 1],
    ),
    "Mixture-python": row(
        Mixture, fit.mixture([stats.beta(3, 2), stats.norm(3)], [1, 2]), [Density(arch, (0, 1)), Normal(3)], [1, 2]
    ),
    # Uniform on (0, Y) for Y Pareto(3): the density is 3/4 up to 1, and then falls as x^-4.
    "Mixture-compound": row(
        Mixture.compound, fit.mixture([stats.uniform(), stats.pareto(3)], [3, 1]), Pareto(3), partial(Uniform, 0)
    ),
    "Rejection": row(Rejection, stats.beta(2.7, 6.3), hump, Uniform(0, 1)),
    "Rejection-polar": row(Rejection, stats.norm, bell, Normal(0, 1.5, "polar")),
    "Rejection-gamma": row(Rejection, stats.halfnorm, bell, Gamma(0.9)),
    "Rejection-scipy": row(Rejection, stats.norm, bell, stats.laplace()),
    "Density": row(Density, stats.beta(3, 2), arch, (0, 1)),
    "Rejection-dice": row(Rejection, fit.finite(np.arange(1, 7), np.arange(1, 7)), abs, DiscreteUniform(1, 7)),
    "Rejection-counts": row(Rejection, stats.poisson(4), stats.poisson(4).pmf, stats.geom(0.2, loc=-1)),
    "Density-from_table": row(Density.from_table, stats.trapezoid(0.25, 0.5, 1, 4), [5, 3, 2, 1], [0, 7, 7, 0]),
    "Density-infinite": row(Density, stats.cauchy, witch, (-INF, INF)),
    **{
        f"Discrete-{method}": row(Discrete, fit.finite(ODD, ODD), ODD / 2500, ODD, method)
        for method in ("alias", "guide", "sequential", "sorted")
    },
    "Density-from_logpdf": row(Density.from_logpdf, stats.beta(3, 2), log_arch, (0, 1)),
    "Density-from_histogram": row(Density.from_histogram, stats.rv_histogram(HISTOGRAM, density=False), *HISTOGRAM),
    "AdaptiveRejection": row(AdaptiveRejection, stats.beta(3, 2), log_arch, (0, 1)),
    "AdaptiveRejection-infinite": row(AdaptiveRejection, stats.norm(30, 2), log_bell, (-INF, INF), 5),
    "Truncated": row(Truncated, stats.truncexpon(4, 900), Exponential(), 900, 904),
    "Truncated-normal": row(Truncated, stats.truncnorm(-INF, -40), Normal(), None, -40),
    "Truncated-scipy": row(Truncated, stats.truncnorm(40, INF), stats.norm(), 40, INF),
    "Truncated-table": row(Truncated, cut_counts(stats.binom(900, 0.5), 3, 300), Binomial(900, 0.5), 3, 300),
    "Truncated-counts": row(Truncated, cut_counts(stats.poisson(900), 2000, 2100), Poisson(900), 2000),
    "Truncated-discarding": row(Truncated, stats.truncexpon(2, 1), Inversion(falling_exponential), 1, 3),
    "Mixture-scipy": row(
        Mixture,
        fit.mixture([stats.logistic(), stats.randint(0, 3), stats.norm(3)], [1, 2, 3]),
        [stats.logistic(), stats.randint(0, 3), Normal(3)],
        [1, 2, 3],
    ),
    "Categorical": row(Categorical, fit.finite(np.arange(5), [3, 0, 1, 2, 0]), [3, 0, 1, 2, 0]),
    "Categorical-logits": row(Categorical, fit.finite(np.arange(50), ODD), logits=np.log(ODD) - 5000),
    "Categorical-rows": row(Categorical, None, [[1, 2, 3], [4, 0, 1], [1, 1, 0]]),
    "Discrete-tree": row(Discrete, fit.finite(ODD, ODD), ODD, ODD, "tree"),
    "Discrete-dict": row(Discrete, fit.finite([7, -1, 4], [1, 2, 5]), {7: 1, -1: 2, 4: 5}),
    "DiscreteUniform-inversion": row(DiscreteUniform, fit.finite(ODD, ODD * 0 + 1), 99, 0, -2, "inversion"),
    "Discrete-long": row(Discrete, fit.finite(np.arange(1000), DATA), DATA, method="guide"),
    "DiscreteUniform": row(DiscreteUniform, stats.randint(-3, 1000), -3, 1000),
    "DiscreteUniform-step": row(DiscreteUniform, fit.finite(ODD, ODD * 0 + 1), 99, 0, -2),
    "DiscreteUniform-wide": row(DiscreteUniform, stats.uniform(0, 3 * 2.0**61), 0, 3 * 2**61),
    "Geometric-long": row(Geometric, stats.expon(0, 1e12), 1e-12),
    "Geometric": row(Geometric, stats.geom(0.2), 0.2),
    **{
        f"Poisson-{method}": row(Poisson, stats.poisson(40.5), 40.5, method)
        for method in ("auto", "sequential", "mode", "exponential", "gamma")
    },
    "Poisson-large": row(Poisson, stats.poisson(200_000.5), 200_000.5),
    **{
        f"Binomial-{method}": row(Binomial, stats.binom(25, 0.2), 25, 0.2, method)
        for method in ("auto", "inversion", "beta")
    },
    "Binomial-large": row(Binomial, stats.binom(10**6, 0.7), 10**6, 0.7),
    "NegativeBinomial": row(NegativeBinomial, stats.nbinom(2.5, 0.15), 2.5, 0.15),
    "NegativeBinomial-table": row(NegativeBinomial, stats.nbinom(2.5, 0.15), 2.5, 0.15, "table"),
    "Multinomial": row(Multinomial, None, 100, [1, 0, 2, 30]),
    "Permutation": row(Permutation, None, 5),
    "Permutation-selection": row(Permutation, None, 10**12, 3),
    "Permutation-items": row(Permutation, None, list("abcdefg"), 2),
    **{
        f"OrderStatistic-{method}": row(OrderStatistic, stats.beta(7, 14), 20, 7, method=method)
        for method in ("beta", "spacings")
    },
    "OrderStatistic-normal": row(OrderStatistic, order_distribution(50, 47, stats.norm), 50, 47, Normal(), "spacings"),
    "OrderStatistic-joint": row(OrderStatistic, None, 20, [15, 3, 4]),
    "SortedSample": row(SortedSample, None, 6, Exponential()),
    **{
        f"Bootstrap-{method}": row(BootstrapOrderStatistic, bootstrap_law(1000, 950), DATA[::-1], 950, method)
        for method in ("beta", "spacings")
    },
}
ONE_AT_A_TIME = {"Mixture-python", "Mixture-compound"}  # Python runs for every draw, so these get fewer

# These samplers of single numbers call a Python function of the user's, or of SciPy's.
NEED_PYTHON = {name for name in SAMPLERS if name.startswith(("Rejection", "AdaptiveRejection"))} | ONE_AT_A_TIME
NEED_PYTHON |= {
    "Density",
    "Density-infinite",
    "Density-from_logpdf",
    "Inversion",
    "Inversion-scipy",
    "Inversion-from_cdf",
}
NEED_PYTHON |= {"Mixture-unlike", "Mixture-scipy", "Truncated", "Truncated-scipy", "Truncated-discarding"}

# Each element has parameters of its own, and `size` is the whole shape. test_varying_parameters.py tests the laws.
COLUMN, ROW = np.array([[0.4], [30.5]]), np.array([0.2, 0.5, 0.9])
ARRAYS = {
    "Normal-arrays": partial(Normal, COLUMN, ROW, "polar"),
    "Uniform-arrays": partial(Uniform, -COLUMN, ROW),
    "Gamma-arrays": partial(Gamma, COLUMN, ROW),
    "Beta-arrays": partial(Beta, COLUMN, 4 * ROW),
    "TruncatedNormal-arrays": partial(TruncatedNormal, COLUMN, INF, ROW),
    "Poisson-arrays": partial(Poisson, COLUMN * ROW),
    "Binomial-arrays": partial(Binomial, [[0], [200]], ROW),
    "NegativeBinomial-arrays": partial(NegativeBinomial, COLUMN, ROW),
    "Geometric-arrays": partial(Geometric, ROW * [[1], [1e-12]]),
    "DiscreteUniform-arrays": partial(DiscreteUniform, [[0], [6]], [7, 100, 2**40]),
    "Truncated-arrays": partial(Truncated, Gamma(3), COLUMN, 31 + ROW),
    "Truncated-count-arrays": partial(Truncated, Poisson(3), COLUMN, [31, 32, INF]),
    "Multinomial-arrays": partial(Multinomial, [[0], [100]], [[1, 2], [3, 0], [1, 1]]),
    "MultivariateNormal-arrays": partial(MultivariateNormal, np.arange(12).reshape(2, 3, 2), [[2, 1], [1, 2]]),
}

"""The NumPy methods that the switch redirects. The switch needs only this table until the fast paths are loaded.

Each method's name maps to the position of the argument that gives the number of values, or to None if it has none.
"""

EVERY_ARGUMENT = -1  # as in rand(d0, d1, ...)


def _at(position: int | None, names: str) -> dict[str, int | None]:
    return dict.fromkeys(names.split(), position)


_SHARED = (
    _at(0, "bytes permutation random standard_cauchy standard_exponential standard_normal")
    | _at(1, "chisquare choice dirichlet exponential geometric logseries pareto poisson power rayleigh")
    | _at(1, "standard_gamma standard_t weibull zipf")
    | _at(2, "beta binomial f gamma gumbel laplace logistic lognormal multinomial multivariate_normal")
    | _at(2, "negative_binomial noncentral_chisquare normal uniform vonmises wald")
    | _at(3, "hypergeometric noncentral_f triangular")
    | _at(None, "shuffle")
)
# For each group of methods, the module under lcgrand._dropin that declares their fast paths when it is imported.
HOMES = {"Generator": "kernels.generator", "RandomState": "kernels.legacy", "numpy.random": "seeding"}
METHODS = {
    "Generator": _SHARED | _at(2, "integers multivariate_hypergeometric") | _at(None, "permuted spawn"),
    "RandomState": (
        _SHARED
        | _at(EVERY_ARGUMENT, "rand randn")
        | _at(0, "random_sample tomaxint")
        | _at(2, "randint random_integers")
        | _at(None, "get_state seed set_state")
    ),
    "numpy.random": _at(None, "RandomState default_rng"),
}

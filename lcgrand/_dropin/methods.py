"""NumPy's methods that the switch redirects. This is all that it knows of them before the fast paths are loaded.

Each name has the position of the argument that says how many values a call draws, or None if there is none.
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
# Importing one of these gives each group of methods its fast paths.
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

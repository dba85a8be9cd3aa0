"""Textbook sampling methods, chosen by name, on any BitGenerator. `Sampler` describes their common interface."""

from lcgrand._core.naming import publish
from lcgrand.samplers._adaptive.sampler import AdaptiveRejection
from lcgrand.samplers._categorical import Categorical
from lcgrand.samplers._closed_form import Cauchy, Exponential, Pareto, Triangular, Uniform
from lcgrand.samplers._counts import Binomial, Geometric, Multinomial, NegativeBinomial, Poisson
from lcgrand.samplers._density import Density
from lcgrand.samplers._discrete import Discrete
from lcgrand.samplers._gamma import Beta, ChiSquare, F, Gamma, StudentT
from lcgrand.samplers._integers import DiscreteUniform
from lcgrand.samplers._inversion import Inversion
from lcgrand.samplers._mixture import Mixture
from lcgrand.samplers._multivariate import MultivariateNormal
from lcgrand.samplers._normal import LogNormal, Normal, TruncatedNormal
from lcgrand.samplers._order import BootstrapOrderStatistic, OrderStatistic, SortedSample
from lcgrand.samplers._permutation import Permutation
from lcgrand.samplers._rejection import Rejection
from lcgrand.samplers._sampler import Sampler
from lcgrand.samplers._truncation import Truncated

__all__ = [
    "AdaptiveRejection",
    "Beta",
    "Binomial",
    "BootstrapOrderStatistic",
    "Categorical",
    "Cauchy",
    "ChiSquare",
    "Density",
    "Discrete",
    "DiscreteUniform",
    "Exponential",
    "F",
    "Gamma",
    "Geometric",
    "Inversion",
    "LogNormal",
    "Mixture",
    "Multinomial",
    "MultivariateNormal",
    "NegativeBinomial",
    "Normal",
    "OrderStatistic",
    "Pareto",
    "Permutation",
    "Poisson",
    "Rejection",
    "Sampler",
    "SortedSample",
    "StudentT",
    "Triangular",
    "Truncated",
    "TruncatedNormal",
    "Uniform",
]

publish(__name__)

"""The normal and lognormal laws."""

import math

import numpy as np

from lcgrand._core import arguments
from lcgrand._core.plan import Plan
from lcgrand.samplers._continuous import Continuous
from lcgrand.samplers._sampler import Floats, Rng

# method: (kernel, map)
_METHODS = {
    "ziggurat": ("normal", None),
    "polar": ("polar", None),
    "box_muller": ("box_muller", None),
    "inversion": ("open_uniform", "normal"),
    "rejection": ("cauchy_rejection", None),
    "clt": ("clt", None),
    "hastings": ("open_uniform", "hastings"),
}
_PAIRED = ("polar", "box_muller")
_APPROXIMATE = ("clt", "hastings")


def normal_pdf(x: Floats) -> Floats:
    return np.exp(-0.5 * x * x) / math.sqrt(2 * math.pi)


class Normal(Continuous):
    """The normal law with mean `loc` and standard deviation `scale`.

    Parameters
    ----------
    loc, scale : float
    method : str
        ``ziggurat`` is the fastest. ``polar`` and ``box_muller`` make pairs, and the sampler keeps the spare.
        ``inversion`` is monotone in the uniform. ``rejection`` draws from a Cauchy. Two are **approximate**, and for
        study only: ``clt`` sums `terms` uniforms, and ``hastings`` is an inversion with an error of 2.8e-3.
    terms : int
        For ``clt``; at most 10**6.

    References
    ----------
    G. Marsaglia and W. W. Tsang, J. Statistical Software 5 (2000); G. Marsaglia and T. A. Bray, SIAM Review 6 (1964);
    G. E. P. Box and M. E. Muller, Ann. Math. Statistics 29 (1958); M. J. Wichura, Applied Statistics 37 (1988).

    Examples
    --------
    >>> from lcgrand.samplers import Normal
    >>> x = Normal(10, 2, method="polar", rng=1).sample(100_000)
    >>> print(f"{x.mean():.1f} {x.std():.1f}")
    10.0 2.0
    """

    def __init__(
        self, loc: float = 0.0, scale: float = 1.0, method: str = "ziggurat", *, terms: int = 12, rng: Rng = None
    ) -> None:
        self._loc, self._scale = arguments.real("loc", loc), arguments.non_negative("scale", scale)
        kernel, map_name = _METHODS[arguments.one_of("method", method, _METHODS)]
        terms = arguments.count("terms", terms, 1, 10**6)
        if terms != 12 and method != "clt":
            raise ValueError(f"terms is for method='clt', not {method!r}")
        super().__init__(rng, loc=self._loc, scale=self._scale, method=method, terms=terms)
        self._spare = np.zeros(2)
        self._use(
            Plan(
                kernel,
                map=map_name,
                wholes=[terms],
                tables=[self._spare],
                shift=self._loc,
                scale=self._scale,
                cost=max(terms, 4) if method == "clt" else 4,
            )
        )

    def _spares(self) -> list[Floats]:
        return [self._spare] if self._parameters["method"] in _PAIRED else []

    @property
    def _support(self) -> tuple[float, float] | None:
        return None if self._parameters["method"] in _APPROXIMATE else super()._support

    def _standard_pdf(self, x: Floats) -> Floats:
        return normal_pdf(x)

    def _quantile(self, t: Floats) -> Floats:
        return Plan("open_uniform", map="normal", shift=self._loc, scale=self._scale).mapped(t)


class LogNormal(Continuous):
    """exp(X), for X normal with this `mean` and standard deviation `sigma`.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter IX.

    Examples
    --------
    >>> import numpy as np
    >>> from lcgrand.samplers import LogNormal
    >>> print(f"{np.median(LogNormal(1, 0.5, rng=1).sample(100_000)):.1f}")
    2.7
    """

    _standard_support = (0.0, math.inf)

    def __init__(self, mean: float = 0.0, sigma: float = 1.0, *, rng: Rng = None) -> None:
        self._mean, self._sigma = arguments.real("mean", mean), arguments.non_negative("sigma", sigma)
        super().__init__(rng, mean=self._mean, sigma=self._sigma)
        self._use(Plan("normal", map="exp", args=[self._mean, self._sigma]))

    @property
    def _support(self) -> tuple[float, float] | None:
        return self._standard_support if self._sigma else None

    def _standard_pdf(self, x: Floats) -> Floats:
        return np.where(x > 0, normal_pdf((np.log(x) - self._mean) / self._sigma) / (self._sigma * x), 0.0)

    def _quantile(self, t: Floats) -> Floats:
        return super()._quantile(Normal()._quantile(t))

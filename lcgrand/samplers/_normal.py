"""The normal and lognormal laws."""

from __future__ import annotations

import math

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.plan import Spare
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._callables import Function
from lcgrand.samplers._continuous import Continuous
from lcgrand.samplers._sampler import Floats

_METHODS = ("ziggurat", "polar", "box_muller", "inversion", "rejection", "clt", "hastings")
_PAIRED = {"polar": kernels.polar, "box_muller": kernels.box_muller}
_PLAIN = {
    "ziggurat": kernels.NORMAL,
    "inversion": kernels.OPEN_UNIFORM.then(kernels.NORMAL_QUANTILE),
    "rejection": kernels.NORMAL_BY_REJECTION,
    "hastings": kernels.OPEN_UNIFORM.then(kernels.HASTINGS_QUANTILE),
}
_APPROXIMATE = ("clt", "hastings")


class Normal(Continuous[float]):
    """The normal, or Gaussian, law.

    Parameters
    ----------
    loc, scale : float
        The mean and the standard deviation.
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
        arguments.one_of("method", method, _METHODS)
        terms = arguments.count("terms", terms, 1, 10**6)
        if terms != 12 and method != "clt":
            raise ValueError(f"terms is for method='clt', not {method!r}")
        super().__init__(rng, loc=self._loc, scale=self._scale, method=method, terms=terms)
        self._spare = Spare()
        if method in _PAIRED:
            self._use(self._scaled(_PAIRED[method](self._spare)))
        else:
            self._use(self._scaled(kernels.clt(terms) if method == "clt" else _PLAIN[method]))

    def _spares(self) -> list[Spare]:
        return [self._spare] if self._parameters["method"] in _PAIRED else []

    @property
    def _support(self) -> tuple[float, float] | None:
        return None if self._parameters["method"] in _APPROXIMATE else super()._support

    def _standard_pdf(self) -> Function:
        return kernels.normal_density(1, math.sqrt(2 * math.pi))

    def _quantile(self, t: Floats) -> Floats:
        return self._scaled(_PLAIN["inversion"]).mapped(t)


class LogNormal(Continuous[float]):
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
        self._use(kernels.NORMAL.then(kernels.exp(self._mean, self._sigma)))

    @property
    def _support(self) -> tuple[float, float] | None:
        return self._standard_support if self._sigma else None

    def _standard_pdf(self) -> Function:
        return kernels.lognormal_density(self._mean, self._sigma)

    def _quantile(self, t: Floats) -> Floats:
        return super()._quantile(kernels.NORMAL_QUANTILE(t))

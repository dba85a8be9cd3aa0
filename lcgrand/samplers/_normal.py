"""The normal, truncated normal and lognormal distributions."""

from __future__ import annotations

import math
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from lcgrand._core import arguments
from lcgrand._core.annotations import One, Rng
from lcgrand._core.extras import require
from lcgrand._core.plan import CachedNormal, Map
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._calls import LONG_ARRAY
from lcgrand.samplers._continuous import Continuous
from lcgrand.samplers._distribution import Cut
from lcgrand.samplers._parameters import checked, read_only
from lcgrand.samplers._sampler import Floats, Function

_METHODS = ("ziggurat", "polar", "box_muller", "inversion", "rejection", "clt", "hastings")
_PAIRED = {"polar": kernels.polar, "box_muller": kernels.box_muller}
_PLAIN = {
    "ziggurat": kernels.NORMAL,
    "inversion": kernels.OPEN_UNIFORM.then(kernels.NORMAL_QUANTILE),
    "rejection": kernels.NORMAL_BY_REJECTION,
    "hastings": kernels.OPEN_UNIFORM.then(kernels.HASTINGS_QUANTILE),
}
_APPROXIMATE = ("clt", "hastings")
_FAR_TAIL = 1e-9  # the tail mass below which SciPy's quantiles of a truncated normal lose precision


class _NormalFamily(Continuous[One]):
    """A normal or a truncated normal. Truncating either gives a `TruncatedNormal`."""

    def _cut(self, low: float, high: float) -> Cut | None:
        if self._support is None:
            raise ValueError("it has no exact density")
        least, most = self._limits()
        low, high = max(low, float(least)), min(high, float(most))
        if not low < high:
            return None
        part, near = TruncatedNormal(low, high, self._loc, self._scale), min(max(self._loc, low), high)
        # The interval's probability is the ratio of the two densities at any point in it, here the one nearest loc.
        return Cut(part, lambda: float(self._description.dist.logpdf(near) - part._description.dist.logpdf(near)))


class Normal(_NormalFamily[float]):
    """The normal, or Gaussian, distribution.

    The density is ``exp(-z**2 / 2) / (scale * sqrt(2 * pi))``, where ``z = (x - loc) / scale``.

    Parameters
    ----------
    loc : float or array of floats, optional
        The mean.
    scale : float or array of floats, optional
        The standard deviation.
    method : str, optional
        One of these. The last two are **approximate**, and for study only.

        - ``ziggurat``, Marsaglia and Tsang's method, is the fastest.
        - ``polar`` (Marsaglia and Bray) and ``box_muller`` make normals in pairs. The sampler caches the second of a
          pair for its next draw.
        - ``inversion`` uses Wichura's quantile function, and is monotone in the uniform.
        - ``rejection`` uses a Cauchy proposal.
        - ``clt`` standardises a sum of `terms` uniforms.
        - ``hastings`` is inversion by a rational approximation, with an error of up to 2.8e-3.
    terms : int, optional
        The number of uniforms that ``clt`` sums, from 1 to 10**6.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `loc` or `scale` is not finite, `scale` is negative, `method` is unknown, or `terms` is out of range or is
        changed for a method other than ``clt``.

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

    loc, scale, method, terms = read_only(4)

    def __init__(
        self,
        loc: ArrayLike = 0.0,
        scale: ArrayLike = 1.0,
        method: str = "ziggurat",
        *,
        terms: int = 12,
        rng: Rng = None,
    ) -> None:
        self._loc, self._scale = checked(kernels.LOCATED, loc=loc, scale=scale).values()
        arguments.one_of("method", method, _METHODS)
        terms = arguments.count("terms", terms, 1, 10**6)
        if terms != 12 and method != "clt":
            raise ValueError(f"terms is for method='clt', not {method!r}")
        super().__init__(rng, loc=self._loc, scale=self._scale, method=method, terms=terms)
        self._cached_normal, self._stateless = CachedNormal(), method not in _PAIRED
        if method in _PAIRED:
            standard = _PAIRED[method](self._cached_normal)
        else:
            standard = kernels.clt(terms) if method == "clt" else _PLAIN[method]
        self._use_form((kernels.LOCATED_ZIGGURAT if method == "ziggurat" else kernels.LOCATED).after(standard))

    def _cached_normals(self) -> list[CachedNormal]:
        return [self._cached_normal] if self._parameters["method"] in _PAIRED else []

    @property
    def _support(self) -> tuple[float, float] | None:
        return None if self._parameters["method"] in _APPROXIMATE else super()._support

    def _in_scipy(self) -> tuple[Any, ...]:
        return "norm", self._loc, self._scale

    def _standard_pdf(self) -> Function:
        return kernels.normal_density(1, math.sqrt(2 * math.pi))

    def _quantile_map(self) -> Map:
        return kernels.chained(kernels.NORMAL_QUANTILE, kernels.affine(self._loc, self._scale))


class LogNormal(Continuous[float]):
    """The lognormal distribution: exp(X), where X is a normal drawn by the ziggurat method.

    The density is ``exp(-z**2 / 2) / (sigma * x * sqrt(2 * pi))`` for x > 0, where ``z = (ln(x) - mean) / sigma``.

    Parameters
    ----------
    mean, sigma : float or array of floats, optional
        The mean and the standard deviation of X, the logarithm of a draw.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `mean` or `sigma` is not finite, or `sigma` is negative.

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
    mean, sigma = read_only(2)

    def __init__(self, mean: ArrayLike = 0.0, sigma: ArrayLike = 1.0, *, rng: Rng = None) -> None:
        self._mean, self._sigma = checked(kernels.LOGNORMAL, mean=mean, sigma=sigma).values()
        super().__init__(rng, mean=self._mean, sigma=self._sigma)
        self._use_form(kernels.LOGNORMAL.after(kernels.NORMAL))

    @property
    def _support(self) -> tuple[float, float] | None:
        return None if self._grid or not self._sigma else self._standard_support

    def _in_scipy(self) -> tuple[Any, ...]:
        return "lognorm", self._sigma, 0, np.exp(self._mean)

    def _standard_pdf(self) -> Function:
        return kernels.lognormal_density(self._mean, self._sigma)

    def _quantile_map(self) -> Map:
        return kernels.chained(kernels.NORMAL_QUANTILE, kernels.maps_of(self._plan))


class TruncatedNormal(_NormalFamily[One]):
    """The normal distribution, conditioned to lie in [low, high].

    The density is proportional to ``exp(-((x - loc) / scale)**2 / 2)`` on that interval. Draws are made by rejection
    from a normal, half-normal, uniform or exponential proposal, whichever suits the interval, so the cost does not grow
    with its distance from the mean.

    Parameters
    ----------
    low, high : float or array of floats
        The ends, which may be infinite. They are in the data's units, not in standard deviations as in SciPy.
    loc, scale : float or array of floats, optional
        The mean and the standard deviation before truncation.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `low` is not less than `high`, `loc` is not finite, `scale` is not positive and finite, or the shapes do not
        broadcast together.

    References
    ----------
    C. P. Robert, "Simulation of truncated normal variables", Statistics and Computing 5 (1995).

    Examples
    --------
    >>> from lcgrand.samplers import TruncatedNormal
    >>> print(f"{TruncatedNormal(40, float('inf'), rng=1).sample(100_000).mean():.3f}")
    40.025
    >>> TruncatedNormal([0, 1, 2], 3, rng=1).sample((5, 3)).shape
    (5, 3)
    """

    low, high, loc, scale = read_only(4)

    @overload
    def __init__(
        self: TruncatedNormal[float], low: float, high: float, loc: float = 0.0, scale: float = 1.0, *, rng: Rng = None
    ) -> None: ...
    @overload
    def __init__(
        self, low: ArrayLike, high: ArrayLike, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, *, rng: Rng = None
    ) -> None: ...
    def __init__(
        self, low: ArrayLike, high: ArrayLike, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, *, rng: Rng = None
    ) -> None:
        given = checked(kernels.TRUNCATED_NORMAL, low=low, high=high, loc=loc, scale=scale)
        super().__init__(rng, **given)
        self._use_form(kernels.TRUNCATED_NORMAL)
        self._low, self._high, self._loc, self._scale = given.values()
        if math.prod(self._grid) >= LONG_ARRAY:  # choosing an element's proposal takes longer than a draw from it
            self._plan = kernels.truncated_normals(*(np.broadcast_to(x, self._grid).ravel() for x in given.values()))
        if not self._grid:
            self._standard_support = (self._low - self._loc) / self._scale, (self._high - self._loc) / self._scale

    def _limits(self) -> tuple[Any, Any]:
        return self._low, self._high

    @property
    def _support(self) -> tuple[float, float] | None:
        return None if self._shape else (self._low, self._high)

    def _in_scipy(self) -> tuple[Any, ...]:
        return "truncnorm", *self._standard_support, self._loc, self._scale

    def _standard_pdf(self) -> Function:
        low, high = self._standard_support
        near, far = (-high, -low) if -low > high else (low, high)
        if near > 30:  # the mass is under 1e-197 here, and underflows by 39 standard deviations
            family = require("scipy.stats", "scipy").truncnorm
            return lambda x: family.pdf(np.clip(x, low, high), low, high)
        mass = math.erfc(near / math.sqrt(2)) - math.erfc(far / math.sqrt(2))
        return kernels.normal_density(math.sqrt(2 / math.pi), mass)

    def _quantile(self, t: Floats) -> Floats:
        low, high = self._standard_support
        x, far = self._scipy_quantile(t, "truncnorm", low, high), (t < 0) & (t > -_FAR_TAIL)
        # SciPy loses precision far into the upper tail, so use the lower tail of the reflected distribution there.
        x[far] = self._loc - self._scale * require("scipy.stats", "scipy").truncnorm.ppf(-t[far], -high, -low)
        # Very near a finite end the density is almost constant, so the distance from the end is mass / density.
        for end, side in ((self._low, 1), (self._high, -1)):
            near = (side * t > 0) & (side * t < _FAR_TAIL)
            if math.isfinite(end) and near.any():
                offset = t / self._pdf(np.array([end]))
                x = np.where(near & (abs(offset) < _FAR_TAIL * self._scale), end + offset, x)
        return np.clip(x, self._low, self._high)

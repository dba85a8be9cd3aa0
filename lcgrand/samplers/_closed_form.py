"""Distributions with a quantile function in closed form."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.plan import UNIFORM
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._continuous import Continuous
from lcgrand.samplers._sampler import Floats, Function, unless_default


class Uniform(Continuous[float]):
    """low + (high - low) * U, for U in [0, 1). As in NumPy, rounding can give `high` itself.

    Parameters
    ----------
    low, high : float
        The ends.
    open : bool
        Skip a U of zero and take the next.

    References
    ----------
    D. E. Knuth, The Art of Computer Programming 2, section 3.4.1.

    Examples
    --------
    >>> from lcgrand import LCG
    >>> from lcgrand.samplers import Uniform
    >>> Uniform(open=True, rng=LCG(a=7, c=7, m=10, x0=7, allow_degenerate=True)).sample(3).tolist()
    [0.6, 0.9, 0.7]
    """

    _standard_support = (0.0, 1.0)

    def __init__(self, low: float = 0.0, high: float = 1.0, open: bool = False, *, rng: Rng = None) -> None:
        self._loc, self._high = arguments.real("low", low), arguments.real("high", high)
        self._scale = arguments.non_negative("high - low", self._high - self._loc)
        super().__init__(rng, low=self._loc, high=self._high, open=arguments.flag("open", open))
        self._use(self._scaled(kernels.OPEN_UNIFORM if open else UNIFORM))

    def _limits(self) -> tuple[float, float]:
        low = math.nextafter(self._loc, self._high) if self._parameters["open"] else self._loc
        return low, math.nextafter(self._high, self._loc)

    def _in_scipy(self) -> tuple[Any, ...]:
        return "uniform", self._loc, self._scale

    def _standard_pdf(self) -> Function:
        return kernels.UNIFORM_DENSITY

    def _quantile(self, t: Floats) -> Floats:
        return np.where(t < 0, self._high, self._loc) + self._scale * t


class Exponential(Continuous[float]):
    """The exponential distribution with mean `scale`.

    Parameters
    ----------
    scale : float
        The mean, which is 1 / rate.
    method : str
        ``ziggurat`` is the fastest. ``inversion`` is -scale * ln(1 - U).

    References
    ----------
    G. Marsaglia and W. W. Tsang, J. Statistical Software 5 (2000).

    Examples
    --------
    >>> from lcgrand.samplers import Exponential
    >>> print(f"{Exponential(3, rng=1).sample(100_000).mean():.1f}")
    3.0
    """

    _standard_support = (0.0, math.inf)

    def __init__(self, scale: float = 1.0, method: str = "ziggurat", *, rng: Rng = None) -> None:
        self._scale = arguments.non_negative("scale", scale)
        arguments.one_of("method", method, ("ziggurat", "inversion"))
        super().__init__(rng, scale=self._scale, method=method)
        self._inversion = self._scaled(UNIFORM.then(kernels.EXPONENTIAL_QUANTILE))
        self._use(self._inversion if method == "inversion" else self._scaled(kernels.EXPONENTIAL))

    def _in_scipy(self) -> tuple[Any, ...]:
        return "expon", 0, self._scale

    def _standard_pdf(self) -> Function:
        return kernels.powers_density(decay=1)

    def _quantile(self, t: Floats) -> Floats:
        return self._inversion.mapped(t)


class Triangular(Continuous[float]):
    """The triangular distribution on [left, right] with its peak at `mode`, by inversion.

    Parameters
    ----------
    left, mode, right : float
        In ascending order, with left < right.

    References
    ----------
    A. M. Law and W. D. Kelton, Simulation Modeling and Analysis, chapter 8.

    Examples
    --------
    >>> from lcgrand.samplers import Triangular
    >>> print(f"{Triangular(0, 1, 5, rng=1).sample(100_000).mean():.1f}")
    2.0
    """

    def __init__(self, left: float, mode: float, right: float, *, rng: Rng = None) -> None:
        left, mode, right = arguments.real("left", left), arguments.real("mode", mode), arguments.real("right", right)
        arguments.positive("right - left", right - left)
        if not left <= mode <= right:
            raise ValueError(f"mode must lie between left and right, not at {mode}")
        super().__init__(rng, left=left, mode=mode, right=right)
        self._standard_support, self._mode = (left, right), mode
        self._use(UNIFORM.then(kernels.triangular_quantile(left, mode, right)))

    def _in_scipy(self) -> tuple[Any, ...]:
        left, right = self._standard_support
        return "triang", (self._mode - left) / (right - left), left, right - left

    def _standard_pdf(self) -> Function:
        left, right = self._standard_support
        return kernels.triangular_density(left, self._mode, right)


class Cauchy(Continuous[float]):
    """The Cauchy distribution, which has no mean.

    Parameters
    ----------
    loc, scale : float
        The median, and half the interquartile range.
    method : str
        ``inversion`` is loc + scale * tan(pi * (U - 1/2)), where a U of zero is skipped. ``ratio`` divides one normal
        by another, and is the faster.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter II.

    Examples
    --------
    >>> import numpy as np
    >>> from lcgrand.samplers import Cauchy
    >>> print(f"{np.median(Cauchy(5, 2, rng=1).sample(100_000)):.1f}")
    5.0
    """

    def __init__(self, loc: float = 0.0, scale: float = 1.0, method: str = "inversion", *, rng: Rng = None) -> None:
        self._loc, self._scale = arguments.real("loc", loc), arguments.non_negative("scale", scale)
        arguments.one_of("method", method, ("inversion", "ratio"))
        super().__init__(rng, loc=self._loc, scale=self._scale, **unless_default("method", method, "inversion"))
        self._inversion = self._scaled(kernels.OPEN_UNIFORM.then(kernels.CAUCHY_QUANTILE))
        self._use(self._inversion if method == "inversion" else self._scaled(kernels.NORMAL_RATIO))

    def _in_scipy(self) -> tuple[Any, ...]:
        return "cauchy", self._loc, self._scale

    def _standard_pdf(self) -> Function:
        return kernels.CAUCHY_DENSITY

    def _quantile(self, t: Floats) -> Floats:
        return self._inversion.mapped(t)


class Pareto(Continuous[float]):
    """Pareto's type I distribution: minimum * (1 - U)**(-1 / alpha). NumPy's ``pareto`` is this less 1, the Lomax.

    Parameters
    ----------
    alpha : float
        The index of the tail, which is positive.
    minimum : float
        The least value, which is positive.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter II.

    Examples
    --------
    >>> from lcgrand.samplers import Pareto
    >>> x = Pareto(3, minimum=2, rng=1).sample(100_000)
    >>> print(f"{x.min():.1f} {x.mean():.1f}")
    2.0 3.0
    """

    _standard_support = (1.0, math.inf)

    def __init__(self, alpha: float, minimum: float = 1.0, *, rng: Rng = None) -> None:
        self._alpha, self._scale = arguments.positive("alpha", alpha), arguments.positive("minimum", minimum)
        super().__init__(rng, alpha=self._alpha, minimum=self._scale)
        self._use(self._scaled(UNIFORM.then(kernels.pareto_quantile(self._alpha))))

    def _in_scipy(self) -> tuple[Any, ...]:
        return "pareto", self._alpha, 0, self._scale

    def _standard_pdf(self) -> Function:
        return kernels.pareto_density(self._alpha)

"""Distributions with a quantile function in closed form."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.plan import UNIFORM, Map
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._continuous import Continuous
from lcgrand.samplers._parameters import checked, read_only
from lcgrand.samplers._sampler import Function, unless_default


class Uniform(Continuous[float]):
    """The uniform distribution on [low, high), with density ``1 / (high - low)``.

    A draw is ``low + (high - low) * U``, for U in [0, 1). As in NumPy, rounding can give `high` itself.

    Parameters
    ----------
    low, high : float or array of floats, optional
        The ends of the interval.
    open : bool, optional
        If True, a U of zero is skipped and the next one is used.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `high` is less than `low`, or an end or the width is not finite.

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
    low, high, open = read_only(3)

    def __init__(self, low: ArrayLike = 0.0, high: ArrayLike = 1.0, open: bool = False, *, rng: Rng = None) -> None:
        given = checked(kernels.BETWEEN, low=low, high=high)
        super().__init__(rng, **given, open=arguments.flag("open", open))
        self._use_form(kernels.BETWEEN.after(kernels.OPEN_UNIFORM if open else UNIFORM))
        self._loc, self._high = given.values()
        self._scale = self._high - self._loc

    def _limits(self) -> tuple[Any, Any]:
        low = np.nextafter(self._loc, self._high) if self._parameters["open"] else self._loc
        return low, np.nextafter(self._high, self._loc)

    def _in_scipy(self) -> tuple[Any, ...]:
        return "uniform", self._loc, self._scale

    def _standard_pdf(self) -> Function:
        return kernels.UNIFORM_DENSITY

    def _quantile_map(self) -> Map:
        lower, upper = kernels.affine(self._loc, self._scale), kernels.affine(self._high, -self._scale)
        return kernels.by_tail(kernels.chained(lower), kernels.chained(upper))


class Exponential(Continuous[float]):
    """The exponential distribution, with density ``exp(-x / scale) / scale`` for x >= 0.

    Parameters
    ----------
    scale : float or array of floats, optional
        The mean, which is 1 / rate.
    method : {"ziggurat", "inversion"}, optional
        ``ziggurat``, Marsaglia and Tsang's method, is the faster. ``inversion`` is ``-scale * ln(1 - U)``.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `scale` is negative or not finite, or `method` is unknown.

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
    scale, method = read_only(2)

    def __init__(self, scale: ArrayLike = 1.0, method: str = "ziggurat", *, rng: Rng = None) -> None:
        (self._scale,) = checked(kernels.SCALED, scale=scale).values()
        arguments.one_of("method", method, ("ziggurat", "inversion"))
        super().__init__(rng, scale=self._scale, method=method)
        if method == "ziggurat":
            self._use_form(kernels.SCALED_ZIGGURAT.after(kernels.EXPONENTIAL))
        else:
            self._use_form(kernels.SCALED.after(UNIFORM.then(kernels.EXPONENTIAL_QUANTILE)))

    def _in_scipy(self) -> tuple[Any, ...]:
        return "expon", 0, self._scale

    def _standard_pdf(self) -> Function:
        return kernels.powers_density(decay=1)

    def _quantile_map(self) -> Map:
        return kernels.chained(kernels.EXPONENTIAL_QUANTILE, kernels.affine(0, self._scale))


class Triangular(Continuous[float]):
    """The triangular distribution, drawn by inversion.

    The density rises linearly from 0 at `left` to ``2 / (right - left)`` at `mode`, and falls linearly to 0 at `right`.

    Parameters
    ----------
    left, mode, right : float or array of floats
        The lower limit, the peak and the upper limit.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        Unless left <= mode <= right, and the width ``right - left`` is positive and finite.

    References
    ----------
    A. M. Law and W. D. Kelton, Simulation Modeling and Analysis, chapter 8.

    Examples
    --------
    >>> from lcgrand.samplers import Triangular
    >>> print(f"{Triangular(0, 1, 5, rng=1).sample(100_000).mean():.1f}")
    2.0
    """

    left, mode, right = read_only(3)

    def __init__(self, left: ArrayLike, mode: ArrayLike, right: ArrayLike, *, rng: Rng = None) -> None:
        given = checked(kernels.TRIANGULAR, left=left, mode=mode, right=right)
        super().__init__(rng, **given)
        self._use_form(kernels.TRIANGULAR.after(UNIFORM))
        self._standard_support, self._mode = (given["left"], given["right"]), given["mode"]

    def _in_scipy(self) -> tuple[Any, ...]:
        left, right = self._standard_support
        return "triang", (self._mode - left) / (right - left), left, right - left

    def _standard_pdf(self) -> Function:
        left, right = self._standard_support
        return kernels.triangular_density(left, self._mode, right)

    def _quantile_map(self) -> Map:
        return kernels.maps_of(self._plan)


class Cauchy(Continuous[float]):
    """The Cauchy distribution, which has no mean.

    The density is ``1 / (pi * scale * (1 + z**2))``, where ``z = (x - loc) / scale``.

    Parameters
    ----------
    loc : float or array of floats, optional
        The median.
    scale : float or array of floats, optional
        Half the interquartile range.
    method : {"inversion", "ratio"}, optional
        ``inversion`` is ``loc + scale * tan(pi * (U - 1/2))``, where a U of zero is skipped. ``ratio`` divides one
        standard normal by another, and is the faster.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `loc` or `scale` is not finite, `scale` is negative, or `method` is unknown.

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

    loc, scale, method = read_only(3)

    def __init__(
        self, loc: ArrayLike = 0.0, scale: ArrayLike = 1.0, method: str = "inversion", *, rng: Rng = None
    ) -> None:
        self._loc, self._scale = checked(kernels.LOCATED, loc=loc, scale=scale).values()
        arguments.one_of("method", method, ("inversion", "ratio"))
        super().__init__(rng, loc=self._loc, scale=self._scale, **unless_default("method", method, "inversion"))
        standard = kernels.OPEN_UNIFORM.then(kernels.CAUCHY_QUANTILE) if method == "inversion" else kernels.NORMAL_RATIO
        self._use_form(kernels.LOCATED.after(standard))

    def _in_scipy(self) -> tuple[Any, ...]:
        return "cauchy", self._loc, self._scale

    def _standard_pdf(self) -> Function:
        return kernels.CAUCHY_DENSITY

    def _quantile_map(self) -> Map:
        return kernels.chained(kernels.CAUCHY_QUANTILE, kernels.affine(self._loc, self._scale))


class Pareto(Continuous[float]):
    """Pareto's type I distribution, with density ``alpha * minimum**alpha / x**(alpha + 1)`` for x >= minimum.

    A draw is ``minimum * (1 - U)**(-1 / alpha)``, by inversion. NumPy's ``pareto`` is the Lomax distribution, which is
    ``Pareto(alpha)`` minus 1.

    Parameters
    ----------
    alpha : float or array of floats
        The shape, or tail index.
    minimum : float or array of floats, optional
        The least value.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `alpha` or `minimum` is not positive and finite.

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
    alpha, minimum = read_only(2)

    def __init__(self, alpha: ArrayLike, minimum: ArrayLike = 1.0, *, rng: Rng = None) -> None:
        self._alpha, self._scale = checked(kernels.PARETO, alpha=alpha, minimum=minimum).values()
        super().__init__(rng, alpha=self._alpha, minimum=self._scale)
        self._use_form(kernels.PARETO.after(UNIFORM))

    def _in_scipy(self) -> tuple[Any, ...]:
        return "pareto", self._alpha, 0, self._scale

    def _standard_pdf(self) -> Function:
        return kernels.pareto_density(self._alpha)

    def _quantile_map(self) -> Map:
        return kernels.maps_of(self._plan)

"""The gamma distribution, and the chi-square, beta, t and F distributions, which are drawn from gammas."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.plan import Map
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._continuous import Continuous
from lcgrand.samplers._parameters import checked, read_only
from lcgrand.samplers._sampler import Floats, Function
from lcgrand.samplers._special import quantile_map


def _log_beta(a: float, b: float) -> float:
    return math.lgamma(a) + math.lgamma(b) - math.lgamma(a + b)


class _GammaFamily(Continuous[float]):
    _standard_support = (0.0, math.inf)
    _alpha: float

    def _standard_pdf(self) -> Function:
        return kernels.powers_density(power=self._alpha - 1, decay=1, log_divisor=math.lgamma(self._alpha))


class Gamma(_GammaFamily):
    """The gamma distribution, with mean ``shape * scale``.

    The density is ``x**(shape - 1) * exp(-x / scale) / (gamma(shape) * scale**shape)`` for x > 0.

    Parameters
    ----------
    shape : float or array of floats
        The shape, from 1e-300 to 1e300.
    scale : float or array of floats, optional
        The scale, which is 1 / rate.
    method : {"marsaglia_tsang", "sum"}, optional
        ``marsaglia_tsang`` is rejection from a transformed normal, and works for any shape. ``sum`` adds `shape`
        exponentials, each -ln U, and needs a whole shape up to 10**6.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `shape` is out of range for the method, `scale` is negative or not finite, or `method` is unknown.

    References
    ----------
    G. Marsaglia and W. W. Tsang, "A simple method for generating gamma variables", ACM TOMS 26 (2000).

    Examples
    --------
    >>> from lcgrand.samplers import Gamma
    >>> print(f"{Gamma(2.5, 2, rng=1).sample(100_000).mean():.1f}")
    5.0
    """

    shape, scale, method = read_only(3)

    def __init__(
        self, shape: ArrayLike, scale: ArrayLike = 1.0, method: str = "marsaglia_tsang", *, rng: Rng = None
    ) -> None:
        summed = arguments.one_of("method", method, ("marsaglia_tsang", "sum")) == "sum"
        form = kernels.ERLANG if summed else kernels.GAMMA
        self._alpha, self._scale = checked(form, shape=shape, scale=scale).values()
        super().__init__(rng, shape=self._alpha, scale=self._scale, method=method)
        self._use_form(form)

    def _in_scipy(self) -> tuple[Any, ...]:
        return "gamma", self._alpha, 0, self._scale


class ChiSquare(_GammaFamily):
    """The chi-square distribution, drawn as twice a gamma with shape df/2.

    The density is proportional to ``x**(df/2 - 1) * exp(-x / 2)`` for x > 0.

    Parameters
    ----------
    df : float or array of floats
        The degrees of freedom, which need not be whole.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `df` is not between 1e-300 and 1e300.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter IX.

    Examples
    --------
    >>> from lcgrand.samplers import ChiSquare
    >>> print(f"{ChiSquare(3, rng=1).sample(100_000).mean():.1f}")
    3.0
    """

    _scale = 2.0
    (df,) = read_only(1)

    def __init__(self, df: ArrayLike, *, rng: Rng = None) -> None:
        super().__init__(rng, **checked(kernels.CHI_SQUARE, df=df))
        self._use_form(kernels.CHI_SQUARE)
        self._alpha = self._parameters["df"] / 2

    def _in_scipy(self) -> tuple[Any, ...]:
        return "chi2", 2 * self._alpha


class Beta(Continuous[float]):
    """The beta distribution, with density ``x**(a - 1) * (1 - x)**(b - 1) / B(a, b)`` on (0, 1).

    A draw is G1 / (G1 + G2), for gammas with shapes `a` and `b`. If a shape is below 1, the gammas could underflow, so
    the ratio is computed from their logarithms.

    Parameters
    ----------
    a, b : float or array of floats
        The shapes.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `a` or `b` is not between 1e-300 and 1e300.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter IX.

    Examples
    --------
    >>> from lcgrand.samplers import Beta
    >>> print(f"{Beta(2.7, 6.3, rng=1).sample(100_000).mean():.2f}")
    0.30
    """

    _standard_support = (0.0, 1.0)
    a, b = read_only(2)

    def __init__(self, a: ArrayLike, b: ArrayLike, *, rng: Rng = None) -> None:
        self._a, self._b = checked(kernels.BETA, a=a, b=b).values()
        super().__init__(rng, a=self._a, b=self._b)
        self._use_form(kernels.BETA)

    def _in_scipy(self) -> tuple[Any, ...]:
        return "beta", self._a, self._b

    def _standard_pdf(self) -> Function:
        a, b = self._a, self._b
        return kernels.powers_density(power=a - 1, slope=-1, other_power=b - 1, log_divisor=_log_beta(a, b))


class StudentT(Continuous[float]):
    """Student's t distribution, with density proportional to ``(1 + x**2 / df)**(-(df + 1) / 2)``.

    A draw is ``Z / sqrt(V / df)``, where Z is standard normal and V is chi-square with `df` degrees of freedom.

    Parameters
    ----------
    df : float or array of floats
        The degrees of freedom, which need not be whole.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `df` is not between 1e-300 and 1e300.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter IX.

    Examples
    --------
    >>> from lcgrand.samplers import StudentT
    >>> print(f"{StudentT(12, rng=1).sample(100_000).var():.1f}")
    1.2
    """

    (df,) = read_only(1)

    def __init__(self, df: ArrayLike, *, rng: Rng = None) -> None:
        (self._df,) = checked(kernels.STUDENT, df=df).values()
        super().__init__(rng, df=self._df)
        self._use_form(kernels.STUDENT)

    def _in_scipy(self) -> tuple[Any, ...]:
        return "t", self._df

    def _standard_pdf(self) -> Function:
        return kernels.student_density(self._df, _log_beta(0.5, self._df / 2))


class F(Continuous[float]):
    """Snedecor's F distribution, drawn as the ratio of two chi-squares, each divided by its degrees of freedom.

    The density is proportional to ``x**(dfnum/2 - 1) * (1 + x * dfnum / dfden)**(-(dfnum + dfden) / 2)`` for x > 0.

    Parameters
    ----------
    dfnum, dfden : float or array of floats
        The degrees of freedom of the numerator and of the denominator, which need not be whole.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If `dfnum` or `dfden` is not between 1e-300 and 1e300.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter IX.

    Examples
    --------
    >>> from lcgrand.samplers import F
    >>> print(f"{F(5, 12, rng=1).sample(100_000).mean():.1f}")
    1.2
    """

    _standard_support = (0.0, math.inf)
    dfnum, dfden = read_only(2)

    def __init__(self, dfnum: ArrayLike, dfden: ArrayLike, *, rng: Rng = None) -> None:
        given = checked(kernels.SNEDECOR, dfnum=dfnum, dfden=dfden)
        super().__init__(rng, **given)
        self._use_form(kernels.SNEDECOR)
        self._a, self._b = (df / 2 for df in given.values())

    def _in_scipy(self) -> tuple[Any, ...]:
        return "f", 2 * self._a, 2 * self._b

    def _standard_pdf(self) -> Function:
        a, b = self._a, self._b
        return kernels.powers_density(power=a - 1, slope=a / b, other_power=-(a + b), log_divisor=_log_beta(a, b))

    def _quantile_map(self) -> Map | None:
        lower, upper = quantile_map("f", 2 * self._a, 2 * self._b), quantile_map("f", 2 * self._b, 2 * self._a)
        return lower and upper and kernels.by_tail(lower, kernels.chained(upper, kernels.RECIPROCAL))

    def _quantile(self, t: Floats) -> Floats:
        if compiled := self._quantile_map():
            return compiled(t)
        # The upper tail of F(m, n) is the reciprocal of the lower tail of F(n, m), which SciPy computes better.
        lower = self._scipy_quantile(np.abs(t), "f", 2 * self._a, 2 * self._b)
        return np.where(t < 0, 1 / self._scipy_quantile(np.abs(t), "f", 2 * self._b, 2 * self._a), lower)

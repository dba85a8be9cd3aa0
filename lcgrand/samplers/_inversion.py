"""Inversion of a law that the user supplies."""

from __future__ import annotations

from typing import Any

import numpy as np

from lcgrand._core.annotations import Rng
from lcgrand.samplers import _grids
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._bisection import Bisection
from lcgrand.samplers._callables import Function, Vectorised, is_scipy_distribution, sibling
from lcgrand.samplers._continuous import Continuous, unfolded_quantile
from lcgrand.samplers._floats import first_true
from lcgrand.samplers._sampler import Floats, Sampler

_STEP = 2.0**-53  # between the floats just under 1
_LARGEST_UNIFORM = 1 - _STEP
_FAR_TAIL = 2**10 * _STEP


class Inversion(Continuous[float]):
    """The quantile function of a uniform. A U of zero is skipped.

    Parameters
    ----------
    dist : callable or SciPy distribution
        A callable is the quantile function. It may take arrays or only scalars.

    References
    ----------
    L. Devroye, Non-Uniform Random Variate Generation (1986), chapter II.

    Examples
    --------
    >>> from lcgrand.samplers import Inversion
    >>> print(f"{Inversion(lambda u: u ** (1 / 3), rng=1).sample(100_000).mean():.2f}")
    0.75
    >>> print(f"{Inversion.from_cdf(lambda x: x**3, (0, 1), rng=1).sample(100_000).mean():.2f}")
    0.75
    """

    def __init__(self, dist: Any, *, rng: Rng = None) -> None:
        if is_scipy_distribution(dist):
            self._lower, self._upper = (dist.ppf, dist.isf) if hasattr(dist, "ppf") else (dist.icdf, dist.iccdf)
            try:
                # A discrete law's median may take SciPy for ever.
                median = self._lower(0.5) if hasattr(dist, "pdf") else dist.support()[0]
            except TypeError:
                median = np.nan
            if np.ndim(median) or np.isnan(median):
                raise ValueError("dist must be one distribution with valid parameters, such as scipy.stats.gamma(2)")
        else:
            self._lower = lower = Vectorised("dist", dist)
            self._upper = lambda mass: lower(np.minimum(1 - mass, _LARGEST_UNIFORM))
        super().__init__(rng, dist=dist)
        self._dist = dist
        self._use(kernels.OPEN_UNIFORM)
        self._finish = self._quantile

    @staticmethod
    def from_cdf(cdf: Any, domain: tuple[float, float], *, rng: Rng = None) -> Inversion:
        """Inversion by bisection: the least float x with cdf(x) >= U, for about 45 calls of `cdf` a batch.

        `cdf` may take arrays or only scalars, and may jump. If it has mass beyond the domain, the law is
        truncated to the domain, ends included. A domain so far into a tail that `cdf` has no digits left is refused,
        unless `cdf` is a SciPy law's own method, whose survival function then serves.
        """
        return Inversion(Bisection(cdf, _grids.checked_domain(domain)), rng=rng)

    @property
    def _support(self) -> tuple[float, float] | None:
        if not (is_scipy_distribution(self._dist) and hasattr(self._dist, "pdf")):
            return None
        if hasattr(self._dist, "pmf") and self._dist.pmf(self._lower(0.5)) > 0:  # the newer kind has both methods
            return None
        low, high = self._dist.support()
        return float(low), float(high)

    def _standard_pdf(self) -> Function:
        return self._dist.pdf

    def _quantile(self, t: Floats) -> Floats:
        x = unfolded_quantile(self._lower, self._upper, t) if t.min() < 0 else self._lower(t.ravel()).reshape(t.shape)
        if t.min() < 0 and not np.isfinite(x[t < 0]).all():
            raise ValueError(f"dist cannot resolve an upper tail of {-float(t[(t < 0) & ~np.isfinite(x)][0]):.3g}")
        if np.isnan(x).any():
            raise ValueError(f"dist gave NaN as the quantile of {float(t[np.isnan(x)][0])!r}")
        return np.asarray(x, np.float64)

    def _mass_below(self, x: Floats, inclusive: bool) -> Floats:
        """The cdf, by bisection of a quantile function that never falls."""
        beyond = np.greater if inclusive else np.greater_equal
        least, most = np.full_like(x, np.finfo(float).tiny), np.ones_like(x)
        mass = first_true(lambda u: beyond(self._lower(u), x), least, most)[1]
        return np.where(mass < 2 * least, 0.0, mass)

    def _resolves(self, side: int) -> bool:
        """Whether the lower (1) or upper (-1) quantiles go on where 1 - mass has no digits left, or have no need to."""
        tail = self._lower if side > 0 else self._upper
        with np.errstate(all="ignore"):
            x = tail(_STEP * np.array([0.01, 0.02, 1, 2, 3, 4, _FAR_TAIL / _STEP]))
            moves = ~(abs(np.diff(x)) <= 1e-9 * np.minimum(abs(x[1:]), abs(x[:-1])))
        if side < 0 and not is_scipy_distribution(self._dist):
            return not moves.any()
        # An atom would hold the quantile still as well, but not let it move again at every step.
        return bool(np.isfinite(x).all() and not (x[0] == x[1] and moves[2:5].all()))


def with_quantile(dist: Any, tails: tuple[float, float] = (1.0, 1.0)) -> Continuous:
    """What an order statistic accepts as `dist`. `tails` are about the least masses wanted below and above a draw."""
    if isinstance(dist, Sampler) and (dist._shape or not isinstance(dist, Continuous)):
        raise TypeError(f"dist must have a quantile function, and {dist!r} has none")
    law: Continuous = dist if isinstance(dist, Continuous) else Inversion(dist)
    if isinstance(law, Inversion):  # -ln U will do for plain sampling, but it would turn the ranks round
        x = law._quantile(np.arange(1, 32) / 32)
        if np.any(x[1:] < x[:-1]):
            raise ValueError("dist must be a quantile function, which never falls")
        for side, mass, name in zip((1, -1), tails, ("a lower", "an upper")):
            if mass < _FAR_TAIL and not law._resolves(side):
                if side < 0 and sibling(law._dist, ("isf", "iccdf")):
                    return with_quantile(law._dist.__self__, tails)
                raise ValueError(
                    f"dist cannot resolve {name} tail of {mass:.1g}, since 1 minus that is rounded. Give an lcgrand "
                    "sampler or a SciPy law with an exact tail, or reflect the law and the rank"
                )
    return law

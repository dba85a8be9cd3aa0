"""Truncation by inversion, which needs no survey. It serves arrays of ends, and ends for one call."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcgrand._core.annotations import Rng
from lcgrand._core.source import Source
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._counts import _Count
from lcgrand.samplers._distribution import Distribution
from lcgrand.samplers._floats import first_true
from lcgrand.samplers._form import Form
from lcgrand.samplers._inversion import Inversion
from lcgrand.samplers._parameters import checked, shape_of
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._sampler import Floats, Sampler
from lcgrand.samplers._scipy import Named, SciPyDistribution

# Quantiles that are not compiled may err by 1e-10 in u, so a smaller interval than this is refused. The named counts
# have accurate tails, and those are bisected instead.
_LEAST_MASS = 1e-6
_BY_INCOMPLETE_GAMMA = ("gamma", "erlang", "chi2", "chi", "invgamma", "poisson")


class Unresolved(ValueError):
    """The cdf cannot give the draws, though the density might, since the ends are numbers."""


def _cdf_is_unfit(whole: Distribution) -> bool:
    """Whether SciPy's cdf would give wrong draws.

    Its incomplete gamma function cuts a series short above a shape of about 10**6, and errs by a large share of a tail
    beyond 4.5 standard deviations. Its von Mises cdf goes on rising beyond the one turn that its quantiles cover.
    """
    if isinstance(whole, Inversion):
        return _cdf_is_unfit(whole._description)
    family: Any = whole._in_scipy() if isinstance(whole, Named) else [None]
    if isinstance(whole, SciPyDistribution):
        named = getattr(whole.dist, "kwds", {})
        family = [whole._family, *getattr(whole.dist, "args", ()), *map(named.get, named.keys() - {"loc", "scale"})]
    name, *shapes = family
    return name == "vonmises" or (name in _BY_INCOMPLETE_GAMMA and shapes[0] > 1e6)


def compiled_form(whole: Sampler) -> Form | None:
    """The form whose parameters are the two ends, if the distribution's tails and quantiles are compiled."""
    if _cdf_is_unfit(whole):
        return None
    tails = whole._tail_maps() if whole._dtype == np.float64 and getattr(whole, "_support", None) else None
    quantile = tails and whole._quantile_map()
    return kernels.between_form(*tails, quantile) if tails and quantile else None


def limits_between(whole: Sampler, ends: dict[str, Any]) -> tuple[Any, Any]:
    least, most = whole._limits()
    return np.maximum(ends["low"], least), np.minimum(ends["high"], most)


class Between(Sampler):
    """Draws a quantile of `whole` between those of the ends. `form` is what `compiled_form` gave for it."""

    _stateless = True

    def __init__(self, whole: Sampler, form: Form | None, low: Any, high: Any, rng: Rng = None) -> None:
        ends = checked(kernels.ENDS, low=-np.inf if low is None else low, high=np.inf if high is None else high)
        super().__init__(rng, **ends)
        self._whole, self._grid = whole, shape_of(ends)
        try:
            if form is None:
                self._prepare(*(np.broadcast_to(end, self._grid).ravel() for end in ends.values()))
            else:
                checked(form, **ends)
                self._use_form(form)
        except (TypeError, ValueError) as error:
            raise (ValueError if self._grid else Unresolved)(str(error)) from None

    @quietly
    def _prepare(self, low: Floats, high: Floats) -> None:
        """Do for any distribution what _kernels/between.pxi does for a compiled one."""
        self._dtype, self._finish = self._whole._dtype, self._values
        self._shape = self._raw_shape = self._grid
        if not self._whole._has_quantile():
            raise TypeError("low and high must be numbers, as dist has no quantile function")
        if _cdf_is_unfit(self._whole):
            raise ValueError("low and high must be numbers, as SciPy's cdf of dist cannot be relied on")
        before, self._high = np.nextafter(low, -np.inf), high
        (self._below, from_low), (to_high, self._above) = self._whole._tails(before), self._whole._tails(high)
        self._mass, self._low = np.where(self._below > 0.5, from_low - self._above, to_high - self._below), low
        least = 1e-280 if isinstance(self._whole, _Count) else _LEAST_MASS
        sound = self._mass > np.maximum(least, 1e-7 * np.minimum(self._below, self._above))
        if self._dtype.kind != "f" and sound.all():  # one uniform and a float must be able to reach every count
            first, third = self._quantiles(np.array([[0.25], [0.75]]))
            sound = (third - first < 2**32) & (np.maximum(-first, third) < 2**50)
        if not sound.all():
            raise ValueError(f"{kernels.UNRESOLVED} (low = {low[~sound][0]}, high = {high[~sound][0]})")

    def _fill_without_plan(self, source: Source, out: NDArray[Any]) -> None:
        kernels.OPEN_UNIFORM.fill(source, out)

    @quietly
    def _values(self, u: Floats) -> Floats:
        return self._quantiles(u.reshape(len(u), -1)).reshape(u.shape)

    def _quantiles(self, u: Floats) -> Floats:
        """`u` has a column for each interval."""
        lower = np.maximum(self._below + u * self._mass, np.nextafter(self._below, 1))
        upper = np.minimum(self._above + (1 - u) * self._mass, np.nextafter(self._above + self._mass, 0))
        t, far = np.where(lower <= upper, lower, -upper), np.broadcast_to(self._mass < _LEAST_MASS, lower.shape)
        x = np.empty(t.shape)
        x[~far] = self._whole._quantile(t[~far])
        if far.any():

            def reached(counts: Floats) -> NDArray[np.bool_]:
                below, above = self._whole._tails(counts)
                return np.where(t[far] > 0, below >= t[far], above <= -t[far])

            x[far] = first_true(reached, np.full(far.sum(), -1.0), np.full(far.sum(), 2.0**62))[1]
        return x.clip(self._low, self._high)

    def _limits(self) -> tuple[Any, Any]:
        return limits_between(self._whole, self._parameters)

    def _overridden(self, overrides: dict[str, Any]) -> Between:
        return Between(self._whole, self._form, **self._merged(overrides), rng=self.bit_generator)

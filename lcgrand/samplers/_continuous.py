"""The base class of continuous samplers, with the support, density and quantiles that other samplers ask for."""

import math
from functools import cached_property, partial
from typing import Any

import numpy as np

from lcgrand._core.annotations import One
from lcgrand._core.extras import require
from lcgrand._core.plan import Map
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._density import Piece
from lcgrand.samplers._distribution import Cut, unfolded_quantile
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._sampler import Floats, Function, Sampler
from lcgrand.samplers._scipy import Named
from lcgrand.samplers._special import quantile_map, tail_maps


def _located_density(standard: Function, loc: float, scale: float, x: Floats) -> Floats:
    return np.asarray(standard((x - loc) / scale), np.float64) / scale


class Continuous(Named, Sampler[One, np.float64]):
    """The distribution of loc + scale * X, where a subclass defines the standard variable X."""

    _stateless = True
    _loc = 0.0
    _scale = 1.0
    _standard_support = (-math.inf, math.inf)

    def _standard_pdf(self) -> Function:
        raise NotImplementedError

    @property
    def _support(self) -> tuple[float, float] | None:
        """The ends of the support, or None if the sampler has no exact density and so cannot be a proposal."""
        return None if self._grid or not self._scale else self._range()

    def _range(self) -> tuple[Any, Any]:
        low, high = self._standard_support
        return self._loc + self._scale * low, self._loc + self._scale * high

    def _limits(self) -> tuple[Any, Any]:
        if not self._grid:
            return super()._limits()
        low, high = self._range()  # an end is NaN where the scale is 0
        return np.fmax(low, -np.inf), np.fmin(high, np.inf)

    @cached_property
    def _pdf(self) -> Function:
        """The density, valid only within the support. It is a compiled Map unless it comes from SciPy."""
        standard = self._standard_pdf()
        if isinstance(standard, Map):
            return kernels.located_density(standard, self._loc, self._scale)
        return partial(_located_density, standard, self._loc, self._scale)

    def _quantile(self, t: Floats) -> Floats:
        return (self._quantile_map() or super()._quantile)(t)

    def _quantile_map(self) -> Map | None:
        """SciPy's quantiles. A subclass that has a formula of its own overrides this."""
        return quantile_map(*self._in_scipy())

    @quietly
    def _tail_maps(self) -> tuple[Map, Map] | None:
        return None if self._shape else tail_maps(self._support or (-math.inf, math.inf), *self._in_scipy())

    def _ends(self) -> tuple[float, float]:
        return self._support or super()._ends()

    def _cut(self, low: float, high: float) -> Cut | None:
        found = super()._cut(low, high)
        if found and isinstance(found.sampler, Piece) and self._form and isinstance(self._pdf, Map):
            found.sampler._formula = self._pdf  # so that single draws need not call SciPy
        return found

    def _has_quantile(self) -> bool:
        return True

    def _check_tails(self, below: float, above: float) -> None:
        """Accept any tail, since the quantile comes from a formula."""

    def _scipy_quantile(self, t: Floats, name: str, *shapes: float) -> Floats:
        """Compute quantiles with ``scipy.stats.<name>``, for a distribution that needs special functions."""
        family = getattr(require("scipy.stats", "scipy"), name)
        standard = unfolded_quantile(lambda p: family.ppf(p, *shapes), lambda q: family.isf(q, *shapes), t)
        return self._loc + self._scale * standard

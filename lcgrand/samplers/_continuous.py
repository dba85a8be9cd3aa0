"""The base class of continuous samplers, with the support, density and quantiles that other samplers ask for."""

import math
from functools import cached_property, partial

import numpy as np

from lcgrand._core.annotations import One
from lcgrand._core.extras import require
from lcgrand._core.plan import Map, Plan
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._distribution import unfolded_quantile
from lcgrand.samplers._sampler import Floats, Function, Sampler
from lcgrand.samplers._scipy import Named


def _located_density(standard: Function, loc: float, scale: float, x: Floats) -> Floats:
    return np.asarray(standard((x - loc) / scale), np.float64) / scale


class Continuous(Named, Sampler[One, np.float64]):
    """The distribution of loc + scale * X, where a subclass defines the standard variable X."""

    _stateless = True
    _loc = 0.0
    _scale = 1.0
    _standard_support = (-math.inf, math.inf)

    def _scaled(self, standard: Plan) -> Plan:
        return standard.then(kernels.affine(self._loc, self._scale))

    def _standard_pdf(self) -> Function:
        raise NotImplementedError

    @property
    def _support(self) -> tuple[float, float] | None:
        """The ends of the support, or None if the sampler has no exact density and so cannot be a proposal."""
        low, high = self._standard_support
        return (self._loc + self._scale * low, self._loc + self._scale * high) if self._scale else None

    @cached_property
    def _pdf(self) -> Function:
        """The density, valid only within the support. It is a compiled Map unless it comes from SciPy."""
        standard = self._standard_pdf()
        if isinstance(standard, Map):
            return kernels.located_density(standard, self._loc, self._scale)
        return partial(_located_density, standard, self._loc, self._scale)

    def _quantile(self, t: Floats) -> Floats:
        """Apply the plan's maps to `t`. A subclass whose plan is not an inversion must override this."""
        assert self._plan is not None
        return self._plan.mapped(t)

    def _ends(self) -> tuple[float, float]:
        return self._support or super()._ends()

    def _has_quantile(self) -> bool:
        return True

    def _check_tails(self, below: float, above: float) -> None:
        """Accept any tail, since the quantile comes from a formula."""

    def _scipy_quantile(self, t: Floats, name: str, *shapes: float) -> Floats:
        """Compute quantiles with ``scipy.stats.<name>``, for a distribution that needs special functions."""
        family = getattr(require("scipy.stats", "scipy"), name)
        standard = unfolded_quantile(lambda p: family.ppf(p, *shapes), lambda q: family.isf(q, *shapes), t)
        return self._loc + self._scale * standard

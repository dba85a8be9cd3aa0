"""Solves cdf(x) = u by bisection, for `Inversion.from_cdf`."""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcgrand.samplers._callables import sibling
from lcgrand.samplers._floats import first_true
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._sampler import Floats
from lcgrand.samplers._scipy import SciPyDistribution
from lcgrand.samplers._survey import QuantileSurvey


class Bisection:
    """The quantile function of a cdf. Pickles refer to this class by name, so it must not be renamed or moved."""

    @quietly
    def __init__(self, cdf: Any, domain: tuple[float, float]) -> None:
        self._given, sf = (cdf, domain), None
        if sibling(cdf, ("sf", "ccdf")) and cdf.__name__ == "cdf":
            found = SciPyDistribution(cdf.__self__)
            found.warn_if_slow(of_density=False)
            cdf, sf = found.tail, partial(found.tail, upper=True)
        self._cdf, self._x, self._y = QuantileSurvey.tabulate(cdf, sf, domain)

    @property
    def ends(self) -> tuple[float, float]:
        return float(self._x[0]), float(self._x[-1])

    def cdf(self, x: Floats) -> Floats:
        """The cdf that is inverted, which is the user's after truncation to the domain."""
        return (self._cdf(x.clip(*self.ends)) - self._y[0]) / (self._y[-1] - self._y[0])

    def __call__(self, u: Floats) -> Floats:
        # Scale u to the cdf's range over the domain, and bracket each solution between two entries of the table.
        target = np.clip(self._y[0] + u * (self._y[-1] - self._y[0]), np.nextafter(self._y[0], 2), self._y[-1])
        above = np.searchsorted(self._y, target)

        def reached(x: Floats) -> NDArray[np.bool_]:
            values = self._cdf(x)
            if np.isnan(values).any():
                raise ValueError(f"cdf is NaN at x = {float(x[np.isnan(values)][0])!r}")
            return values >= target

        return first_true(reached, self._x[above - 1], self._x[above])[1]

    def __reduce__(self) -> tuple[Any, ...]:
        return Bisection, self._given

"""The exact law of any sampler of single numbers, for drawing beside its values."""

from typing import Any

import numpy as np

from lcgrand._core.extras import require
from lcgrand.samplers import (
    Density,
    DiscreteUniform,
    Inversion,
    Mixture,
    OrderStatistic,
    Rejection,
    Sampler,
    Truncated,
    _envelope,
    _laws,
)
from lcgrand.samplers._cuts import Floored
from lcgrand.samplers._mixture import Compound, own_part
from lcgrand.samplers._sampler import Floats, scout

_CONDITIONALS = 400  # that a compound's law is averaged over
_NODES = 2**16


def _of_table(values: Any, p: Floats, x: Floats) -> Floats:
    order = np.argsort(values)
    at = np.searchsorted(values[order], x, "right")
    return np.stack([np.r_[0.0, np.cumsum(p[order])][at], np.r_[np.cumsum(p[order][::-1])[::-1], 0.0][at]])


def _of_density(sampler: Density | Rejection, x: Floats) -> Floats:
    knots = np.union1d(sampler._knots, x.clip(*sampler._knots[[0, -1]]))
    masses = _envelope.masses(sampler._f, knots)
    return _of_table(knots[1:], masses / masses.sum(), x)


def _of_quantile(sampler: Inversion, x: Floats) -> Floats:
    values = sampler._lower((np.arange(_NODES) + 0.5) / _NODES)
    if np.any(values[1:] < values[:-1]):  # any function of a uniform will do for drawing
        return _of_table(values, np.full(_NODES, 1 / _NODES), x)
    below = sampler._mass_below(x, inclusive=True)
    return np.stack([below, 1 - below])


def _of_compound(sampler: Compound, x: Floats) -> Floats:
    """The only law here that is not exact: it is averaged over evenly spaced quantiles of the mixing law."""
    mixing = own_part("mixing", sampler._parameters["mixing"])[0]
    y = np.empty((_CONDITIONALS * 101, *mixing._shape), mixing._dtype)
    mixing._fill(scout(), y)
    y = y if mixing._shape or y.dtype.kind not in "iuf" else np.sort(y)
    return np.mean([tails(sampler._given(each), x) for each in y[50::101]], axis=0)


def _of_truncation(sampler: Truncated, x: Floats) -> Floats:
    if sampler._found is not None:
        return tails(sampler._part, x)
    before = np.nextafter(float(sampler._low), -np.inf)
    below = tails(sampler._whole, np.r_[before, sampler._high, x.clip(before, sampler._high)])[0]
    return np.stack([below[2:] - below[0], below[1] - below[2:]]) / (below[1] - below[0])


@np.errstate(all="ignore")
def tails(sampler: Sampler, x: Floats) -> Floats:
    """Two rows: the mass at or below each x, and the mass above it."""
    if found := _laws.table(sampler):
        return _of_table(*found, x)
    if (law := _laws.scipy_law(sampler)) is not None:
        return np.stack([law.cdf(x), _laws.method_of(law, "sf", "ccdf")(x)])
    if isinstance(sampler, DiscreteUniform):
        values, count = sampler._range, sampler._count
        below = (np.floor((x - min(values[0], values[-1])) / abs(values.step)) + 1).clip(0, float(count)) / float(count)
        return np.stack([below, 1 - below])
    if isinstance(sampler, Density | Rejection):
        return _of_density(sampler, x)
    if isinstance(sampler, Floored):
        return tails(sampler.steps, sampler.step_after(x))
    if isinstance(sampler, Inversion):
        return _of_quantile(sampler, x)
    if isinstance(sampler, Mixture):
        return np.tensordot(sampler._chooser._probabilities, [tails(part, x) for part in sampler._parts], 1)
    if isinstance(sampler, Compound):
        return _of_compound(sampler, x)
    if isinstance(sampler, Truncated):
        return _of_truncation(sampler, x)
    if isinstance(sampler, OrderStatistic):
        n, k = sampler._parameters["n"], sampler._parameters["k"]
        (below, above), beta = tails(sampler._law, x), require("scipy.stats", "plot").beta
        ranks = float(k), float(n + 1 - k)
        share = np.where(below < 0.5, beta.cdf(below, *ranks), beta.sf(above, *ranks[::-1]))
        return np.stack([share, 1 - share])
    only = np.empty(1, sampler._dtype)  # all that is left is a law with a scale of 0
    sampler._twin()._fill(scout(), only)
    return _of_table(only, np.ones(1), x)

"""For each kind of law, a sampler of its part between two ends."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from lcgrand.samplers import _laws
from lcgrand.samplers._density import Density
from lcgrand.samplers._discrete import Discrete
from lcgrand.samplers._histogram import Histogram
from lcgrand.samplers._integers import DiscreteUniform
from lcgrand.samplers._inversion import Inversion, with_quantile
from lcgrand.samplers._logpdf import Exponentiated
from lcgrand.samplers._mixture import Mixture
from lcgrand.samplers._normal import Normal
from lcgrand.samplers._order import OrderStatistic
from lcgrand.samplers._rejection import Rejection
from lcgrand.samplers._sampler import Floats, Sampler
from lcgrand.samplers._scan import NothingFound
from lcgrand.samplers._truncated import TruncatedNormal

_LONGEST_TABLE = 2**16
_LAST_COUNT = 2**52  # up to here a float holds a count and a part of the way to the next


class Cut(NamedTuple):
    sampler: Sampler
    log_mass: Callable[[], float]  # of the part, in the whole law; only a mixture needs it


class Floored(Sampler):
    """The whole part of a density that is level from each integer to the next, plus an integer, plus an offset."""

    def __init__(self, steps: Density, origin: int, offset: float) -> None:
        super().__init__(None, steps=steps, origin=origin, offset=offset)
        self._fill_without_plan = steps._fill  # type: ignore[method-assign]
        self._finish = lambda x: np.floor(x) + origin + offset
        self._dtype = np.dtype(np.float64 if offset % 1 else np.int64)
        self.steps, self._origin, self._offset = steps, origin, offset

    def step_after(self, x: Floats) -> Floats:
        """The draws up to x are those whose density's draw is under this."""
        return np.floor(x - self._offset) - self._origin + 1


def _of_table(values: Any, weights: Floats, log_scale: float = 0.0) -> Cut | None:
    if not weights.any():
        return None
    return Cut(Discrete(weights, values), lambda: math.log(weights.sum()) + log_scale)


def _of_range(whole: range, count: int, low: float, high: float) -> Cut | None:
    step, first, last = abs(whole.step), *sorted((whole[0], whole[-1]))
    if low > last or high < first:
        return None
    low, high = math.ceil(max(low, first)), math.floor(min(high, last))
    low += (first - low) % step
    if low > high:
        return None
    return Cut(DiscreteUniform(low, high + 1, step), lambda: math.log(((high - low) // step + 1) / count))


def _of_logpdf(logpdf: Any, low: float, high: float, hints: Any) -> Cut | None:
    if not low < high:
        return None
    part = Density.from_logpdf(logpdf, (low, high), [x for x in hints if low < x < high])
    return Cut(part, lambda: part.log_integral)


def _of_counts(law: Any, low: float, high: float) -> Cut | None:
    """A table if that is short; or else the masses as the steps of a density, which may go on for ever."""
    law, offset = _laws.unshifted(law)
    if low > high:
        return None
    if low > _LAST_COUNT or high < -_LAST_COUNT:
        raise ValueError("its values there are beyond 2**52")
    first, last = math.ceil(max(low - offset, -_LAST_COUNT)), math.floor(min(high - offset, _LAST_COUNT))
    if offset:  # the subtractions may have rounded
        first += (first + offset < low) - (first > -_LAST_COUNT and first - 1 + offset >= low)
        last += (last < _LAST_COUNT and last + 1 + offset <= high) - (last + offset > high)
    if last - first < _LONGEST_TABLE:
        values, logs = np.arange(first, last + 1) + offset, law.logpmf(np.arange(first, last + 1))
        if not len(values):
            return None
        _refuse_rounding(values, logs)
        return _of_table(values, np.exp(logs - logs.max()), logs.max())
    # The steps are counted from near the mass, where floats are then fine enough to part one from the next.
    # SciPy may take for ever to find the median of a law that falls slowly from its start.
    centre = first if law.logpmf(first) > law.logpmf(first + 1) else _laws.median(law)
    origin = first if math.isnan(centre) else min(max(math.floor(centre), first), last)
    steps = Density.from_logpdf(lambda x: law.logpmf(np.floor(x) + origin), (first - origin, last + 1 - origin), 0.5)
    for end in (first, last):
        if abs(end) == _LAST_COUNT and law.logpmf(end) + math.log(_LAST_COUNT) > steps.log_integral - 14:
            raise ValueError("too much of its mass lies beyond 2**52; give it a finite end")
    return Cut(Floored(steps, origin, offset), lambda: steps.log_integral)


def _refuse_rounding(values: Any, logs: Floats) -> None:
    top, finite = logs.max(), logs[np.isfinite(logs)]
    # A mass that has underflowed before its logarithm was taken is a small whole number of the least floats.
    units = np.exp(top + 1074 * math.log(2))
    underflows = not np.isfinite(top) or (0.5 < units < 1e6 and abs(units - np.rint(units)) < 1e-6)
    # A formula for large counts cancels large terms, and what is left lacks its last bits.
    cancels = abs(values).max() > 10**9 and finite.any() and np.all(finite * 2**12 % 1 == 0)
    if underflows or cancels:
        raise ValueError("SciPy's logpmf has too few digits left there")


def _of_scipy(law: Any, low: float, high: float) -> Cut | None:
    least, most = law.support()
    low, high = max(low, float(least)), min(high, float(most))
    if _laws.is_discrete(law):
        return _of_counts(law, low, high)
    found = _of_logpdf(law.logpdf, low, high, _laws.method_of(law, "ppf", "icdf")(np.array([0.01, 0.5, 0.99])))
    mass = float(law.cdf(high) - law.cdf(low))
    if found and mass > 1e-3 and found.log_mass() < math.log(mass) - 1e-5:
        raise ValueError("its cdf shows mass that the search of its density missed")
    return found


def _of_normal(sampler: Normal | TruncatedNormal, low: float, high: float) -> Cut | None:
    least, most = sampler._limits()
    low, high = max(low, float(least)), min(high, float(most))
    if not low < high:
        return None
    part = TruncatedNormal(low, high, sampler._loc, sampler._scale)
    near = min(max(sampler._loc, low), high)
    return Cut(part, lambda: float(_laws.scipy_law(sampler).logpdf(near) - _laws.scipy_law(part).logpdf(near)))


def _of_density(sampler: Density | Rejection, low: float, high: float) -> Cut | None:
    least, most = sampler._domain if isinstance(sampler, Density) else sampler._proposal._support
    low, high, pdf = max(low, least), min(high, most), sampler._parameters["pdf"]
    if not low < high:
        return None
    hints = sampler._parameters.get("modes")
    hints = [] if hints is None else [x for x in hints if low < x < high]
    if isinstance(pdf, Histogram):
        edges = np.r_[low, pdf.edges[(pdf.edges > low) & (pdf.edges < high)], high]
        counts = pdf(edges[:-1]) * np.diff(edges)
        return Cut(Density.from_histogram(counts, edges), lambda: math.log(counts.sum())) if counts.any() else None
    if isinstance(pdf, Exponentiated):
        part = Density.from_logpdf(pdf.function, (low, high), hints)
    else:
        try:
            part = Density(pdf, (low, high), hints)
        except NothingFound:
            return None
    if isinstance(sampler, Density):
        return Cut(part, lambda: part.log_integral - sampler.log_integral)
    return Cut(part, lambda: part.log_integral - math.log(sampler._mass))


def _of_quantile(sampler: Inversion, low: float, high: float) -> Cut | None:
    with_quantile(sampler)
    start = float(sampler._mass_below(np.array([low], float), inclusive=False)[0])
    stop = float(sampler._mass_below(np.array([high], float), inclusive=True)[0])
    if stop <= start:
        return None
    if stop - start < 2**20 * np.spacing(stop):
        raise ValueError("its quantile function has too few digits there")
    last = np.nextafter(stop, 0)
    part = Inversion(lambda u: sampler._lower(np.minimum(start + (stop - start) * u, last)))
    return Cut(part, lambda: math.log(stop - start))


def _of_order_statistic(sampler: OrderStatistic, law: Any, low: float, high: float) -> Cut | None:
    n, k = sampler._parameters["n"], sampler._parameters["k"]
    log_above, (least, most) = _laws.method_of(law, "logsf", "logccdf"), law.support()

    def logpdf(x: Floats) -> Floats:
        return law.logpdf(x) + ((k - 1) * law.logcdf(x) if k > 1 else 0) + ((n - k) * log_above(x) if k < n else 0)

    found = _of_logpdf(logpdf, max(low, float(least)), min(high, float(most)), [])
    return found and Cut(found.sampler, lambda: found.log_mass() - _laws.log_beta(k, n + 1 - k))


def _of_mixture(sampler: Mixture, low: float, high: float) -> Cut | None:
    cuts = [
        (cut(part, low, high), share) for part, share in zip(sampler._parts, sampler._chooser._probabilities) if share
    ]
    parts = [found.sampler for found, _ in cuts if found]
    if not parts:
        return None
    logs = np.array([found.log_mass() + math.log(share) for found, share in cuts if found])
    return Cut(Mixture(parts, np.exp(logs - logs.max())), lambda: float(np.logaddexp.reduce(logs)))


def cut(sampler: Sampler, low: float, high: float) -> Cut | None:
    """None if there is no mass in [low, high]. A ValueError says why the law cannot be worked out there."""
    if found := _laws.table(sampler):
        values, weights = found
        inside = (values >= low) & (values <= high)
        return _of_table(values[inside], weights[inside])
    if isinstance(sampler, DiscreteUniform):
        return _of_range(sampler._range, sampler._count, low, high)
    if isinstance(sampler, Normal | TruncatedNormal):
        if sampler._support is None:
            raise ValueError("it has no exact density")
        return _of_normal(sampler, low, high)
    if isinstance(sampler, Density | Rejection):
        return _of_density(sampler, low, high)
    if isinstance(sampler, Mixture):
        return _of_mixture(sampler, low, high)
    if own := getattr(sampler, "_cut", None):
        return own(low, high)
    if (law := _laws.scipy_law(sampler)) is not None:
        return _of_scipy(law, low, high)
    if isinstance(sampler, Inversion):
        return _of_quantile(sampler, low, high)
    if isinstance(sampler, OrderStatistic):
        law = _laws.scipy_law(sampler._law)
        if law is not None and not _laws.is_discrete(law):
            return _of_order_statistic(sampler, law, low, high)
    raise ValueError("its law is known only by its draws")

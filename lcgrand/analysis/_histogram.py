"""The histogram of a generator, a sampler or an array."""

from __future__ import annotations

from collections import Counter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand.analysis._plots import GUIDE, Axes, axes
from lcgrand.analysis._subject import Floats, floats, is_unit, private_sampler
from lcgrand.engines import MWC256
from lcgrand.samplers import Discrete, Inversion, Sampler
from lcgrand.samplers._callables import is_scipy_distribution
from lcgrand.samplers._mixture import Compound
from lcgrand.samplers._quiet import quietly

_DRAWS = 100_000
_COMPOUND_DRAWS = 10_000  # fewer, because each draw from a compound distribution constructs a sampler
_OUTLINED = {"linewidth": 0.8, "edgecolor": "C0"}  # so that a bar thinner than a pixel still shows
_MASSES = {"color": "black", "linestyle": "none", "marker": "o", "markersize": 3}
_REACH = 4  # with heavy tails, the plot extends this many interquartile ranges beyond each quartile


def _window(x: NDArray[Any]) -> tuple[Any, Any]:
    """Choose the range of x to plot.

    It is from the 0.2% to the 99.8% quantile, unless heavy tails would squeeze the middle half of the values into a bar
    or two. Then the tails are cut off.
    """
    low, first, third, high = np.quantile(x, [0.002, 0.25, 0.75, 0.998], method="nearest").tolist()
    spread = max(third - first, 3 * (x.dtype.kind != "f"))
    if spread and high - low > 3 * _REACH * spread:
        inside = x[(x >= first - _REACH * spread) & (x <= third + _REACH * spread)]
        # Do not cut off a distant second mode. One is assumed if any of 20 bins, more than a fifth of the range away
        # from the first quartile, holds over 1% of the sample in values that would be cut.
        rest = x[(x >= low) & (x <= high) & ((x < inside.min()) | (x > inside.max()))]
        counts = np.histogram(rest, 20, (low, high))[0]
        if not np.any((counts > 0.01 * len(x)) & (abs(np.linspace(low, high, 41)[1::2] - first) > (high - low) / 5)):
            return inside.min().item(), inside.max().item()
    return low, high


def _edges(x: NDArray[Any], bins: int) -> tuple[Floats, int]:
    """Return the bin edges, and the spacing of the possible values if they are integers, or else 0."""
    low, high = _window(x)
    # For integers, make every bin cover the same number of possible values.
    if np.all(x % 1 == 0) and max(-low, high) < 2**52:
        step = int(np.gcd.reduce((x[(x >= low) & (x <= high)] - low).astype(np.int64))) or 1
        width = (int(high - low) // step // bins + 1) * step
        return low - step / 2 + width * np.arange(int(high - low) // width + 2), step
    if low == high:
        low, high = low - max(0.5, 1e-9 * abs(low)), high + max(0.5, 1e-9 * abs(low))
    # Each bin includes its right edge and not its left, to match a cdf. So the first edge is just below `low`.
    return np.unique(np.linspace(np.nextafter(float(low), -np.inf), float(high), bins + 1)), 0


def _edges_round_atoms(x: NDArray[Any], bins: int) -> Floats | None:
    """Return edges that put a narrow bin around each distinct value, with empty bins between them.

    Return None unless the sample is discrete and has at most `bins` distinct values to show.
    """
    values = np.unique(x)
    if len(values) > bins:
        low, high = _window(x)
        values = values[(values >= low) & (values <= high)]
    is_discrete = x.dtype.kind != "f" or np.isin(x, values).sum() > 2 * len(values)
    if not is_discrete or len(values) > bins or abs(values.astype(float)).max() >= 2**52:
        return None
    values = values.astype(float)
    gap = np.diff(values).min() if len(values) > 1 else 1.0
    width = min(gap, max(1.0 if np.all(values % 1 == 0) else gap / 2, np.ptp(values) / 50))
    return np.unique([values - width / 2, values + width / 2])


def _draw_exact(ax: Any, sampler: Sampler, edges: Floats, divisors: Floats | None) -> None:
    """Plot the exact distribution: a dot at each bin's probability / divisor, or with no divisors a density curve."""
    grid = np.unique(np.linspace(edges[0], edges[-1], 401)) if divisors is None else edges
    heights = np.diff(sampler._tails(grid)[0]) / (np.diff(grid) if divisors is None else divisors)
    top = ax.get_ylim()[1]
    shown = slice(None) if divisors is None else heights > 0
    ax.plot((grid[1:] / 2 + grid[:-1] / 2)[shown], heights[shown], **(GUIDE if divisors is None else _MASSES))
    ax.set_ylim(0, min(max(top, 1.05 * heights.max()), 2 * top))  # capped, or a pole would flatten the bars


def _draw_numbers(ax: Any, x: NDArray[Any], bins: int, sampler: Sampler | None, is_target: bool) -> float:
    """Plot the histogram of numeric values, and return the fraction of them that it shows.

    If `is_target`, the values did not come from the sampler, and may lie elsewhere or have been rounded. The bins are
    then chosen to suit both them and some draws from the sampler, with equal weight.
    """
    finite = typical = pooled = np.sort(x[np.isfinite(x)])
    if sampler and is_target:
        typical = sampler._on(MWC256(0)).sample(_COMPOUND_DRAWS)
        typical = np.sort(typical[np.isfinite(typical)])
        places = np.linspace(0, 1, max(len(finite), len(typical)), endpoint=False)
        pooled = np.concatenate([each[(places * len(each)).astype(int)] for each in (finite, typical)])
    edges, step = _edges(pooled, bins)
    divisors, label = np.diff(edges), "density"
    if sampler and (narrow := _edges_round_atoms(pooled, bins)) is not None:
        edges, divisors, label = narrow, np.ones(len(narrow) - 1), "probability"
    elif sampler and step:
        divisors, label = divisors / step, "probability of each value"
    counts = np.diff(np.searchsorted(finite, edges, "right"))
    ax.stairs(counts / len(x) / divisors, edges, fill=True, **(_OUTLINED if label == "probability" else {}))
    if sampler:
        # If over 2% of the values are repeats, the distribution has point masses, which a curve cannot show.
        has_atoms = label != "density" or np.count_nonzero(typical[1:] == typical[:-1]) > 0.02 * len(typical)
        _draw_exact(ax, sampler, edges, divisors if has_atoms else None)
    ax.set_ylabel(label)
    return counts.sum() / len(x)


def _draw_labels(ax: Any, x: NDArray[Any], bins: int, sampler: Sampler) -> float:
    """Plot a bar for each of the commonest non-numeric outcomes, and return the fraction of values shown."""
    counts, exact = Counter(map(str, x)), dict[str, float]()
    if isinstance(sampler, Discrete):
        for value, p in zip(map(str, sampler._description.values), sampler._description.p):
            exact[value] = exact.get(value, 0.0) + p
    names = list(exact) or sorted(counts)
    if len(names) > bins:
        names = sorted(names, key=lambda name: -exact.get(name, counts[name]))[:bins]
    ax.bar(range(len(names)), [counts[name] / len(x) for name in names])
    ax.set_xticks(range(len(names)), names, rotation=90 * (sum(map(len, names)) > 50), parse_math=False)
    if exact:
        ax.plot([exact[name] for name in names], **_MASSES)
    ax.set_ylabel("probability")
    return sum(counts[name] for name in names) / len(x)


def _target(dist: Any) -> Sampler:
    if is_scipy_distribution(dist):
        return Inversion._unchecked(dist)
    if not isinstance(dist, Sampler) or not dist._draws_numbers:
        raise TypeError(
            f"dist must be a sampler of single numbers or a SciPy distribution, not {dist!r}. Wrap a density in "
            "Density, and a quantile function in Inversion"
        )
    return dist


@quietly
def plot_histogram(
    source: Any, n: int | None = None, *, dist: Any = None, bins: int = 50, ax: Axes | None = None
) -> Axes:
    """Plot a histogram of a generator's floats, a sampler's values or an array, with the expected distribution.

    A sampler's exact density is drawn as a curve, and its exact probabilities as dots. Its outcomes may also be strings
    or other objects. A generator, or an array in [0, 1], is compared with the uniform density. Other plots leave out
    the most extreme 0.2% of the values at each end, or more if the tails are heavy. If over 1% of the values are left
    out, the axis label gives their share.

    Parameters
    ----------
    source : BitGenerator, Generator, sampler, (a, c, m) or array_like
        What to plot. A generator or a sampler is copied, so it is not advanced. A tuple of three means an `LCG` with
        those constants and seed 1, so m is at most 2**128.
    n : int, optional
        The number of values. The default is 100,000, or 10,000 for a compound distribution, or all of an array.
    dist : sampler of single numbers or SciPy distribution, optional
        The distribution to draw over the values, in place of the uniform or the sampler's own. The axis covers both.
    bins : int
        The greatest number of bars.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. The default is a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    TypeError
        If `source` is none of those, or is a sampler whose draws are vectors; or if `dist` is none of those, or is
        given for outcomes that are not numbers.
    ValueError
        If `n` or `bins` is less than 1, the array is empty or not finite, or no draw is finite.

    Examples
    --------
    >>> from lcgrand import analysis, samplers
    >>> from matplotlib.figure import Figure
    >>> analysis.plot_histogram(samplers.Normal(rng=1), ax=Figure().subplots()).get_title()
    'Normal'
    """
    bins, sampler = arguments.integer("bins", bins, 1), source if isinstance(source, Sampler) else None
    target = None if dist is None else _target(dist)
    if sampler is None or target:
        x = floats(source, n, _COMPOUND_DRAWS if isinstance(sampler, Compound) else _DRAWS)
        if is_unit(x) and not target:
            ax = axes(ax)
            ax.hist(x, bins, range=(0, 1), density=True)
            ax.axhline(1, **GUIDE)
            ax.set(xlabel="u", ylabel="density", title="Histogram", xlim=(0, 1))
            return ax
    elif sampler._shape:
        raise TypeError(f"source must be a sampler of single values, not {sampler!r}")
    else:
        usual = _COMPOUND_DRAWS if isinstance(sampler, Compound) else _DRAWS
        x = private_sampler(sampler).sample(usual if n is None else arguments.count("n", n, 1))
    if sampler is not None and not sampler._draws_numbers:
        shown = _draw_labels(ax := axes(ax), x, bins, sampler)
    elif np.isfinite(x).any():
        shown = _draw_numbers(ax := axes(ax), x, bins, target or sampler, target is not None)
    else:
        raise ValueError("source gave no finite value")
    ax.set_xlabel("x" + f"  ({1 - shown:.0%} of the values lie beyond the axis)" * int(shown < 0.99))
    ax.set_title("Histogram" if sampler is None else type(sampler).__name__)
    return ax

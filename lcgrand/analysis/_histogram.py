"""The histogram of a generator, a sampler or an array."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcgrand._core import arguments
from lcgrand.analysis._exact import tails
from lcgrand.analysis._plots import GUIDE, Axes, axes, sampler_draws
from lcgrand.analysis._subject import Floats, floats, is_unit
from lcgrand.samplers import Sampler

_DRAWS = 100_000
_REACH = 4  # interquartile ranges that are shown beyond each quartile, if the tails are heavy


def _window(x: NDArray[Any]) -> tuple[Any, Any]:
    """Nearly all the values, unless that would squeeze the middle half into a bar or two."""
    low, first, third, high = np.quantile(x, [0.002, 0.25, 0.75, 0.998], method="nearest").tolist()
    spread = max(third - first, 3 * (x.dtype.kind != "f"))
    if spread and high - low > 3 * _REACH * spread:
        inside = x[(x >= first - _REACH * spread) & (x <= third + _REACH * spread)]
        # A second hump far away is no tail: it has more in its fullest bar than a tail that thins out can have.
        rest = x[(x >= low) & (x <= high) & ((x < inside.min()) | (x > inside.max()))]
        counts = np.histogram(rest, 20, (low, high))[0]
        if not np.any((counts > 0.01 * len(x)) & (abs(np.linspace(low, high, 41)[1::2] - first) > (high - low) / 5)):
            return inside.min().item(), inside.max().item()
    return low, high


def _edges(x: NDArray[Any], bins: int) -> Floats:
    low, high = _window(x)
    if np.all(x % 1 == 0) and max(-low, high) < 2**52:  # each bar holds as many of the possible values as the next
        step = int(np.gcd.reduce((x[(x >= low) & (x <= high)] - low).astype(np.int64))) or 1
        width = (int(high - low) // step // bins + 1) * step
        return low - step / 2 + width * np.arange(int(high - low) // width + 2)
    if low == high:
        low, high = low - max(0.5, 1e-9 * abs(low)), high + max(0.5, 1e-9 * abs(low))
    # The first edge is just below, since a bar holds its right edge, as a cdf does.
    return np.unique(np.linspace(np.nextafter(float(low), -np.inf), float(high), bins + 1))


def _draw_exact(ax: Any, sampler: Sampler, edges: Floats, has_atoms: bool) -> None:
    """Each bar's mass if there are atoms, and otherwise the curve."""
    grid = edges if has_atoms else np.unique(np.linspace(edges[0], edges[-1], 401))
    heights = np.diff(tails(sampler, grid)[0]) / np.diff(grid)
    style = {"color": "black", "linestyle": "none", "marker": "o", "markersize": 3} if has_atoms else GUIDE
    top = ax.get_ylim()[1]
    shown = heights > 0 if has_atoms else slice(None)
    ax.plot((grid[1:] / 2 + grid[:-1] / 2)[shown], heights[shown], **style)
    ax.set_ylim(0, min(max(top, 1.05 * heights.max()), 2 * top))  # a pole would flatten the bars


def plot_histogram(source: Any, n: int | None = None, *, bins: int = 50, ax: Axes | None = None) -> Axes:
    """A histogram of a generator's floats, a sampler's values or an array, beside the law that it should have.

    A sampler's exact density is a curve, and its exact masses are dots. An array in [0, 1] is set against the uniform
    law. Heavy tails are left off, and the label says how much of the sample is. `n` is 100,000, or all of an array.
    """
    bins = arguments.integer("bins", bins, 1)
    if isinstance(source, Sampler):
        x = sampler_draws(source, _DRAWS if n is None else arguments.count("n", n, 1))
    else:
        x = floats(source, n, _DRAWS)
        if is_unit(x):
            ax = axes(ax)
            ax.hist(x, bins, range=(0, 1), density=True)
            ax.axhline(1, **GUIDE)
            ax.set(xlabel="u", ylabel="density", title="Histogram", xlim=(0, 1))
            return ax
    finite = np.sort(x[np.isfinite(x)])
    if not finite.size:
        raise ValueError("source gave no finite value")
    edges, ax = _edges(finite, bins), axes(ax)
    counts = np.diff(np.searchsorted(finite, edges, "right"))
    ax.stairs(counts / len(x) / np.diff(edges), edges, fill=True)
    if isinstance(source, Sampler):
        repeats = int(np.count_nonzero(finite[1:] == finite[:-1]))
        _draw_exact(ax, source, edges, x.dtype.kind != "f" or repeats > 0.02 * len(x))
    hidden = 1 - counts.sum() / len(x)
    ax.set(xlabel="x" + f"  ({hidden:.0%} of the values lie beyond the axis)" * int(hidden > 0.01), ylabel="density")
    ax.set_title(type(source).__name__ if isinstance(source, Sampler) else "Histogram")
    return ax

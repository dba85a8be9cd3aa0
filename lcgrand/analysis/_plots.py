"""Plots of a generator's output.

A `source` is any BitGenerator or Generator, or a tuple (a, c, m). The draws come from a copy, so it does not move.
Every plot draws on `ax`, or on a new figure, and returns the axes.
"""

from typing import Any

import numpy as np

from lcgrand._core import arguments
from lcgrand._core.extras import require
from lcgrand.analysis._empirical import autocorrelations
from lcgrand.analysis._spectral import spectral_test
from lcgrand.analysis._subject import private_generator, uniforms
from lcgrand.samplers import Sampler

DOTS = {"marker": ".", "linestyle": "none", "markersize": 1.5, "markeredgewidth": 0, "rasterized": True}
GUIDE = {"color": "black", "linewidth": 0.8, "linestyle": "--"}

_MOST_DRAWS = 2**31


def axes(ax: Any) -> Any:
    return require("matplotlib.pyplot", "plot").subplots(layout="constrained")[1] if ax is None else ax


def sampler_draws(sampler: Any, n: int) -> Any:
    """What the sampler's law gives on a copy of its bit generator."""
    if not isinstance(sampler, Sampler) or sampler._shape or sampler._dtype.kind not in "iuf":
        raise TypeError(f"sampler must be an lcgrand sampler of single numbers, not {sampler!r}")
    return type(sampler)(**sampler._parameters, rng=private_generator(sampler.bit_generator)).sample(n)


def plot_histogram(source: Any, n: int = 100_000, *, bins: int = 50, ax: Any = None) -> Any:
    """A histogram of a generator's floats, or of a sampler's values, beside the density that it should have."""
    n, bins = arguments.count("n", n, 1), arguments.integer("bins", bins, 1)
    if not isinstance(source, Sampler):
        u, ax = uniforms(source, n), axes(ax)
        ax.hist(u, bins, range=(0, 1), density=True)
        ax.axhline(1, **GUIDE)
        ax.set(xlabel="u", ylabel="density", title="Histogram", xlim=(0, 1))
        return ax
    x, ax = sampler_draws(source, n), axes(ax)
    low, high = np.quantile(x, [0.002, 0.998], method="nearest")
    if x.dtype.kind == "f":
        edges = np.histogram_bin_edges([low, high], bins)
    else:  # whole numbers of integers in each bar
        width = (int(high) - int(low)) // bins + 1
        edges = low - 0.5 + width * np.arange((int(high) - int(low)) // width + 2)
    ax.stairs(np.histogram(x, edges)[0] / n / np.diff(edges), edges, fill=True)
    if getattr(source, "_support", None):
        grid = np.linspace(low, high, 400)
        ax.plot(grid, source._pdf(grid), **GUIDE)  # type: ignore[attr-defined]
    ax.set(xlabel="x", ylabel="density", title=type(source).__name__)
    return ax


def plot_pairs(source: Any, n: int = 20_000, *, zoom: float = 1.0, ax: Any = None) -> Any:
    """Each float against the next. With `zoom`, only pairs whose first is below 1/zoom, which shows a finer lattice."""
    n, zoom = arguments.count("n", n, 1), arguments.positive("zoom", zoom)
    if not (zoom >= 1 and n * zoom <= _MOST_DRAWS):
        raise ValueError(f"zoom must be at least 1, and n * zoom at most 2**31, not {zoom:g} and {n * zoom:g}")
    rng, total, found = private_generator(source), int(n * zoom), []
    u = rng.random(1)
    for start in range(0, total, 2**20):
        u = np.concatenate([u[-1:], rng.random(min(2**20, total - start))])
        first = np.flatnonzero(u[:-1] < 1 / zoom)
        found.append([u[first], u[first + 1]])
    ax = axes(ax)
    ax.plot(*np.concatenate(found, axis=1), **DOTS)
    ax.set(xlabel="u[i]", ylabel="u[i+1]", title="Successive pairs", xlim=(0, 1 / zoom), ylim=(0, 1))
    return ax


def plot_triples(source: Any, n: int = 20_000, *, ax: Any = None) -> Any:
    """Successive triples, seen edge-on to the planes that the spectral test finds furthest apart.

    On flat axes the planes are horizontal lines. 3-D axes are turned to the same view. A generator that is not an
    LCG has no such planes, and is seen along a diagonal.
    """
    rng, n = private_generator(source), arguments.count("n", n, 1)
    u = rng.random(n + 2)
    triples = np.stack([u[:-2], u[1:-1], u[2:]])
    try:
        normal = spectral_test(rng.bit_generator, dimensions=3).normal[3]  # type: ignore[arg-type]
    except TypeError:
        normal = None
    across = np.array(normal or (1, 1, 1), float)
    sight = np.cross(across, np.eye(3)[np.abs(across).argmin()] + [0.03, 0.02, 0.01])
    ax = axes(ax)
    if hasattr(ax, "view_init"):
        ax.plot(*triples, **DOTS)
        ax.set_proj_type("ortho")
        ax.set(xlabel="u[i]", ylabel="u[i+1]", zlabel="u[i+2]", xlim=(0, 1), ylim=(0, 1), zlim=(0, 1))
        ax.set(xticks=[0.25, 0.75], yticks=[0.25, 0.75], zticks=[0.25, 0.75])
        ax.set_box_aspect((1, 1, 1))
        ax.view_init(*np.degrees([np.arctan2(sight[2], np.hypot(*sight[:2])), np.arctan2(sight[1], sight[0])]))
    else:
        along = np.cross(across, sight)
        ax.plot(along @ triples / np.linalg.norm(along), across @ triples, **DOTS)
        shown = f"{normal or (1, 1, 1)}" if np.abs(across).max() < 1e6 else "normal"
        ax.set(xlabel="distance along the planes" if normal else "", ylabel=f"{shown} . (u[i], u[i+1], u[i+2])")
    ax.set_title("Successive triples" + ", edge-on to the lattice" * bool(normal))
    return ax


def plot_autocorrelation(source: Any, n: int = 100_000, *, lags: int = 50, ax: Any = None) -> Any:
    """The autocorrelation of the floats at each lag, and the band that should hold 95% of them."""
    lags = arguments.integer("lags", lags, 1)
    n = arguments.count("n", n, lags + 1)
    values, ax = autocorrelations(uniforms(source, n), lags), axes(ax)
    ax.bar(np.arange(1, lags + 1), values, width=0.6)
    for side in (-1, 1):
        ax.axhline(side * 1.96 / n**0.5, **GUIDE)
    ax.set(xlabel="lag", ylabel="autocorrelation", title="Autocorrelation")
    return ax

"""Plots of a generator's or a sampler's output.

A `source` is any BitGenerator or Generator, a sampler, a tuple (a, c, m), or an array of your own numbers. The draws
come from a copy, so a generator does not move. By default all of an array is shown.
Every plot draws on `ax`, or on a new figure, and returns the axes.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from lcgrand._core import arguments
from lcgrand._core.extras import require
from lcgrand.analysis._spectral import spectral_test
from lcgrand.analysis._subject import Floats, floats, is_unit, own_numbers, private_generator, private_stream

if TYPE_CHECKING:
    from matplotlib.axes import Axes as Axes
else:
    Axes = Any

DOTS = {"marker": ".", "linestyle": "none", "markersize": 1.5, "markeredgewidth": 0, "rasterized": True}
GUIDE = {"color": "black", "linewidth": 0.8, "linestyle": "--"}

_MOST_DRAWS = 2**31
_USUAL_DOTS = 20_000


def axes(ax: Any) -> Any:
    return require("matplotlib.pyplot", "plot").subplots(layout="constrained")[1] if ax is None else ax


def _dots(points: Floats) -> dict[str, Any]:
    """The fewer different points there are, the larger. A tiny modulus has only a few, however many are drawn."""
    different = np.unique(points[:, :_USUAL_DOTS], axis=1).shape[1]
    return DOTS | {"markersize": min(max(120 / max(different, 1) ** 0.5, 1.5), 12), "clip_on": different > 2000}


def _zoomed_pairs(source: Any, n: int, zoom: float) -> tuple[Floats, bool]:
    """The pairs, and whether all the values were in [0, 1]."""
    if n * zoom > _MOST_DRAWS:
        raise ValueError(f"n * zoom must be at most 2**31, not {n * zoom:g}")
    draw, total, found, unit = private_stream(source), int(n * zoom), [], True
    u = draw(1)
    for start in range(0, total, 2**20):
        u = np.concatenate([u[-1:], draw(min(2**20, total - start))])
        unit &= is_unit(u)
        found.append(_pairs_in(u, zoom))
    return np.concatenate(found, axis=1), unit


def _pairs_in(u: Floats, zoom: float) -> Floats:
    if zoom > 1 and not is_unit(u):
        raise ValueError("zoom is for numbers in [0, 1]")
    first = np.flatnonzero((u[:-1] < 1 / zoom) | (zoom == 1))
    return np.stack([u[first], u[first + 1]])


def plot_pairs(source: Any, n: int | None = None, *, zoom: float = 1.0, ax: Axes | None = None) -> Axes:
    """Each value against the next.

    Parameters
    ----------
    source : BitGenerator, Generator, sampler, (a, c, m) or array
        Draws come from a copy, so a generator or a sampler does not move.
    n : int, optional
        How many pairs: by default 20,000, or all of an array's.
    zoom : float
        Show only pairs whose first is below 1/zoom, which reveals a finer lattice. It is for values in [0, 1].
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes.

    Raises
    ------
    TypeError, ValueError
        If an argument is not of a kind or size given above.
    """
    n, zoom = None if n is None else arguments.count("n", n, 1), arguments.positive("zoom", zoom)
    if zoom < 1:
        raise ValueError(f"zoom must be at least 1, not {zoom:g}")
    if own_numbers(source) is None:
        pairs, unit = _zoomed_pairs(source, n or _USUAL_DOTS, zoom)
    else:
        u = floats(source, None, _USUAL_DOTS, extra=1)
        pairs, unit = _pairs_in(u, zoom)[:, :n], is_unit(u)
    ax = axes(ax)
    ax.plot(*pairs, **_dots(pairs))
    letter = "u" if unit else "x"
    ax.set(xlabel=f"{letter}[i]", ylabel=f"{letter}[i+1]", title="Successive pairs")
    if unit:
        ax.set(xlim=(0, 1 / zoom), ylim=(0, 1))
    return ax


def plot_triples(source: Any, n: int | None = None, *, ax: Axes | None = None) -> Axes:
    """Successive triples, seen edge-on to the planes that the spectral test finds furthest apart.

    On 2-D axes the planes are horizontal lines. 3-D axes are turned to the same view. An array, a sampler, or a
    generator that is not an LCG, has no known planes, and is seen along a diagonal.

    Parameters
    ----------
    source : BitGenerator, Generator, sampler, (a, c, m) or array
        Draws come from a copy, so a generator or a sampler does not move.
    n : int, optional
        How many triples: by default 20,000, or all of an array's.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes.

    Raises
    ------
    TypeError, ValueError
        If an argument is not of a kind or size given above.
    """
    u = floats(source, n, _USUAL_DOTS, extra=2)
    triples = np.stack([u[:-2], u[1:-1], u[2:]])
    try:
        normal = spectral_test(private_generator(source).bit_generator, dimensions=3).normal[3]  # type: ignore[arg-type]
    except TypeError:
        normal = None
    across = np.array(normal or (1, 1, 1), float)
    sight = np.cross(across, np.eye(3)[np.abs(across).argmin()] + [0.03, 0.02, 0.01])
    ax = axes(ax)
    if hasattr(ax, "view_init"):
        ax.plot(*triples, **_dots(triples))
        ax.set_proj_type("ortho")
        ax.set(xlabel="u[i]", ylabel="u[i+1]", zlabel="u[i+2]")
        if is_unit(u):
            ax.set(xlim=(0, 1), ylim=(0, 1), zlim=(0, 1))
            ax.set(xticks=[0.25, 0.75], yticks=[0.25, 0.75], zticks=[0.25, 0.75])
        ax.set_box_aspect((1, 1, 1))
        ax.view_init(*np.degrees([np.arctan2(sight[2], np.hypot(*sight[:2])), np.arctan2(sight[1], sight[0])]))
    else:
        along = np.cross(across, sight)
        ax.plot(along @ triples / np.linalg.norm(along), across @ triples, **_dots(triples))
        shown = f"{normal or (1, 1, 1)}" if np.abs(across).max() < 1e6 else "normal"
        ax.set(xlabel="distance along the planes" if normal else "", ylabel=f"{shown} . (u[i], u[i+1], u[i+2])")
    ax.set_title("Successive triples" + ", edge-on to the lattice" * bool(normal))
    return ax


def plot_autocorrelation(source: Any, n: int | None = None, *, lags: int | None = None, ax: Axes | None = None) -> Axes:
    """The sample autocorrelation at each lag, and the band that should hold 95% of them.

    Parameters
    ----------
    source : BitGenerator, Generator, sampler, (a, c, m) or array
        Draws come from a copy, so a generator or a sampler does not move.
    n : int, optional
        How many values: by default 100,000, or all of an array.
    lags : int, optional
        By default 50, or fewer for a short array.
    ax : matplotlib.axes.Axes, optional
        Where to draw. The default is a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes.

    Raises
    ------
    TypeError, ValueError
        If an argument is not of a kind or size given above.
    """
    lags = None if lags is None else arguments.integer("lags", lags, 1)
    u, ax = floats(source, n, 100_000, least=(lags or 1) + 1), axes(ax)
    shifts = np.arange(1, (lags or min(50, len(u) - 1)) + 1)
    if u.min() < u.max():
        centred = (u - u.mean()) / np.ptp(u)
        ax.bar(shifts, [centred[:-lag] @ centred[lag:] / (centred @ centred) for lag in shifts], width=0.6)
    else:
        ax.text(0.5, 0.7, "undefined: the values are all equal", ha="center", transform=ax.transAxes)
        ax.set(xlim=(0, len(shifts) + 1), ylim=(-1, 1))
    for side in (-1, 1):
        ax.axhline(side * 1.96 / len(u) ** 0.5, **GUIDE)
    ax.set(xlabel="lag", ylabel="autocorrelation", title="Autocorrelation")
    return ax

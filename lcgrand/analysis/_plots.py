"""Plots of successive values from a generator, a sampler or an array."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from lcgrand._core import arguments
from lcgrand._core.extras import require
from lcgrand.analysis._spectral import spectral_test
from lcgrand.analysis._subject import Floats, floats, is_unit, own_numbers, private_generator, private_stream, unwrapped
from lcgrand.engines import Engine
from lcgrand.engines._recurrences import LcgRecurrence
from lcgrand.samplers._quiet import quietly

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
    """Return a marker style whose size grows as the distinct points get fewer, as they do for a tiny modulus."""
    different = np.unique(points[:, :_USUAL_DOTS], axis=1).shape[1]
    return DOTS | {"markersize": min(max(120 / max(different, 1) ** 0.5, 1.5), 12), "clip_on": different > 2000}


def _zoomed_pairs(source: Any, n: int, zoom: float) -> tuple[Floats, bool]:
    """Draw n * zoom pairs, in batches. Return those that `_pairs_in` keeps, and whether all values were in [0, 1]."""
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
    """Return the successive pairs as two rows. If zoom > 1, keep only those whose first value is below 1 / zoom."""
    if zoom > 1 and not is_unit(u):
        raise ValueError("zoom is for numbers in [0, 1]")
    first = np.flatnonzero((u[:-1] < 1 / zoom) | (zoom == 1))
    return np.stack([u[first], u[first + 1]])


@quietly
def plot_pairs(source: Any, n: int | None = None, *, zoom: float = 1.0, ax: Axes | None = None) -> Axes:
    """Plot each value against the next, which shows an LCG's lattice.

    Parameters
    ----------
    source : BitGenerator, Generator, sampler, (a, c, m) or array_like
        What to plot. A generator or a sampler is copied, so it is not advanced. A tuple of three means an `LCG` with
        those constants and seed 1, so m is at most 2**128.
    n : int, optional
        The number of pairs. The default is 20,000, or all of an array's.
    zoom : float
        Show only the pairs whose first value is below 1/zoom, which reveals a finer lattice. About `n` pairs remain,
        because ``n * zoom`` are drawn. From an array, the first `n` such pairs are shown. The values must be in [0, 1].
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. The default is a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    TypeError
        If `source` is none of those, or is a sampler whose draws are not single numbers.
    ValueError
        If `n` or `zoom` is less than 1, ``n * zoom`` exceeds 2**31, the array is too short or not finite, or `zoom` is
        used on values outside [0, 1].

    Examples
    --------
    >>> from lcgrand import analysis
    >>> from matplotlib.figure import Figure
    >>> analysis.plot_pairs((205, 1, 4096), 4096, ax=Figure().subplots()).get_title()
    'Successive pairs'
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


@quietly
def plot_triples(source: Any, n: int | None = None, *, ax: Axes | None = None) -> Axes:
    """Plot successive triples, viewed edge-on to the most widely spaced planes that the spectral test finds.

    On 2-D axes the planes appear as horizontal lines. 3-D axes are rotated to an edge-on view. An array, a sampler, or
    a generator that is not an LCG has no known planes, so it is viewed edge-on to the planes x + y + z = constant.

    Parameters
    ----------
    source : BitGenerator, Generator, sampler, (a, c, m) or array_like
        What to plot. A generator or a sampler is copied, so it is not advanced. A tuple of three means an `LCG` with
        those constants and seed 1, so m is at most 2**128.
    n : int, optional
        The number of triples. The default is 20,000, or all of an array's.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. The default is a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    TypeError
        If `source` is none of those, or is a sampler whose draws are not single numbers.
    ValueError
        If `n` is less than 1, or the array is too short or not finite.

    Examples
    --------
    >>> from lcgrand import analysis, classic
    >>> from matplotlib.figure import Figure
    >>> analysis.plot_triples(classic.RANDU(1), ax=Figure().subplots()).get_title()
    'Successive triples, edge-on to the lattice'
    """
    u = floats(source, n, _USUAL_DOTS, extra=2)
    triples = np.stack([u[:-2], u[1:-1], u[2:]])
    a, c, m = unwrapped(source, None, None)
    engine: Any = a if m is None else private_generator(a, c, m).bit_generator
    # A PCG is built on an LCG, but its outputs do not lie on that LCG's lattice.
    is_lcg = isinstance(engine, Engine) and isinstance(engine._recurrence, LcgRecurrence)
    normal = spectral_test(engine, dimensions=3).normal[3] if is_lcg else None
    across = np.array(normal or (1, 1, 1), float)
    # The line of sight lies within the planes. The small offsets turn it away from any short lattice direction, along
    # which the points would hide one another.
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


@quietly
def plot_autocorrelation(source: Any, n: int | None = None, *, lags: int | None = None, ax: Axes | None = None) -> Axes:
    """Plot the sample autocorrelation at each lag, with the band that holds 95% of them for independent values.

    Parameters
    ----------
    source : BitGenerator, Generator, sampler, (a, c, m) or array_like
        What to plot. A generator or a sampler is copied, so it is not advanced. A tuple of three means an `LCG` with
        those constants and seed 1, so m is at most 2**128.
    n : int, optional
        The number of values. The default is 100,000, or all of an array.
    lags : int, optional
        The greatest lag. The default is 50, or less for a short array.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. The default is a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    TypeError
        If `source` is none of those, or is a sampler whose draws are not single numbers.
    ValueError
        If `lags` is less than 1, there are no more values than lags, or the array is not finite.

    Examples
    --------
    >>> from lcgrand import analysis, classic
    >>> from matplotlib.figure import Figure
    >>> analysis.plot_autocorrelation(classic.MinStd(1), lags=20, ax=Figure().subplots()).get_title()
    'Autocorrelation'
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
        ax.axhline(side * 1.96 / len(u) ** 0.5, **GUIDE)  # 1.96 is the normal's 97.5% quantile
    ax.set(xlabel="lag", ylabel="autocorrelation", title="Autocorrelation")
    return ax

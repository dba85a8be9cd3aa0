"""Plots that check a sampler: its quantiles, and its rejection envelope."""

from __future__ import annotations

from typing import Any

import numpy as np

from lcgrand._core import arguments
from lcgrand._core.source import Source
from lcgrand.analysis._plots import DOTS, GUIDE, Axes, axes
from lcgrand.analysis._subject import floats, is_unit, own_numbers, private_generator, private_sampler
from lcgrand.samplers import Density, Rejection, Sampler, Uniform
from lcgrand.samplers._inversion import with_quantile
from lcgrand.samplers._quiet import quietly


@quietly
def plot_qq(sampler: Any, dist: Any = None, n: int | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw a quantile-quantile plot: sorted values against the exact quantiles of a distribution.

    Parameters
    ----------
    sampler : sampler of single numbers, or array_like
        The source of the values. A sampler is copied, so it is not advanced.
    dist : sampler, SciPy distribution or quantile callable, optional
        The distribution to compare with. The default is the sampler's exact distribution, or the uniform for an array
        in [0, 1]. It is required for any other array, and for a sampler with no quantile function, such as a compound
        distribution.
    n : int, optional
        The number of values. The default is 10,000, or all of an array.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. The default is a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    TypeError
        If `sampler` or `dist` is none of those, or `dist` is required and missing.
    ValueError
        If there are fewer than 2 values, or the array is not finite.

    Examples
    --------
    >>> from lcgrand import analysis, samplers
    >>> from matplotlib.figure import Figure
    >>> analysis.plot_qq(samplers.Normal(rng=1), ax=Figure().subplots()).get_title()
    'Q-Q plot of Normal'
    """
    own: Sampler | None
    if own_numbers(sampler) is None:
        if not isinstance(sampler, Sampler) or not sampler._draws_numbers:
            raise TypeError(f"sampler must be an lcgrand sampler of single numbers, not {sampler!r}")
        x = np.sort(private_sampler(sampler).sample(10_000 if n is None else arguments.count("n", n, 2)))
        name, own = type(sampler).__name__, sampler
    else:
        x = np.sort(floats(sampler, n, 0, least=2))
        name, own = "the array", Uniform() if is_unit(x) else None
    u = (np.arange(len(x)) + 0.5) / len(x)
    if dist is not None:
        exact = (dist if isinstance(dist, Sampler) else with_quantile(dist)).ppf(u)
    elif own is not None and own._has_quantile():
        exact = own.ppf(u)
    else:
        raise TypeError(f"dist is needed, because {name} has no quantile function of its own")
    ax = axes(ax)
    ax.plot(exact[[0, -1]], exact[[0, -1]], **GUIDE)
    ax.plot(exact, x, **DOTS | {"markersize": 5})
    ax.set(xlabel="exact quantile", ylabel="sample quantile", title=f"Q-Q plot of {name}")
    return ax


@quietly
def plot_envelope(sampler: Rejection | Density, n: int = 2000, *, ax: Axes | None = None) -> Axes:
    """Plot a rejection sampler's density under its envelope.

    For a `Rejection`, the plot also shows trial points, coloured by whether they were accepted.

    Parameters
    ----------
    sampler : Rejection or Density
        The sampler. Trials are drawn from a copy, so it is not advanced.
    n : int
        The number of trial points, at least 10.
    ax : matplotlib.axes.Axes, optional
        The axes to draw on. The default is a new figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes that were drawn on.

    Raises
    ------
    TypeError
        If `sampler` is not a `Rejection` or a `Density`, or `n` is not a number.
    ValueError
        If `n` is less than 10, or not whole.

    Examples
    --------
    >>> from lcgrand import analysis, samplers
    >>> from matplotlib.figure import Figure
    >>> sampler = samplers.Rejection(lambda x: 6 * x * (1 - x), samplers.Uniform(), rng=1)
    >>> analysis.plot_envelope(sampler, ax=Figure().subplots()).get_title()
    'Rejection envelope'
    """
    if not isinstance(sampler, Rejection | Density):
        raise TypeError(f"sampler must be a Rejection or a Density, not {type(sampler).__name__}")
    if isinstance(sampler, Density) and not hasattr(sampler, "_strips"):
        raise TypeError("sampler must have an envelope, and one from Density.from_table has none; use plot_histogram")
    n, ax = arguments.count("n", n, 10), axes(ax)
    if isinstance(sampler, Density):
        edges, floor, ceiling = sampler._strips
        mass = np.cumsum(ceiling * np.diff(edges))
        first, last = np.searchsorted(mass, [0.001 * mass[-1], 0.999 * mass[-1]])
        grid = np.linspace(edges[first], edges[last + 1], 1000)[1:-1]
        ax.stairs(
            ceiling[first : last + 1],
            edges[first : last + 2],
            color="C1",
            linewidth=3,
            baseline=None,
            label=f"envelope of {len(floor):,} strips",
        )
    else:
        pairs = sampler._twin()._draw_trials(Source(private_generator(sampler.bit_generator).bit_generator), n)
        y, u = pairs.T
        heights, accepted = u * sampler._envelope(y), sampler._accepted(pairs)
        for chosen, colour, label in ((accepted, "C0", "accepted"), (~accepted, "0.6", "rejected")):
            ax.plot(y[chosen], heights[chosen], color=colour, label=label, **DOTS | {"markersize": 4})
        low, high = np.quantile(y, [0.05, 0.95])
        low, high = y[accepted].min(initial=low), y[accepted].max(initial=high)
        grid = np.linspace(max(1.1 * low - 0.1 * high, y.min()), min(1.1 * high - 0.1 * low, y.max()), 1000)
        grid = np.unique(grid.round()) if sampler._counts else grid
        ax.plot(grid, sampler._envelope(grid), color="C1", label=f"{sampler.bound:.4g} g(x)")
    ax.plot(grid, sampler._f(grid), color="black", linewidth=1, label="pdf(x)")
    ax.set(xlabel="x", xlim=grid[[0, -1]], title="Rejection envelope")
    ax.set_ylim(0, 1.3 * ax.get_ylim()[1])  # room for the legend
    ax.legend(loc="upper right", markerscale=3)
    return ax

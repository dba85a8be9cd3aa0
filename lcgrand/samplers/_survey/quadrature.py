"""Integrates a density between the points of its survey."""

import warnings

import numpy as np

from lcgrand.samplers._piecewise import PiecewiseCdf
from lcgrand.samplers._sampler import Floats, Function
from lcgrand.samplers._survey.points import Points, lower_mass

# The error allowed in one interval, as a fraction of the total mass. Only an interval that contains a jump or a kink
# comes near it.
FOR_INTEGRAL = 1e-11
FOR_QUANTILES = 1e-14

_PROMISED = 1e-10  # the documented limit on a quantile's error in u
_MOST_INTERVALS = 2**20  # the most intervals that halving may create in all


def _values(f: Function, x: Floats) -> Floats:
    """Evaluate f, with zero for any negative or non-finite value. A node may fall where the formula is undefined."""
    return np.maximum(np.nan_to_num(f(x.ravel()), posinf=0.0), 0.0).reshape(x.shape)


def gauss(f: Function, x: Floats) -> float:
    """The integral, by the three-point Gauss rule between each point and the next."""
    half = np.diff(x) / 2
    rule = zip(*np.polynomial.legendre.leggauss(3))
    return float(np.sum(np.sum([weight * half * _values(f, x[:-1] + half * (1 + node)) for node, weight in rule], 0)))


def tabulated(f: Function, points: Points, tolerance: float, noise: float) -> tuple[PiecewiseCdf, float, float]:
    """Integrate f adaptively. Return the cdf, the integral, and the cdf's remaining error if the intervals ran out.

    Each interval has five evenly spaced values, and is halved until their fourth difference is small. The values
    include both ends, so no jump can fall outside them. `noise` is the relative error in f.
    """
    (x, y), unit = points, lower_mass(*points)
    left, right = x[:-1], x[1:]
    known = np.stack([y[:-1], _values(f, left + (right - left) / 2), y[1:]])
    finished, budget = [], _MOST_INTERVALS
    while True:
        width, values = right - left, np.empty((5, len(left)))
        values[::2], values[1::2] = known, _values(f, left + width * np.array([[0.25], [0.75]]))
        shares = values / unit * width
        error = abs(np.diff(shares, 4, axis=0)[0]) / 12
        # Halving cannot help once the error is that of rounding in f, or in the nodes themselves.
        grain = np.spacing(np.maximum(abs(left), abs(right))) / width
        rough = error > tolerance + 2 * noise * shares.max(axis=0) + 2 * grain * np.ptp(shares, axis=0)
        budget -= 2 * int(np.count_nonzero(rough))
        halve = rough & (budget > 0)
        finished.append((left[~halve], shares[:, ~halve]))
        if not halve.any():
            break
        middle = (left + width / 2)[halve]
        left, right = np.concatenate([left[halve], middle]), np.concatenate([middle, right[halve]])
        known = np.concatenate([values[:3, halve], values[2:, halve]], axis=1)
    left, shares = (np.concatenate(parts, axis=-1) for parts in zip(*finished))
    order = np.argsort(left)
    table = PiecewiseCdf(np.append(left[order], x[-1]), shares[:, order])
    return table, table.total * unit, float(np.sqrt(np.sum(error[rough] ** 2))) / table.total


def warn_if_coarse(error: float) -> None:
    if error > _PROMISED:
        warnings.warn(f"pdf is so rough or noisy that its quantiles may err by {error:.0e} in u", stacklevel=2)

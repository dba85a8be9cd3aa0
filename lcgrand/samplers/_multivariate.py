"""The multivariate normal distribution."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._sampler import Floats, Sampler

_TOLERANCE = 1e-8  # on correlations
_SHORT_TOLERANCES = {4: 1e-4, 2: 4e-3}  # the same for float32 and float16, by their bytes
_NOT_SEMIDEFINITE = "cov must be positive semidefinite"


def _pivoted_factor(correlation: Floats) -> Floats:
    """L with L L' = correlation, taking the largest remaining variance first and stopping at the rank."""
    d = len(correlation)
    factor, left = np.zeros((d, d)), correlation.diagonal().copy()
    for column in range(d):
        pivot = int(left.argmax())
        if left[pivot] <= 16 * d * np.finfo(float).eps:
            break
        factor[:, column] = (correlation[pivot] - factor @ factor[pivot]) / np.sqrt(left[pivot])
        left -= factor[:, column] ** 2
    if not np.abs(factor @ factor.T - correlation).max() <= _TOLERANCE:
        raise ValueError(_NOT_SEMIDEFINITE)
    return factor


def _correlations(cov: Floats, tolerance: float) -> tuple[Floats, Floats]:
    """The standard deviations and the correlations, whose tolerances hold for variables of any size."""
    if cov.diagonal().min() < 0 or cov[cov.diagonal() == 0].any():
        raise ValueError(_NOT_SEMIDEFINITE)
    deviations = np.sqrt(cov.diagonal())
    units = np.where(deviations > 0, deviations, 1.0)
    correlation = cov / units / units[:, None]
    if np.abs(correlation - correlation.T).max() > tolerance:
        raise ValueError("cov must be symmetric")
    return deviations, correlation


def _factor_of_correlations(cov: Floats) -> Floats:
    deviations, correlation = _correlations(cov, _TOLERANCE)
    try:
        factor = np.linalg.cholesky(correlation)
        if factor.diagonal().min() > 1e-6:
            return deviations[:, None] * factor
    except np.linalg.LinAlgError:
        pass
    return deviations[:, None] * _pivoted_factor(correlation)


def _factor_of_short_floats(cov: Floats, tolerance: float) -> Floats:
    """The factor of the nearest semidefinite matrix, if that moves no correlation by more than `tolerance`."""
    deviations, correlation = _correlations(cov, tolerance)
    values, vectors = np.linalg.eigh(correlation / 2 + correlation.T / 2)
    factor = vectors * np.sqrt(np.maximum(values, 0))
    if not np.abs(factor @ factor.T - correlation).max() <= tolerance:
        raise ValueError(_NOT_SEMIDEFINITE)
    return deviations[:, None] * factor


def _factor_within_rounding(cov: Floats) -> Floats | None:
    """The factor of the nearest semidefinite matrix, if only rounding parts `cov` from that.

    A covariance that is a difference, such as a posterior's, has errors on the scale of what was subtracted. Where a
    variance has cancelled to nothing, its correlations are noise.
    """
    values, vectors = np.linalg.eigh(cov / 2 + cov.T / 2)
    rounding = len(cov) * np.finfo(float).eps * values[-1]
    error = max(-values[0], np.abs(cov - cov.T).max(), rounding)
    # A correlation that is beyond 1 by far more than that is a mistake, however small its variables are.
    deviations = np.sqrt(np.abs(cov.diagonal()))
    excess = np.abs(cov) - np.outer(deviations, deviations)
    allowed = max(16 * rounding, min(_TOLERANCE, 1e-3 * values[-1]), min(1e-13, 0.1 * values[-1]))
    if error <= allowed and excess.max() <= 1000 * error:
        return vectors * np.sqrt(np.maximum(values, 0))
    return None


@np.errstate(all="ignore")
def _factor(given: NDArray[Any]) -> Floats:
    cov = given.astype(np.float64)
    try:
        return _factor_of_correlations(cov)
    except ValueError:
        if (factor := _factor_within_rounding(cov)) is not None:
            return factor
        if given.itemsize not in _SHORT_TOLERANCES:
            raise
    return _factor_of_short_floats(cov, _SHORT_TOLERANCES[given.itemsize])


class MultivariateNormal(Sampler[Floats, np.float64]):
    """mean + L Z, where L is the Cholesky factor of `cov`, found once, and Z is standard normal.

    A singular covariance is fine, even if rounding has left it eigenvalues just below zero. An indefinite one is an
    error. A draw has shape (d,).

    Parameters
    ----------
    mean : array of floats
        Of length d.
    cov : array of floats
        Of shape (d, d). The rounding that is allowed follows its dtype: about 1e-8 in a correlation for float64, and
        1e-4 for float32.

    Raises
    ------
    ValueError
        If `cov` is further than that from being symmetric and positive semidefinite.

    References
    ----------
    N. J. Higham, Accuracy and Stability of Numerical Algorithms (2002), chapter 10, for the semidefinite factor.

    Examples
    --------
    >>> import numpy as np
    >>> from lcgrand.samplers import MultivariateNormal
    >>> x = MultivariateNormal([0, 5], [[1, 0.8], [0.8, 1]], rng=1).sample(100_000)
    >>> print(x.shape, f"{np.corrcoef(x.T)[0, 1]:.2f}")
    (100000, 2) 0.80
    """

    def __init__(self, mean: ArrayLike, cov: ArrayLike, *, rng: Rng = None) -> None:
        centre, matrix = arguments.reals("mean", mean, ndim=1), arguments.reals("cov", cov, ndim=2)
        d = len(centre)
        if d == 0:
            raise ValueError("mean must not be empty")
        if matrix.shape != (d, d):
            raise ValueError(f"cov must have shape {(d, d)} to match mean, not {matrix.shape}")
        dtype = np.asarray(cov).dtype
        if dtype.kind == "f" and dtype.itemsize in _SHORT_TOLERANCES:  # a pickle must keep the tolerance
            matrix = matrix.astype(dtype)
        self._mean, self._factor = centre, np.ascontiguousarray(_factor(matrix))
        super().__init__(rng, mean=centre, cov=matrix)
        self._use(kernels.multivariate_normal(centre, self._factor), (d,))

    def _twin(self) -> MultivariateNormal:
        twin = self._sharing_set_up()
        twin._use(kernels.multivariate_normal(self._mean, self._factor), self._shape)  # a plan has scratch space
        return twin

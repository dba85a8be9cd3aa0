"""The multivariate normal distribution."""

from __future__ import annotations

from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lcgrand._core import arguments
from lcgrand._core.annotations import Rng
from lcgrand._core.source import Source
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._parameters import broadcast_shape, read_only
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._sampler import Floats, Sampler

_TOLERANCE = 1e-8  # the error in a correlation that is put down to rounding
_SHORT_TOLERANCES = {4: 1e-4, 2: 4e-3}  # the same for float32 and float16, keyed by item size
_NOT_SEMIDEFINITE = "cov must be positive semidefinite"


def _pivoted_factor(correlation: Floats) -> Floats:
    """Cholesky factorisation with pivoting: L with L @ L.T == correlation, for a matrix that may be singular.

    It takes the largest remaining variance first, and stops when that is only rounding error.
    """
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
    """Split `cov` into standard deviations and correlations, so that one tolerance suits variables of any scale."""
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
        if factor.diagonal().min() > 1e-6:  # a smaller pivot means a nearly singular matrix, which needs pivoting
            return deviations[:, None] * factor
    except np.linalg.LinAlgError:
        pass
    return deviations[:, None] * _pivoted_factor(correlation)


def _factor_of_short_floats(cov: Floats, tolerance: float) -> Floats:
    """Factor the nearest semidefinite matrix, if that moves no correlation by more than `tolerance`."""
    deviations, correlation = _correlations(cov, tolerance)
    values, vectors = np.linalg.eigh(correlation / 2 + correlation.T / 2)
    factor = vectors * np.sqrt(np.maximum(values, 0))
    if not np.abs(factor @ factor.T - correlation).max() <= tolerance:
        raise ValueError(_NOT_SEMIDEFINITE)
    return deviations[:, None] * factor


def _factor_within_rounding(cov: Floats) -> Floats | None:
    """Factor the nearest semidefinite matrix, or return None if it differs from `cov` by more than rounding.

    A covariance that is a difference, such as a posterior's, has errors on the scale of the terms subtracted. Where a
    variance has cancelled to nearly zero, its correlations are noise, so this test uses absolute errors.
    """
    values, vectors = np.linalg.eigh(cov / 2 + cov.T / 2)
    rounding = len(cov) * np.finfo(float).eps * values[-1]
    error = max(-values[0], np.abs(cov - cov.T).max(), rounding)
    # A covariance that exceeds the product of its standard deviations by far more than `error` is a mistake, however
    # small the variables are.
    deviations = np.sqrt(np.abs(cov.diagonal()))
    excess = np.abs(cov) - np.outer(deviations, deviations)
    # Allow the eigensolver's own error, or a small absolute error that is also small beside the largest eigenvalue. The
    # factors are thresholds that trade accepting noisy matrices against catching wrong ones.
    allowed = max(16 * rounding, min(_TOLERANCE, 1e-3 * values[-1]), min(1e-13, 0.1 * values[-1]))
    if error <= allowed and excess.max() <= 1000 * error:
        return vectors * np.sqrt(np.maximum(values, 0))
    return None


def _factor(given: NDArray[Any]) -> Floats:
    """Find L with L @ L.T == cov, trying the strictest method first."""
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
    """The multivariate normal distribution in d dimensions.

    A draw is ``mean + L @ Z``, of shape (d,), where Z is standard normal and L is the Cholesky factor of `cov`,
    computed once. If `cov` is not singular, the density is proportional to
    ``exp(-(x - mean) @ inv(cov) @ (x - mean) / 2)``.

    Parameters
    ----------
    mean : array of floats
        The mean, of length d. Any axes before the last broadcast with those before the last two of `cov`.
    cov : array of floats
        The covariance matrix, of shape (d, d). It may be singular, even if rounding has left eigenvalues just below
        zero. The rounding allowed in a correlation is about 1e-8 for float64, and 1e-4 for float32.
    rng : seed, BitGenerator, Generator or RandomState, optional
        The source of random numbers; see `Sampler`.

    Raises
    ------
    TypeError
        If an argument has the wrong type.
    ValueError
        If the shapes do not match, an entry is not finite, or `cov` is not symmetric and positive semidefinite to
        within that rounding.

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

    _axes: ClassVar[dict[str, int]] = {"mean": 1, "cov": 2}
    mean, cov = read_only(2)

    @quietly
    def __init__(self, mean: ArrayLike, cov: ArrayLike, *, rng: Rng = None) -> None:
        matrix, dtype = arguments.reals("cov", cov), np.asarray(cov).dtype
        # keep the dtype, so that a pickle gets the same tolerance
        if dtype.kind == "f" and dtype.itemsize in _SHORT_TOLERANCES:
            matrix = matrix.astype(dtype)
        centre, self._factor = self._checked_mean(mean, matrix), np.empty(matrix.shape)
        for index in np.ndindex(matrix.shape[:-2]):
            self._factor[index] = _factor(matrix[index])
        super().__init__(rng, mean=centre, cov=matrix)
        self._start()

    def _checked_mean(self, mean: ArrayLike, cov: NDArray[Any]) -> Floats:
        centre = arguments.reals("mean", mean)
        if centre.shape[-1:] in ((), (0,)):
            raise ValueError("mean must be a vector that is not empty, or an array of them")
        if cov.shape[-2:] != (square := centre.shape[-1:] * 2):
            raise ValueError(f"cov must have shape {square} to match mean, not {cov.shape}")
        self._grid = broadcast_shape({"mean's rows": centre.shape[:-1], "cov's matrices": cov.shape[:-2]})
        return centre

    def _start(self) -> None:
        """Make the plan. Each twin needs its own, because the plan holds a scratch buffer."""
        mean = self._parameters["mean"]
        if self._grid:
            self._plan, self._shape = None, self._grid + mean.shape[-1:]
            self._raw_shape = self._shape
        else:
            self._use(kernels.multivariate_normal(mean, self._factor), mean.shape)

    @quietly
    def _fill_without_plan(self, source: Source, out: NDArray[Any]) -> None:
        if self._factor.ndim == 2:
            kernels.multivariate_normal(np.zeros(len(self._factor)), self._factor).fill(source, out)
        else:
            for row in out:
                kernels.NORMAL.fill(source, row)
                row[...] = np.einsum("...ij,...j->...i", self._factor, row)
        out += self._parameters["mean"]

    def _overridden(self, overrides: dict[str, Any]) -> MultivariateNormal:
        if overrides.keys() != {"mean"}:
            return super()._overridden(overrides)
        other = MultivariateNormal.__new__(MultivariateNormal)  # with this one's factor
        cov, other._factor = self._parameters["cov"], self._factor
        Sampler.__init__(other, self.bit_generator, mean=other._checked_mean(overrides["mean"], cov), cov=cov)
        other._start()
        return other

    def _twin(self) -> MultivariateNormal:
        twin = self._sharing_set_up()
        twin._start()
        return twin

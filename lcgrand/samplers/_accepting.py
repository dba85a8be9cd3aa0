"""The loop and the error messages that the rejection samplers share."""

from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

from lcgrand._core.annotations import Item, One
from lcgrand._core.source import Source
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._sampler import BATCH, Floats, Function, Sampler

BOUND_ROUNDING = 1e-6  # the relative excess of pdf over its envelope that is allowed, for a bound quoted to 7 digits


def refuse_bad_values(x: Floats, y: Floats, noise: float | Floats = 0.0) -> None:
    """Raise ValueError if a density value `y` is NaN, infinite, or negative by more than the rounding error `noise`."""
    bad = ~((y >= -noise) & (y < np.inf))
    if bad.any():
        i = bad.argmax()
        remedy = "If a factor overflows there, use Density.from_logpdf"
        if y[i] < 0:
            remedy = "If that comes from rounding or interpolation, clip it: lambda x: np.maximum(pdf(x), 0)"
        raise ValueError(
            f"pdf must be finite and not negative, but at x = {float(x[i])!r} it is {float(y[i])!r}. {remedy}"
        )


@quietly
def at_one_point(function: Function, x: float) -> float:
    return float(function(np.array([x]))[0])


def refuse_overrides(sampler: Sampler, overrides: dict[str, Any]) -> NoReturn:
    raise ValueError(
        f"{', '.join(overrides)} cannot be given for one call of {type(sampler).__name__}, which has to survey each "
        "density. Use AdaptiveRejection for one that is log-concave, or else make a new sampler"
    )


def too_low(bound: float, x: float, f: float, top: float) -> str:
    return f"bound {bound!r} is too low: at x = {float(x)!r}, pdf is {float(f)!r} but bound * g is {float(top)!r}"


class Accepting(Sampler[One, Item]):
    """A sampler that makes trials in batches and keeps the accepted ones.

    A batch never has more trials than the number of values still wanted. So no accepted value is thrown away, and the
    stream does not depend on how the draws are split between calls.
    """

    _batch = BATCH

    def _try(self, source: Source, candidates: Floats) -> tuple[int, int]:
        """Make trials, and put the accepted values at the front of `candidates`. Return (accepted, trials made)."""
        raise NotImplementedError

    def _fill_without_plan(self, source: Source, out: NDArray[Any]) -> None:
        made = fruitless = 0
        while made < len(out):
            candidates = out[made : made + self._batch]
            count, trials = self._try(source, candidates)
            made, fruitless = made + count, 0 if count else fruitless + trials
            if fruitless >= kernels.MOST_REJECTIONS:
                raise RuntimeError(kernels.NEVER_ACCEPTS)

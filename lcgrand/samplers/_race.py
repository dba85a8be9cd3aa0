"""Weighted sampling without replacement, by exponential keys (P. S. Efraimidis and P. G. Spirakis, 2006).

Each outcome gets the time E / weight, where E is a standard exponential. Sorting the outcomes by time gives the same
distribution as drawing them one by one without replacement.
"""

import numpy as np
from numpy.typing import NDArray

from lcgrand._core.source import Source
from lcgrand.samplers import _kernels as kernels
from lcgrand.samplers._quiet import quietly
from lcgrand.samplers._sampler import Floats

_HUGE = 2.0**20  # Adding a log weight larger than this rounds away enough of ln E to risk ties.


@quietly
def first_to_finish(source: Source, log_weights: Floats, places: int) -> NDArray[np.intp]:
    """The indices of the `places` smallest times along the last axis, in ascending order of time."""
    log_e = np.empty(log_weights.shape)
    kernels.EXPONENTIAL.fill(source, log_e)
    log_e = np.log(log_e)  # times are compared as logarithms, so that weights may be of any size
    times = log_e - log_weights
    if np.any((abs(log_weights) > _HUGE) & (log_weights > -np.inf)):
        # Ties are broken by the part of ln E that the subtraction rounded off.
        return np.lexsort((log_e - (times + log_weights), times))[..., :places]
    first = np.argpartition(times, places - 1)[..., :places]
    return np.take_along_axis(first, np.argsort(np.take_along_axis(times, first, -1)), -1)

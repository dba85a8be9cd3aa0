"""A kernel's constructor, and a plan, refuse any array that they could not safely read or write."""

import numpy as np
import pytest

from lcgrand import MWC256
from lcgrand._core.plan import RAW, UNIFORM, Plan
from lcgrand._core.source import Source
from lcgrand.samplers import _kernels as kernels

READ_ONLY = np.broadcast_to(np.zeros(4), 4)
A_MAP = kernels.NORMAL_QUANTILE
ROWS_OF_3 = kernels.permutations(3)


@pytest.mark.parametrize(
    "misuse",
    [
        lambda source: UNIFORM.fill(source, np.zeros(4, np.float32)),
        lambda source: UNIFORM.fill(source, np.zeros(4, ">f8")),
        lambda source: UNIFORM.fill(source, np.zeros(8)[::2]),
        lambda source: UNIFORM.fill(source, READ_ONLY),
        lambda source: UNIFORM.fill(source, [0.0]),
        lambda source: ROWS_OF_3.fill(source, np.zeros(4, np.int64)),
        lambda source: ROWS_OF_3.one(source),
        lambda source: RAW.then(kernels.NORMAL_QUANTILE),
        lambda source: UNIFORM.then(kernels.NORMAL_QUANTILE, np.float32),
        lambda source: Plan().one(source),
        lambda source: kernels.alias(np.zeros(3, np.uint64)),
        lambda source: kernels.guide(np.array([0.2, 0.9]), 0, False),
        lambda source: kernels.guide(np.array([-0.2, 1.0]), 0, False),
        lambda source: kernels.sequential(np.array([0.5, 1.0]), np.zeros(1, np.int64), 1),
        lambda source: kernels.multivariate_normal(np.zeros(3), np.eye(2)),
        lambda source: kernels.mixture(RAW, [UNIFORM, ROWS_OF_3], np.float64, False),
        lambda source: kernels.trials(ROWS_OF_3),
        lambda source: kernels.keep_accepted(np.zeros((2, 2)), np.ones(3), np.ones(3), np.ones(3)),
        lambda source: kernels.under_envelope(np.ones(3), np.ones(2), 0),
        lambda source: kernels.run_trials(source, UNIFORM, A_MAP, A_MAP, 1, 0, np.ones(3), []),
        lambda source: kernels.first_appearances(np.array([5]), np.zeros(5, bool)),
        lambda source: kernels.sorted_uniforms(5, 1, np.zeros(1)),
        lambda source: kernels.shuffle_long_row(source, np.zeros(5, np.int32)),
    ],
)
def test_misuse_is_refused_and_draws_nothing(misuse):
    engine = MWC256(1)
    with pytest.raises((TypeError, ValueError, IndexError)):
        misuse(Source(engine))
    assert engine.state == MWC256(1).state

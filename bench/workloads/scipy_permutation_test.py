"""A permutation test of a difference in means, by SciPy."""

import numpy as np
from scipy import stats

rng = np.random.default_rng(1)
samples = rng.normal(0, 1, 120), rng.normal(0.3, 1, 100)
result = stats.permutation_test(
    samples, lambda x, y, axis: x.mean(axis) - y.mean(axis), n_resamples=300_000, batch=10_000, random_state=rng
)
print(result.pvalue)

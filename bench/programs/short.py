"""Imports NumPy and makes five short calls, so that nearly all its time is Python's start."""

import numpy as np

np.random.seed(1)
rng = np.random.default_rng(1)
print(np.random.rand(), np.random.randint(10), np.random.normal(size=3), rng.integers(10), rng.choice([1, 2, 3]))

"""A pytest plugin that puts lcgrand's classes in place of NumPy's, before NumPy's own tests import them."""

import numpy as np

import lcgrand

np.random.Generator, np.random.default_rng = lcgrand.Generator, lcgrand.default_rng
np.random.PCG64, np.random.PCG64DXSM = lcgrand.PCG64, lcgrand.PCG64DXSM

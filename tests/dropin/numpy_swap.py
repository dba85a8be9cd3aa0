"""A pytest plugin that puts lcgrand's classes and functions in place of NumPy's, before NumPy's tests import them."""

import numpy as np

from lcgrand import random

for name in random.__all__:
    setattr(np.random, name, getattr(random, name))

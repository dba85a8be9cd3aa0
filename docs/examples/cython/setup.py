"""Build with: python setup.py build_ext --inplace"""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import setup

import lcgrand

# Cython finds an ordinary install by itself. The path is for an editable one.
setup(name="darts", ext_modules=cythonize("darts.pyx", include_path=[str(Path(lcgrand.__file__).parents[1])]))

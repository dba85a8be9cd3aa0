"""RandomState's fast paths, each a declaration beside its kernel. They follow the installed NumPy."""

from lcgrand._core.cpu import load_kernels
from lcgrand._dropin.kernels import shared  # noqa: F401 (it declares the rest)

load_kernels(__name__)

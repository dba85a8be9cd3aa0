"""Generator's fast paths. Each is declared beside its kernel, and reproduces the installed NumPy's numbers."""

from lcgrand._core.cpu import load_kernels
from lcgrand._dropin.kernels import shared  # noqa: F401 (importing it declares Generator's other fast paths)

load_kernels(__name__)
